"""The LLVM generator: the instance of eval whose values are registers, and whose places are blocks.

It evaluates the top level, then each specialisation that a call names. The analysis took the same
paths before, so the shape of every variable, object and callee can be looked up.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from brick.compiler import arrays, records, strings
from brick.compiler.analysis import Analysis, analyse, is_global, needs_box, tuples_with
from brick.compiler.cursors import Cursor
from brick.compiler.effects import changed_by
from brick.compiler.hoisting import LONGEST_LOOP, Proved, Study
from brick.compiler.inlining import restrain_optimiser, unroll_recursions
from brick.compiler.ir import FALSE, TRUE, Block, Builder, double, i64, identifier
from brick.compiler.layout import WORD, Layouts
from brick.compiler.primitives import perform
from brick.compiler.shapes import ARRAY, BOOL, BOX, FLOAT, FUNCTIONS, INT, Family, Kind, Sort, members
from brick.compiler.specialise import Specialisation
from brick.compiler.sums import Sums
from brick.compiler.unit import MAIN, MARK_GLOBALS, Unit
from brick.compiler.values import NO_VALUE, NOTHING, Emitter, Value, members_where, value_of
from brick.compiler.variables import Boxed, Fixed, Global, Location, OnStack, write_marker
from brick.semantics.annotations import Annotation, Quantifier
from brick.semantics.entities import Class, Code, Field, Tag, Variable
from brick.semantics.eval import evaluate
from brick.semantics.groups import dependency_groups
from brick.semantics.machine import NO, YES, Body, Constant, Machine, Outcome
from brick.semantics.operations import Op
from brick.semantics.paths import Path, PathMachine
from brick.semantics.program import Program
from brick.source import Span

# A loop or function of more steps than this is written compactly, apart from the short loops in it.
LONGEST_INLINE = 4000

Paths = list[Path[Block, Value]]
AsMachine = Machine[Paths, Location, Value]


def generate(
    program: Program, wrap: Callable[[AsMachine], AsMachine] | None = None, *, for_speed: bool = False
) -> Unit:
    """The program as LLVM. Eval is given the generator, or what `wrap` makes of it.

    For speed, some loops and recursive functions are written more than once.
    """
    analysis = analyse(program)
    unit = Unit(Layouts(analysis), program.sources)
    generator = Generator(analysis, unit, for_speed)
    evaluate(program, wrap(generator) if wrap else generator)
    generator.e.ret([])
    generator.e.finish()
    generator.write_callees()
    write_marker(Emitter(unit, MARK_GLOBALS, [], []))
    while unit.unwritten:
        unit.unwritten.pop()()
    if for_speed:
        unroll_recursions(unit)
    restrain_optimiser(unit)
    return unit


class Generator(PathMachine[Block, Location, Value]):
    def __init__(self, analysis: Analysis, unit: Unit, for_speed: bool) -> None:
        self.for_speed = for_speed
        self.sums = Sums()
        self.study: Study | None = None  # of the loop that is being written
        self.proved: Proved | None = None  # in its second copy
        self.universe, self.unit = analysis.universe, unit
        self.current = analysis.top
        self.e = unit.specialisations[analysis.top] = Emitter(unit, MAIN, [], [])
        self.e.is_compact = analysis.top.steps > LONGEST_INLINE
        self.bodies: dict[Code, Body[Location, Value]] = {}
        self.ready: list[tuple[Specialisation, Emitter]] = []
        self.bodiless: dict[Code, list[tuple[Specialisation, Emitter]]] = {}  # eval has not shown it yet
        groups = dependency_groups({copy: copy.calls.values() for copy in analysis.specialisations})
        self.cycle = {copy: number for number, group in enumerate(groups) for copy in group}

    @property
    def here(self) -> Block:
        return self.e.here

    @here.setter
    def here(self, block: Block) -> None:
        self.e.here = block

    def at(self, span: Span, operands: Sequence[Value], action: Callable[[], Value]) -> Value:
        """Write the code of one primitive, unless it can never be reached."""
        self.e.span = span
        return self.e.attempt(action) if all(operand.shape for operand in operands) else NO_VALUE

    def site(self, kind: Kind, span: Span) -> Family:
        return self.current.sites[span, kind].root()

    def make(self, kind: Kind, parts: Sequence[Value], span: Span) -> Value:
        return self.at(span, parts, lambda: self.e.make(self.site(kind, span), parts))

    def part(self, whole: Value, index: int) -> Value:
        part = self.e.part(whole, index)
        if self.study:
            self.study.took_part(whole, index, part)
        return part

    # Specialisations

    def callee(self, copy: Specialisation, code: Code) -> Builder:
        if copy not in self.unit.specialisations:
            layout = self.unit.layouts.of
            slots = [slot for shape in copy.shapes() for slot in layout(shape).slots]
            name = f"@fn.{identifier(code.name)}.{len(self.unit.specialisations)}"
            e = Emitter(self.unit, name, slots + [WORD] * code.span.in_prelude, layout(copy.result.shape).slots)
            self.unit.specialisations[copy] = e
            (self.ready if code in self.bodies else self.bodiless.setdefault(code, [])).append((copy, e))
        return self.unit.specialisations[copy]

    def write_callees(self) -> None:
        for copy, e in self.ready:  # the list grows meanwhile
            self.current, self.e, code = copy, e, copy.code
            assert code is not None
            e.span, e.is_compact = code.span, copy.steps > LONGEST_INLINE
            if code.span.in_prelude:
                e.callers_place = e.parameters[-1]
            closure, *arguments = e.received(*self.current.shapes())
            captured = [Boxed(part) if BOX in part.shape else Fixed(part) for part in e.parts(closure)]
            result = self.bodies[code](captured, arguments)
            if result.shape:
                e.ret(e.convert(result, self.current.result.shape).regs)
            e.finish()
        # No code makes a closure of these, so the calls that name them are never reached.
        for waiting in self.bodiless.values():
            for _, e in waiting:
                e.finish()

    # Paths

    def merge(self, paths: Paths, span: Span) -> Path[Block, Value]:
        self.e.span = span
        if self.for_speed and len(paths) == 2 and not paths[0][1].values:
            (first, outcome), (second, _) = paths
            if self.sums.join(self.e, first, second) or self.sums.join(self.e, second, first):
                return self.here, outcome
        values = self.e.meet([(block, outcome.values) for block, outcome in paths], "join")
        return self.here, Outcome(paths[0][1].label, *values)

    def dead_end(self, span: Span) -> Value:
        return self.e.unreachable()

    def fixiter(self, step: Callable[[], Paths], span: Span) -> Paths:
        steps, effects = self.current.loops[span]
        outside = self.e.is_compact, self.e.is_in_loop
        self.e.is_compact, self.e.is_in_loop = steps > LONGEST_INLINE, True
        changed = changed_by(effects) if self.for_speed and effects is not None and steps < LONGEST_LOOP else None
        if changed is None:
            paths = super().fixiter(step, span)
        else:
            paths = self.coalesce(lambda: self.loop_twice(step, Study(self.e, changed), span), span)
        self.e.is_compact, self.e.is_in_loop = outside
        return paths

    def loop_twice(self, step: Callable[[], Paths], study: Study, span: Span) -> Paths:
        """The loop with all its checks and, behind a guard, with fewer."""
        e, before, checked = self.e, self.here, self.e.block("checked")
        self.here, self.study = checked, study
        paths = super().fixiter(step, span)
        self.here, self.study = before, None
        walked = study.write_guard(checked)
        if walked is None:
            e.jump(checked)
            return paths
        self.proved = Proved(study)
        quick_paths = super().fixiter(step, span)
        self.proved = None
        # LLVM may now reach an array's items from an address outside it, which the collector would miss.
        for self.here, _ in quick_paths:
            for array in walked:
                e.keep_alive(array.regs[0])
        return paths + quick_paths

    def loop_head(self, span: Span) -> Block:
        self.e.span = span
        head = self.e.block("loop")
        self.e.jump(head)
        self.here = head
        return head

    def loop_back(self, head: Block) -> None:
        self.e.jump(head)
        self.here.goes_back = True

    def skipped(self, span: Span) -> None:
        pass

    def cond(self, test: Value, span: Span) -> Paths:
        if BOOL.kind not in test.shape:
            return []
        self.e.span = span
        yes, no = self.e.fork(self.e.member(test, BOOL).regs[0])
        return [(yes, YES), (no, NO)]

    def switch(self, subject: Value, tags: Sequence[Tag], closed: bool, span: Span) -> Paths:
        if not subject.shape:
            return []
        e = self.e
        e.span = span
        found = [subject.shape[kind].root() for kind in map(self.universe.variant, tags) if kind in subject.shape]
        is_complete = closed or len(found) == len(subject.shape)
        otherwise = e.block("dead" if is_complete else "no")
        paths: Paths = []
        for family, self.here in zip(found, e.branch_on(subject, found, otherwise), strict=True):
            paths += self.pure(Outcome(family.kind.label, *e.parts(e.member(subject, family))))
        return paths if is_complete else [*paths, (otherwise, NO)]

    def advance(self, cursor: Value, span: Span) -> Paths:
        if not isinstance(cursor, Cursor):
            return []
        self.e.span = span
        self.here, done = self.e.fork(cursor.has_more(), "pass", "done")
        item = cursor.take()
        if self.study:
            self.study.advanced(cursor, item)
        return [*(self.pure(Outcome(YES.label, item)) if item.shape else []), (done, NO)]

    # Variables

    def var_new(self, variable: Variable, value: Value) -> Location:
        location = self.declare(variable, boxed=needs_box(variable))
        self.var_set(location, value, variable.span)
        return location

    def declare(self, variable: Variable, *, boxed: bool) -> Location:
        self.e.span = variable.span
        if boxed:
            return Boxed.new(self.e, self.site(BOX, variable.span))
        if is_global(variable):
            return Global(self.e, variable, self.current.variables[variable])
        return OnStack(self.e, self.current.variables[variable]) if variable.assigned else Fixed()

    def var_get(self, location: Location, span: Span) -> Value:
        value = location.get(self.e)
        if self.study:
            self.study.got(location, value)
        return value

    def var_set(self, location: Location, value: Value, span: Span) -> None:
        if value.shape:
            self.sums.assign(self.e, location, value)
        if self.study:
            self.study.assigned(location, value)

    def letrec(
        self, variables: Sequence[Variable], define: Callable[[Sequence[Location]], Sequence[Value]]
    ) -> Sequence[Location]:
        early = [self.declare(v, boxed=v.captured and not v.static) for v in variables]
        values = define(early)
        for variable, location, value in zip(variables, early, values, strict=True):
            self.var_set(location, value, variable.span)
        return [
            self.var_new(variable, value) if isinstance(location, Boxed) else location
            for variable, location, value in zip(variables, early, values, strict=True)
        ]

    # Functions and classes

    def function(self, code: Code, captured: Sequence[Location], body: Body[Location, Value]) -> Value:
        self.bodies[code] = body
        self.ready += self.bodiless.pop(code, [])
        captures = [at.box if isinstance(at, Boxed) else at.get(self.e) for at in captured]
        return self.make(self.universe.kind(Sort.CLOSURE, code), captures, code.span)

    def apply(self, callee: Value, arguments: Sequence[Value], span: Span) -> Value:
        def apply_one(function: Value) -> Value:
            kind = function.family.kind
            if kind.sort is Sort.CLOSURE:
                return self.call(kind.label, [function, *arguments], span)
            if kind.sort is Sort.METHOD:
                return self.call(kind.label, [*self.e.parts(function), *arguments], span)
            if len(arguments) != len(kind.label.fields):
                return NO_VALUE
            return self.make(self.universe.instance(kind.label), [*arguments, *self.e.parts(function)], span)

        functions = members_where(callee, lambda family: family.kind.sort in FUNCTIONS)
        return self.at(span, [callee, *arguments], lambda: self.e.dispatch(callee, functions, apply_one))

    def call(self, code: Code, arguments: Sequence[Value], span: Span) -> Value:
        if len(arguments) != 1 + len(code.parameters):
            return NO_VALUE
        e, copy = self.e, self.current.calls[span, code]
        passed = zip(arguments, copy.shapes(), strict=True)
        regs = [reg for value, shape in passed for reg in e.convert(value, shape).regs]
        # Only a recursion can go deep. The runtime leaves room below the limit for any other calls.
        if self.cycle[copy] == self.cycle[self.current]:
            e.check_stack()
        results = e.invoke(self.callee(copy, code), regs + [e.place] * code.span.in_prelude)
        return Value(copy.result.shape, tuple(results))

    def constructor(self, cls: Class, methods: Sequence[Value], defaults: Mapping[str, Value], span: Span) -> Value:
        return self.make(self.universe.kind(Sort.CONSTRUCTOR, cls), methods, span)

    # Data

    def literal(self, value: Constant, span: Span) -> Value:
        match value:
            case bool():
                return value_of(BOOL, TRUE if value else FALSE)
            case int():
                return value_of(INT, i64(value))
            case float():
                return value_of(FLOAT, double(value))
            case str():
                return strings.literal(self.e, value)
        return NOTHING

    def primitive(self, op: Op, operands: Sequence[Value], span: Span) -> Value:
        if op is Op.ARRAY:
            return self.at(span, operands, lambda: arrays.filled(self.e, self.site(ARRAY, span), *operands))
        self.e.is_proved = bool(self.proved and self.proved.covers_next())
        result = self.at(span, operands, lambda: perform(self.e, op, operands))
        self.e.is_proved = False
        if self.study:
            self.study.performed(op, operands, result)
        return result

    def struct_new(self, fields: Sequence[Field], values: Sequence[Value], span: Span) -> Value:
        return self.make(self.universe.kind(Sort.STRUCT, tuple(field.name for field in fields)), values, span)

    def struct_get(self, subject: Value, name: str, span: Span) -> Value:
        def of_one(record: Value) -> Value:
            kind = record.family.kind
            if name in kind.fields:
                return self.part(record, kind.fields[name])
            closure = self.e.part(record, kind.methods[name])
            return self.make(self.universe.kind(Sort.METHOD, closure.family.kind.label), [closure, record], span)

        if many := records.in_tables(self.e, subject, name):
            return self.at(span, [], lambda: records.get_from_many(self.e, subject, many, name))
        having = members_where(subject, lambda family: name in family.kind.fields or name in family.kind.methods)
        return self.at(span, [subject], lambda: self.e.dispatch(subject, having, of_one))

    def struct_set(self, subject: Value, name: str, value: Value, span: Span) -> None:
        self.at(span, [subject, value], lambda: records.set_field(self.e, subject, name, value))

    def array_new(self, items: Sequence[Value], span: Span) -> Value:
        return self.at(span, items, lambda: arrays.literal(self.e, self.site(ARRAY, span), items))

    def variant_new(self, tag: Tag, items: Sequence[Value], span: Span) -> Value:
        return self.make(self.universe.variant(tag), items, span)

    def tuple_new(self, items: Sequence[Value], span: Span) -> Value:
        return self.make(self.universe.kind(Sort.TUPLE, len(items)), items, span)

    def tuple_get(self, subject: Value, index: int, span: Span) -> Value:
        e, tuples = self.e, tuples_with(members(subject.shape), index)
        return self.at(span, [subject], lambda: e.dispatch(subject, tuples, lambda one: self.part(one, index)))

    def tuple_set(self, subject: Value, index: int, value: Value, span: Span) -> Value:
        def changed(old: Value) -> Value:
            parts = self.e.parts(old)
            parts[index] = value
            return self.e.make(old.family, parts)

        tuples = tuples_with(members(subject.shape), index)
        return self.at(span, [subject, value], lambda: self.e.dispatch(subject, tuples, changed))

    def tuple_unpack(self, subject: Value, size: int, span: Span) -> Sequence[Value]:
        family = subject.shape.get(self.universe.kind(Sort.TUPLE, size))
        return self.e.parts(self.e.member(subject, family.root())) if family else [NO_VALUE] * size

    # Annotations

    def annotate(self, value: Value, annotation: Annotation, span: Span) -> Value:
        return value

    def forall(self, quantifier: Quantifier, body: Callable[[], Value]) -> Value:
        return body()
