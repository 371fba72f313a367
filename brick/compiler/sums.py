"""`if test do total += x end` without a branch.

LLVM would make this a conditional move, were it not for the overflow check in the arm. So where an arm
ends in such a sum, the sum is taken back and done after the join, and the other path adds zero.
"""

from __future__ import annotations

from typing import NamedTuple

from brick.compiler.ir import Block, i64
from brick.compiler.numbers import checked
from brick.compiler.shapes import INT
from brick.compiler.values import CheckedSum, Emitter, Value, value_of
from brick.compiler.variables import Global, Location, OnStack


class _Assignment(NamedTuple):
    sum: CheckedSum
    location: OnStack | Global
    size: int  # of the block that it ends, as long as nothing has followed


class Sums:
    def __init__(self) -> None:
        self.assignments: dict[Block, _Assignment] = {}

    def assign(self, e: Emitter, location: Location, value: Value) -> None:
        last = e.last_sum
        is_fresh = last and last.after is e.here and not e.here.lines and value.regs == (last.result,)
        location.set(e, value)
        is_whole_arm = last and is_fresh and last.before.role in ("yes", "no")
        if last and is_whole_arm and isinstance(location, OnStack | Global) and _is_an_int_variable(location):
            self.assignments[e.here] = _Assignment(last, location, len(e.here.lines))

    def join(self, e: Emitter, arm: Block, other: Block) -> bool:
        """Join two paths that carry no values, if the arm ends in a sum. Says whether it does."""
        assignment = self.assignments.get(arm)
        if assignment is None or assignment.size != len(arm.lines):
            return False
        last, location, _ = assignment
        del last.before.lines[last.line :]
        last.before.successors, arm.lines = [], []
        e.here = other
        unchanged = [location.get(e), value_of(INT, i64(0))]
        operands = [value_of(INT, last.left), value_of(INT, last.right)]
        left, right = e.meet([(last.before, operands), (other, unchanged)], "join")
        e.span = last.span
        location.set(e, value_of(INT, checked(e, last.operation, *left.regs, *right.regs)))
        return True


def _is_an_int_variable(location: OnStack | Global) -> bool:
    return [*location.shape] == [INT.kind] and (isinstance(location, OnStack) or location.variable.assigned)
