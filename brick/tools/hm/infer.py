"""Algorithm J as an instance of eval: each primitive states its equations, which are solved at once."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from brick.diagnostics.data import Diagnostic, error, warning
from brick.semantics import prelude
from brick.semantics.annotations import Annotation, Quantifier, TypeVariable
from brick.semantics.entities import Class, Code, Field, Tag, Variable
from brick.semantics.eval import evaluate
from brick.semantics.machine import NO, YES, Body, Constant, Outcome
from brick.semantics.operations import Op
from brick.semantics.paths import Path, PathMachine
from brick.semantics.program import Program
from brick.source import Span
from brick.tools.hm import errors
from brick.tools.hm.annotations import Reader
from brick.tools.hm.display import show_scheme
from brick.tools.hm.types import (
    ASSIGNABLE,
    LARGEST_TYPE,
    NUMBER,
    SEQUENCE,
    Label,
    Scheme,
    Term,
    TooLarge,
    Type,
    Var,
    find,
    function,
    instantiate,
    numbered,
)
from brick.tools.hm.unify import Mismatch, unify

LITERAL_TYPES = {float: "float", str: "string", bool: "bool", type(None): "void"}
ONE_TYPE = "a variable has one type, which its first value decides"


class Typed(NamedTuple):
    """E: a type, and the expression that has it."""

    type: Type
    span: Span


Paths = list[Path[None, Typed]]


class Inferred(NamedTuple):
    diagnostics: list[Diagnostic]
    type_of: Callable[[Variable], str]


def check(program: Program) -> Inferred:
    inference = Inference()
    evaluate(program, inference)
    return Inferred(list(inference.found), inference.type_of)


class Inference(PathMachine[None, Scheme, Typed]):
    def __init__(self) -> None:
        self.here = None
        self.level = 0
        self.schemes: dict[Variable, Scheme] = {}
        self.meanings: dict[TypeVariable, Type] = {}
        # The `forall`s of the group that is being defined; None inside a function's body.
        self.promises: list[Quantifier] | None = None
        self.found: dict[Diagnostic, None] = {}

    def type_of(self, variable: Variable) -> str:
        return show_scheme(self.schemes[variable]) if variable in self.schemes else "(never reached)"

    # Equations

    def fresh(self, span: Span) -> Var:
        return Var(span, self.level)

    def unknown(self, span: Span) -> Typed:
        return Typed(self.fresh(span), span)

    def expect(self, value: Typed, wanted: Type, hint: str | None = None) -> bool:
        """After a failure both sides stay as they are, so inference goes on to the next error."""
        try:
            unify(value.type, wanted, set())
        except Mismatch as problem:
            self.found[errors.explain(problem, value.type, wanted, value.span, hint)] = None
            return False
        return True

    def part(self, subject: Typed, row: str, label: Label, span: Span) -> Typed:
        """The part of a struct or tuple that may have any others."""
        part = self.unknown(span)
        self.expect(Typed(subject.type, span), Term(span, row, {label: part.type}, self.fresh(span)))
        return part

    def refuse(self, what: str, span: Span) -> None:
        self.found[errors.not_covered(what, span)] = None

    def bounded(self, make: Callable[[], Type], span: Span) -> Typed:
        try:
            return Typed(make(), span)
        except TooLarge:
            self.found[error(f"this type is too large: it has over {LARGEST_TYPE:,} parts", span)] = None
            return self.unknown(span)

    # Paths

    def merge(self, paths: Sequence[Path[None, Typed]], span: Span) -> Path[None, Typed]:
        for _, outcome in paths[1:]:
            for value, first in zip(outcome.values, paths[0][1].values, strict=True):
                self.expect(value, first.type, "every branch, and every way out of a function, must give one type")
        return paths[0]

    def dead_end(self, span: Span) -> Typed:
        return self.unknown(span)

    def cond(self, test: Typed, span: Span) -> Paths:
        self.expect(test, Term(span, "bool"))
        return self.pure(YES) + self.pure(NO)

    def switch(self, subject: Typed, tags: Sequence[Tag], closed: bool, span: Span) -> Paths:
        cases = [(tag, [self.unknown(span) for _ in range(tag.arity)]) for tag in tags]
        payloads: dict[Label, Type] = {tag.name: numbered(span, "payload", _types(items)) for tag, items in cases}
        self.expect(subject, Term(span, "variant", payloads, None if closed else self.fresh(span)))
        return [(None, Outcome(tag, *items)) for tag, items in cases] + ([] if closed else self.pure(NO))

    def advance(self, cursor: Typed, span: Span) -> Paths:
        item = self.unknown(span)
        self.expect(cursor, Var(span, self.level, SEQUENCE, item.type))
        return self.pure(Outcome(YES.label, item)) + self.pure(NO)

    def skipped(self, span: Span) -> None:
        self.found[warning("this code is unreachable", span)] = None

    # Variables

    def var_new(self, variable: Variable, value: Typed) -> Scheme:
        if variable.annotation:
            value = self.annotate(value, variable.annotation, variable.span)
        self.schemes[variable] = Scheme(value.type)
        return self.schemes[variable]

    def var_get(self, location: Scheme, span: Span) -> Typed:
        return self.bounded(lambda: instantiate(location, self.level, span), span)

    def var_set(self, location: Scheme, value: Typed, span: Span) -> None:
        self.expect(value, location.type, ONE_TYPE)

    def letrec(
        self, variables: Sequence[Variable], define: Callable[[Sequence[Scheme]], Sequence[Typed]]
    ) -> list[Scheme]:
        """Eval sends only functions this way, and nothing else is generalised: that is the value restriction."""
        outer, self.promises = self.promises, []
        self.level += 1
        inside = [Scheme(self.fresh(variable.span)) for variable in variables]
        for scheme, value in zip(inside, define(inside), strict=True):
            self.expect(value, scheme.type, "inside its own recursive group, a function has one type")
        for quantifier in self.promises:
            self.hold_to(quantifier)
        self.level -= 1
        self.promises = outer
        schemes = [Scheme(scheme.type, self.level) for scheme in inside]
        self.schemes.update(zip(variables, schemes, strict=True))
        return schemes

    # Functions and classes

    def function(self, code: Code, captured: Sequence[Scheme], body: Body[Scheme, Typed]) -> Typed:
        if code.is_method:
            return self.unknown(code.span)
        if code.span.in_prelude:
            return Typed(Reader(code.span, self.level, self.refuse).prelude(code.signature, {}), code.span)
        outer, self.promises = self.promises, None
        parameters = [self.unknown(parameter.span) for parameter in code.parameters]
        result = body(captured, parameters)
        self.promises = outer
        return Typed(function(code.span, _types(parameters), result.type), code.span)

    def apply(self, callee: Typed, arguments: Sequence[Typed], span: Span) -> Typed:
        """In two steps, so that an error points at the argument that is at fault."""
        parameters, result = [self.fresh(argument.span) for argument in arguments], self.unknown(span)
        self.expect(callee, function(span, parameters, result.type))
        for argument, parameter in zip(arguments, parameters, strict=True):
            self.expect(argument, parameter)
        return result

    def constructor(self, cls: Class, methods: Sequence[Typed], defaults: Mapping[str, Typed], span: Span) -> Typed:
        if not cls.is_map:
            self.refuse(f"classes, and `{cls.name}` is one", span)
        return self.unknown(span)

    # Data

    def literal(self, value: Constant, span: Span) -> Typed:
        """An int literal is any number. That is safe, since whatever takes a float at run time takes an int."""
        is_int = type(value) is int
        return Typed(Var(span, self.level, NUMBER) if is_int else Term(span, LITERAL_TYPES[type(value)]), span)

    def primitive(self, op: Op, operands: Sequence[Typed], span: Span) -> Typed:
        type_ = Reader(span, self.level, self.refuse).prelude(prelude.signature(op), {})
        for index, operand in enumerate(operands):
            hint = "`..` joins strings" if op is Op.ADD and _is_string(operand.type) else None
            if not self.expect(operand, type_.parts[0 if op is Op.CONCAT else index], hint):
                break
        return Typed(type_.parts["result"], span)

    def struct_new(self, fields: Sequence[Field], values: Sequence[Typed], span: Span) -> Typed:
        parts: dict[Label, Type] = {}
        for field, value in zip(fields, values, strict=True):
            parts[field.name] = (self.annotate(value, field.annotation, field.span) if field.annotation else value).type
        return Typed(Term(span, "struct", {**parts, ASSIGNABLE: Term(span, "void")}), span)

    def struct_get(self, subject: Typed, name: str, span: Span) -> Typed:
        return self.part(subject, "struct", name, span)

    def struct_set(self, subject: Typed, name: str, value: Typed, span: Span) -> None:
        field = self.fresh(span)
        asked = Term(span, "struct", {name: field, ASSIGNABLE: Term(span, "void")}, self.fresh(span))
        self.expect(Typed(subject.type, span), asked)
        self.expect(value, field, "a field has one type, which its first value decides")

    def array_new(self, items: Sequence[Typed], span: Span) -> Typed:
        element = self.fresh(span)
        for item in items:
            self.expect(item, element, "the items of an array must have one type")
        return Typed(Term(span, "array", {"item": element}), span)

    def variant_new(self, tag: Tag, items: Sequence[Typed], span: Span) -> Typed:
        return Typed(
            Term(span, "variant", {tag.name: numbered(span, "payload", _types(items))}, self.fresh(span)), span
        )

    def tuple_new(self, items: Sequence[Typed], span: Span) -> Typed:
        return Typed(numbered(span, "tuple", _types(items)), span)

    def tuple_get(self, subject: Typed, index: int, span: Span) -> Typed:
        return self.part(subject, "tuple", index, span)

    def tuple_set(self, subject: Typed, index: int, value: Typed, span: Span) -> Typed:
        self.expect(value, self.tuple_get(subject, index, span).type, ONE_TYPE)
        return subject

    def tuple_unpack(self, subject: Typed, size: int, span: Span) -> list[Typed]:
        items = [self.unknown(span) for _ in range(size)]
        self.expect(subject, numbered(span, "tuple", _types(items)))
        return items

    # Annotations

    def annotate(self, value: Typed, annotation: Annotation, span: Span) -> Typed:
        reader = Reader(annotation.span, self.level, self.refuse)
        promised = self.bounded(lambda: reader.read(annotation, self.meanings), annotation.span).type
        self.expect(value, promised)
        return Typed(promised, value.span)

    def forall(self, quantifier: Quantifier, body: Callable[[], Typed]) -> Typed:
        if quantifier.span.in_prelude:
            return body()
        for bound in quantifier.bounds:
            self.refuse("the bounds of a `where`", bound.span)
        self.meanings |= {variable: self.fresh(variable.span) for variable in quantifier.variables}
        value = body()
        if quantifier.bounds:
            return value
        if self.promises is None:
            self.hold_to(quantifier)
        else:
            self.promises.append(quantifier)  # recursive calls have yet to have their say
        return value

    def hold_to(self, quantifier: Quantifier) -> None:
        """The variables of a `forall` must have come through inference untouched."""
        seen: set[Type] = set()
        for variable in quantifier.variables:
            became, fault = find(self.meanings[variable]), None
            if isinstance(became, Term) or became.among:
                fault = "it has to be {}"
            elif became in seen:
                fault = "it has to equal another of these variables"
            elif became.level < self.level:
                fault = "it escapes into the type of something outside the function"
            if fault:
                self.found[errors.broken_promise(variable.name, variable.span, became, fault)] = None
            seen.add(became)


def _types(values: Sequence[Typed]) -> list[Type]:
    return [value.type for value in values]


def _is_string(type_: Type) -> bool:
    type_ = find(type_)
    return isinstance(type_, Term) and type_.name == "string"
