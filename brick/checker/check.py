"""The checker as others see it."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from brick.checker.machine import TypeRules
from brick.checker.provenance import last_step
from brick.checker.solver import MAX_STEPS
from brick.checker.values import Location, Value
from brick.diagnostics.data import Diagnostic, error
from brick.semantics.annotations import Alias
from brick.semantics.entities import Variable
from brick.semantics.eval import evaluate
from brick.semantics.machine import Machine
from brick.semantics.program import Program

if TYPE_CHECKING:
    from brick.checker.display.snapshots import Stages

AnyMachine = Machine[Any, Any, Any]


class Checked(NamedTuple):
    diagnostics: list[Diagnostic]  # the checker's own, in source order
    type_of: Callable[[Variable], str]


def check(program: Program, *, simplify: bool = True) -> Checked:
    """Infer the program's types. To switch off canonisation and minimisation changes no verdict."""
    return Checker(simplify=simplify).check(program)


class Checker(TypeRules):
    """The instance. It can check several programs in turn, each in the scope of those before."""

    def __init__(
        self,
        *,
        simplify: bool = True,
        trust_prelude: bool = True,
        observer: Callable[[Variable, Stages], None] | None = None,
    ) -> None:
        super().__init__(simplify=simplify, trust_prelude=trust_prelude)
        self.observer = observer
        self.statics: dict[Variable, Location] = {}
        self._aliases: set[Alias] = set()

    def check(self, program: Program, wrap: Callable[[AnyMachine], AnyMachine] | None = None) -> Checked:
        evaluate(program, wrap(self) if wrap else self, self.statics)
        self.expander.in_scope.clear()
        for alias in program.aliases:
            if alias not in self._aliases:
                self._aliases.add(alias)
                self.expander.validate(alias)
        for variable in program.top_level if self.observer else ():
            if (location := self.locations.get(variable)) and location.level is None:
                self.generalising(location, -1)

        def type_of(variable: Variable) -> str:
            from brick.checker.display.show import show_location

            location = self.locations.get(variable)  # none where no path reaches the declaration
            return show_location(location, program.type_names) if location else "none"

        return Checked(self._take_diagnostics(program), type_of)

    def _take_diagnostics(self, program: Program) -> list[Diagnostic]:
        found = self.diagnostics + self.expander.refusals[:1]
        if stuck := self.solver.gave_up:
            step = last_step(stuck.trail)
            title = f"these types are too large to compare: it takes more than {MAX_STEPS:,} steps"
            found.append(error(title, step.span if step else stuck.demand.origin.span))
        if self.solver.mismatches or self.conflicts:
            from brick.checker.messages.report import explain_conflicts, explain_mismatches

            found += explain_mismatches(self.solver.mismatches.values()) + explain_conflicts(self.conflicts)
        for taken in (self.diagnostics, self.expander.refusals, self.solver.mismatches, self.conflicts):
            taken.clear()
        files = {source: index for index, source in enumerate(program.sources)}
        distinct = {(diagnostic.span, diagnostic.title): diagnostic for diagnostic in reversed(found)}
        return sorted(distinct.values(), key=lambda d: (files.get(d.span.source, -1), d.span.start, d.title))

    def generalising(self, location: Location, level: int) -> None:
        if self.observer and not location.variable.span.in_prelude:
            from brick.checker.display.snapshots import stages

            self.observer(location.variable, stages(location.type, level))

    def describe(self, thing: Value | Location) -> str:
        """A short text for what is known of a value or variable at this moment."""
        from brick.checker.display.snapshots import glance

        if isinstance(thing, Location) and thing.level is not None:
            from brick.checker.display.show import show_location

            return show_location(thing, {})
        return glance(thing.type, self.first_serial)
