"""The generated code of each specialisation, for people to study."""

from __future__ import annotations

from typing import NamedTuple

from brick.compiler.backend import Backend
from brick.compiler.generator import generate
from brick.compiler.ir import Block
from brick.compiler.options import Options
from brick.semantics.entities import Code
from brick.semantics.program import Program
from brick.source import Span


class Listing(NamedTuple):
    code: Code | None  # None for the top level
    span: Span | None
    title: str  # its name, with the shapes that it takes and gives
    before: str  # its IR as the generator wrote it
    after: str  # and as LLVM optimised it
    blocks: list[Block]  # of `before`: those that can be reached


def listings(program: Program, level: int = 2) -> list[Listing]:
    unit = generate(program)
    backend = Backend(Options(level))
    module = backend.parse(unit.text(linkage="dso_local"))  # or a function would vanish when it is inlined
    backend.optimise(module)
    return [
        Listing(
            copy.code,
            copy.code.span if copy.code else None,
            str(copy),
            function.text("internal"),
            str(module.get_function(function.name[1:])).strip() + "\n",
            function.reachable_blocks(),
        )
        for copy, function in unit.specialisations.items()
    ]
