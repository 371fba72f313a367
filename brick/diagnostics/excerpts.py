"""A line of source as a terminal shows it: harmless, not too long, and with columns that can be trusted."""

from __future__ import annotations

import unicodedata
from typing import NamedTuple

from brick.source import Span

TAB_STOP = 4
# A longer line is cut down to this many characters around the place that is pointed at.
WINDOW = 110
LEAD = 40
CUT = "..."


class Excerpt(NamedTuple):
    """The first line of a span, and the cells of the terminal that the span takes up in it."""

    text: str
    column: int
    width: int


def excerpt_of(span: Span) -> Excerpt:
    line, column = span.source.position(span.start)
    text = span.source.line_text(line)
    start = column - 1
    left = 0 if len(text) <= WINDOW else max(0, min(start - LEAD, len(text) - WINDOW))
    right = left + WINDOW
    end = min(start + span.end - span.start, right)
    before = _append(CUT if left else "", text[left:start])
    through = _append(before, text[start:end])
    whole = _append(through, text[end:right]) + (CUT if right < len(text) else "")
    return Excerpt(whole.rstrip(" "), cells(before), max(1, cells(through) - cells(before)))


def harmless(text: str) -> str:
    """Text in which nothing can move the cursor, turn the line round, or hide."""
    if text.isprintable():
        return text
    return "".join(
        f"<U+{ord(character):04X}>" if unicodedata.category(character) in ("Cc", "Cf", "Cs", "Zl", "Zp") else character
        for character in text
    )


def cells(text: str) -> int:
    """How wide a terminal draws harmless text."""
    return len(text) if text.isascii() else sum(map(_cells, text))


def _cells(character: str) -> int:
    if unicodedata.category(character) in ("Mn", "Me"):
        return 0
    return 2 if unicodedata.east_asian_width(character) in ("W", "F") else 1


def _append(shown: str, text: str) -> str:
    """Add to the start of a line. Tabs become spaces, as the margin would shift the terminal's own stops."""
    first, *after_tabs = text.split("\t")
    shown += harmless(first)
    for piece in after_tabs:
        shown += " " * (TAB_STOP - cells(shown) % TAB_STOP) + harmless(piece)
    return shown
