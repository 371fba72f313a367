"""Traces as text: one instance in the order of its steps, or several side by side."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import TextIO

from brick.diagnostics.excerpts import cells, harmless
from brick.source import Source
from brick.tools.trace.steps import Step
from brick.tools.trace.table import Table

BOLD, DIM, CYAN, GREEN = "1", "2", "36", "32"
WIDTH_IN_A_PIPE = 140
NARROWEST_COLUMN = 12
SITE_WIDTH = 22
DEEPEST_INDENT = 20


class Printer:
    def __init__(self, file: TextIO, sources: Sequence[Source]) -> None:
        self.file, self.sources = file, sources
        self.in_colour = file.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
        self.width = shutil.get_terminal_size().columns if file.isatty() else WIDTH_IN_A_PIPE
        self.last_line: tuple[Source, int, int] | None = None

    def print(self, *pieces: tuple[str, str]) -> None:
        """Each piece is a text and its style."""
        texts = [(harmless(text), style) for text, style in pieces]
        line = "".join(f"\x1b[{style}m{text}\x1b[0m" if style and self.in_colour else text for text, style in texts)
        self.file.write(line.rstrip(" ") + "\n")

    def source_line(self, source: Source, line: int, indent: str = "") -> None:
        place = str(line) if source is self.sources[0] else f"{source.path}:{line}"
        text = source.line_text(line).strip().expandtabs(1)
        shown = text if len(text) <= 2 * self.width else text[: 2 * self.width] + "…"
        self.print((f"{place:>4} │ {indent}", DIM), (shown, BOLD))

    def step(self, step: Step) -> None:
        if step.idle:
            return
        source, line, indent = step.site.span.source, step.site.line, "  " * min(step.depth, DEEPEST_INDENT)
        if self.last_line != (source, line, step.depth):
            self.last_line = source, line, step.depth
            self.source_line(source, line, indent)
        margin = (f"     │ {indent}  ", DIM)
        self.print(margin, (_padded(str(step.site), SITE_WIDTH), CYAN), (f" {step.text}", ""))
        for effect in step.effects:
            self.print(margin, (" " * (SITE_WIDTH + 3) + effect, GREEN))

    def output(self, text: str) -> None:
        """What the traced program prints."""
        for line in text.removesuffix("\n").split("\n"):
            self.print((" out │ ", DIM), (line.expandtabs(), ""))

    def side_by_side(self, table: Table, instances: Sequence[str]) -> None:
        room = self.width - 9 - SITE_WIDTH
        widths = [SITE_WIDTH, *[max(NARROWEST_COLUMN, room // len(instances) - 3)] * len(instances)]
        self.row([["primitive"], *([name] for name in instances)], widths, [BOLD] * len(widths))
        self.print(("─────┼─" + "─┼─".join("─" * w for w in [SITE_WIDTH + 2, *widths[1:]]), DIM))
        for source, line, rows in table.by_line(self.sources):
            self.source_line(source, line)
            for site, row in rows:
                columns = [row[name].lines() if name in row else ["·"] for name in instances]
                self.row([[str(site)], *columns], widths, [CYAN, *[""] * len(instances)])

    def row(self, columns: Sequence[Sequence[str]], widths: Sequence[int], styles: Sequence[str]) -> None:
        wrapped = [
            [part for text in column for part in _wrapped(harmless(text), width)]
            for column, width in zip(columns, widths, strict=True)
        ]
        for parts in zip_longest(*wrapped, fillvalue=""):
            pieces = [("     │   ", DIM)]
            for part, width, style in zip(parts, widths, styles, strict=True):
                pieces += [(_padded(part, width), style), (" │ ", DIM)]
            self.print(*pieces[:-1])


def _padded(text: str, width: int) -> str:
    return text + " " * (width - cells(text))


def _wrapped(text: str, width: int) -> Iterator[str]:
    """Breaks at a space where there is one. Unlike textwrap, it counts the cells of a terminal."""
    while cells(text) > width:
        fits = next(end for end in range(width, 0, -1) if cells(text[:end]) <= width)
        space = text.rfind(" ", 3, fits + 1)
        cut = space if space > 0 else fits
        yield text[:cut]
        text = "  " + text[cut:].lstrip(" ")
    yield text
