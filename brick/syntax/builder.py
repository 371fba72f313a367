"""What each rule of the grammar builds. Every method gets the rule's span, and then its parts."""

from __future__ import annotations

from typing import Any, TypeVar

from brick.diagnostics.data import Diagnostic, error
from brick.source import Source, Span
from brick.syntax import nodes
from brick.syntax.lexer import END_OF_TEXT, Token
from brick.syntax.limits import MAX_INT
from brick.syntax.nodes import Block, Expr, Forall, Type, Word

T = TypeVar("T")

Signature = tuple[Span, list[nodes.Parameter], Type | None, Forall | None]
# What stands on a line: a `var` or `def` may hold several bindings.
Line = nodes.Statement | nodes.Declaration | list[nodes.Binding]


class Builder:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.upcoming: Token = (END_OF_TEXT, "", 0, 0)  # the token after the rule; the parser sets it
        # Mistakes that the grammar lets through, because they are easier to explain from here.
        self.errors: list[Diagnostic] = []

    # Rules whose parts are the fields of a node

    array = nodes.Array
    bound = nodes.Bound
    branch = nodes.Branch
    break_ = nodes.Break
    call = nodes.Call
    case = nodes.Case
    choice = nodes.Choice
    class_declaration = nodes.ClassDeclaration
    conditional = nodes.Conditional
    continue_ = nodes.Continue
    chain = nodes.Chain
    field = nodes.Field
    field_type = nodes.FieldType
    field_value = nodes.FieldValue
    for_ = nodes.For
    forall = nodes.Forall
    function_type = nodes.FunctionType
    if_ = nodes.If
    index = nodes.Index
    intersection_type = nodes.IntersectionType
    is_ = nodes.Is
    match = nodes.Match
    not_ = nodes.Not
    parameter = nodes.Parameter
    return_ = nodes.Return
    struct = nodes.Struct
    struct_type = nodes.StructType
    super_ = nodes.Super
    type_declaration = nodes.TypeDeclaration
    while_ = nodes.While

    # Lists

    def empty(self, span: Span) -> list[Any]:
        return []

    def first(self, span: Span, item: T) -> list[T]:
        return [item]

    def pair(self, span: Span, first: T, second: T) -> list[T]:
        return [first, second]

    def more(self, span: Span, items: list[T], item: T) -> list[T]:
        items.append(item)
        return items

    def prepend(self, span: Span, item: T, items: list[T]) -> list[T]:
        return [item, *items]

    # Statements

    def file(self, span: Span, lines: list[Line]) -> Block:
        return Block(span, _statements(lines), self._last_character(span))

    def block(self, span: Span, lines: list[Line]) -> Block:
        closer = self._span(self.upcoming)
        end = closer.end if self.upcoming[0] == "end" else span.end
        return Block(Span(self.source, span.start, end), _statements(lines), closer)

    def short_body(self, span: Span, value: Expr) -> Block:
        return Block(span, [nodes.Return(value.span, value)], self._last_character(span))

    def binding(
        self, span: Span, name: Word, type: Type | None, forall: Forall | None, value: Expr | None
    ) -> nodes.Binding:
        return nodes.Binding(span, False, [name], type, forall, value)

    def tuple_binding(self, span: Span, names: list[Word], value: Expr) -> nodes.Binding:
        return nodes.Binding(span, False, names, None, None, value)

    def constants(self, span: Span, bindings: list[nodes.Binding]) -> list[nodes.Binding]:
        bindings[0].span = Span(self.source, span.start, bindings[0].span.end)
        return bindings

    def variables(self, span: Span, bindings: list[nodes.Binding]) -> list[nodes.Binding]:
        for binding in bindings:
            binding.mutable = True
        return self.constants(span, bindings)

    def signature(
        self, span: Span, parameters: list[nodes.Parameter], result: Type | None, forall: Forall | None
    ) -> Signature:
        return span, parameters, result, forall

    def function(self, span: Span, signature: Signature, body: Block | None) -> nodes.Function:
        return nodes.Function(span, *signature[1:], body)

    def function_declaration(
        self, span: Span, name: Word, signature: Signature, body: Block | None
    ) -> nodes.FunctionDeclaration:
        return nodes.FunctionDeclaration(span, name, self.function(span, signature, body))

    def variable_field(self, span: Span, name: Word, type: Type | None, default: Expr | None) -> nodes.Node:
        return nodes.FieldDeclaration(span, True, name, type, default)

    def constant_field(self, span: Span, name: Word, type: Type | None, default: Expr | None) -> nodes.Node:
        return nodes.FieldDeclaration(span, False, name, type, default)

    def import_(self, span: Span, path: list[Word], as_: Word | None, alias: Word | None) -> nodes.Import:
        if as_ is not None and as_.text != "as":  # `as` is no keyword, so the grammar takes any name
            self.errors.append(error("expected `as` before the module's new name", as_.span))
        return nodes.Import(span, path, alias)

    def assign(self, span: Span, place: Expr, operator: Token, value: Expr) -> nodes.Assign:
        return nodes.Assign(span, place, operator[0][:-1] or None, self._span(operator), value)

    def perform(self, span: Span, call: Expr) -> nodes.Statement:
        if isinstance(call, nodes.Call):
            return nodes.Perform(span, call)
        from brick.syntax.errors.forms import unused_value

        self.errors.append(unused_value(call, span))
        return Block(span, [], span)

    def tag_pattern(self, span: Span, tag: Token, names: list[Word] | None) -> nodes.Pattern:
        return nodes.TagPattern(span, tag[1], names or [])

    def literal_pattern(self, span: Span, literal: nodes.Literal) -> nodes.Pattern:
        assert isinstance(literal.value, int | str)
        return nodes.LiteralPattern(span, literal.value)

    # Expressions

    def word(self, span: Span, token: Token) -> Word:
        return Word(span, token[1])

    def name(self, span: Span, token: Token) -> Expr:
        return nodes.Name(span, token[1])

    def literal(self, span: Span, token: Token) -> Expr:
        return nodes.Literal(span, token[1])

    def true(self, span: Span) -> Expr:
        return nodes.Literal(span, True)

    def false(self, span: Span) -> Expr:
        return nodes.Literal(span, False)

    def void(self, span: Span) -> Expr:
        return nodes.Literal(span, None)

    def integer(self, span: Span, token: Token) -> Expr:
        if token[1] > MAX_INT:
            hint = f"ints run from {-MAX_INT - 1} to {MAX_INT}; a float, such as 1e19, goes further"
            self.errors.append(error("this number is too large for an int of 64 bits", span, hint=hint))
        return nodes.Literal(span, token[1])

    def negative(self, span: Span, operand: Expr) -> Expr:
        if not (
            isinstance(operand, nodes.Literal)
            and operand.span.end == span.end
            and self.source.text[operand.span.start].isdigit()
        ):
            return nodes.Unary(span, "-", operand)
        assert isinstance(operand.value, int | float)
        if isinstance(operand.value, int) and operand.value == MAX_INT + 1:
            self.errors.pop()  # with its sign, it fits after all
        return nodes.Literal(span, -operand.value)

    def complement(self, span: Span, operand: Expr) -> Expr:
        return nodes.Unary(span, "~", operand)

    def link(self, span: Span, operator: Token, operand: Expr) -> nodes.Link:
        return nodes.Link(self._span(operator), operator[0], operand)

    def comparison(self, span: Span, first: Expr, link: nodes.Link) -> Expr:
        return nodes.Chain(span, first, [link])

    def and_(self, span: Span, first: Expr, others: list[Expr]) -> Expr:
        return nodes.And(span, [first, *others])

    def or_(self, span: Span, first: Expr, others: list[Expr]) -> Expr:
        return nodes.Or(span, [first, *others])

    def component(self, span: Span, subject: Expr, index: Token) -> Expr:
        return nodes.Component(span, subject, index[1])

    def construct(self, span: Span, class_: Expr, fields: list[nodes.FieldValue]) -> Expr:
        path = []
        while isinstance(class_, nodes.Field):
            path.append(class_.name)
            class_ = class_.subject
        if isinstance(class_, nodes.Name):
            path.append(Word(class_.span, class_.text))
        else:
            from brick.syntax.errors.forms import not_a_class

            self.errors.append(not_a_class(class_, span))
        return nodes.Construct(span, path[::-1], fields)

    def tuple_(self, span: Span, first: Expr, others: list[Expr]) -> Expr:
        return nodes.Tuple(span, [first, *others])

    def variant(self, span: Span, tag: Token, items: list[Expr] | None) -> Expr:
        return nodes.Variant(span, tag[1], items or [])

    def more_insertions(self, span: Span, parts: list[Expr], text: Token, value: Expr) -> list[Expr]:
        parts += [*self._text(text), value]
        return parts

    def interpolation(self, span: Span, head: Token, parts: list[Expr], tail: Token) -> Expr:
        return nodes.Interpolation(span, [*self._text(head), *parts, *self._text(tail)])

    # Types

    def named_type(self, span: Span, path: list[Word], arguments: list[Type] | None) -> Type:
        return nodes.NamedType(span, path, arguments or [])

    def void_type(self, span: Span) -> Type:
        return nodes.NamedType(span, [Word(span, "void")], [])

    def function_type_of_none(self, span: Span, result: Type) -> Type:
        return nodes.FunctionType(span, [], result)

    def function_type_of_one(self, span: Span, parameter: Type, result: Type) -> Type:
        return nodes.FunctionType(span, [parameter], result)

    def variable_field_type(self, span: Span, name: Word, type: Type) -> nodes.FieldType:
        return nodes.FieldType(span, name, type, type)

    def array_type(self, span: Span, write: Type, read: Type | None) -> Type:
        return nodes.ArrayType(span, write, read or write)

    def closed_tuple_type(self, span: Span, items: list[Type]) -> Type:
        return nodes.TupleType(span, items, False)

    def open_tuple_type(self, span: Span, items: Type | list[Type]) -> Type:
        return nodes.TupleType(span, items if isinstance(items, list) else [items], True)

    def tag_type(self, span: Span, tag: Token, items: list[Type] | None) -> Type:
        return nodes.VariantType(span, [nodes.TagType(span, tag[1], items or [])], False)

    def closed_union(self, span: Span, alternatives: list[Type]) -> nodes.VariantType:
        variants = [type for type in alternatives if isinstance(type, nodes.VariantType)]
        if len(variants) < len(alternatives):
            stranger = next(type for type in alternatives if not isinstance(type, nodes.VariantType))
            hint = "give each alternative a tag, as in `@Count(int) | @Label(string)`"
            self.errors.append(error("only tags can be joined with `|`", stranger.span, hint=hint))
        cases = [case for variant in variants for case in variant.cases]
        return nodes.VariantType(span, cases, any(variant.open for variant in variants))

    def open_union(self, span: Span, alternatives: Type | list[Type]) -> Type:
        closed = self.closed_union(span, alternatives if isinstance(alternatives, list) else [alternatives])
        return nodes.VariantType(span, closed.cases, True)

    def _span(self, token: Token) -> Span:
        return Span(self.source, token[2], token[3])

    def _last_character(self, span: Span) -> Span:
        return Span(self.source, max(span.start, span.end - 1), span.end)

    def _text(self, token: Token) -> list[Expr]:
        return [nodes.Literal(self._span(token), token[1])] if token[1] else []


def _statements(lines: list[Line]) -> list[nodes.Statement]:
    """The statements of a block, with neighbouring declarations gathered into runs."""
    statements: list[nodes.Statement] = []
    run = None
    for line in lines:
        if isinstance(line, nodes.Statement | list):
            statements += line if isinstance(line, list) else [line]
            run = None
        elif run is None:
            run = nodes.Run(line.span, [line])
            statements.append(run)
        else:
            run.declarations.append(line)
            run.span = Span(line.span.source, run.span.start, line.span.end)
    return statements
