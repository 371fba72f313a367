"""The typing rules of paths, variables, functions and annotations. Those of data are in data.py."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext

from brick.checker import lattice
from brick.checker.classes import ClassRule
from brick.checker.data import DataRules, Paths
from brick.checker.lattice import RESULT
from brick.checker.mentions import arrow_of
from brick.checker.parameters import Conflict, conflict, settle
from brick.checker.provenance import How, Origin, Step, Why
from brick.checker.quantifiers import Quantifiers
from brick.checker.scheme import Scheme
from brick.checker.simplify import MAX_STATES
from brick.checker.types import NOTHING, Scope, Term, TooLarge, Type, Var, construct, serials
from brick.checker.values import Inputs, Location, Stated, Value
from brick.diagnostics.data import error, warning
from brick.semantics.annotations import Annotation, Quantifier
from brick.semantics.entities import Class, Code, Variable
from brick.semantics.machine import Body, Outcome
from brick.semantics.paths import Path
from brick.source import Span

# The parts of generalised types that a program may copy: so many, and so many more for each use.
MAX_COPIED, MAX_COPIED_EACH = 500_000, 200


class Group:
    """One `letrec` whose declarations are being checked."""

    def __init__(self, level: int) -> None:
        self.level = level
        self.scope: Scope | None = None  # that of the current declaration's `forall`
        self.in_method_forall = False
        # What stands for each member where it is used: under one declaration's `forall`, or under none.
        self.uses: dict[Scope | None, dict[Location, Var]] = {None: {}}
        self.method_scopes: dict[Type, Scope] = {}
        self.parameters: list[tuple[Variable, Var]] = []
        self.fields: list[Type] = []

    def use(self, member: Location) -> Var:
        return self.uses.setdefault(self.scope, {}).setdefault(member, Var(self.level))


class TypeRules(DataRules):
    def __init__(self, *, simplify: bool, trust_prelude: bool) -> None:
        super().__init__()
        self.simplify, self.trust_prelude = simplify, trust_prelude
        self.conflicts: list[Conflict] = []
        self.quantifiers = Quantifiers(self.expander, self.conflicts)
        self.locations: dict[Variable, Location] = {}
        self.copied = 0
        self._allowance = MAX_COPIED
        self.first_serial = next(serials)
        self._groups: dict[Location, Group] = {}
        self._declaring: Group | None = None  # None inside a function's body
        self._foralls = 0  # how many stand around the current place
        self._inputs: Inputs = ()

    def generalising(self, location: Location, level: int) -> None:
        """A hook for those who watch."""

    # Paths carry no state, so to merge them is only to join their values

    def merge(self, paths: Paths, span: Span) -> Path[None, Value]:
        label = paths[0][1].label
        columns = zip(*(outcome.values for _, outcome in paths), strict=True)
        return None, Outcome(label, *[self._join(values, span) for values in columns])

    def _join(self, values: Sequence[Value], span: Span) -> Value:
        """Eval merges paths two at a time, so a join that comes first takes the others in."""
        first = values[0]
        result = Value(first.type if first.joined else self.fresh(), span)
        result.joined = first.joined or []
        for value in values[1:] if first.joined else values:
            self.flow(value, result.type, How.RETURNED)
            result.joined += value.joined or [value]
        return result

    def dead_end(self, span: Span) -> Value:
        return Value(NOTHING, span)

    def skipped(self, span: Span) -> None:
        self.diagnostics.append(warning("unreachable code", span, note="no path comes here, so this never runs"))

    # Variables

    def var_new(self, variable: Variable, value: Value) -> Location:
        is_parameter = variable.owner is not None and variable in variable.owner.parameters
        if variable.annotation and is_parameter:  # `function` has expanded it
            location = Location(variable, value.type, self._inputs)
        elif variable.annotation or variable.assigned or (variable.mutable and variable.static):
            held = self.expander.expand(variable.annotation) if variable.annotation else self.fresh()
            self.flow(value, held, How.NAMED, variable.name)
            location = Location(variable, held, self._inputs)
        else:
            trail = None if is_parameter else (value.trail, Step(value.span, How.NAMED, variable.name))
            location = Location(variable, value.type, self._inputs, trail)
        self.locations[variable] = location
        return location

    def var_get(self, location: Location, span: Span) -> Value:
        if location.level is not None:
            return Value(self.instantiate(location, span), span)
        if group := self._groups.get(location):
            return Value(group.use(location), span)
        return Value(location.type, span, location.trail)

    def var_set(self, location: Location, value: Value, span: Span) -> None:
        self.flow(value, location.type, How.ASSIGNED, location.variable.name)

    def instantiate(self, location: Location, span: Span) -> Type:
        general = location.general or self._generalise(location)
        if isinstance(general, Stated):
            site = Origin(span, Why.PRELUDE, location.variable.name)
            return self.expander.instance(general.quantifier, [general.annotation], site)[0]
        if self._allowance >= 0:
            self.copied += len(general.states)
            self._allowance += MAX_COPIED_EACH - len(general.states)
            if self._allowance >= 0:
                return general.instantiate(self.solver.level)
            title = f"the types in this program are too large: their copies have more than {self.copied:,} parts"
            self.expander.refusals.append(error(title, span, hint="annotate the functions that have the largest types"))
        return NOTHING

    def letrec(
        self, variables: Sequence[Variable], define: Callable[[Sequence[Location]], Sequence[Value]]
    ) -> Sequence[Location]:
        solver, outer, since = self.solver, self._declaring, next(serials)
        solver.level += 1
        locations = [Location(variable, NOTHING, self._inputs) for variable in variables]
        group = self._declaring = Group(solver.level)
        self._groups |= dict.fromkeys(locations, group)
        values = define(locations)
        for location, value in zip(locations, values, strict=True):
            del self._groups[location]
            location.type, location.level = value.type, solver.level - 1
            self.locations[location.variable] = location
        tangled = self._link(group)
        self._check_parameters(group.parameters, since)
        solver.level -= 1
        self._declaring = outer
        for location, value in zip(locations, values, strict=True):
            self.generalising(location, solver.level)
            # Only the inferred type records flows into the variables of other members, or of an outer `forall`.
            if value.stated and len(locations) == 1 and not self._foralls:
                location.general = value.stated
            elif tangled:
                location.general = Scheme(NOTHING, solver.level)
            elif len(locations) == 1:  # each member of a large group reaches all of it, and few are used outside
                self._generalise(location)
        return locations

    def _link(self, group: Group) -> bool:
        """Tie the recursive uses to the members' types. Says whether that went against a `forall`."""
        tangled = False
        for scope, uses in group.uses.items():
            known = len(self.solver.mismatches)
            with scope or nullcontext():
                for member, use in uses.items():
                    self.solver.constrain(member.type, use)
            tangled |= scope is not None and len(self.solver.mismatches) > known
        return tangled

    def _generalise(self, location: Location) -> Scheme:
        assert location.level is not None
        try:
            scheme = Scheme(location.type, location.level, simplify=self.simplify)
        except TooLarge:
            name, span = location.variable.name, location.variable.span
            title = f"the type of `{name}` is too large: it has more than {MAX_STATES:,} parts"
            self.expander.refusals.append(
                error(title, span, hint="annotate its result with a simpler type, such as `any`")
            )
            scheme = Scheme(NOTHING, location.level)
        location.general = scheme
        return scheme

    # Functions and classes

    def function(self, code: Code, captured: Sequence[Location], body: Body[Location, Value]) -> Value:
        if self._is_trusted(code.span):
            return Value(NOTHING, code.span).written_as(arrow_of(code.signature), stated=True)
        solver, group, inputs, since = self.solver, self._declaring, self._inputs, next(serials)
        deeper = code.is_method and group is not None and not group.in_method_forall
        solver.level += deeper
        types = [self.expander.expand(p.annotation) if p.annotation else self.fresh() for p in code.parameters]
        self._declaring = None
        self._inputs = (*inputs, group.fields, types[1:]) if group and code.is_method else (*inputs, types)
        result = body(captured, [Value(given, p.span) for p, given in zip(code.parameters, types, strict=True)])
        self._declaring, self._inputs = group, inputs

        named = list(zip(code.parameters, types, strict=True))[code.is_method :]
        inferred = [(p, given) for p, given in named if isinstance(given, Var) and not p.annotation]
        if group:
            group.parameters += inferred
        else:
            self._check_parameters(inferred, since)
        args = {lattice.write(index): given for index, given in enumerate(types)}
        args[RESULT] = result.type
        solver.level -= deeper
        origin = Origin(code.span, Why.MADE, code.name)
        value = Value(construct(lattice.function(len(types)), origin, args), code.span)
        return value.written_as(arrow_of(code.signature)) if code.signature.quantifier else value

    def _is_trusted(self, span: Span) -> bool:
        return self.trust_prelude and span.in_prelude

    def _check_parameters(self, parameters: Sequence[tuple[Variable, Var]], since: int) -> None:
        found = settle(self.solver, [variable for _, variable in parameters], since)
        for (parameter, _), terms in zip(parameters, found, strict=True):
            if problem := conflict(parameter.name, parameter.span, terms):
                self.conflicts.append(problem)

    def apply(self, callee: Value, arguments: Sequence[Value], span: Span) -> Value:
        head, given, name = lattice.function(len(arguments)), callee.type, callee.span.text
        if callee.span == span:  # a construction
            name = name.partition("{")[0]
        if type(given) is not Term or given.head is not head:
            args = {lattice.write(i): self._carried(value, How.PASSED, name) for i, value in enumerate(arguments)}
            result = args[RESULT] = self.fresh()
            self.flow(callee, construct(head, Origin(span, Why.CALL, name), args), How.USED)
            return Value(result, span, Step(span, How.CALLED, name))
        builds = given.origin.why is Why.CONSTRUCTOR
        for index, argument in enumerate(arguments):
            parameter = given.args[lattice.write(index)]
            self.flow(argument, parameter, How.STORED if builds else How.PASSED, "" if builds else name)
        outcome = given.args[RESULT]
        if builds and type(outcome) is Term:
            return Value(outcome.made_at(Origin(span, Why.MADE)), span)
        if type(outcome) is Term and outcome.origin.why is given.origin.why is Why.PRELUDE:
            outcome = outcome.made_at(Origin(span, Why.PRELUDE, name, outcome.origin.alias))
        return Value(outcome, span, Step(span, How.CALLED, name))

    def constructor(self, cls: Class, methods: Sequence[Value], defaults: Mapping[str, Value], span: Span) -> Value:
        if self._is_trusted(span):  # only the prelude's own bodies can build one
            return Value(NOTHING, span)
        assert self._declaring is not None
        scopes, self._declaring.method_scopes = self._declaring.method_scopes, {}
        self.solver.level += 1
        made = ClassRule(self.quantifiers, cls).constructor(methods, defaults, scopes)
        self.solver.level -= 1
        self._declaring.fields += [held for label, held in made.args.items() if label != RESULT]
        return Value(made, span)

    # Annotations

    def annotate(self, value: Value, annotation: Annotation, span: Span) -> Value:
        promised = self.expander.expand(annotation)
        for path in value.joined or [value]:
            self.flow(path, promised, How.GIVEN)
        return Value(promised, value.span).written_as(annotation)

    def forall(self, quantifier: Quantifier, body: Callable[[], Value]) -> Value:
        group = self._declaring
        if self._is_trusted(quantifier.span):
            value = body()
        elif group and quantifier.of_method:
            value = self._forall_of_method(quantifier, body, group)
        elif group and not group.scope:
            value = self._forall_of_declaration(quantifier, body, group)
        else:
            return self._forall_of_expression(quantifier, body)
        if value.written and self._is_written_in_full(quantifier, value.written):
            value.stated = Stated(quantifier, value.written)
        return value

    def _within(self, scope: Scope, body: Callable[[], Value]) -> Value:
        self._foralls += 1
        with scope:
            value = body()
        self._foralls -= 1
        return value

    def _forall_of_declaration(self, quantifier: Quantifier, body: Callable[[], Value], group: Group) -> Value:
        """It has the level of its group, so that a recursive use is no escape."""
        scope = group.scope = self.quantifiers.declare(quantifier)
        value = self._within(scope, body)
        group.scope = None
        return value

    def _forall_of_method(self, quantifier: Quantifier, body: Callable[[], Value], group: Group) -> Value:
        self.solver.level += 1
        scope, group.in_method_forall = self.quantifiers.declare(quantifier), True
        value = self._within(scope, body)
        group.method_scopes[value.type], group.in_method_forall = scope, False
        self.solver.level -= 1
        return value

    def _forall_of_expression(self, quantifier: Quantifier, body: Callable[[], Value]) -> Value:
        """Nothing will generalise it, so it gives one instance."""
        self.solver.level += 1
        value = self._within(self.quantifiers.declare(quantifier), body)
        self.solver.level -= 1
        return Value(self.solver.lower_level(value.type), value.span)

    def _is_written_in_full(self, quantifier: Quantifier, annotation: Annotation) -> bool:
        sides = [side for bound in quantifier.bounds for side in (bound.lower, bound.upper)]
        return all(self.expander.mentions.is_settled(part) for part in (annotation, *sides))
