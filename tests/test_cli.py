"""The real command: its statuses, its streams, and that it loses nothing."""

import json
import os
import pty
import resource
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from engines import BRICK, brick, call

ENGINES = ["direct", "staged", "native"]
FOR_EVER = 'while true do print("more") end'


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(text, name="main.brick"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
        return name

    return write


def start(*words, **options):
    return subprocess.Popen([*BRICK, *words], stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options)


@pytest.mark.parametrize(
    "words",
    [[], ["fly"], ["run"], ["run", "missing.brick"], ["run", "."], ["check", "missing.brick"], ["build", "-O7", "x"]],
)
def test_bad_usage_is_status_2(words, write):
    result = brick(*words)
    assert (result.status, result.out) == (2, "")
    assert "error:" in result.err
    assert "Traceback" not in result.err


def test_a_rejected_program_does_not_start(write):
    result = brick("run", write('print("started")\nprint(1 + true)'))
    assert (result.status, result.out) == (1, "")
    assert "main.brick:2:" in result.err


def test_without_the_checker_a_type_error_is_met_at_run_time(write):
    result = brick("run", "--no-check", write('print("started")\nprint(1 + true)'))
    assert (result.status, result.out) == (3, "started\n")
    assert result.err.startswith("main.brick:2:9: error: type error")
    assert brick("run", "--no-check", "--engine", "staged", "main.brick").status == 2


@pytest.mark.parametrize("engine", ["staged", "native"])
@pytest.mark.parametrize("words", [["--", "-x"], ["--engine", "", "a b", "--", "-h"]])
def test_all_that_follows_the_file_is_the_programs(engine, words, write):
    assert brick("run", "--engine", engine, write("print(args())"), *words).out == json.dumps(words) + "\n"


@pytest.mark.parametrize("engine", ["direct", "staged"])
def test_a_run_time_error_shows_the_line_and_the_folded_calls(engine, write):
    path = write(
        "def last(xs) = slice(xs, 2, 5)\n"
        "def down(n) = if n == 0 then map([[1]], last) else down(n - 1)\n"
        "print(down(500))"
    )
    heading, line, _, *calls = brick("run", "--engine", engine, path).err.splitlines()
    assert heading == "main.brick:1:16: error: out of bounds: index 5, length 1"
    assert line.endswith("def last(xs) = slice(xs, 2, 5)")
    assert calls == [
        "  in last at main.brick:1:16",
        "  in down at main.brick:2:30",
        "  in down at main.brick:2:52",
        "  ... this call 499 more times",
        "  in the top level at main.brick:3:7",
    ]


def test_check_reports_on_every_file_and_as_json(write):
    good, bad = write("def n = 1", "good.brick"), write("print(nothing)", "bad.brick")
    assert brick("check", "--types", good) == (0, "n: int\n", "")
    result = brick("check", "--json", "--types", bad, good)
    report = json.loads(result.out)
    assert (result.status, result.err) == (1, "")
    assert [found["title"] for found in report["diagnostics"]] == ["unknown name `nothing`"]
    assert report["types"] == [{"file": "good.brick", "name": "n", "type": "int"}]


def test_running_imports_no_library_that_it_does_not_need(write):
    imported = call(sys.executable, "-X", "importtime", "-m", "brick", "run", write("print(1)")).err
    assert "brick.checker" in imported
    assert [name for name in ("llvmlite", "rich", "pygls", "prompt_toolkit", "grandalf") if name in imported] == []


@pytest.mark.parametrize("engine", ENGINES)
def test_names_and_texts_stay_text(engine, write):
    text = """%s %n \\" \\\\ [bold] {0} '; \\0 \\${x}"""
    source = f'def None = {{__class__ = "{text}", é = 1}}\nprint(None.__class__)\npanic("[/red] %d")'
    path = write(source, """é dir/-a "b" 'c' $(d) %s [red].brick""")
    result = brick("run", "--engine", engine, path)
    assert (result.status, result.out) == (3, """%s %n " \\ [bold] {0} '; \0 ${x}\n""")
    assert result.err.startswith(f"{path}:3:1: error: [/red] %d\n")


@pytest.mark.parametrize("engine", ENGINES)
def test_input_and_output_are_utf_8_in_any_locale(engine, write):
    path = write("while read_line() is @Some(line) do print([line]) end")
    locale = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    with start("run", "--engine", engine, path, stdin=subprocess.PIPE, env=locale) as child:
        out, _ = child.communicate(b"\xef\xbb\xbf\xc3\xa9\r\na\rb\n\xff\xe2\x82")
    assert out.decode() == '["é"]\n["a\\rb"]\n["\ufffd\ufffd"]\n'


@pytest.mark.parametrize("engine", ENGINES)
def test_a_prompt_is_shown_before_a_read(engine, write):
    with start("run", "--engine", engine, write('write("? ")\nprint(read_line())'), stdin=subprocess.PIPE) as child:
        assert child.stdout.read(2) == b"? "
        assert child.communicate(b"yes\n") == (b'@Some("yes")\n', b"")


@pytest.mark.parametrize("engine", ENGINES)
def test_a_closed_pipe_ends_the_program_quietly(engine, write):
    with start("run", "--engine", engine, write(FOR_EVER)) as child:
        child.stdout.read(5)
        child.stdout.close()
        assert (child.stderr.read(), child.wait()) == (b"", 0)


@pytest.mark.parametrize(
    ("words", "text", "status"),
    [(["check"], "print(nope)", 1), (["check", "--json"], "print(nope)", 1), (["run"], "exit(7)\nprint(1)", 7)],
)
def test_a_closed_pipe_does_not_change_the_verdict(words, text, status, write):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as closed:
        assert subprocess.run([*BRICK, *words, write(text)], stdout=closed, stderr=closed).returncode == status


@pytest.mark.parametrize("engine", ENGINES)
def test_a_full_disk_is_an_error(engine, write):
    with open("/dev/full", "w") as full:
        done = subprocess.run([*BRICK, "run", "--engine", engine, write("print(1)")], stdout=full, stderr=-1)
    assert (done.returncode, done.stderr) == (3, b"error: cannot write output: No space left on device\n")


@pytest.mark.parametrize("engine", ["direct", "staged"])
@pytest.mark.parametrize("grow", ["all = (all, array(10_000, 1))", "text ..= text"])
def test_an_interpreter_that_fills_the_memory_says_where(engine, grow, write):
    path = write(f'var all, text = "a"\nwhile true do {grow} end')
    limit = (300 << 20, 300 << 20)
    result = brick("run", "--engine", engine, path, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, limit))
    assert result.status == 3
    assert result.err.startswith("main.brick:2:")
    assert "error: out of memory" in result.err


@pytest.mark.parametrize("engine", ENGINES)
def test_ctrl_c_ends_cleanly(engine, write):
    with start("run", "--engine", engine, write('eprint("ready")\nwhile true do end')) as child:
        assert child.stderr.readline() == b"ready\n"
        child.send_signal(signal.SIGINT)
        assert child.communicate() == (b"", b"")
    assert child.returncode == -signal.SIGINT


def test_build_names_its_output_after_the_source(write, tmp_path):
    path = write("print(6 * 7)", "src/answer.brick")
    for emit in ("exe", "llvm", "asm", "obj"):
        assert brick("build", path, "-O1", "--emit", emit) == (0, "", "")
    assert call("./answer").out == "42\n"
    assert "define" in (tmp_path / "answer.ll").read_text()
    assert ".text" in (tmp_path / "answer.s").read_text()
    assert (tmp_path / "answer.o").read_bytes().startswith(b"\x7fELF")


@pytest.mark.parametrize("command", ["build", "explain"])
@pytest.mark.parametrize("output", ["main.brick", "geo.brick", "other.brick", "link", "hard", ".", "no/folder"])
def test_an_output_never_replaces_a_source(command, output, write, tmp_path):
    sources = {"main.brick": "import geo", "geo.brick": "def x = 1", "other.brick": "print(1)"}
    for name, text in sources.items():
        write(text, name)
    os.symlink("main.brick", "link")
    os.link("geo.brick", "hard")
    assert brick(command, "main.brick", "-o", output).status == 2
    assert {name: (tmp_path / name).read_text().strip() for name in sources} == sources


def test_without_a_c_compiler_only_build_is_refused(write, tmp_path):
    path, old = write("print(1)"), tmp_path / write("old", "out")
    bare = os.environ | {"CC": str(tmp_path / "absent")}
    result = brick("build", path, "-o", old, env=bare)
    assert (result.status, old.read_text()) == (2, "old\n")
    assert "install" in result.err.lower()
    assert brick("run", path, env=bare) == (0, "1\n", "")


def test_an_interrupted_build_leaves_the_old_output_and_nothing_else(write, tmp_path):
    path, old = write("print(1)"), tmp_path / write("old", "out")
    slow = tmp_path / write(f"#!/bin/sh\necho > {tmp_path}/started\nexec sleep 60", "slow-cc")
    slow.chmod(0o700)
    os.mkfifo("started")
    os.mkdir("scratch")
    surroundings = os.environ | {"CC": str(slow), "TMPDIR": str(tmp_path / "scratch")}
    with start("build", path, "-o", old, env=surroundings, start_new_session=True) as child:
        (tmp_path / "started").read_text()
        os.killpg(child.pid, signal.SIGINT)
        assert child.communicate() == (b"", b"")
    assert (child.returncode, old.read_text()) == (-signal.SIGINT, "old\n")
    assert sorted(os.listdir()) == ["main.brick", "out", "scratch", "slow-cc", "started"]
    assert os.listdir("scratch") == []


def test_the_cache_may_be_shared_damaged_or_unusable(write, tmp_path):
    cache = tmp_path / "cache"

    def run(number, cache=cache):
        path = write(f"print({number})", f"p{number}.brick")
        return brick("run", "--engine", "native", path, env=os.environ | {"BRICK_CACHE": str(cache)})

    with ThreadPoolExecutor() as pool:
        assert list(pool.map(run, [1, 2])) == [(0, "1\n", ""), (0, "2\n", "")]
    assert cache.stat().st_mode & 0o777 == 0o700
    for entry in cache.iterdir():
        entry.write_bytes(entry.read_bytes()[:-20] + bytes(20 * [7]))
    assert run(1) == (0, "1\n", "")
    assert run(1, tmp_path / "p1.brick" / "cache") == (0, "1\n", "")


def test_an_unchanged_program_reuses_its_binary(write):
    def run():
        result = call(sys.executable, "-X", "importtime", "-m", "brick", "run", "--engine", "native", "main.brick")
        return result.out, "llvmlite.binding" in result.err

    write("import geo\nprint(geo.sides)")
    write("def sides = 3", "geo.brick")
    assert [run(), run()] == [("3\n", True), ("3\n", False)]
    write("def sides = 4", "geo.brick")
    assert run() == ("4\n", True)


def test_a_long_build_shows_its_progress_on_a_terminal_only(write, tmp_path):
    slow = tmp_path / write('#!/bin/sh\nsleep 1.2\nexec cc "$@"', "slow-cc")
    slow.chmod(0o700)
    terminal, its_end = pty.openpty()
    command = [*BRICK, "build", write("print(1)")]
    assert subprocess.run(command, stderr=its_end, env=os.environ | {"CC": str(slow)}).returncode == 0
    os.write(its_end, b".")
    assert b" s] " in os.read(terminal, 4096)
    assert call(*command, env=os.environ | {"CC": str(slow)}) == (0, "", "")
