"""What a parameter's own uses say about it, before any argument arrives."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from brick.checker import lattice
from brick.checker.lattice import IMPLICIT, Head
from brick.checker.provenance import Origin, Why
from brick.checker.simplify import demands
from brick.checker.solver import Solver
from brick.checker.types import Term, Var
from brick.source import Span

Use = tuple[Head, Origin]


class Conflict(NamedTuple):
    """Two uses of a parameter that no one value can serve."""

    name: str
    span: Span
    one: Use
    other: Use
    of_classes: bool
    borrowed: bool = False  # both uses came in the type of one function, which may have had the same error


def settle(solver: Solver, variables: Sequence[Var], since: int) -> list[list[Term]]:
    """Lose no argument in a meet: what is a number and an `ordered[t]` asks `t <: float`.

    Only the demands count that each variable reaches through others no older than the serial `since`.
    Gives those demands wherever they may be in conflict.
    """
    done: set[tuple[Head, Term]] = set()
    while True:
        before, found = len(done), []
        harmless: set[Var] = set()  # they have only some of the demands of a variable that was found to be fine
        for variable in variables:
            terms, passed, _ = ([], [], None) if variable in harmless else demands([variable], -1, since)
            head = lattice.combine((term.head for term in terms), False)
            for term in terms if head in IMPLICIT else ():
                if term.args and (head, term) not in done:
                    done.add((head, term))
                    reason = next((other for other in terms if other.head is head), term)
                    solver.constrain(Term(head, Origin(reason.origin.span, Why.IMPLIED)), term)
            suspect = lattice.is_empty(head) or len(head.classes) > 1
            harmless.update(() if suspect else passed)
            found.append(terms if suspect else [])
        if len(done) == before:
            return found


def conflict(name: str, span: Span, terms: Sequence[Term]) -> Conflict | None:
    uses: dict[Head, Origin] = {}
    for term in terms:
        for head, origin in term.origin.split(term.head):
            uses.setdefault(head, origin)
    if len(uses) < 2:
        return None
    nominal = [use for use in uses.items() if use[0].classes]
    for index, one in enumerate(nominal):
        for other in nominal[index + 1 :]:
            if lattice.clash(one[0].classes | other[0].classes):
                return Conflict(name, span, one, other, True, any(lattice.clash(t.head.classes) for t in terms))
    # Where one demand is hopeless by itself, the warning has been given where that was made.
    if any(lattice.is_empty(term.head) for term in terms) or not lattice.is_empty(lattice.combine(uses, False)):
        return None
    seen: list[Use] = []
    for use in uses.items():
        for earlier in seen:
            if lattice.is_empty(lattice.meet(earlier[0], use[0])):
                return Conflict(name, span, earlier, use, False)
        seen.append(use)
    return Conflict(name, span, seen[0], seen[-1], False)
