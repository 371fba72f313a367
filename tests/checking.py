"""Helpers for the tests of the type checker."""

import re
from pathlib import Path

from brick.checker.check import check
from brick.diagnostics.data import has_errors
from brick.semantics.modules import load_source
from brick.source import Source

FOLDER = Path(__file__).parent / "checker"


def sections(name):
    """The programs of a file in tests/checker, by the text of their `== ` headings."""
    pieces = re.split(r"^== (.*)\n", (FOLDER / name).read_text(), flags=re.MULTILINE)
    return {heading: body.rstrip("\n") + "\n" for heading, body in zip(pieces[1::2], pieces[2::2], strict=True)}


def resolve(text, path="main.brick"):
    program = load_source(Source(path, text))
    assert not has_errors(program.diagnostics), program.diagnostics[0].title
    return program


def verdict(text, **options):
    severities = {diagnostic.severity for diagnostic in check(resolve(text), **options).diagnostics}
    return min(severities, default="ok")


def types(text):
    program = resolve(text)
    checked = check(program)
    assert not has_errors(checked.diagnostics), checked.diagnostics[0].title
    return {variable.name: checked.type_of(variable) for variable in program.top_level}


def paste_back(program):
    """A program that ends by checking each top-level function against its printed type."""
    checked = check(program)
    functions = {v: f for groups in program.main.facts.groups.values() for group in groups for v, f in group.items()}
    lines = []
    for variable in {variable.name: variable for variable in program.top_level}.values():
        if variable in functions:
            names = ", ".join(f"x{index}_" for index in range(len(functions[variable].code.parameters)))
            lines.append(f"def g_: {checked.type_of(variable)} = function({names}) = {variable.name}({names})\n")
    return "".join([program.source.text, "\n", *lines])
