"""docs/prelude.md lists exactly the prelude's public names, each with a type that the checker agrees to."""

import re

import pytest
from engines import verify_verdict
from marks import ROOT

from brick.semantics.prelude import public_names

PAGE = (ROOT / "docs/prelude.md").read_text()
PRELUDE = (ROOT / "brick/semantics/prelude.brick").read_text()
ENTRIES = {
    name: (parameters, written)
    for calls, written in re.findall(r"^\| (`.*?`) \| `(.*?)` \|", PAGE, re.MULTILINE)
    for name, parameters in re.findall(r"`([\w.]+)\((.*?)\)`", calls)
}


def test_the_page_lists_every_function_and_no_other():
    [members] = re.findall(r"^class Map\b.*?^end$", PRELUDE, re.MULTILINE | re.DOTALL)
    methods = [f"m.{name}" for name in re.findall(r"^  def ([a-z]\w*)\(", members, re.MULTILINE)]
    assert sorted(ENTRIES) == sorted(public_names(types=False) + methods)


def test_the_page_gives_every_type():
    aliases = re.findall(r"^type (\w+)(.*)", PAGE, re.MULTILINE)
    assert {"Map", *(name for name, _ in aliases)} == set(public_names(types=True))
    assert all(f"\ntype {name}{definition}\n" in PRELUDE for name, definition in aliases)


@pytest.mark.parametrize("name", ENTRIES)
def test_the_type_on_the_page_holds(name, tmp_path):
    parameters, written = ENTRIES[name]
    shape, where, bounds = written.partition(" where ")
    (path := tmp_path / "entry.brick").write_text(
        f"def outer(m: Map[k, v]) forall k, v do\n"
        f"  def entry: {shape} forall a, b{where}{bounds} = function({parameters}) = {name}({parameters})\n"
        f"end\n"
    )
    verify_verdict(path)
