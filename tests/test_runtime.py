"""The C runtime, through real binaries."""

import math
import os
import random
import resource
import shlex
import struct
import subprocess

import pytest
from engines import call, execute
from marks import ROOT, Marks
from native import checked, executable, run

from brick.compiler import generator
from brick.compiler.toolchain import C_FLAGS, find_compiler
from brick.semantics.modules import load

WARNINGS = ["-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wshadow", "-Wstrict-prototypes", "-Werror"]


def test_it_compiles_without_warnings(tmp_path):
    source = ROOT / "runtime/runtime.c"
    assert call(*find_compiler(), *C_FLAGS, *WARNINGS, "-c", source, "-o", tmp_path / "runtime.o") == (0, "", "")


EVERY_ROUTINE = """
def lines_read = [read_line(), read_line()], rest = read_all()
print(lines_read, upper(rest), lower(rest), find(rest, "→"), repeat("", 3), repeat(rest, 3), args())
print(write_file("f", rest), read_file("f"), read_file("missing"), read_line(), read_all() == "")
print(-9223372036854775808, 5e-324, 1e22, 0.1, fixed(1e308, 1100) < "2", parse_float("1.5"), chr(0x1F600), str([""]))
var list = @Nil, text = ""
def all = [], seen = Map()
for i in range(3000) do
  list = @Cons(i, list)
  text ..= str(i)
  push(all, text)
  seen.set(substr(rest, 0, i % len(rest)), all)
end
push(all, join(slice(all, 0, 100), "é"))
def ring = {next = @None}
ring.next = @Some(ring)
eprint(ring)
print(list == list, seen.size(), len(text), clock() > 0, len(array(100000, "x")))
print(all[-1])
"""


def test_it_has_no_undefined_behaviour(tmp_path, monkeypatch):
    monkeypatch.setenv("CC", shlex.join([*find_compiler(), "-fsanitize=undefined", "-fno-sanitize-recover=all"]))
    stdin = "\ufeffone\r\n\nMixed Case, é → the end"
    status, out, err = execute("staged", checked(EVERY_ROUTINE), tmp_path, ["à"], stdin)
    for engine in ("native", "native-stress"):
        result = execute(engine, checked(EVERY_ROUTINE), tmp_path, ["à"], stdin)
        assert (result.status, result.out) == (status, out)
        assert err.startswith(result.err)
    for path in sorted(ROOT.glob("tests/programs/layouts/*.brick")):
        result = execute("native-stress", load(str(path)), tmp_path)
        assert (result.status, result.out) == (Marks(path).status, Marks(path).stream("out")), result.err


# The collector


@pytest.mark.parametrize(
    "step",
    [
        "live[i % 1000] = {id = i, next = @None}",
        "def a = {id = i, next = @None}, b = {id = i, next = @Some(a)}; a.next = @Some(b); live[i % 1000] = a",
        "if i % 3000 == 0 do live[i % 7].id = len(array(100_000 + i % 5000, str(i))) end",
    ],
    ids=["structs", "cycles", "large arrays"],
)
def test_thirty_million_short_lived_objects_fit_in_a_small_heap(step, tmp_path):
    text = "def live = array(1000, {id = 0, next = @None})\ndef step(i) do\n"
    text += f"{step}\nend\nfor i in range(30_000_000) do step(i) end\nprint(live[0] == live[0])"
    assert run(text, tmp_path, BRICK_HEAP_LIMIT="32") == (0, "true\n", "")


@pytest.mark.skipif(not os.path.exists("/proc/self/status"), reason="needs /proc")
def test_the_heap_is_sized_to_what_is_live(tmp_path):
    text = """
def megabytes(key) do
  if read_file("/proc/self/status") is @Ok(text) do
    return expect(parse_int(words(split(text, key)[1])[0]), "a size") // 1024
  end
  panic("no status")
end
def live = array(1000, [0])
def churn() do for i in range(30_000_000) do live[i % 1000] = [i] end end
churn()
print(megabytes("VmHWM:"))
def big = []
for i in range(200) do push(big, array(125_000, i)) end
print(megabytes("VmRSS:"))
while len(big) > 0 do pop(big) end
churn()
print(megabytes("VmRSS:"))
"""
    small, grown, shrunk = map(int, run(text, tmp_path).out.split())
    assert small < 16 < 190 < grown
    assert shrunk < 64


def test_a_list_of_ten_million_nodes_is_marked_and_compared(tmp_path):
    text = "var list = @Nil\nfor i in range(10_000_000) do list = @Cons(list, i) end\nprint(list == list)"
    assert run(text, tmp_path) == (0, "true\n", "")


@pytest.mark.parametrize(
    "statement",
    ["list = @Cons(1, list)", "push(items, 1)", "text ..= text", "items = array(1 << 61, 1)", "text = str([text])"],
)
def test_exhaustion_is_an_error_with_a_place(statement, tmp_path):
    text = f'var list = @Nil, items = [], text = "ab"\nprint("start")\nwhile clock() > 0 do\n{statement}\nend\n'
    status, out, err = run(text + "print(list, items, text)", tmp_path, BRICK_HEAP_LIMIT="32")
    assert (status, out) == (3, "start\n")
    assert err.startswith("main.brick:4:")
    assert err.endswith(": error: out of memory\n")


@pytest.mark.parametrize(
    ("text", "message"),
    [("def xs = []\nwhile true do push(xs, [1]) end", "out of memory"), ("def f() = f() + 1\nf()", "stack overflow")],
)
def test_a_limit_on_address_space_gives_errors_and_no_signal(text, message, tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (128 << 20, 128 << 20))

    status, out, err = call(executable(f'print("start")\n{text}', tmp_path), preexec_fn=limit)
    assert (status, out) == (3, "start\n")
    assert message in err


def test_stress_exposes_a_lost_root(tmp_path, monkeypatch):
    def mark_nothing(e):
        e.ret([])
        e.finish()

    text = """
var kept = [0]
def keep(depth) do
  if depth > 0 do keep(depth - 1) else do kept = array(1000, 7) end
  write("")
end
def total() = fold(kept, 0, function(sum, x) = sum + (x & 0xff))
keep(50)
for i in range(9) do write(substr(str([i]), 0, 0)) end
print(total())
"""
    assert run(text, tmp_path, BRICK_GC_STRESS="1").out == "7000\n"
    monkeypatch.setattr(generator, "write_marker", mark_nothing)
    assert run(text, tmp_path).out == "7000\n"
    assert run(text, tmp_path, BRICK_GC_STRESS="1").out == f"{1000 * 0xDB}\n"


def test_appending_to_many_strings_in_turn_copies_little(tmp_path):
    """If each `..=` copied, this would move terabytes, and meet the timeout."""
    text = """
def texts = ["", "", "→"]
for i in range(6_000_000) do texts[i % 3] = texts[i % 3] .. "a" .. str(i % 10) end
for _ in range(4_000_000) do texts[0] ..= "b" end
print(map(texts, len))
"""
    assert run(text, tmp_path).out == "[8000000, 4000000, 4000001]\n"


# Text, against Python's


def test_floats_are_written_as_python_writes_them(tmp_path):
    chance = random.Random(1)
    numbers = [struct.unpack("d", chance.randbytes(8))[0] for _ in range(5000)]
    numbers += [2.0**power for power in range(-1074, 1024)]
    numbers += [chance.randrange(-9999, 9999) * 10.0**power for power in range(-25, 25) for _ in range(40)]
    text = "".join(f"{number!r}\n" for number in numbers if math.isfinite(number))
    echo = "while read_line() is @Some(line) do print(expect(parse_float(line), line)) end"
    assert call(executable(echo, tmp_path), stdin=text).out == text


def test_bad_utf_8_is_replaced_as_python_replaces_it(tmp_path):
    edges = b"a\n\x7f\x80\x8f\x90\x9f\xa0\xbf\xc0\xc2\xdf\xe0\xe1\xed\xef\xf0\xf1\xf4\xf5\xff"
    data = bytes(random.Random(2).choices(edges, k=200_000)) + b"\n\xf0\x9f"
    echo = 'for _ in range(5000) do print(expect(read_line(), "a line")) end\nwrite(read_all())'
    done = subprocess.run(executable(echo, tmp_path), input=data, capture_output=True, check=True)
    assert done.stdout == data.decode(errors="replace").encode()
