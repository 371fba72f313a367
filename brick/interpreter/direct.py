"""The direct interpreter: eval with nothing in between.

There is one path, so M is just its outcome. It trusts no checker, which makes it the reference that
the other engines, and the checker, are tested against.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from brick.interpreter.faults import CALL_DEPTH, TOP_LEVEL, Activation, Fault, Reserve
from brick.interpreter.host import Host
from brick.interpreter.kinds import check_operands, require, type_error
from brick.interpreter.operations import OPERATIONS
from brick.interpreter.values import (
    Record,
    Rope,
    Value,
    attribute,
    badge,
    class_type,
    is_tuple,
    is_variant,
    plain,
    record_type,
)
from brick.semantics.annotations import Annotation, Quantifier
from brick.semantics.entities import Class, Code, Field, Tag, Variable
from brick.semantics.eval import evaluate
from brick.semantics.machine import AGAIN, NO, YES, Body, Constant, Machine, Outcome
from brick.semantics.names import count
from brick.semantics.operations import Failure, Op
from brick.semantics.program import Program
from brick.source import Span

Path = Outcome[Value]

# Appending to a string this long makes a rope, so that a loop of `..=` takes linear time.
ROPE_LENGTH = 1000


class Cell:
    __slots__ = ("value",)

    def __init__(self, value: Value) -> None:
        self.value = value


class Closure:
    __slots__ = ("arity", "name", "run")

    def __init__(self, name: str, arity: int, run: Callable[[Sequence[Value]], Value]) -> None:
        self.name, self.arity, self.run = name, arity, run


def run(program: Program, host: Host) -> None:
    """Raises Fault or Exit if the program stops early."""
    machine = Direct(host)
    try:
        evaluate(program, machine)
    except MemoryError:  # met between two operations, so the innermost call stands for its place
        machine.reserve.release()
        raise Fault(Failure.OUT_OF_MEMORY).placed(machine.callers) from None


class Direct(Machine[Path, Cell, Value]):
    def __init__(self, host: Host) -> None:
        self.operations = OPERATIONS | host.operations()
        self.layouts: dict[Span, type[Record]] = {}
        self.reserve = Reserve()
        self.running = TOP_LEVEL
        self.callers: list[Activation] = []

    def placed(self, fault: Fault, span: Span) -> Fault:
        """Give a fault its stack, and be ready for another program."""
        fault.placed([*self.callers, Activation(self.running, span)])
        self.running, self.callers = TOP_LEVEL, []
        return fault

    # Paths

    def pure(self, outcome: Path) -> Path:
        return outcome

    def bind(self, paths: Path, then: Callable[[Path], Path]) -> Path:
        return then(paths)

    def halt(self) -> Path:
        raise AssertionError("what never returns has returned")

    def cond(self, test: Value, span: Span) -> Path:
        try:
            require("a bool", test)
        except Fault as fault:
            raise self.placed(fault, span) from None
        return YES if test else NO

    def switch(self, subject: Value, tags: Sequence[Tag], closed: bool, span: Span) -> Path:
        if not is_variant(subject):
            raise self.placed(type_error("a variant", subject), span)
        for tag in tags:
            if subject[0] is badge(tag):
                return Outcome(tag, *subject[1:])
            if subject[0].name == tag.name:
                raise self.placed(type_error(f"`@{tag.name}` with {count(tag.arity, 'value')}", subject), span)
        if closed:
            raise self.placed(type_error("a tag that has a case", subject), span)
        return NO

    def advance(self, cursor: Value, span: Span) -> Path:
        for item in cursor:
            return Outcome(YES.label, item)
        return NO

    def coalesce(self, action: Callable[[], Path], span: Span) -> Path:
        return action()

    def fixiter(self, step: Callable[[], Path], span: Span) -> Path:
        while (outcome := step()).label == AGAIN.label:
            pass
        return outcome

    def result(self, action: Callable[[], Path], span: Span) -> Value:
        return action().values[0]

    def skipped(self, span: Span) -> None:
        pass

    # Variables

    def var_new(self, variable: Variable, value: Value) -> Cell:
        return Cell(value)

    def var_get(self, location: Cell, span: Span) -> Value:
        return location.value

    def var_set(self, location: Cell, value: Value, span: Span) -> None:
        location.value = value

    def letrec(self, variables: Sequence[Variable], define: Callable[[Sequence[Cell]], Sequence[Value]]) -> list[Cell]:
        cells = [Cell(None) for _ in variables]
        for cell, value in zip(cells, define(cells), strict=True):
            cell.value = value
        return cells

    # Functions and classes

    def function(self, code: Code, captured: Sequence[Cell], body: Body[Cell, Value]) -> Value:
        return Closure(code.name, len(code.parameters), lambda arguments: body(captured, arguments))

    def apply(self, callee: Value, arguments: Sequence[Value], span: Span) -> Value:
        if type(callee) is not Closure:
            raise self.placed(type_error("a function", callee), span)
        if callee.arity != len(arguments):
            given = f"takes {count(callee.arity, 'argument')}, but was given {len(arguments)}"
            raise self.placed(Fault(f"type error: this function {given}"), span)
        if len(self.callers) > CALL_DEPTH:
            raise self.placed(Fault(Failure.STACK_OVERFLOW), span)
        self.callers.append(Activation(self.running, span))
        self.running = callee.name
        try:
            value = callee.run(arguments)
        except RecursionError:  # deep nests inside each call have used up Python's stack first
            raise self.placed(Fault(Failure.STACK_OVERFLOW), span) from None
        except Fault as fault:
            raise fault.with_traceback(None) from None  # it would keep every Python frame alive
        self.running = self.callers.pop().function
        return value

    def constructor(self, cls: Class, methods: Sequence[Value], defaults: Mapping[str, Value], span: Span) -> Value:
        layout = class_type(cls, *methods)
        return Closure(cls.name, len(cls.fields), lambda values: _filled(layout, values))

    # Data

    def literal(self, value: Constant, span: Span) -> Value:
        return value

    def primitive(self, op: Op, operands: Sequence[Value], span: Span) -> Value:
        if op is Op.CONCAT and (rope := _as_rope(operands[0])):
            return rope.extended(self.primitive(op, ["", *operands[1:]], span))
        try:
            if op is not Op.STORE:
                operands = [plain(operand) for operand in operands]
            if op is Op.JOIN and type(operands[0]) is list:
                operands = [[plain(part) for part in operands[0]], operands[1]]
            check_operands(op, operands)
            return self.operations[op](*operands)
        except MemoryError:
            self.reserve.release()
            raise self.placed(Fault(Failure.OUT_OF_MEMORY), span) from None
        except Fault as fault:
            raise self.placed(fault, span) from None

    def struct_new(self, fields: Sequence[Field], values: Sequence[Value], span: Span) -> Value:
        if span not in self.layouts:
            self.layouts[span] = record_type("", fields, {})
        return _filled(self.layouts[span], values)

    def struct_get(self, subject: Value, name: str, span: Span) -> Value:
        if not isinstance(subject, Record) or not hasattr(subject, attribute(name)):
            raise self.placed(type_error(f"something with a member `{name}`", subject), span)
        member = getattr(subject, attribute(name))
        if name in subject.fields:
            return member
        return Closure(member.name, member.arity - 1, lambda arguments: member.run([subject, *arguments]))

    def struct_set(self, subject: Value, name: str, value: Value, span: Span) -> None:
        if not (isinstance(subject, Record) and name in subject.fields and subject.fields[name].mutable):
            raise self.placed(type_error(f"something with a field `{name}` to assign", subject), span)
        setattr(subject, attribute(name), value)

    def array_new(self, items: Sequence[Value], span: Span) -> Value:
        return list(items)

    def variant_new(self, tag: Tag, items: Sequence[Value], span: Span) -> Value:
        return (badge(tag), *items)

    def tuple_new(self, items: Sequence[Value], span: Span) -> Value:
        return tuple(items)

    def tuple_get(self, subject: Value, index: int, span: Span) -> Value:
        if not is_tuple(subject) or index >= len(subject):
            raise self.placed(type_error(f"a tuple with a component {index}", subject), span)
        return subject[index]

    def tuple_set(self, subject: Value, index: int, value: Value, span: Span) -> Value:
        self.tuple_get(subject, index, span)
        return (*subject[:index], value, *subject[index + 1 :])

    def tuple_unpack(self, subject: Value, size: int, span: Span) -> Sequence[Value]:
        if not is_tuple(subject) or len(subject) != size:
            raise self.placed(type_error(f"a tuple of {size}", subject), span)
        return tuple(subject)

    # Annotations

    def annotate(self, value: Value, annotation: Annotation, span: Span) -> Value:
        return value

    def forall(self, quantifier: Quantifier, body: Callable[[], Value]) -> Value:
        return body()


def _filled(layout: type[Record], values: Sequence[Value]) -> Record:
    record = layout()
    for name, value in zip(layout.fields, values, strict=True):
        setattr(record, attribute(name), value)
    return record


def _as_rope(value: Value) -> Rope | None:
    if type(value) is str and len(value) >= ROPE_LENGTH:
        return Rope([value])
    return value if type(value) is Rope else None
