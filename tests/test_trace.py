"""`brick trace`, and the wrapper that it is built on."""

import io
import os
import pty
import subprocess
from contextlib import chdir, suppress

import pytest
from engines import BRICK, brick
from marks import ROOT, Marks, programs_in

from brick.compiler.generator import generate
from brick.diagnostics.excerpts import cells
from brick.interpreter.host import Host
from brick.semantics.eval import evaluate
from brick.semantics.modules import load, load_source
from brick.source import Source
from brick.tools.hm.infer import Inference
from brick.tools.trace import command, main
from brick.tools.trace.wrapper import traced

COLLATZ = """def collatz(n) do
  var steps = 0
  while n != 1 do
    if n % 2 == 0 do
      n //= 2
    else do
      n = 3 * n + 1
    end
    steps += 1
  end
  return steps
end
print(collatz(4))
"""


def trace(program, instance=None, arguments=(), stdin=""):
    program = load_source(Source("test.brick", program)) if isinstance(program, str) else program
    out, err = io.StringIO(), io.StringIO()
    status = main(program, instance, Host(arguments, io.BytesIO(stdin.encode()), out, err))
    return status, out.getvalue(), err.getvalue()


def steps(text, primitive):
    lines = [" ".join(line.split("│", 1)[1].split()) for line in text.splitlines()]
    return [line.removeprefix(primitive).strip() for line in lines if line.split()[:1] == [primitive]]


def test_one_cond_three_ways():
    direct, checker, compiler = (trace(COLLATZ, instance)[1] for instance in command.INSTANCES)
    assert steps(direct, "cond") == ["true → yes"] * 4 + ["false → no"]
    assert steps(checker, "cond") == ["bool → yes, no"] * 2
    assert len(steps(compiler, "cond")) == 2 and compiler.count("br i1 ") >= 2
    assert steps(direct, "fixiter") == ["again ×2, next → next"]
    assert "next ×2 → next" in steps(checker, "coalesce")
    assert "→ next at join." in steps(compiler, "coalesce")[-1]
    assert " <: int\n" in checker
    assert "   5 │   n //= 2\n" in direct and "n = 3 * n + 1" not in direct


def test_side_by_side_lines_up_the_sites():
    status, out, _ = trace(COLLATZ)
    rows = [[cell.strip() for cell in line.split("│")[1:]] for line in out.splitlines()]
    assert (status, rows[0], rows[-1]) == (0, ["primitive", "direct", "checker", "compiler"], ["2"])
    assert ["literal 4", "→ 4", "→ int", "→ int 4"] in rows
    assert ["literal 3", "·", "→ int", "→ int 3"] in rows  # the run never takes that branch


def test_the_wrapper_fits_any_machine_and_changes_nothing():
    program, seen = load_source(Source("test.brick", COLLATZ)), set()

    def watch(name, primitive, operands):
        seen.add(name)
        return primitive(*operands)

    inference = Inference()
    evaluate(program, traced(inference, watch))
    assert {"cond", "coalesce", "fixiter", "letrec"} <= seen
    assert inference.type_of(program.top_level[0]).startswith("int => ")
    assert generate(program, lambda machine: traced(machine, watch)).text() == generate(program).text()


def test_the_prelude_is_hidden_but_not_what_it_calls():
    out = trace("print(map([1, 2], function(x) = x * 7))\n", "direct")[1]
    assert steps(out, "body") == ["function (1)", "function (2)"]
    assert "push" not in out and " out │ [7, 14]\n" in out


def test_columns_line_up_and_text_stays_text():
    out = trace('print("日本語 \\u{1b}[31m [bold] \\u{202e}", repeat("x", 100000))\n')[1]
    table = [line for line in out.splitlines() if line.startswith("     │")]
    assert len({cells(line.rpartition("│")[0]) for line in table}) == 1
    assert "\x1b" not in out and "\u202e" not in out and max(map(cells, table)) <= 140


@pytest.mark.parametrize("instance", [None, "direct"])
def test_the_status_is_that_of_the_run(instance):
    assert trace("exit(7)\n", instance)[0] == 7
    status, out, err = trace("print(1 // 0)\n", instance)
    assert status == 3 and "1, 0 → (stops)" in out and "test.brick:1:9: error: division by zero" in err
    assert " out │ a b\n" in trace("print(args()[0], read_all())\n", instance, ["a"], "b")[1]


def test_a_run_that_never_ends_is_cut_short(monkeypatch):
    monkeypatch.setattr(command, "LONGEST_RUN", 500)
    status, out, err = trace("var i = 0\nwhile true do i += 1 end\n")
    assert status == 0 and "stopped after 500 steps" in err and len(out.splitlines()) < 40


def test_programs_do_the_same_when_traced(tmp_path):
    folders = ["tests/programs/classes", "tests/programs/annotations", "tests/programs/library/modules"]
    paths = [path for path in programs_in(*folders) if not Marks(path).lines("rejected")]
    for path in [*paths[::2], ROOT / "tests/programs/core/run/tuple_places.brick"]:
        with chdir(tmp_path):
            status, out, _ = trace(load(str(path)))
        printed = [line[7:] for line in out.splitlines() if line.startswith(" out │")]
        assert (status, printed) == (Marks(path).status, Marks(path).texts("out")), path


def test_a_rejected_program_is_traced_in_the_checker_and_never_run(tmp_path):
    (tmp_path / "p.brick").write_text('write_file("made", "")\nprint(1 + "a", missing)\n')
    for words in [(), ("--instance", "checker"), ("--instance", "direct"), ("--instance", "compiler")]:
        result = brick("trace", "p.brick", *words, cwd=tmp_path)
        assert result.status == 1 and "p.brick:2:16: error" in result.err
        assert ("primitive +" in result.out) == (words[1:] in [(), ("checker",)])
    assert not (tmp_path / "made").exists()


def test_an_endless_trace_ends_when_its_reader_does(tmp_path):
    (tmp_path / "p.brick").write_text("while true do print(1) end\n")
    words = [*BRICK, "trace", "--instance", "direct", "p.brick"]
    with subprocess.Popen(words, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert b"while true" in process.stdout.readline()
        process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (0, b"")


@pytest.mark.parametrize("no_color", ["", "1"])
def test_a_terminal_gets_colour_and_its_own_width(tmp_path, no_color):
    (tmp_path / "p.brick").write_text('print("a", 1)\n')
    reader, writer = pty.openpty()
    settings = os.environ | {"COLUMNS": "80", "TERM": "xterm", "NO_COLOR": no_color}
    with subprocess.Popen([*BRICK, "trace", "p.brick"], cwd=tmp_path, stdout=writer, env=settings):
        os.close(writer)
        shown = b""
        with suppress(OSError):
            while data := os.read(reader, 4096):
                shown += data
    os.close(reader)
    assert (b"\x1b[" in shown) != bool(no_color)
    assert not no_color or max(map(len, shown.decode().splitlines())) <= 80
