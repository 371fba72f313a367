"""Solving one equation between types, at the moment that it is met."""

from __future__ import annotations

from brick.tools.hm.types import ORDERED, SEQUENCE, Label, Term, Type, Var, find, flatten, variables


class Mismatch(Exception):
    """Two parts of an equation that cannot be made equal."""

    def __init__(self, found: Type, wanted: Type) -> None:
        self.found, self.wanted = found, wanted


class Missing(Mismatch):
    """One of two terms has a label that the other cannot have."""

    def __init__(self, found: Term, wanted: Term, label: Label) -> None:
        super().__init__(found, wanted)
        self.label = label
        self.having, self.lacking = (found, wanted) if label in found.parts else (wanted, found)


class Infinite(Mismatch):
    """The occurs check: a type would have to equal one that holds it."""


def unify(found: Type, wanted: Type, assumed: set[tuple[Term, Term]]) -> None:
    """`assumed` has the pairs of terms met so far, so that shared parts are visited once and cycles end."""
    found, wanted = find(found), find(wanted)
    if found is wanted:
        return
    names, other_names = _names(found), _names(wanted)
    if names and other_names and names.isdisjoint(other_names):
        raise Mismatch(found, wanted)
    items = _item(found), _item(wanted)
    if isinstance(found, Var):
        _bind(found, wanted)
    elif isinstance(wanted, Var):
        _bind(wanted, found)
    else:
        if (found, wanted) not in assumed:
            assumed.add((found, wanted))
            _unify_terms(found, wanted, assumed)
        return
    if items[0] and items[1]:
        unify(items[0], items[1], assumed)
    joined = find(found)
    if isinstance(joined, Var) and joined.among == ORDERED & SEQUENCE:
        unify(joined, Term(joined.origin, "string"), assumed)


def _names(type_: Type) -> frozenset[str] | None:
    return type_.among if isinstance(type_, Var) else frozenset({type_.name})


def _item(type_: Type) -> Type | None:
    """What indexing the type gives."""
    if isinstance(type_, Var):
        return type_.item
    return type_ if type_.name == "string" else type_.parts["item"] if type_.name == "array" else None


def _bind(variable: Var, type_: Type) -> None:
    _adopt(variable, type_)
    if isinstance(type_, Var) and variable.among:
        if variable.item and not type_.item:
            _adopt(type_, variable.item)
            type_.item = variable.item
        if type_.among is None or variable.among < type_.among:
            type_.origin = variable.origin
        type_.among = variable.among & (type_.among or variable.among)
    variable.link = type_


def _adopt(variable: Var, type_: Type) -> None:
    """The occurs check. Whatever can reach the variable will now reach the type, so levels fall to match."""
    for inner in variables(type_):
        if inner is variable:
            raise Infinite(variable, type_)
        inner.level = min(inner.level, variable.level)


def _unify_terms(found: Term, wanted: Term, assumed: set[tuple[Term, Term]]) -> None:
    """Each row's rest becomes what only the other has. A term that is no row is one that has no rest."""
    found_rest, wanted_rest = flatten(found), flatten(wanted)
    common = [(part, wanted.parts[label]) for label, part in found.parts.items() if label in wanted.parts]
    only_found = {label: part for label, part in found.parts.items() if label not in wanted.parts}
    only_wanted = {label: part for label, part in wanted.parts.items() if label not in found.parts}
    sides = [(found_rest, only_wanted, wanted), (wanted_rest, only_found, found)]
    for rest, extra, _ in sides:
        if extra and (rest is None or found_rest is wanted_rest):
            raise Missing(found, wanted, next(iter(extra)))
    if found_rest is not wanted_rest:
        shared = Var(found.origin, found_rest.level) if found_rest and wanted_rest else None
        for rest, extra, other in sides:
            if rest:
                try:
                    _bind(rest, shared if shared and not extra else Term(other.origin, other.name, extra, shared))
                except Infinite:
                    raise Infinite(found, wanted) from None
    for found_part, wanted_part in common:
        unify(found_part, wanted_part, assumed)
