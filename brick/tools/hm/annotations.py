"""Annotations as Hindley-Milner types, so far as they can be read without subtyping."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping

from brick.semantics import annotations as written
from brick.semantics.annotations import Access, Alias, Annotation, Basic, Named, Signature, TypeVariable
from brick.semantics.entities import Class
from brick.source import Span
from brick.tools.hm.types import (
    LARGEST_TYPE,
    NUMBER,
    ORDERED,
    SEQUENCE,
    Label,
    Term,
    TooLarge,
    Type,
    Var,
    function,
    numbered,
)
from brick.tools.hm.unify import unify

Meanings = Mapping[TypeVariable, Type]


class Reader:
    """Reads one annotation or signature, met at `use`. What it leaves open becomes variables of this level."""

    def __init__(self, use: Span, level: int, refuse: Callable[[str, Span], None]) -> None:
        self.use, self.level, self.refuse = use, level, refuse
        # Both end the unfolding of a recursive alias, by giving the same type for the same mention.
        self.expansions: dict[tuple[Alias | Class, tuple[Type, ...]], Var] = {}
        self.arguments: dict[Hashable, Type] = {}

    def fresh(self, among: frozenset[str] | None = None, item: Type | None = None) -> Var:
        return Var(self.use, self.level, among, item)

    def prelude(self, signature: Signature, meanings: Meanings) -> Term:
        """A signature of the prelude. Its bounds become equations, and it takes any number for a float."""
        if signature.quantifier:
            meanings = {**meanings, **{variable: self.fresh() for variable in signature.quantifier.variables}}

        def demand(annotation: Annotation | None) -> Type:
            is_float = isinstance(annotation, Basic) and annotation.name == "float"
            return self.fresh(NUMBER) if is_float else self.read(annotation, meanings)

        for bound in signature.quantifier.bounds if signature.quantifier else ():
            unify(self.read(bound.lower, meanings), demand(bound.upper), set())
        return function(self.use, [demand(p) for p in signature.parameters], self.read(signature.result, meanings))

    def read(self, annotation: Annotation | None, meanings: Meanings) -> Type:
        if annotation is None:
            return self.fresh()
        trusted = annotation.span.in_prelude
        origin = self.use if trusted else annotation.span

        def row(name: str, parts: dict[Label, Type], is_open: bool) -> Term:
            return Term(origin, name, parts, self.fresh() if is_open else None)

        def each(annotation: Annotation) -> list[Type]:
            return [self.read(part, meanings) for part in annotation.parts()]

        match annotation:
            case Basic(name="any" | "none"):
                if not trusted:
                    self.refuse(f"the type `{annotation.name}`", origin)
            case Basic():
                return Term(origin, annotation.name)
            case TypeVariable():
                return meanings.get(annotation) or self.fresh()
            case written.Arrow():
                *parameters, result = each(annotation)
                return function(origin, parameters, result)
            case written.ArrayOf():
                return Term(origin, "array", {"item": self.location(annotation.element, meanings)})
            case written.StructOf():
                return row("struct", {n: self.location(a, meanings) for n, a in annotation.fields.items()}, True)
            case written.TupleOf():
                return row("tuple", dict(enumerate(each(annotation))), annotation.open)
            case written.VariantOf():
                cases = {tag: [self.read(item, meanings) for item in items] for tag, items in annotation.cases.items()}
                return row(
                    "variant", {tag: numbered(origin, "payload", v) for tag, v in cases.items()}, annotation.open
                )
            case written.SeqOf() if trusted:
                return self.fresh(SEQUENCE, self.read(annotation.item, meanings))
            case written.Ordered() if trusted:
                ordered = self.fresh(ORDERED)
                unify(ordered, self.read(annotation.other, meanings), set())
                return ordered
            case written.SeqOf() | written.Ordered():
                self.refuse(f"the type `{origin.text}`", origin)
            case written.Both():
                self.refuse("types joined by `&`", origin)
            case Named(target=Class(is_map=False)):
                pass  # the class is refused where it is declared
            case Named():
                return self.named(annotation, origin, meanings)
        return self.fresh()

    def location(self, access: Access, meanings: Meanings) -> Type:
        type_ = self.read(access.read, meanings)
        if access.write and access.write is not access.read:
            if access.write.span.in_prelude:  # one of the two is `any` or `none`
                unify(self.read(access.write, meanings), type_, set())
            else:
                self.refuse("separate types for writing and reading", access.write.span)
        return type_

    def named(self, mention: Named, origin: Span, meanings: Meanings) -> Type:
        target = mention.target
        arguments = [self.argument(argument, meanings) for argument in mention.arguments]
        arguments = arguments or [self.arguments.setdefault((mention, p), self.fresh()) for p in target.parameters]
        key = target, tuple(arguments)
        if key in self.expansions:
            return self.expansions[key]
        if len(self.expansions) > LARGEST_TYPE:
            raise TooLarge
        knot = self.expansions[key] = self.fresh()
        inner = {**meanings, **dict(zip(target.parameters, arguments, strict=True))}
        body = self.read(target.body, inner) if isinstance(target, Alias) else self.map(target, origin, inner)
        if isinstance(body, Term) and body not in inner.values():
            body.alias = target.name, arguments
        knot.link = body  # with no occurs check: this is the one way to a recursive type
        return knot

    def argument(self, annotation: Annotation, meanings: Meanings) -> Type:
        key = annotation, *(meanings.get(part) for part in annotation.walk() if isinstance(part, TypeVariable))
        return self.arguments.get(key) or self.arguments.setdefault(key, self.read(annotation, meanings))

    def map(self, cls: Class, origin: Span, meanings: Meanings) -> Term:
        """A Map is a struct of functions that lacks the label ASSIGNABLE."""
        public = [m for m in cls.methods if m.name not in cls.hidden and not m.name.startswith("_")]
        return Term(origin, "struct", {m.name: self.prelude(m.signatures[0], meanings) for m in public})
