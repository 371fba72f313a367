"""The printed type of every top-level function in the samples and the test programs can be pasted back."""

import pytest
from fuzz.paste_back import failures, paste_back
from marks import ROOT, Marks, programs_in

from brick.checker.display import show
from brick.semantics.modules import load, load_source
from brick.source import Source

PATHS = [*programs_in("tests/programs"), *sorted((ROOT / "samples").rglob("*.brick"))]
PROGRAMS = {str(path.relative_to(ROOT)): path for path in PATHS if not Marks(path).lines("rejected")}


def pasted(text):
    return paste_back(load_source(Source("main.brick", text)))


@pytest.mark.parametrize("name", PROGRAMS)
def test_printed_types_paste_back(name):
    refused = failures(paste_back(load(str(PROGRAMS[name]))))
    assert not refused, "\n".join(refused)


@pytest.mark.parametrize("wrong", ["int => string", "any => int", "int =>"])
def test_a_wrong_type_is_noticed(wrong, monkeypatch):
    monkeypatch.setattr(show, "show_location", lambda *_: wrong)
    assert failures(pasted("def half(n) = n // 2\nexit(0)"))


@pytest.mark.parametrize(
    ("text", "exemption"),
    [
        ("var kept = []\ndef f(x) = push(kept, x)", "shares a variable"),
        ("def f() do\n  class Inner end\n  return Inner{}\nend", "names a hidden class"),
        ("def f(xs) do xs[0].1 = 2 end", "assigns to a component"),
        ("def f(c) = if c then @A(1) else @A(1, 2)", "has a tag of two sizes"),
        ("def f(xs, n) = [xs[n], (@A(1), {x = xs})]", None),
    ],
)
def test_only_the_four_exemptions_excuse_a_failure(text, exemption, monkeypatch):
    monkeypatch.setattr(show, "show_location", lambda *_: "int")
    [paste] = pasted(text)
    assert paste.errors
    assert paste.exemption == exemption
