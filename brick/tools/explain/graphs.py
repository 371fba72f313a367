"""The three kinds of graph on the page: constraints, control flow, and the path of an offending value."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Sequence

from brick.checker.display.snapshots import Graph, Stages
from brick.compiler.ir import Block
from brick.diagnostics.data import Diagnostic, Mark
from brick.semantics.names import count
from brick.source import Span
from brick.tools.explain.drawing import Arrow, Box, drawing
from brick.tools.explain.markup import Html, clipped, note, tag

MOST_NODES = 40
MOST_BLOCKS = 60

KeyOf = Callable[[Span | None], str | None]

POLARITIES = {"+": ("positive", "a value"), "-": ("negative", "a demand"), "": ("plain", "")}
ROLES = ("origin", "step", "use", "note")


def constraint_graphs(stages: Stages, key_of: KeyOf) -> Html:
    shown = [
        ("As built", "what closure left", stages.built),
        ("Canonised", "one constructor to a node", stages.canonised),
        ("Minimised", "equal nodes merged", stages.minimised),
    ]
    figures = [
        tag(
            "figure",
            tag("figcaption", tag("b", title), tag("span.count", count(len(graph.nodes), "node")), tag("small", about)),
            tag("div.canvas", _constraints(graph, f"The constraint graph: {title.lower()}", key_of)),
            note(f"Only the {MOST_NODES} nodes nearest to the root.") if len(graph.nodes) > MOST_NODES else None,
        )
        for title, about, graph in shown
    ]
    return tag("div.stages", figures)


def _constraints(graph: Graph, description: str, key_of: KeyOf) -> Html:
    if not graph.nodes:
        return note("Too large to compute.")
    kept = _nearest(graph)
    boxes = []
    for index in kept:
        node = graph.nodes[index]
        style, meaning = POLARITIES[node.polarity]
        facts = [node.text or "a variable", meaning, "shared with an enclosing scope" if node.shared else ""]
        tooltip = ", ".join(filter(None, facts))
        style += ".shared" * node.shared + ".root" * (index == 0)
        boxes.append(Box([clipped(node.text, 28)] if node.text else [], style, tooltip, key_of(node.span)))
    labels: dict[tuple[int, int], list[str]] = {}
    for source, label, target in graph.edges:
        labels.setdefault((source, target), []).append(_short(label, graph.nodes[source].text))
    edges = [(*ends, clipped(" ".join(sorted(names)), 20), "") for ends, names in labels.items()]
    # Whichever way a value flows, the end that is nearer to the root stands higher.
    arrows = [
        Arrow(kept[source], kept[target], label, style, backwards=style == "flow" and kept[source] > kept[target])
        for source, target, label, style in [*edges, *((*ends, "", "flow") for ends in graph.flows)]
        if source in kept and target in kept
    ]
    return drawing(boxes, arrows, description)


def _short(label: str, constructor: str) -> str:
    """`+Node/3.0` as `+Node.0`, or as `+0` where no other tag has values."""
    return re.sub(r"(\w+)/\d+\.", "" if constructor.count("(") == 1 else r"\1.", label)


def _nearest(graph: Graph) -> dict[int, int]:
    """The nodes to draw, each with its new number."""
    neighbours: dict[int, list[int]] = {}
    for one, other in [*((edge[0], edge[2]) for edge in graph.edges), *graph.flows]:
        neighbours.setdefault(one, []).append(other)
        neighbours.setdefault(other, []).append(one)
    found = [0]
    for node in found:
        found += [near for near in dict.fromkeys(neighbours.get(node, ())) if near not in found]
        if len(found) >= MOST_NODES:
            break
    return {node: number for number, node in enumerate(found[:MOST_NODES])}


def control_flow(blocks: Sequence[Block], lines_of: Callable[[Block], list[tuple[str, int]]]) -> Html:
    """`lines_of` gives the key and the number of each source line that has instructions in a block."""
    runs = _runs(blocks)
    numbers = {run[0].name: number for number, run in enumerate(runs[:MOST_BLOCKS])}
    failures = {block.name for block in blocks if block.role == "fail"}
    boxes, arrows = [], []
    for number, run in enumerate(runs[:MOST_BLOCKS]):
        first, last = run[0], run[-1]
        lines = dict(line for block in run for line in lines_of(block))
        low, high = min(lines.values(), default=0), max(lines.values(), default=0)
        checks = sum(name in failures for block in run for name in block.successors)
        facts = [
            {"join": "coalesced join", "loop": "loop head"}.get(first.role),
            lines and (f"line {low}" if low == high else f"lines {low}–{high}"),
            checks and count(checks, "check"),
        ]
        instructions = clipped("\n".join(line for block in run for line in block.lines), 600)
        captions = [first.name, *(fact for fact in facts if isinstance(fact, str))]
        boxes.append(Box(captions, f"block.{first.role}", instructions, " ".join(lines) or None))
        for target in (numbers[name] for name in last.successors if name in numbers):
            arrows.append(Arrow(number, target, "back edge", "back", True) if last.goes_back else Arrow(number, target))
    cut = note(f"Only the first {MOST_BLOCKS} of {len(runs):,} blocks.") if len(runs) > MOST_BLOCKS else None
    return tag("figure.cfg", tag("div.canvas", drawing(boxes, arrows, "The control-flow graph")), cut)


def _runs(blocks: Sequence[Block]) -> list[list[Block]]:
    """The blocks that can be reached, each with those that go on from it after a check has passed."""
    named = {block.name: block for block in blocks if block.role != "fail"}
    runs, seen = [[blocks[0]]], {blocks[0].name}
    for run in runs:
        for block in run:
            following = [named[name] for name in block.successors if name in named and name not in seen]
            seen.update(block.successors)
            if len(following) == 1 and following[0].role in ("ok", "start"):
                run += following
            else:
                runs += [[successor] for successor in following]
    return runs


def value_path(diagnostic: Diagnostic, key_of: KeyOf) -> Html:
    marks = sorted(dict.fromkeys(diagnostic.marks), key=lambda mark: ROLES.index(mark.role))
    boxes = [_mark(mark, key_of) for mark in marks]
    way = [number for number, mark in enumerate(marks) if mark.role != "note"] or [0]
    arrows = [Arrow(way[at - 1], way[at], "", "offending") for at in range(1, len(way))]
    asides = [number for number in range(len(marks)) if number not in way]
    arrows += [Arrow(above, number, "", "aside") for above, number in zip([way[-1], *asides], asides, strict=False)]
    return tag("div.canvas", drawing(boxes, arrows, "The path of the offending value"))


def _mark(mark: Mark, key_of: KeyOf) -> Box:
    source, start, end = mark.span
    line, column = source.position(start)
    text = source.line_text(line).replace("\t", " ")
    before, marked, after = (
        text[: column - 1].lstrip(),
        text[column - 1 :][: end - start],
        text[column - 1 + end - start :],
    )
    heading = clipped(before[::-1], 44)[::-1], clipped(marked, 48), clipped(after.rstrip(), 24)
    caption = " · ".join(filter(None, [f"{os.path.basename(source.path)}:{line}:{column}", mark.message]))
    lines = ["".join(heading), clipped(caption, 120)]
    return Box(lines, f"mark.{mark.role}", mark.message, key_of(mark.span), heading)
