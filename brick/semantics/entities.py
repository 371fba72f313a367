"""What names stand for. Eval hands these to an instance in place of syntax.

All are compared by identity, and are complete before eval starts.
"""

from __future__ import annotations

from typing import NamedTuple

from brick.semantics.annotations import Annotation, Bound, Named, Quantifier, Signature, TypeVariable
from brick.source import Span


class Variable:
    """One declaration of a constant, variable or parameter."""

    __slots__ = ("annotation", "assigned", "captured", "mutable", "name", "owner", "span", "static")

    def __init__(
        self,
        name: str,
        span: Span,
        owner: Code | None,
        *,
        mutable: bool = False,
        static: bool = False,
        annotation: Annotation | None = None,
    ) -> None:
        self.name, self.span, self.annotation = name, span, annotation
        self.owner = owner  # the function that declares it; None at the top level
        self.mutable = mutable
        # Made once in a whole run, so functions use its V directly and do not list it among their captures.
        self.static = static
        self.assigned = False  # some statement assigns to it
        self.captured = False  # some function other than its owner uses it


class Code:
    """One function of the source. An inherited method has one for each class that inherits it."""

    def __init__(self, name: str, span: Span, signature: Signature, *, is_method: bool = False) -> None:
        self.name = name  # `f`, `Circle.area`, or `function`
        self.span = span  # of its name, where it has one
        self.signature = signature
        self.is_method = is_method
        self.parameters: list[Variable] = []  # a method's first is `self`
        self.captures: list[Variable] = []


class Tag(NamedTuple):
    """`@name` with so many values."""

    name: str
    arity: int


class Field(NamedTuple):
    """A field of a struct literal or of a class."""

    name: str
    span: Span
    annotation: Annotation | None
    mutable: bool = True


class Method(NamedTuple):
    """A method that the objects of a class have."""

    name: str
    span: Span
    # That of the body that wins, then every other of this name, in the order of the linearisation.
    signatures: list[Signature]
    # The first with any annotation in the linearisation: what the class's type says of this method.
    declared: Signature | None


class Class:
    """A class, flattened: it lists all it inherits, with annotations in terms of its own parameters."""

    def __init__(self, name: str, span: Span, parameters: list[TypeVariable]) -> None:
        self.name, self.span = name, span
        self.parameters = parameters  # those that were written, then any that are inferred
        self.bounds: list[Bound] = []
        self.linearisation: list[Class] = [self]
        # Each mention of an ancestor. A checker holds these to their bounds, and two of one class to
        # the same arguments.
        self.ancestors: list[Named] = []
        self.fields: list[Field] = []  # in printing order
        self.methods: list[Method] = []
        self.origins: dict[str, Class] = {}  # the class that first defines each member that users can see
        # Members that only methods reach, through `self`: what `super` calls, and the insides of a Map.
        self.hidden: set[str] = set()

    @property
    def quantifier(self) -> Quantifier:
        return Quantifier(self.span, self.parameters, self.bounds)

    @property
    def is_map(self) -> bool:
        return self.span.in_prelude and self.name == "Map"
