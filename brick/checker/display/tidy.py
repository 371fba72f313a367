"""From an automaton to a type with as few variables as possible.

Every step leaves the type as it is, or takes an instance of it, so what is printed is always true. There are
three that read much better than the whole truth: `int` for a variable below `int`; for a fresh location,
the type that it starts with; and one variable for the parts of a recursive type that have one shape.
"""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterable, Sequence

from brick.checker import lattice
from brick.checker.display.entail import Entailment, NamedBound, Pair, args_of, head_of
from brick.checker.display.naming import locations, mentions, reachable
from brick.checker.expand import Expander
from brick.checker.lattice import BOOL, IMPLICIT, INT, NONE, STRING, VOID, Kind
from brick.checker.messages.words import most_derived
from brick.checker.scheme import build
from brick.checker.simplify import Bound, State, extract, minimise, partition, quotient
from brick.checker.solver import Solver
from brick.checker.types import NO_ARGUMENTS, NOTHING, Term, Type, Var
from brick.semantics.annotations import Alias, Named

_LEAST = (INT, STRING, BOOL, VOID)  # only `none` is below these


def automaton(roots: Sequence[tuple[Type, bool]]) -> list[State]:
    """The roots' states, in an automaton with no demand that could not be written down or would say nothing."""
    roots = _with_type_arguments(roots)
    while True:
        states = extract(roots, -1)
        tops = states[: len(roots)]
        demands = [state for state in states if not state.positive]
        settling = [s for s in demands if (head_of(s) in IMPLICIT and args_of(s)) or (head_of(s) in _LEAST and s.flows)]
        if not settling:
            return minimised(tops)
        made, solver = _scratch(states)
        cuts = [_supply(solver, made[state]) for state in settling]
        for state, (term, possible) in zip(settling, cuts, strict=True):
            node = made[state]
            if isinstance(node, Var) and term.head in _LEAST:
                node.uppers = {term: None}
            term.head, term.args = term.head if possible else NONE, NO_ARGUMENTS
        roots = [(made[top], top.positive) for top in tops]


def _scratch(states: Sequence[State]) -> tuple[dict[State, Type], Solver]:
    solver = Solver()
    solver.patience = sys.maxsize  # the copy is about to be edited, so no node may come to stand for another
    return build(states, {}, 0), solver


def _term_of(demand: Type) -> Term:
    term = demand.guard if isinstance(demand, Var) else demand
    assert isinstance(term, Term)
    return term


def _with_type_arguments(roots: Sequence[tuple[Type, bool]]) -> Sequence[tuple[Type, bool]]:
    """Turn what is asked of the members of a `C[t]` into what is asked of `t`, if some `t` will do."""
    states = extract(roots, -1)
    asked = [(s, cls) for s in states if not s.positive for cls in most_derived(head_of(s)) if cls.parameters]
    if not asked:
        return roots
    made, solver = _scratch(states)
    expander = Expander(solver, [])
    edits = []
    for state, cls in asked:
        arguments = {parameter: Var(0) for parameter in cls.parameters}
        instance, demand = expander.expand(Named(cls.span, cls, cls.parameters), arguments), _term_of(made[state])
        if isinstance(instance, Term):
            generic = {k: member for k, member in instance.args.items() if mentions([member], [*arguments.values()])}
            solver.constrain(Term(demand.head, demand.origin, generic), demand)
            edits.append((demand, generic))
    if solver.mismatches:
        return roots
    for demand, generic in edits:
        demand.args.update(generic)
    return [(made[state], state.positive) for state in states[: len(roots)]]


def _supply(solver: Solver, demand: Type) -> tuple[Term, bool]:
    """Give a demand for a basic type a value of that type. Gives the demand's term, and whether all went well."""
    term = _term_of(demand)
    solver.mismatches.clear()
    solver.constrain(Term(term.head, term.origin), demand if term.head in _LEAST else term)
    return term, not solver.mismatches


def prune(roots: Sequence[State]) -> list[State]:
    states = reachable(roots)
    kept = set(states)
    for state in states:
        state.flows = {other: None for other in state.flows if other in kept}
    return states


def _outside_locations(state: State) -> Iterable[State]:
    holds = state.positive and (head_of(state) is lattice.ARRAY or head_of(state).kind is Kind.OBJECT)
    return [argument for label, argument in args_of(state).items() if lattice.covariant(label) or not holds]


def fill_locations(roots: Sequence[State], *, boldly: bool) -> set[State]:
    """Let each fresh location be written at the type that is read from it, where that meets all its demands.

    Unless `boldly`, only those that have no demands. Gives the states that must now be printed exactly:
    a greater type in their place might not meet the demands that have been left out.
    """
    states, inputs = prune(roots), set(reachable(roots, _outside_locations))
    entailment = Entailment()
    filled: list[tuple[Bound, str, State]] = []
    demanded: list[Pair] = []
    for bound in [bound for state in states if state.positive for bound in state.bounds]:
        for read, write in locations(bound):
            held, taken = bound.args[read], bound.args[write]
            if not (held.bounds or len(held.flows) > 1):
                continue
            if taken not in inputs and not taken.bounds and list(taken.flows) == [held]:
                filled.append((bound, write, held))
            elif boldly and entailment.below(taken, held) and entailment.below(held, taken):
                filled.append((bound, write, held))
                demanded.append((held, taken))
    for bound, write, held in filled:
        bound.args[write] = held
    return _looked_at(demanded)


def _looked_at(pairs: list[Pair]) -> set[State]:
    """The parts of some values that their demands depend on."""
    seen, surfaces, wholes = set(pairs), set[State](), list[State]()
    for value, demand in pairs:
        if any(sink is not value for sink in demand.flows):
            wholes.append(value)
        surfaces.update([value] if demand.bounds else [])
        for label, wanted in args_of(demand).items():
            given = args_of(value).get(label)
            if given and lattice.covariant(label) and (given, wanted) not in seen:
                seen.add((given, wanted))
                pairs.append((given, wanted))
            elif given and not given.positive:
                wholes.append(given)
    return surfaces.union(reachable(wholes))


def fold_recursion(roots: Sequence[State], exact: set[State]) -> list[State]:
    """Merge each state with its descendants of the same shape, though different values flow through them."""
    states = prune(roots)
    shape = partition(states, lambda state: state if state in exact else (state.positive, head_of(state)))
    pairs: list[tuple[State, State]] = []
    visited: set[State] = set()
    ancestors: dict[int, State] = {}

    def visit(state: State) -> None:
        ancestor = ancestors.get(shape[state])
        if ancestor:
            pairs.append((ancestor, state))
        if state not in visited and state.bounds and not _is_alias(state.bounds[0]):
            visited.add(state)
            ancestors[shape[state]] = ancestor or state
            for successor in state.successors():
                visit(successor)
            if not ancestor:
                del ancestors[shape[state]]

    for root in roots:
        visit(root)
    merged = {state: [state] for state in states}
    for one, other in pairs:
        small, large = sorted((merged[one], merged[other]), key=len)
        if small is not large:
            large += small
            merged.update(dict.fromkeys(small, large))
            pairs += [(argument, args_of(other)[label]) for label, argument in args_of(one).items()]
    block = {state: id(merged[state]) for state in states}
    kept = {block[state]: state for state in quotient(block)}
    return [kept[block[root]] for root in roots]


def _is_alias(bound: Bound) -> bool:
    return isinstance(bound, NamedBound) and isinstance(bound.targets[0], Alias)


class Node:
    """States that are printed as one type: a variable with its bounds, or else its one bound."""

    def __init__(self, state: State) -> None:
        self.states = [state]
        self.lower: Bound | None = None
        self.upper: Bound | None = None
        self.above: dict[Node, None] = {}
        self.below: dict[Node, None] = {}
        self.is_variable = False
        self.is_input = False  # a caller chooses it
        self.positive = state.positive  # when it is no variable: whether it is its lower bound, or its upper

    @property
    def bounds(self) -> list[Bound]:
        return [bound for bound in (self.lower, self.upper) if bound]


class Tidy:
    def __init__(self, roots: Sequence[State], exact: set[State], *, general: bool) -> None:
        """The first root is the type. If it is not `general`, its variables are what has reached them."""
        self.roots, self.general = roots, general
        states = prune(roots)
        self.node = {state: Node(state) for state in states}
        inputs = set(reachable(roots if general else roots[1:], _outside_locations))
        self._merge(states)
        for node in dict.fromkeys(self.node.values()):
            node.lower = _best(state for state in node.states if state.positive)
            node.upper = _best(state for state in node.states if not state.positive)
            node.is_variable = any(state.flows for state in node.states)
            node.is_input = any(state in inputs and not state.positive for state in node.states)
        for state in states:
            for sink in () if state.positive else state.flows:
                low, high = self.node[state], self.node[sink]
                if low is not high:
                    low.above[high] = high.below[low] = None
        while self._drop_variables():
            pass
        self._drop_implied()
        self._share()
        self.exact = {self.node[state] for state in exact if state in self.node} if general else set()

    @property
    def is_true(self) -> bool:
        """A variable with states of one polarity has room on its other side, so it is not exact."""
        return all(len({s.positive for s in node.states}) == 2 for node in self.exact if node.is_variable)

    def _merge(self, states: Sequence[State]) -> None:
        """Drop the flow edges that the bounds imply, and merge the ends of those that also hold backwards."""
        edges = [(state, sink) for state in states if not state.positive for sink in state.flows]
        entailment = Entailment()
        for source, sink in [edge for edge in edges if entailment.bounds_below(*edge)]:
            del source.flows[sink], sink.flows[source]
        entailment = Entailment()
        for source, sink in edges:
            one, other = self.node[source], self.node[sink]
            if one is not other and sink in source.flows and entailment.below(sink, source):
                one.states += other.states
                self.node.update(dict.fromkeys(other.states, one))

    def _signs(self) -> dict[Node, set[bool]]:
        """Whether each node that is still part of the type occurs as a value, as a demand, or as both."""
        signs: dict[Node, set[bool]] = {}
        pending = [(self.node[root], root.positive) for root in self.roots]
        for node, sign in pending:
            if sign not in signs.setdefault(node, set()):
                signs[node].add(sign)
                for bound in node.bounds:
                    own = bound is node.lower if node.is_variable else sign
                    pending += [(self.node[arg], own == lattice.covariant(label)) for label, arg in bound.args.items()]
        return signs

    def _drop_variables(self) -> bool:
        signs = self._signs()
        for node in signs:
            node.above = {other: None for other in node.above if other in signs}
            node.below = {other: None for other in node.below if other in signs}
        changed = False
        for node, occurs in signs.items():
            if not node.is_variable:
                continue
            if not node.below and (False not in occurs or (node.lower and not node.is_input)):
                if not self.general or not (node.upper or node.above):
                    self._replace(node, True)
                    changed = True
            elif not node.above and True not in occurs and not node.lower:
                self._replace(node, False)
                changed = True
        return changed

    def _replace(self, node: Node, by_lower: bool) -> None:
        for other in [*node.above, *node.below]:
            other.below.pop(node, None)
            other.above.pop(node, None)
        node.above, node.below, node.is_variable, node.positive = {}, {}, False, by_lower
        node.lower, node.upper = (node.lower, None) if by_lower else (None, node.upper)

    def _drop_implied(self) -> None:
        """Leave out each bound that follows from two others."""
        nodes = [node for node in self._signs() if node.is_variable]
        edges = [(low, high) for low in nodes for high in low.above]
        for low, high in edges:
            if low.upper and high.upper and not low.upper.args and low.upper.head is high.upper.head:
                low.upper = None
            if low.lower and high.lower and not high.lower.args and low.lower.head is high.lower.head:
                high.lower = None
        for low, high in edges:
            if any(high in middle.above for middle in low.above):
                del low.above[high], high.below[low]

    def _share(self) -> None:
        """With their variables gone, two recursive types may have become equal. They then need one name only."""
        stand_ins = {node: State(node.positive) for node in self.node.values()}
        looks: dict[State, Hashable] = {}
        for node, stand_in in stand_ins.items():
            looks[stand_in] = node
            for bound in () if node.is_variable else node.bounds:
                args = {label: stand_ins[self.node[argument]] for label, argument in bound.args.items()}
                stand_in.bounds.append(Bound(bound.head, bound.origin, args))
                targets = tuple(bound.targets) if isinstance(bound, NamedBound) else ()
                looks[stand_in] = bound.head, targets, node.positive and bound.head not in lattice.NAMED.values()
            if not node.is_variable and not node.bounds:
                looks[stand_in] = node.positive
        block = partition(list(stand_ins.values()), looks.__getitem__)
        first: dict[int, Node] = {}
        self.node = {state: first.setdefault(block[stand_ins[node]], node) for state, node in self.node.items()}


def _best(states: Iterable[State]) -> Bound | None:
    """Merged states have equivalent bounds. One that is an alias reads best."""
    bounds = [bound for state in states for bound in state.bounds]
    return next(filter(_is_alias, bounds), bounds[0] if bounds else None)


def minimised(roots: Sequence[State]) -> list[State]:
    """Minimise, and give the states that now stand for the roots."""
    top = State(True)
    top.bounds.append(
        Bound(lattice.ANY, NOTHING.origin, {lattice.read(index): root for index, root in enumerate(roots)})
    )
    minimise(prune([top]))
    return top.successors()
