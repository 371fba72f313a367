"""The checker's E and V."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from brick.checker.provenance import Trail
from brick.checker.scheme import Scheme
from brick.checker.types import Type
from brick.semantics.annotations import Annotation, Quantifier
from brick.semantics.entities import Variable
from brick.source import Span

# What callers give to each function and class around a variable. Its type is shown in terms of these.
Inputs = tuple[Sequence[Type], ...]


class Stated(NamedTuple):
    """A type that was written out in full. Each use expands it again."""

    quantifier: Quantifier | None
    annotation: Annotation


class Value:
    """The type of an expression, with its place and the way that it came."""

    __slots__ = ("joined", "span", "stated", "trail", "type", "written")

    def __init__(self, type: Type, span: Span, trail: Trail = None) -> None:
        self.type, self.span, self.trail = type, span, trail
        self.joined: list[Value] | None = None  # when its type is a variable that only merges these paths
        self.written: Annotation | None = None  # the annotation that its type was expanded from
        self.stated: Stated | None = None

    def written_as(self, annotation: Annotation, *, stated: bool = False) -> Value:
        self.written, self.stated = annotation, Stated(None, annotation) if stated else None
        return self


class Location:
    """A variable has one type, unless it has been generalised."""

    __slots__ = ("general", "inputs", "level", "trail", "type", "variable")

    def __init__(self, variable: Variable, type: Type, inputs: Inputs, trail: Trail = None) -> None:
        self.variable, self.type, self.trail = variable, type, trail
        self.inputs = inputs
        self.level: int | None = None  # all of its type that is deeper than this is generalised
        self.general: Scheme | Stated | None = None  # worked out when it is first needed
