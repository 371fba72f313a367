"""Joining the steps of a block into statements.

A value that is used once waits on a stack, and is built into the expression that uses it if it is then
on top. So effects happen in the order of the steps. Before any statement, all that waits is written out.
"""

from __future__ import annotations

import ast
from collections.abc import Callable, Sequence
from typing import NamedTuple

from brick.interpreter.staged import python as py
from brick.interpreter.staged.flow import Block, Exit, Form, Function, Slot, Step
from brick.interpreter.staged.spelling import STORES, Speller, evaluation_order

# Python's compiler recurses on the depth of an expression.
TALLEST = 24


class Fused(NamedTuple):
    statements: list[ast.stmt]
    test: ast.expr | None  # of a BRANCH, or the cursor of an ADVANCE


class Fusion:
    """The statements of one function's blocks."""

    def __init__(self, function: Function, speller: Speller, body_of: Callable[[Function], list[ast.stmt]]) -> None:
        self.speller, self.body_of = speller, body_of
        self.escaping = {
            operand
            for block in function.blocks
            for operands in (block.operands, *(step.operands for step in block.steps))
            for operand in operands
            if operand.block is not block
        }
        self.assigned_globals: set[str] = set()
        self.statements: list[ast.stmt] = []
        self.waiting: dict[Step, tuple[ast.expr, int]] = {}  # each with its height; the last is on top
        self.aliases: set[Step] = set()

    def fuse(self, block: Block) -> Fused:
        self.statements = []
        self.aliases = self.stable_reads(block)
        for step in block.steps:
            if step not in self.aliases:
                self.step(step)
        operands, _ = self.take(block.operands)
        self.flush()
        if block.exit is Exit.RETURN:
            self.statements.append(ast.Return(operands[0]))
        elif block.exit is Exit.STOP:
            self.statements.append(ast.Return(None))
        elif block.exit is Exit.JUMP:
            for parameter, argument in zip(block.targets[0].parameters, operands, strict=True):
                self.statements.append(py.assign(self.speller.name(parameter), argument))
        return Fused(self.statements, operands[0] if block.exit in (Exit.BRANCH, Exit.ADVANCE) else None)

    def stable_reads(self, block: Block) -> set[Step]:
        """The reads of variables that keep their value until the last use, so that the name can stand there."""
        end = len(block.steps)
        last_use = dict.fromkeys(block.operands, end)
        next_set: dict[Slot, int] = {}
        stable = set()
        for at in reversed(range(end)):
            step = block.steps[at]
            for operand in step.operands:
                last_use.setdefault(operand, at)
            if step.op is Form.SET:
                next_set[step.detail] = at
            elif step.op is Form.GET and step not in self.escaping and not _may_change_in_a_call(step.detail):
                stable |= {step} if last_use[step] <= next_set.get(step.detail, end) else set()
        return stable

    def step(self, step: Step) -> None:
        speller = self.speller
        order = evaluation_order(step)
        if step.op in (Form.APPEND, Form.RELEASE):
            self.append(step)
            return
        taken, height = self.take(order)
        operands = [*taken[1:], taken[0]] if step.op in STORES else taken
        if step.op in STORES:
            if step.op is Form.SET and step.detail.is_global:
                self.assigned_globals.add(speller.name(step.detail))
            self.write(speller.store(step, operands))
        elif step.op is Form.CLOSURE:
            # Captures are default arguments: those are bound when the closure is made, and are quick to read.
            names = [speller.name(parameter) for parameter in (*step.detail.parameters, *step.detail.captures)]
            self.write(py.define(speller.name(step), names, operands, self.body_of(step.detail)))
        else:
            node = speller.expression(step, operands)
            if step.op is Form.GET and _may_change_in_a_call(step.detail):
                vars(node)["may_change"] = True
            if step.uses == 1 and step not in self.escaping and height < TALLEST:
                self.waiting[step] = node, height + 1
            else:
                self.write(py.assign(speller.name(step), node) if step.uses else ast.Expr(node))

    def append(self, step: Step) -> None:
        operands, _ = self.take(step.operands)
        name = self.speller.names[step] = self.speller.name(step.operands[0])
        if step.op is Form.RELEASE:
            self.write(py.assign(name, py.constant(None)))
        else:
            self.write(py.assign(name, self.speller.at(step, ast.BinOp(operands[0], ast.Add(), operands[1]))))

    def take(self, steps: Sequence[Step]) -> tuple[list[ast.expr], int]:
        """Expressions for values that will be evaluated in this order, and the height of the tallest."""
        nodes, tallest = [], 0
        for step in reversed(steps):
            if step in self.waiting and next(reversed(self.waiting)) is not step:
                self.flush()
            node, height = self.waiting.pop(step) if step in self.waiting else (self.atom(step), 0)
            nodes.append(node)
            tallest = max(tallest, height)
        return nodes[::-1], tallest

    def atom(self, step: Step) -> ast.expr:
        if step.op is Form.CONSTANT:
            return self.speller.constant(step.detail)
        return py.load(self.speller.name(step.detail if step in self.aliases else step))

    def flush(self) -> None:
        self.statements += [py.assign(self.speller.name(step), node) for step, (node, _) in self.waiting.items()]
        self.waiting.clear()

    def write(self, statement: ast.stmt) -> None:
        self.flush()
        self.statements.append(statement)
        self.speller.kept = 0


def _may_change_in_a_call(slot: Slot) -> bool:
    return slot.is_global and slot.only_value is None
