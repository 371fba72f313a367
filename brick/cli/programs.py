"""From a path to a program that is fit to run."""

from __future__ import annotations

import sys
from collections.abc import Iterable

from brick.diagnostics.data import Diagnostic, Rejected, Unable, has_errors
from brick.semantics.modules import load
from brick.semantics.program import Program


def read(path: str) -> Program:
    try:
        return load(path)
    except OSError as problem:
        raise Unable(f"cannot read {path}: {problem.strerror}") from None


def accepted(path: str, *, check_types: bool = True) -> Program:
    """Shows the program's warnings, or raises Rejected with them and its errors."""
    program = read(path)
    found = list(program.diagnostics)
    if check_types:
        from brick.checker.check import check

        found += check(program).diagnostics
    found = in_order(found, program)
    if has_errors(found):
        raise Rejected(found)
    if found:
        from brick.diagnostics.render import report

        report(found, sys.stderr)
    return program


def in_order(diagnostics: Iterable[Diagnostic], program: Program) -> list[Diagnostic]:
    rank = {source: index for index, source in enumerate(program.sources)}
    return sorted(diagnostics, key=lambda found: (rank.get(found.span.source, len(rank)), found.span.start))
