"""Scopes: what each name means at one point of a program.

Values and types have separate names, so `int` is both a function and a type. A class is in both.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from brick.semantics.annotations import Alias, Annotation
from brick.semantics.entities import Class, Code, Variable
from brick.semantics.program import Facts
from brick.source import Span
from brick.syntax import nodes


class Imported(NamedTuple):
    """A module. One that could not be loaded has no scope."""

    span: Span
    scope: Scope | None


class Receiver(NamedTuple):
    """What `self` and `super` mean in a method."""

    variable: Variable
    cls: Class
    next_method: Callable[[nodes.Word], str | None]


Value = Variable | Class | Imported
TypeName = Class | Alias | Annotation


class Scope:
    def __init__(self, parent: Scope | None = None, block: nodes.Block | None = None) -> None:
        self.parent = parent
        self.block = block
        self.values: dict[str, Value] = {}
        self.types: dict[str, TypeName] = {}
        self.receiver: Receiver | None = parent.receiver if parent else None

    def outwards(self) -> Iterator[Scope]:
        scope: Scope | None = self
        while scope:
            yield scope
            scope = scope.parent

    def value(self, name: str) -> Value | None:
        for scope in self.outwards():
            if name in scope.values:
                return scope.values[name]
        return None

    def type(self, name: str) -> TypeName | None:
        for scope in self.outwards():
            if name in scope.types:
                return scope.types[name]
        return None

    def frozen(self) -> Scope:
        """This scope as it is now. Those around it cannot gain names while it is open."""
        copy = Scope(self.parent, self.block)
        copy.values, copy.types, copy.receiver = dict(self.values), dict(self.types), self.receiver
        return copy


class Frame:
    """The function, or the file's top level, that is being resolved."""

    def __init__(self, code: Code | None = None, outer: Frame | None = None) -> None:
        self.code = code
        self.outer = outer
        self.facts = Facts()
        self.loops = 0
        self._captured: set[Variable] = set()

    def variable(self, name: nodes.Word, *, mutable: bool = False, annotation: Annotation | None = None) -> Variable:
        static = self.code is None and not self.loops
        return Variable(name.text, name.span, self.code, mutable=mutable, static=static, annotation=annotation)

    def reach(self, variable: Variable) -> None:
        """Make the variable a capture of every function between its owner and here."""
        if variable.owner is self.code:
            return
        variable.captured = True
        frame: Frame | None = None if variable.static else self
        while frame and frame.code and frame.code is not variable.owner and variable not in frame._captured:
            frame._captured.add(variable)
            frame.code.captures.append(variable)
            frame = frame.outer
