"""Hindley-Milner: the types it infers, the errors it gives, and that what it accepts does not go wrong."""

import io
import random
from contextlib import chdir, suppress

import pytest
from engines import brick
from marks import programs_in

from brick.diagnostics.data import Rejected, has_errors
from brick.diagnostics.render import render
from brick.interpreter.direct import Direct
from brick.interpreter.faults import Exit, Fault
from brick.interpreter.host import Host
from brick.semantics import prelude
from brick.semantics.eval import evaluate
from brick.semantics.modules import load, load_source
from brick.source import Source
from brick.tools.hm import check

TREE = "type Tree = @Leaf | @Node(Tree, Tree)\n"
DEPTH = """def depth(tree{}) do
  match tree
  case @Leaf do return 0
  case @Node(l, r) do return 1 + max(depth(l), depth(r))
  end
end"""


def infer(text):
    program = load_source(Source("test.brick", text + "\n"))
    assert not program.diagnostics
    return program, check(program)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("def id(x) = x", "a => a forall a"),
        ("def compose(f, g) = function(x) = f(g(x))", "(a => b, c => a) => c => b forall a, b, c"),
        ('def id(x) = x\ndef both = (id(1), id("a"))', "(int, string)"),
        ("def get(p) = p.x", "{x: a, ...b} => a forall a, b"),
        ("def touch(p) do p.x = true; return p end", "{x: bool, ...a} => {x: bool, ...a} forall a"),
        ("def second(p) = p.1", "((_, a, ...b)) => a forall a, b"),
        ("def some(x) = @Some(x)", "a => @Some(a) | ...b forall a, b"),
        ("def test(x) = x is @A", "(@A | ...a) => bool forall a"),
        ("def f(x) do match x case @A(y) do return y case @B do return true end end", "(@A(bool) | @B) => bool"),
        ("def inc(n) = n + 1", "a => a forall a where a is number"),
        ("def half(n) = n / 2", "a => float forall a where a is number"),
        ("def mixed = [1, 2.5]", "[float]"),
        ("def less(a, b) = a < b", "(a, a) => bool forall a where a is ordered"),
        ("def first(s) = s[0]", "a => b forall a, b where a is seq[b]"),
        ("def f(s) = len(s) > 0 and s < s", "string => bool"),
        ("def same(a, b) = a == b", "(a, b) => bool forall a, b"),
        ("def empty = []", "[_a]"),
        ('def later = []\npush(later, "a")\ndef again = later', "[string]"),
        ('def m = Map()\nm.set("a", 1.5)\ndef got = (m, m.get("a"))', "(Map[string, float], Option[float])"),
        ("def outer(x) do def inner(y) = x; return inner end", "a => b => a forall a, b"),
        (
            "def even(n) = n % 2 == 0 or odd(n - 1)\ndef odd(n) = even(n - 1)",
            "int => bool",
        ),
        ("def f(x: a): a forall a = g(x)\ndef g(x: b): b forall b = f(x)", "a => a forall a"),
        ("def stop() do while true do end end", "() => a forall a"),
        (TREE + DEPTH.format(": Tree"), "Tree => a forall a where a is number"),
        (TREE + "type Bush = @Leaf | @Node(Bush, Bush)\ndef f(t: Tree): Bush = t", "Tree => Bush"),
        ("type Odd[t, u] = @End | @More(t, Odd[u, int])\ndef x: Odd[bool, string] = @End", "Odd[bool, string]"),
    ],
)
def test_type_of_the_last_name(text, expected):
    program, inferred = infer(text)
    assert inferred.diagnostics == []
    assert inferred.type_of(program.top_level[-1]) == expected


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("def f(x) = x(x)", "x", "occurs check"),
        ("def xs = []; push(xs, xs)", "xs", "occurs check"),
        ("def f(s) do s = s[0] end", "s[0]", "occurs check"),
        ("def f(x) do var y = @A(x); y = x end", "x", "occurs check"),
        (DEPTH.format(""), "depth", "declare one"),
        ('def f(g) = (g(true), g("a"))', '"a"', "expected `bool`, but found `string`"),
        ('var f = function(x) = x; f(true); f("a")', '"a"', "expected `bool`"),
        ('def id(x) = x\ndef f = id(id); f(true); f("a")', '"a"', "expected `bool`"),
        ('def cell = []\ndef put(x) = push(cell, x)\nput(true); put("a")', '"a"', "expected `bool`"),
        ('def f(s) do def g() = s[0]; return g() and g() .. "" == "" end', "g()", "expected `string`"),
        ("def xs = [1]; print(xs[0.5])", "0.5", "expected `int`, but found `float`"),
        ('print(len("a") * 0.5)', "0.5", "convert it with `float(…)`"),
        ('print("a" + "b")', '"a"', "`..` joins strings"),
        ('print(1 < "a")', '"a"', "expected a number"),
        ("print(true < false)", "true", "a number or a string"),
        ('def s = "a"; s[0] = "b"', "s", "but found `string`"),
        ("def p = {colour = 1}; print(p.color)", "color", "did you mean `colour`"),
        ("def p = if true then {a = 1} else {a = 1, b = 2}", "{a = 1, b = 2}", "the same fields"),
        ("def f(s) do match s case @A do end end\nf(@B)", "@B", "the tag `@B` is not among `@A`"),
        ("print(@A(1) is @A)", "@A(1)", "one tag has 1 value"),
        ("def (a, b) = (1, 2, 3)", "(1, 2, 3)", "no component 2"),
        ("def f(x) = x\nf(1, 2)", "f", "takes 1 argument"),
        ("def f(x) do if x do return 1 end end", "end", "but found `void`"),
        ("def m = Map(); m.size = m.size", "size", "cannot be assigned"),
        ("def f(x: a): a forall a = x + 1", "a", "has to be a number"),
        ("def f(x: a, y: b): a forall a, b = y", "b", "another of these"),
        ("def xs = []\ndef f(x: a) forall a = push(xs, x)", "a", "escapes"),
        ("def f(x: a): a forall a do f(true); return x end", "a", "has to be `bool`"),
        ("class A var x = 1; def f() = self.x end\nprint(A{}.f(), A{x = true})", "A", "does not cover classes"),
        ("def x: any = 1", "any", "does not cover the type `any`"),
        ("def f(s: seq[int]) = s", "seq[int]", "does not cover"),
        ("def f(s: [int/float]) = s", "int", "does not cover separate types"),
        ("def f(s: {x: int} & {y: int}) = s", "{x: int} & {y: int}", "does not cover"),
        ("def f(x: a): a forall a where a <: float = x + x", "a <: float", "does not cover the bounds"),
    ],
)
def test_one_mistake_gives_one_error(text, place, words):
    [found] = infer(text)[1].diagnostics
    assert (found.severity, found.span.text) == ("error", place)
    assert words in render(found)
    assert not any(mark.span.in_prelude for mark in found.marks)


def test_independent_errors_are_all_found_with_their_origins():
    text = 'def name = "x"\ndef twice(n) = n * 2\nprint(twice(name))\nprint(sqrt(true))'
    first, second = infer(text)[1].diagnostics
    assert [mark.span.line for mark in first.marks] == [3, 1, 2]
    assert second.span.line == 4


def test_every_function_of_the_prelude_has_a_type():
    names = prelude.public_names(types=False)
    program, inferred = infer("\n".join(f"def my_{name} = {name}" for name in names))
    assert inferred.diagnostics == []
    assert all("=>" in inferred.type_of(variable) for variable in program.top_level)


def test_types_that_square_in_size_are_refused():
    steps = [f"def f{n + 1}(x) = f{n}(f{n}(x))" for n in range(40)]
    program, inferred = infer("\n".join(["def f0(x) = (x, x)", *steps]))
    assert "too large" in inferred.diagnostics[0].title
    assert len(inferred.type_of(program.top_level[8])) < 20_000


def test_the_command_compares_two_systems(tmp_path):
    path = tmp_path / "p.brick"
    path.write_text('def id(x) = x\nprint([1, "a"])\n')
    assert brick("check", path).status == 0
    assert brick("check", "--system", "hm", path).status == 1
    path.write_text("def id(x) = x\n")
    assert brick("check", "--system", "hm", "--types", path) == (0, "id: a => a forall a\n", "")


# Soundness


class Fuelled(Direct):
    fuel = 2000

    def var_get(self, location, span):
        self.fuel -= 1
        if self.fuel < 0:
            raise Exit(0)
        return location.value


def goes_wrong(program):
    try:
        with suppress(Exit):
            evaluate(program, Fuelled(Host([], None, io.StringIO(), io.StringIO())))
    except Fault as fault:
        return fault.message.startswith("type error")
    return False


def test_no_accepted_test_program_goes_wrong(tmp_path):
    accepted = 0
    for path in programs_in("tests/programs"):
        with suppress(Rejected), chdir(tmp_path):
            program = load(str(path))
            if not has_errors([*program.diagnostics, *check(program).diagnostics]):
                accepted += 1
                assert not goes_wrong(program), path
    assert accepted > 40


ATOMS = ["0", "1", "1.5", '"ab"', "true", "[]", "@A", "Map()", "abs", "len"]
FORMS = [
    *["(E + E)", "(E // E)", "(E < E)", "(E .. E)", "(E / E)", "len(E)", "max(E, E)", "(if E == E then E else E)"],
    *["[E]", "N[E]", "pop(N)", "{x = E}", "{x = E, y = E}", "N.x", "N.y", "(E, E)", "N.0", "N.1", "map(E, N)"],
    *["@A(E)", "@B(E)", "(if N is @A(p) then p else E)", "N(E)", "N(E)", "N(E)", "N.get_or(E, E)", "N.keys()"],
]
STATEMENTS = [
    *["var NEW = E", "var NEW = E", "def NEW(p) = F", "def NEW(p) = F", "var NEW = function(p) = F"],
    *["def NEW(p) do def q(r) = F; G; return (q(F), q(F)) end", "def NEW(p) do G; return F end"],
    *["v = E", "N.x = E", "N[0] = E", "push(N, E)", "N.set(E, E)", "v.0 = E", "print(E)", "print(E)", "print(E)"],
    *["for p in N do G end", "match N case @A(p) do G case @B(_) do end"],
]


def random_program(chance):
    """Random statements, each kept only if the program is still accepted."""
    names, lines = ["v"], [f"var v = {chance.choice(['[]', '(1, [])', '@A', '1', 'function(p) = p'])}"]

    def fill(form, visible, depth):
        holes = {
            "N": lambda: chance.choice(visible),
            "E": lambda: expression(visible, depth),
            "F": lambda: expression([*visible, "p", "p", "p"], depth),
            "G": lambda: fill(chance.choice(STATEMENTS[7:14]), [*visible, "p", "p"], depth),
        }
        return "".join(holes[c]() if c in holes else c for c in form)

    def expression(visible, depth):
        if depth and chance.random() < 0.6:
            return fill(chance.choice(FORMS), visible, depth - 1)
        return chance.choice(visible if chance.random() < 0.6 else ATOMS)

    for number in range(30):
        form = chance.choice(STATEMENTS)
        line = fill(form.replace("NEW", f"n{number}"), names, 2)
        program, inferred = infer("\n".join([*lines, line]))
        if not inferred.diagnostics:
            lines.append(line)
            names += [f"n{number}"] * ("NEW" in form)
            yield program


def first_to_go_wrong(seeds):
    last_programs = (list(random_program(random.Random(seed)))[-1] for seed in seeds)
    return next((program.source.text for program in last_programs if goes_wrong(program)), None)


def test_no_accepted_random_program_goes_wrong():
    assert first_to_go_wrong(range(30)) is None


def test_random_programs_would_notice_a_generalised_variable(monkeypatch):
    from brick.tools.hm.infer import Inference
    from brick.tools.hm.types import Scheme

    monkeypatch.setattr(Inference, "var_new", lambda self, variable, value: Scheme(value.type, self.level - 1))
    assert first_to_go_wrong(range(100))
