"""`brick explain`: the page as text, and in a real browser."""

import os
import re
import shutil

import pytest
from engines import brick
from marks import programs_in
from playwright.sync_api import expect, sync_playwright

from brick.diagnostics.data import Rejected
from brick.semantics.modules import load, load_source
from brick.source import Source
from brick.tools.explain import document, page, panels

QUIET = "--disable-background-networking --disable-component-update --disable-sync --no-first-run --disable-quic"

LARGEST = """def largest(tree, best) do
  while tree is @Node(key, right) do
    if key > best do best = key end
    tree = right
  end
  return best
end

def unused(x) = x
print(largest(@Node(3, @Node(8, @Leaf)), 0), largest(@Node("oak", @Leaf), ""))
print(map([1, 2], function(n) = n * 21))
"""

REJECTED = """def make() = {age = "forty"}
def older(person) = person.age + 1
def ada = make()
print(older(ada))
"""


def page_of(text, name="test.brick"):
    return page(load_source(Source(name, text)))


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("there is no chromium on PATH to open the page in")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET.split())


@pytest.fixture
def opened(browser, tmp_path):
    """Opens a page, which must raise no error and fetch nothing."""
    tab, path, trouble = browser.new_page(viewport={"width": 1400, "height": 900}), tmp_path / "page.html", []
    tab.on("pageerror", trouble.append)
    tab.on("console", trouble.append)
    tab.on("request", lambda request: request.url == path.as_uri() or trouble.append(request.url))

    def open_(text):
        path.write_text(text, encoding="utf-8")
        tab.goto(path.as_uri())
        return tab

    yield open_
    tab.close()
    assert trouble == []


def test_a_function_shows_its_type_graphs_and_code(opened):
    tab = opened(page_of(LARGEST))
    panel = tab.locator("article:visible")
    expect(panel.locator("h2")).to_have_text("largest")
    expect(panel.locator(".type")).to_contain_text("forall")
    built, canonised, minimised = (svg.locator(".node").count() for svg in panel.locator(".stages svg").all())
    assert built > canonised > minimised > 3

    expect(panel.locator(".cfg:visible .node.join")).to_contain_text(["coalesced join"])
    expect(panel.locator(".cfg:visible .edge.back")).to_have_count(1)
    before, after = panel.locator(".ir:visible pre").all_inner_texts()
    assert "alloca" in before and "icmp sgt" in before and "alloca" not in after and "define" in after

    panel.locator(".tab-bar button").nth(1).click()  # the copy for strings
    assert panel.locator(".ir:visible pre").first.inner_text() != before
    tab.get_by_role("link", name="unused").click()
    expect(panel).to_contain_text("No call reaches it")
    tab.get_by_role("link", name="function, line 11").click()
    expect(panel.locator("td.direct").filter(has_text="2, 21 → 42")).to_have_count(1)


def test_a_line_shows_its_own_primitives(opened):
    tab = opened(page_of(LARGEST))
    panel = tab.locator("article:visible")
    numbers = panel.locator("td.number:visible")
    tab.locator(".line").nth(2).click()
    assert set(numbers.all_inner_texts()) == {"3"}
    assert {"cond", "coalesce"} <= set(panel.locator("td.site:visible b").all_inner_texts())
    assert any("icmp sgt" in line for line in panel.locator(".ir:visible .lit").all_inner_texts())
    assert panel.locator(".cfg:visible .node.lit").count() > 0

    tab.keyboard.press("ArrowUp")
    assert set(numbers.all_inner_texts()) == {"2"} and "fixiter" in panel.locator("td.site:visible").all_inner_texts()
    tab.reload()
    assert set(numbers.all_inner_texts()) == {"2"}
    tab.get_by_text("show every line").locator("visible=true").click()
    assert {"1", "2", "3", "4", "6"} <= set(numbers.all_inner_texts())
    tab.locator(".line").nth(9).click()
    expect(panel.locator("h2")).to_have_text("top level")
    expect(panel.locator(".output")).to_have_text("8 oak\n[21, 42]\n")


def test_boxes_hold_their_text_and_keep_apart(opened):
    faults = opened(page_of(LARGEST)).evaluate(
        """() => [...document.querySelectorAll("svg")].filter((svg) => svg.checkVisibility()).flatMap((svg) => {
          const nodes = [...svg.querySelectorAll(".node")], box = (part) => part.getBoundingClientRect();
          const frames = nodes.map((node) => box(node.querySelector("rect")));
          const holds = (a, b) => a.left <= b.left && b.right <= a.right && a.top <= b.top && b.bottom <= a.bottom;
          const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
          return frames.map((frame, at) =>
            !holds(box(svg), frame) || frames.some((other) => other !== frame && meet(frame, other)) ||
            [...nodes[at].querySelectorAll("text")].some((text) => !holds(frame, box(text))));
        })"""
    )
    assert len(faults) > 20 and not any(faults)


def test_a_rejected_program_shows_the_path_of_the_value(opened, tmp_path):
    (tmp_path / "ada.brick").write_text(REJECTED)
    result = brick("explain", "ada.brick", cwd=tmp_path)
    assert result.status == 1 and "ada.brick:2:" in result.err
    tab = opened((tmp_path / "ada.html").read_text())
    marks = tab.locator("article:visible svg .mark")
    expect(marks.first.locator("tspan")).to_have_text('"forty"')
    expect(marks.last).to_contain_text("person.age + 1")
    heights = [mark.bounding_box()["y"] for mark in marks.all()]
    assert len(heights) > 2 and heights == sorted(heights)
    expect(tab.locator(".edge.offending")).to_have_count(len(heights) - 1)
    marks.last.click()
    expect(tab.locator(".line.chosen")).to_contain_text("def older")


@pytest.mark.parametrize("ending", ["print(text)\npanic(text)", 'print("</svg><i id=planted>" + 1)'])
def test_text_stays_text(opened, ending):
    text = 'def text = "</script></pre><i id=planted>\'\\"&amp;" # </style><!-- \u202e\n' + ending + "\n"
    tab = opened(page_of(text, "<i id=planted>.brick"))
    expect(tab.locator("#planted")).to_have_count(0)
    expect(tab.locator("h1")).to_have_text("<i id=planted>.brick")
    expect(tab.locator(".line code").first).to_have_text(text.split("\n")[0].replace("\u202e", "<U+202E>"))


def test_the_command_needs_no_c_compiler_and_spares_the_source(tmp_path):
    (tmp_path / "p.brick").write_text(LARGEST)
    bare = os.environ | {"PATH": "", "CC": "no-such-compiler"}
    assert brick("explain", "p.brick", "-o", "out.html", cwd=tmp_path, env=bare) == (0, "", "")
    text = (tmp_path / "out.html").read_text()
    assert "IR after optimisation" in text and not re.search(r"https?:|\bsrc=|url\(|@import", text)
    assert brick("explain", "p.brick", "-o", "p.brick", cwd=tmp_path).status == 2
    assert (tmp_path / "p.brick").read_text() == LARGEST


@pytest.mark.parametrize(
    ("text", "ending"),
    [
        ('write_file("made", "x")', "before it could touch a file"),
        ("while true do end", "It was stopped after"),
        ('var s = "ab"\nfor _ in range(60) do s ..= s end', "before it could build a large value"),
        ("print(array(1 << 40, 0))", "before it could build a large value"),
        ("def f(n) = f(n) + 1\nf(0)", "It was stopped after"),
        ("\nprint(1 // 0)", "It failed on line 2: division by zero"),
        ("exit(4)", "It exited with status 4"),
        ("", "It ran to its end"),
    ],
)
def test_the_run_behind_the_page_does_no_harm(text, ending, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert ending in page_of(text + "\n")
    assert list(tmp_path.iterdir()) == []


def test_a_large_program_is_cut_down_and_says_so(monkeypatch):
    monkeypatch.setattr(document, "ROOM_FOR_PANELS", 100_000)
    monkeypatch.setattr(document, "MOST_LINES", 50)
    monkeypatch.setattr(panels, "MOST_ROWS", 50)
    lines = [f"def f{n}(x) = x + {n}\nif f{n}(1) > 3 do print({n}) end" for n in range(80)]
    text = page_of("\n".join(lines) + "\n")
    assert len(text) < 250_000
    for words in ("Only the first 50 of 160 lines", "Only the first 60 of", "no room for this function"):
        assert words in text


def test_all_sorts_of_programs_get_a_page():
    for path in programs_in("tests/programs")[::14]:
        try:
            program = load(str(path))
        except Rejected:
            continue
        assert page(program).endswith("</html>"), path
