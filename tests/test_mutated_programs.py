"""Mutated and truncated programs get an answer or a located error, from the parser to the checker.

MUTANTS=50000 MUTANT_SEED=2 runs it for longer, on other mutants.
"""

import os
import random
import re

from marks import ROOT

from brick.checker.check import check
from brick.diagnostics.data import Rejected
from brick.diagnostics.render import render
from brick.semantics.modules import load_source
from brick.syntax.decode import decode
from brick.syntax.entries import is_unfinished
from brick.syntax.tables import TABLES

MUTANTS = int(os.environ.get("MUTANTS", "1000"))
SEED = int(os.environ.get("MUTANT_SEED", "1"))
MARKS = ["...", "..", "=>", "<:", "${", "@A", "_", ".0", "9223372036854775808", "“", "\u00a0", "日", "\0", "\r"]
INSERTS = [*(f" {word} " for word in sorted(TABLES.keywords)), *MARKS, *"()[]{}\"'\\\n;:,.=+-*/|&<>!@#$"]


def mutant(text, chance):
    pieces = re.findall(r"\w+|\s+|.", re.sub(r"(?m)^#.*\n", "", text)) or [""]
    for _ in range(chance.choice([1, 1, 2, 5])):
        here, there = chance.randrange(len(pieces)), chance.randrange(len(pieces))
        match chance.randrange(7):
            case 0:
                del pieces[here + 1 :]
            case 1:
                pieces[here] = ""
            case 2:
                pieces.insert(here, chance.choice(INSERTS))
            case 3:
                pieces[here:here] = pieces[there : there + chance.randrange(12)]
            case 4:
                lines = "".join(pieces).split("\n")
                lines.insert(chance.randrange(len(lines)), lines.pop(chance.randrange(len(lines))))
                pieces = re.findall(r"\w+|\s+|.", "\n".join(lines)) or [""]
            case _:  # one name for another, which mostly still parses
                names = [at for at, piece in enumerate(pieces) if piece.isalnum() and piece not in TABLES.keywords]
                pieces[chance.choice(names or [0])] = pieces[chance.choice(names or [0])]
    data = "".join(pieces).encode()
    return data[: chance.randrange(len(data) + 1)] + b"\xe9" if chance.random() < 0.02 else data


def diagnose(path, data):
    """The diagnostics, and whether the program came as far as the checker."""
    try:
        source = decode(path, data)
        is_unfinished(source.text[:200])
        program = load_source(source)
    except Rejected as rejected:
        return rejected.diagnostics, False
    checked = check(program)
    assert all(checked.type_of(variable) for variable in program.top_level)
    return [*program.diagnostics, *checked.diagnostics], True


def test_every_mutant_gets_an_answer_or_a_located_error():
    chance = random.Random(SEED)
    paths = [path for path in sorted((ROOT / "tests" / "programs").rglob("*.brick")) if path.stat().st_size < 3000]
    checked = 0
    for _ in range(MUTANTS):
        path = chance.choice(paths)
        data = mutant(path.read_bytes().decode(errors="replace"), chance)
        try:
            diagnostics, parsed = diagnose(str(path), data)
            for diagnostic in diagnostics:
                assert render(diagnostic).startswith(f"{diagnostic.span}: ")
                for span, _, _ in diagnostic.marks:
                    assert 0 <= span.start <= span.end <= len(span.source.text)
                    assert not span.in_prelude
        except Exception as fault:
            fault.add_note(f"on this mutant of {path}:\n{data.decode(errors='replace')}")
            raise
        checked += parsed
    assert MUTANTS / 5 < checked < MUTANTS * 4 / 5
