"""What there is to know about the place where the parser could not go on."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from brick.source import Source, Span
from brick.syntax.lexer import CLOSERS, END_OF_TEXT, SEPARATOR, Token, tokens
from brick.syntax.parser import Parser
from brick.syntax.tables import TABLES

# Every state is entered by one symbol only.
_SYMBOLS = {state: symbol for row in TABLES.actions for symbol, state in row.items() if state >= 0}
_BLOCK_WORDS = ("if", "match", "while", "for", "class", "def", "function")


class Opener(NamedTuple):
    """A bracket that is not closed yet, or the word that starts a statement which still needs its `end`."""

    word: str
    span: Span


class Stuck:
    """The parser as it was just before `token`, which it cannot take."""

    def __init__(self, source: Source, start: int, end: int, token: Token) -> None:
        self.source = source
        self.start = start
        self.end = end
        self.kind, self.value = token[:2]
        self.before: list[Token] = []
        stream = tokens(source.text, start, end)
        for earlier in stream:
            if earlier[2:] == token[2:]:
                break
            self.before.append(earlier)
        self.previous = self.before[-1] if self.before else (SEPARATOR, "", start, start)
        self.following = next(stream, (END_OF_TEXT, "", end, end))
        self.span = self.span_of(token)
        if self.ends_line:  # point just past the code, and not past a comment or blank lines
            last = next((t for t in reversed(self.before) if t[0] != SEPARATOR), self.previous)
            self.span = Span(source, last[3], last[3])
        self.parser = Parser(source, start)
        self.parser.feed(self.before)

    def span_of(self, token: Token) -> Span:
        return Span(self.source, token[2], token[3])

    @property
    def ends_line(self) -> bool:
        return self.kind in (SEPARATOR, END_OF_TEXT)

    @property
    def on_new_line(self) -> bool:
        return not self.ends_line and starts_line(self.span)

    def accepts(self, kind: str) -> bool:
        """Whether a token of this kind would have fitted."""
        states = list(self.parser.states)
        while (action := TABLES.actions[states[-1]].get(kind)) is not None and action < 0:
            symbol, size, _, _ = TABLES.rules[~action]
            del states[len(states) - size :]
            states.append(TABLES.actions[states[-1]][symbol])
        return action is not None

    @cached_property
    def openers(self) -> list[Opener]:
        return openers(self.parser)

    @property
    def innermost(self) -> str:
        """The word of the innermost opener, or "" at the top level."""
        return self.openers[-1].word if self.openers else ""

    def statement_starts(self) -> Iterator[int]:
        """Where the unfinished statements or members start, the innermost first."""
        symbols = _symbols(self.parser)
        starts = [*self.parser.starts, self.span.start]
        for place in reversed(range(len(symbols))):
            after_line = symbols[place] == SEPARATOR and symbols[place - 1].startswith("<lines{")
            first_in_block = place == 0 or symbols[place] == "do"
            if after_line or (first_in_block and symbols[place + 1 : place + 2] != ["<lines{statement}>"]):
                yield starts[place + 1]

    @cached_property
    def statement(self) -> Span:
        """The innermost unfinished statement, up to the end of its first line."""
        start = next(self.statement_starts(), self.span.start)
        return Span(self.source, start, min(line_end(self.source, start), self.end))

    @cached_property
    def line(self) -> list[Token]:
        """The tokens that come before this one on its line."""
        start = line_start(self.source, self.span.start)
        return [token for token in self.before if token[2] >= start]


def openers(parser: Parser) -> list[Opener]:
    """All that is open, the innermost last."""
    found = []
    header = None  # the word that the next `do` belongs to
    for symbol, start, value in zip(_symbols(parser), parser.starts, parser.values, strict=True):
        word, start = ("${", value[3] - 2) if symbol == "STRING_START" else (symbol, start)
        opener = Opener(word, Span(parser.builder.source, start, start + len(word)))
        if word in CLOSERS or word in ("${", "class", "match"):
            found.append(opener)
        elif word == "do" and not (header and header.word == "match"):
            found.append(header or opener)
        elif word in (")", "]", "}", "STRING_END") or (word == "end" and header and found[-1:] == [header]):
            found.pop()  # closed by the last token, but not yet reduced
        if word in _BLOCK_WORDS:
            header = opener
        elif word in ("do", "<lines{statement}>"):
            header = None
    return found


def _symbols(parser: Parser) -> list[str]:
    return [_SYMBOLS.get(state, "") for state in parser.states]


def line_start(source: Source, offset: int) -> int:
    return source.text.rfind("\n", 0, offset) + 1


def line_end(source: Source, offset: int) -> int:
    end = source.text.find("\n", offset)
    return len(source.text) if end < 0 else end


def starts_line(span: Span) -> bool:
    text, position = span.source.text, span.start
    while position and text[position - 1] in " \t":
        position -= 1
    return position == 0 or text[position - 1] == "\n"


def indentation(span: Span) -> int:
    """Of the line on which the span starts."""
    line = span.source.line_text(span.line)
    return len(line[: len(line) - len(line.lstrip(" \t"))].expandtabs(4))
