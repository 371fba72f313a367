"""Each program in the snapshot gets exactly the errors below it. UPDATE_SNAPSHOTS=1 writes them anew."""

import os
import re
from pathlib import Path

import pytest

from brick.diagnostics.data import Rejected
from brick.diagnostics.render import render
from brick.source import Source
from brick.syntax.limits import MAX_ERRORS
from brick.syntax.parser import parse

SNAPSHOT = Path(__file__).parent / "snapshots" / "syntax_errors.txt"
PROGRAM, ERRORS = "=== program\n", "--- errors\n"


def errors(text):
    with pytest.raises(Rejected) as rejected:
        parse(Source("a.brick", text))
    return rejected.value.diagnostics


def programs():
    return [entry.split(ERRORS)[0] for entry in SNAPSHOT.read_text("utf-8").split(PROGRAM)[1:]]


def test_snapshot():
    actual = "".join(PROGRAM + text + ERRORS + "".join(map(render, errors(text))) for text in programs())
    if os.environ.get("UPDATE_SNAPSHOTS"):
        SNAPSHOT.write_text(actual, "utf-8")
    assert actual.split(PROGRAM) == SNAPSHOT.read_text("utf-8").split(PROGRAM)


def test_no_message_names_a_token_of_the_grammar():
    for text in programs():
        for found in errors(text):
            assert not re.search(r"\b(NAME|INT|FLOAT|TAG|COMPONENT|END)\b|STRING|SEPARATOR", render(found))


def test_one_mistake_gives_one_error_whatever_follows_it():
    rest = "def later(x) do\n  if x do\n    return [\n      1,\n    ]\n  end\nend\nprint(later(true))\n"
    single = [text for text in programs() if len(errors(text)) == 1]
    assert len(single) > 100
    for text in single:
        assert len(errors(text + rest)) == 1, text


def test_errors_stop_at_a_limit():
    assert len(errors("local x = 1\n" * 100)) == len(errors("x\n" * 100)) == MAX_ERRORS


def test_later_errors_quote_the_text_as_it_was_written():
    source = Source("a.brick", "local a = 1\nlet b = 2\n")
    with pytest.raises(Rejected) as rejected:
        parse(source)
    assert [found.span.source for found in rejected.value.diagnostics] == [source, source]
