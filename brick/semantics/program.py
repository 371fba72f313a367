"""A program whose names are resolved: the syntax tree, and what eval needs to know about its nodes."""

from __future__ import annotations

from typing import NamedTuple

from brick.diagnostics.data import Diagnostic
from brick.semantics.annotations import Alias, Annotation, Quantifier
from brick.semantics.entities import Class, Code, Variable
from brick.semantics.operations import Op
from brick.source import Source, Span
from brick.syntax import nodes


class Facts:
    """What the nodes of one function or file stand for.

    They are kept beside the tree, since an inherited method means something new in each class.
    """

    def __init__(self) -> None:
        self.variables: dict[nodes.Node, Variable] = {}  # declarations and uses alike
        self.annotations: dict[nodes.Node, Annotation] = {}  # by the node that is annotated
        self.functions: dict[nodes.Node, Function] = {}
        self.groups: dict[nodes.Node, list[Group]] = {}  # each before its users
        self.constructions: dict[nodes.Node, Blueprint] = {}
        self.supers: dict[nodes.Node, str] = {}  # the hidden method that `super.m` calls
        self.operations: dict[nodes.Node, Op] = {}  # direct calls of the prelude's primitives
        self.prints: set[nodes.Node] = set()  # direct calls of `print`
        self.halts: set[nodes.Node] = set()  # direct calls of `panic` and `exit`
        self.ranges: set[nodes.Node] = set()  # `range(…)` in the header of a `for`
        self.modules: dict[nodes.Node, Module] = {}  # by the first import of each
        self.broken: set[nodes.Node] = set()  # an error has been reported here


class Function(NamedTuple):
    code: Code
    facts: Facts
    body: nodes.Block | nodes.Expr | Op
    # What `def f: T forall … = function…` adds.
    annotation: Annotation | None = None
    quantifier: Quantifier | None = None


class Blueprint:
    """How to make the objects of a class."""

    def __init__(self, cls: Class, variable: Variable) -> None:
        self.cls = cls
        # Holds the constructor or, where there are defaults, a tuple of it and a function for each.
        self.variable = variable
        self.methods: list[Function] = []
        self.defaults: dict[str, Function] = {}


# Declarations that depend on each other.
Group = dict[Variable, Function | Blueprint]


class Module(NamedTuple):
    block: nodes.Block
    facts: Facts


class Program:
    """A main file with all that it imports and mentions, ready for `evaluate`.

    A program with errors can still be checked, so that its other errors are found; it cannot be run.
    """

    def __init__(self, source: Source, main: Module) -> None:
        self.source = source
        self.main = main
        self.prelude: list[Group] = []
        self.diagnostics: list[Diagnostic] = []
        self.sources: list[Source] = [source]
        self.top_level: list[Variable] = []  # the main file's `def`s and `var`s, in order
        self.type_names: dict[str, Class | Alias] = {}  # as the end of the main file would write them
        self.aliases: list[Alias] = []  # all that the program declares
        self.references: list[tuple[Span, Span]] = []  # each use of a name, and its declaration
