"""Writing what a command has made, without harm to what was there."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable

from brick.cache import write_atomically
from brick.diagnostics.data import Unable

STANDARD_OUTPUT = "-"


def named_after(source: str, extension: str) -> str:
    return os.path.basename(source).removesuffix(".brick") + extension


def check_output(path: str, sources: Iterable[str]) -> None:
    """Refuse a bad destination before any work is done."""
    if path == STANDARD_OUTPUT:
        return
    target = os.path.realpath(path)
    if os.path.isdir(target) or path.endswith(os.sep):
        raise Unable(f"cannot write {path}: it is a folder; name a file with -o")
    if not os.path.isdir(os.path.dirname(target)):
        raise Unable(f"cannot write {path}: there is no such folder")
    if os.path.exists(target) and (target.endswith(".brick") or any(_same(target, s) for s in sources)):
        raise Unable(f"refusing to overwrite the source file {path}; name another output with -o")


def write_output(path: str, data: bytes, *, executable: bool = False) -> None:
    if path == STANDARD_OUTPUT:
        sys.stdout.buffer.write(data)
        return
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe must not be replaced
            with open(path, "wb") as stream:
                stream.write(data)
        else:
            write_atomically(os.path.realpath(path), data, 0o777 if executable else 0o666)
    except OSError as problem:
        raise Unable(f"cannot write {path}: {problem.strerror}") from None


def _same(path: str, other: str) -> bool:
    return os.path.exists(other) and os.path.samefile(path, other)
