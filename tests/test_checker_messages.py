"""How type errors read. To rewrite the snapshot, run this with UPDATE_SNAPSHOTS=1 and read the difference."""

import os
from pathlib import Path

from checking import resolve, sections

from brick.checker.check import check
from brick.diagnostics.render import render
from brick.semantics.modules import load_source
from brick.source import Source

SNAPSHOT = Path(__file__).parent / "snapshots" / "type_errors.txt"
PROGRAMS = sections("messages.txt")


def diagnostics(text):
    return check(load_source(Source("main.brick", text))).diagnostics


def test_snapshot():
    actual = "\n".join(f"== {name}\n" + "".join(map(render, diagnostics(text))) for name, text in PROGRAMS.items())
    if os.environ.get("UPDATE_SNAPSHOTS"):
        SNAPSHOT.write_text(actual, "utf-8")
    assert actual.split("== ") == SNAPSHOT.read_text("utf-8").split("== ")


def test_every_mark_is_in_the_program():
    every = PROGRAMS | sections("inference.txt") | sections("forall.txt") | sections("classes.txt")
    marks = [mark for text in every.values() for found in diagnostics(text) for mark in found.marks]
    assert len(marks) > 400
    assert all(mark.span.source.path == "main.brick" and mark.span.text for mark in marks)


def test_the_marks_tell_the_way_of_the_value():
    [found] = check(resolve(PROGRAMS["a value is followed through a field"])).diagnostics
    way = [(mark.role, mark.span.text) for mark in found.marks]
    assert way == [("use", "*"), ("origin", '"closed"'), ("step", "balance"), ("step", "account")]
