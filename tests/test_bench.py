"""The benchmarks print what their twins print, and the command that times them works. Nothing here is timed."""

import re
import shutil
import sys
from xml.etree import ElementTree

import pytest
from engines import call, execute, verify_verdict
from marks import ROOT, programs_in

from brick.semantics.modules import load

PROGRAMS = {path.stem: path for path in programs_in("bench")}
QUICK_ON_DIRECT = {"fib", "queens", "sort_records"}
RUN = [sys.executable, "run.py"]


def output_of(*command, **options):
    result = call(*command, **options)
    assert result.status == 0, result.err
    return result.out


@pytest.mark.parametrize("name", PROGRAMS)
def test_engines_and_twins_agree(name, tmp_path):
    path = PROGRAMS[name]
    size = re.search(r"# sizes: (\d+)", path.read_text())[1]
    verify_verdict(path)
    output_of("cc", "-O1", "-ffp-contract=off", path.with_suffix(".c"), "-o", tmp_path / "twin", "-lm")
    expected = output_of(tmp_path / "twin", size)
    assert expected
    assert output_of(sys.executable, path.with_suffix(".py"), size) == expected
    if shutil.which("node"):
        assert output_of("node", path.with_suffix(".js"), size) == expected
    for engine in ["staged", "native", *(["direct"] if name in QUICK_ON_DIRECT else [])]:
        assert execute(engine, load(str(path)), tmp_path, [size]) == (0, expected, ""), engine


def test_the_command_writes_tables_and_a_chart(tmp_path):
    parts = [f"--only={part}" for part in ["native", "staged", "direct"]]
    files = ["--markdown", tmp_path / "tables.md", "--chart", tmp_path / "chart.svg"]
    printed = output_of(*RUN, "fib", "--size=small", "--repeats=1", *parts, *files, cwd=ROOT / "bench")
    assert printed.strip() == (tmp_path / "tables.md").read_text().strip()
    native, staged, _ = re.findall(r"^\| fib +\| +(\d+\.\d\d) ", printed, re.MULTILINE)
    assert {"fib", native, staged} <= set(ElementTree.parse(tmp_path / "chart.svg").getroot().itertext())


def test_twins_that_disagree_stop_the_command(tmp_path):
    shutil.copytree(ROOT / "bench", tmp_path / "bench")
    (tmp_path / "bench/extra/fib.py").write_text("print(0)")
    result = call(*RUN, "fib", "--size=small", "--only=staged", cwd=tmp_path / "bench")
    assert result.status == 1
    assert "the outputs differ" in result.err


def test_the_generated_program_agrees_with_its_twin(tmp_path):
    generate = [sys.executable, ROOT / "bench/large_program.py", "200"]
    (path := tmp_path / "large.brick").write_text(output_of(*generate))
    assert 200 <= len(path.read_text().splitlines()) < 210
    verify_verdict(path)
    expected = output_of(sys.executable, "-c", output_of(*generate, "py"))
    assert execute("staged", load(str(path)), tmp_path) == (0, expected, "")
