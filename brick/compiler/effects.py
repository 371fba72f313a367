"""What a loop may change, as the analysis saw it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from brick.compiler.shapes import Cell, Family

if TYPE_CHECKING:
    from brick.compiler.specialise import Specialisation

LENGTH = -1  # stands for an array's length among the indices of cells
MOST_CALLEES = 40  # that are followed; past that, anything may change

# A variable, or one cell of the objects of a family.
Memory = Cell | tuple[Family, int]
Effect: TypeAlias = "Memory | Specialisation"


class Loop(NamedTuple):
    steps: int  # a measure of its size
    effects: Sequence[Effect] | None  # None when it holds another loop


def changed_by(effects: Sequence[Effect]) -> set[Memory] | None:
    """None means anything."""
    changed: set[Memory] = set()
    callees: set[Specialisation] = set()
    waiting = list(effects)
    for effect in waiting:
        if isinstance(effect, Cell):
            changed.add(effect)
        elif isinstance(effect, tuple):
            changed.add((effect[0].root(), effect[1]))
        elif effect not in callees:
            callees.add(effect)
            waiting += effect.effects
            if len(callees) > MOST_CALLEES:
                return None
    return changed
