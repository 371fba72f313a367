"""Every program under tests/programs and samples, against the checker and on every engine."""

import pytest
from engines import engines_for, verify_run, verify_verdict
from marks import ROOT, programs_in

PROGRAMS = {str(path.relative_to(ROOT)): path for path in programs_in("tests/programs", "samples")}


@pytest.mark.parametrize("name", PROGRAMS)
def test_verdict(name):
    verify_verdict(PROGRAMS[name])


@pytest.mark.parametrize(("name", "engine"), [(n, e) for n, path in PROGRAMS.items() for e in engines_for(path)])
def test_run(name, engine, tmp_path):
    verify_run(PROGRAMS[name], engine, tmp_path)
