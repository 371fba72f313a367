"""`str`: a value as text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from brick.interpreter.values import Record, Value, attribute, is_variant, plain

ESCAPES = str.maketrans({"\n": "\\n", "\t": "\\t", "\r": "\\r", "\0": "\\0", "\\": "\\\\", '"': '\\"'})
WORDS = {True: "true", False: "false", None: "void"}


def show(value: Value) -> str:
    value = plain(value)
    kind = type(value)
    if kind is str or kind is int or kind is float:
        return str(value)
    return show_quoted(value)


def show_quoted(value: Value) -> str:
    """The value as it is written inside another. It keeps its own stack, so any depth can be shown."""
    text: list[str] = []
    open_references: set[int] = set()
    # What is being written, the parts that it has left (each with the text before it), and its last text.
    stack: list[tuple[Value, Iterator[tuple[str, Value]], str]] = [(None, iter([("", value)]), "")]
    while stack:
        container, parts, closer = stack[-1]
        for before, part in parts:
            text.append(before)
            if not isinstance(part, list | tuple | Record):
                text.append(_atom(plain(part)))
            elif id(part) in open_references:
                text.append("...")
            else:
                if type(part) is not tuple:
                    open_references.add(id(part))
                opener, inside, end = _opened(part)
                text.append(opener)
                stack.append((part, inside, end))
                break
        else:
            stack.pop()
            open_references.discard(id(container))
            text.append(closer)
    return "".join(text)


def _atom(value: Value) -> str:
    kind = type(value)
    if kind is int or kind is float:
        return repr(value)
    if kind is str:
        return f'"{value.translate(ESCAPES)}"'
    return WORDS[value] if kind is bool or value is None else "<function>"


def _opened(value: Value) -> tuple[str, Iterator[tuple[str, Value]], str]:
    if isinstance(value, Record):
        return value.label + "{", _entries(value) if value.is_map else _fields(value), "}"
    if is_variant(value):
        opener, closer = ("(", ")") if len(value) > 1 else ("", "")
        return f"@{value[0].name}{opener}", _items(value[1:]), closer
    return ("[", _items(value), "]") if type(value) is list else ("(", _items(value), ")")


def _items(items: Iterable[Value]) -> Iterator[tuple[str, Value]]:
    return ((", " if index else "", item) for index, item in enumerate(items))


def _fields(record: Record) -> Iterator[tuple[str, Value]]:
    return ((f"{comma}{name} = ", getattr(record, attribute(name))) for comma, name in _items(record.fields))


def _entries(record: Record) -> Iterator[tuple[str, Value]]:
    for comma, (key, value) in _items(record.entries()):
        yield comma, key
        yield " = ", value
