"""The syntax tree.

Nodes are never changed once built, and are compared by identity, so that later passes can keep facts
about them in tables. Whatever a program may repeat thousands of times (statements, `elif`s, operands)
is a list and not a nest. Parentheses that only group leave no node.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeVar, dataclass_transform

from brick.source import Span

T = TypeVar("T")


@dataclass_transform(eq_default=False)
def node(cls: type[T]) -> type[T]:
    """Give a class an `__init__` that takes its fields. Real dataclasses would add a fifth to every start."""
    fields = (*getattr(cls, "__match_args__", ()), *cls.__annotations__)
    stores = "; ".join(f"self.{field} = {field}" for field in fields)
    made: dict[str, object] = {"__match_args__": fields}
    exec(f"def __init__(self, {', '.join(fields)}): {stores}", {}, made)
    for name, value in made.items():
        setattr(cls, name, value)
    return cls


@node
class Node:
    """Anything with a place in the source."""

    span: Span

    def children(self) -> Iterator[Node]:
        """The nodes directly inside this one, in the order of its fields."""
        for value in vars(self).values():
            if isinstance(value, Node):
                yield value
            elif isinstance(value, list):
                yield from (item for item in value if isinstance(item, Node))


@node
class Word(Node):
    """A name that is being declared, or that names a field, a module or a type."""

    text: str


# Types


class Type(Node):
    """An annotation."""


@node
class NamedType(Type):
    """`int`, `void`, `t`, `seq[t]`, `geo.Point`"""

    path: list[Word]
    arguments: list[Type]


@node
class FunctionType(Type):
    """`(a, b) => r`"""

    parameters: list[Type]
    result: Type


@node
class FieldType(Node):
    """`x: r` has no `write`; in `var x: t` it is the same node as `read`; `x: w/r`."""

    name: Word
    write: Type | None
    read: Type


@node
class StructType(Type):
    """`{x: t}`"""

    fields: list[FieldType]


@node
class ArrayType(Type):
    """`[w/r]`; in `[t]`, `write` is the same node as `read`."""

    write: Type
    read: Type


@node
class TupleType(Type):
    """`(a, b)`, or `(a, ...)` when open."""

    items: list[Type]
    open: bool


@node
class TagType(Node):
    """`@Some(t)`"""

    tag: str
    items: list[Type]


@node
class VariantType(Type):
    """`@None | @Some(t)`, with `| ...` when open."""

    cases: list[TagType]
    open: bool


@node
class IntersectionType(Type):
    """`A & B`"""

    left: Type
    right: Type


@node
class Bound(Node):
    """`lower <: upper`"""

    lower: Type
    upper: Type


@node
class Forall(Node):
    """`forall a, b where …`"""

    names: list[Word]
    bounds: list[Bound]


# Patterns


@node
class TagPattern(Node):
    """`@Node(left, right)`"""

    tag: str
    names: list[Word]


@node
class LiteralPattern(Node):
    """`-1`, `"yes"`, `true`"""

    value: int | str | bool


Pattern = TagPattern | LiteralPattern


# Expressions


class Expr(Node):
    """Something that gives a value."""


@node
class Literal(Expr):
    """`None` stands for `void`. A minus sign directly before a number is part of it."""

    value: int | float | str | bool | None


@node
class Interpolation(Expr):
    """`"a ${b}"`: the stretches of text are string literals, and none is empty."""

    parts: list[Expr]


@node
class Name(Expr):
    """A use of a name, `self` included."""

    text: str


@node
class Super(Expr):
    """`super.name`, which the grammar allows only as what a call calls."""

    name: Word


@node
class Unary(Expr):
    """`-e`, `~e`"""

    operator: str
    operand: Expr


@node
class Link(Node):
    """An operator and its right operand. The span is the operator's."""

    operator: str
    operand: Expr


@node
class Chain(Expr):
    """`a + b - c`, `a < b`, `a .. b .. c`: operators of one precedence, grouped to the left."""

    first: Expr
    links: list[Link]


@node
class And(Expr):
    """`a and b and c`"""

    operands: list[Expr]


@node
class Or(Expr):
    """`a or b or c`"""

    operands: list[Expr]


@node
class Not(Expr):
    """`not e`"""

    operand: Expr


@node
class Is(Expr):
    """`e is pattern`"""

    subject: Expr
    pattern: Pattern


@node
class Choice(Node):
    """`if test then value`"""

    test: Expr
    value: Expr


@node
class Conditional(Expr):
    """`if a then b else if c then d else e`"""

    choices: list[Choice]
    otherwise: Expr


@node
class Parameter(Node):
    """`x` or `x: t`"""

    name: Word
    type: Type | None


@node
class Function(Expr):
    """A signature and a body. `= e` is a block that returns `e`; only a method may have no body."""

    parameters: list[Parameter]
    result: Type | None
    forall: Forall | None
    body: Block | None


@node
class Call(Expr):
    """`f(a, b)`"""

    callee: Expr
    arguments: list[Expr]


@node
class Field(Expr):
    """`e.name`, which may also be a member of a module."""

    subject: Expr
    name: Word


@node
class Component(Expr):
    """`e.0`"""

    subject: Expr
    index: int


@node
class Index(Expr):
    """`e[i]`"""

    subject: Expr
    index: Expr


@node
class FieldValue(Node):
    """`x: t = e` in a struct literal or a construction."""

    name: Word
    type: Type | None
    value: Expr | None


@node
class Struct(Expr):
    """`{x = 1}`"""

    fields: list[FieldValue]


@node
class Construct(Expr):
    """`geo.Point{x = 1}`"""

    path: list[Word]
    fields: list[FieldValue]


@node
class Array(Expr):
    """`[a, b]`"""

    items: list[Expr]


@node
class Tuple(Expr):
    """`(a, b)`, with at least two items."""

    items: list[Expr]


@node
class Variant(Expr):
    """`@Node(a, b)`; the tag is kept without its `@`."""

    tag: str
    items: list[Expr]


# Statements


class Statement(Node):
    """Something that is done."""


@node
class Block(Statement):
    """Statements with a scope of their own: `do … end`, a body, or a whole file."""

    statements: list[Statement]
    end: Span  # the word that closes it, or else its last character


@node
class Binding(Statement):
    """One binding of a `var` or `def`; `var a, b` is two statements. Several names take a tuple apart."""

    mutable: bool
    names: list[Word]
    type: Type | None
    forall: Forall | None
    value: Expr | None


@node
class FunctionDeclaration(Node):
    """`def f(x) …`, also as a method."""

    name: Word
    function: Function


@node
class FieldDeclaration(Node):
    """`var x: t = default` in a class."""

    mutable: bool
    name: Word
    type: Type | None
    default: Expr | None


@node
class ClassDeclaration(Node):
    """`class C[t] <: A, B where … end`"""

    name: Word
    parameters: list[Word]
    bases: list[Type]
    bounds: list[Bound]
    members: list[FieldDeclaration | FunctionDeclaration]


@node
class TypeDeclaration(Node):
    """`type Pair[t] = (t, t)`"""

    name: Word
    parameters: list[Word]
    type: Type


Declaration = FunctionDeclaration | ClassDeclaration | TypeDeclaration


@node
class Run(Statement):
    """An unbroken run of declarations, which see each other."""

    declarations: list[Declaration]


@node
class Import(Statement):
    """`import util.text as t`"""

    path: list[Word]
    alias: Word | None


@node
class Assign(Statement):
    """`place = e`. In `place += e` the operator is `+`. Any expression is parsed as a place."""

    place: Expr
    operator: str | None
    operator_span: Span
    value: Expr


@node
class Perform(Statement):
    """A call whose result is dropped."""

    call: Call


@node
class Branch(Node):
    """`if test do …` or `elif test do …`"""

    test: Expr
    body: Block


@node
class If(Statement):
    """`if … elif … else … end`"""

    branches: list[Branch]
    otherwise: Block | None


@node
class Case(Node):
    """`case p, q do …`"""

    patterns: list[Pattern]
    body: Block


@node
class Match(Statement):
    """`match e case … else … end`"""

    subject: Expr
    cases: list[Case]
    otherwise: Block | None


class Loop(Statement):
    """A statement in which `break` and `continue` may stand."""


@node
class While(Loop):
    """`while test do … end`"""

    test: Expr
    body: Block


@node
class For(Loop):
    """`for x in e do … end`. Several names take a tuple apart; `range(…)` is an ordinary call here."""

    names: list[Word]
    sequence: Expr
    body: Block


class Break(Statement):
    """`break`"""


class Continue(Statement):
    """`continue`"""


@node
class Return(Statement):
    """`return [e]`"""

    value: Expr | None
