"""Executables that are kept in the cache, so that running an unchanged program does not even load LLVM."""

from __future__ import annotations

import hashlib
import os
from contextlib import suppress
from pathlib import Path

from brick import cache
from brick.compiler.options import Options, Progress
from brick.compiler.runtime import runtime_directory
from brick.semantics.program import Program

PREFIX = "binary-"
MOST_KEPT = 200


def cached_binary(program: Program, options: Options, progress: Progress | None = None) -> bytes:
    name = PREFIX + _fingerprint(program, options)
    if kept := cache.load(name):
        return kept
    from brick.compiler.build import build

    binary = build(program, options, progress)
    cache.store(name, binary)
    _forget_the_oldest()
    return binary


def _fingerprint(program: Program, options: Options) -> str:
    """Of all that a binary depends on. Paths count, since its error messages hold them."""
    machine = os.uname()
    settings = (options, os.environ.get("CC"), machine.machine, machine.nodename if options.native_cpu else "")
    digest = hashlib.sha256(ascii((settings, [(s.path, s.text) for s in program.sources])).encode())
    package = Path(__file__).parent.parent
    for folder in (package / "syntax", package / "semantics", package / "compiler", runtime_directory()):
        for path in sorted(folder.glob("*.*")):
            digest.update(path.read_bytes())
    return digest.hexdigest()[:40]


def _forget_the_oldest() -> None:
    if folder := cache.directory():
        with suppress(OSError):  # another build may be doing the same
            kept = sorted(Path(folder).glob(f"{PREFIX}*"), key=lambda path: path.stat().st_mtime)
            for path in kept[:-MOST_KEPT]:
                path.unlink()
