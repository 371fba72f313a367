"""`brick trace` and `brick explain`."""

from __future__ import annotations

import sys
from argparse import Namespace

from brick.checker.check import check
from brick.cli.main import REJECTED
from brick.cli.outputs import check_output, named_after, write_output
from brick.cli.programs import in_order, read
from brick.cli.run import standard_host
from brick.diagnostics.data import has_errors
from brick.diagnostics.render import report


def trace(options: Namespace) -> int:
    from brick.tools.trace import main

    return main(read(options.file), options.instance, standard_host(options.arguments))


def explain(options: Namespace) -> int:
    """A rejected program gets its page too, with the path of the offending value."""
    from brick.tools.explain import page

    output = options.output or named_after(options.file, ".html")
    program = read(options.file)
    check_output(output, [source.path for source in program.sources])
    write_output(output, page(program).encode(errors="replace"))
    found = in_order([*program.diagnostics, *check(program).diagnostics], program)
    report(found, sys.stderr)
    return REJECTED if has_errors(found) else 0
