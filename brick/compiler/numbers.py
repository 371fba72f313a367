"""Arithmetic, with its checks."""

from __future__ import annotations

from collections.abc import Callable

from brick.compiler.ir import Reg, double, i64
from brick.compiler.shapes import BOOL, FLOAT, INT, NUMBER, members
from brick.compiler.values import CheckedSum, Emitter, Impossible, Value, value_of
from brick.semantics.operations import Failure

INT_MIN = -(2**63)

# The float comparisons that go with those of ints. All but `ne` are false for nan.
_OF_FLOATS = {"eq": "oeq", "slt": "olt", "sle": "ole", "sgt": "ogt", "sge": "oge"}


def as_int(e: Emitter, value: Value) -> Reg:
    return e.member(value, INT).regs[0]


def as_number(e: Emitter, value: Value) -> Value:
    """The value as an int, a float, or either."""
    numbers = [family for family in (INT, FLOAT) if family.kind in value.shape]
    if not numbers:
        raise Impossible
    return value if len(numbers) == len(value.shape) else e.dispatch(value, numbers, lambda number: number)


def as_float(e: Emitter, value: Value) -> Reg:
    number = as_number(e, value)
    return e.member(number, FLOAT).regs[0] if FLOAT.kind in number.shape else e.as_double(number.regs[0])


def numeric(e: Emitter, operands: list[Value], of_ints: Callable[..., Value], of_floats: Callable[..., Value]) -> Value:
    """Use `of_ints` when all the operands are ints, and otherwise `of_floats`. Both take registers."""
    numbers = [as_number(e, operand) for operand in operands]

    def with_ints() -> Value:
        return of_ints(*(as_int(e, number) for number in numbers))

    def with_floats() -> Value:
        return of_floats(*(as_float(e, number) for number in numbers))

    if not all(INT.kind in number.shape for number in numbers):
        return with_floats()
    tests = [number.regs[0] for number in numbers if number.shape == NUMBER]
    if not tests:
        return with_ints()
    return e.either(tests[0] if len(tests) == 1 else e.binary("and", *tests), with_ints, with_floats)


def checked(e: Emitter, operation: str, left: Reg, right: Reg) -> Reg:
    if e.is_proved:
        return e.binary(f"{operation} nsw", left, right)
    before, line = e.here, len(e.here.lines)
    result, overflowed = e.intrinsic(f"s{operation}.with.overflow.i64", ["i64", "i1"], left, right)
    e.fail_if(overflowed, Failure.OVERFLOW)
    if operation != "mul":
        e.last_sum = CheckedSum(operation, left, right, result, e.span, before, line, e.here)
    return result


def arithmetic(operation: str, e: Emitter, left: Value, right: Value) -> Value:
    """`operation` is add, sub or mul."""
    return numeric(
        e,
        [left, right],
        lambda x, y: value_of(INT, checked(e, operation, x, y)),
        lambda x, y: value_of(FLOAT, e.binary(f"f{operation}", x, y)),
    )


def negate(e: Emitter, value: Value) -> Value:
    return numeric(
        e,
        [value],
        lambda x: value_of(INT, checked(e, "sub", i64(0), x)),
        lambda x: value_of(FLOAT, e.get("double", f"fneg {x}")),
    )


def absolute(e: Emitter, value: Value) -> Value:
    def of_int(x: Reg) -> Value:
        e.fail_if(e.icmp("eq", x, i64(INT_MIN)), Failure.OVERFLOW)
        return value_of(INT, *e.intrinsic("abs.i64", ["i64"], x, Reg("i1", "true")))

    return numeric(e, [value], of_int, lambda x: value_of(FLOAT, *e.intrinsic("fabs.f64", ["double"], x)))


def divide(e: Emitter, left: Value, right: Value) -> Value:
    return value_of(FLOAT, e.binary("fdiv", as_float(e, left), as_float(e, right)))


def floor_divide(e: Emitter, left: Value, right: Value) -> Value:
    x, y = as_int(e, left), as_int(e, right)
    if _is_power_of_two(y):
        return value_of(INT, e.binary("ashr", x, i64(int(y.name).bit_length() - 1)))

    def with_signs() -> Reg:
        e.fail_if(e.binary("and", e.icmp("eq", x, i64(INT_MIN)), e.icmp("eq", y, i64(-1))), Failure.OVERFLOW)
        rounded_up = _signs_differ(e, e.binary("srem", x, y), y)
        return e.binary("sub", e.binary("sdiv", x, y), e.cast("zext", rounded_up, "i64"))

    return _division(e, "udiv", x, y, with_signs)


def remainder(e: Emitter, left: Value, right: Value) -> Value:
    x, y = as_int(e, left), as_int(e, right)
    if _is_power_of_two(y):
        return value_of(INT, e.binary("and", x, i64(int(y.name) - 1)))

    def with_signs() -> Reg:
        # The least int by -1 would trap, and leaves what any int by 1 does.
        rest = e.binary("srem", x, e.select(e.icmp("eq", y, i64(-1)), i64(1), y))
        return e.select(_signs_differ(e, rest, y), e.binary("add", rest, y), rest)

    return _division(e, "urem", x, y, with_signs)


def _is_power_of_two(reg: Reg) -> bool:
    return reg.known_int is not None and reg.known_int > 0 and reg.known_int.bit_count() == 1


def _signs_differ(e: Emitter, rest: Reg, divisor: Reg) -> Reg:
    return e.binary("and", e.icmp("ne", rest, i64(0)), e.icmp("slt", e.binary("xor", rest, divisor), i64(0)))


def _division(e: Emitter, unsigned: str, x: Reg, y: Reg, with_signs: Callable[[], Reg]) -> Value:
    """Nearly every division is of positive numbers, which need neither a check nor rounding."""

    def rare() -> Value:
        e.fail_if(e.icmp("eq", y, i64(0)), Failure.DIVISION_BY_ZERO)
        return value_of(INT, with_signs())

    positive = e.binary("and", e.icmp("sge", x, i64(0)), e.icmp("sgt", y, i64(0)))
    return e.either(positive, lambda: value_of(INT, e.binary(unsigned, x, y)), rare, e.likely)


def bitwise(operation: str, e: Emitter, left: Value, right: Value) -> Value:
    return value_of(INT, e.binary(operation, as_int(e, left), as_int(e, right)))


def invert(e: Emitter, value: Value) -> Value:
    return value_of(INT, e.binary("xor", as_int(e, value), i64(-1)))


def shift(operation: str, e: Emitter, left: Value, right: Value) -> Value:
    count = as_int(e, right)
    if count.known_int not in range(64):
        e.fail_if(e.icmp("ugt", count, i64(63)), Failure.BAD_SHIFT)
    return bitwise(operation, e, left, right)


def compare(relation: str, e: Emitter, left: Value, right: Value) -> Value:
    """Exactly, also between a float and an int that no float holds."""
    left, right = as_number(e, left), as_number(e, right)
    if FLOAT.kind not in left.shape and FLOAT.kind not in right.shape:
        return value_of(BOOL, e.icmp(relation, left.regs[0], right.regs[0]))
    x, y = as_float(e, left), as_float(e, right)

    def as_floats() -> Value:
        return value_of(BOOL, e.fcmp(_OF_FLOATS[relation], x, y))

    def break_the_tie() -> Value:
        return value_of(BOOL, e.icmp(relation, _lost(e, left, x), _lost(e, right, y)))

    if _is_a_float(left) and _is_a_float(right):
        return as_floats()
    # Rounding keeps order, so it can mislead only when it makes the two equal.
    return e.either(e.fcmp("une", x, y), as_floats, break_the_tie, e.likely)


def _is_a_float(number: Value) -> bool:
    known = number.regs[0].known_int if members(number.shape) == [INT] else None
    return INT.kind not in number.shape or (known is not None and float(known) == known)


def _lost(e: Emitter, number: Value, rounded: Reg) -> Reg:
    """By how much the number exceeds the float that it was rounded to."""

    def of_int(x: Reg) -> Value:
        [back] = e.intrinsic("fptosi.sat.i64.f64", ["i64"], rounded)
        past_the_largest = e.cast("zext", e.fcmp("oeq", rounded, double(2.0**63)), "i64")
        return value_of(INT, e.binary("sub", e.binary("sub", x, back), past_the_largest))

    return numeric(e, [number], of_int, lambda _: value_of(INT, i64(0))).regs[0]


def to_int(up_from: float | None, down_from: float | None, e: Emitter, value: Value) -> Value:
    """Truncate, then step up or down where the fraction that was dropped has reached these."""

    def of_float(x: Reg) -> Value:
        too_low, too_high = e.fcmp("ult", x, double(-(2.0**63))), e.fcmp("uge", x, double(2.0**63))
        with e.failing_if(e.binary("or", too_low, too_high)):
            e.fail_if(e.fcmp("uno", x, x), Failure.NAN_TO_INT)
            e.fail(Failure.OVERFLOW)
        whole = e.cast("fptosi", x, "i64")
        fraction = e.binary("fsub", x, e.as_double(whole))
        for step, relation, limit in (("add", "oge", up_from), ("sub", "ole", down_from)):
            if limit is not None:
                whole = e.binary(step, whole, e.cast("zext", e.fcmp(relation, fraction, double(limit)), "i64"))
        return value_of(INT, whole)

    return numeric(e, [value], lambda x: value_of(INT, x), of_float)


def to_float(e: Emitter, value: Value) -> Value:
    return value_of(FLOAT, as_float(e, value))


def square_root(e: Emitter, value: Value) -> Value:
    return value_of(FLOAT, *e.intrinsic("sqrt.f64", ["double"], as_float(e, value)))


def from_libm(name: str, e: Emitter, *operands: Value) -> Value:
    return value_of(FLOAT, *e.runtime(name, *(as_float(e, operand) for operand in operands)))
