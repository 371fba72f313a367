"""The C compiler, which builds the runtime once and links each program with it."""

from __future__ import annotations

import hashlib
import os
import shlex
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from brick import cache
from brick.compiler.options import Progress
from brick.compiler.runtime import runtime_directory
from brick.diagnostics.data import Unable

C_FLAGS = ["-std=c11", "-O2", "-fPIE", "-ffp-contract=off", "-ffunction-sections", "-fdata-sections"]
LINK_FLAGS = ["-lm", "-pthread", "-Wl,-dead_strip" if sys.platform == "darwin" else "-Wl,--gc-sections"]

ADVICE = (
    "install gcc or clang (`apt install gcc`, `dnf install gcc`, `xcode-select --install`), "
    "or `pip install ziglang`, which brick's extra `zig` stands for"
)


def find_compiler() -> list[str]:
    """The command in $CC, or else the first that is installed."""
    if chosen := os.environ.get("CC", "").strip():
        try:
            command = [chosen] if shutil.which(chosen) else shlex.split(chosen)
        except ValueError:
            command = [chosen]
        if not shutil.which(command[0]):
            raise Unable(f"there is no C compiler `{chosen}`, which CC names: unset CC, or {ADVICE}")
        return command
    for name in ("cc", "gcc", "clang"):
        if shutil.which(name):
            return [name]
    if find_spec("ziglang"):
        return [sys.executable, "-m", "ziglang", "cc"]
    raise Unable(f"there is no C compiler to link with: {ADVICE}")


def link(compiler: list[str], objects: list[bytes], tell: Progress) -> bytes:
    """An executable from a program's object files. No name of the user's reaches the command line."""
    try:
        with TemporaryDirectory(prefix="brick-") as scratch:
            runtime, output = Path(scratch, "runtime.o"), Path(scratch, "program")
            _place_runtime(compiler, runtime, tell)
            tell("linking")
            parts = [Path(scratch, f"program{number}.o") for number in range(len(objects))]
            for path, code in zip(parts, objects, strict=True):
                path.write_bytes(code)
            _run([*compiler, *map(str, parts), str(runtime), "-o", str(output), *LINK_FLAGS])
            return output.read_bytes()
    except OSError as problem:
        raise Unable(f"cannot link with `{shlex.join(compiler)}`: {problem.strerror}") from problem


def _place_runtime(compiler: list[str], path: Path, tell: Progress) -> None:
    folder = runtime_directory()
    digest = hashlib.sha256(repr((compiler, shutil.which(compiler[0]), C_FLAGS, os.uname().machine)).encode())
    for source in sorted(folder.glob("*.[ch]")):
        digest.update(source.read_bytes())
    name = f"runtime-{digest.hexdigest()[:32]}.o"
    if kept := cache.load(name):
        path.write_bytes(kept)
    else:
        tell("compiling the runtime")
        _run([*compiler, *C_FLAGS, "-c", str(folder / "runtime.c"), "-o", str(path)])
        cache.store(name, path.read_bytes())


def _run(command: list[str]) -> None:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    if done.returncode:
        complaint = done.stderr.decode(errors="replace").strip()
        raise Unable(f"the C compiler `{command[0]}` failed; if it does not work, {ADVICE}\n{complaint}".strip())
