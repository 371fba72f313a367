"""Loading a program: its main file, and each module when its first import is met."""

from __future__ import annotations

import os
from collections.abc import Callable

from brick.diagnostics.data import Mark, Rejected
from brick.semantics.annotations import Alias
from brick.semantics.entities import Class
from brick.semantics.names import did_you_mean
from brick.semantics.program import Module, Program
from brick.semantics.resolve import Resolver
from brick.semantics.scopes import Frame, Imported, Scope
from brick.source import Source
from brick.syntax import nodes
from brick.syntax.decode import read_source
from brick.syntax.parser import parse


def load(path: str) -> Program:
    """Raises OSError if the file cannot be read, and Rejected for its syntax errors.

    All other errors are in the program's diagnostics.
    """
    return load_source(read_source(path))


def load_source(source: Source) -> Program:
    return Loader().load(source, parse(source))


class Loader:
    """Loads one program, or the entries of a prompt: each sees the names of those before it."""

    def __init__(self, read: Callable[[str], Source] = read_source) -> None:
        self.read = read  # an editor has text that is not saved yet
        self.resolver = Resolver(self.import_module)
        self.names = self.resolver.names
        self.scope = Scope()
        self.modules: dict[str, Scope | None] = {}  # by real path
        self.loading: dict[str, nodes.Import | None] = {}  # the files that are open, and what opened each
        self.sources: list[Source] = []
        self._before = self._snapshot()

    def load(self, source: Source, block: nodes.Block) -> Program:
        self._before = self._snapshot()
        frame = Frame()
        program = Program(source, Module(block, frame.facts))
        self.sources, self.resolver.prelude_groups = program.sources, program.prelude
        self.resolver.declarations.aliases = program.aliases
        self.names.diagnostics, self.names.references = {}, {}
        self.loading = {os.path.realpath(source.path): None}
        self.scope = self.scope.frozen()
        self.scope.block = block
        self.resolver.file(block, self.scope, frame)
        program.diagnostics = list(self.names.diagnostics)
        program.references = list(self.names.references)
        program.top_level = [frame.facts.variables[w] for w in _declared_words(block) if w.text != "_"]
        program.type_names = self.type_names()
        return program

    def undo(self) -> None:
        """Forget the last entry, with the modules and the parts of the prelude that it loaded."""
        self.scope, self.names.prelude, self.modules = self._before

    def _snapshot(self) -> tuple[Scope, Scope, dict[str, Scope | None]]:
        return self.scope, self.names.prelude.frozen(), dict(self.modules)

    def type_names(self) -> dict[str, Class | Alias]:
        for name in ("Option", "Result"):
            if name not in self.names.prelude.types:
                self.resolver.load_from_prelude(name, True)
        found = self.names.prelude.types | self.scope.types
        for name, value in self.scope.values.items():
            if isinstance(value, Imported) and value.scope:
                found |= {f"{name}.{n}": t for n, t in value.scope.types.items() if not n.startswith("_")}
        return {name: target for name, target in found.items() if isinstance(target, Class | Alias)}

    def import_module(self, node: nodes.Import, frame: Frame) -> Imported:
        folder = os.path.dirname(node.span.source.path)
        path = os.path.join(folder, *(word.text for word in node.path)) + ".brick"
        key = os.path.realpath(path)
        if key in self.loading:
            self.report_cycle(node, key)
            return Imported(node.span, None)
        if key not in self.modules:
            self.loading[key] = node
            self.modules[key] = self.load_module(node, path, frame)
            del self.loading[key]
        return Imported(node.span, self.modules[key])

    def load_module(self, node: nodes.Import, path: str, importer: Frame) -> Scope | None:
        try:
            source = self.read(path)
            self.sources.append(source)
            block = parse(source)
        except OSError as problem:
            title = f"cannot import `{_dotted(node)}`: {path}: {problem.strerror}"
            self.names.error(title, node.span, hint=did_you_mean(node.path[-1].text, _modules_beside(path)))
            return None
        except Rejected as rejected:
            for diagnostic in rejected.diagnostics:
                self.names.report(diagnostic)
            return None
        scope, frame = Scope(block=block), Frame()
        self.names.references[node.path[-1].span, block.span._replace(start=0, end=0)] = None
        self.resolver.file(block, scope, frame)
        importer.facts.modules[node] = Module(block, frame.facts)
        return scope

    def report_cycle(self, node: nodes.Import, key: str) -> None:
        files = list(self.loading)
        cycle = [*files[files.index(key) :], key]
        listed = " -> ".join(os.path.basename(file).removesuffix(".brick") for file in cycle)
        marks = [Mark(opener.span, f"`{_dotted(opener)}` is imported") for opener in self.loading.values() if opener]
        hint = "move what they share into a module of its own"
        self.names.error(f"these modules import each other in a cycle: {listed}", node.span, *marks, hint=hint)


def _dotted(node: nodes.Import) -> str:
    return ".".join(word.text for word in node.path)


def _modules_beside(path: str) -> list[str]:
    try:
        files = os.listdir(os.path.dirname(path) or ".")
    except OSError:
        return []
    return [file.removesuffix(".brick") for file in files if file.endswith(".brick")]


def _declared_words(block: nodes.Block) -> list[nodes.Word]:
    words: list[nodes.Word] = []
    for statement in block.statements:
        if isinstance(statement, nodes.Binding):
            words += statement.names
        elif isinstance(statement, nodes.Run):
            words += [d.name for d in statement.declarations if isinstance(d, nodes.FunctionDeclaration)]
    return words
