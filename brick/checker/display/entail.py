"""Which constraints between the states of an automaton would add nothing to it.

A positive state counts as the least type that it can be, and a negative one as the greatest.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from brick.checker import lattice
from brick.checker.lattice import ANY, IMPLICIT, NONE, Head
from brick.checker.mentions import Target
from brick.checker.simplify import Bound, State
from brick.semantics.annotations import Alias

Pair = tuple[State, State]


def head_of(state: State) -> Head:
    return state.bounds[0].head if state.bounds else NONE if state.positive else ANY


def args_of(state: State) -> dict[str, State]:
    return state.bounds[0].args if state.bounds else {}


class NamedBound(Bound):
    """A bound that has kept its head, and is printed by name."""

    __slots__ = ("members", "targets")
    targets: Sequence[Target]
    members: dict[str, State]  # its arguments before the name took their place


def is_alias(bound: Bound) -> bool:
    return isinstance(bound, NamedBound) and isinstance(bound.targets[0], Alias)


def _all_args(state: State) -> dict[str, State]:
    bound = state.bounds[0] if state.bounds else None
    if isinstance(bound, NamedBound):
        return {label: bound.args.get(label, member) for label, member in bound.members.items()}
    return args_of(state)


class Entailment:
    def __init__(self) -> None:
        self._proved: set[Pair] = set()
        self._implicit: dict[tuple[Head, bool], State] = {}

    def below(self, low: State, high: State) -> bool:
        return self._prove([(low, high)])

    def bounds_below(self, low: State, high: State) -> bool:
        """The same, of their constructed bounds alone."""
        return lattice.below(head_of(low), head_of(high)) and self._prove(list(self._arguments(low, high)))

    def _prove(self, goals: list[Pair]) -> bool:
        """Coinductive: a pair that is being proved may be assumed."""
        assumed: set[Pair] = set()
        for goal in goals:
            low, high = goal
            if low is high or goal in assumed or goal in self._proved:
                continue
            assumed.add(goal)
            if not low.positive and high.positive and high in low.flows:
                continue
            if not lattice.below(head_of(low), head_of(high)):
                return False
            if low.positive and high.positive:
                goals += [(source, high) for source in low.flows]
            elif not low.positive and not high.positive:
                goals += [(low, sink) for sink in high.flows]
            elif low.positive:
                goals += [(source, high) for source in low.flows] + [(low, sink) for sink in high.flows]
            goals += self._arguments(low, high)
        self._proved |= assumed
        return True

    def _arguments(self, low: State, high: State) -> Iterator[Pair]:
        given = _all_args(low)
        for label, wanted in _all_args(high).items():
            argument = self._implied(low, label) if label in IMPLICIT.get(head_of(low), ()) else given.get(label)
            if argument:
                yield (argument, wanted) if lattice.covariant(label) else (wanted, argument)

    def _implied(self, state: State, label: str) -> State:
        head, positive = IMPLICIT[head_of(state)][label], state.positive == lattice.covariant(label)
        if (head, positive) not in self._implicit:
            made = self._implicit[head, positive] = State(positive)
            made.bounds.append(Bound(head, state.bounds[0].origin, {}))
        return self._implicit[head, positive]
