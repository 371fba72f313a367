"""The staged instance. A value is the step that will compute it, and a path is the block being written."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from brick.interpreter.faults import TOP_LEVEL, Activation
from brick.interpreter.staged.flow import Block, Exit, Form, Function, Inside, Slot, Step
from brick.interpreter.staged.shortcuts import SHORTCUTS
from brick.interpreter.values import record_type
from brick.semantics.annotations import Annotation, Quantifier
from brick.semantics.entities import Class, Code, Field, Tag, Variable
from brick.semantics.machine import NO, YES, Body, Constant, Outcome
from brick.semantics.operations import Op
from brick.semantics.paths import PathMachine
from brick.source import Span

# A Python call costs as much as some ten steps. Functions up to these sizes are written out at the call.
INLINE_ANYWHERE = 12
INLINE_IN_LOOP = 60
# What one call may grow to, with the calls inside it.
INLINE_IN_ALL = 200


class Box:
    """A variable that closures share, in a list of one.

    Python's own cells will not do: they are not fresh in each pass of a loop.
    """

    def __init__(self, step: Step) -> None:
        self.step = step


# A variable that is never assigned is just its value.
Location = Step | Slot | Box
Paths = list[tuple[Block, Outcome[Step]]]


class Recipe(NamedTuple):
    """How to write a closure's body again."""

    name: str
    captured: Sequence[Location]
    body: Body[Location, Step]
    size: int


class Staged(PathMachine[Block, Location, Step]):
    def __init__(self) -> None:
        self.functions = [Function()]
        self.here = Block(self.functions[0], None)
        self.inside = Inside(TOP_LEVEL, ())
        self.recipes: dict[Step, Recipe] = {}
        self.written = 0
        self.inlining_since: int | None = None

    def value(self, op: Op | Form, operands: Sequence[Step], span: Span, detail: Any = None) -> Step:
        return Step(op, operands, detail, span, self.inside, self.here)

    def emit(self, op: Op | Form, operands: Sequence[Step], span: Span, detail: Any = None) -> Step:
        step = self.value(op, operands, span, detail)
        self.here.steps.append(step)
        self.written += 1
        return step

    def new_block(self) -> Block:
        return Block(self.here.function, self.here.loop)

    def parameter(self, block: Block, span: Span) -> Step:
        return Step(Form.PARAMETER, (), None, span, self.inside, block)

    # Paths

    def cond(self, test: Step, span: Span) -> Paths:
        yes, no = self.new_block(), self.new_block()
        self.here.end(Exit.BRANCH, [test], [yes, no])
        return [(yes, YES), (no, NO)]

    def switch(self, subject: Step, tags: Sequence[Tag], closed: bool, span: Span) -> Paths:
        badge = self.emit(Form.BADGE, [subject], span)
        paths: Paths = []
        for number, tag in enumerate(tags, 1):
            rest = self.here
            if not closed or number < len(tags):  # the checker has proved that the last case fits
                (self.here, _), (rest, _) = self.cond(self.emit(Form.HAS_TAG, [badge], span, tag), span)
            values = [self.emit(Form.PAYLOAD, [subject], span, (tag, index)) for index in range(tag.arity)]
            paths += self.pure(Outcome(tag, *values))
            self.here = rest
        return paths if closed else paths + self.pure(NO)

    def advance(self, cursor: Step, span: Span) -> Paths:
        yes, no = self.new_block(), self.new_block()
        yes.parameters.append(self.parameter(yes, span))
        self.here.end(Exit.ADVANCE, [cursor], [yes, no])
        return [(yes, Outcome(YES.label, *yes.parameters)), (no, NO)]

    def merge(self, paths: Paths, span: Span) -> tuple[Block, Outcome[Step]]:
        block, outcome = paths[0]
        join = Block(block.function, block.loop)
        join.parameters = [self.parameter(join, span) for _ in outcome.values]
        for block, arriving in paths:
            block.end(Exit.JUMP, arriving.values, [join])
        return join, Outcome(outcome.label, *join.parameters)

    def dead_end(self, span: Span) -> Step:
        self.here = self.new_block()
        return self.literal(None, span)

    def loop_head(self, span: Span) -> Block:
        head = self.new_block()
        head.loop, head.nesting = head, head.nesting + 1
        self.here.end(Exit.ENTER, [], [head])
        self.here = head
        return head

    def loop_back(self, head: Block) -> None:
        self.here.end(Exit.JUMP, [], [head])

    def fixiter(self, step: Callable[[], Paths], span: Span) -> Paths:
        before = self.here
        ways_out = [self.merge([path], span) for path in super().fixiter(step, span)]
        for block, _ in ways_out:
            block.leaves, block.loop, block.nesting = before.targets[0], before.loop, before.nesting
        return ways_out

    def skipped(self, span: Span) -> None:
        pass

    # Variables

    def var_new(self, variable: Variable, value: Step) -> Location:
        span = variable.span
        is_global = variable.static and variable.captured
        if not variable.assigned:
            return self.global_constant(variable.name, value) if is_global else value
        if variable.captured and not variable.static:
            return Box(self.emit(Form.BOX, [value], span))
        slot = Slot(variable.name, is_global=is_global)
        self.var_set(slot, value, span)
        return slot

    def global_constant(self, name: str, value: Step) -> Location:
        if value.op is Form.CONSTANT:
            return value
        slot = Slot(name, is_global=True)
        self.var_set(slot, value, value.span)
        slot.only_value = value
        return slot

    def var_get(self, location: Location, span: Span) -> Step:
        if isinstance(location, Box):
            return self.emit(Form.UNBOX, [location.step], span)
        if isinstance(location, Step):
            return location
        read = self.emit(Form.GET, [], span, location)
        read.origin = location.only_value.origin if location.only_value else read
        return read

    def var_set(self, location: Location, value: Step, span: Span) -> None:
        if isinstance(location, Box):
            self.emit(Form.REBOX, [location.step, value], span)
        else:
            self.emit(Form.SET, [value], span, location)

    def letrec(
        self, variables: Sequence[Variable], define: Callable[[Sequence[Location]], Sequence[Step]]
    ) -> Sequence[Location]:
        knots = [
            Slot(v.name, is_global=True) if v.static else Box(self.emit(Form.BOX, [self.literal(None, v.span)], v.span))
            for v in variables
        ]
        values = define(knots)
        for knot, value in zip(knots, values, strict=True):
            self.var_set(knot, value, value.span)
            if isinstance(knot, Slot):
                knot.only_value = value
        return knots if variables[0].static else values

    # Functions and classes

    def function(self, code: Code, captured: Sequence[Location], body: Body[Location, Step]) -> Step:
        closure = self.closure(code.name, len(code.parameters), captured, body, code.span)
        if code.span.in_prelude and code.name in SHORTCUTS:
            return self.emit(Form.SHORTCUT, [closure], code.span, SHORTCUTS[code.name])
        return closure

    def closure(
        self, name: str, arity: int, captured: Sequence[Location], body: Body[Location, Step], span: Span
    ) -> Step:
        outside, written = (self.here, self.inside), self.written
        function = Function()
        self.functions.append(function)
        self.here, self.inside = Block(function, None), Inside(name, ())
        function.parameters = [self.parameter(self.here, span) for _ in range(arity)]
        passed: list[Step] = []

        def capture(location: Location) -> Location:
            if isinstance(location, Box):
                passed.append(location.step)
            elif isinstance(location, Step) and location.op is not Form.CONSTANT:
                passed.append(location)
            else:
                return location
            function.captures.append(own := self.parameter(self.here, span))
            own.origin = passed[-1].origin
            return Box(own) if isinstance(location, Box) else own

        result = body([capture(location) for location in captured], function.parameters)
        self.here.end(Exit.RETURN, [result])
        self.here, self.inside = outside
        closure = self.emit(Form.CLOSURE, passed, span, function)
        self.recipes[closure] = Recipe(name, captured, body, self.written - written + len(function.blocks))
        return closure

    def apply(self, callee: Step, arguments: Sequence[Step], span: Span) -> Step:
        made = callee.origin
        recipe = self.recipes.get(made)
        within_reach = not made.operands or made.block.function is self.here.function
        spent = 0 if self.inlining_since is None else self.written - self.inlining_since
        room = min(INLINE_IN_LOOP if self.here.loop else INLINE_ANYWHERE, INLINE_IN_ALL - spent)
        if recipe and within_reach and recipe.size <= room:
            return self.inline(made, arguments, span)
        return self.emit(Form.CALL, [callee, *arguments], span)

    def inline(self, closure: Step, arguments: Sequence[Step], span: Span) -> Step:
        # Its recipe is away meanwhile, so that a recursive call stays a call.
        recipe, caller, since = self.recipes.pop(closure), self.inside, self.inlining_since
        self.inlining_since = self.written if since is None else since
        self.written += 1  # an empty body takes time to write too
        self.inside = Inside(recipe.name, (*caller.callers, Activation(caller.function, span)))
        result = recipe.body(recipe.captured, arguments)
        self.inside, self.recipes[closure], self.inlining_since = caller, recipe, since
        return result

    def constructor(self, cls: Class, methods: Sequence[Step], defaults: Mapping[str, Step], span: Span) -> Step:
        layout: Location = (step := self.emit(Form.CLASS, methods, span, cls))
        if self.here.function is self.functions[0] and not self.here.loop:
            layout = self.global_constant(cls.name, step)

        def build(captured: Sequence[Location], values: Sequence[Step]) -> Step:
            return self.record(self.var_get(captured[0], span), cls.fields, values, span)

        return self.closure(cls.name, len(cls.fields), [layout], build, span)

    # Data

    def literal(self, value: Constant, span: Span) -> Step:
        return self.value(Form.CONSTANT, [], span, value)

    def primitive(self, op: Op, operands: Sequence[Step], span: Span) -> Step:
        if op is Op.RESERVE:
            return self.literal(None, span)
        step = self.emit(op, operands, span)
        return self.literal(None, span) if op is Op.STORE else step

    def record(self, layout: Step, fields: Sequence[Field], values: Sequence[Step], span: Span) -> Step:
        record = self.emit(Form.RECORD, [layout], span)
        for field, value in zip(fields, values, strict=True):
            self.struct_set(record, field.name, value, span)
        return record

    def struct_new(self, fields: Sequence[Field], values: Sequence[Step], span: Span) -> Step:
        return self.record(self.value(Form.CONSTANT, [], span, record_type("", fields, {})), fields, values, span)

    def struct_get(self, subject: Step, name: str, span: Span) -> Step:
        return self.emit(Form.FIELD, [subject], span, name)

    def struct_set(self, subject: Step, name: str, value: Step, span: Span) -> None:
        self.emit(Form.SET_FIELD, [subject, value], span, name)

    def array_new(self, items: Sequence[Step], span: Span) -> Step:
        return self.emit(Form.LIST, items, span)

    def variant_new(self, tag: Tag, items: Sequence[Step], span: Span) -> Step:
        return self.emit(Form.VARIANT, items, span, tag)

    def tuple_new(self, items: Sequence[Step], span: Span) -> Step:
        return self.emit(Form.TUPLE, items, span)

    def tuple_get(self, subject: Step, index: int, span: Span) -> Step:
        if subject.op is Form.TUPLE:
            return subject.operands[index]
        component = self.emit(Form.COMPONENT, [subject], span, index)
        if subject.origin.op is Form.TUPLE:
            component.origin = subject.origin.operands[index].origin
        return component

    def tuple_set(self, subject: Step, index: int, value: Step, span: Span) -> Step:
        return self.emit(Form.WITH_COMPONENT, [subject, value], span, index)

    def tuple_unpack(self, subject: Step, size: int, span: Span) -> Sequence[Step]:
        return [self.tuple_get(subject, index, span) for index in range(size)]

    # Annotations

    def annotate(self, value: Step, annotation: Annotation, span: Span) -> Step:
        return value

    def forall(self, quantifier: Quantifier, body: Callable[[], Step]) -> Step:
        return body()
