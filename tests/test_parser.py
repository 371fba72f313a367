"""The trees that programs parse to, and the limits of the front end."""

import os
import subprocess
import sys

import pytest

from brick.diagnostics.data import Rejected
from brick.source import Source, Span
from brick.syntax import nodes
from brick.syntax.limits import MAX_NESTING
from brick.syntax.parser import parse


def tree(text):
    return parse(Source("a.brick", text))


def show(node):
    """A tree in short, without its spans."""
    match node:
        case nodes.Word() | nodes.Name():
            return node.text
        case nodes.Literal():
            return repr(node.value)
        case nodes.Chain():
            links = "".join(f" {link.operator} {show(link.operand)}" for link in node.links)
            return f"({show(node.first)}{links})"
        case nodes.NamedType(arguments=[]):
            return ".".join(map(show, node.path))
        case nodes.Node():
            parts = [show(part) for part in vars(node).values() if not isinstance(part, Span)]
            return f"{type(node).__name__}({' '.join(parts)})"
        case list():
            return f"[{' '.join(map(show, node))}]"
    return str(node)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a - b + c * d // e", "(a - b + (c * d // e))"),
        ("a .. b | c ^ d & e >>> f + g", "(a .. (b | (c ^ (d & (e >>> (f + g))))))"),
        ("a or b and not c < d .. e", "Or([a And([b Not((c < (d .. e)))])])"),
        ("(a < b) == c", "((a < b) == c)"),
        ("-a.b * ~c", "(Unary(- Field(a b)) * Unary(~ c))"),
        ("-9223372036854775808", "-9223372036854775808"),
        ("[1 - -2, - -2, -(2), -0.0]", "Array([(1 - -2) Unary(- -2) Unary(- 2) -0.0])"),
        ("[1_000, 0xff, 0b101, 1.5, 2e-3, 1E3, 007]", "Array([1000 255 5 1.5 0.002 1000.0 7])"),
        ("0xe+1", "(14 + 1)"),
        ("t.0.1", "Component(Component(t 0) 1)"),
        ("1..2", "(1 .. 2)"),
        ("t.0..t.1", "(Component(t 0) .. Component(t 1))"),
        (r'"\n\t\r\0\\\"\$\u{1F600} $x # {}"', repr('\n\t\r\0\\"$😀 $x # {}')),
        (r'"\${x}"', "'${x}'"),
        (
            '"a${f("}${b}")}${{c = 1}.c}"',
            "Interpolation(['a' Call(f [Interpolation(['}' b])]) Field(Struct([FieldValue(c None 1)]) c)])",
        ),
        (
            "{type = as, range}.type",
            "Field(Struct([FieldValue(type None as) FieldValue(range None None)]) type)",
        ),
        ("geo.Point{x = 1,}", "Construct([geo Point] [FieldValue(x None 1)])"),
        ("@A(1, (2, 3,),)", "Variant(A [1 Tuple([2 3])])"),
        ("a is @B(c) and d is -1", "And([Is(a TagPattern(B [c])) Is(d LiteralPattern(-1))])"),
        ("if a then b else if c then d else e + 1", "Conditional([Choice(a b) Choice(c d)] (e + 1))"),
        ("if if a then b else c then d else e", "Conditional([Choice(Conditional([Choice(a b)] c) d)] e)"),
        ("function() = a or b", "Function([] None None Block([Return(Or([a b]))]))"),
        ("super.m(self)", "Call(Super(m) [self])"),
        ("größe + 日本 + नाम + e\u0301", "(größe + 日本 + नाम + é)"),
    ],
)
def test_expressions(text, expected):
    assert show(tree(f"x = {text}").statements[0].value) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a => b => c", "FunctionType([a] FunctionType([b] c))"),
        ("(a => b) => c", "FunctionType([FunctionType([a] b)] c)"),
        ("(a, b) => () => void", "FunctionType([a b] FunctionType([] void))"),
        ("((a, b)) => r", "FunctionType([TupleType([a b] False)] r)"),
        ("(a, ...) => r", "FunctionType([TupleType([a] True)] r)"),
        (
            "{x: r, var y: t, type: w/r}",
            "StructType([FieldType(x None r) FieldType(y t t) FieldType(type w r)])",
        ),
        ("[a => b/seq[c]]", "ArrayType(FunctionType([a] b) NamedType([seq] [c]))"),
        ("@A | @B(t) | ... => r", "FunctionType([VariantType([TagType(A []) TagType(B [t])] True)] r)"),
        ("A & geo.B & {}", "IntersectionType(IntersectionType(A geo.B) StructType([]))"),
    ],
)
def test_types(text, expected):
    assert show(tree(f"var x: {text}").statements[0].type) == expected


@pytest.mark.parametrize(
    ("spread", "compact"),
    [
        ("#!/usr/bin/env brick\n\nf() # one\n\n;g();\n", "f(); g()"),
        ("x = a +\n\n  # why\n  b and\n c is\n @D", "x = a + b and c is @D"),
        ("var a =\n 1,\n b = if c then\n d else\n e", "var a = 1, b = if c then d else e"),
        ("f(\n a\n + b\n .c,\n [\n{\n}\n],\n)", "f(a + b.c, [{}])"),
        ("f()\n(a, b) = c\n[d][0] = e", "f(); (a, b) = c; [d][0] = e"),
        ("match x\n\ncase 1,\n 2 do\n a()\nelse\n do\nend", "match x case 1, 2 do a() else do end"),
        ("if a then do\nelif b then\n do\nend", "if a do elif b do end"),
        ("type T =\n @A |\n @B(a =>\n b)", "type T = @A | @B(a => b)"),
        ("class A\n def f()\n\n var x\nend", "class A def f(); var x end"),
        ("def f() do\n return\n g()\nend", "def f() do return; g() end"),
        (
            "f(function() do\n if a do\n b()\n elif c do\n else do\n d()\n end\n"
            " match e\n case 1 do\n g()\n case 2 do\n end\n class C\n var h\n end\n i()\n end\n,\n 1\n)",
            "f(function() do if a do b() elif c do else do d() end;"
            " match e case 1 do g() case 2 do end; class C var h end; i() end, 1)",
        ),
    ],
)
def test_line_ends(spread, compact):
    assert show(tree(spread)) == show(tree(compact))


def test_a_comma_continues_a_forall_and_otherwise_starts_a_binding():
    (only,) = tree("def f: T forall a, b where a <: b, b <: c = g").statements
    assert show(only.forall) == "Forall([a b] [Bound(a b) Bound(b c)])"
    assert [show(binding.names) for binding in tree("def a: T, b = g").statements] == ["[a]", "[b]"]


def test_a_binding_ends_a_run():
    statements = tree("def f() = 1\nclass C end\ntype T = C\ndef g = function() = 1\ndef h() = 1").statements
    assert [len(getattr(statement, "declarations", [])) for statement in statements] == [3, 0, 1]


def test_spans_of_a_stretch_count_from_the_start_of_the_source():
    source = Source("a.brick", "???\nwhile (a) + b do f(c) end\n???")
    (loop,) = parse(source, 4, source.text.rindex("\n")).statements
    spans = [loop.span, loop.test.span, loop.test.links[0].span, loop.body.span, loop.body.end]
    assert [span.text for span in spans] == [
        "while (a) + b do f(c) end",
        "(a) + b",
        "+",
        "do f(c) end",
        "end",
    ]


def nestings(depth):
    return {
        "parentheses": "x = " + "(" * depth + "1" + ")" * depth,
        "minuses": "x = " + "- " * depth + "y",
        "nots": "x = " + "not " * depth + "y",
        "fields": "x = y" + ".z" * depth,
        "calls": "f" + "()" * depth,
        "insertions": "x = " + '"${' * depth + "1" + '}"' * depth,
        "blocks": "if a do\n" * depth + "end\n" * depth,
        "functions": "x = " + "function() = " * (depth // 2) + "1",
        "arrows": "var x: " + "a => " * depth + "a",
        "array types": "var x: " + "[" * depth + "a" + "]" * depth,
        "intersections": "var x: A" + " & A" * depth,
    }


@pytest.mark.parametrize("form", nestings(0))
def test_nesting_has_a_limit(form):
    assert len(tree(nestings(MAX_NESTING - 10)[form]).statements) == 1
    for depth in (MAX_NESTING + 10, 30_000):
        with pytest.raises(Rejected, match="nested too deeply"):
            tree(nestings(depth)[form])


def test_chains_inside_brackets_add_up():
    with pytest.raises(Rejected, match="nested too deeply"):
        tree("x = " + "[" * 50 + "y" + (".z" * 50 + "]") * 50)


def test_repetition_is_flat():
    assert len(tree("x = 1" + " + 1" * 5000).statements[0].value.links) == 5000
    assert len(tree("x = [" + "1, " * 20_000 + "]").statements[0].value.items) == 20_000
    assert len(tree("f()\n" * 20_000).statements) == 20_000
    assert len(tree("if a do\n" + "elif a do\n" * 2000 + "end").statements[0].branches) == 2001
    assert len(tree("x = " + "if a then b else " * 2000 + "c").statements[0].value.choices) == 2000


@pytest.mark.parametrize("number", ["9" * 100_000, "0x" + "f" * 100_000, "0." + "1" * 100_000])
def test_huge_numbers_are_refused(number):
    with pytest.raises(Rejected, match="too long"):
        tree(f"x = {number}")


def test_tables_are_cached_and_a_damaged_cache_is_rebuilt(tmp_path):
    def imports_lark():
        script = "import sys, brick.syntax.parser; print('lark' in sys.modules)"
        environment = {**os.environ, "BRICK_CACHE": str(tmp_path / "cache")}
        return subprocess.check_output([sys.executable, "-c", script], env=environment, text=True) == "True\n"

    assert imports_lark()
    assert not imports_lark()
    (entry,) = (tmp_path / "cache").iterdir()
    entry.write_bytes(entry.read_bytes()[:1000])
    assert imports_lark()
