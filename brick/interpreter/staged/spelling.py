"""Each step as Python: the plain operator where the facts allow it, and otherwise one with its check.

Every spelling evaluates its operands once, in the order that `evaluation_order` gives.
"""

from __future__ import annotations

import ast
import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from brick.interpreter import operations
from brick.interpreter.staged import python as py
from brick.interpreter.staged.facts import BOOL, FLOAT, INT, NUMBER, RECORD, STRING, VOID, Facts
from brick.interpreter.staged.flow import Form, Slot, Step
from brick.interpreter.staged.ranges import WRAPPING, fits
from brick.interpreter.values import INT_MAX, INT_MIN, Value, attribute, badge, class_type
from brick.semantics.operations import Op

ARITHMETIC: dict[str, type[ast.operator]] = {
    Op.ADD: ast.Add,
    Op.SUBTRACT: ast.Sub,
    Op.MULTIPLY: ast.Mult,
    Op.FLOOR_DIVIDE: ast.FloorDiv,
    Op.REMAINDER: ast.Mod,
    Op.BIT_AND: ast.BitAnd,
    Op.BIT_OR: ast.BitOr,
    Op.BIT_XOR: ast.BitXor,
    Op.SHIFT_LEFT: ast.LShift,
    Op.SHIFT_RIGHT: ast.RShift,
    Op.SHIFT_RIGHT_ZEROS: ast.RShift,
    Op.WRAP_ADD: ast.Add,
    Op.WRAP_MUL: ast.Mult,
}
COMPARISONS: dict[str, type[ast.cmpop]] = {
    Op.EQUAL: ast.Eq,
    Op.NOT_EQUAL: ast.NotEq,
    Op.LESS: ast.Lt,
    Op.LESS_EQUAL: ast.LtE,
    Op.GREATER: ast.Gt,
    Op.GREATER_EQUAL: ast.GtE,
    Op.IS_INT: ast.Eq,
    Op.IS_STRING: ast.Eq,
}
STORES = {Op.STORE, Form.SET, Form.REBOX, Form.SET_FIELD}

SMALL = 2**30 - 1  # CPython compares ints up to this size by a short path
EXACT = 2**53  # a float holds every int up to this size
WORD = 2**64 - 1
SCRATCH = "r"  # read again at once, so one name serves every check


class Site(NamedTuple):
    """What a line number of the generated code stands for, with the Python names of its operands."""

    step: Step
    operands: Sequence[ast.expr]


def evaluation_order(step: Step) -> Sequence[Step]:
    """Python evaluates the right side of an assignment first."""
    return [step.operands[-1], *step.operands[:-1]] if step.op in STORES else step.operands


class Speller:
    def __init__(self, facts: Facts, world: Mapping[Op, Callable[..., Value]]) -> None:
        self.facts = facts
        self.operations = {**operations.OPERATIONS, **world}
        self.globals: dict[str, Any] = {}
        self.names: dict[object, str] = {}
        self.sites: dict[int, Site] = {}
        self.kept = 0  # operands of the current statement that are held for an error's message

    def name(self, thing: Step | Slot) -> str:
        if thing not in self.names:
            word = thing.name if isinstance(thing, Slot) and thing.name.isascii() else "t"
            self.names[thing] = f"{word}_{len(self.names)}"
        return self.names[thing]

    def helper(self, value: object) -> ast.expr:
        """A Python object that the generated code needs, as one of its globals."""
        name = f"helper{id(value)}"
        self.globals[name] = value
        return py.load(name)

    def constant(self, value: object) -> ast.expr:
        return self.helper(value) if isinstance(value, type) else py.constant(value)

    def at(self, step: Step, node: ast.expr, operands: Sequence[ast.expr] = ()) -> ast.expr:
        """Mark a node that can raise. Line 1 is for those that cannot."""
        node.lineno = len(self.sites) + 2
        self.sites[node.lineno] = Site(step, operands)
        return node

    def store(self, step: Step, operands: Sequence[ast.expr]) -> ast.stmt:
        target: Any
        match step.op:
            case Form.SET:
                target = py.load(self.name(step.detail))
            case Form.REBOX:
                target = py.item(operands[0], 0)
            case Form.SET_FIELD:
                target = ast.Attribute(operands[0], attribute(step.detail), py.LOAD)
            case _:
                target = self.element(step, operands[0], operands[1])
        target.ctx = py.STORE
        return ast.Assign([target], operands[-1])

    def expression(self, step: Step, operands: Sequence[ast.expr]) -> ast.expr:
        if isinstance(step.op, Form):
            return self.form(step, operands)
        if step.op is Op.INDEX:
            return self.element(step, *operands)
        if step.op in COMPARISONS:
            return self.comparison(step, *operands)
        if step.op in ARITHMETIC:
            return self.arithmetic(step, *operands)
        return self.operation(step, step.op, operands)

    def form(self, step: Step, operands: Sequence[ast.expr]) -> ast.expr:
        detail = step.detail
        match step.op:
            case Form.GET:
                return py.load(self.name(detail))
            case Form.FIELD:
                return ast.Attribute(operands[0], attribute(detail), py.LOAD)
            case Form.CALL | Form.RECORD:
                node = self.at(step, py.call(*operands))
                if isinstance(operands[0], ast.Attribute):  # CPython gives a method call its attribute's line
                    operands[0].lineno = node.lineno
                return node
            case Form.UNBOX | Form.BADGE:
                return py.item(operands[0], 0)
            case Form.PAYLOAD:
                return py.item(operands[0], detail[1] + 1)
            case Form.COMPONENT:
                return py.item(operands[0], detail)
            case Form.HAS_TAG:
                return py.compare(operands[0], ast.Is, self.helper(badge(detail)))
            case Form.BOX | Form.LIST:
                return self.at(step, ast.List(list(operands), py.LOAD))
            case Form.TUPLE:
                return self.at(step, ast.Tuple(list(operands), py.LOAD))
            case Form.VARIANT if not operands:
                return self.helper((badge(detail),))
            case Form.VARIANT:
                return self.at(step, ast.Tuple([self.helper(badge(detail)), *operands], py.LOAD))
            case Form.WITH_COMPONENT:
                return self.with_component(step, *operands)
            case Form.SHORTCUT:
                return py.call(self.helper(detail), *operands)
            case Form.CLASS:
                return py.call(self.helper(partial(class_type, detail)), *operands)
        raise AssertionError(f"{step.op} is no expression")

    def operation(self, step: Step, op: Op, operands: Sequence[ast.expr]) -> ast.expr:
        known = [self.facts.of[operand] for operand in step.operands]
        function: Callable[..., Value] = self.operations[op]
        match op:
            case Op.DIVIDE:
                return self.quotient(step, *operands)
            case Op.NEGATE:
                return self.checked(step, ast.UnaryOp(ast.USub(), operands[0]))
            case Op.ABS:
                return self.checked(step, py.call(self.helper(abs), *operands))
            case Op.BIT_NOT:
                return ast.UnaryOp(ast.Invert(), operands[0])
            case Op.PUSH | Op.POP:
                method = self.at(step, ast.Attribute(operands[0], "append" if op is Op.PUSH else "pop", py.LOAD))
                return self.at(step, py.call(method, *operands[1:]))
            case Op.CONCAT:
                return self.at(step, _joined(operands))
            case Op.SQRT:
                test = py.compare(py.remember(SCRATCH, operands[0]), ast.GtE, py.constant(0.0))
                return ast.IfExp(test, py.call(self.helper(math.sqrt), py.load(SCRATCH)), py.constant(math.nan))
            case Op.WALK:
                return operands[0]
            case Op.STR if known[0].only(STRING):
                return operands[0]
            case Op.STR if known[0].only(NUMBER | STRING):
                return ast.JoinedStr([ast.FormattedValue(operands[0], -1, None)])
            case Op.INT | Op.FLOOR | Op.CEIL | Op.ROUND if known[0].only(INT):
                return operands[0]
            case Op.RANGE if not known[2].range[0] <= 0 <= known[2].range[1]:
                function = range
            case Op.ORD:
                function = ord
        return self.at(step, py.call(self.helper(function), *operands))

    # Numbers

    def arithmetic(self, step: Step, left: ast.expr, right: ast.expr) -> ast.expr:
        (least, _), (low, high) = (self.facts.of[operand].range for operand in step.operands)
        if step.op is Op.SHIFT_RIGHT_ZEROS and least < 0:
            left = ast.BinOp(left, ast.BitAnd(), py.constant(WORD))
        if ARITHMETIC[step.op] in (ast.LShift, ast.RShift) and (low < 0 or high > 63):
            refuse = self.at(step, py.call(self.helper(operations.shift_count), py.load(SCRATCH)))
            right = ast.IfExp(_within(py.remember(SCRATCH, right), 0, 63), py.load(SCRATCH), refuse)
        node: ast.expr = ast.BinOp(left, ARITHMETIC[step.op](), right)
        return self.checked(step, self.at(step, node) if step.op in (Op.FLOOR_DIVIDE, Op.REMAINDER) else node)

    def checked(self, step: Step, node: ast.expr) -> ast.expr:
        ints = self.facts.unbounded(step)
        if ints is None or fits(ints):
            return node
        if step.op in WRAPPING:
            shifted = ast.BinOp(ast.BinOp(node, ast.Sub(), py.constant(INT_MIN)), ast.BitAnd(), py.constant(WORD))
            return ast.BinOp(shifted, ast.Add(), py.constant(INT_MIN))
        below, above, first = ints[0] < INT_MIN, ints[1] > INT_MAX, py.remember(SCRATCH, node)
        if self.facts.of[step].kinds & FLOAT:
            likely = py.compare(py.call(self.helper(type), first), ast.Is, self.helper(float))
        else:
            likely = _within(first, -SMALL if below else None, SMALL if above else None)
        exact = _within(py.load(SCRATCH), INT_MIN if below else None, INT_MAX if above else None)
        refuse = self.at(step, py.call(self.helper(operations.fitted), py.load(SCRATCH)))
        return ast.IfExp(py.junction(ast.Or, [likely, exact]), py.load(SCRATCH), refuse)

    def quotient(self, step: Step, left: ast.expr, right: ast.expr) -> ast.expr:
        dividend, divisor = (self.facts.of[operand] for operand in step.operands)
        largest = max(abs(bound) for bound in (*dividend.range, *divisor.range))
        if dividend.kinds & divisor.kinds & INT and largest > EXACT:  # Python would not round them first
            left = ast.BinOp(left, ast.Mult(), py.constant(1.0))
        is_constant = isinstance(right, ast.Constant) and right.value
        if not is_constant and (divisor.kinds & FLOAT or divisor.range[0] <= 0 <= divisor.range[1]):
            right = ast.BoolOp(ast.Or(), [py.remember(SCRATCH, right), py.call(self.helper(_Zero), py.load(SCRATCH))])
        return ast.BinOp(left, ast.Div(), right)

    def comparison(self, step: Step, left: ast.expr, right: ast.expr) -> ast.expr:
        a, b = step.operands
        if step.op not in (Op.EQUAL, Op.NOT_EQUAL) or self.python_agrees(a, b) or self.python_agrees(b, a):
            return py.compare(left, COMPARISONS[step.op], right)
        return self.at(step, py.call(self.helper(self.operations[Op(step.op)]), left, right))

    def python_agrees(self, a: Step, b: Step) -> bool:
        """Whether Python's `==` gives brick's answer for these, judging mostly by the first."""
        first, second = self.facts.of[a], self.facts.of[b]
        confuses_true_with_1 = any(x.kinds & NUMBER and y.kinds & BOOL for x, y in ((first, second), (second, first)))
        is_bare_tag = a.op is Form.VARIANT and not a.operands
        return is_bare_tag or (first.only(NUMBER | BOOL | STRING | VOID | RECORD) and not confuses_true_with_1)

    # Containers

    def element(self, step: Step, items: ast.expr, index: ast.expr) -> ast.expr:
        items, items_again = self.keep(items)
        index, index_again = self.keep(index)
        if self.facts.of[step.operands[1]].range[0] < 0:
            index = ast.IfExp(py.compare(index, ast.GtE, py.constant(0)), index_again, py.constant(INT_MAX))
        return self.at(step, ast.Subscript(items, index, py.LOAD), [items_again, index_again])

    def keep(self, node: ast.expr) -> tuple[ast.expr, ast.expr]:
        """The expression, and a way to get its value again without evaluating it twice."""
        if isinstance(node, ast.Constant) or (isinstance(node, ast.Name) and not hasattr(node, "may_change")):
            return node, node
        self.kept += 1
        return py.remember(f"k{self.kept}", node), py.load(f"k{self.kept}")

    def with_component(self, step: Step, whole: ast.expr, value: ast.expr) -> ast.expr:
        sizes, index = self.facts.of[step].root().sizes, step.detail
        whole, again = self.keep(whole)
        if len(sizes) != 1 or (index == 0 and whole is not again):
            return py.call(self.helper(_with_component), whole, py.constant(index), value)
        items = [value if at == index else py.item(again if at else whole, at) for at in range(*sizes)]
        return ast.Tuple(items, py.LOAD)


def _within(value: ast.expr, low: int | None, high: int | None) -> ast.expr:
    """`value` puts itself in SCRATCH, or is that already."""
    tests = [] if high is None else [py.compare(value, ast.LtE, py.constant(high))]
    if low is not None:
        tests.append(py.compare(py.load(SCRATCH) if tests else value, ast.GtE, py.constant(low)))
    return py.junction(ast.And, tests)


def _joined(strings: Sequence[ast.expr]) -> ast.expr:
    if len(strings) == 2:
        return ast.BinOp(strings[0], ast.Add(), strings[1])
    parts: list[ast.expr] = []
    for string in strings:
        parts += string.values if isinstance(string, ast.JoinedStr) else [ast.FormattedValue(string, -1, None)]
    return ast.JoinedStr(parts)


class _Zero:
    """A divisor of zero that gives inf or nan, where Python's would raise."""

    def __init__(self, zero: float) -> None:
        self.zero = zero

    def __rtruediv__(self, dividend: float) -> float:
        return operations.divide(dividend, self.zero)


def _with_component(whole: tuple[Value, ...], index: int, value: Value) -> tuple[Value, ...]:
    return (*whole[:index], value, *whole[index + 1 :])
