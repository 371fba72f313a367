"""Merging the parts of the constraint graph that have turned out to be equal, while closure goes on.

A class that takes its own instances is invariant in all that it leaves to inference, so the variables of its
mentions end up in dense cycles. Left alone, n mentions would pass n values along n² edges. Merging blurs
provenance a little, so the solver asks for it only when it finds itself doing the same work twice.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable

from brick.checker.partition import refine
from brick.checker.provenance import Trail
from brick.checker.types import Term, Type, Var, leader
from brick.semantics.groups import dependency_groups


def compact(start: Var, add: Callable[[tuple[Type, Type, Trail]], None]) -> int:
    """Merge what is equal around this variable, at its level. Gives a measure of the work that this took."""
    variables, terms, size = _around(start)
    _merge_cycles(variables, add)
    _merge_terms(terms)
    for variable in variables:
        variable.uppers = {leader(upper): trail for upper, trail in variable.uppers.items()}
        for key, alike in variable.lowers.items():
            variable.lowers[key] = {leader(lower): trail for lower, trail in alike.items()}
    return size


def _around(start: Var) -> tuple[dict[Var, None], dict[Term, None], int]:
    variables: dict[Var, None] = {}
    terms: dict[Term, None] = {}
    found: list[Type] = [start]
    for node in map(leader, found):
        if node.level != start.level:
            continue
        if isinstance(node, Var) and node not in variables and not node.rigid:
            variables[node] = None
            found += node.uppers
            for alike in node.lowers.values():
                found += alike
        elif isinstance(node, Term) and node not in terms and node.args:
            terms[node] = None
            found += node.args.values()
    return variables, terms, len(found)


def _merge_cycles(variables: dict[Var, None], add: Callable[[tuple[Type, Type, Trail]], None]) -> None:
    """The oldest variable of each cycle takes over the bounds of the others."""
    edges = {v: [u for u in map(leader, v.uppers) if isinstance(u, Var) and u in variables] for v in variables}
    for cycle in dependency_groups(edges):
        oldest, *others = sorted(cycle, key=lambda variable: variable.serial)
        for variable in others:
            for alike in variable.lowers.values():
                for lower, trail in alike.items():
                    add((lower, oldest, trail))
            for upper, trail in variable.uppers.items():
                add((oldest, upper, trail))
            variable.same, variable.lowers, variable.uppers = oldest, {}, {oldest: None}


def _merge_terms(terms: dict[Term, None]) -> None:
    def leaf(argument: Type) -> Hashable:
        return argument.head if isinstance(argument, Term) and not argument.args else argument

    def looks(term: Term) -> Hashable:
        arguments = ((label, leader(argument)) for label, argument in term.args.items())
        return term.head, frozenset((label, leaf(argument)) for label, argument in arguments if argument not in terms)

    def edges(term: Term) -> list[tuple[Hashable, Term]]:
        arguments = ((label, leader(argument)) for label, argument in term.args.items())
        return [(label, argument) for label, argument in arguments if isinstance(argument, Term) and argument in terms]

    first: dict[int, Term] = {}
    for term, number in refine(list(terms), looks, edges).items():
        if first.setdefault(number, term) is not term:
            term.same = first[number]
