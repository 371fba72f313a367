"""Flattening: a class gets its own copy of all it inherits.

Each inherited member is resolved again, in the scope where it was written, with the type arguments of
this class. So `super` is known before the program runs, and an inherited method is checked, and
compiled, against the new `self`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from brick.diagnostics.data import Mark
from brick.semantics.annotations import Annotation, Named, Signature, TypeVariable, Unknown
from brick.semantics.entities import Class, Code, Field, Method
from brick.semantics.hierarchy import Hierarchy
from brick.semantics.names import did_you_mean
from brick.semantics.scopes import Frame, Scope
from brick.semantics.types import with_types
from brick.syntax import nodes

if TYPE_CHECKING:
    from brick.semantics.declarations import Declarations


class Flattening:
    def __init__(self, declarations: Declarations, cls: Class) -> None:
        self.declarations, self.cls = declarations, cls
        self.hierarchy, self.types = declarations.hierarchy, declarations.types
        self.scopes: dict[Class, Scope] = {}
        self.methods = self.hierarchy.methods(cls.linearisation)
        self.headers: dict[nodes.FunctionDeclaration, tuple[Signature, Scope]] = {}
        self.winners: list[tuple[Class, nodes.FunctionDeclaration]] = []  # these go with cls.methods
        self.hidden_names: dict[nodes.FunctionDeclaration, str] = {}

    def resolve_types(self) -> list[Annotation]:
        """Fill in the class, and give all the types that are written in it."""
        cls = self.cls
        self.inherit(cls, cls.parameters[:])
        cls.bounds = self.types.bounds(self.hierarchy.declared[cls].node.bounds, self.scopes[cls])
        for owner, field in self.hierarchy.fields(cls):
            annotation = self.types.optional(field.type, self.scopes[owner])
            cls.fields.append(Field(field.name.text, field.name.span, annotation, field.mutable))
        for name, versions in self.methods.items():
            for owner, node in versions:
                self.headers[node] = self.types.signature(
                    node.function, node.name.span, self.scopes[owner], of_method=True
                )
            self.add_method(name, _with_body(versions) or versions[0], versions)

        signatures = [signature for signature, _ in self.headers.values()]
        bounds = [*cls.bounds, *(b for s in signatures if s.quantifier for b in s.quantifier.bounds)]
        return [
            *cls.ancestors,
            *(field.annotation for field in cls.fields if field.annotation),
            *(part for signature in signatures for part in signature.parts()),
            *(side for bound in bounds for side in (bound.lower, bound.upper)),
        ]

    def inherit(self, owner: Class, arguments: Sequence[Annotation]) -> None:
        declared = self.hierarchy.declared[owner]
        scope = self.scopes[owner] = with_types(declared.scope, declared.node.parameters, arguments)
        for base, node in declared.bases.items():
            written = self.hierarchy.declared[base].node.parameters
            mention = self.types.named(node, scope)
            given: list[Annotation] = [Unknown(node.span)] * len(written)
            if isinstance(mention, Named):
                given = list(mention.arguments)
            if not given:
                inferred = [TypeVariable(node.span, word.text, rigid=False) for word in written]
                self.cls.parameters.extend(inferred)
                given.extend(inferred)
            self.cls.ancestors.append(Named(node.span, base, given))
            if base not in self.scopes:
                self.inherit(base, given)

    def add_method(
        self,
        name: str,
        winner: tuple[Class, nodes.FunctionDeclaration],
        versions: Sequence[tuple[Class, nodes.FunctionDeclaration]],
    ) -> None:
        signatures = [self.headers[node][0] for _, node in versions]
        declared = next((s for s in signatures if s.parts() or s.quantifier), None)
        own = self.headers[winner[1]][0]
        self.cls.methods.append(Method(name, own.span, [own, *(s for s in signatures if s is not own)], declared))
        self.winners.append(winner)

    def resolve_bodies(self, frame: Frame) -> None:
        cls, blueprint = self.cls, self.hierarchy.declared[self.cls].blueprint
        for owner, field in self.hierarchy.fields(cls):
            if field.default:
                span = field.name.span
                code = Code(f"{cls.name}.{field.name.text}", span, Signature(span, [], None, None))
                default = self.declarations.default(code, field.default, self.scopes[owner], frame)
                blueprint.defaults[field.name.text] = default
        # The list grows as the bodies mention `super`.
        for owner, node in self.winners:
            signature, scope = self.headers[node]
            code = Code(f"{owner.name}.{node.name.text}", node.name.span, signature, is_method=True)

            def next_method(name: nodes.Word, after: Class = owner) -> str | None:
                return self.next_method(name, after)

            blueprint.methods.append(self.declarations.method(code, node.function, scope, frame, cls, next_method))

    def next_method(self, name: nodes.Word, after: Class) -> str | None:
        """The hidden method that `super.name` calls from a method of the class `after`."""
        later = self.cls.linearisation[self.cls.linearisation.index(after) + 1 :]
        found = _with_body([version for version in self.methods.get(name.text, []) if version[0] in later])
        if found is None:
            if self.cls not in self.hierarchy.broken:
                hint = did_you_mean(name.text, self.hierarchy.methods(later))
                title = f"no class after `{after.name}` gives `{name.text}` a body for `super` to call"
                self.hierarchy.names.error(title, name.span, hint=hint)
            return None
        owner, node = found
        self.hierarchy.names.references[name.span, node.name.span] = None
        if node not in self.hidden_names:
            hidden = f"{owner.name}.{name.text}"
            while hidden in self.cls.hidden:  # two ancestors can have one name
                hidden += "'"
            self.hidden_names[node] = hidden
            self.cls.hidden.add(hidden)
            self.add_method(hidden, found, [found])
        return self.hidden_names[node]


def _with_body(
    versions: Sequence[tuple[Class, nodes.FunctionDeclaration]],
) -> tuple[Class, nodes.FunctionDeclaration] | None:
    return next((version for version in versions if version[1].function.body), None)


def can_build(hierarchy: Hierarchy, cls: Class, node: nodes.Construct) -> bool:
    """Whether `cls{…}` gives the right fields to a class whose methods all have bodies."""
    names, place = hierarchy.names, node.path[-1].span
    if cls.span.in_prelude and not place.in_prelude:
        names.error(f"`{cls.name}` has no fields to give", node.span, hint=f"write `{cls.name}()`")
        return False
    fields = {field.name.text: field for _, field in hierarchy.fields(cls)}
    given = {field.name.text: field.name for field in node.fields}
    absent = {name: field for name, field in fields.items() if name not in given}
    strangers = [word for name, word in given.items() if name not in fields]
    missing = [field.name for field in absent.values() if not field.default]
    abstract = [v[0][1].name for v in hierarchy.methods(cls.linearisation).values() if not _with_body(v)]
    for name, word in given.items():
        if name in fields:
            names.references[word.span, fields[name].name.span] = None
    for word in strangers:
        hint = "a method cannot be given" if word.text in cls.origins else did_you_mean(word.text, absent)
        names.error(f"the class `{cls.name}` has no field `{word.text}`", word.span, hint=hint)
    if missing and not strangers:  # a misspelt field is one mistake, not two
        marks = [Mark(word.span, "this field has no default") for word in missing]
        names.error(f"`{cls.name}` needs a value for {_listed(missing)}", place, *marks)
    if abstract:
        marks = [Mark(word.span, "declared without a body") for word in abstract]
        title = f"the abstract class `{cls.name}` cannot be built: there is no body for {_listed(abstract)}"
        names.error(title, place, *marks, hint="give each method a body, or build a subclass that does")
    return not (strangers or missing or abstract)


def _listed(words: Sequence[nodes.Word]) -> str:
    return ", ".join(f"`{word.text}`" for word in words)
