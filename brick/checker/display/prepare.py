"""Choosing the instance of a type that will be printed.

Every step leaves the type as it is, or takes an instance of it, so what is printed is always true. There are
three that read much better than the whole truth: `int` for a variable below `int`; for a fresh location,
the type that it starts with; and one variable for the parts of a recursive type that have one shape.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence

from brick.checker import lattice
from brick.checker.display.entail import Entailment, Pair, args_of, head_of, is_alias
from brick.checker.display.naming import locations, mentions, reachable
from brick.checker.expand import Expander
from brick.checker.lattice import BOOL, IMPLICIT, INT, NONE, STRING, VOID, Kind
from brick.checker.messages.words import most_derived
from brick.checker.scheme import build
from brick.checker.simplify import Bound, State, extract, minimise, partition, quotient
from brick.checker.solver import Solver
from brick.checker.types import NO_ARGUMENTS, NOTHING, Term, Type, Var
from brick.semantics.annotations import Named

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
    merged = [s for s in states if not s.positive and s.bounds and len(s.bounds[0].origin.parts) > 1]
    asked = [(state, cls) for state in merged for cls in most_derived(head_of(state)) if cls.parameters]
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


def outside_locations(state: State) -> Iterable[State]:
    holds = state.positive and (head_of(state) is lattice.ARRAY or head_of(state).kind is Kind.OBJECT)
    return [argument for label, argument in args_of(state).items() if lattice.covariant(label) or not holds]


def fill_locations(roots: Sequence[State], *, boldly: bool) -> set[State]:
    """Let each fresh location be written at the type that is read from it, where that meets all its demands.

    Unless `boldly`, only those that have no demands. Gives the states that must now be printed exactly:
    a greater type in their place might not meet the demands that have been left out.
    """
    states, inputs = prune(roots), set(reachable(roots, outside_locations))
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
        if state not in visited and state.bounds and not is_alias(state.bounds[0]):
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


def minimised(roots: Sequence[State]) -> list[State]:
    """Minimise, and give the states that now stand for the roots."""
    top = State(True)
    top.bounds.append(
        Bound(lattice.ANY, NOTHING.origin, {lattice.read(index): root for index, root in enumerate(roots)})
    )
    minimise(prune([top]))
    return top.successors()
