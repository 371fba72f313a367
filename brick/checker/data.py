"""The typing rules of data: literals, operators, structs, arrays, tuples and variants."""

from __future__ import annotations

from collections.abc import Sequence

from brick.checker import lattice
from brick.checker.expand import Expander
from brick.checker.lattice import BOOL, FLOAT, INT, ITEM, STORED, STRING, VOID, Head, below
from brick.checker.provenance import How, Origin, Step, Why
from brick.checker.solver import Solver
from brick.checker.types import ANYTHING, NOTHING, Term, Type, Var, construct
from brick.checker.values import Location, Value
from brick.diagnostics.data import Diagnostic, error
from brick.semantics import prelude
from brick.semantics.entities import Field, Tag
from brick.semantics.machine import NO, YES, Constant, Outcome
from brick.semantics.operations import BINARY, UNARY, Op
from brick.semantics.paths import Path, PathMachine
from brick.source import Span

Paths = list[Path[None, Value]]

MAX_COMPONENTS = 50_000

_LITERALS = {int: INT, float: FLOAT, str: STRING, bool: BOOL, type(None): VOID}
_SYMBOLS = {op: symbol for table in (BINARY, UNARY) for symbol, op in table.items()}
_ARITHMETIC = {Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.NEGATE}
_COMPARISONS = {Op.LESS, Op.LESS_EQUAL, Op.GREATER, Op.GREATER_EQUAL}
# Operations whose operands all have one basic type: that type, and the result's. The prelude says the same,
# and a test holds the two together; these are here because nearly every line has one.
UNIFORM = {
    Op.EQUAL: (lattice.ANY, BOOL),
    Op.NOT_EQUAL: (lattice.ANY, BOOL),
    Op.STR: (lattice.ANY, STRING),
    Op.CONCAT: (STRING, STRING),
    Op.WRITE: (STRING, VOID),
    Op.DIVIDE: (FLOAT, FLOAT),
    Op.FLOOR_DIVIDE: (INT, INT),
    Op.REMAINDER: (INT, INT),
    Op.IS_INT: (INT, BOOL),
    Op.IS_STRING: (STRING, BOOL),
}


class DataRules(PathMachine[None, Location, Value]):
    def __init__(self) -> None:
        self.here = None
        self.solver = Solver()
        self.diagnostics: list[Diagnostic] = []
        self.expander = Expander(self.solver, self.diagnostics)

    def fresh(self) -> Var:
        return Var(self.solver.level)

    def flow(self, value: Value, demand: Type, how: How, name: str = "") -> None:
        """The value must fit the demand."""
        given = value.type
        if type(given) is Term and type(demand) is Term and not demand.args and below(given.head, demand.head):
            return
        step = Step(value.span, how, name)
        self.solver.constrain(given, demand, (value.trail, step) if value.trail else step)

    def take(self, subject: Value, head: Head, labels: Sequence[str], origin: Origin) -> list[Type]:
        """Ask that the subject has this head, and give what it holds under these covariant labels."""
        given = subject.type
        if type(given) is Term and below(given.head, head):
            absent = given if given.head is STRING else NOTHING  # a string's items, or the values of another tag
            return [given.args.get(label, absent) for label in labels]
        # At the subject's own level they need no stand-ins, and all that they can hold is of that level.
        parts: dict[str, Type] = {label: Var(given.level) for label in labels}
        args = parts if len(parts) == len(head.labels) else dict.fromkeys(sorted(head.labels), ANYTHING) | parts
        self.flow(subject, construct(head, origin, args), How.USED)
        return list(parts.values())

    # Tests

    def cond(self, test: Value, span: Span) -> Paths:
        self.flow(test, Term(BOOL, Origin(span, Why.CONDITION)), How.USED)
        return [(None, YES), (None, NO)]

    def switch(self, subject: Value, tags: Sequence[Tag], closed: bool, span: Span) -> Paths:
        labels = [lattice.payload(tag, index) for tag in tags for index in range(tag.arity)]
        items = iter(self.take(subject, lattice.one_of(tags, open=not closed), labels, Origin(span, Why.PATTERN)))
        paths: Paths = [(None, Outcome(tag, *[Value(next(items), span) for _ in range(tag.arity)])) for tag in tags]
        return paths if closed else [*paths, (None, NO)]

    def advance(self, cursor: Value, span: Span) -> Paths:
        """A cursor has the type of its items."""
        return [(None, Outcome(YES.label, cursor)), (None, NO)]

    # Operations

    def literal(self, value: Constant, span: Span) -> Value:
        return Value(Term(_LITERALS[type(value)], Origin(span, Why.MADE)), span)

    def primitive(self, op: Op, operands: Sequence[Value], span: Span) -> Value:
        whole = _around(span, operands)
        if op is Op.CONCAT and span.source.text.startswith('"', span.start):  # a string with `${…}` in it
            origin = result = Origin(span, Why.MADE)
        elif op in _SYMBOLS:
            origin, result = Origin(span, Why.OPERATOR, _SYMBOLS[op]), Origin(whole, Why.OPERATOR, _SYMBOLS[op])
        elif op is Op.IS_INT or op is Op.IS_STRING:
            origin = result = Origin(span, Why.PATTERN)
        else:
            origin = result = Origin(span, Why.PRELUDE, op.value.lstrip("_"))
        if op in _ARITHMETIC:
            return Value(self._arithmetic(operands, origin, result), whole)
        if op in UNIFORM:
            self._all_have(operands, Term(UNIFORM[op][0], origin))
            return Value(Term(UNIFORM[op][1], result), whole)
        if op in _COMPARISONS:
            self._compare(operands[0], operands[1], origin)
            return Value(Term(BOOL, result), whole)
        match op:
            case Op.NOTHING:
                return Value(NOTHING, span)
            case Op.RANGE:
                self._all_have(operands, Term(INT, origin))
                return Value(Term(INT, origin), span)
            case Op.WALK:
                return Value(self.take(operands[0], lattice.SEQ, [ITEM], Origin(span, Why.LOOP))[0], span)
            case Op.INDEX:
                origin = Origin(span, Why.INDEX)
                [item] = self.take(operands[0], lattice.SEQ, [ITEM], origin)
                self.flow(operands[1], Term(INT, origin), How.USED)
                return Value(item, span)
            case Op.STORE:
                origin = Origin(span, Why.INDEX)
                self._store(operands[0], lattice.ARRAY, {ITEM: ANYTHING}, STORED, operands[2], origin)
                self.flow(operands[1], Term(INT, origin), How.USED)
                return Value(Term(VOID, origin), span)
        stated = prelude.signature(op)
        *parameters, outcome = self.expander.instance(stated.quantifier, stated.parts(), origin)
        for operand, parameter in zip(operands, parameters, strict=True):
            self.flow(operand, parameter, How.USED if op in _SYMBOLS else How.PASSED, origin.name)
        return Value(outcome.made_at(result) if isinstance(outcome, Term) else outcome, whole)

    def _all_have(self, operands: Sequence[Value], demand: Term) -> None:
        for operand in operands:
            self.flow(operand, demand, How.USED)

    def _arithmetic(self, operands: Sequence[Value], origin: Origin, result: Origin) -> Type:
        """The join of the operands, which must be numbers."""
        number = Term(FLOAT, origin)
        variables = [operand for operand in operands if type(operand.type) is Var]
        heads = {operand.type.head: operand.type.origin for operand in operands if type(operand.type) is Term}
        if FLOAT in heads:
            result.cause = heads[FLOAT].cause or heads[FLOAT]
        self._all_have([operand for operand in operands if type(operand.type) is Term], number)
        known = Term(FLOAT if FLOAT in heads else INT if INT in heads else lattice.NONE, result)
        if not variables or known.head is FLOAT:
            self._all_have(variables, number)
            return known
        total = Var(max(operand.type.level for operand in variables))
        total.guard, total.uppers[number] = number, None
        if known.head is INT:
            total.lowers[INT] = {known: None}
        for operand in variables:
            self.flow(operand, total, How.USED)
        return total

    def _compare(self, left: Value, right: Value, origin: Origin) -> None:
        other = self._carried(right, How.USED)
        self.flow(left, construct(lattice.ORDERED, origin, {lattice.COMPARED: other}), How.USED)

    def _carried(self, value: Value, how: How, name: str = "") -> Type:
        """The value's type as the argument of a term, in a variable that remembers how it came there."""
        if type(value.type) is Term and value.type.origin.span == value.span:
            return value.type
        carrier = Var(value.type.level)
        self.flow(value, carrier, how, name)
        return carrier

    def _store(
        self, subject: Value, head: Head, others: dict[str, Type], label: str, value: Value, origin: Origin
    ) -> None:
        given = subject.type
        if type(given) is Term and label in given.args and below(given.head, head):
            self.flow(value, given.args[label], How.STORED, origin.name)
        else:
            stored = self._carried(value, How.STORED, origin.name)
            self.flow(subject, construct(head, origin, {**others, label: stored}), How.USED)

    # Structs and arrays: each location has one type, which is both written and read

    def struct_new(self, fields: Sequence[Field], values: Sequence[Value], span: Span) -> Value:
        args: dict[str, Type] = {}
        for field, value in zip(fields, values, strict=True):
            held = self.expander.expand(field.annotation) if field.annotation else self.fresh()
            self.flow(value, held, How.STORED, field.name)
            args[lattice.read(field.name)] = args[lattice.write(field.name)] = held
        return Value(construct(lattice.object_of(frozenset(args)), Origin(span, Why.MADE), args), span)

    def struct_get(self, subject: Value, name: str, span: Span) -> Value:
        label = lattice.read(name)
        [held] = self.take(subject, lattice.having(label), [label], Origin(span, Why.MEMBER, name))
        return Value(held, _around(span, [subject]))

    def struct_set(self, subject: Value, name: str, value: Value, span: Span) -> None:
        label = lattice.write(name)
        self._store(subject, lattice.having(label), {}, label, value, Origin(span, Why.MEMBER, name))

    def array_new(self, items: Sequence[Value], span: Span) -> Value:
        held = self.fresh()
        for item in items:
            self.flow(item, held, How.STORED)
        return Value(construct(lattice.ARRAY, Origin(span, Why.MADE), {ITEM: held, STORED: held}), span)

    # Variants and tuples are values, and so covariant

    def variant_new(self, tag: Tag, items: Sequence[Value], span: Span) -> Value:
        args = {lattice.payload(tag, index): item.type for index, item in enumerate(items)}
        return Value(construct(lattice.variant(frozenset([tag])), Origin(span, Why.MADE), args), span)

    def tuple_new(self, items: Sequence[Value], span: Span) -> Value:
        args = {lattice.read(index): item.type for index, item in enumerate(items)}
        return Value(construct(lattice.tuple_of(len(items)), Origin(span, Why.MADE), args), span)

    def tuple_get(self, subject: Value, index: int, span: Span) -> Value:
        if index >= MAX_COMPONENTS:
            self.diagnostics.append(error(f"a component's number must be less than {MAX_COMPONENTS:,}", span))
            return Value(NOTHING, span)
        head, origin = lattice.tuple_of(index + 1, True), Origin(span, Why.MEMBER, str(index))
        return Value(self.take(subject, head, [lattice.read(index)], origin)[0], span)

    def tuple_set(self, subject: Value, index: int, value: Value, span: Span) -> Value:
        """The result goes back where the subject was read, and that place already admits the other components."""
        self.tuple_get(subject, index, span)
        origin, label = Origin(span, Why.MEMBER, str(index)), lattice.read(min(index, MAX_COMPONENTS))
        return Value(construct(lattice.patch(frozenset([label])), origin, {label: value.type}), value.span)

    def tuple_unpack(self, subject: Value, size: int, span: Span) -> Sequence[Value]:
        labels = [lattice.read(index) for index in range(size)]
        items = self.take(subject, lattice.tuple_of(size), labels, Origin(span, Why.UNPACK))
        return [Value(item, subject.span) for item in items]


def _around(span: Span, operands: Sequence[Value]) -> Span:
    """The whole expression, given the place of its operator."""
    if not operands or (operands[0].span.start >= span.start and operands[-1].span.end <= span.end):
        return span
    return Span(span.source, min(span.start, operands[0].span.start), max(span.end, operands[-1].span.end))
