"""Tracing the direct interpreter."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice

from brick.interpreter.direct import Cell, Closure, Direct, Path
from brick.interpreter.host import Host
from brick.interpreter.values import Record, Value, attribute, is_variant, plain
from brick.semantics.eval import evaluate
from brick.semantics.machine import Constant
from brick.semantics.program import Program
from brick.source import Span
from brick.tools.trace.steps import LONGEST_LIST, Lens, Recorder, Step, constant_text, listed

LONGEST_VALUE = 48


class Enough(Exception):
    """The run was cut short, for the reason given."""


class ValueLens(Lens):
    def value(self, value: Value) -> str:
        text = self.glimpse(value, 1)
        return text if len(text) <= LONGEST_VALUE else self.glimpse(value, 0)

    def glimpse(self, value: Value, depth: int) -> str:
        """Like `str`, but it looks only at the start of a value, since it is called at every step."""

        def parts(items: Value, names: Value = None) -> str:
            texts = [self.glimpse(item, depth - 1) for item in islice(items, LONGEST_LIST + 1)] if depth >= 0 else ["…"]
            return listed([f"{name} = {text}" for name, text in zip(names, texts, strict=False)] if names else texts)

        value = plain(value)
        if isinstance(value, Constant):
            return constant_text(value)
        if isinstance(value, Closure):
            return f"<{value.name}>"
        if isinstance(value, Iterator):
            return "<cursor>"
        if isinstance(value, Record):
            fields = (getattr(value, attribute(name)) for name in value.fields)
            return f"{value.label}{{{'…' if value.is_map or depth < 0 else parts(fields, value.fields)}}}"
        if is_variant(value):
            return f"@{value[0].name}" + (f"({parts(value[1:])})" if len(value) > 1 else "")
        return f"[{parts(value)}]" if isinstance(value, list) else f"({parts(value)})"


class Rationed(Direct):
    """Stops after so many steps. No loop can go round without a `bind`, and no recursion without a `var_get`."""

    def __init__(self, host: Host, limit: int) -> None:
        super().__init__(host)
        self.limit, self.taken = limit, 0

    def take_step(self) -> None:
        self.taken += 1
        if self.taken > self.limit:
            raise Enough(f"after {self.limit:,} steps")

    def bind(self, paths: Path, then: Callable[[Path], Path]) -> Path:
        self.take_step()
        return then(paths)

    def var_get(self, location: Cell, span: Span) -> Value:
        self.take_step()
        return location.value


def trace_direct(program: Program, host: Host, report: Callable[[Step], None], limit: int | None = None) -> None:
    """Raises Fault or Exit as a run does, and Enough past the limit."""
    evaluate(program, Recorder(ValueLens(), report).wrap(Rationed(host, limit) if limit else Direct(host)))
