"""What an editor wants to know about one file, in brick's own terms."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from brick.checker.check import Checker
from brick.checker.values import Value
from brick.diagnostics.data import Diagnostic, Rejected
from brick.semantics import prelude
from brick.semantics.entities import Variable
from brick.semantics.modules import Loader
from brick.source import Source, Span
from brick.syntax import nodes
from brick.syntax.errors.stuck import line_end, line_start
from brick.syntax.parser import parse

# How often faulty lines are blanked, before all from the first of them on is given up.
REPAIRS = 4


class Analysis:
    """While a file has syntax errors only those are reported, but the rest of it still has types."""

    def __init__(self, source: Source, read: Callable[[str], Source]) -> None:
        self.source = source
        block, syntax_errors = _salvage(source)
        self.program = Loader(read).load(source, block)
        self.imports = [node for node in block.statements if isinstance(node, nodes.Import)]
        self.checker = _MemberChecker()
        checked = self.checker.check(self.program)
        self.type_of = checked.type_of
        self.diagnostics = syntax_errors or [*self.program.diagnostics, *checked.diagnostics]

    def holds(self, span: Span) -> bool:
        return span.source.path == self.source.path

    def import_of(self, module: Source) -> Span:
        """The import that first brought a module in, directly or through others."""
        # Sources are listed in the order of loading, so it is the last import whose own file is no later.
        paths = [os.path.realpath(source.path) for source in self.program.sources]
        earlier = paths[: paths.index(os.path.realpath(module.path)) + 1] if module in self.program.sources else []
        folder = os.path.dirname(self.source.path)
        for path in reversed(earlier):
            for node in self.imports:
                if os.path.realpath(os.path.join(folder, *(word.text for word in node.path)) + ".brick") == path:
                    return node.span
        return self.imports[0].span if self.imports else Span(self.source, 0, 0)

    def definition(self, offset: int) -> tuple[Span, Span] | None:
        """The name at this offset, and its declaration."""
        declared = ((span, span) for span in self._variables)
        found = [
            (use, declaration)
            for use, declaration in (*self.program.references, *declared, *self._primitives(offset))
            if self.holds(use) and use.start <= offset <= use.end
        ]
        # The cursor may touch the end of a name, but a name that it is inside comes first.
        return min(found, key=lambda pair: (pair[0].end == offset, pair[0].end - pair[0].start), default=None)

    def describe(self, declaration: Span) -> str:
        """A variable with its type, or else the line that declares a class, a type or a module."""
        variable = self._variables.get(declaration)
        if variable and not re.search(rf"\bclass\s+{re.escape(variable.name)}$", _line_up_to(declaration)):
            return f"{variable.name}: {self.type_of(variable)}"
        if declaration.start == declaration.end:
            return f"# {declaration.source.path}"
        line = declaration.source.line_text(declaration.line).strip()
        return line.split(" = ")[0] if declaration.in_prelude and line.startswith("def") else line

    def documentation(self, declaration: Span) -> str:
        """The comment directly above a function, class or type."""
        source, lines = declaration.source, []
        if re.fullmatch(r"\s*(def|class|type) +\w+", _line_up_to(declaration)):
            for number in range(declaration.line - 1, 0, -1):
                text = source.line_text(number).strip()
                if not text.startswith("#") or text.startswith("#!"):
                    break
                lines.append(text + "\n")
        return "".join(reversed(lines))

    def hints(self, start: int, end: int) -> Iterator[tuple[int, str]]:
        """Types that are not written down, each with the offset at which to show it."""
        for node in self._nodes(start, end):
            for word, offset in _unannotated(node):
                if start <= offset <= end and (variable := self._variables.get(word.span)):
                    yield offset, self.type_of(variable)

    def _nodes(self, start: int, end: int) -> Iterator[nodes.Node]:
        """Those that touch this stretch of the text."""
        pending: list[nodes.Node] = [self.program.main.block]
        while pending:
            node = pending.pop()
            yield node
            for child in node.children():
                # A link's span is only its operator's.
                if child.span.start <= end and (child.span.end >= start or isinstance(child, nodes.Link)):
                    pending.append(child)

    def _primitives(self, offset: int) -> Iterator[tuple[Span, Span]]:
        """A direct call of `print` or `len` looks up no name, so it is not among the references."""
        for node in self._nodes(offset, offset):
            if isinstance(node, nodes.Name) and (declared := prelude.declaration(node.text, False)):
                yield node.span, declared.name.span

    @cached_property
    def _variables(self) -> dict[Span, Variable]:
        """By the place of their declaration. A method has its variables again in each subclass; the first count."""
        return {variable.span: variable for variable in reversed(self.checker.locations)}


class _MemberChecker(Checker):
    """Gives each `.name` a variable of its own, so that its type can be asked for like any other."""

    def __init__(self) -> None:
        super().__init__()
        self.members: set[Span] = set()

    def struct_get(self, subject: Value, name: str, span: Span) -> Value:
        value = super().struct_get(subject, name, span)
        if span.text.endswith(name):
            place = span._replace(start=span.end - len(name))
            self.members.add(place)
            self.var_new(Variable(name, place, None), value)
        return value


def _unannotated(node: nodes.Node) -> list[tuple[nodes.Word, int]]:
    match node:
        case nodes.Binding(type=None) | nodes.For() | nodes.TagPattern():
            return [(word, word.span.end) for word in node.names]
        case nodes.FunctionDeclaration(function=nodes.Function(body=nodes.Block() as body) as function):
            if function.result is None or any(parameter.type is None for parameter in function.parameters):
                # One type for the whole function: its variables tie the parameters to the result.
                header = body.span.source.text[node.span.start : body.span.start]
                return [(node.name, node.span.start + len(header.rstrip()))]
    return []


def _line_up_to(span: Span) -> str:
    return span.source.text[line_start(span.source, span.start) : span.end]


def _salvage(source: Source) -> tuple[nodes.Block, Sequence[Diagnostic]]:
    """The tree of as much as parses, with every offset unchanged, and the file's syntax errors."""
    errors: Sequence[Diagnostic] = ()
    for attempt in range(2 * REPAIRS):
        try:
            return parse(source), errors
        except Rejected as rejected:
            errors = errors or rejected.diagnostics
            text = source.text
            for found in rejected.diagnostics:
                start = line_start(source, found.span.start)
                end = line_end(source, start) if attempt < REPAIRS else len(text)
                text = text[:start] + re.sub(r"[^\n]", " ", text[start:end]) + text[end:]
            source = Source(source.path, text)
    return parse(Source(source.path, "")), errors
