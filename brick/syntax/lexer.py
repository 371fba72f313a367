"""Text to tokens. The lexer also decides which line ends count, so the grammar need not.

It never fails: what it cannot read becomes a token of a kind that no rule accepts.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from brick.syntax.limits import MAX_DIGITS, MAX_NESTING
from brick.syntax.tables import TABLES

# Kind, value, start and end. The kind of a keyword or a punctuation mark is its text.
Token = tuple[str, Any, int, int]

SEPARATOR = "_SEPARATOR"
END_OF_TEXT = "$END"

CLOSERS = {"(": ")", "[": "]", "{": "}"}
OPERATORS = frozenset("and or is == != < <= > >= .. | ^ & << >> >>> + - * / // % => <:".split())  # noqa: SIM905
ASSIGNMENTS = frozenset("= += -= *= /= //= %= ..= &= |= ^=".split())  # noqa: SIM905
# A line end after one of these does not end the statement.
CONTINUING = OPERATORS | ASSIGNMENTS | {",", "then", "else", SEPARATOR}

# All that is not ASCII is matched as a letter, and looked at more closely in `_foreign_name`.
_LETTER = r"[^\x00-/:-@\[-^`{-\x7f]"
_TOKEN = re.compile(
    rf"""[ \t\f]*(?:\#[^\n]*)?(?:
      (?P<number> [0-9] (?:[0-9_]*\.[0-9])? (?:[0-9_]*[eE][+-][0-9])? {_LETTER}* )
    | (?P<name> {_LETTER}+ )
    | (?P<component> \.[ \t]*[0-9]{_LETTER}* )
    | (?P<mark> [(),\[\]{{}}~] | \.\.[.=]? | //=? | >>>? | <[<:] | => | != | [-+*/%&|^<>=]=? | [.:] )
    | (?P<separator> [\n;] )
    | (?P<tag> @{_LETTER}+ )
    | (?P<quote> " )
    | (?P<other> . )
    | (?P<end> )
    )""",
    re.VERBOSE,
)
_STRING_STOP = re.compile(r'["\\\n]|\$\{')
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "0": "\0", "\\": "\\", '"': '"', "$": "$"}


def tokens(text: str, position: int, end: int) -> Iterator[Token]:
    """The tokens of a stretch of text, and last of all END_OF_TEXT."""
    keywords = TABLES.keywords
    match = _TOKEN.match
    # What is open: a bracket, "do" for any block, or "${".
    nest = ["do"]
    quotes: list[int] = []  # where the strings start that have an open "${"
    kind = SEPARATOR
    while True:
        found = match(text, position, end)
        assert found is not None and found.lastgroup is not None
        group = found.lastgroup
        start, position = found.span(group)
        value: Any = text[start:position]
        if group == "name":
            if value in keywords:
                follow_blocks(nest, value, kind)
                kind = value
            elif value.isascii():
                kind = "NAME"
            else:
                kind, value, start, position = _foreign_name("NAME", text, start, start, position)
        elif group == "mark" and not (value == "}" and nest[-1] == "${"):
            kind = value
            if kind in CLOSERS:
                nest.append(kind)
            elif kind == CLOSERS.get(nest[-1]):
                nest.pop()
        elif quotes and (value == "\n" or group == "end"):
            del nest[nest.index("${") :]
            kind, start, position = "OPEN_INSERTION", quotes[-1], start
            quotes.clear()
        elif group == "separator":
            if kind == SEPARATOR or (value == "\n" and (kind in CONTINUING or nest[-1] != "do")):
                continue
            kind = SEPARATOR
        elif group == "number":
            kind, value = _number(value)
        elif group == "quote" or group == "mark":
            if group == "mark":
                nest.pop()
            quote = quotes.pop() if group == "mark" else start
            (kind, value, start, stop), position = _string(text, quote, start, end)
            if kind in ("STRING_START", "STRING_MIDDLE"):
                nest.append("${")
                quotes.append(quote)
            elif kind == "BAD_ESCAPE":
                yield kind, value, start, stop
                continue
        elif group == "component":
            digits = value[1:].lstrip()
            plain = digits.isascii() and digits.isdigit() and len(digits) < 10
            kind, value = ("COMPONENT", int(digits)) if plain else ("BAD_COMPONENT", value)
        elif group == "tag":
            kind, value, start, position = _foreign_name("TAG", text, start, start + 1, position)
        elif group == "other":
            kind = "BAD_CHARACTER"
        else:
            yield END_OF_TEXT, "", end, end
            return
        yield "TOO_DEEP" if len(nest) > MAX_NESTING + 1 else kind, value, start, position


def follow_blocks(nest: list[str], keyword: str, previous: str) -> None:
    """Keep count of blocks, in which lines end statements even when a bracket is open further out."""
    if keyword in ("match", "class") or (keyword == "do" and previous != "else"):
        nest.append("do")
    elif keyword in ("end", "elif", "case") and nest[-1] == "do" and len(nest) > 1:
        nest.pop()  # after `elif` and `case`, a `do` opens it again


def _foreign_name(kind: str, text: str, start: int, first: int, end: int) -> Token:
    """The name whose first letter is at `first`, up to any character that no name may hold."""
    name = text[first:end]
    if name.isascii() and not name[0].isdigit():
        return kind, name, start, end
    import unicodedata

    length = 0
    for character in name:
        category = unicodedata.category(character)
        if not (category[0] == "L" or character == "_" or (length and category in ("Nd", "Mn", "Mc"))):
            break
        length += 1
    if length == 0:
        return "BAD_CHARACTER", text[start], start, end  # all of the run, so that it is read only once
    # An accent may be saved apart from its letter, and it is the same name.
    return kind, unicodedata.normalize("NFC", name[:length]), start, first + length


def _number(text: str) -> tuple[str, object]:
    if len(text) > MAX_DIGITS or not text.isascii():
        return "BAD_NUMBER", text
    try:
        if text[:2] in ("0x", "0X", "0b", "0B"):
            return "INT", int(text, 0)
        return ("INT", int(text)) if text.replace("_", "").isdigit() else ("FLOAT", float(text))
    except ValueError:
        return "BAD_NUMBER", text


def _string(text: str, quote: int, start: int, end: int) -> tuple[Token, int]:
    """The piece of a string that starts at its quote or at a `}`, and where to read on."""
    pieces = []
    position = start + 1
    bad_escape = None
    while (stop := _STRING_STOP.search(text, position, end)) and stop[0] == "\\":
        character, after = _escape(text, stop.end(), end)
        if character is None:
            bad_escape = bad_escape or ("BAD_ESCAPE", text[stop.start() : after], stop.start(), after)
        pieces += [text[position : stop.start()], character or ""]
        position = after
    if stop is None or stop[0] == "\n":
        position = stop.start() if stop else end
        return ("OPEN_STRING", "", quote, position), position
    pieces.append(text[position : stop.start()])
    if stop[0] == '"':
        kind = "STRING" if start == quote else "STRING_END"
    else:
        kind = "STRING_START" if start == quote else "STRING_MIDDLE"
    return bad_escape or (kind, "".join(pieces), start, stop.end()), stop.end()


def _escape(text: str, position: int, end: int) -> tuple[str | None, int]:
    """The character that the text after a backslash stands for, if any, and where that text ends."""
    if position == end or text[position] == "\n":
        return None, position
    if text[position] != "u":
        return _ESCAPES.get(text[position]), position + 1
    found = re.compile(r"u\{([0-9a-fA-F]+)\}").match(text, position, end)
    if found is None:
        return None, position + 1
    code = int(found[1], 16)
    return (chr(code) if code <= 0x10FFFF and not 0xD800 <= code <= 0xDFFF else None), found.end()
