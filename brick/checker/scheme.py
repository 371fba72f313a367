"""Generalised types, and their instances."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from brick.checker.simplify import State, extract, minimise, partition, quotient
from brick.checker.types import ANYTHING, NOTHING, Term, TooLarge, Type, Var, sort_key

# To merge states that were made in different places blurs the messages. It is done only where it halves the
# number of constructors that have arguments, and saves this many besides.
WORTH_MERGING = 12


class Scheme:
    """The type of a function or class. Each use copies the part of it that values flow through."""

    def __init__(self, root: Type, level: int, *, simplify: bool = True) -> None:
        """Generalise all of `root` that is deeper than `level`."""
        states = simplified(root, level) if simplify else extract([(root, True)], level, canonise=False)
        varying = _varying(states)
        self.root = states[0]
        self.states = [state for state in states if state in varying]
        self.constants = build([state for state in states if state not in varying], {}, level)

    def instantiate(self, level: int) -> Type:
        return (build(self.states, self.constants, level) or self.constants)[self.root]


def simplified(root: Type, level: int) -> list[State]:
    try:
        states = extract([(root, True)], level)
    except TooLarge:  # the subset construction can be exponential where the graph itself is small
        states = extract([(root, True)], level, canonise=False)
    states = minimise(states, keep_origins=True)
    compound = [state for state in states if any(bound.args for bound in state.bounds)]
    if len(compound) > WORTH_MERGING:
        blocks = partition(states)
        if len(compound) > 2 * len({blocks[state] for state in compound}) + WORTH_MERGING:
            return quotient(blocks)
    return states


def _is_plain(state: State) -> bool:
    """Whether it needs no variable: for flow edges, for several bounds, or for the step that leads to a shared one."""
    return not state.flows and len(state.bounds) + len(state.shared) <= 1 and not any(state.shared.values())


def _varying(states: Sequence[State]) -> set[State]:
    """The states that reach a variable."""
    users: dict[State, list[State]] = {}
    for state in states:
        for successor in state.successors():
            users.setdefault(successor, []).append(state)
    found = [state for state in states if not _is_plain(state)]
    varying = set(found)
    for state in found:
        for user in users.get(state, ()):
            if user not in varying:
                varying.add(user)
                found.append(user)
    return varying


def build(states: Sequence[State], constants: Mapping[State, Type], level: int) -> dict[State, Type]:
    """A fresh type for each state. They need no closure, since no value has reached a negative one yet."""
    made: dict[State, Type] = {}
    unfilled: list[tuple[dict[str, Type], dict[str, State]]] = []
    for state in states:
        bounds = list(state.shared)
        for bound in state.bounds:
            if bound.args:
                args: dict[str, Type] = {}
                unfilled.append((args, bound.args))
                bounds.append(Term(bound.head, bound.origin, args, level))
            else:
                bounds.append(Term(bound.head, bound.origin))
        if _is_plain(state):
            made[state] = bounds[0] if bounds else NOTHING if state.positive else ANYTHING
            continue
        variable = made[state] = Var(level)
        if state.positive:
            for lower in bounds:
                variable.lowers.setdefault(sort_key(lower), {})[lower] = None
        else:
            variable.uppers = dict.fromkeys(bounds) | state.shared
            if bounds and isinstance(bounds[-1], Term):
                variable.guard = bounds[-1]
    for args, targets in unfilled:
        for label, target in targets.items():
            args[label] = made.get(target) or constants[target]
    for state in states:
        if state.flows and not state.positive:
            source = made[state]
            assert isinstance(source, Var)
            source.uppers.update((made[sink], None) for sink in state.flows)
    return made
