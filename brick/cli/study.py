"""`brick trace` and `brick explain`."""

from __future__ import annotations

from argparse import Namespace

from brick.cli.outputs import check_output, named_after, write_output
from brick.cli.programs import read
from brick.cli.run import standard_host


def trace(options: Namespace) -> int:
    from brick.tools.trace import main

    return main(read(options.file), options.instance, standard_host(options.arguments))


def explain(options: Namespace) -> int:
    from brick.tools.explain import page

    output = options.output or named_after(options.file, ".html")
    program = read(options.file)
    check_output(output, [source.path for source in program.sources])
    write_output(output, page(program).encode(errors="replace"))
    return 0
