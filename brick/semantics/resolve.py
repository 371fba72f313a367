"""Name resolution: one walk that finds what every name stands for, and so what each function captures.

Only the forms that bind, use or restrict names appear here. Any other node just has its children visited.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from brick.diagnostics.data import Mark
from brick.semantics import prelude
from brick.semantics.classes import can_build
from brick.semantics.declarations import Declarations
from brick.semantics.entities import Class, Variable
from brick.semantics.names import Names, count, is_reachable
from brick.semantics.patterns import bound_names, check_patterns
from brick.semantics.program import Group
from brick.semantics.scopes import Frame, Imported, Scope, Value
from brick.source import Span
from brick.syntax import nodes


class Resolver:
    def __init__(self, import_module: Callable[[nodes.Import, Frame], Imported]) -> None:
        self.import_module = import_module
        self.names = Names(self.load_from_prelude)
        self.declarations = Declarations(self.names, self.visit)
        self.types = self.declarations.types
        self.prelude_groups: list[Group] = []

    def load_from_prelude(self, name: str, is_type: bool) -> None:
        if declaration := prelude.declaration(name, is_type):
            groups = self.declarations.run([declaration], self.names.prelude, Frame())
            self.prelude_groups += groups  # after those that resolving it has added

    def file(self, block: nodes.Block, scope: Scope, frame: Frame) -> None:
        for statement in block.statements:
            if isinstance(statement, nodes.Import):
                scope.values[(statement.alias or statement.path[-1]).text] = self.import_module(statement, frame)
            else:
                self.visit(statement, scope, frame)

    def reject(self, node: nodes.Node, frame: Frame, title: str, *others: Mark, hint: str | None = None) -> None:
        self.names.error(title, node.span, *others, hint=hint)
        frame.facts.broken.add(node)

    def visit(self, node: nodes.Node, scope: Scope, frame: Frame) -> None:
        match node:
            case nodes.Literal():
                pass
            case nodes.Name():
                self.read(node, self.lookup(node, scope), frame)
            case nodes.Expr():
                self.expr(node, scope, frame)
            case nodes.Statement():
                self.statement(node, scope, frame)
            case nodes.Branch():
                self.visit(node.body, self.condition(node.test, scope, frame), frame)
            case nodes.Choice():
                self.visit(node.value, self.condition(node.test, scope, frame), frame)
            case nodes.Case():
                for pattern in node.patterns:
                    scope = self.bind(bound_names(pattern), Scope(scope), frame)
                self.visit(node.body, scope, frame)
            case nodes.FieldValue():
                if node.type:
                    frame.facts.annotations[node] = self.types.resolve(node.type, scope)
                if node.value:
                    self.visit(node.value, scope, frame)
            case _:
                self.children(node, scope, frame)

    def children(self, node: nodes.Node, scope: Scope, frame: Frame) -> None:
        for child in node.children():
            self.visit(child, scope, frame)

    # Statements

    def statement(self, node: nodes.Statement, scope: Scope, frame: Frame) -> None:
        match node:
            case nodes.Block():
                self.children(node, Scope(scope, node), frame)
            case nodes.Binding():
                self.binding(node, scope, frame)
            case nodes.Assign():
                if not self.place(node.place, scope, frame, is_read=node.operator is not None):
                    frame.facts.broken.add(node)
                self.visit(node.value, scope, frame)
            case nodes.Run():
                frame.facts.groups[node] = self.declarations.run(node.declarations, scope, frame)
            case nodes.Match():
                self.children(node, scope, frame)
                if not check_patterns(node, self.names):
                    frame.facts.broken.add(node)
            case nodes.Loop():
                self.loop(node, scope, frame)
            case nodes.Break() | nodes.Continue() if not frame.loops:
                self.reject(node, frame, f"`{node.span.text}` stands only in a loop of the same function")
            case nodes.Return() if frame.code is None:
                self.reject(node, frame, "`return` stands only in a function", hint="`exit(0)` ends the program")
            case nodes.Import():
                self.reject(node, frame, "`import` stands only at the top level of a file")
                scope.values[(node.alias or node.path[-1]).text] = Imported(node.span, None)
            case _:
                self.children(node, scope, frame)

    def loop(self, node: nodes.Loop, scope: Scope, frame: Frame) -> None:
        if isinstance(node, nodes.For):
            self.sequence(node.sequence, scope, frame)
        frame.loops += 1
        match node:
            case nodes.For():
                self.visit(node.body, self.bind(node.names, Scope(scope), frame), frame)
            case nodes.While():
                self.visit(node.body, self.condition(node.test, scope, frame), frame)
            case _:
                self.children(node, scope, frame)
        frame.loops -= 1

    def sequence(self, node: nodes.Expr, scope: Scope, frame: Frame) -> None:
        match node:
            case nodes.Call(callee=nodes.Name(text="range")):
                for argument in node.arguments:
                    self.visit(argument, scope, frame)
                if 1 <= len(node.arguments) <= 3:
                    frame.facts.ranges.add(node)
                else:
                    self.reject(node, frame, f"`range` takes 1 to 3 arguments, not {len(node.arguments)}")
            case _:
                self.visit(node, scope, frame)

    def bind(self, words: Sequence[nodes.Word], scope: Scope, frame: Frame, *, mutable: bool = False) -> Scope:
        self.names.distinct(words, "name")
        for word in words:
            if word.text != "_":
                frame.facts.variables[word] = scope.values[word.text] = frame.variable(word, mutable=mutable)
        return scope

    def binding(self, node: nodes.Binding, scope: Scope, frame: Frame) -> None:
        name, facts = node.names[0], frame.facts
        quantifier, inner = self.types.quantifier(node.forall, scope)
        annotation = self.types.optional(node.type, inner)
        if isinstance(node.value, nodes.Function) and not node.mutable and len(node.names) == 1:
            function = self.declarations.function(name, node.value, inner, frame)
            self.bind(node.names, scope, frame)
            variable = facts.variables.get(name) or frame.variable(name)
            facts.groups[node] = [{variable: function._replace(annotation=annotation, quantifier=quantifier)}]
            return
        if node.value:
            self.visit(node.value, inner, frame)
        self.bind(node.names, scope, frame, mutable=node.mutable)
        if node.forall:
            hint = "anything else has one type: write `def name: … forall … = function…`"
            self.names.error("`forall` stands only on a `def` of a function", node.forall.span, hint=hint)
            facts.broken.add(node.value or node)
        elif node.value is None and not node.mutable:
            self.reject(node, frame, f"the constant `{name.text}` needs a value", hint="add `= …`, or use `var`")
        elif annotation:
            # `_` needs a variable after all, so that its annotation is checked.
            facts.variables.setdefault(name, frame.variable(name)).annotation = annotation

    def place(self, node: nodes.Expr, scope: Scope, frame: Frame, *, is_read: bool) -> bool:
        """Whether this can be assigned."""
        match node:
            case nodes.Name(text="_") if not is_read:
                return True
            case nodes.Component():
                return self.place(node.subject, scope, frame, is_read=True)
            case nodes.Tuple():
                return all([self.place(item, scope, frame, is_read=is_read) for item in node.items])  # noqa: C419
        self.visit(node, scope, frame)
        if variable := frame.facts.variables.get(node):
            variable.assigned |= variable.mutable
            if not variable.mutable:
                self.refuse_constant(variable, node.span)
            return variable.mutable
        if isinstance(node, nodes.Field | nodes.Index) or node in frame.facts.broken:
            return node not in frame.facts.broken
        hint = "a tuple that a call gives is a copy: keep it in a `var` first" if isinstance(node, nodes.Call) else None
        self.names.error("this is not a place, so it cannot be assigned", node.span, hint=hint)
        return False

    def refuse_constant(self, variable: Variable, span: Span) -> None:
        title = f"`{variable.name}` is a constant, so it cannot be assigned"
        if variable.span.in_prelude or variable.name == "self":
            self.names.error(title, span, hint="declare a variable of your own, with `var`")
        else:
            hint = f"a `def`, loop or pattern name never changes; `var {variable.name} = …` makes one that can"
            self.names.error(title, span, Mark(variable.span, "declared here"), hint=hint)

    # Expressions

    def expr(self, node: nodes.Expr, scope: Scope, frame: Frame) -> None:
        match node:
            case nodes.Call():
                self.call(node, scope, frame)
            case nodes.Field(subject=nodes.Name() as subject):
                found = self.lookup(subject, scope)
                if isinstance(found, Imported):
                    self.read(node, self.names.exported_value(found, subject.text, node.name), frame)
                else:
                    self.read(subject, found, frame)
            case nodes.Function():
                word = nodes.Word(node.span, "function")
                frame.facts.functions[node] = self.declarations.function(word, node, scope, frame)
            case nodes.Struct():
                self.children(node, scope, frame)
                if not self.names.distinct((field.name for field in node.fields), "field"):
                    frame.facts.broken.add(node)
            case nodes.Construct():
                self.construct(node, scope, frame)
            case nodes.Super():
                self.super(node, scope, frame)
            case nodes.Is():
                self.visit(node.subject, scope, frame)
                for name in bound_names(node.pattern):
                    hint = (
                        "write `_`: `is` binds only in the condition of `if`, `elif` or `while`, or under `and` there"
                    )
                    self.names.error(f"`is` cannot bind `{name.text}` here", name.span, hint=hint)
                    scope.values.setdefault(name.text, Imported(name.span, None))
            case _:
                self.children(node, scope, frame)

    def condition(self, node: nodes.Expr, scope: Scope, frame: Frame) -> Scope:
        """Gives the scope of the branch that is taken."""
        if isinstance(node, nodes.And):
            for operand in node.operands:
                scope = self.condition(operand, scope, frame)
        elif isinstance(node, nodes.Is):
            self.visit(node.subject, scope, frame)
            scope = self.bind(bound_names(node.pattern), Scope(scope), frame)
        else:
            self.visit(node, scope, frame)
        return scope

    def lookup(self, node: nodes.Name, scope: Scope) -> Value | None:
        if node.text == "self" and scope.receiver:
            return scope.receiver.variable
        return self.names.value(node.text, node.span, scope)

    def read(self, node: nodes.Expr, found: Value | None, frame: Frame) -> None:
        if isinstance(found, Variable):
            frame.facts.variables[node] = self.declarations.use(found, frame)
        elif isinstance(found, Class):
            fields = ", ".join(f"{field.name} = …" for field in found.fields)
            hint = f"build an object with `{node.span.text}{{{fields}}}`"
            self.reject(node, frame, f"the class `{found.name}` is not a value", hint=hint)
        elif found and found.scope:
            name = node.span.text
            self.reject(node, frame, f"the module `{name}` is not a value", hint=f"use its members: `{name}.…`")
        else:
            frame.facts.broken.add(node)

    def call(self, node: nodes.Call, scope: Scope, frame: Frame) -> None:
        callee, facts = node.callee, frame.facts
        name = callee.text if isinstance(callee, nodes.Name) else ""
        if scope.value(name) not in (None, self.names.prelude.values.get(name)):
            name = ""  # the prelude's is shadowed
        op = prelude.OPERATIONS.get(name) if is_reachable(name, node.span) else None
        if name in ("panic", "exit"):
            facts.halts.add(node)
        if name == "print":
            facts.prints.add(node)
        elif op is None:
            self.visit(callee, scope, frame)
        elif len(node.arguments) == (arity := len(prelude.signature(op).parameters)):
            facts.operations[node] = op
        else:
            self.reject(node, frame, f"`{name}` takes {count(arity, 'argument')}, not {len(node.arguments)}")
        for argument in node.arguments:
            self.visit(argument, scope, frame)

    def construct(self, node: nodes.Construct, scope: Scope, frame: Frame) -> None:
        self.children(node, scope, frame)
        hierarchy = self.declarations.hierarchy
        cls = self.names.type(node.path, scope, "class")
        distinct = self.names.distinct((field.name for field in node.fields), "field")
        if isinstance(cls, Class) and cls not in hierarchy.broken and can_build(hierarchy, cls, node) and distinct:
            blueprint = frame.facts.constructions[node] = hierarchy.declared[cls].blueprint
            self.declarations.use(blueprint.variable, frame)
        elif cls is None or isinstance(cls, Class):
            frame.facts.broken.add(node)
        else:
            hint = "a struct needs no name: write `{…}` alone"
            self.reject(node, frame, f"`{node.path[-1].text}` is a type, and not a class to build", hint=hint)

    def super(self, node: nodes.Super, scope: Scope, frame: Frame) -> None:
        if scope.receiver is None:
            self.reject(node, frame, "`super` stands only in a method")
        elif hidden := scope.receiver.next_method(node.name):
            frame.facts.supers[node] = hidden
            frame.facts.variables[node.name] = self.declarations.use(scope.receiver.variable, frame)
        else:
            frame.facts.broken.add(node)
