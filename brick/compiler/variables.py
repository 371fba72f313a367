"""Where generated code keeps a variable: in registers, on the stack, in globals, or in a box on the heap."""

from __future__ import annotations

from brick.compiler.ir import identifier
from brick.compiler.layout import BIT, POINTER, Slot
from brick.compiler.shapes import Cell, Family
from brick.compiler.values import NO_VALUE, Emitter, Value, value_of
from brick.semantics.entities import Variable


class Fixed:
    """A variable that is never assigned needs no memory."""

    def __init__(self, value: Value = NO_VALUE) -> None:
        self.value = value

    def get(self, e: Emitter) -> Value:
        return self.value

    def set(self, e: Emitter, value: Value) -> None:
        self.value = value


class OnStack:
    def __init__(self, e: Emitter, cell: Cell) -> None:
        self.memory, self.shape = cell, cell.shape
        self.slots = [(slot.type, e.stack_slot(slot.type)) for slot in e.layouts.of(cell.shape).slots]

    def get(self, e: Emitter) -> Value:
        return Value(self.shape, tuple(e.load(type_, address) for type_, address in self.slots))

    def set(self, e: Emitter, value: Value) -> None:
        for reg, (_, address) in zip(e.convert(value, self.shape).regs, self.slots, strict=True):
            e.store(reg, address)


class Global:
    """A variable of the top level that functions use."""

    def __init__(self, e: Emitter, variable: Variable, cell: Cell) -> None:
        self.variable, self.memory, self.shape, self.owner = variable, cell, cell.shape, e
        self.known: Value | None = None  # the value of a constant, in its owner's registers
        self.slots = [
            # With `undef`, LLVM can replace a global by the one value that is ever stored in it.
            (slot, e.unit.define(f"var.{identifier(variable.name)}", f"global {_initial(slot)}"))
            for slot in e.layouts.of(cell.shape).slots
        ]
        e.unit.roots += [address for slot, address in self.slots if slot == POINTER]

    def get(self, e: Emitter) -> Value:
        if self.known and (e is self.owner or all(reg.is_constant for reg in self.known.regs)):
            return self.known
        return Value(self.shape, tuple(e.read(slot, at, e.unit.region(at)) for slot, at in self.slots))

    def set(self, e: Emitter, value: Value) -> None:
        value = e.convert(value, self.shape)
        self.known = None if self.variable.assigned else value
        for reg, (_, address) in zip(value.regs, self.slots, strict=True):
            e.write(reg, address, e.unit.region(address))


def _initial(slot: Slot) -> str:
    return "ptr null" if slot == POINTER else "i8 undef" if slot == BIT else f"{slot.type} undef"


class Boxed:
    """A variable that closures share. They capture the box."""

    def __init__(self, box: Value) -> None:
        self.box, self.memory = box, (box.family, 0)

    @staticmethod
    def new(e: Emitter, family: Family) -> Boxed:
        return Boxed(value_of(family, e.allocate(e.layouts.record(family))))

    def get(self, e: Emitter) -> Value:
        return e.part(self.box, 0)

    def set(self, e: Emitter, value: Value) -> None:
        e.write_cell(self.box.family, 0, self.box.regs[0], value)


Location = Fixed | OnStack | Global | Boxed


def write_marker(e: Emitter) -> None:
    """The function through which the collector finds what the globals hold."""
    for root in e.unit.roots:
        e.runtime("brick_mark", e.load("ptr", root))
    e.ret([])
    e.finish()
