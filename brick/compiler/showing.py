"""`str`, written out for the shapes that meet it. The runtime gathers the pieces."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from brick.compiler import arrays, strings
from brick.compiler.ir import Reg, i64
from brick.compiler.layout import WORD
from brick.compiler.numbers import as_int
from brick.compiler.shapes import BOOL, FLOAT, FUNCTIONS, INT, RECORDS, STRING, VOID, Family, Sort, members, only
from brick.compiler.values import NOTHING, Emitter, Value, value_of

ROUTINES = {INT: "int", FLOAT: "float"}


def text_of(e: Emitter, value: Value) -> Value:
    def of_member(member: Value) -> Value:
        if member.family is STRING:
            return member
        if member.family in ROUTINES:
            return value_of(STRING, *e.runtime(f"brick_{ROUTINES[member.family]}_text", *member.regs, e.place))
        if word := _word(e, member):
            return word
        _show_member(e, member)
        return value_of(STRING, *e.runtime("brick_shown", e.place))

    return e.dispatch(value, members(value.shape), of_member)


def _word(e: Emitter, value: Value) -> Value | None:
    """The text of a value that has no parts to show."""
    family = value.family
    if family is BOOL:
        choices = zip(e.unit.string("true"), e.unit.string("false"), strict=True)
        return value_of(STRING, *(e.select(value.regs[0], yes, no) for yes, no in choices))
    if family is VOID or family.kind.sort in FUNCTIONS:
        return strings.literal(e, "void" if family is VOID else "<function>")
    if family.kind.sort is Sort.VARIANT and not family.cells:
        return strings.literal(e, f"@{family.kind.label.name}")
    return None


def _say(e: Emitter, text: str) -> None:
    if text:
        e.runtime("brick_show_text", *e.unit.string(text), e.place)


def _show(e: Emitter, value: Value) -> None:
    e.dispatch(value, members(value.shape), lambda member: _show_member(e, member))


def _show_member(e: Emitter, value: Value) -> Value:
    family = value.family
    if family is STRING or family in ROUTINES:
        e.runtime(f"brick_show_{ROUTINES.get(family, 'quoted')}", *value.regs, e.place)
    elif word := _word(e, value):
        e.runtime("brick_show_text", *word.regs, e.place)
    else:
        helper = e.helper(("show", family), [*e.layouts.slots(family), WORD], [], lambda h: _write(h, family))
        e.invoke(helper, [*value.regs, e.place])
    return NOTHING


def _write(e: Emitter, family: Family) -> list[Reg]:
    e.attributes += " noinline"
    e.callers_place = e.parameters[-1]
    [value] = e.received(only(family))
    may_hold_itself = family in e.layouts.cyclic and family.kind.sort in (Sort.ARRAY, *RECORDS)
    if family in e.layouts.cyclic:
        e.check_stack()
    if may_hold_itself:
        rest, e.here = e.fork(e.runtime("brick_show_enter", value.regs[0], e.place)[0])
        _say(e, "...")
        e.ret([])
        e.here = rest
    _show_parts(e, value)
    if may_hold_itself:
        e.runtime("brick_show_leave")
    return []


def _show_parts(e: Emitter, value: Value) -> None:
    kind = value.family.kind
    if kind.sort is Sort.ARRAY:
        _show_items(e, "[", value, lambda at: _show(e, arrays.item_at(e, value, at)), "]")
    elif kind.sort is Sort.OBJECT and kind.label.is_map:
        _show_map(e, value)
    elif kind.sort in RECORDS:
        name = kind.label.name if kind.sort is Sort.OBJECT else ""
        _show_cells(e, name + "{", value, [f"{field} = " for field in kind.fields], "}")
    else:
        name = f"@{kind.label.name}" if kind.sort is Sort.VARIANT else ""
        _show_cells(e, name + "(", value, [""] * len(value.family.cells), ")")


def _show_cells(e: Emitter, opener: str, value: Value, labels: Iterable[str], closer: str) -> None:
    _say(e, opener)
    for index, label in enumerate(labels):
        _say(e, ", " + label if index else label)
        _show(e, e.part(value, index))
    _say(e, closer)


def _show_items(
    e: Emitter,
    opener: str,
    array: Value,
    show_item: Callable[[Reg], None],
    closer: str,
    counts: Callable[[Reg], Reg] | None = None,
) -> None:
    """One item for each index of the array, or for those that `counts`."""
    comma, extent = e.unit.string(", ")
    next_extent = e.stack_slot("i64")  # the first comma is cut to nothing
    e.store(i64(0), next_extent)

    def show_one(at: Reg) -> Value:
        e.runtime("brick_show_text", comma, e.load("i64", next_extent), e.place)
        e.store(extent, next_extent)
        show_item(at)
        return NOTHING

    _say(e, opener)
    with e.counting(as_int(e, arrays.length(e, array))) as at:
        if counts:
            e.attempt(lambda: e.either(counts(at), lambda: show_one(at), lambda: NOTHING))
        else:
            show_one(at)
    _say(e, closer)


def _show_map(e: Emitter, value: Value) -> None:
    hashes, keys, values = (e.part(value, value.family.kind.fields[n]) for n in ("_hashes", "_keys", "_values"))

    def show_entry(at: Reg) -> None:
        _show(e, arrays.item_at(e, keys, at))
        _say(e, " = ")
        _show(e, arrays.item_at(e, values, at))

    def is_there(at: Reg) -> Reg:
        return e.icmp("sge", as_int(e, arrays.item_at(e, hashes, at)), i64(0))

    _show_items(e, "Map{", hashes, show_entry, "}", is_there)
