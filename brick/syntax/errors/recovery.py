"""Finding more than one syntax error in a run.

A statement with an error is blanked out, as far as its indentation says that it goes, and the text is
parsed again. That may unbalance the blocks around it, so later errors about balance are not believed.
"""

from __future__ import annotations

import re

from brick.diagnostics.data import Diagnostic
from brick.source import Source, Span
from brick.syntax.errors.explain import explain
from brick.syntax.errors.nesting import CLOSING
from brick.syntax.errors.stuck import Stuck, indentation, line_start, starts_line
from brick.syntax.lexer import SEPARATOR, tokens
from brick.syntax.limits import MAX_ERRORS
from brick.syntax.parser import Parser

# After these, the lines that follow may be prose.
_RUNS_ON = re.compile(r'"""|\'\'\'|/\*|\[\[|`')
# Each error means reading its top-level statement again. This many characters of that are allowed.
_REREAD = 300_000
_FINAL = ("OPEN_STRING", "OPEN_INSERTION", "TOO_DEEP")


def all_errors(source: Source, start: int, end: int) -> list[Diagnostic]:
    """The errors of a stretch of text that does not parse."""
    errors: list[Diagnostic] = []
    blanked = source
    trusted = start  # where the text after the last error starts
    budget = end - start + _REREAD
    while len(errors) < MAX_ERRORS and budget > 0:
        parser = Parser(blanked, start)
        token = parser.feed(tokens(blanked.text, start, end))
        if token is None:
            errors += [found for found in parser.builder.errors if found.span.start >= trusted]
            break
        budget -= token[2] - start
        stuck = Stuck(blanked, start, end, token)
        statement = _whole_statement(stuck)
        errors += [found for found in parser.builder.errors if trusted <= found.span.start < statement.start]
        if blanked is not source and (token[2] < trusted or _is_about_balance(stuck)):
            break
        errors.append(explain(stuck))
        if stuck.kind in _FINAL or _RUNS_ON.search(statement.text) or statement.end >= end:
            break
        start, trusted = min([statement.start, *stuck.statement_starts()]), statement.end
        blank = re.sub(r"[^\n]", " ", statement.text)
        blanked = Source(source.path, blanked.text[: statement.start] + blank + blanked.text[statement.end :])
    return [_moved_to(source, found) for found in errors[:MAX_ERRORS]]


def _is_about_balance(stuck: Stuck) -> bool:
    if stuck.innermost == "class" and stuck.previous[0] == SEPARATOR:
        return True  # the `end` of the class may have been blanked
    return stuck.kind in CLOSING and (stuck.accepts("end") or stuck.accepts(SEPARATOR))


def _whole_statement(stuck: Stuck) -> Span:
    """The lines of the innermost statement that starts a line and holds the error."""
    source = stuck.source
    starts = (Span(source, start, start) for start in stuck.statement_starts())
    first = next(filter(starts_line, starts), Span(source, stuck.start, stuck.start))
    depth = indentation(first)
    previous = SEPARATOR
    for token in tokens(source.text, first.start, stuck.end):
        span = stuck.span_of(token)
        # After a bracket that is never closed, the lexer finds no more ends of statements.
        may_start = previous == SEPARATOR or token[0] in ("def", "var", "class", "while", "return")
        if may_start and span.start > stuck.span.start and token[0] != SEPARATOR and starts_line(span):
            goes_on = token[0] in (*CLOSING, "do", "then", "{") or not span.text[:1].isalpha()
            if indentation(span) < depth or (indentation(span) == depth and not goes_on):
                return Span(source, first.start, line_start(source, span.start))
        previous = token[0]
    return Span(source, first.start, stuck.end)


def _moved_to(source: Source, diagnostic: Diagnostic) -> Diagnostic:
    marks = tuple(mark._replace(span=mark.span._replace(source=source)) for mark in diagnostic.marks)
    return diagnostic._replace(marks=marks)
