"""Every ```brick block of the manual is a whole program, held to the marks in its comments."""

import re

import pytest
from engines import engines_for, verify_run, verify_verdict
from marks import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```brick\n(.*?)^```$", re.MULTILINE | re.DOTALL)
# A block that starts like this is a module for the page's other blocks.
FILE_NAME = re.compile(r"# ([\w/]+\.brick)\n")
EXAMPLES = {
    f"{page.relative_to(ROOT)}:{text.count(chr(10), 0, block.start()) + 1}": (block[1], text)
    for page in PAGES
    for text in [page.read_text()]
    for block in BLOCK.finditer(text)
}


@pytest.mark.parametrize("place", EXAMPLES)
def test_example(place, tmp_path):
    example, page = EXAMPLES[place]
    for block in BLOCK.findall(page):
        if name := FILE_NAME.match(block):
            (tmp_path / name[1]).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name[1]).write_text(block)
    path = tmp_path / "example.brick"
    path.write_text(example)
    verify_verdict(path)
    for engine in sorted({"direct", "staged", "native"} & set(engines_for(path))):
        verify_run(path, engine, tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
