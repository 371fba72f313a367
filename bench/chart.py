"""Draws the results as an SVG bar chart, with one panel for each contest."""

from collections.abc import Iterator, Mapping
from html import escape
from math import ceil

from tables import Contest, Results, ratios

MARGIN, LABELS, PANEL, GUTTER, HEAD, ROW = 20, 130, 330, 55, 72, 28
# A longer bar fades out here, so that one outlier does not flatten the rest. Its figure still stands beside it.
LONGEST = 5
STYLE = """
svg { --paper: #fff; --ink: #24292f; --faint: #667080; --rule: #e4e7eb; --ours: #c2452d; --theirs: #b4bdc9 }
@media (prefers-color-scheme: dark) {
  svg { --paper: #14181f; --ink: #e6edf3; --faint: #9aa5b3; --rule: #2b323c; --ours: #ee7a5f; --theirs: #566272 }
}
text { font: 13px system-ui, sans-serif; fill: var(--ink); dominant-baseline: central }
.title { font-size: 15px; font-weight: 600 }
.mean { font-weight: 600 }
.small { font-size: 11px; fill: var(--faint) }
.figure { font-size: 11px; paint-order: stroke; stroke: var(--paper); stroke-width: 3px }
.paper { fill: var(--paper) }
.ours { fill: var(--ours) }
.theirs { fill: var(--theirs) }
.rule { stroke: var(--rule) }
.peer { stroke: var(--ink); stroke-dasharray: 3 3 }
stop { stop-color: var(--paper) }
"""


def chart(panels: Mapping[Contest, Results]) -> str:
    first, results = next(iter(panels.items()))
    labels = list(ratios(results, first.peer, first.peer))
    width, height = MARGIN + LABELS + len(panels) * (PANEL + GUTTER), HEAD + len(labels) * ROW + 2 * MARGIN
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" role="img">',
        "<title>CPU time of each benchmark, as a multiple of its peer's</title>",
        f"<style>{STYLE}</style>",
        '<linearGradient id="fade"><stop stop-opacity="0"/><stop offset="1"/></linearGradient>',
        f'<rect class="paper" width="{width}" height="{height}" rx="8"/>',
        _line(MARGIN, _middle(len(results)) - ROW / 2, width - MARGIN, _middle(len(results)) - ROW / 2, "rule"),
    ]
    for row, label in enumerate(labels):
        parts.append(_text(MARGIN + LABELS - 10, _middle(row), label, "" if label in results else "mean", "end"))
    for index, (contest, results) in enumerate(panels.items()):
        parts += _panel(MARGIN + LABELS + index * (PANEL + GUTTER), contest, results)
    return "\n".join([*parts, "</svg>\n"])


def _panel(left: float, contest: Contest, results: Results) -> Iterator[str]:
    series = {engine: list(ratios(results, engine, contest.peer).values()) for engine in contest.engines}
    most = min(LONGEST, max(2, ceil(max(map(max, series.values())))))
    unit, bottom = PANEL / most, HEAD + (len(results) + 1) * ROW
    yield _text(left, MARGIN + 6, f"Time ÷ {contest.peer}'s (less is faster)", "title")
    for tick in range(most + 1):
        yield _line(left + tick * unit, HEAD - 4, left + tick * unit, bottom, "rule")
        yield _text(left + tick * unit, bottom + 12, contest.peer if tick == 1 else f"{tick}×", "small", "middle")
    figures = []
    for index, (engine, values) in enumerate(series.items()):
        colour = "theirs" if index else "ours"
        yield _bar(left + index * 110, MARGIN + 31, 11, colour)
        yield _text(left + index * 110 + 16, MARGIN + 31, engine if index else f"brick {engine}", "")
        for row, value in enumerate(values):
            y, length = _middle(row) + 11 * (index - (len(series) - 1) / 2), min(value, most) * unit
            yield _bar(left, y, length, colour)
            if value > most:
                yield f'<rect x="{left + length - 39}" y="{y - 5.5}" width="40" height="11" fill="url(#fade)"/>'
            figures.append(_text(left + length + 5, y, f"{value:.2f}", "figure small" if index else "figure"))
    yield _line(left + unit, HEAD - 4, left + unit, bottom, "peer")
    yield from figures


def _middle(row: int) -> float:
    return HEAD + (row + 0.5) * ROW


def _bar(x: float, y: float, length: float, style: str) -> str:
    return f'<rect class="{style}" x="{x:.1f}" y="{y - 5:.1f}" width="{length:.1f}" height="10" rx="2"/>'


def _line(x1: float, y1: float, x2: float, y2: float, style: str) -> str:
    return f'<path class="{style}" d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}"/>'


def _text(x: float, y: float, words: str, style: str, anchor: str = "start") -> str:
    return f'<text class="{style}" x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(words)}</text>'
