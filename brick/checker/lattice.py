"""The lattice of type constructors, or heads. The rest of the checker knows only its order, join and meet.

A head has labelled parameters. A label starts with `+` when it is covariant and with `-` when it is
contravariant. One type is below another when its head is, and the arguments under the labels that both
have are related. That is transitive because arity is convex: a label that two related heads have, every
head between them has too.
"""

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum, auto
from functools import lru_cache
from weakref import WeakValueDictionary

from brick.semantics.entities import Class, Tag

ITEM = "+item"  # what a seq gives
STORED = "-item"  # what an array takes
COMPARED = "-compared"  # what an ordered value can be compared with
RESULT = "+result"


def read(member: str | int) -> str:
    """The label of what a field or a tuple's component gives."""
    return f"+{member}"


def write(member: str | int) -> str:
    """The label of what a field or a function's parameter takes."""
    return f"-{member}"


def payload(tag: Tag, index: int) -> str:
    return f"+{tag.name}/{tag.arity}.{index}"


def covariant(label: str) -> bool:
    return label[0] == "+"


class Kind(Enum):
    BASIC = auto()
    FUNCTION = auto()
    TUPLE = auto()
    OPEN_TUPLE = auto()  # at least `size` components
    PATCH = auto()  # the least tuple with these components: what an assignment to `.N` adds
    OBJECT = auto()  # a struct is an object of no class
    VARIANT = auto()


class Head:
    """Heads are interned, so two are equal only when they are the same object."""

    __slots__ = ("__weakref__", "classes", "kind", "known", "labels", "name", "size", "tags")

    def __init__(self, kind: Kind, labels: Iterable[str] = (), name: str = "") -> None:
        self.kind, self.labels, self.name = kind, frozenset(labels), name
        self.size = 0
        self.classes: frozenset[Class] = frozenset()
        self.tags: frozenset[Tag] = frozenset()
        # An open variant admits `tags`, and every tag whose name is not known. None when it is closed.
        self.known: frozenset[str] | None = None

    def admits(self, tag: Tag) -> bool:
        return tag in self.tags or (self.known is not None and tag.name not in self.known)


NONE = Head(Kind.BASIC, name="none")
ANY = Head(Kind.BASIC, name="any")
VOID = Head(Kind.BASIC, name="void")
BOOL = Head(Kind.BASIC, name="bool")
INT = Head(Kind.BASIC, [COMPARED], "int")
FLOAT = Head(Kind.BASIC, [COMPARED], "float")
STRING = Head(Kind.BASIC, [COMPARED, ITEM], "string")
ORDERED = Head(Kind.BASIC, [COMPARED], "ordered")
SEQ = Head(Kind.BASIC, [ITEM], "seq")
ARRAY = Head(Kind.BASIC, [ITEM, STORED], "array")

# Each basic head with those above it, `any` aside, least first.
_ABOVE = {
    VOID: (VOID,),
    BOOL: (BOOL,),
    INT: (INT, FLOAT, ORDERED),
    FLOAT: (FLOAT, ORDERED),
    STRING: (STRING, ORDERED, SEQ),
    ARRAY: (ARRAY, SEQ),
    ORDERED: (ORDERED,),
    SEQ: (SEQ,),
}

# The arguments of numbers and strings are always the same, so their types leave them out.
IMPLICIT = {INT: {COMPARED: FLOAT}, FLOAT: {COMPARED: FLOAT}, STRING: {COMPARED: STRING, ITEM: STRING}}

NAMED = {head.name: head for head in (NONE, ANY, VOID, BOOL, INT, FLOAT, STRING)}

_TUPLES = (Kind.TUPLE, Kind.OPEN_TUPLE, Kind.PATCH)
_interned: WeakValueDictionary[tuple[object, ...], Head] = WeakValueDictionary()


@lru_cache(256)
def function(arity: int) -> Head:
    head = Head(Kind.FUNCTION, [*map(write, range(arity)), RESULT])
    head.size = arity
    return _interned.setdefault((Kind.FUNCTION, arity), head)


@lru_cache(256)
def tuple_of(size: int, open: bool = False) -> Head:
    head = Head(Kind.OPEN_TUPLE if open else Kind.TUPLE, map(read, range(size)))
    head.size = size
    return _interned.setdefault((head.kind, size), head)


def patch(labels: frozenset[str]) -> Head:
    head = Head(Kind.PATCH, labels)
    head.size = max((int(label) + 1 for label in labels), default=0)
    return _interned.setdefault((Kind.PATCH, labels), head)


def object_of(labels: frozenset[str], classes: frozenset[Class] = frozenset()) -> Head:
    """`classes` holds the ancestors of each class in it."""
    key = (Kind.OBJECT, labels, classes)
    if (head := _interned.get(key)) is None:
        head = _interned[key] = Head(Kind.OBJECT, labels)
        head.classes = classes
    return head


@lru_cache(4096)
def having(label: str) -> Head:
    """Any object with this one label."""
    return object_of(frozenset([label]))


def variant(tags: frozenset[Tag], known: frozenset[str] | None = None) -> Head:
    key = (Kind.VARIANT, tags, known)
    if (head := _interned.get(key)) is None:
        head = _interned[key] = Head(Kind.VARIANT, [payload(tag, i) for tag in tags for i in range(tag.arity)])
        head.tags, head.known = tags, known
    return head


def one_of(tags: Iterable[Tag], *, open: bool) -> Head:
    """`@A | @B(…)`, or the same with `| ...`."""
    listed = frozenset(tags)
    return variant(listed, frozenset(tag.name for tag in listed) if open else None)


def is_tuple(head: Head) -> bool:
    return head.kind in _TUPLES


def below(low: Head, high: Head) -> bool:
    if low is high or low is NONE or high is ANY:
        return True
    kind = low.kind
    if kind is Kind.BASIC:
        return high in _ABOVE.get(low, ())
    if kind is Kind.OBJECT:
        return high.kind is kind and high.labels <= low.labels and high.classes <= low.classes
    if kind is Kind.VARIANT:
        if high.kind is not kind or not all(map(high.admits, low.tags)):
            return False
        return low.known is None or (high.known is not None and high.known <= low.known)
    if kind is Kind.FUNCTION:
        return False
    if high.kind is Kind.OPEN_TUPLE:
        return kind is Kind.PATCH or low.size >= high.size
    return kind is Kind.PATCH and is_tuple(high) and low.labels <= high.labels


def join(one: Head, other: Head) -> Head:
    """The least head above both."""
    if below(one, other):
        return other
    if below(other, one):
        return one
    if is_tuple(one) and is_tuple(other):
        if one.kind is other.kind is Kind.PATCH:
            return patch(one.labels | other.labels)
        return tuple_of(min(head.size for head in (one, other) if head.kind is not Kind.PATCH), True)
    if one.kind is not other.kind or one.kind is Kind.FUNCTION:
        return ANY
    if one.kind is Kind.OBJECT:
        return object_of(one.labels & other.labels, one.classes & other.classes)
    if one.kind is Kind.VARIANT:
        known = [head.known for head in (one, other) if head.known is not None]
        if not known:
            return variant(one.tags | other.tags)
        names = known[0] & known[-1]
        return variant(frozenset(tag for tag in one.tags | other.tags if tag.name in names), names)
    return next((head for head in _ABOVE[one] if head in _ABOVE[other]), ANY)


def meet(one: Head, other: Head) -> Head:
    """The greatest head below both."""
    if below(one, other):
        return one
    if below(other, one):
        return other
    if is_tuple(one) and is_tuple(other):
        limits = [head.labels for head in (one, other) if head.kind is not Kind.OPEN_TUPLE]
        return patch(limits[0] & limits[-1])
    if one.kind is not other.kind or one.kind is Kind.FUNCTION:
        return NONE
    if one.kind is Kind.OBJECT:
        return object_of(one.labels | other.labels, one.classes | other.classes)
    if one.kind is Kind.VARIANT:
        tags = frozenset(tag for tag in one.tags | other.tags if one.admits(tag) and other.admits(tag))
        return variant(tags, None if one.known is None or other.known is None else one.known | other.known)
    return STRING if {one, other} == {ORDERED, SEQ} else NONE


def combine(heads: Iterable[Head], positive: bool) -> Head:
    """The join of the heads of values, or the meet of those of demands."""
    row = list(dict.fromkeys(heads)) or [NONE if positive else ANY]
    pair = join if positive else meet
    while len(row) > 1:  # in halves, so that n fields or tags do not cost n sets of size n
        row = [*map(pair, row[::2], row[1::2]), *row[len(row) & ~1 :]]
    return row[0]


def is_empty(head: Head) -> bool:
    """Whether no value has this head."""
    return (
        head is NONE or head.kind is Kind.PATCH or (head.kind is Kind.VARIANT and head.known is None and not head.tags)
    )


def clash(classes: Iterable[Class]) -> tuple[str, Class, Class] | None:
    """A member that makes these classes incompatible, and the two classes that each define it first."""
    first: dict[str, Class] = {}
    for cls in sorted(classes, key=lambda cls: (cls.span.source.path, cls.span.start)):
        for name, origin in cls.origins.items():
            if first.setdefault(name, origin) is not origin:
                return name, first[name], origin
    return None
