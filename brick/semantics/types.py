"""From the syntax of types to annotations, and the rules on recursion among aliases and classes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from brick.diagnostics.data import Mark
from brick.semantics import annotations as types
from brick.semantics.annotations import Access, Alias, Annotation, Named, TypeVariable, Unknown
from brick.semantics.entities import Class
from brick.semantics.groups import dependency_groups
from brick.semantics.names import Names, count
from brick.semantics.scopes import Scope
from brick.source import Span
from brick.syntax import nodes

BUILT_IN_GENERICS = {"seq": types.SeqOf, "ordered": types.Ordered}


class Types:
    def __init__(self, names: Names, broken: set[Class | Alias]) -> None:
        self.names = names
        self.broken = broken  # declarations with an error, whose mentions stand for Unknown

    def resolve(self, node: nodes.Type, scope: Scope) -> Annotation:
        span = node.span
        match node:
            case nodes.NamedType():
                return self.named(node, scope)
            case nodes.FunctionType():
                return types.Arrow(span, self.all(node.parameters, scope), self.resolve(node.result, scope))
            case nodes.StructType():
                self.names.distinct((field.name for field in node.fields), "field")
                return types.StructOf(span, {f.name.text: self.access(f.write, f.read, scope) for f in node.fields})
            case nodes.ArrayType():
                return types.ArrayOf(span, self.access(node.write, node.read, scope))
            case nodes.TupleType():
                return types.TupleOf(span, self.all(node.items, scope), open=node.open)
            case nodes.VariantType():
                self.names.distinct((nodes.Word(case.span, "@" + case.tag) for case in node.cases), "tag")
                return types.VariantOf(span, {c.tag: self.all(c.items, scope) for c in node.cases}, open=node.open)
            case nodes.IntersectionType():
                return types.Both(span, self.resolve(node.left, scope), self.resolve(node.right, scope))
        raise AssertionError(f"no meaning for {type(node).__name__}")

    def all(self, items: Sequence[nodes.Type], scope: Scope) -> list[Annotation]:
        return [self.resolve(item, scope) for item in items]

    def optional(self, node: nodes.Type | None, scope: Scope) -> Annotation | None:
        return self.resolve(node, scope) if node else None

    def access(self, write: nodes.Type | None, read: nodes.Type, scope: Scope) -> Access:
        resolved = self.resolve(read, scope)
        return Access(resolved if write is read else self.optional(write, scope), resolved)

    def named(self, node: nodes.NamedType, scope: Scope) -> Annotation:
        name, span = node.path[-1].text, node.span
        arguments = self.all(node.arguments, scope)
        if len(node.path) == 1 and scope.type(name) is None:
            if name in types.BASIC_TYPES:
                return types.Basic(span, name) if self.takes(0, node) else Unknown(span)
            if name in BUILT_IN_GENERICS:
                return BUILT_IN_GENERICS[name](span, arguments[0]) if self.takes(1, node) else Unknown(span)
        target = self.names.type(node.path, scope)
        if isinstance(target, Annotation):
            return target if self.takes(0, node) else Unknown(span)
        if target is None or target in self.broken:
            return Unknown(span)
        if arguments and not self.takes(sum(parameter.rigid for parameter in target.parameters), node):
            return Unknown(span)
        return Named(span, target, arguments)

    def takes(self, wanted: int, node: nodes.NamedType) -> bool:
        given = len(node.arguments)
        if given != wanted:
            self.names.error(f"`{node.path[-1].text}` takes {count(wanted, 'type argument')}, not {given}", node.span)
        return given == wanted

    def variables(self, words: Sequence[nodes.Word]) -> list[TypeVariable]:
        self.names.distinct(words, "type variable")
        return [TypeVariable(word.span, word.text) for word in words]

    def bounds(self, bounds: Sequence[nodes.Bound], scope: Scope) -> list[types.Bound]:
        return [types.Bound(b.span, self.resolve(b.lower, scope), self.resolve(b.upper, scope)) for b in bounds]

    def quantifier(self, node: nodes.Forall | None, scope: Scope) -> tuple[types.Quantifier | None, Scope]:
        """Also gives the scope in which its variables are visible."""
        if node is None:
            return None, scope
        variables = self.variables(node.names)
        inner = with_types(scope, node.names, variables)
        return types.Quantifier(node.span, variables, self.bounds(node.bounds, inner)), inner

    def signature(
        self, node: nodes.Function, span: Span, scope: Scope, *, of_method: bool = False
    ) -> tuple[types.Signature, Scope]:
        quantifier, scope = self.quantifier(node.forall, scope)
        quantifier = quantifier and quantifier._replace(of_method=of_method)
        parameters = [self.optional(parameter.type, scope) for parameter in node.parameters]
        return types.Signature(span, parameters, self.optional(node.result, scope), quantifier), scope

    def check_recursion(self, written: Mapping[Class | Alias, Sequence[Annotation]]) -> None:
        """Break the declarations of one run whose expansion would not end, given the types written in each."""
        mentions = {
            declared: [a for part in parts for a in part.walk() if isinstance(a, Named) and a.target in written]
            for declared, parts in written.items()
        }
        exposed: dict[Alias, set[TypeVariable] | None] = {}
        for group in dependency_groups({d: [m.target for m in named] for d, named in mentions.items()}):
            members = set(group)
            regular = all(self.is_regular(m, d) for d in group for m in mentions[d] if m.target in members)
            try:
                for declared in group:
                    if isinstance(declared, Alias):
                        _exposed_in_alias(declared, exposed)
            except _Unguarded as cycle:
                regular = False
                hint = "recursion must pass through a struct, array, tuple, variant or function type"
                self.names.error(f"the type `{cycle.alias.name}` is defined as itself", cycle.alias.span, hint=hint)
            if not regular:
                self.broken |= members
                for declared in group:
                    _empty(declared)
                exposed.clear()

    def is_regular(self, mention: Named, within: Class | Alias) -> bool:
        for argument in mention.arguments:
            grows = any(_is_bound_in(part, within) for part in argument.walk())
            if grows and not isinstance(argument, TypeVariable):
                self.names.error(
                    f"the type `{mention.target.name}` would grow each time it is unfolded",
                    mention.span,
                    Mark(within.span, "in this recursive declaration"),
                    hint="in a recursive mention, each argument must be a bare parameter or mention none",
                )
                return False
        return True


def with_types(scope: Scope, names: Sequence[nodes.Word], meanings: Sequence[Annotation]) -> Scope:
    inner = Scope(scope)
    inner.types = {name.text: meaning for name, meaning in zip(names, meanings, strict=False)}
    return inner


class _Unguarded(Exception):
    def __init__(self, alias: Alias) -> None:
        self.alias = alias


def _exposed_in_alias(alias: Alias, known: dict[Alias, set[TypeVariable] | None]) -> set[TypeVariable]:
    if alias not in known:
        known[alias] = None
        known[alias] = _exposed(alias.body, known)
    found = known[alias]
    if found is None:
        raise _Unguarded(alias)
    return found


def _exposed(annotation: Annotation, known: dict[Alias, set[TypeVariable] | None]) -> set[TypeVariable]:
    """The variables that expanding aliases reaches before any type constructor."""
    match annotation:
        case TypeVariable():
            return {annotation}
        case types.Both():
            return _exposed(annotation.left, known) | _exposed(annotation.right, known)
        case Named(target=Alias() as alias):
            inner = _exposed_in_alias(alias, known)
            pairs = zip(alias.parameters, annotation.arguments, strict=False)
            return {v for parameter, argument in pairs if parameter in inner for v in _exposed(argument, known)}
    return set()


def _is_bound_in(annotation: Annotation, declared: Class | Alias) -> bool:
    """Whether this is a parameter of the declaration, or of one of its methods."""
    if annotation in declared.parameters:
        return True
    methods = declared.methods if isinstance(declared, Class) else []
    return any(s.quantifier and annotation in s.quantifier.variables for m in methods for s in m.signatures)


def _empty(declared: Class | Alias) -> None:
    if isinstance(declared, Alias):
        declared.body = Unknown(declared.span)
    else:
        declared.fields, declared.methods, declared.bounds, declared.ancestors = [], [], [], []
