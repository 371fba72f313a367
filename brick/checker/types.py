"""The nodes of the constraint graph.

Every node has a level: how many generalisable definitions stand around it. The arguments of a term and
the bounds of a variable never have a greater level than it has, so nothing outside a definition refers to
what is inside, and all that is inside can be generalised.
"""

from __future__ import annotations

from itertools import count
from typing import TypeAlias

from brick.checker import lattice
from brick.checker.lattice import Head
from brick.checker.provenance import Origin, Trail, Why
from brick.source import Source, Span

NO_ARGUMENTS: dict[str, Type] = {}
serials = count()


class Term:
    """A head with its arguments. Terms may form cycles: types are equirecursive."""

    __slots__ = ("args", "head", "level", "origin", "same")

    def __init__(self, head: Head, origin: Origin, args: dict[str, Type] = NO_ARGUMENTS, level: int = 0) -> None:
        self.head, self.origin, self.args, self.level = head, origin, args, level
        self.same: Term | None = None  # one that is known to be the same type, and can stand for it

    def made_at(self, origin: Origin) -> Term:
        return Term(self.head, origin, self.args, self.level)


class Var:
    """An unknown type. Values arrive at it, and go on to its demands."""

    __slots__ = ("depth", "guard", "level", "lowers", "pools", "replaced", "rigid", "same", "serial", "uppers")

    def __init__(self, level: int, depth: int = 0) -> None:
        self.level = level
        self.serial = next(serials)
        # All that reaches it, however indirectly: terms by head, variables of outer levels by level.
        self.lowers: dict[object, dict[Type, Trail]] = {}
        # Only its own demands, and the variables that it flows to directly.
        self.uppers: dict[Type, Trail] = {}
        # A value that fails this demand goes no further, so that one mistake gives one error.
        self.guard: Term | None = None
        self.pools: dict[object, Type] | None = None
        self.replaced = 0  # how many of its lower bounds gave way to the pool of another variable
        self.depth = depth  # how many pools it lies inside
        self.rigid: Rigid | None = None  # the quantified variable that it stands for
        self.same: Var | None = None  # it lay on a cycle with this one, which has taken over its bounds


class Scope:
    """The body of one `forall`. Its rigid variables count only while it is open, in a `with` statement."""

    __slots__ = ("combined", "level", "open", "pins")

    def __init__(self, level: int) -> None:
        self.level = level
        self.open = False
        self.pins: dict[Var, Rigid] = {}
        self.combined: dict[tuple[frozenset[Type], bool], Rigid] = {}

    def __enter__(self) -> None:
        self.open = True
        for variable, rigid in self.pins.items():
            variable.guard = rigid.floor

    def __exit__(self, *_: object) -> None:
        self.open = False
        for variable in self.pins:
            variable.guard = None


class Rigid:
    """A type of which only its bounds are known. rigid.py says how it is used."""

    __slots__ = ("above", "below", "ceiling", "floor", "level", "lowers", "name", "scope", "span", "uppers")
    same = None

    def __init__(self, scope: Scope, name: str, span: Span) -> None:
        self.scope, self.level, self.name, self.span = scope, scope.level, name, span
        self.above: set[Rigid] = {self}
        self.below: set[Rigid] = {self}
        self.uppers: list[Term] = []
        self.lowers: list[Term] = []
        self.ceiling: Term | None = None  # the meet of `uppers`, once it is needed
        self.floor: Term | None = None  # the join of `lowers`


Type: TypeAlias = Term | Var | Rigid


def leader(node: Type) -> Type:
    """What stands for it, now that it may have been merged with others."""
    while node.same is not None:
        node = node.same
    return node


def construct(head: Head, origin: Origin, args: dict[str, Type]) -> Term:
    level = 0
    for argument in args.values():
        if argument.level > level:
            level = argument.level
    return Term(head, origin, args, level)


def sort_key(lower: Type) -> object:
    """Where a variable files this among its lower bounds."""
    return lower.head if isinstance(lower, Term) else lower.level if isinstance(lower, Var) else lower


# The least value and the least demand. Neither can be at fault, so they need no place.
_NOWHERE = Origin(Span(Source("", ""), 0, 0), Why.MADE)
NOTHING = Term(lattice.NONE, _NOWHERE)
ANYTHING = Term(lattice.ANY, _NOWHERE)
# Stands where an error has been reported. It is `none` as a value, and `any` as a demand.
UNKNOWN = Term(lattice.NONE, _NOWHERE)


class TooLarge(Exception):
    """A type has passed the limit on size."""
