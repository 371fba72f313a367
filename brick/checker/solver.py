"""Incremental closure: add one subtyping constraint, and all that follows from it.

Values move forward along the edges between variables. Where one meets a demand, their heads are compared
and their arguments are constrained in turn. The edges themselves are never closed under transitivity,
which would cost n² for n assignments to one variable.
"""

from __future__ import annotations

from collections import deque

from brick.checker import rigid as rigids
from brick.checker.lattice import ANY, COMPARED, IMPLICIT, NONE, Head, below
from brick.checker.provenance import Descent, Mismatch, Origin, Step, Trail, Why, last_step
from brick.checker.types import UNKNOWN, Rigid, Term, Type, Var, leader, sort_key

# A variable pools its values of one head, so that n values and n demands cost 2n. It waits until it has this
# many for each part that the pool will have.
POOL_SIZE = 8
# Each pool's arguments are variables that may pool in turn. On a recursive type that would never end.
POOL_DEPTH = 5
# How many values may arrive where they already are, before the solver compacts the graph.
PATIENCE = 200
# For all that follows from one constraint. To compare two recursive types can take the product of their sizes.
MAX_STEPS = 2_000_000


class Solver:
    def __init__(self) -> None:
        self.level = 0
        self.mismatches: dict[tuple[Term, Term, Step | None], Mismatch] = {}
        self.steps = 0  # constraints handled so far: a measure of work that no clock disturbs
        self.gave_up: Mismatch | None = None  # where it passed MAX_STEPS; it has done nothing since
        self.patience = PATIENCE
        self._work: deque[tuple[Type, Type, Trail]] = deque()
        self._compared: set[tuple[Term, Term]] = set()
        self._extruded: dict[tuple[Type, bool, int], Type] = {}
        self._implicit: dict[tuple[Head, Term, str], Term] = {}
        self._pooled: dict[Type, set[Type]] = {}  # the first members of each pool

    def constrain(self, lower: Type, upper: Type, trail: Trail = None) -> None:
        self._work.append((lower, upper, trail))
        self._close()

    def lower_level(self, value: Type) -> Type:
        """The value's type, as the current level sees it. What was deeper can no longer be generalised."""
        lowered = self._extrude(value, True, self.level)
        self._close()
        return lowered

    def _close(self) -> None:
        work, limit = self._work, self.steps + MAX_STEPS
        if self.gave_up:
            work.clear()
        while work:  # breadth first, so that each error comes by its shortest trail
            lower, upper, trail = work.popleft()
            self.steps += 1
            if lower.same or upper.same:
                lower, upper = leader(lower), leader(upper)
            if lower is upper:
                continue
            if self.steps > limit and type(lower) is Term and type(upper) is Term:
                self.gave_up = Mismatch(lower, upper, trail)
                work.clear()
                return
            if type(lower) is Var:
                if type(upper) is Var and lower.level < upper.level:
                    self._receive(upper, lower, trail)
                else:
                    self._link(lower, upper, trail)
            elif type(upper) is Var:
                self._receive(upper, lower, trail)
            elif type(lower) is Term and type(upper) is Term:
                self._decompose(lower, upper, trail)
            else:
                assert not isinstance(lower, Var) and not isinstance(upper, Var)
                if bounds := rigids.remaining(lower, upper):
                    self._decompose(*bounds, trail)

    def _link(self, variable: Var, upper: Type, trail: Trail) -> None:
        if upper.level > variable.level:
            upper = self._extrude(upper, False, variable.level)
        if upper in variable.uppers or upper is UNKNOWN or (type(upper) is Term and upper.head is ANY):
            return
        variable.uppers[upper] = trail
        for alike in variable.lowers.values():
            for lower, before in alike.items():
                self._work.append((lower, upper, (before, trail) if before and trail else before or trail))

    def _receive(self, variable: Var, lower: Type, trail: Trail) -> None:
        if type(lower) is Rigid and not lower.scope.open:
            return
        if lower.level > variable.level:
            lower = self._extrude(lower, True, variable.level)
        key = lower.head if type(lower) is Term else sort_key(lower)
        alike = variable.lowers.get(key)
        if key is NONE or (alike and type(lower) is Term and not lower.args):
            return
        if alike and lower in alike:
            self._lose_patience(variable)
            return
        if variable.guard and type(lower) is Term and not below(lower.head, variable.guard.head):
            self._fail(lower, variable.guard, (trail, variable.uppers.get(variable.guard)))
            return
        if alike is None:
            variable.lowers[key] = {lower: trail}
        elif variable.pools and key in variable.pools:
            self._work.append((lower, variable.pools[key], trail))
            return
        else:
            for member in self._pooled.get(lower, ()):
                if member in alike:
                    del alike[member]
                    variable.replaced += 1
            alike[lower] = trail
            price = (1 + len(lower.args) if type(lower) is Term else 1) << variable.depth
            if len(alike) + variable.replaced // 2 >= POOL_SIZE * price and variable.depth < POOL_DEPTH:
                lower, trail = self._pool(variable, key)
        for upper, after in variable.uppers.items():
            self._work.append((lower, upper, (trail, after) if trail and after else trail or after))

    def _lose_patience(self, variable: Var) -> None:
        self.patience -= 1
        if self.patience < 0:
            from brick.checker.compact import compact

            self.patience = PATIENCE + compact(variable, self._work.append) // 4

    def _pool(self, variable: Var, key: object) -> tuple[Type, Trail]:
        """Replace the lower bounds of one sort by a single one, to which they and all later ones flow."""
        members = variable.lowers[key]
        first, trail = next(iter(members.items()))
        level, depth = variable.level, variable.depth + 1
        pool: Type = Var(first.level, depth)
        if isinstance(first, Term):
            pool = Term(first.head, first.origin, {label: Var(level, depth) for label in first.args}, level)
        else:
            trail = None
        self._work.extend((member, pool, before) for member, before in members.items())
        self._pooled[pool] = set(members)
        variable.lowers[key] = {pool: trail}
        variable.pools = (variable.pools or {}) | {key: pool}
        return pool, trail

    def _decompose(self, lower: Term, upper: Term, trail: Trail) -> None:
        if lower.head is not upper.head and not below(lower.head, upper.head):
            if upper is not UNKNOWN:
                self._fail(lower, upper, trail)
            return
        given, wanted = lower.args, upper.args
        if not wanted or given is wanted:
            return
        if lower.head in IMPLICIT:
            given = {label: self._implicit_argument(lower, upper, label) for label in wanted}
        pair = (self._implicit[lower.head, upper, next(iter(wanted))] if lower.head in IMPLICIT else lower, upper)
        if pair in self._compared:
            return
        self._compared.add(pair)
        for label in given if len(given) < len(wanted) else wanted:
            low, high = given.get(label), wanted.get(label)
            if low is not high and low is not None and high is not None:
                inside = Descent(trail, lower, upper, label)
                self._work.append((low, high, inside) if label[0] == "+" else (high, low, inside))

    def _implicit_argument(self, lower: Term, upper: Term, label: str) -> Term:
        """There is one for each demand, so that closure ends."""
        key = (lower.head, upper, label)
        if key not in self._implicit:
            self._implicit[key] = implicit_argument(lower, label)
        return self._implicit[key]

    def _fail(self, lower: Term, upper: Term, trail: Trail) -> None:
        self.mismatches.setdefault((lower, upper, last_step(trail)), Mismatch(lower, upper, trail))

    def _extrude(self, root: Type, positive: bool, level: int) -> Type:
        """A stand-in at a lesser level: above `root` when that is a value, and below it when it is a demand."""
        unfilled: list[tuple[Term, Term, bool]] = []

        def copy(deep: Type, positive: bool) -> Type:
            if deep.level <= level:
                return deep
            key = (deep, positive, level)
            if key in self._extruded:
                return self._extruded[key]
            stand_in: Type
            if isinstance(deep, Var):
                stand_in = Var(level, deep.depth)
                self._work.append((deep, stand_in, None) if positive else (stand_in, deep, None))
            elif isinstance(deep, Term):
                stand_in = Term(deep.head, deep.origin, {}, level)
                unfilled.append((deep, stand_in, positive))
            else:
                knot = self._extruded[key] = Var(level)  # its bounds may lead back to it
                stand_in = rigids.escape(deep, positive, level, self._extrude)
                self._work.append((stand_in, knot, None) if positive else (knot, stand_in, None))
            self._extruded[key] = stand_in
            return stand_in

        result = copy(root, positive)
        for term, stand_in, is_value in unfilled:
            for label, argument in term.args.items():
                stand_in.args[label] = copy(argument, is_value == (label[0] == "+"))
        return result


def implicit_argument(term: Term, label: str) -> Term:
    """What a number or string has under a label."""
    if label != COMPARED or term.origin.why is Why.COMPARED:
        return term
    return Term(IMPLICIT[term.head][label], Origin(term.origin.span, Why.COMPARED, term.head.name))
