"""The facts of one mismatch: which value, which demand, and the way from the one to the other."""

from __future__ import annotations

from brick.checker import lattice
from brick.checker.provenance import Descent, How, Mismatch, Origin, Step, Trail, Why

# Steps that relate two declarations, and carry no value.
CONTEXTS = (How.OVERRIDE, How.ANCESTOR, How.BOTH, How.DECLARED_BOUND, How.BOUND, How.SELF)


class Story:
    def __init__(self, mismatch: Mismatch) -> None:
        value, demand = mismatch.value, mismatch.demand
        # A join fails a meet only where one of its members fails one of theirs.
        pairs = (
            (given, wanted)
            for given in value.origin.split(value.head)
            for wanted in demand.origin.split(demand.head)
            if not lattice.below(given[0], wanted[0])
        )
        whole = (value.head, value.origin), (demand.head, demand.origin)
        (self.given, self.made), (self.wanted, self.asked) = next(pairs, whole)
        self.steps: list[Step] = []  # in the order in which the value took them
        self.nested: set[Step] = set()  # those that carried something with the value inside
        self.descents: list[Descent] = []
        self.contexts: dict[How, Step] = {}
        self._walk(mismatch.trail)
        # The comparison of two constructors that has the demand itself as an argument.
        self.parent = next((d for d in self.descents if d.upper.args.get(d.label) is demand), None)
        # The same, where the value is what an annotation lets its users put into an array, a field or a function.
        inward = (d for d in self.descents if not lattice.covariant(d.label) and d.upper.args.get(d.label) is value)
        written = (d for d in inward if d.upper.origin.why is self.made.why is Why.ANNOTATION)
        self.opening = next((d for d in written if d.label != lattice.COMPARED), None)

    def _walk(self, trail: Trail) -> None:
        """Inside what is written to, values go against the trail. Of a callee's own way only the context is told."""
        pending: list[tuple[Trail, bool, bool, bool]] = [(trail, False, False, True)]
        seen: set[int] = set()
        while pending:
            part, backwards, nested, told = pending.pop()
            if part is None or id(part) in seen:
                continue
            seen.add(id(part))
            if isinstance(part, Step):
                if part.how in CONTEXTS:
                    self.contexts.setdefault(part.how, part)
                elif told:
                    self.steps.append(part)
                    self.nested.update([part] if nested else [])
            elif isinstance(part, Descent):
                self.descents.append(part)
                if told:
                    self._enter(part)
                told = told and part.upper.origin.why is not Why.CALL and part.label != lattice.COMPARED
                pending.append((part.outer, backwards == lattice.covariant(part.label), True, told))
            else:
                pending += [(half, backwards, nested, told) for half in (part if backwards else part[::-1])]

    def _enter(self, descent: Descent) -> None:
        """A call or a store is a step, even where simplification has dropped the one that was recorded for it."""
        site, takes = descent.upper.origin, not lattice.covariant(descent.label)
        if site.why is Why.CALL:
            step = Step(site.span, How.PASSED if takes else How.CALLED, site.name)
        elif site.why in (Why.MEMBER, Why.INDEX) and takes:
            step = Step(site.span, How.STORED, site.name)
        else:
            return
        if not self.steps or self.steps[-1][1:] != step[1:]:
            self.steps.append(step)

    @property
    def context(self) -> Step | None:
        return next((self.contexts[how] for how in CONTEXTS if how in self.contexts), None)

    @property
    def recursive_call(self) -> Origin | None:
        """The use of a declaration in its own group that has brought two quantified variables together."""
        if {self.made.why, self.asked.why}.isdisjoint((Why.RIGID, Why.ESCAPED)):
            return None
        calls = (d.upper.origin for d in self.descents if d.upper.origin.name == d.lower.origin.name)
        return next((call for call in calls if call.why is Why.CALL), None)

    @property
    def missing(self) -> list[str]:
        """The labels that an object lacks."""
        return sorted(self.wanted.labels - self.given.labels)
