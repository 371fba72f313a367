"""Errors for what the lexer could not read."""

from __future__ import annotations

import re
import unicodedata

from brick.diagnostics.data import Diagnostic, error
from brick.source import Span
from brick.syntax.errors.stuck import Stuck
from brick.syntax.limits import MAX_DIGITS
from brick.syntax.parser import too_deep

_RETYPE = "word processors and web pages put these in; "
# Characters, what is wrong with them, and what to do.
_CHARACTERS = [
    ("“”„‟«»", "a curly quote cannot start a string", _RETYPE + 'type a straight `"`'),
    ("‘’‚‛", "a curly quote cannot start a string", _RETYPE + 'type a straight double quote, `"`'),
    ("'", "strings are written in double quotes", 'write `"text"`; a single character is a string too'),
    ("`", "strings are written in double quotes", 'any string can hold values: `"total: ${n}"`'),
    ("\u00a0\u202f\u2007", "this is a no-break space", _RETYPE + "replace it with an ordinary space"),
    ("\ufeff", "this is a byte-order mark in the middle of the file", "delete it"),
    ("‐‑‒–—−", "this dash is not a minus sign", _RETYPE + "type a plain `-`"),
    ("!", "brick has no `!` operator", "write `not`"),
    (
        "?",
        "brick has no `?` operator",
        "write `if test then a else b`; a value that may be absent is an `Option`",
    ),
    (
        "\\",
        "a backslash does not continue a line",
        "a line goes on after an operator or `,`, and in brackets",
    ),
    ("$", "`$` has a meaning only inside a string", 'write `"${value}"` there, and names without it'),
    ("@", "`@` must be followed directly by the name of a tag", "write a tag as `@None` or `@Some(1)`"),
]
_LOOK_ALIKES = {"≤": "<=", "≥": ">=", "≠": "!=", "×": "*", "÷": "/", "⇒": "=>"}


def unreadable(stuck: Stuck) -> Diagnostic | None:
    span = stuck.span
    match stuck.kind:
        case "BAD_CHARACTER":
            return _character(span._replace(end=span.start + 1))
        case "BAD_NUMBER":
            return _number(span)
        case "BAD_COMPONENT":
            hint = "write `pair.0` for a component; a field's name cannot start with a digit"
            return error("this is not the number of a tuple's component", span, hint=hint)
        case "BAD_ESCAPE":
            return _escape(span)
        case "OPEN_STRING":
            hint = 'close it with `"`; a string stands on one line, and `\\n` puts a line end into it'
            if span.source.text.count("${", stuck.statement.start, span.start):
                hint = 'close it with `"`, and each `${` with `}`'
            return error("this string is not closed on its line", span, hint=hint)
        case "OPEN_INSERTION":
            hint = "close it with `}`, or write `\\${` for those two characters themselves"
            return error("a `${` in this string is not closed on its line", span, hint=hint)
        case "TOO_DEEP":
            return too_deep(span)
    return None


def _character(span: Span) -> Diagnostic:
    character = span.text
    name = f"U+{ord(character):04X} {unicodedata.name(character, '')}".strip()
    note = "" if character.isascii() and character.isprintable() else name
    for characters, title, advice in _CHARACTERS:
        if character in characters:
            return error(title, span, note=note, hint=advice)
    if character.isspace() or not character.isprintable():
        hint = "delete it, or replace it with an ordinary space"
        return error("this invisible character cannot stand outside a string", span, note=note, hint=hint)
    plain = _LOOK_ALIKES.get(character) or unicodedata.normalize("NFKC", character)
    fix = f"write `{plain}`" if plain.isascii() and not plain.isalnum() else None
    return error(f"`{character}` cannot stand outside a string or a comment", span, note=note, hint=fix)


def _number(span: Span) -> Diagnostic:
    if len(span.text) > MAX_DIGITS:
        return error(f"this number is too long: the limit is {MAX_DIGITS} digits", span)
    if "__" in span.text or re.search(r"_($|[.eE])", span.text):
        hint = "`_` may stand only between two digits"
    elif re.match(r"0[xXbBoO]", span.text):
        hint = "`0x` is followed by the digits 0 to f, and `0b` by 0 and 1; there are no octal numbers"
    else:
        hint = "numbers look like `42`, `1.5` or `2e-3`, and a name cannot start with a digit"
    return error("this is not a number", span, hint=hint)


def _escape(span: Span) -> Diagnostic:
    if span.text.startswith("\\u{"):
        hint = "code points run up to 10FFFF, without the surrogates D800 to DFFF"
        return error("no character has this code", span, hint=hint)
    if span.text in ("\\u", "\\x", "\\U"):
        hint = "write a character's code in hexadecimal and in braces: `\\u{E9}`"
    elif span.text == "\\'":
        hint = "a `'` needs no backslash"
    else:
        hint = 'write `\\\\` for a backslash; the other escapes are `\\n \\t \\r \\0 \\" \\$` and `\\u{E9}`'
    return error(f"`{span.text}` is not an escape", span, hint=hint)
