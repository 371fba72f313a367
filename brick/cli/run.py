"""`brick run`."""

from __future__ import annotations

import os
import resource
import sys
from argparse import Namespace
from collections.abc import Callable
from contextlib import suppress
from io import BufferedReader

from brick.cli.programs import accepted
from brick.interpreter.faults import Exit, Fault
from brick.interpreter.host import Host
from brick.semantics.program import Program

RUN_TIME_ERROR = 3


def run(options: Namespace) -> int:
    program = accepted(options.file, check_types=not options.no_check)
    if options.engine == "native":
        from brick.cli.build import run_natively

        return run_natively(program, options)
    _limit_memory()
    if options.engine == "direct" or options.no_check:
        from brick.interpreter import direct

        return interpret(direct.run, program, standard_host(options.arguments))
    from brick.interpreter.staged import run as staged

    return interpret(staged.run, program, standard_host(options.arguments))


def standard_host(arguments: list[str]) -> Host:
    stdin: BufferedReader = open(0, "rb", closefd=False)  # noqa: SIM115
    return Host(arguments, stdin, sys.stdout, sys.stderr)


def interpret(engine: Callable[[Program, Host], None], program: Program, host: Host) -> int:
    """Run a program to its end, and give its exit status."""
    status, complaint = 0, ""
    try:
        try:
            engine(program, host)
        except Exit as stop:
            status = stop.status
        except Fault as fault:
            status, complaint = RUN_TIME_ERROR, fault.render()
        host.stdout.flush()
    except OSError as problem:
        _drop_output(host)
        if not complaint and not isinstance(problem, BrokenPipeError):
            status, complaint = RUN_TIME_ERROR, f"error: cannot write output: {problem.strerror}\n"
    with suppress(OSError):
        host.stderr.write(complaint)
    return status


def _limit_memory() -> None:
    """Have allocation fail, which is `out of memory`, before the system kills the process."""
    most = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 4 * 3
    soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
    if soft == resource.RLIM_INFINITY or soft > most:
        resource.setrlimit(resource.RLIMIT_DATA, (most, hard))


def _drop_output(host: Host) -> None:
    """What is still in the buffer cannot be written, and must not fail a second time."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), host.stdout.fileno())
