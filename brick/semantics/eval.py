"""The meaning of brick, written once.

An expression gives a value, E. A statement or a test gives an M: its paths, each ending in an outcome.
Whatever branches coalesces its paths again, so no code is evaluated twice.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Generic

from brick.semantics.entities import Field, Tag, Variable
from brick.semantics.machine import AGAIN, NO, YES, E, M, Machine, Outcome, V
from brick.semantics.operations import BINARY, UNARY, Op
from brick.semantics.patterns import bound_names, pattern_key
from brick.semantics.places import ComponentPlace, ElementPlace, FieldPlace, Place, TuplePlace, VariablePlace
from brick.semantics.program import Blueprint, Facts, Function, Group, Program
from brick.source import Span
from brick.syntax import nodes

NEXT: Outcome[Any] = Outcome("next")
BREAK: Outcome[Any] = Outcome("break")
CONTINUE: Outcome[Any] = Outcome("continue")
RETURN = "return"
VALUE = "value"


def evaluate(
    program: Program, machine: Machine[M, V, E], statics: dict[Variable, V] | None = None
) -> dict[Variable, V]:
    """Give the program its meaning in one instance. Returns the locations of its static variables.

    A prompt passes those of one entry on to the next.
    """
    top = Eval(machine, program.main.facts, {} if statics is None else statics, {})
    for group in program.prelude:
        top.letrec(group)
    top.body(program.main.block)
    return top.statics


class Eval(Generic[M, V, E]):
    """One activation of a function or file."""

    def __init__(
        self, machine: Machine[M, V, E], facts: Facts, statics: dict[Variable, V], frame: dict[Variable, V]
    ) -> None:
        self.m = machine
        self.facts = facts
        self.statics = statics
        self.frame = frame

    # Statements

    def statement(self, node: nodes.Statement) -> M:
        m = self.m
        if node in self.facts.broken:
            return self.past_an_error(node)
        match node:
            case nodes.Assign():
                self.assign(node)
            case nodes.Binding() if node not in self.facts.groups:
                self.binding(node)
            case nodes.Binding() | nodes.Run():
                for group in self.facts.groups[node]:
                    self.letrec(group)
            case nodes.Perform():
                self.expr(node.call)
                if node.call in self.facts.halts:
                    return m.halt()
            case nodes.Return():
                return m.pure(Outcome(RETURN, self.optional(node.value, node.span)))
            case nodes.If():
                return self.if_(node)
            case nodes.Match():
                return self.match(node)
            case nodes.While():
                return self.while_(node)
            case nodes.For():
                return self.for_(node)
            case nodes.Break():
                return m.pure(BREAK)
            case nodes.Continue():
                return m.pure(CONTINUE)
            case nodes.Block():
                return self.block(node)
            case nodes.Import() if module := self.facts.modules.get(node):
                return Eval(m, module.facts, self.statics, {}).block(module.block)
        return m.pure(NEXT)

    def block(self, node: nodes.Block) -> M:
        paths, done = self.in_turn(NEXT, node.statements, self.statement)
        if done < len(node.statements):
            self.m.skipped(node.statements[done].span)
        return paths

    def in_turn(self, going: Outcome[E], steps: Iterable[Any], take: Callable[[Any], M]) -> tuple[M, int]:
        """Take each step on the path that ends in `going`, while there is one. Also counts those taken.

        This is a loop and not a recursion, since a block may have many thousands of statements.
        """
        m = self.m
        paths, done = m.pure(going), 0

        def resume(outcome: Outcome[E]) -> M:
            nonlocal done
            if outcome.label != going.label:
                return m.pure(outcome)
            done += 1
            return take(step)

        def go_on() -> M:
            return m.bind(paths, resume)

        for tried, step in enumerate(steps, 1):
            paths = m.coalesce(go_on, step.span)
            if done < tried:
                break
        return paths, done

    def first_that_fits(
        self, arms: Iterable[Any], attempt: Callable[[Any], M], otherwise: Callable[[], M], span: Span
    ) -> M:
        """Try the arms until one ends in something else than NO."""
        m = self.m

        def finish(outcome: Outcome[E]) -> M:
            return otherwise() if outcome.label == NO.label else m.pure(outcome)

        return m.coalesce(lambda: m.bind(self.in_turn(NO, arms, attempt)[0], finish), span)

    def when(self, test: M, then: Callable[[Sequence[E]], M], otherwise: Outcome[E] = NO) -> M:
        return self.m.bind(test, lambda o: self.m.pure(otherwise) if o.label == NO.label else then(o.values))

    def if_(self, node: nodes.If) -> M:
        def attempt(branch: nodes.Branch) -> M:
            return self.when(self.test(branch.test), lambda _: self.block(branch.body))

        return self.first_that_fits(node.branches, attempt, lambda: self.else_(node.otherwise), node.span)

    def else_(self, node: nodes.Block | None) -> M:
        return self.block(node) if node else self.m.pure(NEXT)

    def match(self, node: nodes.Match) -> M:
        m = self.m
        subject = self.expr(node.subject)
        # Of two cases with the same pattern, the first is the one that runs.
        cases: dict[object, nodes.Case] = {}
        for case in node.cases:
            for pattern in case.patterns:
                cases.setdefault(pattern_key(pattern), case)

        def attempt(case: nodes.Case) -> M:
            fits = self.in_turn(NO, case.patterns, lambda pattern: self.fits(subject, pattern))[0]
            return self.when(fits, lambda _: self.block(case.body))

        def choose(outcome: Outcome[E]) -> M:
            case = cases.get({YES.label: True, NO.label: False}.get(outcome.label, outcome.label))
            binds = case is not None and len(case.patterns) == 1
            return m.pure(Outcome(case, *outcome.values) if binds else Outcome(case))

        def enter(outcome: Outcome[E]) -> M:
            case = outcome.label
            if not isinstance(case, nodes.Case):
                return self.else_(node.otherwise)
            self.declare_pattern(case.patterns[0], outcome.values)
            return self.block(case.body)

        def dispatch() -> M:
            if any(isinstance(key, bool) for key in cases):
                return m.cond(subject, node.subject.span)
            tags = [key for key in cases if isinstance(key, Tag)]
            return m.switch(subject, tags, node.otherwise is None, node.subject.span)

        # Tags and bools choose among all the cases at once; ints and strings are tried one by one.
        if node.otherwise and all(type(key) in (int, str) for key in cases):
            return self.first_that_fits(node.cases, attempt, lambda: self.else_(node.otherwise), node.span)
        chosen = m.coalesce(lambda: m.bind(dispatch(), choose), node.span)
        return m.coalesce(lambda: m.bind(chosen, enter), node.span)

    def while_(self, node: nodes.While) -> M:
        def step() -> M:
            if isinstance(node.test, nodes.Literal) and node.test.value is True:
                return self.loop_pass(node.body)
            return self.when(self.test(node.test), lambda _: self.loop_pass(node.body), NEXT)

        return self.m.fixiter(step, node.span)

    def for_(self, node: nodes.For) -> M:
        m, header = self.m, node.sequence
        if isinstance(header, nodes.Call) and header in self.facts.ranges:
            bounds = self.exprs(header.arguments)
            if len(bounds) == 1:
                bounds.insert(0, m.literal(0, header.span))
            if len(bounds) == 2:
                bounds.append(m.literal(1, header.span))
            cursor = m.primitive(Op.RANGE, bounds, header.span)
        else:
            cursor = m.primitive(Op.WALK, [self.expr(header)], header.span)

        def visit(items: Sequence[E]) -> M:
            self.declare_all(node.names, items[0])
            return self.loop_pass(node.body)

        return m.fixiter(lambda: self.when(m.advance(cursor, header.span), visit, NEXT), node.span)

    def loop_pass(self, body: nodes.Block) -> M:
        after = {NEXT.label: AGAIN, CONTINUE.label: AGAIN, BREAK.label: NEXT}
        return self.m.bind(self.block(body), lambda outcome: self.m.pure(after.get(outcome.label, outcome)))

    # Tests end in one YES and one NO at most, so the names that `is` binds are made on a single path.

    def test(self, node: nodes.Expr) -> M:
        m = self.m
        match node:
            case nodes.And():
                return self.in_turn(YES, node.operands, self.test)[0]
            case nodes.Or():
                return self.in_turn(NO, node.operands, self.test)[0]
            case nodes.Not():
                return self.negated(self.test(node.operand))
            case nodes.Is():
                return self.fits(self.expr(node.subject), node.pattern)
        return m.cond(self.expr(node), node.span)

    def negated(self, test: M) -> M:
        return self.when(test, lambda _: self.m.pure(NO), YES)

    def fits(self, subject: E, pattern: nodes.Pattern) -> M:
        m, span = self.m, pattern.span

        def take_apart(values: Sequence[E]) -> M:
            self.declare_pattern(pattern, values)
            return m.pure(YES)

        match pattern_key(pattern):
            case Tag() as tag:
                return self.when(m.switch(subject, [tag], False, span), take_apart)
            case bool(wanted):
                return m.cond(subject, span) if wanted else self.negated(m.cond(subject, span))
            case wanted:
                op = Op.IS_STRING if isinstance(wanted, str) else Op.IS_INT
                return m.cond(m.primitive(op, [subject, m.literal(wanted, span)], span), span)

    # Expressions

    def expr(self, node: nodes.Expr) -> E:
        m, span = self.m, node.span
        if variable := self.facts.variables.get(node):
            return m.var_get(self.location(variable), span)
        if node in self.facts.broken:
            return m.primitive(Op.NOTHING, [], span)
        match node:
            case nodes.Literal():
                return m.literal(node.value, span)
            case nodes.Chain():
                return self.chain(node)
            case nodes.Call():
                return self.call(node)
            case nodes.Field():
                return m.struct_get(self.expr(node.subject), node.name.text, node.name.span)
            case nodes.Index():
                return m.primitive(Op.INDEX, self.exprs([node.subject, node.index]), span)
            case nodes.Component():
                return m.tuple_get(self.expr(node.subject), node.index, span)
            case nodes.Unary():
                return m.primitive(UNARY[node.operator], [self.expr(node.operand)], span)
            case nodes.And() | nodes.Or() | nodes.Not() | nodes.Is():
                return self.truth(node)
            case nodes.Conditional():
                return self.conditional(node)
            case nodes.Interpolation():
                return self.concat([self.text(self.expr(part), part) for part in node.parts], span)
            case nodes.Array():
                return m.array_new(self.exprs(node.items), span)
            case nodes.Tuple():
                return m.tuple_new(self.exprs(node.items), span)
            case nodes.Variant():
                return m.variant_new(Tag(node.tag, len(node.items)), self.exprs(node.items), span)
            case nodes.Struct():
                fields = [Field(f.name.text, f.name.span, self.facts.annotations.get(f)) for f in node.fields]
                return m.struct_new(fields, [self.optional(f.value, f.span) for f in node.fields], span)
            case nodes.Construct():
                return self.construct(node)
            case nodes.Function():
                return self.function(self.facts.functions[node])
            case nodes.Super():
                receiver = m.var_get(self.location(self.facts.variables[node.name]), span)
                return m.struct_get(receiver, self.facts.supers[node], span)
        raise AssertionError(f"no meaning for {type(node).__name__}")

    def exprs(self, operands: Iterable[nodes.Expr]) -> list[E]:
        return [self.expr(operand) for operand in operands]

    def optional(self, node: nodes.Expr | None, span: Span) -> E:
        return self.expr(node) if node else self.m.literal(None, span)

    def truth(self, node: nodes.Expr) -> E:
        m = self.m

        def give(outcome: Outcome[E]) -> M:
            return m.pure(Outcome(VALUE, m.literal(outcome.label == YES.label, node.span)))

        return m.result(lambda: m.bind(self.test(node), give), node.span)

    def conditional(self, node: nodes.Conditional) -> E:
        def give(value: nodes.Expr) -> M:
            return self.m.pure(Outcome(VALUE, self.expr(value)))

        def attempt(choice: nodes.Choice) -> M:
            return self.when(self.test(choice.test), lambda _: give(choice.value))

        def choose() -> M:
            return self.first_that_fits(node.choices, attempt, lambda: give(node.otherwise), node.span)

        return self.m.result(choose, node.span)

    def chain(self, node: nodes.Chain) -> E:
        value = self.expr(node.first)
        if node.links[0].operator == "..":
            return self.concat([value, *[self.expr(link.operand) for link in node.links]], node.links[0].span)
        for link in node.links:
            value = self.m.primitive(BINARY[link.operator], [value, self.expr(link.operand)], link.span)
        return value

    def concat(self, strings: Sequence[E], span: Span) -> E:
        return strings[0] if len(strings) == 1 else self.m.primitive(Op.CONCAT, strings, span)

    def text(self, value: E, node: nodes.Expr) -> E:
        if isinstance(node, nodes.Literal) and isinstance(node.value, str):
            return value
        return self.m.primitive(Op.STR, [value], node.span)

    def call(self, node: nodes.Call) -> E:
        if op := self.facts.operations.get(node):
            return self.m.primitive(op, self.exprs(node.arguments), node.span)
        if node in self.facts.prints:
            return self.print(node)
        return self.m.apply(self.expr(node.callee), self.exprs(node.arguments), node.span)

    def print(self, node: nodes.Call) -> E:
        m, span = self.m, node.span
        pieces: list[E] = []
        for value, argument in zip(self.exprs(node.arguments), node.arguments, strict=True):
            if pieces:
                pieces.append(m.literal(" ", span))
            pieces.append(self.text(value, argument))
        return m.primitive(Op.WRITE, [self.concat([*pieces, m.literal("\n", span)], span)], span)

    # Variables and places

    def location(self, variable: Variable) -> V:
        return (self.statics if variable.static else self.frame)[variable]

    def keep(self, variable: Variable, location: V) -> None:
        (self.statics if variable.static else self.frame)[variable] = location

    def declare(self, name: nodes.Word, value: E) -> None:
        if variable := self.facts.variables.get(name):  # `_` has none
            self.keep(variable, self.m.var_new(variable, value))

    def declare_all(self, names: Sequence[nodes.Word], value: E) -> None:
        span = Span(names[0].span.source, names[0].span.start, names[-1].span.end)
        values = [value] if len(names) == 1 else self.m.tuple_unpack(value, len(names), span)
        for name, item in zip(names, values, strict=True):
            self.declare(name, item)

    def declare_pattern(self, pattern: nodes.Pattern, values: Sequence[E]) -> None:
        if isinstance(pattern, nodes.TagPattern):
            for name, value in zip(pattern.names, values, strict=False):
                self.declare(name, value)

    def binding(self, node: nodes.Binding) -> None:
        self.declare_all(node.names, self.optional(node.value, node.span))

    def assign(self, node: nodes.Assign) -> None:
        place = self.place(node.place)
        if node.operator is None:
            value = self.expr(node.value)
        else:
            value = self.m.primitive(BINARY[node.operator], [place.get(), self.expr(node.value)], node.operator_span)
        place.set(value)

    def place(self, node: nodes.Expr) -> Place[E]:
        """Evaluate the operands of a place, and neither read nor write it yet."""
        m = self.m
        match node:
            case nodes.Field():
                return FieldPlace(m, self.expr(node.subject), node.name.text, node.name.span)
            case nodes.Index():
                return ElementPlace(m, self.expr(node.subject), self.expr(node.index), node.span)
            case nodes.Component():
                return ComponentPlace(m, self.place(node.subject), node.index, node.span)
            case nodes.Tuple():
                return TuplePlace(m, [self.place(item) for item in node.items], node.span)
        variable = self.facts.variables.get(node)
        return VariablePlace(m, None if variable is None else self.location(variable), node.span)

    # Functions and classes

    def letrec(self, group: Group) -> None:
        def keep_all(locations: Sequence[V]) -> None:
            for variable, location in zip(group, locations, strict=True):
                self.keep(variable, location)

        def define(locations: Sequence[V]) -> list[E]:
            keep_all(locations)
            return [self.function(d) if isinstance(d, Function) else self.class_(d) for d in group.values()]

        keep_all(self.m.letrec(list(group), define))

    def function(self, function: Function) -> E:
        m, code = self.m, function.code

        def body(captured: Sequence[V], arguments: Sequence[E]) -> E:
            inner = Eval(m, function.facts, self.statics, dict(zip(code.captures, captured, strict=True)))
            for parameter, argument in zip(code.parameters, arguments, strict=True):
                inner.frame[parameter] = m.var_new(parameter, argument)
            if isinstance(function.body, Op):
                operands = [m.var_get(inner.frame[p], p.span) for p in code.parameters if not code.is_method]
                value = m.primitive(function.body, operands, code.span)
            else:
                value = inner.body(function.body)
            return m.annotate(value, code.signature.result, code.span) if code.signature.result else value

        def closure() -> E:
            return m.function(code, [self.frame[variable] for variable in code.captures], body)

        def annotated() -> E:
            value = m.forall(code.signature.quantifier, closure) if code.signature.quantifier else closure()
            return m.annotate(value, function.annotation, code.span) if function.annotation else value

        return m.forall(function.quantifier, annotated) if function.quantifier else annotated()

    def body(self, node: nodes.Block | nodes.Expr) -> E:
        m = self.m
        if isinstance(node, nodes.Expr):
            return self.expr(node)

        def finish(outcome: Outcome[E]) -> M:
            return m.pure(outcome if outcome.label == RETURN else Outcome(RETURN, m.literal(None, node.end)))

        return m.result(lambda: m.bind(self.block(node), finish), node.span)

    def class_(self, blueprint: Blueprint) -> E:
        m, cls = self.m, blueprint.cls

        def define() -> E:
            methods = [self.function(method) for method in blueprint.methods]
            defaults = {name: self.function(default) for name, default in blueprint.defaults.items()}
            constructor = m.constructor(cls, methods, defaults, cls.span)
            return m.tuple_new([constructor, *defaults.values()], cls.span) if defaults else constructor

        return m.forall(cls.quantifier, define) if cls.parameters or cls.bounds else define()

    def construct(self, node: nodes.Construct) -> E:
        m, span = self.m, node.span
        blueprint = self.facts.constructions[node]
        values: dict[str, E] = {}
        for field in node.fields:
            value = self.optional(field.value, field.span)
            annotation = self.facts.annotations.get(field)
            values[field.name.text] = m.annotate(value, annotation, field.span) if annotation else value
        # Read once, so that the defaults and the constructor belong to one instance of the class's type.
        kit = m.var_get(self.location(blueprint.variable), span)
        for index, name in enumerate(blueprint.defaults, 1):
            if name not in values:
                values[name] = m.apply(m.tuple_get(kit, index, span), [], span)
        constructor = m.tuple_get(kit, 0, span) if blueprint.defaults else kit
        return m.apply(constructor, [values[field.name] for field in blueprint.cls.fields], span)

    # Errors

    def past_an_error(self, node: nodes.Statement) -> M:
        """Only a checker comes here. It should find the errors that do not follow from this one."""
        m = self.m

        def nothing() -> E:
            return m.primitive(Op.NOTHING, [], node.span)

        def attempt(case: nodes.Case) -> M:
            for name in (name for pattern in case.patterns for name in bound_names(pattern)):
                self.declare(name, nothing())
            return self.when(m.cond(nothing(), case.span), lambda _: self.block(case.body))

        match node:
            case nodes.Binding():
                self.declare_all(node.names, nothing())
            case nodes.Assign():
                self.expr(node.value)
            case nodes.Match(otherwise=otherwise):
                rest = (lambda: self.block(otherwise)) if otherwise else m.halt
                return self.first_that_fits(node.cases, attempt, rest, node.span)
        return m.pure(NEXT)
