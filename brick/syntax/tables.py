"""The parser's tables. lark makes them from the grammar once; after that they come from the cache.

They are plain data, so that an ordinary run does not even import lark.
"""

from __future__ import annotations

import marshal
import os
import zlib
from typing import TYPE_CHECKING

from brick import cache

if TYPE_CHECKING:
    from lark.grammar import Rule as LarkRule

GRAMMAR_PATH = os.path.join(os.path.dirname(__file__), "grammar.lark")

# What the rule makes, how many symbols it takes, the builder's method ("" hands on the only part),
# and where each part lies, counted from the top of the stack (0 for one that is absent).
Rule = tuple[str, int, str, tuple[int, ...]]

# For each state and symbol: the next state, or `~n` to reduce by rule n.
Actions = list[dict[str, int]]


class Tables:
    """An LALR(1) automaton. A keyword or a punctuation mark is its own symbol."""

    __slots__ = ("accept", "actions", "keywords", "rules", "start")

    def __init__(self, actions: Actions, rules: list[Rule], start: int, accept: int, words: list[str]):
        self.actions = actions
        self.rules = rules
        self.start = start
        self.accept = accept
        self.keywords = frozenset(words)


def load() -> Tables:
    with open(GRAMMAR_PATH, "rb") as grammar_file, open(__file__, "rb") as this_file:
        grammar = grammar_file.read()
        # The layout of the tables is decided here, so this file is part of the key.
        name = f"parser-{zlib.crc32(grammar):08x}-{zlib.crc32(this_file.read()):08x}-{marshal.version}"
    data = cache.load(name)
    if data is None:
        data = marshal.dumps(_generate(grammar.decode()))
        cache.store(name, data)
    return Tables(*marshal.loads(data))


def _generate(grammar: str) -> tuple[Actions, list[Rule], int, int, list[str]]:
    from lark import Lark
    from lark.parsers.lalr_analysis import Shift

    lark = Lark(grammar, parser="lalr", lexer="basic", maybe_placeholders=True)
    table = lark.parser.parser._parse_table
    # Rules are put in brackets, or the rule `type` and the keyword `type` would be one symbol.
    symbols = {str(rule.origin.name): f"<{rule.origin.name}>" for rule in lark.rules}
    quoted = {str(terminal.name): terminal.pattern.value for terminal in lark.terminals}
    symbols |= quoted
    numbers = {rule: number for number, rule in enumerate(lark.rules)}
    actions = [
        {
            symbols.setdefault(str(name), str(name)): target if action is Shift else ~numbers[target]
            for name, (action, target) in table.states[state].items()
        }
        for state in range(len(table.states))
    ]
    rules = [(symbols[rule.origin.name], len(rule.expansion), _method(rule), _parts(rule)) for rule in lark.rules]
    keywords = [text for text in quoted.values() if text.isalpha()]
    return actions, rules, table.start_states["start"], table.end_states["start"], keywords


def _method(rule: LarkRule) -> str:
    if rule.origin.name.startswith("__"):  # lark's own rule for an `x+`
        return "more" if rule.expansion[0] == rule.origin else "first"
    return str(rule.alias or "")


def _parts(rule: LarkRule) -> tuple[int, ...]:
    symbols = iter(enumerate(rule.expansion, -len(rule.expansion)))
    parts = []
    for absent in rule.options.empty_indices or [False] * len(rule.expansion):
        if absent:
            parts.append(0)
            continue
        place, symbol = next(symbols)
        if rule.options.keep_all_tokens or not getattr(symbol, "filter_out", False):
            parts.append(place)
    return tuple(parts)


TABLES = load()
