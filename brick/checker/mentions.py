"""What aliases and classes stand for, as annotations, and which of them leave something to inference."""

from __future__ import annotations

from brick.checker import lattice
from brick.semantics.annotations import Alias, Annotation, Arrow, Named, Signature, TypeVariable
from brick.semantics.entities import Class, Method
from brick.source import Span

Target = Alias | Class


class Hole(Annotation):
    """Stands where nothing was written."""

    def __init__(self, span: Span) -> None:
        self.span = span


def arrow_of(signature: Signature) -> Arrow:
    span = signature.span
    return Arrow(span, [given or Hole(span) for given in signature.parameters], signature.result or Hole(span))


def method_type(method: Method) -> Arrow:
    """What the type of its class says of a method."""
    declared = method.declared or method.signatures[0]
    if declared.quantifier:
        declared = Signature(declared.span, [None] * len(declared.parameters), None, None)
    return arrow_of(declared)


class Mentions:
    def __init__(self) -> None:
        self._members: dict[Class, dict[str, Annotation]] = {}
        self._direct: dict[Target, tuple[set[Target], bool]] = {}
        self._reach: dict[Target, set[Target]] = {}
        self._complete: dict[Target, bool] = {}
        self._closed: dict[Annotation, bool] = {}

    def members(self, cls: Class) -> dict[str, Annotation]:
        """The type under each label of the class's objects."""
        if cls not in self._members:
            members = self._members[cls] = {}
            for field in cls.fields:
                if field.name not in cls.hidden:
                    members[lattice.read(field.name)] = field.annotation or Hole(field.span)
                    if field.mutable:
                        members[lattice.write(field.name)] = field.annotation or Hole(field.span)
            for method in cls.methods:
                if method.name not in cls.hidden:
                    members[lattice.read(method.name)] = method_type(method)
        return self._members[cls]

    def is_closed(self, annotation: Annotation) -> bool:
        """Whether it means one and the same type wherever it is expanded."""
        if annotation not in self._closed:
            closed = not _leaves_open(annotation) and not isinstance(annotation, TypeVariable)
            if isinstance(annotation, Named):
                closed = closed and self.is_complete(annotation.target)
            self._closed[annotation] = closed and all(self.is_closed(part) for part in annotation.parts())
        return self._closed[annotation]

    def is_settled(self, annotation: Annotation) -> bool:
        """Whether it leaves nothing to inference."""
        return not any(
            _leaves_open(part) or (isinstance(part, Named) and not self.is_complete(part.target))
            for part in annotation.walk()
        )

    def is_complete(self, target: Target) -> bool:
        """Whether its arguments settle its meaning."""
        if target not in self._complete:
            self._complete[target] = not any(self._survey(other)[1] for other in self.reach(target))
        return self._complete[target]

    def reach(self, target: Target) -> set[Target]:
        """It, and all that it mentions, directly or through others."""
        if target not in self._reach:
            found, seen = [target], {target}
            for other in found:
                fresh = self._survey(other)[0] - seen
                seen |= fresh
                found += fresh
            self._reach[target] = seen
        return self._reach[target]

    def _survey(self, target: Target) -> tuple[set[Target], bool]:
        """What its declaration mentions, and whether that has a hole or another's variable."""
        if target not in self._direct:
            if isinstance(target, Alias):
                written = [target.body]
            else:
                written = [*self.members(target).values(), *(s for b in target.bounds for s in (b.lower, b.upper))]
            parts = [part for annotation in written for part in annotation.walk()]
            free = any(isinstance(part, TypeVariable) and part not in target.parameters for part in parts)
            mentioned = {part.target for part in parts if isinstance(part, Named)}
            self._direct[target] = mentioned, free or any(map(_leaves_open, parts))
        return self._direct[target]


def _leaves_open(annotation: Annotation) -> bool:
    if isinstance(annotation, Named):
        return len(annotation.arguments) < len(annotation.target.parameters)
    return isinstance(annotation, Hole)
