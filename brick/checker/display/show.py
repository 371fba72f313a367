"""Types in the syntax that users write."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from itertools import count
from string import ascii_lowercase

from brick.checker import lattice
from brick.checker.display.entail import NamedBound, is_alias
from brick.checker.display.naming import Naming, argument_labels, is_argument, reachable, written_parameters
from brick.checker.display.prepare import automaton, fill_locations, fold_recursion
from brick.checker.display.tidy import Node, Tidy
from brick.checker.expand import Expander
from brick.checker.lattice import Kind
from brick.checker.mentions import Target
from brick.checker.provenance import Origin, Why
from brick.checker.scheme import Scheme
from brick.checker.simplify import Bound, State
from brick.checker.solver import Solver
from brick.checker.types import TooLarge, Type
from brick.checker.values import Location

# A part with a longer text is given a variable, or shared parts could make the whole exponential.
MAX_PART = 4_000
TOO_LARGE = "(a type too large to show)"

# How loosely a text binds.
ATOM, VARIANT, ARROW = range(3)
Text = tuple[str, int]

_PLACEHOLDER = re.compile(r"\0(\d+)\0")


def show_location(location: Location, type_names: Mapping[str, Target]) -> str:
    """A variable that no `forall` lists stands for what a caller gives, or for what nothing has fixed yet."""
    names = {target: name for name, target in reversed(list(type_names.items()))}

    def can_name(target: Target) -> bool:
        return target in names or bool(location.inputs) or (target.span.in_prelude and target.name not in type_names)

    is_general = location.level is not None

    def tidied(boldly: bool) -> Tidy:
        roots = automaton([(_instance(location), True), *((t, False) for row in location.inputs for t in row)])
        Naming(can_name).name(reachable(roots), roots)
        exact = fill_locations(roots, boldly=boldly)
        return Tidy(fold_recursion(roots, exact if is_general else set()), exact, general=is_general)

    try:
        tidy = tidied(True)
        tidy = tidy if tidy.is_true else tidied(False)
    except TooLarge:
        return TOO_LARGE
    printer, root = Printer(tidy, names, set(type_names)), tidy.roots[0]
    is_local = bool(location.inputs) and not is_general
    if is_local and not location.variable.annotation:
        printer.inline_lone_inputs(root)
    return printer.whole(root, general=is_general, local=is_local)


def _instance(location: Location) -> Type:
    general = location.general
    if general is None:
        return location.type
    if isinstance(general, Scheme):
        return general.instantiate(0)
    site = Origin(location.variable.span, Why.PRELUDE)
    return Expander(Solver(), []).instance(general.quantifier, [general.annotation], site)[0]


class Printer:
    """Variables are first written as numbered placeholders, and named once their order is known."""

    def __init__(self, tidy: Tidy, names: Mapping[Target, str], taken: set[str]) -> None:
        self.node, self.exact, self.names, self.taken = tidy.node, tidy.exact, names, taken
        self.variables: list[Node] = []
        self.placeholders: dict[Node, str] = {}
        self.texts: dict[Node, Text] = {}
        self.unfolding: set[Node] = set()

    def whole(self, root: State, *, general: bool, local: bool) -> str:
        body, order, bounds = self._written(root)
        letters = dict(zip(order, self._letters(), strict=False))
        text = body
        if order and (general or (bounds and not local)):
            text += " forall " + ", ".join(letters.values())
        if bounds:
            text += " where " + ", ".join(bounds)
        return _PLACEHOLDER.sub(lambda found: letters[self.variables[int(found[1])]], text)

    def _written(self, root: State) -> tuple[str, list[Node], list[str]]:
        """The type, its variables in order of appearance, and their bounds."""
        order: list[Node] = []
        seen: set[Node] = set()
        bounds: dict[str, None] = {}

        def note(text: str) -> str:
            for number in _PLACEHOLDER.findall(text):
                if (node := self.variables[int(number)]) not in seen:
                    seen.add(node)
                    order.append(node)
            return text

        body = note(self.part(root))
        for node in order:
            name = self._placeholder(node)
            lower = node.lower and self._bound(node.lower, True)[0]
            upper = node.upper and self._bound(node.upper, False)[0]
            if node in self.exact and not node.is_variable:  # a recursive type, pinned from both sides
                lower = upper = lower or upper
            if lower:
                bounds[note(f"{lower} <: {name}")] = None
            if upper:
                bounds[note(f"{name} <: {upper}")] = None
            for other in node.below:
                bounds[note(f"{self._placeholder(other)} <: {name}")] = None
        return body, order, list(bounds)

    def inline_lone_inputs(self, root: State) -> None:
        """A variable that a caller chooses, and that is mentioned once, says no more than its upper bound."""
        body, order, bounds = self._written(root)
        uses = _PLACEHOLDER.findall(" ".join([body, *bounds]))
        for node in order:
            number = self._placeholder(node).strip("\0")
            if node.upper and node.is_variable and not node.below and uses.count(number) == 1 + len(node.bounds):
                node.is_variable, node.lower, node.positive = False, None, False
        self.placeholders.clear()
        self.texts.clear()

    def _letters(self) -> Iterator[str]:
        names = (f"{letter}{round or ''}" for round in count() for letter in ascii_lowercase)
        return (name for name in names if name not in self.taken)

    def _placeholder(self, node: Node) -> str:
        if node not in self.placeholders:
            self.placeholders[node] = f"\0{len(self.variables)}\0"
            self.variables.append(node)
        return self.placeholders[node]

    def part(self, state: State, loosest: int = ARROW) -> str:
        text, looseness = self._text(self.node[state])
        return text if looseness <= loosest else f"({text})"

    def _text(self, node: Node) -> Text:
        if node.is_variable or node in self.unfolding or node in self.placeholders:
            return self._placeholder(node), ATOM
        if not node.bounds:
            return "none" if node.positive else "any", ATOM
        if node not in self.texts:
            self.unfolding.add(node)
            self.texts[node] = self._bound(node.bounds[0], node.positive)
            self.unfolding.remove(node)
            if node.positive and self.texts[node][0] == "ordered[none]":  # a number or a string
                self.texts[node] = "any", ATOM
            if node in self.placeholders or (self.unfolding and len(self.texts[node][0]) > MAX_PART):
                return self._placeholder(node), ATOM
        return self.texts[node]

    def _bound(self, bound: Bound, positive: bool) -> Text:
        head, args = bound.head, bound.args
        if isinstance(bound, NamedBound):
            names = [self._name(bound, position, target) for position, target in enumerate(bound.targets)]
            if not is_alias(bound):
                members = self._members(bound, positive)
                return " & ".join([*(name for name, _ in names), *([] if members == "{}" else [members])]), ATOM
            if names[0][1]:
                return names[0][0], ATOM
        match head.kind:
            case Kind.FUNCTION:
                return self._function(bound), ARROW
            case Kind.OBJECT:
                return self._members(bound, positive) if positive or not head.classes else "none", ATOM
            case Kind.VARIANT:
                return self._variant(bound)
            case Kind.PATCH if not positive:  # the meet of tuples of two sizes
                return "none", ATOM
            case Kind.TUPLE | Kind.OPEN_TUPLE | Kind.PATCH:
                labels = map(lattice.read, range(head.size))
                items = [self.part(args[label]) if label in args else "any" for label in labels]
                return f"({', '.join(items if head.kind is Kind.TUPLE else [*items, '...'])})", ATOM
        if head is lattice.ARRAY:
            return f"[{self._access(args[lattice.STORED], args[lattice.ITEM])[0]}]", ATOM
        if head in (lattice.SEQ, lattice.ORDERED):
            return f"{head.name}[{self.part(args[min(head.labels)])}]", ATOM
        return head.name, ATOM

    def _name(self, bound: Bound, position: int, target: Target) -> tuple[str, bool]:
        """With its arguments, if one type stands for each of them; and whether that is so."""
        name, arguments = self.names.get(target, target.name), list[str]()
        for index in range(len(written_parameters(target))):
            texts = {self.part(bound.args[label]) for label in argument_labels(position, index) if label in bound.args}
            if len(texts) != 1:
                return name, False
            arguments += texts
        return f"{name}[{', '.join(arguments)}]" if arguments else name, True

    def _function(self, bound: Bound) -> str:
        parameters = [bound.args[lattice.write(index)] for index in range(bound.head.size)]
        if len(parameters) == 1:
            given = self.part(parameters[0], VARIANT)
            is_tuple = given.startswith("(") and given == self.part(parameters[0])
            given = f"({given})" if is_tuple else given
        else:
            given = f"({', '.join(self.part(parameter) for parameter in parameters)})"
        return f"{given} => {self.part(bound.args[lattice.RESULT])}"

    def _variant(self, bound: Bound) -> Text:
        head, cases = bound.head, []
        if not head.tags:
            return "none" if head.known is None else "any", ATOM
        for tag in sorted(head.tags):
            items = [self.part(bound.args[lattice.payload(tag, index)]) for index in range(tag.arity)]
            cases.append(f"@{tag.name}({', '.join(items)})" if items else f"@{tag.name}")
        cases += [] if head.known is None else ["..."]
        return " | ".join(cases), VARIANT if len(cases) > 1 else ATOM

    def _members(self, bound: Bound, positive: bool) -> str:
        fields = []
        for name in sorted({label[1:] for label in bound.args if not is_argument(label) and "." not in label}):
            read, write = bound.args.get(lattice.read(name)), bound.args.get(lattice.write(name))
            if read and (not write or ((positive or bound.head.classes) and self.part(write) == "none")):
                fields.append(f"{name}: {self.part(read)}")
            elif write:
                text, same = self._access(write, read)
                fields.append(f"var {name}: {text}" if same else f"{name}: {text}")
        return f"{{{', '.join(fields)}}}"

    def _access(self, write: State, read: State | None) -> tuple[str, bool]:
        """`t` or `w/r`, and whether it is the former."""
        if self.part(write) == (self.part(read) if read else "any"):
            return self.part(write), True
        return f"{self.part(write, ATOM)}/{self.part(read, ATOM) if read else 'any'}", False
