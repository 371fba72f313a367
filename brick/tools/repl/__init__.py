"""`brick repl`: a prompt on a terminal, and the same without the prompt on a pipe."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from io import BufferedIOBase
from typing import cast

from brick.interpreter.faults import Exit
from brick.interpreter.host import Host
from brick.syntax.decode import normalise
from brick.tools.repl.commands import needs_more, respond
from brick.tools.repl.session import LineHost, Session

# Asking whether an entry is finished parses all of it, so in a long one only a line at the margin asks.
LONG_ENTRY = 100


def main() -> int:
    stdin = cast(BufferedIOBase, sys.stdin.buffer) if sys.stdin else None
    host = LineHost([], stdin, sys.stdout, sys.stderr)
    session = Session(host)
    try:
        if os.isatty(0) and os.isatty(1):
            from brick.tools.repl.prompt import converse

            converse(session)
        else:
            for entry in _piped_entries(host):
                respond(session, entry)
    except Exit as stop:
        return stop.status
    return 0


def _piped_entries(host: Host) -> Iterator[str]:
    """Entries come through the host, so that a program's `read_line` gets the line after its own."""
    lines: list[str] = []
    while line := host.read_line():
        lines.append(normalise(line).removesuffix("\n"))
        if not (len(lines) > LONG_ENTRY and line[0].isspace()) and not needs_more("\n".join(lines)):
            yield "\n".join(lines)
            lines = []
    yield "\n".join(lines)
