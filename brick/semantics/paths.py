"""The monad of every instance that follows all paths at once: a list of places, each with its outcome."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

from brick.semantics.machine import AGAIN, E, Machine, Outcome, V
from brick.source import Span

P = TypeVar("P")

Path = tuple[P, Outcome[E]]


class PathMachine(Machine[list[Path[P, E]], V, E], Generic[P, V, E]):
    """P is a place: a label in the code being written, or None for an analysis with no state."""

    here: P

    @abstractmethod
    def merge(self, paths: list[Path[P, E]], span: Span) -> Path[P, E]:
        """One path that stands for two or more with the same label."""

    @abstractmethod
    def dead_end(self, span: Span) -> E:
        """Move to a place that nothing reaches, and give a value that cannot exist."""

    def loop_head(self, span: Span) -> P:
        """Start a loop here, and give the place that its later passes go back to."""
        return self.here

    def loop_back(self, head: P) -> None:
        """Go from here back to the head of a loop."""

    def pure(self, outcome: Outcome[E]) -> list[Path[P, E]]:
        return [(self.here, outcome)]

    def halt(self) -> list[Path[P, E]]:
        return []

    def bind(self, paths: list[Path[P, E]], then: Callable[[Outcome[E]], list[Path[P, E]]]) -> list[Path[P, E]]:
        ends: list[Path[P, E]] = []
        for place, outcome in paths:
            self.here = place
            ends += then(outcome)
        return ends

    def coalesce(self, action: Callable[[], list[Path[P, E]]], span: Span) -> list[Path[P, E]]:
        paths = action()
        if len(paths) < 2:
            return paths
        alike: dict[Hashable, list[Path[P, E]]] = {}
        for path in paths:
            alike.setdefault(path[1].label, []).append(path)
        return [group[0] if len(group) == 1 else self.merge(group, span) for group in alike.values()]

    def fixiter(self, step: Callable[[], list[Path[P, E]]], span: Span) -> list[Path[P, E]]:
        head = self.loop_head(span)
        exits: list[Path[P, E]] = []
        for place, outcome in self.coalesce(step, span):
            self.here = place
            if outcome.label == AGAIN.label:
                self.loop_back(head)
            else:
                exits += self.pure(outcome)
        return exits

    def result(self, action: Callable[[], list[Path[P, E]]], span: Span) -> E:
        paths = self.coalesce(action, span)
        if not paths:
            return self.dead_end(span)
        [(self.here, outcome)] = paths
        return outcome.values[0]
