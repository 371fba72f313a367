"""LLVM's language, written as text: llvmlite parses that much faster than it builds objects."""

from __future__ import annotations

import re
import struct
from collections.abc import Sequence
from typing import NamedTuple

from brick.source import Span


class Reg(NamedTuple):
    """An operand: a register or a constant."""

    type: str
    name: str

    def __str__(self) -> str:
        return f"{self.type} {self.name}"

    @property
    def is_constant(self) -> bool:
        return not self.name.startswith("%")

    @property
    def known_int(self) -> int | None:
        return int(self.name) if self.type == "i64" and self.name[0] in "-0123456789" else None


def i64(number: int) -> Reg:
    return Reg("i64", str(number))


def i32(number: int) -> Reg:
    return Reg("i32", str(number))


def double(number: float) -> Reg:
    return Reg("double", "0x" + struct.pack(">d", number).hex().upper())


def zero(type_: str) -> Reg:
    return Reg(type_, {"ptr": "null", "double": "0.0", "i1": "false"}.get(type_, "0"))


TRUE, FALSE, NULL = Reg("i1", "true"), zero("i1"), zero("ptr")


def listed(items: Sequence[object]) -> str:
    return ", ".join(map(str, items))


def result_type(types: Sequence[str]) -> str:
    return "void" if not types else types[0] if len(types) == 1 else f"{{{listed(types)}}}"


def byte_array(data: bytes) -> str:
    text = "".join(chr(byte) if 32 <= byte < 127 and byte not in b'"\\' else f"\\{byte:02X}" for byte in data)
    return f'[{len(data)} x i8] c"{text}"'


def identifier(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9_.]", "_", name)[:60]


class Block:
    """A basic block. One that is never closed ends in `unreachable`."""

    __slots__ = ("goes_back", "lines", "name", "role", "span", "successors")

    def __init__(self, role: str, number: int, span: Span | None) -> None:
        self.name, self.role, self.span = f"{role}.{number}", role, span
        self.lines: list[str] = []
        self.successors: list[str] = []
        self.goes_back = False  # to the head of a loop

    def __str__(self) -> str:
        closed = self.successors or (self.lines and self.lines[-1].startswith("ret "))
        return "\n  ".join([f"{self.name}:", *self.lines, *([] if closed else ["unreachable"])])


class Call(NamedTuple):
    callee: str
    block: Block
    line: int
    is_in_loop: bool

    def keep(self) -> None:
        self.block.lines[self.line] += " noinline"


class Builder:
    """A function that is being written. Instructions go to the end of the block `here`."""

    def __init__(self, name: str, parameters: Sequence[str], results: Sequence[str]) -> None:
        self.name, self.results = name, results
        self.parameters = [Reg(type_, f"%p{index}") for index, type_ in enumerate(parameters)]
        self.promises = [""] * len(parameters)  # the attributes of each parameter
        self.attributes = "nounwind"
        self.span: Span | None = None  # of what is being translated
        self.blocks: list[Block] = []
        self.count = 0
        self.is_compact = False  # the code here is too long to be hot, so its calls stay calls
        self.compact_calls = 0
        self.calls: list[Call] = []  # those that LLVM may inline
        self.is_in_loop = False
        self._scratch: dict[int, Reg] = {}
        self.entry = self.block("entry")  # holds the stack slots, so it stays open until the end
        self.here = self.start = self.block("start")

    def text(self, linkage: str) -> str:
        promised = zip(self.parameters, self.promises, strict=True)
        parameters = listed([f"{reg.type} {promise}{reg.name}" for reg, promise in promised])
        head = f"define {linkage} {result_type(self.results)} {self.name}({parameters}) {self.attributes} {{"
        return "\n".join([head, *map(str, self.blocks), "}\n"])

    def reachable_blocks(self) -> list[Block]:
        by_name = {block.name: block for block in self.blocks}
        reached, waiting = {self.entry.name}, [self.entry]
        while waiting:
            for name in waiting.pop().successors:
                if name not in reached:
                    reached.add(name)
                    waiting.append(by_name[name])
        return [block for block in self.blocks if block.name in reached]

    def finish(self) -> None:
        self.here = self.entry
        self.jump(self.start)

    def block(self, role: str) -> Block:
        self.blocks.append(Block(role, len(self.blocks), self.span))
        return self.blocks[-1]

    def do(self, instruction: str) -> None:
        self.here.lines.append(instruction)

    def get(self, type_: str, instruction: str) -> Reg:
        self.count += 1
        self.here.lines.append(f"%r{self.count} = {instruction}")
        return Reg(type_, f"%r{self.count}")

    # Values

    def binary(self, operation: str, left: Reg, right: Reg) -> Reg:
        return self.get(left.type, f"{operation} {left}, {right.name}")

    def icmp(self, relation: str, left: Reg, right: Reg) -> Reg:
        return self.get("i1", f"icmp {relation} {left}, {right.name}")

    def fcmp(self, relation: str, left: Reg, right: Reg) -> Reg:
        return self.get("i1", f"fcmp {relation} {left}, {right.name}")

    def select(self, test: Reg, yes: Reg, no: Reg) -> Reg:
        return self.get(yes.type, f"select {test}, {yes}, {no}")

    def cast(self, operation: str, value: Reg, type_: str) -> Reg:
        return self.get(type_, f"{operation} {value} to {type_}")

    def phi(self, arrivals: Sequence[tuple[Reg, Block]]) -> Reg:
        first = arrivals[0][0]
        if len(arrivals) == 1 or (first.is_constant and all(reg == first for reg, _ in arrivals)):
            return first
        sources = listed([f"[{reg.name}, %{block.name}]" for reg, block in arrivals])
        return self.get(first.type, f"phi {first.type} {sources}")

    # Memory

    def stack_slot(self, type_: str) -> Reg:
        here, self.here = self.here, self.entry
        address = self.get("ptr", f"alloca {type_}")
        self.here = here
        return address

    def scratch(self, words: int) -> Reg:
        """Room on the stack for the operands of one call."""
        size = 1 << (words - 1).bit_length()
        if size not in self._scratch:
            self._scratch[size] = self.stack_slot(f"[{size} x i64]")
        return self._scratch[size]

    def offset(self, address: Reg, distance: int) -> Reg:
        return self.element(address, i64(distance), 1) if distance else address

    def element(self, address: Reg, index: Reg, size: int) -> Reg:
        unit = "i8" if size == 1 else f"[{size} x i8]"
        return self.get("ptr", f"getelementptr inbounds nuw {unit}, {address}, {index}")

    def load(self, type_: str, address: Reg, notes: str = "") -> Reg:
        return self.get(type_, f"load {type_}, {address}{notes}")

    def store(self, value: Reg, address: Reg, notes: str = "") -> None:
        self.do(f"store {value}, {address}{notes}")

    # Control

    def call(self, name: str, arguments: Sequence[Reg], results: Sequence[str], how: str = "call") -> list[Reg]:
        type_ = result_type(results)
        instruction = f"{how} {type_} {name}({listed(arguments)})"
        if self.is_compact:
            instruction += " noinline"
            self.compact_calls += 1
        else:
            self.calls.append(Call(name, self.here, len(self.here.lines), self.is_in_loop))
        if not results:
            self.do(instruction)
            return []
        whole = self.get(type_, instruction)
        if len(results) == 1:
            return [whole]
        return [self.get(part, f"extractvalue {whole}, {index}") for index, part in enumerate(results)]

    def ret(self, values: Sequence[Reg]) -> None:
        whole = Reg(result_type(self.results), "poison")
        for index, value in enumerate(values if len(values) > 1 else []):
            whole = self.get(whole.type, f"insertvalue {whole}, {value}, {index}")
        self.do(f"ret {'void' if not values else values[0] if len(values) == 1 else whole}")

    def jump(self, target: Block, notes: str = "") -> None:
        self.do(f"br label %{target.name}{notes}")
        self.here.successors = [target.name]

    def fork(self, test: Reg, yes: str = "yes", no: str = "no", notes: str = "") -> tuple[Block, Block]:
        """End this block with a branch to two new ones, which have these roles."""
        blocks = self.block(yes), self.block(no)
        self.do(f"br {test}, label %{blocks[0].name}, label %{blocks[1].name}{notes}")
        self.here.successors = [block.name for block in blocks]
        return blocks

    def switch(self, subject: Reg, cases: Sequence[tuple[int, Block]], default: Block) -> None:
        arms = " ".join(f"{subject.type} {number}, label %{block.name}" for number, block in cases)
        self.do(f"switch {subject}, label %{default.name} [{arms}]")
        self.here.successors = [*dict.fromkeys(block.name for _, block in cases), default.name]
