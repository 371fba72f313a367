"""The course: its two solutions work, and what it quotes is true."""

import doctest
import io
import os
import re
import runpy
import shlex
import shutil
import sys
from contextlib import chdir, suppress

import pytest
from engines import brick, call
from marks import ROOT, Marks, programs_in

from brick.interpreter.direct import Direct
from brick.interpreter.faults import Exit, Fault
from brick.interpreter.host import Host
from brick.semantics.eval import evaluate
from brick.semantics.modules import load

SOLUTIONS = ROOT / "docs/course/solutions"
PAGES = [*sorted((ROOT / "docs/course").glob("*.md")), ROOT / "docs/study-tools.md"]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def apply_additions(patch, folder):
    """Puts each hunk's new lines before its last line of context, so other edits to the file do not matter."""
    touched = []
    for part in patch.split("\n+++ b/")[1:]:
        name, *hunks = re.split(r"\n@@ .* @@.*", part.split("\n--- a/")[0].rstrip("\n"))
        text = (folder / name).read_text()
        for hunk in hunks:
            lines = hunk.split("\n")[1:]
            added, anchor = "".join(line[1:] + "\n" for line in lines if line[0] == "+"), lines[-1][1:]
            assert not any(line[0] == "-" for line in lines)
            assert text.count(f"\n{anchor}\n") == 1, f"until.patch no longer fits {name}"
            text = text.replace(f"\n{anchor}\n", f"\n{added}{anchor}\n")
        (folder / name).write_text(text)
        touched.append(name)
    return touched


def test_a_new_loop_needs_only_the_front_end_and_eval(tmp_path):
    for folder in ("brick", "runtime"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    touched = apply_additions((SOLUTIONS / "until.patch").read_text(), tmp_path)
    assert [name for name in touched if not name.startswith("brick/syntax/")] == ["brick/semantics/eval.py"]

    settings = os.environ | {"PYTHONPATH": str(tmp_path)}

    def patched(*words):
        return brick(*words, cwd=tmp_path, env=settings)

    program = SOLUTIONS / "until.brick"
    assert brick("check", program).status == 1
    for engine in ("direct", "staged", "native"):
        assert patched("run", "--engine", engine, program) == (0, Marks(program).stream("out"), "")
    assert patched("check", "--system", "hm", program).status == 0
    assert "count: 0 +\n" in call(sys.executable, SOLUTIONS / "signs.py", program, env=settings).out
    (tmp_path / "bad.brick").write_text("do end until 1\n")
    assert "bool" in patched("check", "bad.brick").err


def test_the_sign_analysis_is_short_and_uses_only_the_protocol():
    text = (SOLUTIONS / "signs.py").read_text()
    public = {f"brick.semantics.{name}" for name in ("eval", "machine", "modules", "operations", "paths")}
    assert len(text.splitlines()) < 150
    assert set(re.findall(r"^ *(?:from|import) (brick\S*)", text, re.MULTILINE)) <= {*public, "brick.deep"}


def test_the_sign_analysis_covers_what_runs_really_hold(tmp_path):
    solution = runpy.run_path(str(SOLUTIONS / "signs.py"))
    told = []

    class Audited(Direct):
        def var_new(self, variable, value):
            cell = super().var_new(variable, value)
            owners[cell] = variable
            self.var_set(cell, value, variable.span)
            return cell

        def var_set(self, location, value, span):
            assert solution["sign"](value) in held[owners[location]], span
            told.append(len(held[owners[location]]) < 3)
            if len(told) % 2000 == 0:
                raise Exit(0)
            location.value = value

    for path in programs_in("tests/programs/core/run", "tests/programs/classes"):
        if not Marks(path).lines("rejected") and not Marks(path).lines("engines"):
            program, owners = load(str(path)), {}
            held = solution["analyse"](program).held
            with suppress(Exit, Fault), chdir(tmp_path):
                evaluate(program, Audited(Host([], None, io.StringIO(), io.StringIO())))
    assert sum(told) > 300  # an analysis that says "anything" would be sound too


def sessions():
    for page in PAGES:
        blocks = BLOCK.findall(page.read_text())
        for number, (language, text) in enumerate(blocks):
            if language == "console":
                program = next(code for kind, code in reversed(blocks[:number]) if kind == "brick")
                yield pytest.param(program, text, id=f"{page.stem}-{number}")


def squeezed(text):
    """Registers, blocks and type variables are numbered as they are made, so their numbers do not count."""
    return " ".join(re.sub(r"(%r|\bt|[a-z]\.)\d+", r"\1", text).split())


@pytest.mark.parametrize(("program", "session"), list(sessions()))
def test_commands_print_what_the_pages_show(program, session, tmp_path):
    """A console block is about the brick block before it. A line of `…` stands for lines that are left out."""
    for exchange in re.split(r"^\$ ", session, flags=re.MULTILINE)[1:]:
        command, _, shown = exchange.partition("\n")
        tool, *words = shlex.split(command)
        (tmp_path / next(word for word in words if word.endswith(".brick"))).write_text(program)
        if tool == "brick":
            result = brick(*words, cwd=tmp_path)
        else:
            result = call(sys.executable, ROOT / words[0], *words[1:], cwd=tmp_path)
        printed = squeezed(result.out + result.err)
        for stretch in re.split(r"^…$", shown, flags=re.MULTILINE):
            assert squeezed(stretch) in printed, result.out + result.err


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_quoted_source_is_in_the_file_that_it_names(page):
    for language, text in BLOCK.findall(page.read_text()):
        if language == "python" and (heading := re.match(r"# (\S+\.(?:py|patch))\n", text)):
            source = squeezed(re.sub(r"^\+", "", (ROOT / heading[1]).read_text(), flags=re.MULTILINE))
            for stretch in text[heading.end() :].split("\n\n"):
                assert squeezed(stretch) in source, heading[1]


def test_the_toy_evaluator_of_the_first_chapter_runs():
    blocks = BLOCK.findall((ROOT / "docs/course/1-eval.md").read_text())
    examples = "\n".join(text for language, text in blocks if language == "pycon")
    failed, tried = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(examples, {}, "toy", None, 0))
    assert tried > 0 and failed == 0
