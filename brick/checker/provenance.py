"""Where types come from, and the ways that values take. None of it affects a verdict."""

from __future__ import annotations

from enum import Enum, auto
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from brick.source import Span

if TYPE_CHECKING:
    from brick.checker.lattice import Head
    from brick.checker.types import Term
    from brick.semantics.annotations import Alias


class Why(Enum):
    """What made a value, or a demand."""

    MADE = auto()  # a literal, a function or a construction
    CONSTRUCTOR = auto()
    OPERATOR = auto()  # its operand or its result
    PRELUDE = auto()  # a part of the signature of a function or type of the prelude
    ANNOTATION = auto()
    RIGID = auto()  # a bound of a quantified variable
    ESCAPED = auto()  # the same, outside the variable's scope
    COMPARED = auto()  # the left side of a comparison asks this of the right side
    IMPLIED = auto()  # a use that leaves only one basic type for a parameter
    CONDITION = auto()
    PATTERN = auto()
    CALL = auto()
    MEMBER = auto()  # `.name` or `.0`
    INDEX = auto()
    LOOP = auto()
    UNPACK = auto()


class Origin:
    __slots__ = ("alias", "cause", "name", "parts", "span", "why")

    def __init__(self, span: Span, why: Why, name: str = "", alias: Alias | None = None) -> None:
        self.span, self.why, self.name = span, why, name
        self.alias = alias  # the name under which the type was written
        self.cause: Origin | None = None  # the float that made this result a float
        # When types with different heads were merged: one origin for each head, so that the guilty one is known.
        self.parts: tuple[tuple[Head, Origin], ...] = ()

    def split(self, head: Head) -> tuple[tuple[Head, Origin], ...]:
        return self.parts or ((head, self),)


class How(Enum):
    """What carried a value, or related two types."""

    NAMED = auto()
    ASSIGNED = auto()
    STORED = auto()
    PASSED = auto()
    RETURNED = auto()
    CALLED = auto()  # it is the result of this call
    USED = auto()  # as an operand or subject
    GIVEN = auto()  # to something annotated
    BOUND = auto()  # a `where` bound, at a use
    DECLARED_BOUND = auto()
    BOTH = auto()  # `A & B`
    OVERRIDE = auto()
    ANCESTOR = auto()  # reached twice
    SELF = auto()


class Step(NamedTuple):
    span: Span
    how: How
    name: str = ""
    other: Span | None = None


class Descent(NamedTuple):
    """Two types met at the end of `outer`, and this constraint is between their arguments under `label`."""

    outer: Trail
    lower: Term
    upper: Term
    label: str


# A tree, so that joining two trails takes one step. Only a message ever walks it.
Trail: TypeAlias = "Step | Descent | tuple[Trail, Trail] | None"


def last_step(trail: Trail) -> Step | None:
    while trail is not None and not isinstance(trail, Step):
        trail = trail.outer if isinstance(trail, Descent) else trail[1] or trail[0]
    return trail


class Mismatch(NamedTuple):
    """A value reached a demand that its head does not meet."""

    value: Term
    demand: Term
    trail: Trail
