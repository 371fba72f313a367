"""The steps of several instances, lined up by their sites."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from brick.source import Source
from brick.tools.trace.steps import Site, Step

SAMPLES = 3


class Cell:
    """What one instance did at one site: its first few different steps, and how often it took each."""

    def __init__(self) -> None:
        self.samples: Counter[str] = Counter()
        self.others = 0
        self.effects: list[str] = []  # of the first

    def add(self, step: Step) -> None:
        if not self.samples:
            self.effects = step.effects
        if step.text in self.samples or len(self.samples) < SAMPLES:
            self.samples[step.text] += 1
        else:
            self.others += 1

    def lines(self) -> list[str]:
        shown = [(text or "✓") + (f"  ({times} times)" if times > 1 else "") for text, times in self.samples.items()]
        return [*shown, f"… {self.others:,} more"] if self.others else shown


Row = tuple[Site, dict[str, Cell]]


class Table:
    def __init__(self) -> None:
        self.cells: dict[Site, dict[str, Cell]] = {}
        self.notable: set[Site] = set()

    def column(self, instance: str) -> Callable[[Step], None]:
        def report(step: Step) -> None:
            row = self.cells.setdefault(step.site, {})
            (row.get(instance) or row.setdefault(instance, Cell())).add(step)
            if not step.idle:
                self.notable.add(step.site)

        return report

    def by_line(self, sources: Sequence[Source]) -> Iterator[tuple[Source, int, list[Row]]]:
        """Within a line, sites keep the order of the instance that was traced first."""
        rank = {source: index for index, source in enumerate(sources)}

        def line_of(row: Row) -> tuple[int, int]:
            return rank[row[0].span.source], row[0].line

        rows = sorted((row for row in self.cells.items() if row[0] in self.notable), key=line_of)
        for (index, line), group in groupby(rows, key=line_of):
            yield sources[index], line, list(group)
