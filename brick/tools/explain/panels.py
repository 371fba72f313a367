"""The right side of the page: a panel for each function, and one for the errors."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from brick.compiler.ir import Block
from brick.compiler.listing import Listing
from brick.diagnostics.data import Diagnostic, has_errors
from brick.source import Span
from brick.tools.explain.graphs import constraint_graphs, control_flow, value_path
from brick.tools.explain.markup import Content, Html, clipped, note, tabs, tag
from brick.tools.explain.study import Study, Unit
from brick.tools.trace.table import Cell, Row

MOST_DIAGNOSTICS = 20
MOST_VARIABLES = 40
MOST_TABS = 12
MOST_SPECIALISATIONS = 4
MOST_ROWS = 500
MOST_EFFECTS = 6
MOST_IR_LINES = 400
LONGEST_TEXT = 400
LONGEST_OUTPUT = 2000

COLUMNS = {"direct": "as a run", "checker": "as a proof", "compiler": "as machine code"}
IR_LABEL = re.compile(r'[\w.$"-]+:')


def section(title: str, about: Content, *content: Content) -> Html:
    return tag("section", tag("h3", title, tag("small", about)), content)


def legend(**meanings: str) -> list[Html]:
    return [tag(f"span.key.{style}", meaning) for style, meaning in meanings.items()]


class Panels:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.is_rejected = has_errors(study.diagnostics)
        self.instances = ["checker"] if self.is_rejected else list(COLUMNS)
        self.rows: dict[Span | None, list[Row]] = {}
        for _, _, rows in study.table.by_line(study.program.sources):
            for row in rows:
                self.rows.setdefault(row[0].owner, []).append(row)

    def key_of(self, span: Span | None) -> str | None:
        return self.study.key(span.source, span.line) if span and span.source in self.study.program.sources else None

    def diagnostics(self) -> Iterator[Content]:
        found = self.study.diagnostics
        yield tag("header", tag("h2", "Rejected" if self.is_rejected else "Warnings"))
        yield map(self.diagnostic, found[:MOST_DIAGNOSTICS])
        if len(found) > MOST_DIAGNOSTICS:
            yield note(f"And {len(found) - MOST_DIAGNOSTICS:,} more: `brick check` lists them all.")

    def diagnostic(self, found: Diagnostic) -> Html:
        return tag(
            f"section.diagnostic.{found.severity}",
            tag("h4", _with_code(found.title)),
            value_path(found, self.key_of),
            tag("p.hint", tag("b", "Hint "), _with_code(found.hint)) if found.hint else None,
        )

    def unit(self, unit: Unit) -> Iterator[Content]:
        type_ = tag("code.type", clipped(self.study.type_of(unit.subject), 2000)) if unit.subject else None
        yield tag("header", tag("h2", unit.name), type_)
        yield self.primitives(unit)
        yield self.constraints(unit)
        yield self.code(unit)
        yield self.variables(unit)
        if unit.span is None and not self.is_rejected:
            output = tag("pre.output", clipped(self.study.output, LONGEST_OUTPUT)) if self.study.output else None
            about = "on the direct interpreter, with no input and no arguments"
            yield section("Output", about, output, note(self.study.ending or "It ran to its end."))

    def primitives(self, unit: Unit) -> Html:
        rows = self.rows.get(unit.span, [])
        heads = [tag(f"th.{name}", name, tag("small", COLUMNS[name])) for name in self.instances]
        body = [
            tag(
                "tr",
                tag("td.number", str(site.line)),
                tag("td.site", tag("b", site.primitive), " ", clipped(site.detail, 60)),
                [tag(f"td.{name}", _cell(cells.get(name))) for name in self.instances],
                data_line=self.study.key(site.span.source, site.line),
            )
            for site, cells in rows[:MOST_ROWS]
        ]
        table = tag(
            "table", tag("thead", tag("tr", tag("th.number", "line"), tag("th.site", "primitive"), heads)), body
        )
        cut = note(f"Only the first {MOST_ROWS} of {len(rows):,}.") if len(rows) > MOST_ROWS else None
        about = ["what eval asks of each instance", tag("button.whole", "show every line", type="button")]
        return section("Primitives", about, tag("div.primitives", table), cut)

    def constraints(self, unit: Unit) -> Html:
        graphs, units = self.study.graphs, self.study.units
        spans = [unit.span] if unit.span else [span for span in graphs if span not in units]
        pages = [
            (graphs[span][0].name, constraint_graphs(graphs[span][1], self.key_of), self.key_of(span))
            for span in spans[:MOST_TABS]
            if span in graphs
        ]
        keys = legend(positive="value", negative="demand", shared="shared", argument="argument", flow="flows to")
        if not pages:
            absent = "The page has no room for this graph." if unit.span else "The top level declares no variable."
            return section("Constraint graph", None, note(absent))
        cut = note(f"Only the first {MOST_TABS} of {len(spans)} names.") if len(spans) > MOST_TABS else None
        return section("Constraint graph", keys, pages[0][1] if unit.span else tabs(pages), cut)

    def code(self, unit: Unit) -> Html:
        if not unit.listings:
            why = (
                "A rejected program is not compiled." if self.is_rejected else "No call reaches it, so it has no code."
            )
            return section("Control flow and IR", None, note(why))
        shown = unit.listings[:MOST_SPECIALISATIONS]
        pages = [(listing.title, self.listing(listing, unit), None) for listing in shown]
        cut = note(f"Only {len(shown)} of {len(unit.listings)} specialisations.") if shown != unit.listings else None
        keys = legend(join="coalesced join", loop="loop head", back="back edge")
        return section("Control flow and IR", keys, tabs(pages), cut)

    def listing(self, listing: Listing, unit: Unit) -> Html:
        def lines_of(block: Block) -> list[tuple[str, int]]:
            origins = [unit.origins[line] for line in block.lines if line in unit.origins and "%r" in line]
            return [(self.study.key(source, line), line) for source, line in origins]

        def ir(title: str, text: str, *, linked: bool) -> Html:
            lines = [line for line in text.split("\n") if line and not line.startswith(";")]
            keys = [linked and "%r" in line and unit.origins.get(line.strip()) for line in lines[:MOST_IR_LINES]]
            shown = [
                _ir_line(line, self.study.key(*key) if key else None) for line, key in zip(lines, keys, strict=False)
            ]
            cut = f"… {len(lines) - MOST_IR_LINES:,} more lines" if len(lines) > MOST_IR_LINES else None
            return tag("figure.ir", tag("figcaption", tag("b", title)), tag("pre", shown, cut))

        before = ir("IR before optimisation", listing.before, linked=True)
        after = ir("IR after optimisation", listing.after, linked=False)
        return tag("div.listing", control_flow(listing.blocks, lines_of), tag("div.irs", before, after))

    def variables(self, unit: Unit) -> Html | None:
        variables = sorted(unit.variables.values(), key=lambda variable: variable.span.start)
        rows = [
            tag(
                "tr",
                tag("th", v.name),
                tag("td", clipped(self.study.type_of(v), LONGEST_TEXT)),
                data_line=self.key_of(v.span),
            )
            for v in variables[:MOST_VARIABLES]
        ]
        cut = note(f"Only the first {MOST_VARIABLES} of {len(variables):,}.") if len(variables) > len(rows) else None
        return section("Names", "with their inferred types", tag("table.names", rows), cut) if rows else None


def _cell(cell: Cell | None) -> Content:
    if cell is None:
        return tag("i", "not reached")
    effects: Sequence[str] = cell.effects
    if len(effects) > MOST_EFFECTS:
        effects = [*effects[:MOST_EFFECTS], f"… {len(effects) - MOST_EFFECTS:,} more"]
    return [
        [tag("div", clipped(line, LONGEST_TEXT)) for line in cell.lines()],
        [tag("div.effect", clipped(effect, LONGEST_TEXT)) for effect in effects],
    ]


def _ir_line(line: str, key: str | None) -> Html:
    is_label = IR_LABEL.match(line)
    return tag(
        "span.label" if is_label else "span", is_label[0] if is_label else clipped(line, 200), "\n", data_line=key
    )


def _with_code(message: str) -> Content:
    return [tag("code", piece) if n % 2 else piece for n, piece in enumerate(clipped(message, 2000).split("`"))]
