"""Runs a program on each engine, and holds it to its marks."""

import io
import os
import subprocess
import sys
from contextlib import chdir
from typing import NamedTuple

from marks import Marks

from brick.cli.run import interpret
from brick.diagnostics.data import Rejected, has_errors
from brick.interpreter.host import Host
from brick.semantics.modules import load

BRICK = [sys.executable, "-m", "brick"]
ENGINES = ["direct", "staged", "native-O0", "native", "native-stress"]


class Result(NamedTuple):
    status: int
    out: str
    err: str


def call(*command, stdin="", **options):
    done = subprocess.run(command, input=stdin.encode(), capture_output=True, timeout=300, **options)
    return Result(done.returncode, done.stdout.decode(errors="replace"), done.stderr.decode(errors="replace"))


def brick(*words, **options):
    """The real command, in a process of its own."""
    return call(*BRICK, *words, **options)


def execute(engine, program, folder, arguments=(), stdin=""):
    """Runs a checked program with `folder` as its working directory."""
    if engine.startswith("native"):
        from brick.compiler.binaries import cached_binary
        from brick.compiler.options import Options

        binary = folder / f".{engine}"
        binary.write_bytes(cached_binary(program, Options(level=0) if engine == "native-O0" else Options(), None))
        binary.chmod(0o700)
        stress = {"BRICK_GC_STRESS": "1"} if engine == "native-stress" else {}
        return call(binary, *arguments, stdin=stdin, cwd=folder, env=os.environ | stress)
    if engine == "direct":
        from brick.interpreter.direct import run
    else:
        from brick.interpreter.staged.run import run
    out, err = io.StringIO(newline="\n"), io.StringIO(newline="\n")
    with chdir(folder):
        status = interpret(run, program, Host(arguments, io.BytesIO(stdin.encode()), out, err))
    return Result(status, out.getvalue(), err.getvalue())


def engines_for(path):
    marks = Marks(path)
    if marks.lines("rejected"):
        return []
    if listed := marks.texts("engines"):  # too heavy for a collection at every allocation, too
        return [engine for engine in ENGINES[:-1] if engine.split("-")[0] in listed[0].split(",")]
    return ENGINES


def verify_verdict(path):
    from brick.checker.check import check

    marks = Marks(path)
    try:
        program = load(str(path))
        checked = check(program)
        diagnostics = [*program.diagnostics, *checked.diagnostics]
    except Rejected as rejected:
        diagnostics = rejected.diagnostics
    places = [mark for diagnostic in diagnostics for mark in diagnostic.marks]
    lines = {mark.span.line for mark in places if mark.span.source.path == str(path)}
    words = "\n".join([*(f"{d.title}\n{d.hint or ''}" for d in diagnostics), *(mark.message for mark in places)])

    assert has_errors(diagnostics) == bool(marks.lines("rejected")), words
    assert not marks.lines("rejected") or marks.lines("rejected") & lines, words
    assert marks.lines("points") | marks.lines("warns") <= lines, words
    assert not any(mark.span.in_prelude for mark in places)
    for text in marks.texts("says"):
        assert text in words
    for text in marks.texts("type"):
        assert text in [f"{variable.name}: {checked.type_of(variable)}" for variable in program.top_level]


def verify_run(path, engine, folder):
    marks = Marks(path)
    result = execute(engine, load(str(path)), folder, marks.arguments, marks.stream("stdin"))
    assert (result.status, result.out) == (marks.status, marks.stream("out")), result.err
    for text in marks.texts("fails"):
        [heading] = [line for line in result.err.splitlines() if ": error: " in line][:1]
        assert any(heading.startswith(f"{path}:{line}:") for line in marks.lines("fails")), heading
        assert text in heading
