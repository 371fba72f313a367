"""Interval arithmetic: the least and greatest int that an operation can give, were ints unbounded."""

from __future__ import annotations

from collections.abc import Callable

from brick.interpreter.values import INT_MAX, INT_MIN
from brick.semantics.operations import Op

Range = tuple[int, int]

ANY_INT = (INT_MIN, INT_MAX)
LONGEST = 2**48  # no array or string in memory is this long


def fits(bounds: Range) -> bool:
    return bounds[0] >= INT_MIN and bounds[1] <= INT_MAX


def _multiply(a: Range, b: Range) -> Range:
    corners = [x * y for x in a for y in b]
    return min(corners), max(corners)


def _floor_divide(a: Range, b: Range) -> Range:
    if b[0] < 0:
        return -max(-a[0], a[1]), max(-a[0], a[1])
    least = max(b[0], 1)
    return min(a[0] // least, 0), max(a[1] // least, 0)


def _bit_and(a: Range, b: Range) -> Range:
    masks = [high for low, high in (a, b) if low >= 0]
    return (0, min(masks)) if masks else ANY_INT


def _bit_or(a: Range, b: Range) -> Range:
    return (0, (1 << max(a[1], b[1]).bit_length()) - 1) if a[0] >= 0 and b[0] >= 0 else ANY_INT


def _shift(count: int) -> int:
    return min(max(count, 0), 63)


def _shift_right(a: Range, b: Range) -> Range:
    return min(a[0] >> _shift(b[0]), 0), max(a[1] >> _shift(b[0]), 0)


def _counted(start: Range, stop: Range, step: Range) -> Range:
    low = start[0] if step[0] >= 0 else min(start[0], stop[0] + 1)
    high = start[1] if step[1] <= 0 else max(start[1], stop[1] - 1)
    return low, high


RANGES: dict[str, Callable[..., Range]] = {
    Op.ADD: lambda a, b: (a[0] + b[0], a[1] + b[1]),
    Op.SUBTRACT: lambda a, b: (a[0] - b[1], a[1] - b[0]),
    Op.MULTIPLY: _multiply,
    Op.FLOOR_DIVIDE: _floor_divide,
    Op.REMAINDER: lambda a, b: (min(b[0] + 1, 0), max(b[1] - 1, 0)),
    Op.NEGATE: lambda a: (-a[1], -a[0]),
    Op.ABS: lambda a: (0, max(-a[0], a[1])),
    Op.BIT_AND: _bit_and,
    Op.BIT_OR: _bit_or,
    Op.BIT_XOR: _bit_or,
    Op.BIT_NOT: lambda a: (~a[1], ~a[0]),
    Op.SHIFT_LEFT: lambda a, b: _multiply(a, (1 << _shift(b[0]), 1 << _shift(b[1]))),
    Op.SHIFT_RIGHT: _shift_right,
    Op.SHIFT_RIGHT_ZEROS: lambda a, b: _shift_right(a if a[0] >= 0 else (0, 2**64 - 1), b),
    Op.WRAP_ADD: lambda a, b: (a[0] + b[0], a[1] + b[1]),
    Op.WRAP_MUL: _multiply,
    Op.RANGE: _counted,  # of its items
}

# These wrap around where the others overflow.
WRAPPING = {Op.SHIFT_LEFT, Op.SHIFT_RIGHT_ZEROS, Op.WRAP_ADD, Op.WRAP_MUL}

FIXED_RANGES: dict[str, Range] = {
    Op.LEN: (0, LONGEST),
    Op.FIND: (-1, LONGEST),
    Op.ORD: (0, 0x10FFFF),
    Op.HASH: (0, INT_MAX),
}
