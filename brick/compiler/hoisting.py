"""Moving checks out of loops, so that LLVM can keep rows in registers and use vector instructions.

While the generator writes an innermost loop, a Study notes the operations whose operands are steady, or
move in step with the counter. A guard can do those ahead of the loop, for its first pass and its last:
if no check fails at either end, none can between. Then a second copy of the loop runs, without them.
Otherwise the first copy runs, and fails where it should.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from brick.compiler import arrays
from brick.compiler.cursors import Cursor
from brick.compiler.effects import LENGTH, Memory
from brick.compiler.ir import Block, i64
from brick.compiler.primitives import PRIMITIVES
from brick.compiler.shapes import INT, STRING
from brick.compiler.values import NOTHING, Emitter, Value, value_of
from brick.compiler.variables import Fixed, Location, OnStack
from brick.semantics.operations import Op

LONGEST_LOOP = 256  # in steps of eval; it is written twice
FEWEST_PASSES = 5  # LLVM unrolls a shorter loop

# A variable that starts within the first of zero, and changes by at most the second at each of a loop's
# steps, stays below 2^63 for as many passes as the third.
COUNTER_START, COUNTER_STEP, COUNTER_PASSES = 2**61, 2**6, 2**48

LINEAR = (Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.NEGATE)
OF_STEADY_INTS = (Op.FLOOR_DIVIDE, Op.REMAINDER, Op.SHIFT_LEFT, Op.SHIFT_RIGHT, Op.BIT_AND)
COMPARISONS = (Op.EQUAL, Op.NOT_EQUAL, Op.LESS, Op.LESS_EQUAL, Op.GREATER, Op.GREATER_EQUAL)


class Term(NamedTuple):
    """A value or a check that the guard can work out."""

    redo: Callable[..., Value]
    operands: tuple[int, ...]  # as indices of earlier terms
    moves: bool  # it is a linear function of the counter


class Study:
    def __init__(self, e: Emitter, changed: set[Memory]) -> None:
        self.e, self.changed = e, changed
        self.terms: list[Term] = []
        self.by_key: dict[Hashable, int] = {}
        self.known: dict[int, int] = {}  # the term of a value, by its id
        self.seen: list[Value] = []  # keeps those ids taken
        self.proved: set[int] = set()  # the operations that need no check, in the order that they come
        self.operations = 0
        self.is_worthwhile = False
        self.cursor: Cursor | None = None
        self.walked: dict[int, None] = {}  # the terms of the arrays that moving indices go through
        # After a test such as `j > 0`, an index may be one that the loop never uses at its ends.
        self.has_tested_counter = False
        self.read_from: dict[int, Location] = {}
        self.increments: dict[int, tuple[Location, int]] = {}  # of which variable, by which operation
        self.counters: dict[Location, list[int] | None] = {}  # all that are set; None if not only so

    # The generator tells what it writes.

    def advanced(self, cursor: Cursor, item: Value) -> None:
        self.cursor = cursor
        if cursor.ends:
            self._learn(item, self._term("counter", lambda: item, [], moves=True))

    def got(self, location: Location, value: Value) -> None:
        self.seen.append(value)
        self.read_from[id(value)] = location
        is_steady = location not in self.counters if isinstance(location, Fixed) else self._keeps(location.memory)
        if is_steady:
            self._learn(value, self._term(location, lambda: location.get(self.e), []))

    def assigned(self, location: Location, value: Value) -> None:
        source, operation = self.increments.get(id(value), (None, 0))
        operations = self.counters.setdefault(location, [])
        if source is location and operations is not None:
            operations.append(operation)
        else:
            self.counters[location] = None

    def took_part(self, whole: Value, index: int, part: Value) -> None:
        term = self._term_of(whole)
        if term is not None and len(whole.shape) == 1 and self._keeps((whole.family, index)):
            self._learn(part, self._term(index, lambda value: self.e.part(value, index), [term]))

    def performed(self, op: Op, operands: Sequence[Value], result: Value) -> None:
        self.operations += 1
        if not result.shape:
            return
        terms = [self._term_of(operand) if len(operand.shape) == 1 else None for operand in operands]
        moving = sum(term is not None and self.terms[term].moves for term in terms)
        of_ints = all(operand.shape.keys() == {INT.kind} for operand in operands)
        known = [term for term in terms if term is not None]
        if op in COMPARISONS and moving:
            self.has_tested_counter = True
        elif op is Op.LEN and known and self._keeps((operands[0].family, LENGTH)):
            self._learn(result, self._term(op, self._redo(op), known))
        elif op in (Op.INDEX, Op.STORE) and None not in terms[:2]:
            self._indexed(op, operands[0], known[:2], result)
        elif of_ints and len(known) == len(operands):
            if (op in LINEAR and (op is not Op.MULTIPLY or moving < 2)) or (op in OF_STEADY_INTS and not moving):
                self._learn(result, self._term(op, self._redo(op), known, moves=bool(moving)))
                self.proved.add(self.operations)
        elif of_ints and op in (Op.ADD, Op.SUBTRACT):
            location = self.read_from.get(id(operands[0]))
            if isinstance(location, OnStack) and operands[1].regs[0].known_int in range(COUNTER_STEP):
                self.seen.append(result)
                self.increments[id(result)] = location, self.operations

    def _indexed(self, op: Op, sequence: Value, terms: list[int], result: Value) -> None:
        moves = self.terms[terms[1]].moves
        is_doubtful = moves and self.has_tested_counter and ("check", *terms) not in self.by_key
        if is_doubtful or not self._keeps((sequence.family, LENGTH)):
            return
        self._term("check", lambda items, at: arrays.check_index(self.e, items, at), terms, moves=moves)
        self.proved.add(self.operations)
        self.is_worthwhile = True
        if moves:
            self.walked[terms[0]] = None
        elif op is Op.INDEX and (sequence.family is STRING or self._keeps((sequence.family, 0))):
            self._learn(result, self._term(op, self._redo(op), terms))

    def _keeps(self, memory: Memory) -> bool:
        return memory not in self.changed

    def _redo(self, op: Op) -> Callable[..., Value]:
        return lambda *operands: PRIMITIVES[op](self.e, *operands)

    def _term(self, how: Hashable, redo: Callable[..., Value], operands: list[int], *, moves: bool = False) -> int:
        if (key := (how, *operands)) not in self.by_key:
            self.by_key[key] = len(self.terms)
            self.terms.append(Term(redo, tuple(operands), moves))
        return self.by_key[key]

    def _learn(self, value: Value, term: int) -> None:
        if value.shape:
            self.seen.append(value)
            self.known[id(value)] = term

    def _term_of(self, value: Value) -> int | None:
        if value.shape.keys() == {INT.kind} and value.regs[0].is_constant:
            return self._term(value.regs[0], lambda: value, [])
        return self.known.get(id(value))

    # Then it asks for the guard.

    def write_guard(self, slow: Block) -> list[Value] | None:
        """Go to `slow` unless the proved checks will all pass. Gives the arrays that the loop walks.

        If a second copy would gain too little, this writes nothing and gives None.
        """
        e, cursor = self.e, self.cursor
        counters = {at: operations for at, operations in self.counters.items() if operations and cursor}
        if not (self.is_worthwhile or counters) or (cursor and cursor.known_passes in range(FEWEST_PASSES)):
            return None
        e.instead_of_failing = slow
        ends = [NOTHING]
        if cursor:
            e.insist(cursor.has_more())
        if cursor and cursor.ends:
            first, last = cursor.ends()
            ends = [value_of(INT, first), value_of(INT, last)]
            if counters:
                distance = e.binary("add", e.binary("sub", last, first), i64(COUNTER_PASSES))
                e.insist(e.icmp("ult", distance, i64(2 * COUNTER_PASSES)))
                e.insist(e.icmp("ult", e.binary("add", first, i64(COUNTER_START)), i64(2 * COUNTER_START)))
        for location, operations in counters.items():
            shifted = e.binary("add", location.get(e).regs[0], i64(COUNTER_START))
            e.insist(e.icmp("ult", shifted, i64(2 * COUNTER_START)))
            self.proved.update(operations)
        values: dict[int, Value] = {}
        for end in ends:
            for index, term in enumerate(self.terms):
                if term.moves and not term.operands:
                    values[index] = end
                elif term.moves or index not in values:
                    values[index] = term.redo(*(values[operand] for operand in term.operands))
        e.instead_of_failing = None
        return [values[term] for term in self.walked]


class Proved:
    """Follows the second copy of a loop, whose operations come in the same order as the first's."""

    def __init__(self, study: Study) -> None:
        self.proved, self.operations = study.proved, 0

    def covers_next(self) -> bool:
        self.operations += 1
        return self.operations in self.proved
