"""Shapes: what a value can be at run time.

A shape is a set of families, and a family is a set of values that are laid out alike. A shape only
grows, and holds at most one family of each kind: where two meet they become one. So an int stays apart
from a float, and a circle from a square, but no code has to ask what an array's elements look like.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from enum import StrEnum
from typing import Any

from brick.semantics.entities import Class, Tag
from brick.semantics.machine import Constant


class Sort(StrEnum):
    """Each comment gives the label that tells kinds of this sort apart, and then a family's cells."""

    VOID = "void"
    BOOL = "bool"
    INT = "int"
    FLOAT = "float"
    STRING = "string"
    ARRAY = "array"  # no label; the elements
    BOX = "box"  # no label; a variable that closures share
    TUPLE = "tuple"  # its size; the components
    VARIANT = "variant"  # a Tag; its values
    STRUCT = "struct"  # the names of the fields; the fields
    OBJECT = "object"  # a Class; its fields, then the closures of its methods
    CLOSURE = "closure"  # a Code; its captures
    METHOD = "method"  # a Code; its closure, and the object that it is bound to
    CONSTRUCTOR = "constructor"  # a Class; the closures of its methods


RECORDS = (Sort.STRUCT, Sort.OBJECT)
FUNCTIONS = (Sort.CLOSURE, Sort.METHOD, Sort.CONSTRUCTOR)


class Kind:
    """A sort and a label. There is one Kind for each, so they are compared by identity."""

    __slots__ = ("fields", "label", "methods", "number", "sort")

    def __init__(self, sort: Sort, label: Any, number: int) -> None:
        self.sort, self.label, self.number = sort, label, number
        # The cell of each member, by name.
        self.fields: dict[str, int] = {}
        self.methods: dict[str, int] = {}
        if sort is Sort.STRUCT:
            self.fields = {name: index for index, name in enumerate(label)}
        elif sort is Sort.OBJECT:
            self.fields = {field.name: index for index, field in enumerate(label.fields)}
            self.methods = {method.name: index for index, method in enumerate(label.methods, len(self.fields))}


class Cell:
    """The shape of all that is ever put in some location, and who must hear when it grows."""

    __slots__ = ("readers", "shape")

    def __init__(self, shape: Shape | None = None) -> None:
        self.shape: Shape = shape or NEVER
        self.readers: dict[Any, None] = {}  # a set, in a repeatable order


class Family:
    """Values of one kind that share a layout. Only the root of those that have met is up to date."""

    __slots__ = ("cells", "changes", "kind", "number", "parent")

    def __init__(self, kind: Kind, size: int, number: int) -> None:
        self.kind, self.number = kind, number
        self.cells = [Cell() for _ in range(size)]
        self.changes = False  # a field is assigned, or an array's length changes
        self.parent: Family | None = None

    def root(self) -> Family:
        root = self
        while root.parent:
            root = root.parent
        while self.parent and self.parent is not root:
            self.parent, self = root, self.parent
        return root


Shape = Mapping[Kind, Family]

NEVER: Shape = {}

_SCALARS = [Sort.VOID, Sort.BOOL, Sort.INT, Sort.FLOAT, Sort.STRING]
VOID, BOOL, INT, FLOAT, STRING = (Family(Kind(sort, None, n), 0, n) for n, sort in enumerate(_SCALARS))
ARRAY = Kind(Sort.ARRAY, None, 5)
BOX = Kind(Sort.BOX, None, 6)
NUMBER: Shape = {INT.kind: INT, FLOAT.kind: FLOAT}


def only(family: Family) -> Shape:
    return {family.kind: family}


def members(shape: Shape) -> list[Family]:
    """The roots of a shape's families, in an order that does not depend on how the shape was built."""
    roots = [family.root() for family in shape.values()]
    return roots if len(roots) < 2 else sorted(roots, key=lambda family: family.kind.number)


def union(shapes: Iterable[Shape]) -> Shape:
    """For shapes that the analysis has already joined."""
    return {kind: family for shape in shapes for kind, family in shape.items()}


def covers(whole: Shape, part: Shape) -> bool:
    return all(kind in whole and whole[kind].root() is family.root() for kind, family in part.items())


def family_of(constant: Constant) -> Family:
    return {type(None): VOID, bool: BOOL, int: INT, float: FLOAT, str: STRING}[type(constant)]


def shape_text(shape: Shape, depth: int = 2) -> str:
    """A few words for people."""
    return " | ".join(_family_text(family, depth) for family in members(shape)[:8]) or "never"


def _family_text(family: Family, depth: int) -> str:
    label = family.kind.label
    parts = [shape_text(cell.shape, depth - 1) if depth else "…" for cell in family.cells[:8]]
    match family.kind.sort:
        case Sort.ARRAY:
            return f"[{parts[0]}]"
        case Sort.TUPLE:
            return f"({', '.join(parts)})"
        case Sort.VARIANT:
            return f"@{label.name}({', '.join(parts)})" if parts else f"@{label.name}"
        case Sort.STRUCT:
            return "{" + ", ".join(f"{name}: {part}" for name, part in zip(label, parts, strict=False)) + "}"
        case Sort.OBJECT:
            return str(label.name)
        case Sort.CLOSURE | Sort.METHOD | Sort.CONSTRUCTOR:
            return f"<{label.name}>"
    return family.kind.sort.value


class Universe:
    """All the kinds and families of one program."""

    def __init__(self) -> None:
        self.families = [VOID, BOOL, INT, FLOAT, STRING]
        self.kinds: dict[tuple[Sort, Hashable], Kind] = {}
        self.plain: dict[Kind, Family] = {}  # the one family of each kind that has no cells
        self.woken: dict[Any, None] = {}  # readers of cells that have grown since

    def kind(self, sort: Sort, label: Hashable) -> Kind:
        if (sort, label) not in self.kinds:
            self.kinds[sort, label] = Kind(sort, label, BOX.number + 1 + len(self.kinds))
        return self.kinds[sort, label]

    def variant(self, tag: Tag) -> Kind:
        return self.kind(Sort.VARIANT, tag)

    def instance(self, cls: Class) -> Kind:
        return self.kind(Sort.OBJECT, cls)

    def new_family(self, kind: Kind, size: int) -> Family:
        if kind in self.plain:
            return self.plain[kind]
        family = Family(kind, size, len(self.families))
        self.families.append(family)
        if size == 0:
            self.plain[kind] = family
        return family

    def join(self, shapes: Iterable[Shape]) -> Shape:
        met: list[tuple[Family, Family]] = []
        joined = NEVER
        for shape in shapes:
            joined = _add(joined, shape, met)
        self._unite(met)
        return joined

    def flow(self, shape: Shape, cell: Cell) -> None:
        met: list[tuple[Family, Family]] = []
        self._grow(cell, _add(cell.shape, shape, met))
        self._unite(met)

    def _grow(self, cell: Cell, shape: Shape) -> None:
        if len(shape) > len(cell.shape):
            cell.shape = shape
            self.woken.update(cell.readers)
            cell.readers.clear()

    def _unite(self, met: list[tuple[Family, Family]]) -> None:
        while met:
            first, second = met.pop()
            kept, lost = sorted((first.root(), second.root()), key=lambda family: family.number)
            if kept is lost:
                continue
            lost.parent = kept
            kept.changes |= lost.changes
            for ours, theirs in zip(kept.cells, lost.cells, strict=True):
                both = _add(ours.shape, theirs.shape, met)
                self._grow(ours, both)
                self._grow(theirs, both)
                ours.readers.update(theirs.readers)


def _add(shape: Shape, more: Shape, met: list[tuple[Family, Family]]) -> Shape:
    """The union of two shapes. Families of the same kind are noted in `met`, to be united."""
    if not shape or shape is more:
        return more
    new = {}
    for kind, family in more.items():
        if kind not in shape:
            new[kind] = family
        elif shape[kind] is not family:
            met.append((shape[kind], family))
    return {**shape, **new} if new else shape
