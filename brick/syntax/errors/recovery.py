from brick.diagnostics.data import Diagnostic, error
from brick.source import Source, Span
from brick.syntax.lexer import tokens
from brick.syntax.parser import Parser


def all_errors(source: Source, start: int, end: int) -> list[Diagnostic]:
    token = Parser(source, start).feed(tokens(source.text, start, end))
    assert token is not None
    span = Span(source, token[2], token[3])
    return [error(f"unexpected {span.text!r}", span)]
