"""The page as a whole: the source on the left, and the panel of whatever is chosen on the right."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from importlib.resources import files

from pygments.token import STANDARD_TYPES

from brick.semantics.program import Program
from brick.source import Source
from brick.tools.explain.markup import Content, Html, clipped, note, tag
from brick.tools.explain.panels import Panels
from brick.tools.explain.study import Study, Unit
from brick.tools.highlight import BrickLexer

MOST_LINES = 3000
LONGEST_LINE = 300
# In characters. Functions get their panels in turn until these are used up.
ROOM_FOR_PANELS = 3_000_000

HEAD = Html(
    '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
    '<meta http-equiv="Content-Security-Policy" '
    """content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">"""
)


def page(program: Program) -> str:
    study = Study(program)
    panels = Panels(study)
    rank = {source: index for index, source in enumerate(program.sources)}
    units = sorted(study.units.values(), key=lambda u: (rank[u.span.source], u.span.start) if u.span else (-1, 0))

    articles = {"diagnostics": tag("article", panels.diagnostics(), id="diagnostics")} if study.diagnostics else {}
    links = [tag("a.problem", "errors" if panels.is_rejected else "warnings", href="#diagnostics")] * len(articles)
    ids: dict[Unit, str] = {}
    room = ROOM_FOR_PANELS
    for unit in units:
        if room > 0:
            name = ids[unit] = f"unit-{len(ids)}"
            articles[name] = tag("article", panels.unit(unit), id=name)
            links.append(tag("a", clipped(_title(unit), 40), href=f"#{name}"))
            room -= len(articles[name])
    if len(ids) < len(units):
        articles["omitted"] = tag("article", note("The page has no room for this function."), id="omitted")
        links.append(tag("a", f"and {len(units) - len(ids):,} more", href="#omitted"))

    first = next((ids[unit] for unit in ids if unit.span and unit.span.source is program.source), "unit-0")
    file_name = os.path.basename(program.source.path)
    side = tag(
        "aside",
        tag("header", tag("span.logo", "brick"), " explain ", tag("h1", file_name)),
        tag("nav", links, aria_label="Functions"),
        tag("div.sources", [_listing(source, study, units, ids) for source in program.sources]),
        tag("footer", "Choose a function or a line; ↑ and ↓ move on."),
    )
    main = tag("main", articles.values(), data_first="diagnostics" if panels.is_rejected else first)
    head = tag("head", HEAD, tag("title", f"{file_name}: brick explain"), tag("style", _asset("page.css")))
    return "<!DOCTYPE html>\n" + tag("html", head, tag("body", side, main, tag("script", _asset("page.js"))), lang="en")


def _asset(name: str) -> Html:
    return Html(files("brick.tools.explain").joinpath(name).read_text(encoding="utf-8"))


def _title(unit: Unit) -> str:
    return f"function, line {unit.span.line}" if unit.span and unit.name == "function" else unit.name


def _listing(source: Source, study: Study, units: Sequence[Unit], ids: dict[Unit, str]) -> Iterator[Content]:
    lines = source.text.removesuffix("\n").split("\n")
    owners = _owners(source, units)
    roles = {m.span.line: m.role for d in study.diagnostics for m in reversed(d.marks) if m.span.source is source}
    if source is not study.program.source:
        yield tag("h2", source.path)
    for number, line in enumerate(lines[:MOST_LINES], 1):
        yield tag(
            f"div.line.{roles.get(number, '')}",
            tag("span.number", str(number)),
            tag("code", _highlighted(clipped(line, LONGEST_LINE))),
            data_key=study.key(source, number),
            data_panel=ids.get(owners.get(number, units[0]), "omitted"),
        )
    if len(lines) > MOST_LINES:
        yield note(f"Only the first {MOST_LINES:,} of {len(lines):,} lines.")


def _owners(source: Source, units: Sequence[Unit]) -> dict[int, Unit]:
    """The innermost function on each line. The line where an anonymous one starts stays with what surrounds it."""
    owners = {}
    for unit in units:
        if unit.span and unit.span.source is source:
            first = unit.span.line + (unit.name == "function")
            owners.update(dict.fromkeys(range(first, unit.last_line + 1), unit))
    return owners


def _highlighted(line: str) -> Iterator[Content]:
    """No token of brick spans lines, so each can be coloured alone."""
    for _, kind, text in BrickLexer().get_tokens_unprocessed(line):
        style = STANDARD_TYPES.get(kind, "")
        yield text if style in ("", "w", "n", "p") else tag(f"span.t-{style}", text)
