"""`brick build`, and `brick run --engine native`."""

from __future__ import annotations

import os
import sys
import time
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from brick.cli.outputs import check_output, named_after, write_output
from brick.cli.programs import accepted
from brick.compiler.binaries import cached_binary
from brick.compiler.options import Options
from brick.semantics.program import Program

EXTENSIONS = {"exe": "", "llvm": ".ll", "asm": ".s", "obj": ".o"}
QUIET_SECONDS = 1.0


def build(options: Namespace) -> int:
    from brick.compiler.build import build as compile_program  # slow to import, and a cached run needs none of it

    output = options.output or named_after(options.file, EXTENSIONS[options.emit])
    check_output(output, [options.file])
    program = accepted(options.file)
    check_output(output, [source.path for source in program.sources])
    with _progress() as progress:
        made = compile_program(program, _code_options(options)._replace(emit=options.emit), progress)
    write_output(output, made, executable=options.emit == "exe")
    return 0


def run_natively(program: Program, options: Namespace) -> int:
    with _progress() as progress:
        binary = cached_binary(program, _code_options(options), progress)
    command = [options.file, *options.arguments]
    sys.stderr.flush()
    if sys.platform == "linux":
        # The program takes over this process from a file in memory, which leaves nothing to clean up.
        with open(os.memfd_create("brick"), "wb") as image:
            image.write(binary)
            image.flush()
            os.execve(image.fileno(), command, os.environ)
    import subprocess
    import tempfile

    with tempfile.TemporaryDirectory() as scratch:
        write_output(path := os.path.join(scratch, "program"), binary, executable=True)
        status = subprocess.call(command, executable=path)
    return status if status >= 0 else 128 - status


def _code_options(options: Namespace) -> Options:
    chosen = Options(native_cpu=options.cpu == "native")
    return chosen if options.level is None else chosen._replace(level=options.level)


@contextmanager
def _progress() -> Iterator[Callable[[str], None] | None]:
    """One line on a terminal that says what a long build is doing, and is gone afterwards."""
    started, shown = time.monotonic(), 0

    def show(text: str) -> None:
        nonlocal shown
        print(f"\r{text:{shown}}", end="", file=sys.stderr, flush=True)
        shown = len(text)

    def tell(stage: str) -> None:
        elapsed = time.monotonic() - started
        if elapsed > QUIET_SECONDS:
            show(f"[{elapsed:.0f} s] {stage}")

    try:
        yield tell if sys.stderr.isatty() else None
    finally:
        if shown:
            show("")
            show("")
