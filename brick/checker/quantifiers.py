"""Declaring a `forall`: its variables, their bounds, and their pins (see rigid.py)."""

from __future__ import annotations

from brick.checker import rigid as rigids
from brick.checker.expand import Expander
from brick.checker.parameters import Conflict, conflict, settle
from brick.checker.provenance import How, Step
from brick.checker.simplify import demands
from brick.checker.types import Rigid, Scope, Var, serials
from brick.semantics.annotations import Quantifier


class Quantifiers:
    def __init__(self, expander: Expander, conflicts: list[Conflict]) -> None:
        self.expander, self.solver, self.conflicts = expander, expander.solver, conflicts

    def declare(self, quantifier: Quantifier) -> Scope:
        solver, since = self.solver, next(serials)
        scope = Scope(solver.level)
        pins = scope.pins
        for written in quantifier.variables:
            variable = self.expander.in_scope[written] = Var(scope.level)
            if written.rigid:
                pins[variable] = variable.rigid = Rigid(scope, written.name, written.span)

        # While the variables are still free, closure finds all that the bounds imply, and whether they can hold.
        for bound in quantifier.bounds:
            lower, upper = self.expander.expand(bound.lower), self.expander.expand(bound.upper)
            solver.constrain(lower, upper, Step(bound.span, How.DECLARED_BOUND))
        for rigid, terms in zip(pins.values(), settle(solver, list(pins), since), strict=True):
            if found := conflict(rigid.name, rigid.span, terms):
                self.conflicts.append(found)
        for variable, rigid in pins.items():
            terms, siblings, outer = demands([variable], scope.level - 1)
            rigid.above |= {pins[sibling] for sibling in siblings if sibling in pins}
            rigids.inherit(rigid, [*terms, *outer], True)
            rigids.inherit(rigid, [lower for alike in variable.lowers.values() for lower in alike], False)

        with scope:
            for variable, rigid in pins.items():
                variable.guard = rigids.limit(rigid, False)
                solver.constrain(variable, rigid)
            for variable, rigid in pins.items():
                solver.constrain(rigid, variable)
        return scope
