"""The typing rule of a class."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import nullcontext

from brick.checker import lattice
from brick.checker.mentions import arrow_of
from brick.checker.provenance import How, Origin, Step, Why
from brick.checker.quantifiers import Quantifiers
from brick.checker.scheme import Scheme
from brick.checker.types import Scope, Term, TooLarge, Type, Var, construct
from brick.checker.values import Value
from brick.semantics.annotations import Named, Signature
from brick.semantics.entities import Class, Method


class ClassRule:
    """Runs at the level of the methods, which is one deeper than that of the class's parameters."""

    def __init__(self, quantifiers: Quantifiers, cls: Class) -> None:
        self.quantifiers, self.cls = quantifiers, cls
        self.solver, self.expander = quantifiers.solver, quantifiers.expander

    def constructor(
        self, methods: Sequence[Value], defaults: Mapping[str, Value], scopes: Mapping[Type, Scope]
    ) -> Term:
        """`scopes` has the scope of each method with a `forall` of its own, by its type."""
        cls = self.cls
        self.check_ancestors()
        members = self.fields(defaults, self.solver.level - bool(scopes))
        functions = [_function(value) for value in methods]
        for method, function in zip(cls.methods, functions, strict=True):
            body, view = _bound(function), self.view(method)
            members[lattice.read(method.name)] = self.subsume(body, method, view) if view else body
        receiver = self.object(members)
        for method, function in zip(cls.methods, functions, strict=True):
            self.check_overrides(method, function, receiver)
        for function in sorted(functions, key=lambda function: function in scopes):
            inherited = not function.origin.name.startswith(f"{cls.name}.")
            trail = Step(cls.span, How.SELF, cls.name) if inherited else None
            with scopes.get(function) or nullcontext():
                self.solver.constrain(receiver, function.args[lattice.write(0)], trail)

        args = {lattice.write(index): members[lattice.read(field.name)] for index, field in enumerate(cls.fields)}
        args[lattice.RESULT] = self.object({k: member for k, member in members.items() if k[1:] not in cls.hidden})
        return construct(lattice.function(len(cls.fields)), Origin(cls.span, Why.CONSTRUCTOR, cls.name), args)

    def fields(self, defaults: Mapping[str, Value], level: int) -> dict[str, Type]:
        """Those with no annotation have this level, so that a method's own variable escapes into them."""
        members: dict[str, Type] = {}
        for field in self.cls.fields:
            held = self.expander.expand(field.annotation) if field.annotation else Var(level)
            members[lattice.read(field.name)] = held
            if field.mutable:
                members[lattice.write(field.name)] = held
            if default := defaults.get(field.name):
                step = Step(default.span, How.STORED, field.name)
                self.solver.constrain(_function(default).args[lattice.RESULT], held, step)
        return members

    def object(self, members: dict[str, Type]) -> Term:
        head = lattice.object_of(frozenset(members), frozenset(self.cls.linearisation))
        return construct(head, Origin(self.cls.span, Why.MADE, self.cls.name), members)

    def view(self, method: Method) -> Signature | None:
        """The inherited signature through which a method is seen, if any.

        An object must remain an instance of all its classes, so it is not narrowed to one of two rival signatures.
        """
        declared = method.declared
        if declared is None or declared is method.signatures[0] or declared.quantifier:
            return None
        annotated = {s.span for s in method.signatures if s.parts() or s.quantifier}
        for ancestor in reversed(self.cls.linearisation[1:] if len(annotated) > 1 else ()):
            for version in ancestor.methods:
                if version.name == method.name and version.declared and version.declared.span == declared.span:
                    return declared if annotated <= {s.span for s in version.signatures} else None
        return declared

    def check_overrides(self, method: Method, function: Term, receiver: Term) -> None:
        view = self.view(method)
        for signature in method.signatures[1:]:
            if signature.quantifier or method.signatures[0].quantifier:
                # On a copy: the method's variables must stay free for its users, and be free of their types.
                own_receiver, own_function = self.copies(receiver, function)
                self.solver.constrain(own_receiver, own_function.args[lattice.write(0)])
                self.subsume(_bound(own_function), method, signature)
            elif signature is not view:
                self.subsume(_bound(function), method, signature)

    def copies(self, *terms: Term) -> Sequence[Term]:
        args: dict[str, Type] = {lattice.read(index): term for index, term in enumerate(terms)}
        together = construct(lattice.tuple_of(len(terms)), terms[0].origin, args)
        try:
            copy = Scheme(together, self.solver.level - 1, simplify=False).instantiate(self.solver.level)
        except TooLarge:  # the class itself will be refused
            return terms
        assert isinstance(copy, Term)
        return [part for part in copy.args.values() if isinstance(part, Term)]

    def subsume(self, body: Term, method: Method, signature: Signature) -> Type:
        """The method must fit the signature. Gives the signature's type."""
        with self.quantifiers.declare(signature.quantifier) if signature.quantifier else nullcontext():
            wanted = self.expander.expand(arrow_of(signature))
            self.solver.constrain(body, wanted, Step(method.span, How.OVERRIDE, method.name, signature.span))
        return wanted

    def check_ancestors(self) -> None:
        first: dict[object, tuple[Named, list[Type]]] = {}
        for mention in self.cls.ancestors:
            target = mention.target
            arguments = [self.expander.expand(argument) for argument in mention.arguments]
            given = dict(zip(target.parameters, arguments, strict=False))
            for bound in target.bounds if isinstance(target, Class) else ():
                lower, upper = self.expander.expand(bound.lower, given), self.expander.expand(bound.upper, given)
                self.solver.constrain(lower, upper, Step(mention.span, How.BOUND, target.name, bound.span))
            earlier, others = first.setdefault(target, (mention, arguments))
            step = Step(self.cls.span, How.ANCESTOR, target.name)
            for one, other in zip(arguments, others, strict=True) if earlier is not mention else ():
                self.solver.constrain(one, other, step)
                self.solver.constrain(other, one, step)


def _function(value: Value) -> Term:
    assert isinstance(value.type, Term)
    return value.type


def _bound(function: Term) -> Term:
    """The method's type once it has its object."""
    arity = function.head.size - 1
    args = {lattice.write(index): function.args[lattice.write(index + 1)] for index in range(arity)}
    args[lattice.RESULT] = function.args[lattice.RESULT]
    return construct(lattice.function(arity), function.origin, args)
