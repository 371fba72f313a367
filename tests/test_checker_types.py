"""Printed types."""

import pytest
from checking import paste_back, resolve, types, verdict

from brick.checker.check import Checker

CLASSES = """
class Shape
  def name: string
  def describe() = self.name
end
class Round
  var r: float
end
class Circle <: Shape, Round
end
class Stack[t]
  def items: [t] = []
  def add(x: t): void = push(self.items, x)
end
class Cell
  var value
end
type Tree[t] = @Leaf | @Node(Tree[t], t, Tree[t])
type Json = @Null | @Array([Json]) | @Object(Map[string, Json])
def draw(s: Shape) = print(s.describe())
def fill(s: Stack) = len(s.items)
def grow(r: Round) do r.r += 1 end
"""

PRINTED = [
    ("def f(x, y) = x", "(a, any) => a forall a"),
    ("def f(c, x, y) = if c then x else y", "(bool, a, a) => a forall a"),
    ("def f(g, h) = function(x) = h(g(x))", "(a => b, b => c) => a => c forall a, b, c"),
    ("def f(g, x) = g(g(x))", "(a => b, a) => b forall a, b where b <: a"),
    ("def f(x) = x(x)", "a => b forall a, b where a <: a => b"),
    ("def f(n) = n + 1", "a => a forall a where int <: a, a <: float"),
    ("def f(n) = n * 0.5", "float => float"),
    ("def f(n) = if n % 2 == 0 then n else n + 1", "int => int"),
    ("def f(s) do write(s); return s end", "string => string"),
    ("def f(x, y) = x < y", "(ordered[a], a) => bool forall a"),
    ("def f(x, y) = (x / 2, x < y)", "(float, float) => (float, bool)"),
    ("def f(p, y) = (p.x / 2, p.x < y)", "({x: float}, float) => (float, bool)"),
    ("def f(s, t) = (s[0], s < t)", "(string, string) => (string, bool)"),
    ("def f(x) = (x + 1, x()).1", "none => none"),
    ("def f(p) = (p.1, p.0)", "((a, b, ...)) => (b, a) forall a, b"),
    ("def f(p) do p.x = p.y end", "{x: a/any, y: a} => void forall a"),
    ("def f(xs) do (xs[0], xs[1]) = (xs[1], xs[0]) end", "[a] => void forall a"),
    ("def f(x) = {z = x, a = 1}", "a => {var a: int, var z: a} forall a"),
    ("def f(n) = if n == 0 then @Z else @A(n)", "a => @A(a) | @Z forall a"),
    ("def f(v) = v is @B(_)", "@B(any) | ... => bool"),
    ("def f() = []", "() => [a] forall a"),
    ("def f(n) do def m = array(n, 0); m[0] += 1; return m end", "int => [int]"),
    ("def f(xs) do def m = Map(); for x in xs do m.set(x, 1) end; return m end", "seq[a] => Map[a, int] forall a"),
    ("def f(s) = parse_int(s)", "string => Option[int]"),
    ("def f(l) = if l is @Cons(_, r) then f(r) else 0", "a => int forall a where a <: @Cons(any, a) | ..."),
    ("def f(t: Tree[a]): Tree[a] forall a = t", "Tree[a] => Tree[a] forall a"),
    ("def f(j: Json): [Json] = if j is @Array(items) then items else [j]", "Json => [Json]"),
    ("def f(x) do draw(x); grow(x) end", "Round & Shape => void"),
    ("def f(x) do draw(x); return x.size end", "Shape & {size: a} => a forall a"),
    ('def f() = Circle{name = "c", r = 1}', "() => Circle"),
    ("def f(xs: [Shape]) = write(xs[0].describe())", "[Shape] => void"),
    ("def f(x) do def s = Stack{}; s.add(x); return s end", "a => Stack[a] forall a"),
    ("def f(s) do fill(s); s.add(0.5); return s.items[0] end", "Stack[a] => a forall a where float <: a"),
    ("def f(x) = Cell{value = x}", "a => Cell & {var value: a} forall a"),
    ("def f(c: Cell) = c.value", "Cell & {value: a} => a forall a"),
    ("def f = [1, 2.5]", "[float]"),
    ('def f = if true then 1 else "a"', "any"),
    ("var f = []", "[a]"),
    ("def f = {x = 1}\nprint(f.x + 1)", "{var x: int}"),
    ("class a\nend\ndef f(x) = x", "b => b forall b"),
]


@pytest.mark.parametrize(("text", "printed"), PRINTED)
def test_printed_type(text, printed):
    assert types(f"{CLASSES}{text}\n")["f"] == printed
    assert verdict(paste_back(resolve(f"{CLASSES}{text}\n"))) != "error"


def test_the_sides_of_a_recursive_type_are_folded_together():
    insert = """def insert(tree, x) do
      match tree
      case @Leaf do return @Node(@Leaf, x, @Leaf)
      case @Node(l, v, r) do return if x < v then @Node(insert(l, x), v, r) else @Node(l, v, insert(r, x))
      end
    end"""
    assert types(insert)["insert"].count("@Leaf") == 2


@pytest.mark.parametrize(
    "template",
    [
        "def f() = {{{literal}}}",
        "def f(x) do\n var y = x\n{walk}\n return y\nend",
        "def f() do\n def s = {{{empty}}}\n{fill}\n return s\nend",
    ],
)
def test_twelve_fields_that_refer_to_their_struct_print_on_two_lines(template):
    names = "abcdefghijkl"
    text = template.format(
        literal=", ".join(f"{name} = f()" for name in names),
        walk="\n".join(f"y = y.{name}" for name in names),
        empty=", ".join(f"{name} = []" for name in names),
        fill="\n".join(f"push(s.{name}, s)" for name in names),
    )
    assert len(types(text)["f"]) <= 240
    assert verdict(paste_back(resolve(text))) == "ok"


def test_a_structure_that_is_built_and_walked_is_printed_once_for_each_side():
    text = """def visit(node) do node.seen = true; for next in node.edges do visit(next) end end
    def ring() do def node = {seen = false, edges = []}; push(node.edges, node); visit(node); return node end"""
    node = "{var edges: [a], var seen: bool}"
    assert types(text)["ring"] == f"() => a forall a where {node} <: a, a <: {node}"
    assert verdict(paste_back(resolve(text))) == "ok"


def test_local_variables_are_shown_in_terms_of_what_callers_give():
    checker = Checker()
    text = """class Counter
      var count: int = 0
      def mean(items, fallback) do
        var total = 0
        for item in items do total += item.weight end
        def me = self, size = len(items)
        return if size == 0 then fallback else total / size
      end
    end"""
    checked = checker.check(resolve(text))
    shown = {variable.name: checked.type_of(variable) for variable in checker.locations}
    assert [shown[name] for name in ("items", "item", "total", "size", "me", "fallback")] == [
        "seq[{weight: float}]",
        "{weight: float}",
        "float",
        "int",
        "Counter",
        "a",
    ]
