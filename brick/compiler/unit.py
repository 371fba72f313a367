"""A module of LLVM that is being written: its functions, constants and declarations."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Sequence

from brick.compiler.ir import Builder, Reg, byte_array, i64, listed, result_type
from brick.compiler.layout import POINTER, Layouts, Record
from brick.compiler.runtime import POOL_WORDS, RUNTIME
from brick.compiler.shapes import Shape
from brick.compiler.specialise import Specialisation
from brick.source import Source, Span

MAIN = "@brick_main"
MARK_GLOBALS = "@brick_mark_globals"


class Unit:
    def __init__(self, layouts: Layouts, sources: Sequence[Source]) -> None:
        self.layouts = layouts
        self.sources = {source: number for number, source in enumerate(sources)}
        self.functions: list[Builder] = []
        self.specialisations: dict[Specialisation, Builder] = {}
        self.helpers: dict[Hashable, Builder] = {}
        self.operations: dict[Hashable, tuple[Builder, Shape]] = {}  # for compact code, with their results
        self.unwritten: list[Callable[[], None]] = []  # helpers, which may ask for each other to any depth
        self.unoptimised: list[str] = []  # the functions that are too large for it
        self.declarations: dict[str, str] = {}
        self.globals: list[str] = []
        self.roots: list[Reg] = []  # the globals that hold pointers
        self.field_tables: tuple[Reg, dict[tuple[str, int], int]] | None = None  # see records.py
        self._named: dict[Hashable, Reg] = {}
        self._metadata: dict[str, str] = {}
        self._regions: dict[Hashable, str] = {}

    def text(self, linkage: str = "internal") -> str:
        paths = [self.c_string(os.fsencode(source.path)) for source in self.sources]
        functions = [f.text("dso_local" if f.name in (MAIN, MARK_GLOBALS) else linkage) for f in self.functions]
        return "\n".join(
            [
                *self.globals,
                f"@brick_paths = dso_local constant [{len(paths)} x ptr] [{listed(paths)}]",
                "@brick_stack_limit = external dso_local global ptr\n",
                *functions,
                *self.declarations.values(),
                *(f"{name} = {node}" for node, name in self._metadata.items()),
                "",
            ]
        )

    def place(self, span: Span) -> Reg:
        """A place in the user's code as one word, which the runtime takes apart when something fails."""
        line, column = span.source.position(span.start)
        return i64(self.sources[span.source] << 48 | line << 24 | column)

    def declare(self, name: str, arguments: Sequence[Reg], results: Sequence[str]) -> None:
        """Say what a function of LLVM or the runtime takes and does."""
        if name not in self.declarations:
            types = listed([argument.type for argument in arguments])
            promise, effects = ("", "") if name.startswith("llvm.") else RUNTIME[name][1:]
            self.declarations[name] = f"declare {promise} {result_type(results)} @{name}({types}) {effects}"

    # Data

    def define(self, role: str, definition: str) -> Reg:
        name = f"@{role}.{len(self.globals)}"
        self.globals.append(f"{name} = internal {definition}")
        return Reg("ptr", name)

    def constant(self, role: str, value: str) -> Reg:
        if value not in self._named:
            self._named[value] = self.define(role, f"unnamed_addr constant {value}, align 8")
        return self._named[value]

    def c_string(self, text: bytes) -> Reg:
        return self.constant("words", byte_array(text + b"\0"))

    def string(self, text: str) -> tuple[Reg, Reg]:
        """Laid out as runtime/brick.h says."""
        is_wide = any(ord(character) > 0xFF for character in text)
        data = text.encode("utf-32-le" if is_wide else "latin-1") + bytes(8)
        return self.constant("text", byte_array(data)), i64(len(text) << 2 | (2 if is_wide else 0))

    def type_table(self, record: Record) -> Reg:
        """What the collector needs to know about records like this: their size, and their pointers."""
        pointers = [at for at, slot in zip(record.offsets, record.slots, strict=True) if slot == POINTER]
        words = (*[0] * POOL_WORDS, record.size, len(pointers), *pointers)
        if words not in self._named:
            table = f"[{len(words)} x i64] [{listed([i64(word) for word in words])}]"
            self._named[words] = self.define("type", f"global {table}, align 16")
        return self._named[words]

    # Metadata

    def note(self, kind: str, content: str) -> str:
        """Metadata, to append to an instruction."""
        return f", !{kind} {self._node(content)}"

    def region(self, key: Hashable) -> str:
        """A note for loads and stores. Those with different keys never touch the same memory."""
        if key not in self._regions:
            root = self._node('!"brick"')
            kind = self._node(f'!"region {len(self._regions)}", {root}')
            self._regions[key] = self.note("tbaa", f"{kind}, {kind}, i64 0")
        return self._regions[key]

    def _node(self, content: str) -> str:
        return self._metadata.setdefault(f"!{{{content}}}", f"!{len(self._metadata)}")
