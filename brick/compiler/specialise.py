"""Which copy of a function serves a call.

Any choice is sound, since the arguments flow into the parameters of whichever is chosen. A good one
keeps shapes apart that would be slow together, and makes no more copies than that takes.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from brick.compiler.effects import Effect, Loop
from brick.compiler.shapes import (
    FLOAT,
    RECORDS,
    Cell,
    Family,
    Kind,
    Shape,
    Sort,
    covers,
    members,
    shape_text,
)
from brick.semantics.entities import Code, Variable
from brick.source import Span

FREE_COPIES = 4  # of each function; more come out of the budget
BUDGET = 30_000  # in steps of eval; it grows with the program
COPY_COST = 10  # besides its steps
SIGNATURE_SIZE = 48  # the most families that are looked at in one argument
CLOSURE_DEPTH = 3
LONGEST_CYCLE = 64  # of calls, that is known for a recursion


class Specialisation:
    """One copy of a function, or the top level, with all that the analysis found in it."""

    def __init__(self, code: Code | None, caller: Specialisation | None, skeleton: Hashable = None) -> None:
        self.code, self.caller, self.skeleton = code, caller, skeleton
        # The closure comes first, then the arguments.
        self.parameters = [Cell() for _ in range(1 + len(code.parameters) if code else 0)]
        self.result = Cell()
        self.variables: dict[Variable, Cell] = {}  # those that are assigned, and the globals
        self.sites: dict[tuple[Span, Kind], Family] = {}  # what each expression makes
        self.calls: dict[tuple[Span, Code], Specialisation] = {}
        self.steps = 0  # a measure of its size
        self.effects: list[Effect] = []  # what it changes and calls
        self.loops: dict[Span, Loop] = {}
        self.shared = True  # other calls may use it

    def accepts(self, arguments: Sequence[Shape]) -> bool:
        return all(covers(cell.shape, shape) for cell, shape in zip(self.parameters, arguments, strict=True))

    def shapes(self) -> list[Shape]:
        return [cell.shape for cell in self.parameters]

    def __str__(self) -> str:
        if self.code is None:
            return "top level"
        parameters = ", ".join(shape_text(shape) for shape in self.shapes()[1:])
        return f"{self.code.name}({parameters}): {shape_text(self.result.shape)}"


class Specialiser:
    def __init__(self) -> None:
        self.copies: dict[Code, list[Specialisation]] = {}
        self.by_signature: dict[Hashable, Specialisation] = {}
        self.general: dict[Code, Specialisation] = {}
        self.budget = BUDGET

    def choose(self, code: Code, arguments: Sequence[Shape], caller: Specialisation) -> Specialisation:
        # A recursion stays in its copy, or each level of a growing list would ask for another.
        skeleton = tuple(_skeleton(shape, CLOSURE_DEPTH) for shape in arguments)
        ancestor: Specialisation | None = caller
        for _ in range(LONGEST_CYCLE):
            if ancestor is None:
                break
            if ancestor.code is code and ancestor.skeleton == skeleton:
                return ancestor
            ancestor = ancestor.caller

        copies = self.copies.setdefault(code, [])
        for copy in copies[-FREE_COPIES:]:
            if copy.shared and copy.accepts(arguments) and [*map(len, arguments)] == [*map(len, copy.shapes())]:
                return copy
        signature = _signature(arguments)
        alike = self.by_signature.get(signature)
        if alike and alike.shared and _signature(alike.shapes()) == signature:  # it may have grown since
            return alike

        if len(copies) >= FREE_COPIES and self.budget <= 0:
            return self.general.setdefault(code, Specialisation(code, caller))
        copy = self.by_signature[signature] = Specialisation(code, caller, skeleton)
        copies.append(copy)
        return copy

    def first_pass_done(self, copy: Specialisation) -> None:
        assert copy.code is not None
        copies = self.copies[copy.code]
        if copy is copies[0]:
            self.budget += FREE_COPIES * copy.steps
        elif len(copies) > FREE_COPIES:
            self.budget -= copy.steps + COPY_COST
        # Each caller of `Map()` will fill its map with something else.
        copy.shared = not any(map(_is_unfilled, _some_parts(copy.result.shape)))


def _skeleton(shape: Shape, depth: int) -> Hashable:
    """What even a recursion is specialised on: which numbers, and which functions."""
    parts: list[Hashable] = []
    for family in members(shape):
        if family.kind.sort in (Sort.INT, Sort.FLOAT):
            parts.append(family.kind)
        elif family.kind.sort in (Sort.CLOSURE, Sort.METHOD):
            inside = [_skeleton(cell.shape, depth - 1) for cell in family.cells] if depth else []
            parts.append((family.kind, *inside))
        elif family.kind.sort in (Sort.TUPLE, *RECORDS):
            parts.append(tuple(FLOAT.kind in cell.shape for cell in family.cells))
    return tuple(parts)


def _signature(arguments: Sequence[Shape]) -> Hashable:
    """The same for arguments that are built alike, so that little is lost by uniting their families."""
    return tuple(map(_structure, arguments))


def _structure(shape: Shape) -> Hashable:
    parts = _some_parts(shape)
    if len(parts) > SIGNATURE_SIZE:  # large or recursive
        return tuple(members(shape))
    outline = [
        family if _is_unfilled(family) else tuple(frozenset(cell.shape) for cell in family.cells) for family in parts
    ]
    return frozenset(shape), *outline


def _some_parts(shape: Shape) -> list[Family]:
    """The families with cells in a shape, breadth first. It stops soon after SIGNATURE_SIZE."""
    parts = [family for family in members(shape) if family.cells]
    for family in parts:
        if len(parts) > SIGNATURE_SIZE:
            break
        parts += [part for cell in family.cells for part in members(cell.shape) if part.cells]
    return parts


def _is_unfilled(family: Family) -> bool:
    """Whether a location in it has held no more than a placeholder so far, such as void or `@None`."""
    if family.kind.sort not in (Sort.ARRAY, Sort.BOX, *RECORDS):
        return False
    return any(
        len(cell.shape) <= 1 and all(not f.cells and f.kind.sort in (Sort.VOID, Sort.VARIANT) for f in held)
        for cell in family.cells
        for held in [cell.shape.values()]
    )
