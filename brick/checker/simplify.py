"""From the constraint graph to the smallest automaton that says the same about one type.

A state is positive (values come out of it) or negative (values go into it), never both. It has constructed
bounds, whose arguments are states, and a negative one has flow edges to the positive ones that its values reach.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache

from brick.checker import lattice
from brick.checker.lattice import ANY, IMPLICIT, NONE, Head
from brick.checker.partition import refine
from brick.checker.provenance import Origin, Trail, Why
from brick.checker.solver import implicit_argument
from brick.checker.types import UNKNOWN, Term, TooLarge, Type, Var, leader

MAX_STATES = 20_000

Reached = tuple[list[Term], list[Var], dict[Type, Trail]]


class Bound:
    __slots__ = ("args", "head", "origin")

    def __init__(self, head: Head, origin: Origin, args: dict[str, State]) -> None:
        self.head, self.origin, self.args = head, origin, args


class State:
    __slots__ = ("bounds", "flows", "positive", "shared")

    def __init__(self, positive: bool) -> None:
        self.positive = positive
        self.bounds: list[Bound] = []  # one at most, once canonised
        self.shared: dict[Type, Trail] = {}  # further bounds, which belong to an enclosing scope
        self.flows: dict[State, None] = {}  # each edge is listed at both ends

    def successors(self) -> list[State]:
        return [argument for bound in self.bounds for argument in bound.args.values()]


def extract(
    roots: Iterable[tuple[Type, bool]], level: int, *, canonise: bool = True, limit: int = MAX_STATES
) -> list[State]:
    """The states that the roots reach through constructed bounds, starting with their own.

    All other constraints have had their effect during closure, and are dropped. What has `level` or less is shared.
    To canonise is to merge each state's bounds into one: the subset construction, in which a state
    stands for a set of types.
    """
    states: dict[tuple[object, bool], State] = {}
    pending: list[tuple[State, Sequence[Type]]] = []

    implicit = cache(implicit_argument)  # new terms would make new sets for ever

    def state_of(members: Sequence[Type], positive: bool) -> State:
        members = [*dict.fromkeys(map(leader, members))] if len(members) > 1 or members[0].same else members
        key = (members[0] if len(members) == 1 else frozenset(members), positive)
        state = states.get(key)
        if state is None:
            if len(pending) >= limit:
                raise TooLarge
            state = states[key] = State(positive)
            pending.append((state, members))
        return state

    for root, positive in roots:
        pending.append((State(positive), [root]))
        states.setdefault((root, positive), pending[-1][0])
    sources: list[tuple[State, list[Var]]] = []
    sinks: dict[Var, list[State]] = {}
    for state, members in pending:
        terms, variables, state.shared = _values(members, level) if state.positive else demands(members, level)
        if state.positive:
            for variable in variables:
                sinks.setdefault(variable, []).append(state)
        elif variables:
            sources.append((state, variables))
        if len(terms) == 1 and terms[0].level <= level and _is_declared(terms[0]):
            state.shared[terms[0]] = None
        elif terms:
            groups = [terms] if canonise else [[term] for term in terms]
            state.bounds = [_merge(group, state.positive, state_of, implicit) for group in groups]
    for source, variables in sources:
        for variable in variables:
            for sink in sinks.get(variable, ()):
                source.flows[sink] = sink.flows[source] = None
    return [state for state, _ in pending]


def _is_declared(term: Term) -> bool:
    """Such types may be large, and are best left shared. Others are copied, so that they can be minimised."""
    return bool(term.args) and (term.origin.why is Why.ANNOTATION or bool(term.head.classes))


def _values(members: Sequence[Type], level: int) -> Reached:
    """The terms that reach these types, their own variables, and the shared ones that reach them."""
    found = list(members)
    seen = set(found)
    terms, variables, shared = [], [], dict[Type, Trail]()
    for node in found:
        if node.same:
            found.append(node.same)
        elif type(node) is Term:
            if node.head is not NONE:
                terms.append(node)
        elif type(node) is Var:
            if node.level <= level:
                shared[node] = None
                continue
            variables.append(node)
            for alike in node.lowers.values():
                for lower in alike:
                    if lower not in seen:
                        seen.add(lower)
                        found.append(lower)
    return terms, variables, shared


def demands(members: Sequence[Type], level: int, since: int = 0) -> Reached:
    """The terms that these types flow to, the variables on the way, and those that are shared or older."""
    found = list(members)
    seen: dict[Type, Trail] = dict.fromkeys(found)
    terms, variables, shared = [], [], dict[Type, Trail]()
    for node in found:
        if type(node) is Term:
            if node.head is not ANY and node is not UNKNOWN:
                terms.append(node)
        elif type(node) is Var:
            if node.level <= level or node.serial < since:
                shared[node] = seen[node]
                continue
            variables.append(node)
            for upper, trail in node.uppers.items():
                if upper not in seen:
                    seen[upper] = trail or seen[node]
                    found.append(upper)
    return terms, variables, shared


def _merge(
    terms: Sequence[Term],
    positive: bool,
    state_of: Callable[[Sequence[Type], bool], State],
    implicit: Callable[[Term, str], Term],
) -> Bound:
    first = terms[0]
    if len(terms) == 1:
        args = {label: state_of([arg], positive == (label[0] == "+")) for label, arg in first.args.items()}
        return Bound(first.head, first.origin, args)
    parts: dict[Head, Origin] = {}
    for term in terms:
        for part, origin in term.origin.split(term.head):
            parts.setdefault(part, origin)
    head = lattice.combine((term.head for term in terms), positive)
    members: dict[str, dict[Type, None]] = {}
    for term in terms:
        for label, argument in term.args.items():
            if label in head.labels:
                members.setdefault(label, {})[argument] = None
    if head not in IMPLICIT:
        for term in {term.head: term for term in terms if term.head in IMPLICIT}.values():
            for label in head.labels:
                members.setdefault(label, {})[implicit(term, label)] = None
    origin, alias = first.origin, next((term.origin.alias for term in terms if term.origin.alias), None)
    if len(parts) > 1 or alias is not origin.alias:
        origin = Origin(origin.span, origin.why, origin.name, alias)
        origin.parts = tuple(parts.items())
    args = {label: state_of(list(types), positive == (label[0] == "+")) for label, types in members.items()}
    return Bound(head, origin, args)


def _looks(state: State) -> Hashable:
    """All that can be seen of a state without following its arguments."""
    return state.positive, frozenset(b.head for b in state.bounds), frozenset(state.shared), frozenset(state.flows)


def _with_origins(state: State) -> Hashable:
    return _looks(state), frozenset(bound.origin.parts or bound.origin for bound in state.bounds)


def minimise(states: Sequence[State], *, keep_origins: bool = False) -> list[State]:
    """Merge the states that nothing tells apart. The first state stays first."""
    return quotient(partition(states, _with_origins if keep_origins else _looks))


def partition(states: Sequence[State], looks: Callable[[State], Hashable] = _looks) -> dict[State, int]:
    """Number the states, alike where they are equivalent."""
    return refine(states, looks, _edges)


def _edges(state: State) -> list[tuple[Hashable, State]]:
    return [((bound.head, label), argument) for bound in state.bounds for label, argument in bound.args.items()]


def quotient(block: dict[State, int]) -> list[State]:
    """One state for each number, with the flow edges of all that have it."""
    kept: dict[int, State] = {}
    for state, number in block.items():
        kept.setdefault(number, state)
    if len(kept) == len(block):
        return list(block)
    flows: dict[State, dict[State, None]] = {state: {} for state in kept.values()}
    for state, number in block.items():
        flows[kept[number]].update((kept[block[other]], None) for other in state.flows)
    for state in kept.values():
        state.flows = flows[state]
        for bound in state.bounds:
            bound.args = {label: kept[block[argument]] for label, argument in bound.args.items()}
    return list(kept.values())
