"""Types: variables that are joined by union-find, and terms with labelled parts."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from brick.source import Span

# A few operations are overloaded. Their variables stand only for terms with one of these names.
NUMBER = frozenset({"int", "float"})
ORDERED = frozenset({"int", "float", "string"})
SEQUENCE = frozenset({"array", "string"})

# The fields of a struct can be assigned, and the methods of a Map cannot. So a struct has one more
# label, which assignment asks for. It is a reserved word, so no field has this name.
ASSIGNABLE = "var"

# Types can double in size with each line of a program, so there has to be an end.
LARGEST_TYPE = 20_000

Label = str | int


class Var:
    """A type that is not known yet. Once it is, `link` leads to it."""

    __slots__ = ("among", "item", "level", "link", "origin")

    def __init__(self, origin: Span, level: int, among: frozenset[str] | None = None, item: Type | None = None) -> None:
        self.origin = origin
        # The depth of the outermost group of definitions that can reach it. Only that one may generalise it.
        self.level = level
        self.among = among
        self.item = item  # of a SEQUENCE
        self.link: Type | None = None


class Term:
    """A constructor and its parts. In a row, which is a struct, variant or tuple, `rest` stands for more parts."""

    __slots__ = ("alias", "name", "origin", "parts", "rest")

    def __init__(
        self, origin: Span, name: str, parts: dict[Label, Type] | None = None, rest: Type | None = None
    ) -> None:
        self.origin, self.name, self.parts, self.rest = origin, name, parts or {}, rest
        # How the program writes it. Only annotations make cycles, so every cycle has a term with an alias.
        self.alias: tuple[str, list[Type]] | None = None


Type = Var | Term


class Scheme(NamedTuple):
    """The type of a name. Its variables that are deeper than `level` are generalised; with None, none are."""

    type: Type
    level: int | None = None

    def generalises(self, variable: Var) -> bool:
        return self.level is not None and variable.level > self.level


class TooLarge(Exception):
    pass


def numbered(origin: Span, name: str, items: Sequence[Type], rest: Type | None = None) -> Term:
    return Term(origin, name, dict(enumerate(items)), rest)


def function(origin: Span, parameters: Sequence[Type], result: Type) -> Term:
    term = numbered(origin, "function", parameters)
    term.parts["result"] = result
    return term


def find(type_: Type) -> Type:
    """What a type stands for now. Shortens the way for the next time."""
    root = type_
    while isinstance(root, Var) and root.link:
        root = root.link
    while isinstance(type_, Var) and type_.link:
        type_.link, type_ = root, type_.link
    return root


def flatten(row: Term) -> Var | None:
    """Move all that is known of a row's rest into its parts, and give the variable that is left."""
    while row.rest:
        rest = row.rest = find(row.rest)
        if isinstance(rest, Var):
            return rest
        row.parts.update(rest.parts)
        row.rest = rest.rest
    return None


def variables(type_: Type) -> Iterator[Var]:
    pending: list[Type | None] = [type_]
    seen: set[Type] = set()
    while pending:
        part = pending.pop()
        if part is None or (part := find(part)) in seen:
            continue
        seen.add(part)
        if isinstance(part, Var):
            yield part
            pending.append(part.item)
        else:
            pending += [*part.parts.values(), part.rest, *(part.alias[1] if part.alias else ())]


def instantiate(scheme: Scheme, level: int, use: Span) -> Type:
    """A copy of the type, with fresh variables for the generalised ones."""
    copies: dict[Type, Type] = {}

    def copy(old: Type) -> Type:
        old = find(old)
        if old in copies or (isinstance(old, Var) and not scheme.generalises(old)):
            return copies.get(old, old)
        if len(copies) > LARGEST_TYPE:
            raise TooLarge
        origin = use if old.origin.in_prelude else old.origin
        if isinstance(old, Var):
            copies[old] = Var(origin, level, old.among, old.item and copy(old.item))
            return copies[old]
        new = copies[old] = Term(origin, old.name)
        new.parts = {label: copy(part) for label, part in old.parts.items()}
        new.rest = old.rest and copy(old.rest)
        new.alias = old.alias and (old.alias[0], [copy(argument) for argument in old.alias[1]])
        return new

    return scheme.type if scheme.level is None else copy(scheme.type)
