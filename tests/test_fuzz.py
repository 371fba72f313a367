"""A fixed run of random programs, and proof that such a run can fail: bugs are planted, and must be caught."""

import __future__

import inspect
import shutil
import sys
import textwrap
from collections import Counter

import pytest
from engines import call
from fuzz.campaign import Plan, attempt, program_for, shrunk
from fuzz.oracles import Find, Trial, examine
from fuzz.tree import text
from marks import ROOT

from brick.checker import simplify
from brick.checker.display.show import Printer
from brick.checker.machine import TypeRules
from brick.checker.scheme import Scheme
from brick.checker.solver import Solver
from brick.compiler import toolchain
from brick.interpreter.staged.fusion import Fusion

BATCH = 50
GOES_WRONG = "an accepted program goes wrong"


def run_batch(first, plan):
    totals = Counter()
    for seed in range(first, first + BATCH):
        done, find = attempt(seed, plan)
        if find:
            program, find = shrunk(seed, plan, find)
            pytest.fail(f"--seed {seed}: {find.kind}\n\n{program}\n{find.details}", pytrace=False)
        totals += done
    return totals


@pytest.mark.parametrize("first", range(0, 5 * BATCH, BATCH))
def test_typed_programs_and_their_mutants(first):
    totals = run_batch(first, Plan(native=0.2))
    assert totals["well typed", "accepted"] == BATCH // 2
    assert totals["well typed", "staged"] >= BATCH // 2 - 3
    assert totals["well typed", "native-stress"] + totals["mutant", "native-stress"] > 0
    # Mutants are of use only if they fall on both sides of the line.
    assert totals["mutant", "accepted"] > 0
    assert totals["mutant", "rejected, and would go wrong"] > 0


def test_untyped_programs():
    assert run_batch(0, Plan(native=0.1, untyped=True))["untyped", "types pasted back"] > BATCH // 2


def test_the_command_gives_the_same_programs_under_any_hash_seed(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "tests"))
    monkeypatch.setenv("PYTHONHASHSEED", "123")
    assert call(sys.executable, "-m", "fuzz", "--show", "--seed", "7").out == text(program_for(7, Plan()))
    result = call(sys.executable, "-m", "fuzz", "--seed", "0", "--count", "4", "--jobs", "2", "--native", "0")
    assert (result.status, result.out.splitlines()[-1][:10]) == (0, "0 finds in")


# Planted bugs


def plant(monkeypatch, owner, name, right, wrong):
    """Change a few words in the source of one of brick's functions."""
    function = getattr(owner, name)
    source, edited = textwrap.dedent(inspect.getsource(function)), {}
    assert right in source, f"{name} has changed: plant the bug another way"
    code = compile(source.replace(right, wrong), "<planted>", "exec", __future__.annotations.compiler_flag)
    exec(code, function.__globals__, edited)
    monkeypatch.setattr(owner, name, edited[name])


def caught(kind, trial, seeds=range(0, 600, 2)):
    """The first of these programs that shows this kind of fault."""
    for seed in seeds:
        try:
            examine(text(program_for(seed, Plan())), trial)
        except Find as find:
            if find.kind.startswith(kind):
                return seed, find
    return None


def test_a_covariant_write_is_caught_and_shrunk(monkeypatch):
    """Arrays and structs are compared by what is read from them alone."""
    unless_written = '(label[0] == "+" or label[1:].isdigit() or label == "-compared") and low is not high'
    plant(monkeypatch, Solver, "_decompose", "low is not high", unless_written)
    seed, find = caught(GOES_WRONG, Trial(engines=(), types=False), range(1, 600, 2))
    program, again = shrunk(seed, Plan(), find)
    assert again.kind == GOES_WRONG
    assert len(program) < len(text(program_for(seed, Plan()))) / 3
    monkeypatch.undo()
    assert examine(program, Trial())["rejected, and would go wrong"]


def test_a_generalised_var_is_caught(monkeypatch):
    var_new = TypeRules.var_new

    def generalising(self, variable, value):
        location = var_new(self, variable, value)
        if variable.mutable and variable.owner is None:
            location.level, location.general = -1, Scheme(location.type, -1)
        return location

    monkeypatch.setattr(TypeRules, "var_new", generalising)
    assert caught(GOES_WRONG, Trial(engines=(), types=False), range(1, 600, 2))


@pytest.mark.parametrize("marking", ["brick_mark_globals();", "mark_stack(top);"])
def test_a_lost_root_is_caught(marking, monkeypatch, tmp_path):
    runtime = shutil.copytree(toolchain.runtime_directory(), tmp_path / "runtime")
    source = (runtime / "collect.c").read_text()
    assert marking in source
    (runtime / "collect.c").write_text(source.replace(marking, ""))
    monkeypatch.setattr(toolchain, "runtime_directory", lambda: runtime)
    assert caught("native-stress", Trial(engines=("native-stress",), types=False), range(0, 100, 2))


def test_a_variable_that_is_read_too_late_is_caught(monkeypatch):
    plant(monkeypatch, Fusion, "stable_reads", "not _may_change_in_a_call(step.detail)", "True")
    assert caught("staged differs", Trial(types=False))


def test_a_parameter_of_the_wrong_variance_is_caught(monkeypatch):
    plant(monkeypatch, Solver, "_decompose", 'label[0] == "+"', 'label[0] == "+" or label[1:].isdigit()')
    assert caught("a well-typed program is rejected", Trial(well_typed=True, engines=(), types=False))


def test_a_minimisation_that_merges_too_much_is_caught(monkeypatch):
    plant(monkeypatch, simplify, "_looks", "frozenset(state.flows)", "bool(state.flows)")
    assert caught("simplification changes the verdict", Trial(engines=()))


def test_a_printed_type_that_lacks_a_bound_is_caught(monkeypatch):
    plant(monkeypatch, Printer, "whole", "if bounds:", "if False:")
    assert caught("a printed type does not paste back", Trial(engines=()))
