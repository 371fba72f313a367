"""The operations that do not touch the world, on well-typed operands. Both interpreters use these."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterator, Sequence
from typing import NoReturn

from brick.interpreter.faults import Exit, Fault
from brick.interpreter.show import show
from brick.interpreter.values import INT_MAX, INT_MIN, Value, equal, leaves
from brick.semantics.operations import Failure, Op

Number = int | float

TO_UPPER = {code: code - 32 for code in range(ord("a"), ord("z") + 1)}
TO_LOWER = {upper: lower for lower, upper in TO_UPPER.items()}


def fail(message: str) -> NoReturn:
    raise Fault(str(message))


def leave(status: int) -> NoReturn:
    raise Exit(status)


def out_of_bounds(index: int, length: int) -> Fault:
    return Fault(Failure.OUT_OF_BOUNDS.format(index=index, length=length))


def fitted(number: Number) -> Number:
    if type(number) is int and not INT_MIN <= number <= INT_MAX:
        fail(Failure.OVERFLOW)
    return number


def wrapped(number: int) -> int:
    return ((number - INT_MIN) & 0xFFFF_FFFF_FFFF_FFFF) + INT_MIN


def nonzero(divisor: int) -> int:
    return divisor or fail(Failure.DIVISION_BY_ZERO)


def shift_count(count: int) -> int:
    return count if 0 <= count <= 63 else fail(Failure.BAD_SHIFT)


def divide(x: Number, y: Number) -> float:
    return float(x) / float(y) if y else x * math.copysign(math.inf, y)


def to_int(rounding: Callable[[float], int]) -> Callable[[Number], Number]:
    def convert(x: Number) -> Number:
        if type(x) is int or -(2.0**63) <= x < 2.0**63:
            return rounding(x)
        fail(Failure.NAN_TO_INT if math.isnan(x) else Failure.OVERFLOW)

    return convert


def round_half_away(x: float) -> int:
    whole = int(x)
    return whole if abs(x - whole) < 0.5 else whole + (1 if x > 0 else -1)


def as_in_c(function: Callable[[float], float]) -> Callable[[float], float]:
    """Python raises where C gives nan or inf."""

    def total(x: float) -> float:
        try:
            return function(x)
        except ValueError:
            return math.nan if x else -math.inf  # log(0) is the one pole
        except OverflowError:
            return math.inf

    return total


def power(x: float, y: float) -> float:
    try:
        return math.pow(x, y)
    except (ValueError, OverflowError) as problem:
        if x and isinstance(problem, ValueError):
            return math.nan
        return math.copysign(math.inf, x) if float(y) % 2 == 1 else math.inf


def index(items: Sequence[Value], at: int) -> Value:
    if not 0 <= at < len(items):
        raise out_of_bounds(at, len(items))
    return items[at]


def store(items: list[Value], at: int, value: Value) -> None:
    index(items, at)
    items[at] = value


def array(size: int, item: Value) -> list[Value]:
    return [item] * size if size >= 0 else fail(Failure.NEGATIVE_SIZE)


def pop(items: list[Value]) -> Value:
    if not items:
        raise out_of_bounds(-1, 0)
    return items.pop()


def count(start: int, stop: int, step: int) -> Iterator[int]:
    return iter(range(start, stop, step or fail(Failure.ZERO_STEP)))


def substr(text: str, start: int, stop: int) -> str:
    if not 0 <= start <= stop <= len(text):
        raise out_of_bounds(stop if 0 <= start <= stop else start, len(text))
    return text[start:stop]


def repeat(text: str, times: int) -> str:
    return text * times if len(text) * times <= INT_MAX else fail(Failure.OUT_OF_MEMORY)


def character(code: int) -> str:
    return chr(code) if 0 <= code < 0xD800 or 0xE000 <= code <= 0x10FFFF else fail(Failure.BAD_CHR)


OPERATIONS: dict[Op, Callable[..., Value]] = {
    Op.ADD: lambda x, y: fitted(x + y),
    Op.SUBTRACT: lambda x, y: fitted(x - y),
    Op.MULTIPLY: lambda x, y: fitted(x * y),
    Op.DIVIDE: divide,
    Op.FLOOR_DIVIDE: lambda x, y: fitted(x // nonzero(y)),
    Op.REMAINDER: lambda x, y: x % nonzero(y),
    Op.NEGATE: lambda x: fitted(-x),
    Op.BIT_AND: operator.and_,
    Op.BIT_OR: operator.or_,
    Op.BIT_XOR: operator.xor,
    Op.BIT_NOT: operator.invert,
    Op.SHIFT_LEFT: lambda x, by: wrapped(x << shift_count(by)),
    Op.SHIFT_RIGHT: lambda x, by: x >> shift_count(by),
    Op.SHIFT_RIGHT_ZEROS: lambda x, by: wrapped(x % 2**64 >> shift_count(by)),
    Op.EQUAL: equal,
    Op.NOT_EQUAL: lambda x, y: not equal(x, y),
    Op.LESS: operator.lt,
    Op.LESS_EQUAL: operator.le,
    Op.GREATER: operator.gt,
    Op.GREATER_EQUAL: operator.ge,
    Op.IS_INT: operator.eq,
    Op.IS_STRING: operator.eq,
    Op.HASH: lambda key: hash(tuple(leaves(key))) & INT_MAX,
    Op.INT: to_int(math.trunc),
    Op.FLOOR: to_int(math.floor),
    Op.CEIL: to_int(math.ceil),
    Op.ROUND: to_int(round_half_away),
    Op.FLOAT: float,
    Op.ABS: lambda x: fitted(abs(x)),
    Op.SQRT: as_in_c(math.sqrt),
    Op.SIN: as_in_c(math.sin),
    Op.COS: as_in_c(math.cos),
    Op.TAN: as_in_c(math.tan),
    Op.ATAN2: math.atan2,
    Op.EXP: as_in_c(math.exp),
    Op.LOG: as_in_c(math.log),
    Op.POW: power,
    Op.WRAP_ADD: lambda x, y: wrapped(x + y),
    Op.WRAP_MUL: lambda x, y: wrapped(x * y),
    Op.LEN: len,
    Op.INDEX: index,
    Op.STORE: store,
    Op.ARRAY: array,
    Op.RESERVE: lambda items, size: None,
    Op.PUSH: list.append,
    Op.POP: pop,
    Op.RANGE: count,
    Op.WALK: iter,  # Python's iterators also read the length before every pass
    Op.STR: show,
    Op.CONCAT: lambda *strings: "".join(strings),
    Op.SUBSTR: substr,
    Op.PIECE: substr,
    Op.FIND: str.find,
    Op.JOIN: lambda parts, separator: separator.join(parts),
    Op.UPPER: lambda text: text.upper() if text.isascii() else text.translate(TO_UPPER),
    Op.LOWER: lambda text: text.lower() if text.isascii() else text.translate(TO_LOWER),
    Op.REPEAT: repeat,
    Op.ORD: lambda text: ord(text) if len(text) == 1 else fail(Failure.BAD_ORD),
    Op.CHR: character,
    Op.FIXED: lambda x, digits: f"{float(x):.{digits}f}",
    Op.TO_FLOAT: float,
    Op.EXIT: leave,
    Op.PANIC: fail,
    Op.NOTHING: lambda: fail("type error: a method without a body was called"),
}
