"""How both interpreters hold brick's values in Python, and when two are equal.

Numbers, bools and strings are Python's own, `void` is None and an array is a list. A tuple is a tuple,
and so is a variant, whose first item is its Badge. Structs and objects are Records. Anything else is a
function.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any, ClassVar

from brick.semantics.entities import Class, Field, Tag

Value = Any

INT_MAX = 2**63 - 1
INT_MIN = -(2**63)


class Badge:
    """A tag at run time. There is one for each Tag, so they compare by identity."""

    __slots__ = ("name",)

    def __init__(self, name: str) -> None:
        self.name = name


@cache
def badge(tag: Tag) -> Badge:
    return Badge(tag.name)


def is_variant(value: Value) -> bool:
    return type(value) is tuple and type(value[0]) is Badge


def is_tuple(value: Value) -> bool:
    return type(value) is tuple and type(value[0]) is not Badge


class Record:
    """A struct or an object. Each layout is a subclass, with a slot for each field."""

    __slots__ = ()
    label: ClassVar[str] = ""
    fields: ClassVar[Mapping[str, Field]] = {}
    is_map: ClassVar[bool] = False

    def entries(self) -> Iterable[tuple[Value, Value]]:
        """The keys and values of a Map, as the prelude lays them out."""
        columns = (getattr(self, attribute(name)) for name in ("_hashes", "_keys", "_values"))
        return [(key, value) for code, key, value in zip(*columns, strict=True) if code >= 0]


@cache
def attribute(member: str) -> str:
    """The Python name of a member: always an identifier, and never one that Python gives a meaning."""
    return f"m_{member}" if member.isascii() and member.isidentifier() else f"x_{member.encode().hex()}"


def record_type(label: str, fields: Sequence[Field], members: Mapping[str, object]) -> type[Record]:
    slots = [attribute(field.name) for field in fields]
    layout = {"__slots__": slots, "label": label, "fields": {field.name: field for field in fields}}
    return type("Record", (Record,), {**layout, **members})


def class_type(cls: Class, *functions: Value) -> type[Record]:
    """The layout of a class's objects, given a function for each of its methods."""
    methods = {attribute(method.name): function for method, function in zip(cls.methods, functions, strict=True)}
    return record_type(cls.name, cls.fields, {**methods, "is_map": cls.is_map})


class Rope:
    """A string that was built by appending, and is joined only when something looks at it."""

    __slots__ = ("count", "pieces")

    def __init__(self, pieces: list[str]) -> None:
        # Ropes share `pieces`: each is the first `count` of them.
        self.pieces, self.count = pieces, len(pieces)

    def extended(self, piece: str) -> Rope:
        pieces = self.pieces if len(self.pieces) == self.count else self.pieces[: self.count]
        pieces.append(piece)
        return Rope(pieces)

    def joined(self) -> str:
        if self.count > 1:
            self.pieces, self.count = ["".join(self.pieces[: self.count])], 1
        return self.pieces[0]


def plain(value: Value) -> Value:
    return value.joined() if type(value) is Rope else value


NUMBERS = (int, float)
_BY_CONTENT = (bool, str, type(None), Badge)


def equal(left: Value, right: Value) -> bool:
    """brick's `==`. Python's would take `true` for 1, compare arrays by content, and recurse."""
    pending: list[tuple[Value, Value]] = []
    while True:
        kind = type(left)
        if kind in NUMBERS:
            same = type(right) in NUMBERS and left == right
        elif kind is tuple:
            same = type(right) is tuple and len(left) == len(right)
            pending += zip(reversed(left), reversed(right), strict=True) if same else ()
        elif kind is Rope or type(right) is Rope:
            same = plain(left) == plain(right)
        elif kind in _BY_CONTENT:
            same = kind is type(right) and left == right
        else:
            same = left is right and isinstance(left, list | Record)
        if not same or not pending:
            return bool(same)
        left, right = pending.pop()


def leaves(value: Value) -> Iterator[Value]:
    """Hashable stand-ins for the parts of a value. Two values are `==` just when theirs are equal."""
    pending = [value]
    while pending:
        part = plain(pending.pop())
        kind = type(part)
        if kind is tuple:
            yield tuple, len(part)
            pending += reversed(part)
        elif kind is bool:
            yield bool, part
        elif kind is list:
            yield list, id(part)
        elif (kind in NUMBERS and part == part) or kind in _BY_CONTENT or isinstance(part, Record):
            yield part
        else:
            yield object()  # nan and functions equal nothing
