"""The code for each operation of the prelude."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from brick.compiler import arrays, cursors, equality, numbers, showing, strings
from brick.compiler.ir import Reg
from brick.compiler.layout import WORD
from brick.compiler.shapes import FLOAT, INT, STRING, VOID, Family
from brick.compiler.values import NO_VALUE, Emitter, Value, members_where, value_of
from brick.semantics.operations import Op

LEAST_FLOAT = 5e-324


def perform(e: Emitter, op: Op, operands: Sequence[Value]) -> Value:
    """In compact code, an operation is a call of a function that all like it share."""
    if not e.is_compact or op in (Op.RANGE, Op.WALK, Op.CONCAT):
        return PRIMITIVES[op](e, *operands)
    layouts = [e.layouts.of(operand.shape) for operand in operands]
    key = op, *(layout.members for layout in layouts)
    if key not in e.unit.operations:
        slots = [slot for layout in layouts for slot in layout.slots]
        shared = Emitter(e.unit, f"@op.{op.name.lower()}.{len(e.unit.operations)}", [*slots, WORD], [])
        shared.callers_place = shared.parameters[-1]
        received = shared.received(*(operand.shape for operand in operands))
        result = shared.attempt(lambda: PRIMITIVES[op](shared, *received))
        shared.results = [reg.type for reg in result.regs]
        shared.ret(result.regs)
        shared.finish()
        e.unit.operations[key] = shared, result.shape
    function, shape = e.unit.operations[key]
    return Value(shape, tuple(e.invoke(function, [*(reg for value in operands for reg in value.regs), e.place])))


def _ordering(relation: str, e: Emitter, left: Value, right: Value) -> Value:
    def of_member(first: Value) -> Value:
        compare = strings.compare if first.family is STRING else numbers.compare
        return compare(relation, e, first, right)

    if STRING.kind in left.shape and STRING.kind in right.shape:
        return e.dispatch(left, members_where(left, lambda family: family in (INT, FLOAT, STRING)), of_member)
    return numbers.compare(relation, e, left, right)


def _in_c(name: str, takes: list[Family], gives: Family | None, *, can_fail: bool = True) -> Callable[..., Value]:
    """A routine of the runtime. One that can fail is also given the place."""

    def write(e: Emitter, *operands: Value) -> Value:
        regs: list[Reg] = []
        for family, operand in zip(takes, operands, strict=True):
            regs += [numbers.as_float(e, operand)] if family is FLOAT else e.member(operand, family).regs
        results = e.runtime(f"brick_{name}", *regs, *([e.place] if can_fail else []))
        return value_of(gives, *results) if gives else NO_VALUE

    return write


# Each takes the emitter, then the operands. Op.ARRAY is the generator's own, since it needs its site.
PRIMITIVES: dict[Op, Callable[..., Value]] = {
    Op.ADD: partial(numbers.arithmetic, "add"),
    Op.SUBTRACT: partial(numbers.arithmetic, "sub"),
    Op.MULTIPLY: partial(numbers.arithmetic, "mul"),
    Op.DIVIDE: numbers.divide,
    Op.FLOOR_DIVIDE: numbers.floor_divide,
    Op.REMAINDER: numbers.remainder,
    Op.NEGATE: numbers.negate,
    Op.BIT_AND: partial(numbers.bitwise, "and"),
    Op.BIT_OR: partial(numbers.bitwise, "or"),
    Op.BIT_XOR: partial(numbers.bitwise, "xor"),
    Op.BIT_NOT: numbers.invert,
    Op.SHIFT_LEFT: partial(numbers.shift, "shl"),
    Op.SHIFT_RIGHT: partial(numbers.shift, "ashr"),
    Op.SHIFT_RIGHT_ZEROS: partial(numbers.shift, "lshr"),
    Op.EQUAL: equality.equal,
    Op.NOT_EQUAL: equality.not_equal,
    Op.LESS: partial(_ordering, "slt"),
    Op.LESS_EQUAL: partial(_ordering, "sle"),
    Op.GREATER: partial(_ordering, "sgt"),
    Op.GREATER_EQUAL: partial(_ordering, "sge"),
    Op.IS_INT: partial(numbers.compare, "eq"),
    Op.IS_STRING: strings.equal,
    Op.HASH: equality.hash_of,
    Op.INT: partial(numbers.to_int, None, None),
    Op.FLOOR: partial(numbers.to_int, None, -LEAST_FLOAT),
    Op.CEIL: partial(numbers.to_int, LEAST_FLOAT, None),
    Op.ROUND: partial(numbers.to_int, 0.5, -0.5),
    Op.FLOAT: numbers.to_float,
    Op.ABS: numbers.absolute,
    Op.SQRT: numbers.square_root,
    **{op: partial(numbers.from_libm, op.value) for op in (Op.SIN, Op.COS, Op.TAN, Op.ATAN2, Op.EXP, Op.LOG, Op.POW)},
    Op.WRAP_ADD: partial(numbers.bitwise, "add"),
    Op.WRAP_MUL: partial(numbers.bitwise, "mul"),
    Op.LEN: arrays.length,
    Op.INDEX: arrays.index,
    Op.STORE: arrays.store,
    Op.RESERVE: arrays.reserve,
    Op.PUSH: arrays.push,
    Op.POP: arrays.pop,
    Op.RANGE: cursors.count,
    Op.WALK: cursors.walk,
    Op.STR: showing.text_of,
    Op.CONCAT: strings.concat,
    Op.SUBSTR: strings.substring,
    Op.PIECE: strings.piece,
    Op.FIND: _in_c("find", [STRING, STRING, INT], INT, can_fail=False),
    Op.JOIN: arrays.join,
    Op.UPPER: _in_c("upper", [STRING], STRING),
    Op.LOWER: _in_c("lower", [STRING], STRING),
    Op.REPEAT: _in_c("repeat", [STRING, INT], STRING),
    Op.ORD: strings.ordinal,
    Op.CHR: strings.character,
    Op.FIXED: _in_c("fixed", [FLOAT, INT], STRING),
    Op.TO_FLOAT: _in_c("to_float", [STRING], FLOAT),
    Op.WRITE: _in_c("write", [STRING], VOID, can_fail=False),
    Op.WRITE_ERROR: _in_c("write_error", [STRING], VOID, can_fail=False),
    Op.READ_LINE: _in_c("read_line", [], STRING),
    Op.READ_ALL: _in_c("read_all", [], STRING),
    Op.READ_FILE: _in_c("read_file", [STRING], STRING),
    Op.WRITE_FILE: _in_c("write_file", [STRING, STRING], VOID),
    Op.FILE_ERROR: _in_c("file_error", [], STRING),
    Op.ARGUMENT_COUNT: _in_c("argument_count", [], INT, can_fail=False),
    Op.ARGUMENT: _in_c("argument", [INT], STRING),
    Op.CLOCK: _in_c("clock", [], FLOAT, can_fail=False),
    Op.EXIT: _in_c("exit", [INT], None, can_fail=False),
    Op.PANIC: _in_c("panic", [STRING], None),
    Op.NOTHING: lambda e: NO_VALUE,
}
