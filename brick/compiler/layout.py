"""Representations: how the values of each shape lie in registers and in memory.

Every value is a row of slots, the same in both. A family is flat, which makes its slots those of its
parts, unless a program could tell or it would be large: then it is a pointer to them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from enum import Enum, auto
from itertools import zip_longest
from typing import NamedTuple

from brick.compiler.analysis import Analysis
from brick.compiler.shapes import BOOL, FLOAT, INT, RECORDS, STRING, VOID, Family, Shape, Sort, members
from brick.semantics.groups import dependency_groups


class Slot(NamedTuple):
    type: str  # LLVM's
    size: int
    is_count: bool = False  # far from negative, and from overflow


BIT, TAG, WORD, REAL = Slot("i1", 1), Slot("i32", 4), Slot("i64", 8), Slot("double", 8)
POINTER, COUNT = Slot("ptr", 8), Slot("i64", 8, is_count=True)

Slots = tuple[Slot, ...]

# The most slots that a flat value has, besides a few bits. A struct gets few, since a pointer would do.
WIDEST = {Sort.STRUCT: 6, Sort.OBJECT: 6, Sort.VARIANT: 8}
WIDEST_OTHER = 12

# A pointer below this is no address, but the tag of a member that has no slots.
FIRST_ADDRESS = 1 << 21


class Form(Enum):
    """How the members of a shape are told apart."""

    SINGLE = auto()  # there is just one
    NUMBER = auto()  # whether it is an int, that int, and its value as a double in either case
    POINTER = auto()  # one pointer: a small tag, or an object, which starts with its tag if there are several
    TAGGED = auto()  # a tag, then slots for numbers, then slots for pointers


class Layout(NamedTuple):
    members: tuple[Family, ...]
    form: Form
    slots: Slots


class Record(NamedTuple):
    """Some slots in memory."""

    slots: Slots
    offsets: tuple[int, ...]
    size: int


def arrange(slots: Sequence[Slot]) -> Record:
    offsets, end = [], 0
    for slot in slots:
        offsets.append(_round_up(end, slot.size))
        end = offsets[-1] + slot.size
    return Record(tuple(slots), tuple(offsets), _round_up(max(end, 1), max([1, *(s.size for s in slots)])))


def _round_up(size: int, unit: int) -> int:
    return -(-size // unit) * unit


class Layouts:
    """The representation of every family of a program. All families that it is asked about are roots."""

    def __init__(self, analysis: Analysis) -> None:
        self.families = [family for family in analysis.universe.families if family.parent is None]
        self.parts = {
            family: [part for cell in family.cells for part in members(cell.shape)] for family in self.families
        }
        self.cyclic = self._on_cycles(lambda family: True)  # a value of these may hold itself
        self.on_heap: set[Family] = set()
        self.with_header: set[Family] = set()
        self.looked_up: dict[Family, list[str]] = {}
        for family, names in analysis.looked_up.items():
            self.looked_up.setdefault(family.root(), []).extend(names)
        self.tags: dict[Family, int] = {}
        self._layouts: dict[tuple[Family, ...], Layout] = {}
        self._records: dict[Family, tuple[Record, list[int]]] = {}
        self._slots: dict[Family, Slots] = {
            VOID: (),
            BOOL: (BIT,),
            INT: (WORD,),
            FLOAT: (REAL,),
            STRING: (POINTER, COUNT),
        }
        self._place_references(analysis.compared.values())
        self.references = frozenset(self.on_heap)  # these cannot be copied or shared
        self._place_recursive_values()
        self._give_headers()
        self._flatten()

    def slots(self, family: Family) -> Slots:
        return self._slots[family]

    def of(self, shape: Shape) -> Layout:
        key = tuple(members(shape))
        if key not in self._layouts:
            self._layouts[key] = Layout(key, *self._choose_form(key))
        return self._layouts[key]

    def tag(self, family: Family) -> int:
        """Numbered on first use, so that the members of a shape tend to be neighbours in a switch."""
        return self.tags.setdefault(family, len(self.tags) + 1)

    def record(self, family: Family) -> Record:
        """The memory of an object on the heap, or of one element of an array."""
        return self._arrange(family)[0]

    def cell_slots(self, family: Family, index: int) -> range:
        """Where a cell's slots stand among those of the family's record, or of its flat value."""
        starts = self._arrange(family)[1]
        return range(starts[index], starts[index + 1])

    def _arrange(self, family: Family) -> tuple[Record, list[int]]:
        if family not in self._records:
            slots = [TAG] if family in self.with_header else []
            starts = [len(slots)]
            for cell in family.cells:
                slots += self.of(cell.shape).slots
                starts.append(len(slots))
            self._records[family] = arrange(slots), starts
        return self._records[family]

    def _on_cycles(self, counts: Callable[[Family], bool]) -> set[Family]:
        graph = {f: [part for part in self.parts[f] if counts(part)] for f in self.families if counts(f)}
        groups = dependency_groups(graph)
        return {family for group in groups for family in group if len(group) > 1 or family in graph[family]}

    def _is_flat(self, family: Family) -> bool:
        return family.kind.sort is not Sort.ARRAY and family not in self.on_heap

    def _place_references(self, comparisons: Iterable[Sequence[Shape]]) -> None:
        """A struct needs an address if it changes, is compared or hashed, or could be printed in a cycle."""
        told_apart = set(self.looked_up)
        for sides in dict.fromkeys(tuple(tuple(members(side)) for side in sides) for sides in comparisons):
            told_apart |= set.intersection(*map(self._compared_parts, sides))
        for family in self.families:
            observable = family.changes or family in told_apart or family in self.cyclic
            if family.kind.sort is Sort.BOX or (family.kind.sort in RECORDS and observable):
                self.on_heap.add(family)

    def _compared_parts(self, families: Iterable[Family]) -> set[Family]:
        found, waiting = set(families), list(families)
        while waiting:
            family = waiting.pop()
            if family.kind.sort in (Sort.TUPLE, Sort.VARIANT):
                waiting += set(self.parts[family]) - found
                found.update(self.parts[family])
        return found

    def _place_recursive_values(self) -> None:
        """Break each cycle of flat values, if possible without giving `@Some(x)` or a tuple an object."""
        for family in self._on_cycles(self._is_flat):
            is_wrapper = family.kind.sort is Sort.VARIANT and len(family.cells) == 1
            if not is_wrapper and family.kind.sort is not Sort.TUPLE:
                self.on_heap.add(family)
        self.on_heap |= self._on_cycles(self._is_flat)

    def _give_headers(self) -> None:
        """Where objects are stored together with other things that could be, all become one pointer."""
        self.with_header.update(self.looked_up)
        for family in self.families:
            for cell in family.cells:
                held = [f for f in members(cell.shape) if f.cells or f in self.on_heap or self._slots.get(f)]
                could_be_objects = all(f.kind.sort is not Sort.ARRAY and f not in self._slots for f in held)
                if len(held) > 1 and could_be_objects and any(f in self.on_heap for f in held):
                    self.on_heap.update(held)
                    self.with_header.update(held)

    def _flatten(self) -> None:
        for family in self.families:
            if family in self.on_heap:
                self._slots[family] = (POINTER,)
            elif family.kind.sort is Sort.ARRAY:
                # One that never changes its length is its elements' address and that length.
                self._slots[family] = (POINTER,) if family.changes else (POINTER, COUNT)
        flat = [family for family in self.families if family not in self._slots]
        for [family] in dependency_groups({f: [p for p in self.parts[f] if p not in self._slots] for f in flat}):
            slots = self.record(family).slots
            if len(slots) - min(slots.count(BIT), 4) > WIDEST.get(family.kind.sort, WIDEST_OTHER):
                self.on_heap.add(family)
                slots = (POINTER,)
            self._slots[family] = slots

    def _choose_form(self, families: tuple[Family, ...]) -> tuple[Form, Slots]:
        if len(families) < 2:
            return Form.SINGLE, self.slots(families[0]) if families else ()
        if families == (INT, FLOAT):
            return Form.NUMBER, (BIT, WORD, REAL)
        for family in families:
            self.tag(family)
        full = [family for family in families if self.slots(family)]
        if full and all(family in self.with_header for family in full):
            return Form.POINTER, (POINTER,)
        if len(full) == 1 and self._is_an_address(full[0]):
            return Form.POINTER, (POINTER,)
        numbers = [[slot for slot in self.slots(family) if slot != POINTER] for family in full]
        columns = [{slot.type: slot for slot in column if slot} for column in zip_longest(*numbers)]
        shared = [WORD if len(column) > 1 or "i64" in column else column.popitem()[1] for column in columns]
        pointers = max((self.slots(family).count(POINTER) for family in full), default=0)
        return Form.TAGGED, (TAG, *shared, *[POINTER] * pointers)

    def _is_an_address(self, family: Family) -> bool:
        """Whether it is one pointer, and that is never a small tag."""
        if self.slots(family) != (POINTER,) or not self._is_flat(family):
            return self.slots(family) == (POINTER,)
        [inner] = [layout for cell in family.cells if (layout := self.of(cell.shape)).slots]
        return inner.form is Form.SINGLE and self._is_an_address(inner.members[0])
