"""Diagnostics as people read them.

The layout is a list of pieces of text, each with a style. No text is ever parsed as markup.
"""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import groupby
from typing import TextIO

from brick.diagnostics.data import Diagnostic, Mark
from brick.diagnostics.excerpts import excerpt_of, harmless
from brick.source import Span

Piece = tuple[str, str]  # text, and its style in rich's words

_SEVERITY_STYLES = {"error": "bold red", "warning": "bold yellow"}
_OTHER_MARK_STYLE = "bold cyan"
_MARGIN_STYLE = "blue"
_STORY = ["origin", "step", "use", "note"]


def report(diagnostics: Sequence[Diagnostic], file: TextIO) -> None:
    """Write diagnostics, in colour where that is a terminal that wants it."""
    if not diagnostics:
        return
    pieces = [piece for diagnostic in diagnostics for piece in (*_layout(diagnostic), ("\n", ""))][:-1]
    with suppress(OSError):  # the verdict stands, whether or not anyone is left to read it
        _write(pieces, file)


def _write(pieces: list[Piece], file: TextIO) -> None:
    if file.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb":
        from rich.console import Console
        from rich.text import Text

        # Only the terminal may wrap lines, or a path would no longer be one word to click on.
        Console(file=file, force_terminal=True).print(Text.assemble(*pieces), end="", soft_wrap=True)
    else:
        file.write(_plain(pieces))
    file.flush()


def render(diagnostic: Diagnostic) -> str:
    """A diagnostic as plain lines, each with its line end."""
    return _plain(list(_layout(diagnostic)))


def excerpt(span: Span) -> str:
    """The span's line and a line of carets, without a last line end."""
    mark = Mark(span)
    return _plain(list(_marked_line([mark], mark, "", len(str(span.line))))).removesuffix("\n")


def _plain(pieces: list[Piece]) -> str:
    return "".join(text for text, _ in pieces)


def _layout(diagnostic: Diagnostic) -> Iterator[Piece]:
    main = diagnostic.marks[0]
    style = _SEVERITY_STYLES[diagnostic.severity]
    yield f"{harmless(str(main.span))}: ", "bold"
    yield f"{diagnostic.severity}: ", style
    yield _paragraph(diagnostic.title, 2), "bold"

    marks = sorted(dict.fromkeys(diagnostic.marks), key=lambda mark: _STORY.index(mark.role))
    margin = max(len(str(mark.span.line)) for mark in marks)
    for number, (_, group) in enumerate(groupby(marks, key=_shown_line)):
        on_line = list(group)
        # The heading has named the main place already, and that is enough when it comes first.
        places = [str(mark.span) for mark in on_line if number or mark is not main]
        if places:
            yield f" {' ' * margin}--> ", _MARGIN_STYLE
            yield harmless(", ".join(dict.fromkeys(places))) + "\n", ""
        if on_line[0].span.source.text or on_line[0].message:
            yield from _marked_line(on_line, main, style, margin)
    if diagnostic.hint:
        yield f" {' ' * margin} hint: ", "bold green"
        yield _paragraph(diagnostic.hint, margin + 8), ""


def _shown_line(mark: Mark) -> object:
    """Marks share an excerpt when this is the same for them."""
    return mark.span.source.path, mark.span.line, excerpt_of(mark.span).text


def _marked_line(marks: list[Mark], main: Mark, main_style: str, margin: int) -> Iterator[Piece]:
    yield f" {marks[0].span.line:>{margin}} |", _MARGIN_STYLE
    yield f" {excerpt_of(marks[0].span).text}".rstrip(" ") + "\n", ""
    for mark in marks:
        _, column, width = excerpt_of(mark.span)
        underline, style = ("^", main_style) if mark is main else ("-", _OTHER_MARK_STYLE)
        yield f" {' ' * margin} | {' ' * column}", _MARGIN_STYLE
        yield _paragraph(f"{underline * width} {mark.message}".rstrip(), margin + column + width + 5), style


def _paragraph(text: str, indent: int) -> str:
    return ("\n" + " " * indent).join(map(harmless, text.split("\n"))) + "\n"
