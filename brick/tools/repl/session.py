"""The state of a prompt: its names, their types, and their values.

Each entry goes through eval twice, with the checker and then with the direct interpreter.
"""

from __future__ import annotations

from collections.abc import Sequence

from brick.checker.check import Checked, Checker
from brick.diagnostics.data import Rejected, error, has_errors
from brick.diagnostics.render import report
from brick.interpreter.direct import Cell, Closure, Direct
from brick.interpreter.faults import TOP_LEVEL
from brick.interpreter.host import Host
from brick.interpreter.show import show_quoted
from brick.interpreter.values import Record, attribute
from brick.semantics import prelude
from brick.semantics.entities import Variable
from brick.semantics.eval import evaluate
from brick.semantics.modules import Loader
from brick.semantics.program import Program
from brick.semantics.scopes import Imported, Scope
from brick.source import Source
from brick.syntax import nodes
from brick.syntax.decode import read_source
from brick.syntax.entries import parse_entry
from brick.syntax.parser import parse

# An entry's last expression is bound to a name that nobody can write.
RESULT = "<result>"
LONGEST_VALUE = 2000


class LineHost(Host):
    """Knows whether the program has left a line of output unfinished."""

    in_line = False

    def write(self, text: str) -> None:
        super().write(text)
        self.in_line = not text.endswith("\n") if text else self.in_line

    def end_line(self) -> None:
        if self.in_line:
            self.write("\n")


class Session:
    def __init__(self, host: LineHost) -> None:
        self.host = host
        self.entries = 0
        self.loader = Loader()
        self.machine = Direct(host)
        self.values: dict[Variable, Cell] = {}
        self.started: list[Program] = []  # all that have run, if only in part
        self.checker = Checker()
        # Whether the checker has seen an entry that did not run. Constraints cannot be taken back,
        # so then a new checker must learn from `started`.
        self.ahead = False

    def enter(self, text: str) -> None:
        source = self._source(text)
        block, last = parse_entry(source)
        program, checked = self._check(source, _with_result(block, last))
        self._run(program)
        self.loader.scope.values.pop(RESULT, None)
        for variable in program.top_level:
            value, type_ = self.values[variable].value, checked.type_of(variable)
            if variable.name != RESULT:
                shown = "" if isinstance(value, Closure) else f" = {_shortened(show_quoted(value))}"
                self.host.write(f"{variable.name}: {type_}{shown}\n")
            elif value is not None or not isinstance(last, nodes.Call):
                self.host.write(f"{show_quoted(value)}: {type_}\n")

    def show_type(self, text: str) -> None:
        source = self._source(text)
        block, last = parse_entry(source)
        if last is None or block.statements:
            raise Rejected([error("`:type` takes one expression", block.span)])
        program, checked = self._check(source, _with_result(block, last))
        self.loader.undo()
        # A function's own name has its general type, of which a mention gives only one instance.
        variable = program.main.facts.variables.get(last) or program.top_level[-1]
        self.host.write(checked.type_of(variable) + "\n")

    def load(self, source: Source) -> None:
        """Run a file. It does not see the prompt's names, and its own are added to them."""
        block = parse(source)
        latest = {module.path: module for program in self.started for module in program.sources[1:]}
        if not all(map(_is_unchanged, latest.values())):
            self.loader.modules = {}  # so that edits to what the file imports count too
        outer, self.loader.scope = self.loader.scope, Scope()
        try:
            program, checked = self._check(source, block)
            self._run(program)
        finally:
            scope = self.loader.scope  # still empty if the file has failed
            scope.values, scope.types = outer.values | scope.values, outer.types | scope.types
        for variable in program.top_level:
            self.host.write(f"{variable.name}: {checked.type_of(variable)}\n")

    def names(self) -> list[str]:
        scope = self.loader.scope
        return [*scope.values, *scope.types, *prelude.public_names(types=False), *prelude.public_names(types=True)]

    def members(self, path: Sequence[str]) -> list[str]:
        """What may follow `a.b.`, found without running anything."""
        named, rest = self.loader.scope.value(path[0]), path[1:]
        if isinstance(named, Imported) and named.scope:
            if not rest:
                return [name for name in (*named.scope.values, *named.scope.types) if not name.startswith("_")]
            named, rest = named.scope.value(rest[0]), rest[1:]
        value = self.values[named].value if isinstance(named, Variable) and named in self.values else None
        for name in rest:
            value = getattr(value, attribute(name), None)
        if not isinstance(value, Record):
            return []
        methods = [slot.name.partition(".")[2] for slot in vars(type(value)).values() if isinstance(slot, Closure)]
        return [name for name in (*value.fields, *methods) if not (value.is_map and name.startswith("_"))]

    def _source(self, text: str) -> Source:
        self.entries += 1
        return Source(f"<entry {self.entries}>", text)

    def _check(self, source: Source, block: nodes.Block) -> tuple[Program, Checked]:
        try:
            program = self.loader.load(source, block)
            if self.ahead:
                self.checker = Checker()
                for earlier in self.started:
                    self.checker.check(earlier)
            self.ahead = True
            checked = self.checker.check(program)
            diagnostics = [*program.diagnostics, *checked.diagnostics]
            if has_errors(diagnostics):
                raise Rejected(diagnostics)
        except BaseException:
            self.loader.undo()
            raise
        report(diagnostics, self.host.stderr)
        return program, checked

    def _run(self, program: Program) -> None:
        # If it stops half way it declares no names. But what it has stored in older variables stays
        # there, and so its constraints must stay too.
        self.started.append(program)
        self.ahead = False
        try:
            evaluate(program, self.machine, self.values)
        except BaseException:
            self.machine.running, self.machine.callers = TOP_LEVEL, []  # Ctrl-C leaves calls open
            self.loader.undo()
            raise
        finally:
            self.host.end_line()


def _with_result(block: nodes.Block, last: nodes.Expr | None) -> nodes.Block:
    if last is None:
        return block
    binding = nodes.Binding(last.span, False, [nodes.Word(last.span, RESULT)], None, None, last)
    return nodes.Block(block.span, [*block.statements, binding], block.end)


def _shortened(text: str) -> str:
    return text if len(text) <= LONGEST_VALUE else text[:LONGEST_VALUE] + " …"


def _is_unchanged(source: Source) -> bool:
    try:
        return read_source(source.path).text == source.text
    except (OSError, Rejected):
        return False
