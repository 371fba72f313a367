"""The prompt, through a pipe and on a real terminal."""

import os
import pty
import re
import select
import subprocess
import sys

import pytest

COMMAND = [sys.executable, "-m", "brick", "repl"]


def piped(text, folder=None):
    done = subprocess.run(COMMAND, input=text.encode(), capture_output=True, timeout=60, cwd=folder)
    return done.stdout.decode().splitlines(), done.stderr.decode(), done.returncode


def test_values_are_shown_with_their_types():
    out, err, status = piped(
        '\ufeff1 + 2\r\ndef né = "a"\nvar (a, b) = (1.5, true); a\n\n# nothing\nif b then né else "c"\n'
        'print("hi")\nwrite("no line end")\nvoid\ndef same(x) = x\nsame(@A)\n:type same\n:t function(x) = not x'
    )
    assert (err, status) == ("", 0)
    assert out == [
        "3: int",
        'né: string = "a"',
        "a: float = 1.5",
        "b: bool = true",
        "1.5: float",
        '"a": string',
        "hi",
        "no line end",
        "void: void",
        "same: a => a forall a",
        "@A: @A",
        "a => a forall a",
        "bool => bool",
    ]


def test_an_entry_goes_on_until_it_is_finished():
    out, err, _ = piped(
        "class P\n  var x = 1\n\n  def m() = self.x +\n    1\nend\n[\n  P{}.m(),\n].0\n(P{}.m(),\n 3)\ndo"
    )
    assert out == ["(2, 3): (int, int)"]
    assert re.findall(r"^<entry (\d)>:.*error", err, re.MULTILINE) == ["2", "4"]
    assert "has no `end`" in err


def test_the_rest_of_a_faulty_block_does_not_run():
    out, err, _ = piped('if false do\n  local x = 1\n  print("never")\nend\nprint("after")\n')
    assert (out, err.count("error")) == (["after"], 1)


def test_a_rejected_entry_changes_nothing():
    out, err, status = piped(
        'var xs = [1]\ndef n = 1\ndef n = "two"; push(xs, "s"); print(sqrt(true))\n'
        ':type push(xs, "t")\nn + xs[0]\nxs\nsqrt(4)\n'
    )
    assert out[2:] == ["void", "2: int", f"[1]: {out[0].split(': ')[1].split(' = ')[0]}", "2.0: float"]
    assert (err.count("error:"), status) == (1, 0)


def test_a_failed_entry_declares_nothing_but_keeps_the_types_of_what_it_stored():
    out, err, _ = piped('var v = 1\nv = "s"; def y = 1 // 0\nnope\ny\nv + 1\nprint(v)\n')
    assert out == ["v: int = 1", "s"]
    assert re.findall(r"^<entry (\d)>:.*error", err, re.MULTILINE) == ["2", "3", "4", "5"]
    assert "division by zero" in err
    assert "type error" not in err


def test_a_run_time_error_lists_its_calls_across_entries():
    _, err, _ = piped("def half(n) = 1 // n\nhalf(0)\n")
    assert re.search(r"in half at <entry 1>:1:17\n +in the top level at <entry 2>:1:1", err)


def test_earlier_uses_bind_later_assignments():
    out, err, _ = piped('var v = 1\ndef next() = v + 1\nv = "s"\nnext()\n')
    assert out[-1] == "2: int"
    assert "<entry 2>:1:" in err


def test_load_runs_a_file_apart_from_the_prompts_names(tmp_path):
    (tmp_path / "lib.brick").write_text("def k = 1\n")
    (tmp_path / "my file.brick").write_text('import lib\ndef size() = len("ab") + lib.k\nprint("loaded")\n')
    (tmp_path / "bad.brick").write_text("def size = 1 + true\n")
    out, err, _ = piped(
        "def len = 10\n:load my file.brick\n:load bad.brick\n:load gone.brick\nsize() + len\n"
        'def _ = write_file("lib.brick", "def k = 2")\n:l "my file.brick"\nsize()\n',
        tmp_path,
    )
    assert out[1:] == ["loaded", "size: () => int", "13: int", "loaded", "size: () => int", "4: int"]
    assert "bad.brick:1:" in err
    assert "cannot read gone.brick" in err


def test_commands_input_and_exit():
    out, err, status = piped(":help\n:lod\n:type\n:type var x\nprint(read_line())\nfor it\nexit(7)\nprint(1)\n")
    assert any(":load FILE" in line for line in out)
    assert (out[-1], status) == ('@Some("for it")', 7)
    for words in ("did you mean `:load`", "write `:type EXPRESSION`", "takes one expression"):
        assert words in err
    assert piped(":quit\nprint(1)\n") == ([], "", 0)


class Terminal:
    def __init__(self, folder):
        self.master, slave = pty.openpty()
        environment = {**os.environ, "TERM": "xterm", "XDG_STATE_HOME": str(folder), "PROMPT_TOOLKIT_NO_CPR": "1"}
        environment.pop("NO_COLOR", None)
        # The terminal must be the child's own, or Ctrl-C would send it no signal.
        self.process = subprocess.Popen(COMMAND, env=environment, preexec_fn=lambda: os.login_tty(slave))
        os.close(slave)
        self.seen = self.unmatched = b""

    def type(self, keys, then):
        os.write(self.master, keys.encode())
        while then.encode() not in self.unmatched:
            assert select.select([self.master], [], [], 30)[0], f"no {then!r} in {self.unmatched!r}"
            data = os.read(self.master, 65536)
            self.seen += data
            self.unmatched += data
        self.unmatched = self.unmatched.split(then.encode(), 1)[1]

    def enter(self, keys, then):
        """Type at a fresh prompt, which shows itself by switching on bracketed paste."""
        self.type("", "\x1b[?2004h")
        self.type(keys, then)


@pytest.fixture
def terminal(tmp_path):
    opened = []

    def start():
        opened.append(Terminal(tmp_path))
        return opened[-1]

    yield start
    for each in opened:
        each.process.kill()
        each.process.wait()
        os.close(each.master)


def test_on_a_terminal(terminal, tmp_path):
    first = terminal()
    first.enter("def triple(n) do\rif n == 0 do\rreturn 0\rend\rreturn 3 * int(n)\rend\r", "triple: float => int")
    assert re.search(rb"\x1b\[[0-9;]*35mdef", first.seen)
    first.enter("trip\t", "le")
    first.type("(14)\r", "42: int")
    first.enter("def box = {weight = 7}\r", "box: ")
    first.enter("box.w\t", "eight")
    first.type("\r", "7: int")
    first.enter("half typed\x03", "\x1b[?2004l")
    first.enter('print("go" .. "ing"); while true do end\r', "going")
    first.type("\x03", "interrupted")
    first.enter("def a() = b()\x1b\rdef b() = 5\r", "b: () => int")
    first.enter("do\r\r\r", "has no `end`")
    first.enter("111 * 3\r", "333: int")
    first.enter("\x04", "\x1b[?2004l")
    assert first.process.wait(30) == 0

    history = tmp_path / "brick" / "history"
    assert "+  if n == 0 do\n+    return 0\n+  end\n+  return 3 * int(n)\n+end\n" in history.read_text()
    assert history.stat().st_mode & 0o077 == 0
    second = terminal()
    second.enter("", "brick>")
    second.type("\x1b[A", "111")
    second.type("\r", "333: int")
