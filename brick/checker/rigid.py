"""Quantified variables, and what their bounds entail.

In the body of `forall a`, the type `a` is an ordinary variable that is pinned to a rigid one, which is both
its lower and its upper bound. So whatever the body asks of `a` is also asked of the rigid variable, which
can answer only from the declared bounds. When the scope closes the pin goes, and the ordinary variable is
left to be generalised. Pins only ever add errors.

The members of a recursive group, and the methods of a class, have one type each, and are linked after all their
bodies have been seen. A pin is put back while the uses in its own body are linked. To the others, its
variable is free.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from brick.checker import lattice
from brick.checker.provenance import Origin, Why
from brick.checker.types import ANYTHING, NOTHING, Rigid, Scope, Term, Type, Var


def remaining(lower: Term | Rigid, upper: Term | Rigid) -> tuple[Term, Term] | None:
    """What is left to prove of `lower <: upper`, once the bounds have said all they can."""
    if any(isinstance(side, Rigid) and not side.scope.open for side in (lower, upper)):
        return None
    if isinstance(lower, Rigid) and isinstance(upper, Rigid) and lower.above & upper.below:
        return None
    return (
        limit(lower, True) if isinstance(lower, Rigid) else lower,
        limit(upper, False) if isinstance(upper, Rigid) else upper,
    )


def limit(rigid: Rigid, upward: bool) -> Term:
    """The least term known to be above it, or the greatest known to be below it."""
    known = rigid.ceiling if upward else rigid.floor
    if known is not None:
        return known
    terms = rigid.uppers if upward else rigid.lowers
    head = lattice.combine((term.head for term in terms), not upward)
    args: dict[str, Type] = {}
    for label in () if head in lattice.IMPLICIT else sorted(head.labels):
        arguments = [_argument(term, label) for term in terms if label in term.head.labels]
        args[label] = _combined(rigid, arguments, upward == lattice.covariant(label))
    term = Term(head, Origin(rigid.span, Why.RIGID, rigid.name), args, rigid.level if args else 0)
    if upward:
        rigid.ceiling = term
    else:
        rigid.floor = term
    return term


def _argument(term: Term, label: str) -> Type:
    return term.args.get(label) or Term(lattice.IMPLICIT[term.head][label], term.origin)


def _combined(within: Rigid, members: Sequence[Type], meet: bool) -> Type:
    """The meet or join of declared types: one more rigid variable, with all of them as its bounds."""
    declared = [member for member in dict.fromkeys(members) if not isinstance(member, Var) or member.rigid]
    if len(declared) < 2:  # what is left to inference says nothing yet, and gives way to what is written
        return (declared or members)[0]
    key = (frozenset(declared), meet)
    if key not in within.scope.combined:
        rigid = within.scope.combined[key] = Rigid(within.scope, "", within.span)
        inherit(rigid, declared, meet)
    return within.scope.combined[key]


def inherit(rigid: Rigid, bounds: Iterable[Type], upward: bool) -> None:
    """Make these its upper or lower bounds, with theirs."""
    terms, others = (rigid.uppers, rigid.above) if upward else (rigid.lowers, rigid.below)
    for bound in bounds:
        known = bound.rigid if isinstance(bound, Var) else bound
        if isinstance(known, Term):
            terms.append(known)
        elif known is not None and known is not rigid:
            terms += known.uppers if upward else known.lowers
            others |= known.above if upward else known.below
    terms[:] = dict.fromkeys(terms)


def escape(rigid: Rigid, upward: bool, level: int, extrude: Callable[[Type, bool, int], Type]) -> Type:
    """What it counts as outside its scope: its upper bound as a value, and its lower bound as a demand."""
    if not rigid.scope.open:
        return NOTHING if upward else ANYTHING
    bound = limit(rigid, upward)
    bound = bound.made_at(Origin(rigid.span, Why.ESCAPED, rigid.name))
    visible = [other for other in (rigid.above if upward else rigid.below) if other.level <= level]
    if not visible:
        return extrude(bound, upward, level)
    scope: Scope = max(visible, key=lambda other: other.level).scope
    outer = Rigid(scope, rigid.name, rigid.span)
    inherit(outer, [extrude(bound, upward, scope.level), *visible], upward)
    return outer
