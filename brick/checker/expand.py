"""From annotations to types.

A class expands to the object type of its members, with a fresh variable for whatever is not annotated, so
soundness rests on the structural check alone. A term is made before its arguments, which wait in a queue;
that is how a recursive mention finds the term that it lies inside.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Mapping, Sequence

from brick.checker import lattice
from brick.checker.lattice import Head, Kind
from brick.checker.mentions import Hole, Mentions, Target
from brick.checker.provenance import How, Origin, Step, Why
from brick.checker.solver import Solver
from brick.checker.types import UNKNOWN, Term, TooLarge, Type, Var
from brick.diagnostics.data import Diagnostic, error
from brick.semantics import annotations as written
from brick.semantics.annotations import Alias, Annotation, Both, Named, Quantifier, TypeVariable
from brick.semantics.entities import Tag

MAX_TERMS = 20_000


class Knots:
    """What has been expanded, by what a recursive mention will ask for."""

    def __init__(self) -> None:
        self.types: dict[object, Type] = {}
        self.arguments: dict[object, Type | Argument] = {}


class Argument:
    """A type argument is expanded when it is needed, since it may mention the alias that it is given in."""

    __slots__ = ("annotation", "context", "type")

    def __init__(self, annotation: Annotation, context: Context) -> None:
        self.annotation, self.context = annotation, context
        self.type: Type | None = None


class Context:
    """Where an annotation is being expanded."""

    __slots__ = ("arguments", "knots", "level", "site", "within")

    def __init__(
        self,
        arguments: Mapping[TypeVariable, Type | Argument],
        level: int,
        site: Origin | None,
        knots: Knots,
        within: Target | None = None,
    ) -> None:
        self.arguments, self.level = arguments, level
        self.site = site  # the user's code that answers for what the prelude wrote
        self.knots = knots
        self.within = within


class Expander:
    def __init__(self, solver: Solver, diagnostics: list[Diagnostic]) -> None:
        self.solver, self.diagnostics = solver, diagnostics
        self.refusals: list[Diagnostic] = []  # of types that are too large; all but the first may follow from it
        self.mentions = Mentions()
        self.in_scope: dict[TypeVariable, Type] = {}
        self._closed = Knots()
        self._unfilled: deque[Callable[[], object]] = deque()
        self._constraints: list[tuple[Type, Type, Step]] = []
        self._untyped: set[Type] = set()  # the members of classes that have no annotation
        self._size = 0
        self._broken: set[Target] = set()

    def expand(self, annotation: Annotation, arguments: Mapping[TypeVariable, Type] | None = None) -> Type:
        """The type that it stands for, with new variables for all that it leaves to inference."""
        return self._expand([annotation], Context(arguments or {}, self.solver.level, None, Knots()))[0]

    def validate(self, alias: Alias) -> None:
        """Each use of an alias is checked with its own arguments, but there may be none."""
        if self.expand(alias.body, {parameter: Var(0) for parameter in alias.parameters}) is UNKNOWN:
            self._broken.add(alias)

    def instance(
        self, quantifier: Quantifier | None, annotations: Sequence[Annotation], site: Origin
    ) -> Sequence[Type]:
        """The types of a signature at one use."""
        level = self.solver.level
        context = Context({v: Var(level) for v in quantifier.variables} if quantifier else {}, level, site, Knots())
        for bound in quantifier.bounds if quantifier else ():
            self._bound(bound, context, Step(site.span, How.BOUND, site.name, bound.span))
        return self._expand(annotations, context)

    def _expand(self, annotations: Sequence[Annotation], context: Context) -> Sequence[Type]:
        try:
            types = [self._build(annotation, context) for annotation in annotations]
            while self._unfilled:
                self._unfilled.popleft()()
        except TooLarge:
            title = f"this type is too large: written out, it has more than {MAX_TERMS:,} parts"
            self.refusals.append(error(title, context.site.span if context.site else annotations[0].span))
            self._broken.update(part.target for a in annotations for part in a.walk() if isinstance(part, Named))
            self._unfilled, self._constraints, self._closed = deque(), [], Knots()
            types = [UNKNOWN] * len(annotations)
        constraints, self._constraints, self._size = self._constraints, [], 0
        self._untyped.clear()
        for lower, upper, step in constraints:
            self.solver.constrain(lower, upper, step)
            if step.how is How.BOUND and isinstance(lower, Var) and isinstance(upper, Term) and upper in lower.uppers:
                lower.guard = lower.guard if lower.rigid else upper
        return types

    def _bound(self, bound: written.Bound, context: Context, step: Step) -> None:
        def state() -> None:
            self._constraints.append((self._build(bound.lower, context), self._build(bound.upper, context), step))

        self._unfilled.append(state)

    def _build(self, annotation: Annotation, context: Context) -> Type:
        if isinstance(annotation, TypeVariable):
            return self._force(self._meaning(annotation, context))
        if annotation.span.in_prelude or not self.mentions.is_closed(annotation):
            return self._construct(annotation, context)
        known = self._closed.types
        if annotation not in known:
            known[annotation] = self._construct(annotation, Context({}, 0, None, self._closed))
        return known[annotation]

    def _meaning(self, variable: TypeVariable, context: Context) -> Type | Argument:
        return context.arguments.get(variable) or self.in_scope.get(variable) or Var(context.level)

    def _force(self, argument: Type | Argument) -> Type:
        if not isinstance(argument, Argument):
            return argument
        if argument.type is None:
            argument.type = self._build(argument.annotation, argument.context)
        return argument.type

    def _construct(self, annotation: Annotation, context: Context) -> Type:
        span = annotation.span
        origin = context.site if context.site and span.in_prelude else Origin(span, Why.ANNOTATION)
        parts: Mapping[str, Annotation]
        match annotation:
            case written.Basic():
                return Term(lattice.NAMED[annotation.name], origin)
            case Named():
                return self._named(annotation, origin, context)
            case Both():
                return self._both(annotation, origin, context)
            case Hole():
                hole = Var(context.level)
                self._untyped.add(hole)
                return hole
            case written.Arrow():
                parts = {lattice.write(index): part for index, part in enumerate(annotation.parameters)}
                head, parts = lattice.function(len(parts)), {**parts, lattice.RESULT: annotation.result}
            case written.StructOf():
                parts = {lattice.read(name): access.read for name, access in annotation.fields.items()}
                parts |= {lattice.write(name): a.write for name, a in annotation.fields.items() if a.write}
                head = lattice.object_of(frozenset(parts))
            case written.ArrayOf(element=access):
                head, parts = lattice.ARRAY, {lattice.ITEM: access.read, lattice.STORED: access.write or access.read}
            case written.SeqOf():
                head, parts = lattice.SEQ, {lattice.ITEM: annotation.item}
            case written.Ordered():
                head, parts = lattice.ORDERED, {lattice.COMPARED: annotation.other}
            case written.TupleOf():
                parts = {lattice.read(index): part for index, part in enumerate(annotation.items)}
                head = lattice.tuple_of(len(parts), annotation.open)
            case written.VariantOf():
                cases = {Tag(name, len(items)): items for name, items in annotation.cases.items()}
                parts = {lattice.payload(tag, i): item for tag in cases for i, item in enumerate(cases[tag])}
                head = lattice.one_of(cases, open=annotation.open)
            case _:
                return UNKNOWN
        term = self._term(head, origin, parts, context)
        if parts and all(isinstance(part, Hole) for part in parts.values()):
            self._untyped.add(term)
        return term

    def _term(self, head: Head, origin: Origin, parts: Mapping[str, Annotation], context: Context) -> Term:
        self._size += 1 + len(parts)
        if self._size > MAX_TERMS:
            raise TooLarge
        args: dict[str, Type] = {}

        def fill() -> None:
            # Where one type was written for reading and writing, both share what is inferred in it.
            types = {part: self._build(part, context) for part in dict.fromkeys(parts.values())}
            args.update((label, types[part]) for label, part in parts.items())

        self._unfilled.append(fill)
        return Term(head, origin, args, context.level if parts else 0)

    def _named(self, mention: Named, origin: Origin, context: Context) -> Type:
        self._size += 1
        if self._size > MAX_TERMS:
            raise TooLarge
        target, knots = mention.target, context.knots
        if target in self._broken:
            return UNKNOWN
        recursive = context.within is not None and context.within in self.mentions.reach(target)
        arguments = [self._argument(argument, context, recursive) for argument in mention.arguments]
        for parameter in target.parameters[len(arguments) :]:
            inferred = Var(context.level)
            arguments.append(knots.arguments.setdefault((mention, parameter), inferred) if recursive else inferred)
        known = knots.types
        if not recursive and not self.mentions.is_complete(target):
            # Inferred afresh at each mention. Those that it makes of itself share one more expansion.
            known, knots = {}, Knots()
        site = context.site if mention.span.in_prelude else Origin(mention.span, Why.ANNOTATION)
        inner = Context(dict(zip(target.parameters, arguments, strict=True)), context.level, site, knots, target)

        key = (target, *arguments)
        if key not in known:
            if isinstance(target, Alias):
                known[key] = self._build(target.body, inner)
            else:
                members = self.mentions.members(target)
                head = lattice.object_of(frozenset(members), frozenset(target.linearisation))
                known[key] = self._term(head, origin, members, inner)
                step = Step(origin.span, How.BOUND, target.name)
                for bound in target.bounds:
                    self._bound(bound, inner, step._replace(other=bound.span))
        expanded = known[key]
        if not isinstance(expanded, Term) or expanded is UNKNOWN:
            return expanded
        alias = target if isinstance(target, Alias) else None
        return expanded.made_at(Origin(origin.span, origin.why, origin.name, alias))

    def _argument(self, annotation: Annotation, context: Context, recursive: bool) -> Type | Argument:
        """In a recursive mention it is a parameter or mentions none, and must be the same each time round."""
        if isinstance(annotation, TypeVariable):
            return self._meaning(annotation, context)
        if recursive and annotation in context.knots.arguments:
            return context.knots.arguments[annotation]
        argument = context.knots.arguments[annotation] = Argument(annotation, context)
        self._unfilled.append(lambda: self._force(argument))  # it must be valid even where it is not used
        return argument

    def _both(self, both: Both, origin: Origin, context: Context) -> Type:
        left, right = self._operand(both.left, context), self._operand(both.right, context)
        if left is None or right is None:
            return UNKNOWN
        head = lattice.meet(left.head, right.head)
        if found := lattice.clash(head.classes):
            name, one, other = found
            title = f"no object is an instance of both `{one.name}` and `{other.name}`"
            note = f"they are incompatible, since each defines its own `{name}`"
            self.diagnostics.append(error(title, both.span, note=note))
            return UNKNOWN
        args: dict[str, Type] = {}

        def fill() -> None:  # after those of both sides, which were queued first
            args.update({**left.args, **right.args})
            for name in [label[1:] for label in left.args if label in right.args and lattice.covariant(label)]:
                args.update(self._shared_member(name, left, right, both))

        self._unfilled.append(fill)
        return Term(head, origin, args, max(left.level, right.level))

    def _operand(self, annotation: Annotation, context: Context) -> Term | None:
        operand = self._build(annotation, context)
        if isinstance(operand, Term) and operand.head.kind is Kind.OBJECT:
            return operand
        if operand is not UNKNOWN:
            hint = "to ask more of a type variable, give it bounds: `where a <: A, a <: B`"
            title = "`&` joins only class and struct types"
            self.diagnostics.append(
                error(title, annotation.span, note="this is neither", hint=hint if isinstance(operand, Var) else None)
            )
        return None

    def _shared_member(self, name: str, left: Term, right: Term, both: Both) -> dict[str, Type]:
        """What counts of a member that both sides have, where that is not the right side's."""
        read, write = lattice.read(name), lattice.write(name)
        if left.args[read] in self._untyped:
            return {}
        if right.args[read] in self._untyped:
            return {label: left.args[label] for label in (read, write) if label in left.args}
        step = Step(both.span, How.BOTH, name)
        self._constraints.append((right.args[read], left.args[read], step))
        if write in left.args and write in right.args:
            self._constraints.append((left.args[write], right.args[write], step))
        elif write in left.args:
            title = f"the right side of `&` must refine the left, but it makes `{name}` read-only"
            self.diagnostics.append(error(title, both.right.span, hint=f"write `var {name}`, or leave it out"))
        return {}
