"""What is typed at a prompt: it may be unfinished, and it may end in a bare expression."""

from __future__ import annotations

from itertools import chain

from brick.source import Source
from brick.syntax import nodes
from brick.syntax.lexer import END_OF_TEXT, SEPARATOR, Token, follow_blocks, tokens
from brick.syntax.parser import Parser, parse


def parse_entry(source: Source) -> tuple[nodes.Block, nodes.Expr | None]:
    """The statements of an entry, and apart from them the expression that it ends in, if any."""
    start = _last_statement(source)
    parser = Parser(source, start)
    if parser.feed(_as_expression(source, start)) is None and len(parser.tree.statements) == 1:
        [returned] = parser.tree.statements
        if isinstance(returned, nodes.Return) and returned.value:
            parser.finish()
            return parse(source, 0, start), returned.value
    return parse(source), None


def is_unfinished(text: str) -> bool:
    """Whether the entry needs more lines."""
    source = Source("", text + "\n")
    start = _last_statement(source)
    for stream in (tokens(source.text, 0, len(source.text)), _as_expression(source, start)):
        stuck_at = Parser(source, 0).feed(stream)
        if stuck_at is None or stuck_at[0] == END_OF_TEXT:
            return stuck_at is not None
    # It is wrong already, but the rest of an open block must not be taken for entries of their own.
    blocks, previous = ["do"], SEPARATOR
    for kind, *_ in tokens(source.text, 0, len(source.text)):
        follow_blocks(blocks, kind, previous)
        previous = kind
    return len(blocks) > 1


def _as_expression(source: Source, start: int) -> chain[Token]:
    """After `return`, the grammar takes any expression."""
    return chain([("return", "", start, start)], tokens(source.text, start, len(source.text)))


def _last_statement(source: Source) -> int:
    """Where the last statement of the top level starts, or the first that does not parse."""
    parser = Parser(source, 0)
    start, at_top_level = 0, True
    for token in tokens(source.text, 0, len(source.text)):
        if at_top_level and token[0] != END_OF_TEXT:
            start = token[2]
        if parser.feed([token]):
            break
        at_top_level = token[0] == SEPARATOR and len(parser.states) == 3  # the start, the lines, and this
    return start
