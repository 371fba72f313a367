"""Strings: an address and a word that holds the length and the width. See runtime/brick.h."""

from __future__ import annotations

from brick.compiler.ir import FALSE, Reg, i32, i64
from brick.compiler.layout import BIT, COUNT, POINTER, WORD
from brick.compiler.numbers import as_int
from brick.compiler.shapes import BOOL, INT, STRING, only
from brick.compiler.values import Emitter, Value, value_of
from brick.semantics.operations import Failure

TEXT = only(STRING)
NARROW = "".join(map(chr, range(256)))  # the characters that fit one byte
TWO_STRINGS = (POINTER, COUNT, POINTER, COUNT)

# A part shares the memory of its string, unless it would keep far more alive than it needs.
ALWAYS_SHARED = 1024
MOST_WASTE = 8


def as_string(e: Emitter, value: Value) -> Value:
    return e.member(value, STRING)


def literal(e: Emitter, text: str) -> Value:
    return value_of(STRING, *e.unit.string(text))


def length(e: Emitter, string: Value) -> Reg:
    return e.binary("lshr", string.regs[1], i64(2))


def view(e: Emitter, string: Value, start: Reg, size: Reg) -> Value:
    address, extent = string.regs
    width = e.binary("and", extent, i64(2))
    first = e.element(address, e.binary("shl nuw nsw", start, width), 1)
    return value_of(STRING, first, e.binary("or disjoint", e.binary("shl nuw nsw", size, i64(2)), width))


def first_code(e: Emitter, string: Value) -> Reg:
    """Reads four bytes whatever the width, which spares a branch: every string may be read past its end."""
    address, extent = string.regs
    is_wide = e.icmp("ne", e.binary("and", extent, i64(2)), i64(0))
    unit = e.load("i32", address, ", align 1" + e.unit.region("text"))
    return e.cast("zext", e.binary("and", unit, e.select(is_wide, i32(0x1FFFFF), i32(0xFF))), "i64")


def ordinal(e: Emitter, value: Value) -> Value:
    string = as_string(e, value)
    e.fail_if(e.icmp("ne", length(e, string), i64(1)), Failure.BAD_ORD)
    return value_of(INT, first_code(e, string))


def character(e: Emitter, value: Value) -> Value:
    code = as_int(e, value)
    is_surrogate = e.icmp("eq", e.binary("and", code, i64(-0x800)), i64(0xD800))
    e.fail_if(e.binary("or", e.icmp("ugt", code, i64(0x10FFFF)), is_surrogate), Failure.BAD_CHR)
    return e.either(
        e.icmp("ult", code, i64(len(NARROW))),
        lambda: view(e, literal(e, NARROW), code, i64(1)),
        lambda: value_of(STRING, *e.runtime("brick_chr", code, e.place)),
        e.likely,
    )


def piece(e: Emitter, value: Value, first: Value, last: Value) -> Value:
    start = as_int(e, first)
    return view(e, as_string(e, value), start, e.binary("sub nuw nsw", as_int(e, last), start))


def substring(e: Emitter, value: Value, first: Value, last: Value) -> Value:
    string, start, stop = as_string(e, value), as_int(e, first), as_int(e, last)
    whole = length(e, string)
    with e.failing_if(e.binary("or", e.icmp("ugt", start, stop), e.icmp("ugt", stop, whole))):
        bad_start = e.binary("or", e.icmp("slt", start, i64(0)), e.icmp("sgt", start, stop))
        e.runtime("brick_fail_bounds", e.select(bad_start, start, stop), whole, e.place)
    size = e.binary("sub nuw nsw", stop, start)
    part = view(e, string, start, size)
    shares = e.icmp("ule", whole, e.binary("add", e.binary("mul", size, i64(MOST_WASTE)), i64(ALWAYS_SHARED)))
    return e.either(shares, lambda: part, lambda: value_of(STRING, *e.runtime("brick_copy_text", *part.regs, e.place)))


def concat(e: Emitter, *operands: Value) -> Value:
    regs = [reg for operand in operands for reg in as_string(e, operand).regs]
    if len(operands) == 2:
        may_add_a_character = not regs[1].is_constant and regs[3].known_int in (None, 1 << 2)
        return value_of(STRING, *e.runtime("brick_append" if may_add_a_character else "brick_concat", *regs, e.place))
    parts = e.scratch(len(regs))
    for index, reg in enumerate(regs):
        e.store(reg, e.offset(parts, 8 * index))
    return value_of(STRING, *e.runtime("brick_concat_all", parts, i64(len(operands)), e.place))


def equal(e: Emitter, left: Value, right: Value) -> Value:
    def write(h: Emitter) -> tuple[Reg, ...]:
        x, y = h.received(TEXT, TEXT)

        def of_one_length() -> Value:
            return h.either(
                h.icmp("eq", length(h, y), i64(1)),
                lambda: value_of(BOOL, h.icmp("eq", first_code(h, x), first_code(h, y))),
                of_several,
            )

        def of_several() -> Value:
            either_wide = h.binary("and", h.binary("or", x.regs[1], y.regs[1]), i64(2))
            is_short = h.binary("and", h.icmp("ult", length(h, y), i64(8)), h.icmp("eq", either_wide, i64(0)))
            return h.either(
                is_short, of_one_word, lambda: value_of(BOOL, *h.runtime("brick_same_text", *x.regs, *y.regs))
            )

        def of_one_word() -> Value:
            words = [h.load("i64", text.regs[0], ", align 1" + h.unit.region("text")) for text in (x, y)]
            beyond = h.binary("shl", i64(-1), h.binary("shl", length(h, y), i64(3)))
            difference = h.binary("or", h.binary("xor", *words), beyond)
            return value_of(BOOL, h.icmp("eq", difference, beyond))

        return h.either(h.icmp("eq", length(h, x), length(h, y)), of_one_length, lambda: value_of(BOOL, FALSE)).regs

    helper = e.helper(("equal_strings",), TWO_STRINGS, [BIT], write)
    return value_of(BOOL, *e.invoke(helper, [*as_string(e, left).regs, *as_string(e, right).regs]))


def compare(relation: str, e: Emitter, left: Value, right: Value) -> Value:
    def write(h: Emitter) -> tuple[Reg, ...]:
        x, y = h.received(TEXT, TEXT)
        return h.either(
            h.binary("and", h.icmp("eq", length(h, x), i64(1)), h.icmp("eq", length(h, y), i64(1))),
            lambda: value_of(INT, h.binary("sub nsw", first_code(h, x), first_code(h, y))),
            lambda: value_of(INT, *h.runtime("brick_compare_text", *x.regs, *y.regs)),
        ).regs

    helper = e.helper(("compare_strings",), TWO_STRINGS, [WORD], write)
    [order] = e.invoke(helper, [*as_string(e, left).regs, *as_string(e, right).regs])
    return value_of(BOOL, e.icmp(relation, order, i64(0)))
