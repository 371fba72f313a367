from brick.diagnostics.data import Diagnostic, error
from brick.source import Span
from brick.syntax import nodes


def unused_value(value: nodes.Expr, span: Span) -> Diagnostic:
    return error("this value is not used", span)


def not_a_class(value: nodes.Expr, span: Span) -> Diagnostic:
    return error("only a class name can stand before `{`", value.span)
