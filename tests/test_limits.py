"""Programs far larger than real ones run on every engine, and the work grows in step with their size."""

import ast
import io

import pytest
from engines import execute

from brick.checker.check import check
from brick.interpreter.host import Host
from brick.interpreter.staged.run import stage
from brick.semantics.modules import load_source
from brick.source import Source


def long_sum(n):
    return f"def x = len(args()) + 1\nprint({' + '.join(['x'] * n)})", n


def long_block(n):
    return "var x = len(args())\n" + "x += 1\n" * n + "print(x)", n


def long_array(n):
    return f"def xs = [{', '.join(map(str, range(n)))}]\nprint(xs[len(xs) - 1] + 1)", n


def elif_chain(n):
    arms = "".join(f"elif x == {i} do print({i})\n" for i in range(1, n + 1))
    return f"def x = len(args()) + {n}\nif x == 0 do print(0)\n{arms}end", n


def conditional_chain(n):
    arms = "".join(f"if x == {i} then {i} else " for i in range(n + 1))
    return f"def x = len(args()) + {n}\nprint({arms}-1)", n


def early_returns(n):
    tests = "".join(f"  if x == {i} do return {i} end\n" for i in range(n + 1))
    return f"def f(x) do\n{tests}  return -1\nend\nprint(f(len(args()) + {n}))", n


def many_tags(n):
    cases = "".join(f"  case @T{i}(v) do return v + {i}\n" for i in range(n + 1))
    values = ", ".join(f"@T{i}(0)" for i in range(n + 1))
    return f"def f(x) do\n  match x\n{cases}  end\nend\nprint(f([{values}][len(args()) + {n}]))", n


def long_conjunction(n):
    return f"def x = len(args())\nprint({' and '.join(f'x <= {i}' for i in range(n))})", "true"


def nested_loops(n):
    """Every kind of loop, with each way out of one at the very bottom."""
    heads = ["for i{0} in range(1) do", 'for c{0} in "a" do', "var w{0} = 0\nwhile w{0} < 1 do w{0} += 1"]
    nest = "\n".join(heads[depth % 3].format(depth) for depth in range(n - 1))
    bottom = "if i == 1 do continue end\nif i == 3 do break end\ntotal += 1\nif total == stop do return -total end"
    body = f"var total = 0\nfor _ in range(2) do\n{nest}\nfor i in range(9) do\n{bottom}\nend\n{'end ' * n}"
    return f"def f(stop) do\n{body}\nreturn total\nend\nprint(f(3), f(99))", "-3 4"


def nested_ifs(n):
    return "def x = len(args())\n" + "if x == 0 do\n" * n + "print(1)\n" + "else do print(0) end\n" * n, 1


def nested_closures(n):
    return f"def x = len(args())\ndef f = {'function() = ' * n}x\nprint(f{'()' * n})", 0


SIZES = {
    long_sum: 5_000,
    long_block: 20_000,
    long_array: 20_000,
    elif_chain: 500,
    conditional_chain: 500,
    early_returns: 500,
    many_tags: 200,
    long_conjunction: 500,
    nested_loops: 40,
    nested_ifs: 100,
    nested_closures: 100,
}


def checked(text):
    program = load_source(Source("large.brick", text + "\n"))
    assert [*program.diagnostics, *check(program).diagnostics] == []
    return program


@pytest.mark.parametrize("write", SIZES)
def test_large_program_runs_on_every_engine(write, tmp_path):
    text, answer = write(SIZES[write])
    program = checked(text)
    for engine in ("direct", "staged", "native"):
        assert execute(engine, program, tmp_path) == (0, f"{answer}\n", ""), engine


@pytest.mark.parametrize("write", SIZES)
def test_staged_code_grows_linearly(write):
    def size(n):
        tree, _ = stage(checked(write(n)[0]), Host([], None, io.StringIO(), io.StringIO()))
        return sum(1 for _ in ast.walk(tree))

    small, medium, large = size(80), size(120), size(160)
    assert large - medium < 1.1 * (medium - small)


@pytest.mark.parametrize("engine", ["direct", "staged", "native"])
def test_very_deep_values_are_printed_compared_and_hashed(engine, tmp_path):
    depth = 1_000_000 if engine == "native" else 20_000
    program = checked(f"""
var list = @Nil
for _ in range({depth}) do list = @Box(list) end
def seen = Map()
seen.set(list, 1)
print(list == list, seen.has(list))
print(len(str(list)))""")
    result = execute(engine, program, tmp_path)
    assert result == (0, f"true true\n{len('@Box()') * depth + len('@Nil')}\n", "")
