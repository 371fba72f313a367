"""Tracing the LLVM generator."""

from __future__ import annotations

from collections.abc import Callable

from brick.compiler.cursors import Cursor
from brick.compiler.generator import AsMachine, Generator, generate
from brick.compiler.ir import Block, Builder
from brick.compiler.shapes import shape_text
from brick.compiler.values import Value, describe
from brick.semantics.program import Program
from brick.tools.trace.steps import Lens, Recorder, Step


class RegisterLens(Lens):
    def __init__(self, generator: Generator) -> None:
        self.generator = generator
        self.function: Builder | None = None
        self.blocks_seen = 0
        self.open: dict[Block, int] = {}  # the blocks that may yet grow, and the lines seen of each

    def value(self, value: Value) -> str:
        if isinstance(value, Cursor):
            return "<cursor>"
        text = describe(value)
        return text if len(text) <= 40 else text.replace(shape_text(value.shape, 1), shape_text(value.shape, 0))

    def place(self, place: Block) -> str:
        return place.name

    def effects(self) -> list[str]:
        """The instructions that were written, less those that report a failed check."""
        function = self.generator.e
        if function is not self.function:
            self.function, self.blocks_seen, self.open = function, 0, {}
        self.open |= {block: 0 for block in function.blocks[self.blocks_seen :] if block.role != "fail"}
        self.blocks_seen = len(function.blocks)
        written = [line for block, seen in self.open.items() for line in block.lines[seen:]]
        self.open = {block: len(block.lines) for block in self.open if not block.successors}
        return written


def trace_compiler(program: Program, report: Callable[[Step], None]) -> None:
    """The program must have passed the checker."""

    def wrap(generator: AsMachine) -> AsMachine:
        assert isinstance(generator, Generator)
        return Recorder(RegisterLens(generator), report).wrap(generator)

    generate(program, wrap)
