"""Places: the left sides of assignments, with their operands already evaluated."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Generic, Protocol

from brick.semantics.machine import E, Machine, V
from brick.semantics.operations import Op
from brick.source import Span


class Place(Protocol[E]):
    def get(self) -> E: ...

    def set(self, value: E) -> None: ...


class VariablePlace(Generic[V, E]):
    """`_` has no location: what is assigned to it is dropped, and it is never read."""

    def __init__(self, m: Machine[Any, V, E], location: V | None, span: Span) -> None:
        self.m, self.location, self.span = m, location, span

    def get(self) -> E:
        assert self.location is not None
        return self.m.var_get(self.location, self.span)

    def set(self, value: E) -> None:
        if self.location is not None:
            self.m.var_set(self.location, value, self.span)


class FieldPlace(Generic[E]):
    def __init__(self, m: Machine[Any, Any, E], subject: E, name: str, span: Span) -> None:
        self.m, self.subject, self.name, self.span = m, subject, name, span

    def get(self) -> E:
        return self.m.struct_get(self.subject, self.name, self.span)

    def set(self, value: E) -> None:
        self.m.struct_set(self.subject, self.name, value, self.span)


class ElementPlace(Generic[E]):
    def __init__(self, m: Machine[Any, Any, E], array: E, index: E, span: Span) -> None:
        self.m, self.array, self.index, self.span = m, array, index, span

    def get(self) -> E:
        return self.m.primitive(Op.INDEX, [self.array, self.index], self.span)

    def set(self, value: E) -> None:
        self.m.primitive(Op.STORE, [self.array, self.index, value], self.span)


class ComponentPlace(Generic[E]):
    """A tuple is a value, so to change a component is to store a changed tuple in the whole place."""

    def __init__(self, m: Machine[Any, Any, E], whole: Place[E], index: int, span: Span) -> None:
        self.m, self.whole, self.index, self.span = m, whole, index, span

    def get(self) -> E:
        return self.m.tuple_get(self.whole.get(), self.index, self.span)

    def set(self, value: E) -> None:
        self.whole.set(self.m.tuple_set(self.whole.get(), self.index, value, self.span))


class TuplePlace(Generic[E]):
    def __init__(self, m: Machine[Any, Any, E], parts: Sequence[Place[E]], span: Span) -> None:
        self.m, self.parts, self.span = m, parts, span

    def get(self) -> E:
        return self.m.tuple_new([part.get() for part in self.parts], self.span)

    def set(self, value: E) -> None:
        for part, item in zip(self.parts, self.m.tuple_unpack(value, len(self.parts), self.span), strict=True):
            part.set(item)
