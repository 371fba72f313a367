"""Annotations with their names resolved: what eval hands to an instance that cares about types."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from brick.source import Span

if TYPE_CHECKING:
    from brick.semantics.entities import Class

BASIC_TYPES = ("int", "float", "bool", "string", "void", "any", "none")


class Annotation:
    """A type as a programmer wrote it. Compared by identity."""

    span: Span

    def parts(self) -> Sequence[Annotation]:
        """The annotations written directly inside this one."""
        return ()

    def walk(self) -> Iterator[Annotation]:
        pending: list[Annotation] = [self]
        while pending:
            annotation = pending.pop()
            yield annotation
            pending.extend(annotation.parts())


class Access(NamedTuple):
    """How a location may be used. Where one type was written for both, `write is read`."""

    write: Annotation | None
    read: Annotation

    def parts(self) -> list[Annotation]:
        return [self.read] if self.write is None or self.write is self.read else [self.write, self.read]


class Basic(Annotation):
    """One of BASIC_TYPES."""

    def __init__(self, span: Span, name: str) -> None:
        self.span, self.name = span, name


class TypeVariable(Annotation):
    """A variable of a `forall`, class or alias. Every mention is this same object.

    One that is not rigid stands for an argument that a class left out of a superclass: it is inferred.
    """

    def __init__(self, span: Span, name: str, *, rigid: bool = True) -> None:
        self.span, self.name, self.rigid = span, name, rigid


class Arrow(Annotation):
    def __init__(self, span: Span, parameters: Sequence[Annotation], result: Annotation) -> None:
        self.span, self.parameters, self.result = span, parameters, result

    def parts(self) -> Sequence[Annotation]:
        return [*self.parameters, self.result]


class StructOf(Annotation):
    def __init__(self, span: Span, fields: Mapping[str, Access]) -> None:
        self.span, self.fields = span, fields

    def parts(self) -> Sequence[Annotation]:
        return [part for access in self.fields.values() for part in access.parts()]


class ArrayOf(Annotation):
    def __init__(self, span: Span, element: Access) -> None:
        self.span, self.element = span, element

    def parts(self) -> Sequence[Annotation]:
        return self.element.parts()


class SeqOf(Annotation):
    def __init__(self, span: Span, item: Annotation) -> None:
        self.span, self.item = span, item

    def parts(self) -> Sequence[Annotation]:
        return [self.item]


class Ordered(Annotation):
    def __init__(self, span: Span, other: Annotation) -> None:
        self.span, self.other = span, other

    def parts(self) -> Sequence[Annotation]:
        return [self.other]


class TupleOf(Annotation):
    def __init__(self, span: Span, items: Sequence[Annotation], *, open: bool) -> None:
        self.span, self.items, self.open = span, items, open

    def parts(self) -> Sequence[Annotation]:
        return self.items


class VariantOf(Annotation):
    def __init__(self, span: Span, cases: Mapping[str, Sequence[Annotation]], *, open: bool) -> None:
        self.span, self.cases, self.open = span, cases, open

    def parts(self) -> Sequence[Annotation]:
        return [item for items in self.cases.values() for item in items]


class Both(Annotation):
    """`left & right`. Whether the two can be joined is for a checker to say."""

    def __init__(self, span: Span, left: Annotation, right: Annotation) -> None:
        self.span, self.left, self.right = span, left, right

    def parts(self) -> Sequence[Annotation]:
        return [self.left, self.right]


class Named(Annotation):
    """A class or an alias, with arguments for its first parameters. Any others are inferred."""

    def __init__(self, span: Span, target: Class | Alias, arguments: Sequence[Annotation]) -> None:
        self.span, self.target, self.arguments = span, target, arguments

    def parts(self) -> Sequence[Annotation]:
        return self.arguments


class Unknown(Annotation):
    """Stands where an error has been reported. It fits everything both ways, so that no other follows."""

    def __init__(self, span: Span) -> None:
        self.span = span


class Alias:
    """`type name[parameters] = body`. Any recursion in it is regular and passes through a constructor."""

    def __init__(self, name: str, span: Span, parameters: list[TypeVariable]) -> None:
        self.name, self.span, self.parameters = name, span, parameters
        self.body: Annotation = Unknown(span)


class Bound(NamedTuple):
    span: Span
    lower: Annotation
    upper: Annotation


class Quantifier(NamedTuple):
    """`forall variables where bounds`, or the same for a class."""

    span: Span
    variables: list[TypeVariable]
    bounds: list[Bound]
    of_method: bool = False  # a method's own, which lies inside that of its class


class Signature(NamedTuple):
    """What is written in a function's header; None where nothing is. A method's leaves out `self`."""

    span: Span
    parameters: Sequence[Annotation | None]
    result: Annotation | None
    quantifier: Quantifier | None

    def parts(self) -> list[Annotation]:
        return [part for part in (*self.parameters, self.result) if part is not None]
