"""Dependency groups: the strongly connected components of a graph, by Tarjan's algorithm."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TypeVar

T = TypeVar("T")


def dependency_groups(needs: Mapping[T, Iterable[T]]) -> list[list[T]]:
    """Each group comes after those it needs, and keeps its members in the mapping's order."""
    position = {item: index for index, item in enumerate(needs)}
    groups: list[list[T]] = []
    waiting: list[T] = []  # visited, and in no group yet
    earliest: dict[T, int] = {}  # the lowest place in `waiting` that an item reaches
    grouped: set[T] = set()

    def visit(item: T) -> None:
        place = earliest[item] = len(waiting)
        waiting.append(item)
        for needed in needs[item]:
            if needed not in earliest:
                visit(needed)
            if needed not in grouped:
                earliest[item] = min(earliest[item], earliest[needed])
        if earliest[item] == place:
            groups.append(sorted(waiting[place:], key=position.__getitem__))
            grouped.update(waiting[place:])
            del waiting[place:]

    for item in needs:
        if item not in earliest:
            visit(item)
    return groups
