"""Errors for text that the grammar reads, but that is no form of the language."""

from __future__ import annotations

from brick.diagnostics.data import Diagnostic, error
from brick.source import Span
from brick.syntax import nodes
from brick.syntax.errors.habits import statement_habit
from brick.syntax.errors.stuck import line_end


def unused_value(value: nodes.Expr, span: Span) -> Diagnostic:
    if found := statement_habit(Span(span.source, span.start, line_end(span.source, span.start))):
        return found
    hint = "to use it, print it, return it, or give it a name with `def`"
    if isinstance(value, nodes.Chain):
        link = value.links[0]
        after = span.source.text[link.span.end : link.span.end + 1]
        if link.operator == "==":
            hint = "`==` compares; to assign, write `=`"
        elif link.operator == after == "-" and not isinstance(value.first, nodes.Call):
            return error("brick has no `--` operator", link.span, hint="write `n -= 1`")
        elif isinstance(value.first, nodes.Call) and link.operator + after in ("// ", "--"):
            hint = "a comment starts with `#`"
    elif isinstance(value, nodes.Name | nodes.Field):
        hint = "to call a function, put `()` after it; to give a result, write `return` before it"
    elif isinstance(value, nodes.And | nodes.Or):
        hint = "to do something only sometimes, write `if test do … end`"
    if span.text.startswith("-"):
        hint = "to go on with the line above, put the `-` at the end of that line"
    return error("this value is not used: only a call can stand as a statement", span, hint=hint)


def not_a_class(value: nodes.Expr, span: Span) -> Diagnostic:
    hint = "an object is built as `Point{x = 1}`, and a block is written `do … end`"
    if isinstance(value, nodes.Index):
        hint = "leave out the type arguments, which are inferred: `Box{item = 1}`"
    elif isinstance(value, nodes.Variant):
        hint = "a tag's values stand in parentheses: `@Point({x = 1})`"
    return error("only the name of a class can stand before `{`", span, hint=hint)
