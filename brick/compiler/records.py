"""The fields of structs and objects: at a fixed offset, behind a switch, or through a hashed table."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from brick.compiler.analysis import many_layouts
from brick.compiler.ir import NULL, Reg, i32, listed
from brick.compiler.layout import Slot
from brick.compiler.shapes import Family, Shape
from brick.compiler.values import NOTHING, Emitter, Value, members_where


def in_tables(e: Emitter, subject: Value, name: str) -> list[Family]:
    """The subject's layouts, if the analysis has arranged for this field to be looked up in them."""
    records = many_layouts(subject.shape, name)
    return records if all(name in e.layouts.looked_up.get(family, ()) for family in records) else []


def set_field(e: Emitter, subject: Value, name: str, value: Value) -> Value:
    if records := in_tables(e, subject, name):
        regs = e.convert(value, _shape_of(records[0], name)).regs
        for (_, address), reg in zip(_look_up(e, subject, records, name), regs, strict=True):
            e.write(reg, address, "")
        return NOTHING

    def in_one(record: Value) -> Value:
        e.write_cell(record.family, record.family.kind.fields[name], record.regs[0], value)
        return NOTHING

    return e.dispatch(subject, members_where(subject, lambda family: name in family.kind.fields), in_one)


def get_from_many(e: Emitter, subject: Value, records: list[Family], name: str) -> Value:
    regs = [e.read(slot, address, "") for slot, address in _look_up(e, subject, records, name)]
    return Value(_shape_of(records[0], name), tuple(regs))


def _shape_of(record: Family, name: str) -> Shape:
    return record.cells[record.kind.fields[name]].shape


def _look_up(e: Emitter, subject: Value, records: list[Family], name: str) -> Iterator[tuple[Slot, Reg]]:
    """Each slot of the field, and its address. The record is known to have it, so no key is compared."""
    [address] = e.member(subject, records[0]).regs
    tables, keys = e.unit.field_tables or _make_tables(e)
    table = e.load("ptr", e.element(tables, e.cast("zext", e.header(address), "i64"), 8))
    size = e.load("i32", table)
    for n, slot in enumerate(e.layouts.of(_shape_of(records[0], name)).slots):
        bucket = e.cast("zext", e.binary("urem", i32(keys[name, n]), size), "i64")
        offset = e.load("i32", e.element(e.offset(table, 4), bucket, 4))
        yield slot, e.element(address, e.cast("zext", offset, "i64"), 1)


def _make_tables(e: Emitter) -> tuple[Reg, dict[tuple[str, int], int]]:
    """For each tag, a size and that many offsets. It is the least size at which no two keys collide."""
    keys: dict[tuple[str, int], int] = {}
    tables: dict[int, Reg] = {}
    for family, names in e.layouts.looked_up.items():
        offsets = {
            keys.setdefault((name, n), len(keys)): e.layouts.record(family).offsets[slot]
            for name in names
            for n, slot in enumerate(e.layouts.cell_slots(family, family.kind.fields[name]))
        }
        size = next(size for size in count(1) if len({key % size for key in offsets}) == len(offsets))
        buckets = {key % size: offset for key, offset in offsets.items()}
        words = [i32(size), *(i32(buckets.get(bucket, 0)) for bucket in range(size))]
        tables[e.layouts.tag(family)] = e.unit.constant("fields", f"[{len(words)} x i32] [{listed(words)}]")
    rows = [tables.get(tag, NULL) for tag in range(max(tables) + 1)]
    e.unit.field_tables = e.unit.constant("tables", f"[{len(rows)} x ptr] [{listed(rows)}]"), keys
    return e.unit.field_tables
