"""Faster versions of prelude functions, where Python has the same thing built in.

Each is given the function as the prelude defines it, and leaves it every case that is not plain, errors
included. The direct interpreter uses none of these, so the tests hold each to its definition.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import Any

from brick.interpreter.values import Record, Value, badge, leaves
from brick.semantics.entities import Tag

Function = Callable[..., Value]

SPACES = " \t\n\v\f\r"
SOME, NONE = badge(Tag("Some", 1)), (badge(Tag("None", 0)),)
SIMPLE_KEYS = {int, str}


class HostMap(Record):
    """A Map in a dict. A key that Python would compare wrongly is filed under a stand-in."""

    __slots__ = ("originals", "table")
    label = "Map"
    is_map = True

    def __init__(self) -> None:
        self.table: dict[Any, Value] = {}
        self.originals: dict[Any, Value] = {}

    def entries(self) -> Iterable[tuple[Value, Value]]:
        return zip(self.m_keys(), self.table.values(), strict=True)

    def m_size(self) -> int:
        return len(self.table)

    def m_has(self, key: Value) -> bool:
        return (key if type(key) in SIMPLE_KEYS else _stand_in(key)) in self.table

    def m_get(self, key: Value) -> Value:
        value = self.table.get(key if type(key) in SIMPLE_KEYS else _stand_in(key), HostMap)
        return NONE if value is HostMap else (SOME, value)

    def m_get_or(self, key: Value, fallback: Value) -> Value:
        return self.table.get(key if type(key) in SIMPLE_KEYS else _stand_in(key), fallback)

    def m_set(self, key: Value, value: Value) -> None:
        if type(key) in SIMPLE_KEYS:
            self.table[key] = value
            return
        filed = _stand_in(key)
        if filed is not key and filed not in self.table:
            self.originals[filed] = key
        self.table[filed] = value

    def m_remove(self, key: Value) -> None:
        filed = key if type(key) in SIMPLE_KEYS else _stand_in(key)
        self.table.pop(filed, None)
        self.originals.pop(filed, None)

    def m_keys(self) -> list[Value]:
        return [self.originals.get(key, key) for key in self.table] if self.originals else list(self.table)

    def m_values(self) -> list[Value]:
        return list(self.table.values())

    def m_items(self) -> list[Value]:
        return list(self.entries())


def _stand_in(key: Value) -> Any:
    """Equal for keys that are `==`. A flat tuple of ints and strings is its own."""
    if type(key) is not tuple:
        return next(leaves(key))
    return key if SIMPLE_KEYS.issuperset(map(type, key)) else tuple(leaves(key))[1:]


def _sort(defined: Function) -> Function:
    def sort(items: list[Value]) -> None:
        # With a nan there is no order, and the result depends on the algorithm.
        if float in set(map(type, items)) and any(item != item for item in items):
            defined(items)
        else:
            items.sort()

    return sort


def _slice(defined: Function) -> Function:
    def part(items: Value, start: int, stop: int) -> Value:
        if type(items) is list and 0 <= start <= stop <= len(items):
            return items[start:stop]
        return defined(items, start, stop)

    return part


def _words(defined: Function) -> Function:
    find_all = re.compile(f"[^{SPACES}]+").findall
    return lambda text: text.split() if text.isprintable() else find_all(text)


def _lines(defined: Function) -> Function:
    return lambda text: text.replace("\r\n", "\n").removesuffix("\n").split("\n") if text else []


def _parse_int(defined: Function) -> Function:
    return lambda text: (SOME, int(text)) if len(text) < 19 and text.isascii() and text.isdigit() else defined(text)


SHORTCUTS: dict[str, Callable[[Function], Function]] = {
    "Map": lambda _: HostMap,
    "sort": _sort,
    "reverse": lambda _: list.reverse,
    "slice": _slice,
    "words": _words,
    "lines": _lines,
    "split": lambda defined: lambda text, by: text.split(by) if by else defined(text, by),
    "trim": lambda _: lambda text: text.strip(SPACES),
    "starts_with": lambda _: str.startswith,
    "ends_with": lambda _: str.endswith,
    "parse_int": _parse_int,
}
