"""The order of a class's ancestors (C3), and which of them first defines each member."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from brick.diagnostics.data import Mark
from brick.semantics.annotations import Alias
from brick.semantics.entities import Class
from brick.semantics.names import Names
from brick.semantics.program import Blueprint
from brick.semantics.scopes import Scope
from brick.syntax import nodes

Member = nodes.FieldDeclaration | nodes.FunctionDeclaration


class Declared:
    """A class as it was written, and where: its subclasses resolve its members again."""

    def __init__(self, node: nodes.ClassDeclaration, blueprint: Blueprint, scope: Scope) -> None:
        self.node, self.blueprint, self.scope = node, blueprint, scope
        self.members: dict[str, Member] = {member.name.text: member for member in node.members}
        self.bases: dict[Class, nodes.NamedType] = {}


class Hierarchy:
    def __init__(self, names: Names, broken: set[Class | Alias]) -> None:
        self.names = names
        self.broken = broken
        self.declared: dict[Class, Declared] = {}
        self._finished: dict[Class, bool] = {}

    def link(self, cls: Class) -> None:
        """Work out `cls.linearisation` and `cls.origins`, after those of its superclasses."""
        if cls in self._finished:
            return
        self._finished[cls] = False
        declared = self.declared[cls]
        accepted = [self.add_base(cls, base) for base in declared.node.bases]
        distinct = self.names.distinct((member.name for member in declared.node.members), "member")
        if not (all(accepted) and distinct and self.linearise(cls) and self.find_origins(cls)):
            self.broken.add(cls)
        self._finished[cls] = True

    def add_base(self, cls: Class, node: nodes.Type) -> bool:
        declared = self.declared[cls]
        base = self.names.type(node.path, declared.scope, "class") if isinstance(node, nodes.NamedType) else node
        if base is None:
            return False
        if not isinstance(base, Class) or not isinstance(node, nodes.NamedType):
            self.names.error("a superclass must be a class", node.span, hint="list the classes' names, with commas")
            return False
        self.link(base)
        if base.span.in_prelude:
            self.names.error(f"`{base.name}` cannot be extended", node.span, hint="keep one in a field")
        elif not self._finished[base]:
            title = f"the class `{base.name}` is its own ancestor"
            self.names.error(title, node.span, Mark(base.span, "the cycle of inheritance starts here"))
        elif base in declared.bases:
            self.names.error(f"the superclass `{base.name}` is repeated", node.span)
        elif base not in self.broken:
            declared.bases[base] = node
            return True
        return False

    def linearise(self, cls: Class) -> bool:
        bases = list(self.declared[cls].bases)
        merged = c3_merge([*(base.linearisation for base in bases), bases])
        if merged is None:
            self.names.error(
                f"the superclasses of `{cls.name}` have no linearisation: their orders contradict each other",
                cls.span,
                hint="list each class before its own superclasses, and shared ones in the same order everywhere",
            )
            return False
        cls.linearisation = [cls, *merged]
        return True

    def find_origins(self, cls: Class) -> bool:
        declared, sound = self.declared[cls], True
        for base in declared.bases:
            for name, origin in base.origins.items():
                other = cls.origins.setdefault(name, origin)
                if other is not origin:
                    self.names.error(
                        f"`{cls.name}` cannot extend both `{other.name}` and `{origin.name}`: "
                        f"they are incompatible, since each defines its own `{name}`",
                        cls.span,
                        Mark(self.declared[other].members[name].name.span, f"defined in `{other.name}`"),
                        Mark(self.declared[origin].members[name].name.span, f"and in `{origin.name}`"),
                        hint="rename one, or declare the member in a class that both extend",
                    )
                    return False
        for name, member in declared.members.items():
            if cls.span.in_prelude and name.startswith("_"):
                cls.hidden.add(name)
                continue
            origin = cls.origins.setdefault(name, cls)
            first = self.declared[origin].members[name]
            if origin is not cls and any(isinstance(m, nodes.FieldDeclaration) for m in (first, member)):
                sound = False
                self.names.error(
                    f"`{name}` cannot be declared again: only a method can be overridden, and only by a method",
                    member.name.span,
                    Mark(first.name.span, f"inherited from `{origin.name}`"),
                )
        return sound

    def fields(self, cls: Class) -> Iterator[tuple[Class, nodes.FieldDeclaration]]:
        """In printing order, each with the class that declares it."""
        for owner in reversed(cls.linearisation):
            for member in self.declared[owner].members.values():
                if isinstance(member, nodes.FieldDeclaration):
                    yield owner, member

    def methods(self, classes: Sequence[Class]) -> dict[str, list[tuple[Class, nodes.FunctionDeclaration]]]:
        """Every declaration of each method in these classes, in their order."""
        found: dict[str, list[tuple[Class, nodes.FunctionDeclaration]]] = {}
        for owner in classes:
            for name, member in self.declared[owner].members.items():
                if isinstance(member, nodes.FunctionDeclaration):
                    found.setdefault(name, []).append((owner, member))
        return found


def c3_merge(orders: Sequence[Sequence[Class]]) -> list[Class] | None:
    """The order that agrees with all of these, taking the earliest class that may go next each time."""
    stacks = [list(reversed(order)) for order in orders]
    blocked = Counter(cls for order in orders for cls in order[1:])
    merged = []
    while stacks := [stack for stack in stacks if stack]:
        head = next((stack[-1] for stack in stacks if not blocked[stack[-1]]), None)
        if head is None:
            return None
        merged.append(head)
        for stack in stacks:
            if stack[-1] is head:
                stack.pop()
                blocked.subtract(stack[-1:])
    return merged
