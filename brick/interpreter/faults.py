"""The ways in which a running program stops early."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from brick.source import Span

# Deeper than this is `stack overflow`.
CALL_DEPTH = 100_000

LONGEST_FOLDED_CYCLE = 8
SHOWN_AT_EACH_END = 10


class Reserve:
    """Memory that is set aside, so that there is some left for saying that it has run out."""

    def __init__(self) -> None:
        self.held = bytes(32 << 20)  # zeros take no time or space until they are touched

    def release(self) -> None:
        self.held = b""


class Exit(Exception):
    def __init__(self, status: int) -> None:
        self.status = status


class Activation(NamedTuple):
    """A function that is running, and the place that it has come to."""

    function: str
    span: Span


TOP_LEVEL = "the top level"


class Fault(Exception):
    """A run-time error. Operations raise it bare, and the engine gives it its stack."""

    def __init__(self, message: str) -> None:
        super().__init__(message)
        self.message = message
        self.stack: list[Activation] = []  # innermost first, and never in the prelude

    def placed(self, outermost_first: Sequence[Activation]) -> Fault:
        self.stack = [activation for activation in reversed(outermost_first) if not activation.span.in_prelude]
        return self

    @property
    def span(self) -> Span:
        return self.stack[0].span

    def render(self) -> str:
        from brick.diagnostics.render import excerpt

        if not self.stack:
            return f"error: {self.message}\n"
        lines = [f"{self.span}: error: {self.message}", excerpt(self.span).rstrip("\n")]
        return "\n".join([*lines, *(_folded(self.stack) if len(self.stack) > 1 else ())]) + "\n"


def _folded(stack: list[Activation]) -> list[str]:
    """A line for each call, with what a recursion repeats told once."""
    lines: list[str] = []
    at = 0
    while at < len(stack):
        period, times = _repetition(stack, at)
        lines += [f"  in {function} at {span}" for function, span in stack[at : at + period]]
        if times > 1:
            what = "this call" if period == 1 else f"these {period} calls"
            lines.append(f"  ... {what} {times - 1} more times")
        at += period * times
    if len(lines) > 3 * SHOWN_AT_EACH_END:
        lines[SHOWN_AT_EACH_END:-SHOWN_AT_EACH_END] = ["  ... more calls"]
    return lines


def _repetition(stack: list[Activation], at: int) -> tuple[int, int]:
    for period in range(1, LONGEST_FOLDED_CYCLE + 1):
        cycle, times = stack[at : at + period], 1
        while stack[at + times * period : at + (times + 1) * period] == cycle:
            times += 1
        if times > 2:
            return period, times
    return 1, 1
