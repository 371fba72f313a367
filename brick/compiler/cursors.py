"""The cursors of `for`. Each keeps its position in stack slots, which LLVM turns into registers."""

from __future__ import annotations

from collections.abc import Callable

from brick.compiler import arrays
from brick.compiler.ir import Reg, i64
from brick.compiler.numbers import as_int
from brick.compiler.shapes import INT, only
from brick.compiler.values import Emitter, Value, value_of
from brick.semantics.operations import Failure


class Cursor(Value):
    """Each of its functions writes code."""

    has_more: Callable[[], Reg]  # the test at the head of a pass
    take: Callable[[], Value]  # the step to the next item
    ends: Callable[[], tuple[Reg, Reg]] | None = None  # the first and last item of a range that has any
    known_passes: int | None = None


def _cursor(position: Reg, has_more: Callable[[], Reg], take: Callable[[], Value]) -> Cursor:
    cursor = Cursor(only(INT), (position,))
    cursor.has_more, cursor.take = has_more, take
    return cursor


def _counter(e: Emitter, start: Reg) -> Reg:
    counter = e.stack_slot("i64")
    e.store(start, counter)
    return counter


def _step(e: Emitter, counter: Reg, operation: str, by: Reg) -> Reg:
    """Move the counter on, and give what it held."""
    now = e.load("i64", counter)
    e.store(e.binary(operation, now, by), counter)
    return now


def walk(e: Emitter, sequence: Value) -> Value:
    as_int(e, arrays.length(e, sequence))  # gives up now if it is no sequence
    position = _counter(e, i64(0))
    return _cursor(
        position,
        lambda: e.icmp("ult", e.load("i64", position), as_int(e, arrays.length(e, sequence))),
        lambda: arrays.item_at(e, sequence, _step(e, position, "add nuw nsw", i64(1))),
    )


def count(e: Emitter, *bounds: Value) -> Value:
    start, stop, step = (as_int(e, bound) for bound in bounds)
    position = _counter(e, start)
    if step.known_int in (1, -1):
        cursor = _cursor(
            position,
            lambda: e.icmp("slt" if step.known_int == 1 else "sgt", e.load("i64", position), stop),
            lambda: value_of(INT, _step(e, position, "add nsw", step)),
        )
        cursor.ends = lambda: (start, e.binary("sub nsw", stop, step))
        if start.known_int is not None and stop.known_int is not None:
            cursor.known_passes = abs(stop.known_int - start.known_int)
        return cursor

    # A longer step could overflow as it passes `stop`, so the passes are counted beforehand.
    e.fail_if(e.icmp("eq", step, i64(0)), Failure.ZERO_STEP)
    rises = e.icmp("sgt", step, i64(0))
    low, high = e.select(rises, start, stop), e.select(rises, stop, start)
    stride = e.select(rises, step, e.binary("sub", i64(0), step))
    later_passes = e.binary("udiv", e.binary("sub", e.binary("sub", high, low), i64(1)), stride)
    left = _counter(e, e.select(e.icmp("slt", low, high), e.binary("add", later_passes, i64(1)), i64(0)))

    def take() -> Value:
        _step(e, left, "sub nuw", i64(1))
        return value_of(INT, _step(e, position, "add", step))

    cursor = _cursor(position, lambda: e.icmp("ne", e.load("i64", left), i64(0)), take)
    cursor.ends = lambda: (start, e.binary("add", start, e.binary("mul", later_passes, step)))
    return cursor
