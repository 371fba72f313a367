"""From calls of primitives to steps that a person can read.

Nothing here lists the primitives: the protocol's own annotations say which operands are values.
"""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any, NamedTuple

from brick.semantics.annotations import Quantifier
from brick.semantics.entities import Code, Field, Tag, Variable
from brick.semantics.machine import Machine, Outcome
from brick.semantics.operations import BINARY, UNARY, Op
from brick.source import Span
from brick.tools.trace.wrapper import traced

SYMBOLS = {op: symbol for symbol, op in chain(UNARY.items(), BINARY.items())}
BRANCHING = ("cond", "switch", "advance")
LONGEST_LIST = 6
LONGEST_STRING = 40
# Each level of the wrapper takes room on the C stack, where Python would not notice an overflow.
DEEPEST = 100_000


class Lens:
    """How to read one instance."""

    def value(self, value: Any) -> str:
        return repr(value)

    def place(self, place: Any) -> str:
        return ""

    def effects(self) -> list[str]:
        """What the instance has written down since this was last asked: constraints, or instructions."""
        return []


class Site(NamedTuple):
    """One call of a primitive in eval, for one piece of the source. It is the same in every instance."""

    primitive: str
    detail: str
    span: Span
    owner: Span | None  # the function whose body it is in; None at the top level
    nesting: int  # tells apart the `coalesce`s of one statement

    @property
    def line(self) -> int:
        """A `result` is about a whole body, and belongs at its end."""
        source, start, end = self.span
        return source.position(max(start, end - 1) if self.primitive == "result" else start)[0]

    def __str__(self) -> str:
        return f"{self.primitive} {self.detail}".rstrip()


class Step(NamedTuple):
    """A primitive that has finished or, under the name `body`, a function's body that is starting."""

    site: Site
    operands: str
    result: str
    effects: list[str]
    depth: int  # how many bodies are running
    idle: bool  # a `coalesce` of code that does not branch

    @property
    def text(self) -> str:
        return f"{self.operands} → {self.result}".lstrip() if self.result else self.operands


class Recorder:
    """Reports each step in the user's own code."""

    def __init__(self, lens: Lens, report: Callable[[Step], None]) -> None:
        self.lens, self.report = lens, report
        self.branched = [False]  # for each primitive that has started and not finished
        # Each body of the user's that is running, and how many primitives had started before it.
        self.bodies: list[tuple[Span | None, int]] = [(None, 0)]

    def wrap(self, machine: Machine[Any, Any, Any]) -> Machine[Any, Any, Any]:
        return traced(machine, self.watch)

    def watch(self, name: str, primitive: Callable[..., Any], operands: tuple[Any, ...]) -> Any:
        if len(self.branched) > DEEPEST:
            raise RecursionError
        *kinds, result_kind = getattr(Machine, name).__annotations__.values()
        span = next(filter(None, map(_span_of, reversed(operands))))
        if span.in_prelude:
            result = primitive(*operands)
            self.lens.effects()
            return result
        given: list[str] = []
        arrived: Counter[str] = Counter()  # the paths that its action has ended in
        passed = list(operands)
        for index, (kind, operand) in enumerate(zip(kinds, operands, strict=True)):
            if kind == "Callable[[], M]":
                passed[index] = self.action(operand, arrived)
            elif kind.startswith("Body"):
                passed[index] = self.body(operands[0], operand)
            else:
                given += self.texts(kind, operand)
        owner, outside = self.bodies[-1]
        site = Site(name, _detail(name, kinds, operands), span, owner, len(self.branched) - outside)
        self.branched[-1] |= name in BRANCHING
        self.branched.append(False)
        try:
            result = primitive(*passed)
        except Exception:
            if name == "primitive":
                self.tell(site, given, "(stops)")
            raise
        finally:
            branched = self.branched.pop()
        given += [path if times == 1 else f"{path} ×{times}" for path, times in arrived.items()]
        results = self.texts(result_kind, result)
        idle = name == "coalesce" and not branched and arrived.total() == len(results)
        self.tell(site, given, listed(results) or ("no path" if result_kind == "M" else ""), idle=idle)
        return result

    def tell(self, site: Site, operands: Sequence[str], result: str, *, idle: bool = False) -> None:
        effects = [] if idle else self.lens.effects()
        self.report(Step(site, listed(operands), result, effects, len(self.bodies) - 1, idle))

    def action(self, action: Callable[[], Any], arrived: Counter[str]) -> Callable[[], Any]:
        def watched() -> Any:
            paths = action()
            arrived.update(self.texts("M", paths))
            return paths

        return watched

    def body(self, code: Code, body: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
        def watched(captured: Any, arguments: Any) -> Any:
            self.bodies.append((code.span, len(self.branched)))
            given = listed(self.texts("Sequence[E]", arguments))
            self.tell(Site("body", code.name, code.span, code.span, 0), [f"({given})"], "")
            try:
                return body(captured, arguments)
            finally:
                self.bodies.pop()

        return watched

    def texts(self, kind: str, thing: Any) -> list[str]:
        if kind == "E":
            return [self.lens.value(thing)]
        if kind == "Sequence[E]":
            return [self.lens.value(value) for value in thing[: LONGEST_LIST + 1]]
        if kind == "M":
            return [self.path(*path) for path in ([(None, thing)] if isinstance(thing, Outcome) else thing)]
        return []

    def path(self, place: Any, outcome: Outcome[Any]) -> str:
        label = outcome.label
        name = label if isinstance(label, str) else _name_of(label) or "case"
        values, where = listed(self.texts("Sequence[E]", outcome.values)), self.lens.place(place)
        return name + (values and f"({values})") + (where and f" at {where}")


def listed(texts: Sequence[str]) -> str:
    return ", ".join([*texts[:LONGEST_LIST], "…"] if len(texts) > LONGEST_LIST else texts)


def constant_text(value: object) -> str:
    if isinstance(value, str) and len(value) > LONGEST_STRING:
        value = value[:LONGEST_STRING] + "…"
    if isinstance(value, str | bool):
        return json.dumps(value, ensure_ascii=False)
    return "void" if value is None else repr(value)


def _span_of(operand: Any) -> Span | None:
    """A primitive is given its span last, or else it is about something that has one."""
    if isinstance(operand, list):
        operand = operand[0] if operand else None
    if isinstance(operand, Variable | Code | Quantifier):
        return operand.span
    return operand if isinstance(operand, Span) else None


def _detail(name: str, kinds: Sequence[str], operands: Sequence[Any]) -> str:
    """The operands that are the same in every instance."""
    if name == "literal":
        return constant_text(operands[0])
    if name in ("var_get", "var_set"):
        return str(operands[-1].text.split("{")[0].split("\n")[0])  # a construction reads its class
    names = [_name_of(operand) for kind, operand in zip(kinds, operands, strict=True) if "E" not in kind]
    return " ".join(filter(None, names))


def _name_of(thing: Any) -> str:
    match thing:
        case Op():
            return SYMBOLS.get(thing, thing.value.lstrip("_"))
        case Tag():
            return f"@{thing.name}"
        case Variable() | Code() | Field():
            return thing.name
        case list():
            return listed([_name_of(item) for item in thing[: LONGEST_LIST + 1] if _name_of(item)])
    return str(thing) if type(thing) in (str, int) else ""
