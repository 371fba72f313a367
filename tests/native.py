"""Builds and runs programs that a test holds as text."""

import os

from engines import call

from brick.checker.check import check
from brick.compiler.build import Options, build
from brick.diagnostics.data import has_errors
from brick.semantics.modules import load_source
from brick.source import Source


def checked(text, path="main.brick"):
    program = load_source(Source(path, text + "\n"))
    assert not has_errors([*program.diagnostics, *check(program).diagnostics])
    return program


def executable(text, folder, **options):
    binary = folder / "main"
    binary.write_bytes(build(checked(text), Options(**options)))
    binary.chmod(0o700)
    return binary


def run(text, folder, **variables):
    return call(executable(text, folder), cwd=folder, env=os.environ | variables)
