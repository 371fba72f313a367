"""Errors for blocks and brackets that are not opened or not closed."""

from __future__ import annotations

from brick.diagnostics.data import Diagnostic, Mark, error
from brick.source import Span
from brick.syntax.errors.stuck import Opener, Stuck, indentation, openers, starts_line
from brick.syntax.lexer import CLOSERS, END_OF_TEXT, SEPARATOR
from brick.syntax.parser import Parser

BRACKETS = {**CLOSERS, "${": "}"}
# Words that go on with a statement, and the statements that have them.
CLAUSES = {"elif": ("if",), "else": ("if", "match"), "case": ("match",)}
CLOSING = ("end", *CLAUSES, *CLOSERS.values(), "STRING_MIDDLE", "STRING_END", END_OF_TEXT)


def unclosed_bracket(stuck: Stuck) -> Diagnostic | None:
    closer = BRACKETS.get(stuck.innermost)
    if closer is None:
        return None
    word, span = stuck.openers[-1]
    moved_on = stuck.on_new_line and indentation(stuck.span) <= indentation(span)
    wrong_closer = stuck.kind in CLOSING and stuck.kind not in (closer, "else", "STRING_MIDDLE", "STRING_END")
    if stuck.kind == closer or not (moved_on or wrong_closer or stuck.kind.startswith("STRING_E")):
        return None
    if not stuck.accepts("STRING_END" if word == "${" else closer):
        return None
    mark = Mark(stuck.span, f"expected `{closer}` {'by here' if stuck.ends_line else 'before this'}")
    return error(f"this `{word}` is not closed", span, mark)


def missing_end(stuck: Stuck) -> Diagnostic | None:
    if not stuck.openers or stuck.innermost in BRACKETS or not stuck.accepts("end"):
        return None
    outer = [opener.word for opener in stuck.openers[:-1]]
    left_class = stuck.innermost == "class" and indentation(stuck.span) <= indentation(stuck.openers[-1].span)
    if not (
        stuck.kind == END_OF_TEXT
        or (left_class and stuck.on_new_line)
        or any(BRACKETS.get(word) == stuck.kind or word in CLAUSES.get(stuck.kind, ()) for word in outer)
    ):
        return None
    where = "the file ends here" if stuck.kind == END_OF_TEXT else "expected `end` before this"
    marks = [Mark(stuck.span, where)]
    opener = stuck.openers[-1]
    if suspect := _left_by_indentation(stuck):
        opener, line = suspect
        if line != stuck.span:
            marks.insert(0, Mark(line, "by the indentation, the `end` belongs before this"))
    return error(f"this `{opener.word}` has no `end`", opener.span, *marks)


def _left_by_indentation(stuck: Stuck) -> tuple[Opener, Span] | None:
    """The first block that the indentation leaves while it is open, and the token that does so."""
    parser = Parser(stuck.source, stuck.start)
    flat = set()  # blocks whose lines are not indented say nothing
    previous = SEPARATOR, SEPARATOR
    for token in stuck.before:
        span = stuck.span_of(token)
        if previous[1] == SEPARATOR and span.start > stuck.openers[-1].span.start and starts_line(span):
            opener = openers(parser)[-1]
            shift = indentation(span) - indentation(opener.span)
            if shift == 0 and previous[0] == "do":
                flat.add(opener)
            elif shift < 0 or (shift == 0 and token[0] not in CLOSING and opener not in flat):
                return opener, span
        parser.feed([token])
        previous = previous[1], token[0]
    return None


def stray_closer(stuck: Stuck) -> Diagnostic | None:
    """A word or bracket that belongs to something which is not open."""
    span, kind = stuck.span, stuck.kind
    if kind not in CLOSING or not stuck.accepts(SEPARATOR):
        return None
    if kind == "end":
        hint = "look for one `end` too many above; `def f() = value` needs none, nor does each `case` or `elif`"
        return error("this `end` has no block to close", span, hint=hint)
    if kind in CLOSERS.values():
        advice = "a block closes with `end`" if kind == "}" else None
        return error(f"this `{kind}` closes nothing", span, hint=advice)
    if kind not in CLAUSES:
        return None
    if stuck.innermost in CLAUSES[kind]:
        return error(f"`{kind}` cannot follow `else`", span, hint="the `else` branch comes last")
    owner = CLAUSES[kind][0]
    hint = f"one `end` closes the whole `{owner}`, so there is none before `{kind}`"
    return error(f"this `{kind}` belongs to no `{owner}`", span, hint=hint)
