"""Verdicts. Each program in tests/checker is headed by the one that it must get."""

import pytest
from checking import paste_back, resolve, sections, verdict

from brick.checker import data, scheme, solver
from brick.checker.check import Checker
from brick.semantics import prelude
from brick.semantics.modules import Loader
from brick.source import Source
from brick.syntax.parser import parse

PROGRAMS = sections("inference.txt") | sections("forall.txt") | sections("classes.txt")


@pytest.mark.parametrize("heading", PROGRAMS)
def test_verdict(heading, monkeypatch):
    text, expected = PROGRAMS[heading], heading.partition(":")[0]
    assert verdict(text) == expected
    assert verdict(text, simplify=False) == expected
    if expected != "error":
        assert verdict(paste_back(resolve(text))) != "error"
    # What only large programs meet: pools, compaction, and the merging of states made in different places.
    monkeypatch.setattr(solver, "POOL_SIZE", 1)
    monkeypatch.setattr(solver, "PATIENCE", -(10**9))
    monkeypatch.setattr(scheme, "WORTH_MERGING", -(10**9))
    assert verdict(text) == expected


def whole_prelude():
    return resolve("".join(f"def _ = {name}\n" for name in prelude.public_names(types=False)))


def test_every_body_in_the_prelude_fits_its_signature():
    checker = Checker(trust_prelude=False)
    assert checker.check(whole_prelude()).diagnostics == []
    assert {"sorted", "slot"} <= {variable.name for variable in checker.locations}


def test_the_prelude_is_trusted_by_default():
    checker = Checker()
    checker.check(whole_prelude())
    assert all(variable.owner is None for variable in checker.locations)


@pytest.mark.parametrize("op", data.UNIFORM)
def test_a_direct_rule_says_what_the_prelude_says(op):
    signature, (operand, result) = prelude.signature(op), data.UNIFORM[op]
    assert {parameter.name for parameter in signature.parameters} == {operand.name}
    assert signature.result.name == result.name


def test_one_checker_takes_programs_in_turn():
    loader, checker = Loader(), Checker()

    def enter(text):
        source = Source("<entry>", text)
        return [found.title for found in checker.check(loader.load(source, parse(source))).diagnostics]

    assert enter("var x = 1\ndef next() = x + 1\n") == []
    assert enter('x = "a"\n') == ["`+` needs a number, but gets a string"]
    assert enter("print(1)\n") == []


def test_an_observer_sees_the_graph_shrink():
    seen = {}
    walk = "def f(x) do\n var y = x\n y = x.next\n y = x.next.next\n y = y.next\n return y\nend\n"
    Checker(observer=lambda variable, stages: seen.update({variable.name: stages})).check(resolve(walk))
    built, reachable, canonised, minimised = (len(graph.nodes) for graph in seen["f"])
    assert min(built, reachable) > canonised > minimised
    assert [(node.polarity, node.text) for node in seen["f"].minimised.nodes] == [
        ("+", "(_) => _"),
        ("-", "{next}"),
        ("+", ""),
    ]
    assert seen["f"].minimised.flows == [(1, 2)]
