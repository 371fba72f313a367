"""The entry point: picks the subcommand, and turns every way of stopping into an exit status."""

from __future__ import annotations

import gc
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress
from io import TextIOWrapper
from typing import NoReturn

from brick.cli.arguments import parse_arguments
from brick.deep import make_room
from brick.diagnostics.data import Rejected, Unable

REJECTED = 1
UNABLE = 2


def main() -> NoReturn:
    make_room()
    # Nearly all that brick builds lives to the end, so frequent collections only cost time.
    gc.set_threshold(200_000, 20, 20)
    _settle_streams()
    try:
        status = status_of(sys.argv[1:])
    except KeyboardInterrupt:
        _end_by_interrupt()
    with suppress(OSError):
        sys.stderr.flush()
    os._exit(status)  # freeing a large program's objects one by one takes longer than checking it


def _end_by_interrupt() -> NoReturn:
    """End as a compiled program does, so that a shell stops its script too. All has been cleared up by now."""
    import signal

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.raise_signal(signal.SIGINT)
    os._exit(128 + signal.SIGINT)


def status_of(words: Sequence[str]) -> int:
    try:
        try:
            return _dispatch(parse_arguments(words))
        finally:
            with suppress(BrokenPipeError):  # a reader that has left does not change the status
                sys.stdout.flush()
    except SystemExit as stop:
        return int(stop.code or 0)
    except Rejected as rejected:
        from brick.diagnostics.render import report

        report(rejected.diagnostics, sys.stderr)
        return REJECTED
    except BrokenPipeError:
        return 0
    except Unable as problem:
        return complain(str(problem))
    except OSError as problem:
        return complain(f"{problem.filename or 'cannot write output'}: {problem.strerror}")
    except MemoryError:
        return complain("out of memory")
    except Exception as bug:
        if os.environ.get("BRICK_DEBUG"):
            raise
        return complain(f"a fault in brick itself: {bug!r}\nRun again with BRICK_DEBUG=1 for the details to report.")


def complain(message: str) -> int:
    from brick.diagnostics.excerpts import harmless

    with suppress(OSError):
        print("brick: error:", "\n".join(map(harmless, message.split("\n"))), file=sys.stderr)
    return UNABLE


def _dispatch(options: Namespace) -> int:
    match options.command:
        case "run":
            from brick.cli.run import run

            return run(options)
        case "check":
            from brick.cli.check import check_files

            return check_files(options)
        case "build":
            from brick.cli.build import build

            return build(options)
        case "trace":
            from brick.cli.study import trace

            return trace(options)
        case "explain":
            from brick.cli.study import explain

            return explain(options)
        case "repl":
            from brick.tools import repl

            return repl.main()
    from brick.tools import lsp

    return lsp.main()


def _settle_streams() -> None:
    """Write UTF-8 in any locale, through a buffer, and treat a stream that was closed as an empty one."""
    for number in range(3):
        try:
            os.fstat(number)
        except OSError:
            os.open(os.devnull, os.O_RDWR)  # takes the lowest free number, which is this one
    sys.stdout = _writer(1, by_line=os.isatty(1))
    sys.stderr = _writer(2, by_line=True)


def _writer(number: int, *, by_line: bool) -> TextIOWrapper:
    return open(number, "w", 1 if by_line else 1 << 16, "utf-8", "surrogateescape", "\n", closefd=False)
