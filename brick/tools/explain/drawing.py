"""Directed graphs as inline SVG. grandalf puts the boxes in layers; the edges are drawn here."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from types import SimpleNamespace
from typing import Any, NamedTuple

from grandalf.graphs import Edge, Graph, Vertex
from grandalf.layouts import SugiyamaLayout

from brick.diagnostics.excerpts import cells, harmless
from brick.tools.explain.markup import Content, Html, tag

# In pixels. The style sheet sets the type in boxes to match.
CHARACTER, SMALL_CHARACTER, LINE = 7.3, 6.4, 15.0
PADDING, DOT, MARGIN, ARROW = 9.0, 16.0, 12.0, 6.0

Point = tuple[float, float]


class Box(NamedTuple):
    lines: Sequence[str]  # a heading and smaller lines; with none, the box is a dot
    style: str
    tooltip: str = ""
    keys: str | None = None  # of the source lines that light it up
    emphasis: tuple[str, str, str] | None = None  # the heading in three pieces, of which the second stands out


class Arrow(NamedTuple):
    source: int
    target: int
    label: str = ""
    style: str = ""
    backwards: bool = False  # it had better point up


class Route(NamedTuple):
    """An arrow from its upper box to its lower one."""

    arrow: Arrow
    stops: list[Any]  # the views of the boxes at both ends, and of the room that is kept for it between
    label: Any
    rises: bool


def drawing(boxes: Sequence[Box], arrows: Sequence[Arrow], description: str) -> Html:
    views = [_view(*_size(box)) for box in boxes]
    loops = {arrow.source: arrow for arrow in arrows if arrow.source == arrow.target}
    for index, arrow in loops.items():
        views[index].w += 2 * (24 + SMALL_CHARACTER * cells(arrow.label))
    routes, placed = _lay_out(views, [arrow for arrow in arrows if arrow.source != arrow.target])
    left, top = (min(v.xy[axis] - (v.w, v.h)[axis] / 2 for v in placed) - MARGIN for axis in (0, 1))
    right, bottom = (max(v.xy[axis] + (v.w, v.h)[axis] / 2 for v in placed) + MARGIN for axis in (0, 1))
    for index in loops:
        views[index].w = _size(boxes[index])[0]
    ports = _ports(routes)
    return tag(
        "svg.graph",
        [_route(route, ports[number, 0], ports[number, -1]) for number, route in enumerate(routes)],
        [_loop(arrow, views[index]) for index, arrow in loops.items()],
        [_box(box, view) for box, view in zip(boxes, views, strict=True)],
        viewBox=f"{left:.0f} {top:.0f} {right - left:.0f} {bottom - top:.0f}",
        width=round(right - left),
        height=round(bottom - top),
        style=f"min-width:{0.75 * (right - left):.0f}px",
        role="img",
        aria_label=description,
    )


def _view(width: float, height: float) -> Any:
    return SimpleNamespace(w=width, h=height, xy=(0.0, 0.0))


def _size(box: Box) -> Point:
    if not box.lines:
        return DOT, DOT
    widths = [cells(harmless(line)) * (SMALL_CHARACTER if n else CHARACTER) for n, line in enumerate(box.lines)]
    return max(widths) + 2 * PADDING, LINE * len(box.lines) + PADDING


def _rising(count: int, arrows: Sequence[Arrow]) -> set[Arrow]:
    """Arrows to turn round so that no cycle is left: those that a depth-first search finds leading back."""
    leaving: list[list[tuple[Arrow, int]]] = [[] for _ in range(count)]
    for arrow in arrows:
        upper, lower = (arrow.target, arrow.source) if arrow.backwards else (arrow.source, arrow.target)
        leaving[upper].append((arrow, lower))
    is_open: dict[int, bool] = {}
    rising = {arrow for arrow in arrows if arrow.backwards}

    def visit(box: int) -> None:
        is_open[box] = True
        for arrow, lower in leaving[box]:
            if lower not in is_open:
                visit(lower)
            elif is_open[lower]:
                rising.symmetric_difference_update({arrow})
        is_open[box] = False

    for box in range(count):
        if box not in is_open:
            visit(box)
    return rising


def _lay_out(views: Sequence[Any], arrows: Sequence[Arrow]) -> tuple[list[Route], list[Any]]:
    """Each arrow passes through a small vertex of its own, which keeps room for its label."""

    def vertex(view: Any) -> Any:
        made = Vertex()
        made.view = view
        return made

    arrows = list(dict.fromkeys(arrows))
    rising = _rising(len(views), arrows)
    vertices = [vertex(view) for view in views]
    halves = []
    for arrow in arrows:
        middle = vertex(_view(max(2.0, SMALL_CHARACTER * cells(harmless(arrow.label))), 12.0 if arrow.label else 0.0))
        upper, lower = (arrow.target, arrow.source) if arrow in rising else (arrow.source, arrow.target)
        halves.append((Edge(vertices[upper], middle), Edge(middle, vertices[lower])))
        vertices.append(middle)

    between: dict[Any, list[Any]] = {}
    placed: list[Any] = []
    for component in Graph(vertices, [edge for pair in halves for edge in pair]).C:
        layout = SugiyamaLayout(component)
        layout.xspace, layout.yspace, layout.dw, layout.dh = 14, min(32, 10 + len(arrows) / 2), 2, 0
        layout.init_all(inverted_edges=[])
        layout.draw(2.5)
        for layer in layout.layers:
            for member in layer:
                member.view.clear = max(other.view.h for other in layer) / 2
        own = [member.view for layer in layout.layers for member in layer]
        shift = max((v.xy[0] + v.w / 2 for v in placed), default=0) + 24 - min(v.xy[0] - v.w / 2 for v in own)
        for view in own:
            view.xy = view.xy[0] + shift, view.xy[1]
        placed += own
        between |= {edge: [ranks[r].view for r in sorted(ranks)[1:-1]] for edge, ranks in layout.ctrls.items()}

    routes = []
    for arrow, (first, second) in zip(arrows, halves, strict=True):
        upper, middle, lower = first.v[0].view, first.v[1].view, second.v[1].view
        stops = [upper, *between.get(first, []), middle, *between.get(second, []), lower]
        routes.append(Route(arrow, stops, middle, arrow in rising))
    return routes, placed


def _ports(routes: Sequence[Route]) -> dict[tuple[int, int], Point]:
    """Where each route meets the box at each end. They are spread along its side, so that none cross there."""
    sides: dict[tuple[int, int], list[tuple[float, int]]] = {}
    for number, route in enumerate(routes):
        for end, neighbour in ((0, 1), (-1, -2)):
            sides.setdefault((id(route.stops[end]), end), []).append((route.stops[neighbour].xy[0], number))
    ports = {}
    for (_, end), meeting in sides.items():
        for place, (_, number) in enumerate(sorted(meeting)):
            view = routes[number].stops[end]
            gap = min(18.0, 0.8 * view.w / len(meeting))
            x, y = view.xy
            ports[number, end] = x + gap * (place - (len(meeting) - 1) / 2), y + view.h / (-2 if end else 2)
    return ports


def _route(route: Route, start: Point, end: Point) -> Html:
    """Straight through each layer, and curved only between them, so that it crosses no box."""
    first, *middle, last = route.stops
    points = [start, (start[0], first.xy[1] + first.clear + ARROW / 2 * route.rises)]
    for view in middle:
        x, y = view.xy
        points += [(x, y)] if view.clear < LINE / 2 else [(x, y - view.clear), (x, y + view.clear)]
    points += [(end[0], last.xy[1] - last.clear - ARROW / 2 * (not route.rises)), end]
    path = f"M{start[0]:.0f} {start[1]:.0f}" + "".join(
        f"V{y1:.0f}"
        if abs(x0 - x1) < 0.5
        else f"C{x0:.0f} {(y0 + y1) / 2:.0f} {x1:.0f} {(y0 + y1) / 2:.0f} {x1:.0f} {y1:.0f}"
        for (x0, y0), (x1, y1) in pairwise(points)
    )
    head = _head(start, -1) if route.rises else _head(end, 1)
    return _edge(route.arrow, path, head, route.label.xy)


def _loop(arrow: Arrow, view: Any) -> Html:
    (x, y), reach = view.xy, view.h / 2
    side = x + view.w / 2 - 7
    path = f"M{side:.0f} {y + reach:.0f}c0 12 26 12 26 {-reach:.0f}s-26 {-reach - 20:.0f} -26 {-reach - 3:.0f}"
    return _edge(arrow, path, _head((side, y - reach), 1), (side + 30 + SMALL_CHARACTER * cells(arrow.label) / 2, y))


def _head(tip: Point, direction: int) -> str:
    return f"M{tip[0]:.0f} {tip[1]:.0f}l-3.5 {-ARROW * direction:.0f}h7z"


def _edge(arrow: Arrow, path: str, head: str, label: Point) -> Html:
    (x, y), width = label, SMALL_CHARACTER * cells(arrow.label)
    backing = tag("rect", x=x - width / 2, y=y - 6.0, width=width, height=12)
    text = [backing, tag("text", arrow.label, x=float(x), y=y + 3.5)] if arrow.label else None
    return tag(f"g.edge.{arrow.style}", tag("path.stroke", d=path), tag("path.head", d=head), text)


def _box(box: Box, view: Any) -> Html:
    x, top = float(view.xy[0]), view.xy[1] - view.h / 2
    shape = tag("rect", x=x - view.w / 2, y=top, width=view.w, height=view.h, rx=6 if box.lines else DOT / 2)
    lines: list[Content] = list(box.lines)
    if box.emphasis:
        lines[0] = [box.emphasis[0], tag("tspan", box.emphasis[1]), box.emphasis[2]]
    texts = [tag("text.small" if n else "text", line, x=x, y=top + 15.5 + n * LINE) for n, line in enumerate(lines)]
    return tag(
        f"g.node.{box.style}", tag("title", box.tooltip) if box.tooltip else None, shape, texts, data_line=box.keys
    )
