"""Which instances are traced, and how the command ends."""

from __future__ import annotations

from collections.abc import Callable
from io import StringIO

from brick.checker.check import Checked, check
from brick.diagnostics.data import Diagnostic, Rejected, has_errors
from brick.diagnostics.render import report
from brick.interpreter.faults import Exit, Fault
from brick.interpreter.host import Host
from brick.semantics.program import Program
from brick.tools.trace.checker import trace_checker
from brick.tools.trace.compiler import trace_compiler
from brick.tools.trace.direct import Enough, trace_direct
from brick.tools.trace.printing import Printer
from brick.tools.trace.steps import Step
from brick.tools.trace.table import Table

INSTANCES = ("direct", "checker", "compiler")
# The table is printed after the run, so the run has to end.
LONGEST_RUN = 100_000
RUN_TIME_ERROR = 3


def main(program: Program, instance: str | None, host: Host) -> int:
    """Gives the exit status. A program with errors is traced in the checker alone, and then Rejected."""
    printer = Printer(host.stdout, program.sources)
    if instance is None:
        return _side_by_side(program, host, printer)
    checked = trace_checker(program, printer.step) if instance == "checker" else check(program)
    _accept(_found(program, checked), host)
    if instance == "compiler":
        trace_compiler(program, printer.step)
    if instance != "direct":
        return 0
    host.stdout = Echo(printer)
    status, complaint = _run(program, host, printer.step, None)
    host.write_error(complaint)
    return status


def _side_by_side(program: Program, host: Host, printer: Printer) -> int:
    table = Table()
    found = _found(program, trace_checker(program, table.column("checker")))
    if has_errors(found):
        printer.side_by_side(table, ["checker"])
    _accept(found, host)
    trace_compiler(program, table.column("compiler"))
    host.stdout = output = StringIO()
    status, complaint = _run(program, host, table.column("direct"), LONGEST_RUN)
    printer.side_by_side(table, INSTANCES)
    if output.getvalue():
        printer.print()
        printer.output(output.getvalue())
    printer.file.flush()
    host.write_error(complaint)
    return status


def _found(program: Program, checked: Checked) -> list[Diagnostic]:
    found = [*program.diagnostics, *checked.diagnostics]
    return sorted(found, key=lambda diagnostic: (diagnostic.span.source.path, diagnostic.span.start))


def _accept(found: list[Diagnostic], host: Host) -> None:
    host.stdout.flush()
    if has_errors(found):
        raise Rejected(found)
    report(found, host.stderr)


def _run(program: Program, host: Host, show: Callable[[Step], None], limit: int | None) -> tuple[int, str]:
    try:
        trace_direct(program, host, show, limit)
    except Exit as stop:
        return stop.status, ""
    except Fault as fault:
        return RUN_TIME_ERROR, fault.render()
    except Enough as enough:
        return 0, f"note: the run was stopped {enough}; `--instance direct` follows it to its end\n"
    return 0, ""


class Echo(StringIO):
    """The program's standard output, as lines of the trace."""

    def __init__(self, printer: Printer) -> None:
        super().__init__()
        self.printer = printer

    def write(self, text: str) -> int:
        self.printer.output(text)
        return len(text)

    def flush(self) -> None:
        self.printer.file.flush()
