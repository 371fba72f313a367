"""The Pygments lexer and the TextMate grammar."""

import json
import re

from marks import ROOT
from pygments.token import Comment, Error, Keyword, Name, Number, String, Text

from brick.syntax.decode import read_source
from brick.syntax.tables import TABLES
from brick.tools.highlight import BrickLexer


def kinds(text):
    return {value: kind for kind, value in BrickLexer().get_tokens(text)}


def test_kinds_of_token():
    found = kinds('def größe(x) = "a\\n${f({y = "}"}.y, 0xff)}b" .. @Some(t.0) # note')
    assert found["def"] is Keyword
    assert found["größe"] is Name.Function
    assert (found["\\n"], found["${"], found["b"]) == (String.Escape, String.Interpol, String.Double)
    assert (found["0xff"], found["@Some"], found["# note"]) == (Number.Hex, Name.Tag, Comment.Single)


def test_an_unfinished_string_ends_with_its_line():
    for line in ('"a', '"a ${b', '"a ${{b', '"a\\'):
        assert kinds(line + "\nwhile")["while"] is Keyword


def test_the_samples_are_understood_whole():
    paths = sorted((ROOT / "samples").rglob("*.brick"))
    assert paths
    for path in paths:
        assert not {Error, Text} & set(kinds(read_source(str(path)).text).values()), path


def test_the_textmate_grammar_knows_every_keyword():
    extension = ROOT / "editors" / "vscode"
    (listed,) = json.loads((extension / "package.json").read_text())["contributes"]["grammars"]
    grammar = json.loads((extension / listed["path"]).read_text())
    assert grammar["scopeName"] == listed["scopeName"]
    patterns = " ".join(rule.get("match", "") for rule in grammar["repository"]["code"]["patterns"])
    assert TABLES.keywords <= set(re.findall(r"(?<=[(|])[a-z]+(?=[|)])", patterns))
