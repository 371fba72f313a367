"""Gathering what the page shows: eval is run on three instances, each behind the tracing wrapper."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from io import StringIO
from typing import Any, NoReturn

from brick.checker.display.snapshots import Stages
from brick.checker.values import Location, Value
from brick.compiler.listing import Listing, listings
from brick.diagnostics.data import Rejected, has_errors
from brick.interpreter.faults import Exit, Fault
from brick.interpreter.host import Host
from brick.interpreter.operations import OPERATIONS
from brick.semantics.entities import Code, Variable
from brick.semantics.machine import Body
from brick.semantics.operations import Op
from brick.semantics.program import Program
from brick.source import Source, Span
from brick.tools.trace.checker import NotingChecker
from brick.tools.trace.compiler import trace_compiler
from brick.tools.trace.direct import Enough, trace_direct
from brick.tools.trace.steps import Recorder, Step
from brick.tools.trace.table import Table

LONGEST_RUN = 20_000
LARGEST_VALUE = 100_000
MOST_GRAPHS = 150


class Unit:
    """A function of the user's or, with no span, the top level."""

    def __init__(self, name: str, span: Span | None) -> None:
        self.name, self.span = name, span
        self.last_line = span.line if span else 0
        self.subject: Variable | None = None  # the name whose type is the function's
        self.variables: dict[Span, Variable] = {}  # those that it declares
        self.listings: list[Listing] = []
        self.origins: dict[str, tuple[Source, int]] = {}  # the line that each instruction was written for


class Study:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.table = Table()
        self.units: dict[Span | None, Unit] = {None: Unit("top level", None)}
        self.graphs: dict[Span, tuple[Variable, Stages]] = {}
        self.output, self.ending = "", ""

        checker = WatchedChecker(self)
        checked = checker.check(program, Recorder(checker, self.reporter("checker")).wrap)
        self.type_of = checked.type_of
        self.diagnostics = [*program.diagnostics, *checked.diagnostics]
        for variable in checker.locations:
            self.file(variable, is_invented=checker.functions.get(variable.span) is variable)
        if not has_errors(self.diagnostics):
            self.run()
            self.compile()

    def key(self, source: Source, line: int) -> str:
        """How the page names a line."""
        return f"{self.program.sources.index(source)}-{line}"

    def file(self, variable: Variable, *, is_invented: bool) -> None:
        if variable.span.in_prelude or variable.name == "self":
            return
        if function := self.units.get(variable.span):
            function.subject = variable
        if not is_invented and (owner := self.units.get(variable.owner.span if variable.owner else None)):
            owner.variables[variable.span] = variable

    def reporter(self, instance: str) -> Callable[[Step], None]:
        add = self.table.column(instance)

        def report(step: Step) -> None:
            add(step)
            site = step.site
            unit = self.units.get(site.owner) or self.units.setdefault(site.owner, Unit(site.detail, site.owner))
            unit.last_line = max(unit.last_line, site.line)
            if instance == "compiler":
                for instruction in step.effects:
                    unit.origins.setdefault(instruction, (site.span.source, site.line))

        return report

    def run(self) -> None:
        output = StringIO()
        try:
            trace_direct(self.program, SealedHost([], None, output, output), self.reporter("direct"), LONGEST_RUN)
        except Exit as stop:
            self.ending = f"It exited with status {stop.status}."
        except Fault as fault:
            self.ending = f"It failed{f' on line {fault.span.line}' if fault.stack else ''}: {fault.message}."
        except Enough as enough:
            self.ending = f"It was stopped {enough}."
        self.output = output.getvalue()

    def compile(self) -> None:
        try:
            trace_compiler(self.program, self.reporter("compiler"))
            for listing in listings(self.program):
                if unit := self.units.get(listing.code.span if listing.code else None):
                    unit.listings.append(listing)
        except Rejected as refusal:
            self.diagnostics += refusal.diagnostics


class WatchedChecker(NotingChecker):
    """Keeps the graph and the variables of each function."""

    def __init__(self, study: Study) -> None:
        super().__init__()
        self.study, self.observer = study, self.keep
        self.functions: dict[Span, Variable] = {}

    def keep(self, variable: Variable, stages: Stages) -> None:
        self.study.graphs[variable.span] = variable, stages
        if len(self.study.graphs) >= MOST_GRAPHS:
            self.observer = None

    def generalising(self, location: Location, level: int) -> None:
        """A type with no variable of its own is shared whole, and would be drawn as one node: open it up."""
        super().generalising(location, level if location.type.level > level else -1)

    def function(self, code: Code, captured: Sequence[Location], body: Body[Location, Value]) -> Value:
        """A method or an anonymous function gets a name here, so that it has a type and a graph to show."""
        value = super().function(code, captured, body)
        is_nameless = code.name == "function" or "." in code.name
        if is_nameless and not code.span.in_prelude and code.span not in self.functions:
            variable = self.functions[code.span] = Variable(code.name, code.span, None)
            self.generalising(self.var_new(variable, value), self.solver.level - 1)
        return value


class SealedHost(Host):
    """To write a page must do no harm, so this run has no input, touches no file and builds nothing huge."""

    def operations(self) -> dict[Op, Callable[..., Any]]:
        def refuse(*operands: Any) -> NoReturn:
            raise Enough("before it could touch a file")

        def bounded(op: Op, size: Callable[..., int]) -> Callable[..., Any]:
            def operation(*operands: Any) -> Any:
                if size(*operands) > LARGEST_VALUE:
                    raise Enough("before it could build a large value")
                return OPERATIONS[op](*operands)

            return operation

        return super().operations() | {
            Op.READ_FILE: refuse,
            Op.WRITE_FILE: refuse,
            Op.ARRAY: bounded(Op.ARRAY, lambda size, item: size),
            Op.REPEAT: bounded(Op.REPEAT, lambda text, times: len(text) * times),
            Op.CONCAT: bounded(Op.CONCAT, lambda *texts: sum(map(len, texts))),
            Op.JOIN: bounded(Op.JOIN, lambda parts, glue: sum(len(part) + len(glue) for part in parts)),
        }
