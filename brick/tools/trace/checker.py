"""Tracing the subtyping checker."""

from __future__ import annotations

from collections.abc import Callable

from brick.checker.check import Checked, Checker
from brick.checker.provenance import How
from brick.checker.types import Type, Var
from brick.checker.values import Value
from brick.semantics.program import Program
from brick.tools.trace.steps import Lens, Recorder, Step


class NotingChecker(Checker, Lens):
    """The checker, with a note of each constraint that a primitive states."""

    def __init__(self) -> None:
        super().__init__()
        self.noted: list[str] = []

    def flow(self, value: Value, demand: Type, how: How, name: str = "") -> None:
        lower, upper = self.name_of(value), self.name_of(Value(demand, value.span))
        if upper not in (lower, "any"):
            self.noted.append(f"{lower} <: {upper}")
        super().flow(value, demand, how, name)

    def name_of(self, value: Value) -> str:
        """A variable without its bound."""
        return self.describe(value).split()[0] if isinstance(value.type, Var) else self.describe(value)

    def value(self, value: Value) -> str:
        return self.describe(value)

    def effects(self) -> list[str]:
        noted, self.noted = self.noted, []
        return noted


def trace_checker(program: Program, report: Callable[[Step], None]) -> Checked:
    checker = NotingChecker()
    return checker.check(program, Recorder(checker, report).wrap)
