"""The results, and their tables. These are Markdown, padded so that they also read well on a terminal."""

from collections.abc import Sequence
from statistics import geometric_mean
from typing import NamedTuple

from timing import Cost

# For each program, the cost on each engine.
Results = dict[str, dict[str, Cost]]


class Contest(NamedTuple):
    """Engines that run at one size, and are compared with one peer."""

    size: str
    peer: str
    engines: tuple[str, ...]


class Turnaround(NamedTuple):
    task: str
    seconds: float
    peer: str
    peer_seconds: float


def ratios(results: Results, engine: str, peer: str) -> dict[str, float]:
    """The engine's time over its peer's, for each program and then on average."""
    each = {program: costs[engine].seconds / costs[peer].seconds for program, costs in results.items()}
    return each | {"geometric mean": geometric_mean(each.values())}


def contest_table(contest: Contest, results: Results) -> str:
    names = (contest.peer, *contest.engines)
    by_engine = [ratios(results, engine, contest.peer) for engine in contest.engines]
    rows = [
        [
            "program",
            *(f"{engine} ÷ {contest.peer}" for engine in contest.engines),
            *(f"{name} s" for name in names),
            *(f"{name} MB" for name in names),
        ]
    ]
    for label in by_engine[0]:
        costs = [results[label][name] for name in names] if label in results else []
        cells = [label, *(f"{each[label]:.2f}" for each in by_engine)]
        cells += [f"{cost.seconds:.2f}" for cost in costs] + [f"{cost.megabytes:.0f}" for cost in costs]
        rows.append(cells + [""] * (len(rows[0]) - len(cells)))
    heading = f"{' and '.join(contest.engines)} against {contest.peer}, at the {contest.size} size"
    return f"{heading} (CPU seconds, start-up included, and peak memory):\n\n{_table(rows)}"


def turnaround_table(results: Sequence[Turnaround]) -> str:
    rows = [
        [f"{r.task} ÷ {r.peer}", f"{r.seconds / r.peer_seconds:.2f}", f"{r.seconds:.3f}", f"{r.peer_seconds:.3f}"]
        for r in results
    ]
    return f"Turnaround:\n\n{_table([['task ÷ peer', 'ratio', 'task s', 'peer s'], *rows])}"


def _table(rows: list[list[str]]) -> str:
    first, *others = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [[row[0].ljust(first), *map(str.rjust, row[1:], others)] for row in rows]
    lines.insert(1, ["-" * first, *("-" * (width - 1) + ":" for width in others)])
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)
