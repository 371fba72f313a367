"""The primitives that eval asks of an instance.

E is the instance's idea of a value, V of a variable, and M of a computation that may end in more than
one way. Python's own sequencing carries state and output, so a primitive with one result is a plain
method; M adds only what Python lacks, returning more than once.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, Generic, Protocol, TypeVar

from brick.semantics.annotations import Annotation, Quantifier
from brick.semantics.entities import Class, Code, Field, Tag, Variable
from brick.semantics.operations import Op
from brick.source import Span

M = TypeVar("M")
V = TypeVar("V")
E = TypeVar("E")

Constant = int | float | str | bool | None

# A function's body: given its captured variables and its arguments, it gives its result. It depends on
# nothing else, so an instance may run it at each call, once, or once for each specialisation.
Body = Callable[[Sequence[V], Sequence[E]], E]


class Outcome(Generic[E]):
    """How one path ends: a label, and the values that it carries on.

    An instance makes YES and NO, and knows AGAIN. It only compares other labels: they are eval's own.
    """

    __slots__ = ("label", "values")

    def __init__(self, label: Hashable, *values: E) -> None:
        self.label = label
        self.values = values


YES: Outcome[Any] = Outcome("yes")
NO: Outcome[Any] = Outcome("no")
AGAIN: Outcome[Any] = Outcome("again")


class Machine(Protocol[M, V, E]):
    """An instance of eval. Every method is abstract, so that none can be forgotten."""

    # Paths

    @abstractmethod
    def pure(self, outcome: Outcome[E]) -> M:
        """The current path, ending in this outcome."""

    @abstractmethod
    def bind(self, paths: M, then: Callable[[Outcome[E]], M]) -> M:
        """Go on from the end of each path."""

    @abstractmethod
    def halt(self) -> M:
        """No path at all: what came last never returns."""

    @abstractmethod
    def cond(self, test: E, span: Span) -> M:
        """YES where the bool is true, NO where it is false."""

    @abstractmethod
    def switch(self, subject: E, tags: Sequence[Tag], closed: bool, span: Span) -> M:
        """Outcome(tag, *its values) where the variant has one of these tags, whose names differ.

        For any other tag it is NO, or a type error when `closed`. So is a name with another arity.
        """

    @abstractmethod
    def advance(self, cursor: E, span: Span) -> M:
        """Outcome(YES.label, the next item) of what Op.RANGE or Op.WALK gave, or NO after the last.

        A cursor is used by one loop and for nothing else: it is never stored, passed or joined.
        """

    @abstractmethod
    def coalesce(self, action: Callable[[], M], span: Span) -> M:
        """Merge the paths that end with the same label, joining their values."""

    @abstractmethod
    def fixiter(self, step: Callable[[], M], span: Span) -> M:
        """Repeat the step on the paths that end in AGAIN. Gives the others, coalesced."""

    @abstractmethod
    def result(self, action: Callable[[], M], span: Span) -> E:
        """Leave M: every path ends with the same label and one value. Merge them and go on from there.

        If there is no path, eval still goes on, with a value that cannot exist.
        """

    @abstractmethod
    def skipped(self, span: Span) -> None:
        """No path came to these statements, so eval passed over them."""

    # Variables

    @abstractmethod
    def var_new(self, variable: Variable, value: E) -> V:
        """A fresh location for the variable."""

    @abstractmethod
    def var_get(self, location: V, span: Span) -> E: ...

    @abstractmethod
    def var_set(self, location: V, value: E, span: Span) -> None: ...

    @abstractmethod
    def letrec(self, variables: Sequence[Variable], define: Callable[[Sequence[V]], Sequence[E]]) -> Sequence[V]:
        """Constants whose values may mention each other: one dependency group of functions and classes.

        `define` makes closures and calls none. The Vs that are given back replace those it was given,
        and this is the one place where a type is generalised.
        """

    # Functions and classes

    @abstractmethod
    def function(self, code: Code, captured: Sequence[V], body: Body[V, E]) -> E:
        """A closure over the locations of `code.captures`."""

    @abstractmethod
    def apply(self, callee: E, arguments: Sequence[E], span: Span) -> E: ...

    @abstractmethod
    def constructor(self, cls: Class, methods: Sequence[E], defaults: Mapping[str, E], span: Span) -> E:
        """A function from values for `cls.fields` to a new object.

        `methods` go with `cls.methods`, and take the object first. Eval calls the `defaults` itself; they
        are here since their results count towards the fields' types.
        """

    # Data

    @abstractmethod
    def literal(self, value: Constant, span: Span) -> E: ...

    @abstractmethod
    def primitive(self, op: Op, operands: Sequence[E], span: Span) -> E:
        """An operation whose type the prelude states."""

    @abstractmethod
    def struct_new(self, fields: Sequence[Field], values: Sequence[E], span: Span) -> E: ...

    @abstractmethod
    def struct_get(self, subject: E, name: str, span: Span) -> E:
        """A field of a struct or object, or a method bound to its object."""

    @abstractmethod
    def struct_set(self, subject: E, name: str, value: E, span: Span) -> None: ...

    @abstractmethod
    def array_new(self, items: Sequence[E], span: Span) -> E: ...

    @abstractmethod
    def variant_new(self, tag: Tag, items: Sequence[E], span: Span) -> E: ...

    @abstractmethod
    def tuple_new(self, items: Sequence[E], span: Span) -> E: ...

    @abstractmethod
    def tuple_get(self, subject: E, index: int, span: Span) -> E: ...

    @abstractmethod
    def tuple_set(self, subject: E, index: int, value: E, span: Span) -> E:
        """A copy with one component changed. Eval stores it at once where it read `subject`."""

    @abstractmethod
    def tuple_unpack(self, subject: E, size: int, span: Span) -> Sequence[E]:
        """The components of a tuple of exactly this size."""

    # Annotations, which never change what a program does

    @abstractmethod
    def annotate(self, value: E, annotation: Annotation, span: Span) -> E:
        """The value, which must fit the annotation, and is seen through it from here on."""

    @abstractmethod
    def forall(self, quantifier: Quantifier, body: Callable[[], E]) -> E:
        """The function or class that `body` makes, for every choice of the quantifier's variables."""
