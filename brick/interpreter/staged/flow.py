"""The code being written: functions of blocks of steps, each step standing for the value that it gives."""

from __future__ import annotations

from collections.abc import Sequence
from enum import StrEnum, auto
from typing import Any, NamedTuple

from brick.interpreter.faults import Activation
from brick.semantics.operations import Op
from brick.source import Span


class Form(StrEnum):
    """The steps that are not Ops, with their operands and, after a semicolon, their detail."""

    CONSTANT = auto()  # ; the value. It is in no block.
    PARAMETER = auto()  # of a function or a block
    GET = auto()  # ; Slot
    SET = auto()  # value; Slot
    BOX = auto()  # value
    UNBOX = auto()  # box
    REBOX = auto()  # box, value
    CLOSURE = auto()  # captures…; Function
    SHORTCUT = auto()  # closure; what makes a faster function of it
    CALL = auto()  # callee, arguments…
    CLASS = auto()  # methods…; Class
    RECORD = auto()  # class
    FIELD = auto()  # record; name
    SET_FIELD = auto()  # record, value; name
    LIST = auto()  # items…
    TUPLE = auto()  # items…
    VARIANT = auto()  # items…; Tag
    BADGE = auto()  # variant
    HAS_TAG = auto()  # badge; Tag
    PAYLOAD = auto()  # variant; (Tag, index)
    COMPONENT = auto()  # tuple; index
    WITH_COMPONENT = auto()  # tuple, value; index
    APPEND = auto()  # string, string. The first is used by nothing else.
    RELEASE = auto()  # a value that is not needed again


class Inside(NamedTuple):
    """The brick function that a step belongs to, and the calls through which it was inlined."""

    function: str
    callers: tuple[Activation, ...]


class Step:
    __slots__ = ("block", "detail", "inside", "op", "operands", "origin", "span", "uses")

    def __init__(
        self, op: Op | Form, operands: Sequence[Step], detail: Any, span: Span, inside: Inside, block: Block
    ) -> None:
        self.op, self.operands, self.detail = op, operands, detail
        self.span, self.inside, self.block = span, inside, block
        self.origin = self  # the step that made this value, where that is known
        self.uses = 0


class Slot:
    """A Python variable: a local, or a global for a static variable that functions use."""

    __slots__ = ("is_global", "name", "only_value")

    def __init__(self, name: str, *, is_global: bool) -> None:
        self.name, self.is_global = name, is_global
        self.only_value: Step | None = None


class Exit(StrEnum):
    """How a block ends, with its operands and, after a semicolon, its targets."""

    STOP = auto()  # the end is never reached
    RETURN = auto()  # value
    JUMP = auto()  # arguments…; target
    ENTER = auto()  # ; the head of a loop
    BRANCH = auto()  # test; yes, no
    ADVANCE = auto()  # cursor; yes (whose parameter is the item), no


class Block:
    __slots__ = ("exit", "function", "leaves", "loop", "nesting", "operands", "parameters", "steps", "targets")

    def __init__(self, function: Function, loop: Block | None) -> None:
        self.function = function
        self.loop = loop  # the head of the innermost loop around it; a head is its own
        self.nesting: int = loop.nesting if loop else 0
        self.leaves: Block | None = None  # the loop that this block is a way out of
        self.parameters: list[Step] = []
        self.steps: list[Step] = []
        self.exit = Exit.STOP
        self.operands: Sequence[Step] = ()
        self.targets: Sequence[Block] = ()
        function.blocks.append(self)

    def end(self, exit: Exit, operands: Sequence[Step] = (), targets: Sequence[Block] = ()) -> None:
        self.exit, self.operands, self.targets = exit, operands, targets


class Function:
    def __init__(self) -> None:
        self.parameters: list[Step] = []
        self.captures: list[Step] = []
        self.blocks: list[Block] = []  # every jump goes to a later one, or to the head of its loop
