"""From an automaton to a type with as few variables as possible."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence

from brick.checker import lattice
from brick.checker.display.entail import Entailment, NamedBound, is_alias
from brick.checker.display.naming import reachable
from brick.checker.display.prepare import outside_locations, prune
from brick.checker.simplify import Bound, State, partition


class Node:
    """States that are printed as one type: a variable with its bounds, or else its one bound."""

    def __init__(self, state: State) -> None:
        self.states = [state]
        self.lower: Bound | None = None
        self.upper: Bound | None = None
        self.above: dict[Node, None] = {}
        self.below: dict[Node, None] = {}
        self.is_variable = False
        self.is_input = False  # a caller chooses it
        self.positive = state.positive  # when it is no variable: whether it is its lower bound, or its upper

    @property
    def bounds(self) -> list[Bound]:
        return [bound for bound in (self.lower, self.upper) if bound]


class Tidy:
    def __init__(self, roots: Sequence[State], exact: set[State], *, general: bool) -> None:
        """The first root is the type. If it is not `general`, its variables are what has reached them."""
        self.roots, self.general = roots, general
        states = prune(roots)
        self.node = {state: Node(state) for state in states}
        inputs = set(reachable(roots if general else roots[1:], outside_locations))
        self._merge(states)
        for node in dict.fromkeys(self.node.values()):
            node.lower = _best(state for state in node.states if state.positive)
            node.upper = _best(state for state in node.states if not state.positive)
            node.is_variable = any(state.flows for state in node.states)
            node.is_input = any(state in inputs and not state.positive for state in node.states)
        for state in states:
            for sink in () if state.positive else state.flows:
                low, high = self.node[state], self.node[sink]
                if low is not high:
                    low.above[high] = high.below[low] = None
        while self._drop_variables():
            pass
        self._drop_implied()
        self._share()
        self.exact = {self.node[state] for state in exact if state in self.node} if general else set()

    @property
    def is_true(self) -> bool:
        """A variable with states of one polarity has room on its other side, so it is not exact."""
        return all(len({s.positive for s in node.states}) == 2 for node in self.exact if node.is_variable)

    def _merge(self, states: Sequence[State]) -> None:
        """Drop the flow edges that the bounds imply, and merge the ends of those that also hold backwards."""
        edges = [(state, sink) for state in states if not state.positive for sink in state.flows]
        entailment = Entailment()
        for source, sink in [edge for edge in edges if entailment.bounds_below(*edge)]:
            del source.flows[sink], sink.flows[source]
        entailment = Entailment()
        for source, sink in edges:
            one, other = self.node[source], self.node[sink]
            if one is not other and sink in source.flows and entailment.below(sink, source):
                one.states += other.states
                self.node.update(dict.fromkeys(other.states, one))

    def _signs(self) -> dict[Node, set[bool]]:
        """Whether each node that is still part of the type occurs as a value, as a demand, or as both."""
        signs: dict[Node, set[bool]] = {}
        pending = [(self.node[root], root.positive) for root in self.roots]
        for node, sign in pending:
            if sign not in signs.setdefault(node, set()):
                signs[node].add(sign)
                for bound in node.bounds:
                    own = bound is node.lower if node.is_variable else sign
                    pending += [(self.node[arg], own == lattice.covariant(label)) for label, arg in bound.args.items()]
        return signs

    def _drop_variables(self) -> bool:
        signs = self._signs()
        for node in signs:
            node.above = {other: None for other in node.above if other in signs}
            node.below = {other: None for other in node.below if other in signs}
        changed = False
        for node, occurs in signs.items():
            if not node.is_variable:
                continue
            is_value, is_demand = True in occurs, False in occurs
            if not node.below and (not is_demand or (node.lower and not node.is_input)):
                if not self.general or not (node.upper or node.above):
                    self._replace(node, True)
                    changed = True
            elif not node.above and not is_value and not node.lower:
                self._replace(node, False)
                changed = True
        return changed

    def _replace(self, node: Node, by_lower: bool) -> None:
        for other in [*node.above, *node.below]:
            other.below.pop(node, None)
            other.above.pop(node, None)
        node.above, node.below, node.is_variable, node.positive = {}, {}, False, by_lower
        node.lower, node.upper = (node.lower, None) if by_lower else (None, node.upper)

    def _drop_implied(self) -> None:
        """Leave out each bound that follows from two others."""
        nodes = [node for node in self._signs() if node.is_variable]
        edges = [(low, high) for low in nodes for high in low.above]
        for low, high in edges:
            if low.upper and high.upper and not low.upper.args and low.upper.head is high.upper.head:
                low.upper = None
            if low.lower and high.lower and not high.lower.args and low.lower.head is high.lower.head:
                high.lower = None
        for low, high in edges:
            if any(high in middle.above for middle in low.above):
                del low.above[high], high.below[low]

    def _share(self) -> None:
        """With their variables gone, two recursive types may have become equal. They then need one name only."""
        stand_ins = {node: State(node.positive) for node in self.node.values()}
        looks: dict[State, Hashable] = {}
        for node, stand_in in stand_ins.items():
            looks[stand_in] = node
            for bound in () if node.is_variable else node.bounds:
                args = {label: stand_ins[self.node[argument]] for label, argument in bound.args.items()}
                stand_in.bounds.append(Bound(bound.head, bound.origin, args))
                targets = tuple(bound.targets) if isinstance(bound, NamedBound) else ()
                looks[stand_in] = bound.head, targets, node.positive and bound.head not in lattice.NAMED.values()
            if not node.is_variable and not node.bounds:
                looks[stand_in] = node.positive
        block = partition(list(stand_ins.values()), looks.__getitem__)
        first: dict[int, Node] = {}
        self.node = {state: first.setdefault(block[stand_ins[node]], node) for state, node in self.node.items()}


def _best(states: Iterable[State]) -> Bound | None:
    """Merged states have equivalent bounds. One that is an alias reads best."""
    bounds = [bound for state in states for bound in state.bounds]
    return next(filter(is_alias, bounds), bounds[0] if bounds else None)
