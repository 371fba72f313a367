"""How diagnostics look."""

import io
import json
import re

import pytest

from brick.diagnostics.as_json import to_json
from brick.diagnostics.data import Mark, error
from brick.diagnostics.render import excerpt, render, report
from brick.source import Source, Span


class Terminal(io.StringIO):
    def isatty(self):
        return True


def at(source, text):
    start = source.text.index(text)
    return Span(source, start, start + len(text))


def story(path="a.brick"):
    source = Source(path, 'def w = "[red]80"\n' + "\n" * 8 + "print(same(w) - 1)\n")
    marks = Mark(at(source, "same(w)"), "passed on", "step"), Mark(at(source, '"[red]80"'), "made", "origin")
    return error("a [bold]string[/] is no number", at(source, "-"), *marks, note="used", hint="parse it")


def test_marks_tell_the_story_from_origin_to_use():
    assert render(story()).splitlines() == [
        "a.brick:10:15: error: a [bold]string[/] is no number",
        "   --> a.brick:1:9",
        '  1 | def w = "[red]80"',
        "    |         --------- made",
        "   --> a.brick:10:7, a.brick:10:15",
        " 10 | print(same(w) - 1)",
        "    |       ------- passed on",
        "    |               ^ used",
        "    hint: parse it",
    ]


@pytest.mark.parametrize(
    ("line", "shown", "carets"),
    [
        ("\tf(\tbad)", "    f(  bad)", "        ^^^"),
        ("日本 = bad", "日本 = bad", "       ^^^"),
        ("e\u0301 = bad", "e\u0301 = bad", "    ^^^"),
        ("\x1b[2J\u202ebad", "<U+001B>[2J<U+202E>bad", " " * 19 + "^^^"),
    ],
)
def test_carets_line_up(line, shown, carets):
    assert excerpt(at(Source("a.brick", line), "bad")) == f" 1 | {shown}\n   | {carets}"


def test_a_long_line_is_cut_around_the_mark():
    line, carets = excerpt(at(Source("a.brick", "x" * 50_000 + "bad" + "y" * 50_000), "bad")).split("\n")
    assert len(line) < 130
    assert line.index("bad") == carets.index("^^^")


def test_a_span_of_several_lines_or_none_is_marked_on_its_first():
    source = Source("a.brick", "f(\n1)")
    assert excerpt(Span(source, 0, 5)) == " 1 | f(\n   | ^^"
    assert excerpt(Span(source, 5, 5)) == " 2 | 1)\n   |   ^"


def test_a_terminal_gets_the_same_text_in_colour(monkeypatch):
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setenv("TERM", "xterm")
    diagnostic = story("[link]/" * 30 + ":smile:.brick")
    report([diagnostic], terminal := Terminal())
    assert "\x1b[" in terminal.getvalue()
    assert re.sub(r"\x1b\[[0-9;]*m", "", terminal.getvalue()) == render(diagnostic)


@pytest.mark.parametrize(("file", "no_color"), [(Terminal, "1"), (io.StringIO, "")])
def test_plain_text_off_a_terminal_and_under_no_color(monkeypatch, file, no_color):
    monkeypatch.setenv("NO_COLOR", no_color)
    report([story(), story()], written := file())
    assert written.getvalue() == render(story()) + "\n" + render(story())


def test_json_has_every_place():
    (data,) = json.loads(json.dumps(to_json([story()])))
    assert (data["severity"], data["line"], data["column"], data["hint"]) == ("error", 10, 15, "parse it")
    places = [(mark["role"], mark["line"], mark["column"], mark["end_column"]) for mark in data["marks"]]
    assert places == [("use", 10, 15, 16), ("step", 10, 7, 14), ("origin", 1, 9, 18)]
