"""`brick check`."""

from __future__ import annotations

import sys
from argparse import Namespace
from contextlib import suppress

from brick.cli.main import REJECTED, complain
from brick.cli.programs import in_order, read
from brick.diagnostics.data import Diagnostic, Rejected, Unable, has_errors


def check_files(options: Namespace) -> int:
    status = 0
    # By title and place, since two files may import one module.
    found: dict[tuple[str, str], Diagnostic] = {}
    types: list[dict[str, str]] = []
    for path in options.files:
        try:
            diagnostics, named = _examine(path, options)
        except Unable as problem:
            status = complain(str(problem))
            continue
        except Rejected as rejected:
            diagnostics, named = list(rejected.diagnostics), []
        found |= {(d.title, " ".join(str(mark.span) for mark in d.marks)): d for d in diagnostics}
        types += [{"file": path, "name": name, "type": text} for name, text in named]
    with suppress(BrokenPipeError):
        if options.json:
            _print_json(list(found.values()), types if options.types else None)
        else:
            _print_text(list(found.values()), types, several=len(options.files) > 1)
    return status or (REJECTED if has_errors(found.values()) else 0)


def _examine(path: str, options: Namespace) -> tuple[list[Diagnostic], list[tuple[str, str]]]:
    program = read(path)
    if options.system == "hm":
        from brick.tools.hm import check as infer

        inferred = infer(program)
        found, type_of = inferred.diagnostics, inferred.type_of
    else:
        from brick.checker.check import check

        checked = check(program)
        found, type_of = checked.diagnostics, checked.type_of
    diagnostics = in_order([*program.diagnostics, *found], program)
    wanted = program.top_level if options.types and not has_errors(diagnostics) else []
    return diagnostics, [(variable.name, type_of(variable)) for variable in wanted]


def _print_json(diagnostics: list[Diagnostic], types: list[dict[str, str]] | None) -> None:
    import json

    from brick.diagnostics.as_json import to_json

    print(json.dumps({"diagnostics": to_json(diagnostics), **({} if types is None else {"types": types})}, indent=2))


def _print_text(diagnostics: list[Diagnostic], types: list[dict[str, str]], *, several: bool) -> None:
    if diagnostics:
        from brick.diagnostics.render import report

        report(diagnostics, sys.stderr)
    heading = None
    for entry in types:
        if several and entry["file"] != heading:
            heading = entry["file"]
            print(f"# {heading}")
        print(f"{entry['name']}: {entry['type']}")
