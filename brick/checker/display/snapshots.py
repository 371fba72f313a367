"""The constraint graph as plain data, for those who study the checker."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

from brick.checker import lattice
from brick.checker.lattice import Head, Kind
from brick.checker.messages.words import members, most_derived, tag_text
from brick.checker.simplify import State, extract, minimise
from brick.checker.types import Rigid, Term, TooLarge, Type, Var
from brick.source import Span

MAX_NODES = 400


class Node(NamedTuple):
    polarity: Literal["+", "-", ""]  # a value, a demand, or (as built) possibly both
    text: str  # its constructor; empty for a bare variable
    span: Span | None  # what made the constructor
    shared: bool = False  # it belongs to an enclosing scope


class Graph(NamedTuple):
    """Nodes are known by their index, and the root is node 0."""

    nodes: list[Node]
    edges: list[tuple[int, str, int]]  # from a constructor to an argument; the label starts with its variance
    flows: list[tuple[int, int]]  # from a subtype to a supertype
    complete: bool = True  # False when it was cut off at MAX_NODES


class Stages(NamedTuple):
    built: Graph
    reachable: Graph
    canonised: Graph
    minimised: Graph


def stages(root: Type, level: int) -> Stages:
    def attempt(canonise: bool) -> list[State]:
        try:
            return extract([(root, True)], level, canonise=canonise)
        except TooLarge:
            return []

    canonised = attempt(True)
    before = _automaton(attempt(False)), _automaton(canonised)
    return Stages(_as_built(root, level), *before, _automaton(minimise(canonised)))


def head_text(head: Head) -> str:
    match head.kind:
        case Kind.FUNCTION:
            return f"({', '.join('_' * head.size)}) => _"
        case Kind.TUPLE | Kind.OPEN_TUPLE | Kind.PATCH:
            return f"({', '.join([*'_' * head.size, *([] if head.kind is Kind.TUPLE else ['...'])])})"
        case Kind.OBJECT:
            return " & ".join(cls.name for cls in most_derived(head)) or f"{{{', '.join(members(head))}}}"
        case Kind.VARIANT:
            tags = [*map(tag_text, sorted(head.tags)), *([] if head.known is None else ["..."])]
            return " | ".join(tags) or "none"
    return {lattice.ARRAY: "[_]", lattice.SEQ: "seq[_]", lattice.ORDERED: "ordered[_]"}.get(head, head.name)


def glance(node: Type, first_serial: int) -> str:
    """The heads that have reached a type so far, or else those that it must meet."""
    if isinstance(node, Term):
        return head_text(node.head)
    if isinstance(node, Rigid):
        return node.name
    if node.rigid:
        return node.rigid.name
    name = f"t{node.serial - first_serial}"
    if lowers := [key for key in node.lowers if isinstance(key, Head)]:
        return f"{name} :> {head_text(lattice.combine(lowers, True))}"
    uppers = [upper.head for upper in node.uppers if isinstance(upper, Term)]
    return f"{name} <: {head_text(lattice.combine(uppers, False))}" if uppers else name


def _node(node: Type, level: int) -> Node:
    if isinstance(node, Term):
        return Node("", head_text(node.head), node.origin.span if node.origin.span.source.text else None)
    return Node("", "", None, node.level <= level)


def _as_built(root: Type, level: int) -> Graph:
    found, index = [root], {root: 0}
    edges, flows = [], []

    def number(node: Type) -> int:
        if node not in index:
            index[node] = len(found)
            found.append(node)
        return index[node]

    for here, node in enumerate(found):
        if here == MAX_NODES:
            break
        if isinstance(node, Term):
            edges += [(here, label, number(argument)) for label, argument in node.args.items()]
        elif isinstance(node, Var) and node.level > level:
            lowers = [lower for alike in node.lowers.values() for lower in alike]
            flows += [(number(lower), here) for lower in lowers if not isinstance(lower, Rigid)]
            flows += [(here, number(upper)) for upper in node.uppers if not isinstance(upper, Rigid)]
    return _cut([_node(node, level) for node in found], edges, flows)


def _automaton(states: Sequence[State]) -> Graph:
    if not states:
        return Graph([], [], [], complete=False)
    index = {state: number for number, state in enumerate(states)}
    nodes = [Node("+" if state.positive else "-", "", None) for state in states]
    edges, flows = [], []
    for here, state in enumerate(states):
        flows += [(here, index[sink]) for sink in state.flows if not state.positive]
        beside = []
        for bound in state.bounds:
            place = here if len(state.bounds) == 1 else len(nodes)
            nodes[place : place + 1] = [Node(nodes[here].polarity, head_text(bound.head), bound.origin.span)]
            edges += [(place, label, index[argument]) for label, argument in bound.args.items()]
            beside += [place] if place != here else []
        for shared in state.shared:
            beside.append(len(nodes))
            nodes.append(_node(shared, 0)._replace(polarity=nodes[here].polarity, shared=True))
        flows += [(other, here) if state.positive else (here, other) for other in beside]
    return _cut(nodes, edges, flows)


def _cut(nodes: list[Node], edges: list[tuple[int, str, int]], flows: list[tuple[int, int]]) -> Graph:
    edges = [edge for edge in edges if max(edge[0], edge[2]) < MAX_NODES]
    return Graph(nodes[:MAX_NODES], edges, [flow for flow in flows if max(flow) < MAX_NODES], len(nodes) <= MAX_NODES)
