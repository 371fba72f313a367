"""Resolving functions, and runs of declarations, which are sorted into dependency groups."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from brick.semantics import prelude
from brick.semantics.annotations import Alias, Annotation
from brick.semantics.classes import Flattening
from brick.semantics.entities import Class, Code, Variable
from brick.semantics.groups import dependency_groups
from brick.semantics.hierarchy import Declared, Hierarchy
from brick.semantics.names import Names
from brick.semantics.operations import Op
from brick.semantics.program import Blueprint, Function, Group
from brick.semantics.scopes import Frame, Receiver, Scope
from brick.semantics.types import Types, with_types
from brick.syntax import nodes


class Declarations:
    def __init__(self, names: Names, visit: Callable[[nodes.Node, Scope, Frame], None]) -> None:
        self.names = names
        self.visit = visit
        self.broken: set[Class | Alias] = set()
        self.types = Types(names, self.broken)
        self.hierarchy = Hierarchy(names, self.broken)
        self.aliases: list[Alias] = []
        # For each variable of a run that is being resolved: where that run collects the uses of its own.
        self._uses: dict[Variable, list[Variable]] = {}

    def use(self, variable: Variable, frame: Frame) -> Variable:
        frame.reach(variable)
        if variable in self._uses:
            self._uses[variable].append(variable)
        return variable

    def run(self, declarations: Sequence[nodes.Declaration], scope: Scope, frame: Frame) -> list[Group]:
        self.names.distinct((declaration.name for declaration in declarations), "declaration of")
        functions: dict[Variable, nodes.FunctionDeclaration] = {}
        aliases: dict[Alias, nodes.TypeDeclaration] = {}
        classes: dict[Class, nodes.ClassDeclaration] = {}
        for node in declarations:
            name = node.name
            if isinstance(node, nodes.FunctionDeclaration):
                variable = frame.facts.variables[name] = scope.values[name.text] = frame.variable(name)
                functions[variable] = node
            elif isinstance(node, nodes.TypeDeclaration):
                alias = scope.types[name.text] = Alias(name.text, name.span, self.types.variables(node.parameters))
                aliases[alias] = node
            else:
                cls = scope.types[name.text] = Class(name.text, name.span, self.types.variables(node.parameters))
                classes[cls] = node
                if not name.span.in_prelude:  # where `Map` is a function too
                    scope.values[name.text] = cls
        scope.values.pop("_", None)
        flattenings = self.resolve_types(aliases, classes, scope, frame)
        return self.resolve_bodies(functions, flattenings, scope, frame)

    def resolve_types(
        self,
        aliases: dict[Alias, nodes.TypeDeclaration],
        classes: dict[Class, nodes.ClassDeclaration],
        scope: Scope,
        frame: Frame,
    ) -> list[Flattening]:
        frozen = scope.frozen() if classes else scope
        for cls, node in classes.items():
            self.hierarchy.declared[cls] = Declared(node, Blueprint(cls, frame.variable(node.name)), frozen)
        for cls in classes:
            self.hierarchy.link(cls)
        written: dict[Class | Alias, Sequence[Annotation]] = {}
        for alias, declaration in aliases.items():
            inner = with_types(scope, declaration.parameters, alias.parameters)
            alias.body = self.types.resolve(declaration.type, inner)
            written[alias] = [alias.body]
        flattenings = [Flattening(self, cls) for cls in classes]
        written |= {flattening.cls: flattening.resolve_types() for flattening in flattenings}
        self.types.check_recursion(written)
        self.aliases += aliases
        return flattenings

    def resolve_bodies(
        self,
        functions: dict[Variable, nodes.FunctionDeclaration],
        flattenings: Sequence[Flattening],
        scope: Scope,
        frame: Frame,
    ) -> list[Group]:
        classes = {self.hierarchy.declared[f.cls].blueprint.variable: f for f in flattenings}
        variables = sorted([*functions, *classes], key=lambda variable: variable.span.start)
        uses: list[Variable] = []
        self._uses |= dict.fromkeys(variables, uses)
        meanings: Group = {}
        needs: dict[Variable, list[Variable]] = {}
        for variable in variables:
            if variable in functions:
                meanings[variable] = self.function(functions[variable].name, functions[variable].function, scope, frame)
            else:
                cls = classes[variable].cls
                classes[variable].resolve_bodies(frame)
                if cls not in self.broken:
                    meanings[variable] = self.hierarchy.declared[cls].blueprint
            needs[variable] = uses[:]
            uses.clear()
        for variable in variables:
            del self._uses[variable]
        groups = [{v: meanings[v] for v in group if v in meanings} for group in dependency_groups(needs)]
        return [group for group in groups if group]

    def function(self, name: nodes.Word, node: nodes.Function, scope: Scope, frame: Frame) -> Function:
        signature, scope = self.types.signature(node, name.span, scope)
        code = Code(name.text, name.span, signature)
        return self.body(code, node, Scope(scope), Frame(code, frame))

    def method(
        self,
        code: Code,
        node: nodes.Function,
        scope: Scope,
        frame: Frame,
        cls: Class,
        next_method: Callable[[nodes.Word], str | None],
    ) -> Function:
        receiver = Variable("self", code.span, code)
        code.parameters.append(receiver)
        scope = Scope(scope)
        scope.receiver = Receiver(receiver, cls, next_method)
        return self.body(code, node, scope, Frame(code, frame))

    def default(self, code: Code, value: nodes.Expr, scope: Scope, frame: Frame) -> Function:
        scope, frame = Scope(scope), Frame(code, frame)
        scope.receiver = None
        self.visit(value, scope, frame)
        return Function(code, frame.facts, value)

    def body(self, code: Code, node: nodes.Function, scope: Scope, frame: Frame) -> Function:
        self.names.distinct((parameter.name for parameter in node.parameters), "parameter")
        for parameter, annotation in zip(node.parameters, code.signature.parameters, strict=True):
            variable = frame.variable(parameter.name, mutable=True, annotation=annotation)
            code.parameters.append(variable)
            if variable.name != "_":
                scope.values[variable.name] = variable
        if code.span.in_prelude and code.name in prelude.OPERATIONS:
            return Function(code, frame.facts, prelude.OPERATIONS[code.name])
        if node.body is None:
            return Function(code, frame.facts, Op.NOTHING)
        self.visit(node.body, scope, frame)
        return Function(code, frame.facts, node.body)
