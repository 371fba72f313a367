"""What the generated code looks like. That it does the right thing is shown by tests/programs."""

import os
import platform
import re
import shutil
import sys

import pytest
from engines import brick, call
from marks import ROOT
from native import checked, executable, run

from brick.compiler import specialise
from brick.compiler.analysis import analyse
from brick.compiler.build import Options, build
from brick.compiler.generator import generate
from brick.compiler.listing import listings
from brick.compiler.toolchain import find_compiler
from brick.diagnostics.data import Unable

ALLOCATION = re.compile(r"@brick_(new|new_items|refill)\(")
on_x86 = pytest.mark.skipif(platform.machine() != "x86_64", reason="it names this processor's instructions")


def emitted(text, emit="llvm", **options):
    return build(checked(text), Options(emit=emit, **options)).decode()


def copies_of(name, text):
    return [listing for listing in listings(checked(text)) if listing.code and listing.code.name == name]


def titles_of(name, text):
    return sorted(str(copy) for copy in generate(checked(text)).specialisations if str(copy).startswith(f"{name}("))


def test_successive_ifs_give_code_linear_in_their_number():
    def size(count):
        ifs = "".join(f"if x % 7 == {n % 7} do x += {n} else do x -= 1 end\n" for n in range(count))
        return generate(checked(f"var x = len(args())\n{ifs}print(x)")).text().count("\n")

    small, medium, large = size(70), size(140), size(210)
    assert large - medium == medium - small


def test_a_function_is_specialised_on_the_shapes_of_its_arguments():
    text = "def twice(x) = x + x\nprint(twice(1), twice(2), twice(1.5), map([1, 0.5], twice))"
    assert titles_of("twice", text) == ["twice(float): float", "twice(int | float): int | float", "twice(int): int"]


def test_structs_that_are_built_alike_share_a_copy():
    text = "def x_of(p) = p.x\nprint(x_of({x = 1}), x_of({x = 2}), x_of({x = 0.5}))"
    assert titles_of("x_of", text) == ["x_of({x: float}): float", "x_of({x: int}): int"]


def test_each_map_keeps_its_own_shapes():
    text = 'def a = Map(), b = Map()\nprint(a.size(), b.size())\na.set(1, 0.5); b.set("k", true)\n'
    text += 'print(a.get(1), b.get("k"))'
    assert titles_of("Map.get", text) == [
        "Map.get(Map, int): @None | @Some(float)",
        "Map.get(Map, string): @None | @Some(bool)",
    ]


def test_past_the_budget_a_general_copy_serves_all_calls(monkeypatch, tmp_path):
    monkeypatch.setattr(specialise, "BUDGET", 0)
    steps = "".join(f"def f{n + 1}(x) = f{n}((x, 1)) + f{n}([x])\n" for n in range(8))
    text = f"def f0(x) = len(str(x))\n{steps}print(f8(0))"
    assert len(analyse(checked(text)).specialisations) < 2**8 // 4
    assert run(text, tmp_path).out == f"{2**8 * (1 + 8 * (5 + 2) // 2)}\n"


SHAPES = """
class Square
  var side: float
  def area() = self.side * self.side
end
class Disc
  var radius: float
  def area() = 3.0 * self.radius * self.radius
end
def shapes = [Square{side = 1.0}, Disc{radius = 2.0}]
for shape in shapes do print(shape == shape) end
"""


@pytest.mark.parametrize(
    "text",
    [
        SHAPES + "def f(shape) = shape.area()\nprint(map(shapes, f))",
        "def f(a, b) = {x = a.x + b.x, y = a.y + b.y}\nprint(f({x = 1.0, y = 2.0}, {x = 3.0, y = 4.0}))",
        "def f(x) = if x > 0 then @Some((x, 0.5)) else @None\nprint(f(len(args())))",
        "def f(x) = function(y) = x + y\nprint(f(1)(2))",
    ],
    ids=["method call", "struct that never changes", "option of a tuple", "closure"],
)
def test_what_needs_no_allocation_even_unoptimised(text):
    [copy] = copies_of("f", text)
    assert not ALLOCATION.search(copy.before)
    assert not re.search(r"call \S+ %", copy.before)  # no call is indirect


def test_an_object_that_does_not_escape_is_optimised_away():
    [copy] = copies_of("f", "def f(n) do\ndef box = {count = n}\nbox.count += 1\nreturn box.count\nend\nprint(f(1))")
    assert ALLOCATION.search(copy.before)
    assert not ALLOCATION.search(copy.after)


def test_only_many_layouts_need_type_tables():
    def has_tables(count):
        structs = ", ".join(f"{{f{n} = 0, x = {n}}}" for n in range(count))
        return "@tables" in generate(checked(f"for s in [{structs}] do print(s.x) end")).text()

    assert has_tables(20)
    assert not has_tables(3)


STENCIL = """
def n = len(args()) + 100, rows = [array(n, 1.0), array(n, 2.0)]
def smooth(to, from) do
  for i in range(1, n - 1) do rows[to][i] = rows[from][i - 1] * 0.3 + rows[from][i + 1] end
end
smooth(len(args()), 1)
print(rows)
"""


def test_a_counted_loop_is_vectorised_in_spite_of_its_checks():
    assert "fmul <2 x double>" in emitted(STENCIL)
    assert "x double>" not in emitted(STENCIL, level=0)


@on_x86
def test_only_the_native_cpu_gets_wide_vectors_and_neither_fuses():
    portable, native = emitted(STENCIL, "asm"), emitted(STENCIL, "asm", native_cpu=True)
    assert "%ymm" not in portable
    assert "vfm" not in native
    if os.path.exists("/proc/cpuinfo") and " avx2 " in open("/proc/cpuinfo").read():  # noqa: SIM115
        assert "%ymm" in native


def test_calls_of_libm_are_neither_folded_nor_rewritten():
    code = emitted("def x = clock()\nprint(pow(x, 2), pow(x, 0.5), pow(2, x), sin(1), exp(log(x)))")
    assert [len(re.findall(f"call double @{name}\\(", code)) for name in ("pow", "sin", "exp", "log")] == [3, 1, 1, 1]


@pytest.mark.parametrize("level", range(4))
def test_a_runaway_tail_call_overflows_the_stack_at_every_level(level, tmp_path):
    binary = executable('def spin(n) = spin(n)\nprint("before")\nspin(0)', tmp_path, level=level)
    assert call(binary) == (3, "before\n", "main.brick:1:15: error: stack overflow\n")


def test_a_huge_function_is_left_unoptimised_and_the_others_are_not(tmp_path):
    calls = "".join(f"push(all, {{value = step({n})}})\n" for n in range(3000))
    text = f"def all = []\ndef step(n) = n + len(all)\n{calls}print(all[2999], all[0] == all[0])\nprint(all[3000])"
    assert generate(checked(text)).unoptimised == ["@brick_main"]
    assert run(text, tmp_path, BRICK_GC_STRESS="50") == (
        3,
        "{value = 5998} true\n",
        "main.brick:3004:7: error: out of bounds: index 3000, length 3000\n",
    )


def test_the_code_does_not_depend_on_the_hash_seed():
    script = (
        "import sys; from brick.deep import make_room; make_room()\n"
        "from brick.compiler.generator import generate; from brick.semantics.modules import load\n"
        "for path in sys.argv[1:]: print(generate(load(path), for_speed=True).text())"
    )
    paths = sorted([*ROOT.glob("tests/programs/layouts/*.brick"), *ROOT.glob("samples/*.brick")])
    first, second = (
        call(sys.executable, "-c", script, *paths, env=os.environ | {"PYTHONHASHSEED": seed}) for seed in "12"
    )
    assert first.status == 0
    assert first == second


def test_an_object_file_holds_the_program_and_not_the_runtime(tmp_path):
    (tmp_path / "main.o").write_bytes(build(checked("print([1, 2.5])"), Options(emit="obj")))
    linked = call(*find_compiler(), "main.o", ROOT / "runtime/runtime.c", "-lm", "-pthread", cwd=tmp_path)
    assert linked.status == 0, linked.err
    assert call(tmp_path / "a.out").out == "[1, 2.5]\n"


@pytest.mark.skipif(not shutil.which("ldd"), reason="needs ldd")
def test_a_binary_needs_only_libc_and_libm(tmp_path):
    libraries = re.findall(r"^\s*(lib\w+)", call("ldd", executable("print(sin(clock()))", tmp_path)).out, re.M)
    assert "libc" in libraries
    assert set(libraries) <= {"libc", "libm", "libpthread"}


@pytest.mark.parametrize("command", ["false", "no-such-compiler", "'unclosed"])
def test_a_c_compiler_that_does_not_work_is_named(command, monkeypatch):
    monkeypatch.setenv("CC", command)
    with pytest.raises(Unable, match=f"`{command}`.*install"):
        build(checked("print(1)"), Options())


def test_zig_serves_where_there_is_no_c_compiler(tmp_path):
    pytest.importorskip("ziglang")
    (tmp_path / "main.brick").write_text('print("from zig", 0.1 + 0.2)\n')
    variables = {name: value for name, value in os.environ.items() if name != "CC"} | {"PATH": ""}
    assert brick("build", "main.brick", cwd=tmp_path, env=variables).status == 0
    assert call(tmp_path / "main").out == "from zig 0.30000000000000004\n"
