"""Arrays, and what they have in common with strings.

An array whose length never changes is the address of its elements and that length, both in registers.
Any other is a pointer to those two and its capacity.
"""

from __future__ import annotations

from collections.abc import Sequence

from brick.compiler import strings
from brick.compiler.ir import NULL, Reg, i64, listed, zero
from brick.compiler.layout import COUNT, POINTER, arrange
from brick.compiler.numbers import as_int
from brick.compiler.runtime import LARGEST_INLINE
from brick.compiler.shapes import ARRAY, INT, STRING, Family
from brick.compiler.values import (
    NO_VALUE,
    NOTHING,
    Emitter,
    Impossible,
    Value,
    constant_record,
    members_where,
    value_of,
)
from brick.semantics.operations import Failure

HEAD = arrange([POINTER, COUNT, COUNT])
ITEMS, LENGTH, CAPACITY = range(3)
FEW_ITEMS = 17  # an array of fewer is allocated like a struct, so that LLVM may keep it in registers


def as_array(e: Emitter, value: Value) -> Value:
    if ARRAY not in value.shape:
        raise Impossible
    return e.member(value, value.shape[ARRAY].root())


def head(e: Emitter, array: Value, field: int) -> Reg:
    if not array.family.changes:
        return array.regs[field]
    address = e.offset(array.regs[0], HEAD.offsets[field])
    return e.read(HEAD.slots[field], address, e.unit.region((array.family, "head", field)))


def _set_head(e: Emitter, array: Value, field: int, reg: Reg) -> None:
    address = e.offset(array.regs[0], HEAD.offsets[field])
    e.write(reg, address, e.unit.region((array.family, "head", field)))


def _address(e: Emitter, array: Value, index: Reg) -> Reg:
    return e.element(head(e, array, ITEMS), index, e.layouts.record(array.family).size)


def _table(e: Emitter, family: Family) -> Reg:
    return e.unit.type_table(e.layouts.record(family))


# Making arrays


def _wrap(e: Emitter, family: Family, items: Reg, count: Reg) -> Value:
    if not family.changes:
        return value_of(family, items, count)
    array = value_of(family, e.allocate(HEAD))
    for field, reg in enumerate((items, count, count)):
        _set_head(e, array, field, reg)
    return array


def literal(e: Emitter, family: Family, items: Sequence[Value]) -> Value:
    if not items and family.changes:
        return _wrap(e, family, NULL, i64(0))
    items = [e.convert(item, family.cells[0].shape) for item in items]
    record = e.layouts.record(family)
    size = len(items) * record.size
    if size <= LARGEST_INLINE:
        offsets = [start + offset for start in range(0, size, record.size) for offset in record.offsets]
        address = e.allocate(record._replace(slots=record.slots * len(items), offsets=tuple(offsets), size=size))
    else:
        [address] = e.runtime("brick_new_items", _table(e, family), i64(len(items)), e.place)
    if size > LARGEST_INLINE and record.slots and all(reg.is_constant for item in items for reg in item.regs):
        rows = [constant_record(item.regs) for item in items]
        data = e.unit.constant("items", f"[{len(rows)} x {rows[0].partition('}')[0]}}}] [{listed(rows)}]")
        e.intrinsic("memcpy.p0.p0.i64", [], address, data, i64(size), zero("i1"))
    else:
        for index, item in enumerate(items):
            e.write_cell(family, 0, e.offset(address, index * record.size), item)
    return _wrap(e, family, address, i64(len(items)))


def filled(e: Emitter, family: Family, size: Value, item: Value) -> Value:
    count, item = as_int(e, size), e.convert(item, family.cells[0].shape)
    if count.known_int in range(FEW_ITEMS):
        return literal(e, family, [item] * int(count.name))
    e.fail_if(e.icmp("slt", count, i64(0)), Failure.NEGATIVE_SIZE)
    [address] = e.runtime("brick_new_items", _table(e, family), count, e.place)
    with e.counting(count) as index:
        e.write_cell(family, 0, e.element(address, index, e.layouts.record(family).size), item)
    return _wrap(e, family, address, count)


# Sequences


def _sequences(value: Value) -> list[Family]:
    return members_where(value, lambda family: family is STRING or family.kind is ARRAY)


def length(e: Emitter, value: Value) -> Value:
    def of_one(sequence: Value) -> Value:
        is_string = sequence.family is STRING
        return value_of(INT, strings.length(e, sequence) if is_string else head(e, sequence, LENGTH))

    return e.dispatch(value, _sequences(value), of_one)


def item_at(e: Emitter, value: Value, index: Reg) -> Value:
    """For an index that is known to be in bounds."""

    def of_one(sequence: Value) -> Value:
        if sequence.family is STRING:
            return strings.view(e, sequence, index, i64(1))
        return e.read_cell(sequence.family, 0, _address(e, sequence, index))

    return e.dispatch(value, _sequences(value), of_one)


def check_index(e: Emitter, sequence: Value, position: Value) -> Value:
    index = as_int(e, position)
    if not e.is_proved:
        count = as_int(e, length(e, sequence))
        with e.failing_if(e.icmp("uge", index, count)):
            e.runtime("brick_fail_bounds", index, count, e.place)
    return value_of(INT, index)


def index(e: Emitter, sequence: Value, position: Value) -> Value:
    return item_at(e, sequence, *check_index(e, sequence, position).regs)


def store(e: Emitter, value: Value, position: Value, item: Value) -> Value:
    array = as_array(e, value)
    e.write_cell(array.family, 0, _address(e, array, *check_index(e, array, position).regs), item)
    return NOTHING


def join(e: Emitter, parts: Value, separator: Value) -> Value:
    between = strings.as_string(e, separator)
    count = as_int(e, length(e, parts))
    if [*parts.shape] == [ARRAY] and [*parts.family.cells[0].shape] == [STRING.kind]:
        items = head(e, parts, ITEMS)
    else:  # the runtime takes nothing but bare strings
        [items] = e.runtime("brick_new_items", e.unit.type_table(arrange([POINTER, COUNT])), count, e.place)

        def copy(at: Reg) -> Value:
            for offset, reg in zip((0, 8), strings.as_string(e, item_at(e, parts, at)).regs, strict=True):
                e.store(reg, e.offset(e.element(items, at, 16), offset))
            return NOTHING

        with e.counting(count) as at:
            e.attempt(lambda: copy(at))
    return value_of(STRING, *e.runtime("brick_join", items, count, *between.regs, e.place))


# Changing the length


def _grow(e: Emitter, array: Value, capacity: Reg) -> Value:
    items, count = head(e, array, ITEMS), head(e, array, LENGTH)
    _set_head(e, array, ITEMS, *e.runtime("brick_grow", _table(e, array.family), items, count, capacity, e.place))
    _set_head(e, array, CAPACITY, capacity)
    return NOTHING


def reserve(e: Emitter, value: Value, size: Value) -> Value:
    array, wanted = as_array(e, value), as_int(e, size)
    if not array.family.changes:
        return NOTHING
    return e.either(e.icmp("sle", wanted, head(e, array, CAPACITY)), lambda: NOTHING, lambda: _grow(e, array, wanted))


def push(e: Emitter, value: Value, item: Value) -> Value:
    array = as_array(e, value)
    count = head(e, array, LENGTH)

    def double_it() -> Value:
        return _grow(e, array, *e.intrinsic("umax.i64", ["i64"], e.binary("shl", count, i64(1)), i64(4)))

    e.either(e.icmp("ult", count, head(e, array, CAPACITY)), lambda: NOTHING, double_it, e.likely)
    e.write_cell(array.family, 0, _address(e, array, count), item)
    _set_head(e, array, LENGTH, e.binary("add nuw nsw", count, i64(1)))
    return NOTHING


def pop(e: Emitter, value: Value) -> Value:
    array = as_array(e, value)
    family, count = array.family, head(e, array, LENGTH)
    with e.failing_if(e.icmp("eq", count, i64(0))):
        e.runtime("brick_fail_bounds", i64(-1), i64(0), e.place)
    if not family.cells[0].shape:
        return NO_VALUE
    last = e.binary("sub nuw nsw", count, i64(1))
    _set_head(e, array, LENGTH, last)
    address = _address(e, array, last)
    item = e.read_cell(family, 0, address)
    # The collector looks at an array's whole capacity.
    record = e.layouts.record(family)
    for n, slot in enumerate(record.slots):
        if slot == POINTER:
            e.write(NULL, e.offset(address, record.offsets[n]), e.unit.region((family, n)))
    return item
