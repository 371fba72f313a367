"""The checker's work grows in step with the program, and ends soon where types do not."""

import pytest
from checking import resolve

from brick.checker.check import Checker


def lines(count, template):
    return "".join(template.format(i=i, next=i + 1) + "\n" for i in range(count))


def in_function(body):
    return f"def main(p) do\n{body}end\n"


def chain(first, step):
    return lambda n: f"def log = []\n{first}\n" + lines(n, step)


TWICE = "def f{next}(x) = f{i}(f{i}(x))"
VECTORS = """class V
  def x: float
  def add(other: V) = V{x = self.x + other.x}
  def scale(k) = V{x = self.x * k}
  def mix(other: V, k) = self.add(other.scale(k))
end
def all: [V] = []
"""
GROWING = {
    "a chain of numeric functions": chain("def f0(x) = x + 1", TWICE),
    "a chain of functions on structs": chain("def f0(x) = {v = x.v + 1, all = [x.v]}", TWICE),
    "a chain that unrolls a recursive type": chain(
        "def f0(x) = if x.a > 0 then f0(x.next) else x", "def f{next}(x) = if x.a > {i} then f{i}(x.next) else f{i}(x)"
    ),
    "one recursive group": lambda n: lines(n, "def f{i}(x) = if x.a then x else f{next}(x)") + f"def f{n}(x) = f0(x)\n",
    "assignments to one variable": lambda n: in_function("var x = 0\n" + lines(n, "x = x + p.a") + "return x\n"),
    "calls on one variable": lambda n: "def f(p) = {a = p.a + 1}\nvar x = {a = 0}\n" + lines(n, "x = f(x)"),
    "nested structs in one variable": lambda n: "var x = {a = {b = 0}}\n" + lines(n, "x = {{a = {{b = x.a.b + 1}}}}"),
    "a chain of variables": lambda n: "var x0 = {a = 0}\n" + lines(n, "var x{next} = if true then x{i} else {{a = 1}}"),
    "a sum of outer variables": lambda n: lines(n, "var g{i} = 1") + in_function("var t = 0\n" + lines(n, "t += g{i}")),
    "many returns": lambda n: in_function(lines(n, "if p == {i} do return {{a = {i}}} end")),
    "writes and reads of one array": lambda n: (
        "def xs = []\n" + lines(n, "push(xs, ({i}, [1])); print(xs[0].1[0] + 1)")
    ),
}


def work(text):
    checker = Checker()
    assert checker.check(resolve(text)).diagnostics == []
    return checker.solver.steps + checker.copied


@pytest.mark.parametrize("name", GROWING)
def test_work_is_linear(name):
    small, medium, large = (work(GROWING[name](n)) for n in (100, 200, 400))
    assert large - medium <= 2.5 * (medium - small)  # 2 if it is linear, and 4 if it is quadratic


def test_mentions_of_a_class_that_is_invariant_in_what_it_infers_are_merged():
    small, large = (work(VECTORS + lines(n, "push(all, all[0].mix(V{{x = 1}}, 2))")) for n in (50, 100))
    assert large < 3 * small  # it would be 8 times without compaction


@pytest.mark.parametrize(
    "text",
    [
        "def f0(x) = (x, x)\n" + lines(40, TWICE),
        "type T0[t] = (t, t)\n" + lines(40, "type T{next}[t] = T{i}[T{i}[t]]"),
    ],
    ids=["functions", "aliases"],
)
def test_types_that_square_in_size_get_one_located_refusal(text):
    [refusal] = Checker().check(resolve(text)).diagnostics
    assert "too large" in refusal.title
    assert 10 < refusal.span.line < 20


def test_the_copies_of_types_have_a_limit_too(monkeypatch):
    monkeypatch.setattr("brick.checker.machine.MAX_COPIED", 100)
    monkeypatch.setattr("brick.checker.machine.MAX_COPIED_EACH", 1)
    [refusal] = Checker().check(resolve("def f(x) = [x]\n" + lines(50, "f(1)"))).diagnostics
    assert "too large" in refusal.title


def test_a_comparison_has_a_limit_too(monkeypatch):
    monkeypatch.setattr("brick.checker.solver.MAX_STEPS", 500)
    rings = "".join(f"type R{n} = {'{next: ' * n}R{n}{'}' * n}\n" for n in (29, 31))
    [refusal] = Checker().check(resolve(f"{rings}def f(x: R29): R31 = x\n")).diagnostics
    assert "too large" in refusal.title
    assert refusal.span.line == 3


def test_a_shared_type_is_printed_without_being_unfolded():
    program = resolve("def t0 = 1\n" + lines(60, "def t{next} = (t{i}, t{i})"))
    assert len(Checker().check(program).type_of(program.top_level[-1])) < 100_000
