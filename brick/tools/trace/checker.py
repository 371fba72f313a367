"""Tracing the subtyping checker."""

from __future__ import annotations

from collections.abc import Callable

from brick.checker.check import Checked, Checker
from brick.checker.provenance import How
from brick.checker.types import Term, Type, Var
from brick.checker.values import Value
from brick.semantics.program import Program
from brick.tools.trace.steps import Lens, Recorder, Step, listed


class NotingChecker(Checker, Lens):
    """The checker, with a note of each constraint that a primitive states."""

    def __init__(self) -> None:
        super().__init__()
        self.noted: list[str] = []

    def flow(self, value: Value, demand: Type, how: How, name: str = "") -> None:
        def name_of(type_: Type) -> str:
            if isinstance(type_, Var) and not type_.rigid:
                return f"t{type_.serial - self.first_serial}"  # without its bound
            return self.describe(Value(type_, value.span))

        lower, upper = name_of(value.type), name_of(demand)
        if isinstance(demand, Term) and demand.args:
            upper += " with " + listed([f"{label} = {name_of(part)}" for label, part in demand.args.items()])
        if upper not in (lower, "any"):
            self.noted.append(f"{lower} <: {upper}")
        super().flow(value, demand, how, name)

    def value(self, value: Value) -> str:
        return self.describe(value)

    def effects(self) -> list[str]:
        noted, self.noted = self.noted, []
        return noted


def trace_checker(program: Program, report: Callable[[Step], None]) -> Checked:
    checker = NotingChecker()
    return checker.check(program, Recorder(checker, report).wrap)
