"""brick for Pygments. Unlike the real lexer, it keeps spaces and comments, and takes any text."""

# The stubs leave `bygroups` without types.
# mypy: allow-untyped-calls

from __future__ import annotations

from pygments.lexer import RegexLexer, bygroups, include, words
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Text, Whitespace

from brick.syntax.tables import TABLES

_NAME = r"[^\W\d]\w*"
_TYPES = ("int", "float", "bool", "string", "any", "none", "seq", "ordered")


class BrickLexer(RegexLexer):
    name = "brick"
    aliases = ["brick"]  # noqa: RUF012
    filenames = ["*.brick"]  # noqa: RUF012

    tokens = {  # noqa: RUF012
        "root": [
            (r"\s+", Whitespace),
            (r"#.*", Comment.Single),
            (r'"', String.Double, "string"),
            (rf"(def)([ \t]+)({_NAME})(?=\()", bygroups(Keyword, Whitespace, Name.Function)),
            (rf"(class|type)([ \t]+)({_NAME})", bygroups(Keyword, Whitespace, Name.Class)),
            (r"type(?=\s*[:=,}])", Name),
            (words(("true", "false", "void"), suffix=r"\b"), Keyword.Constant),
            (words(("self", "super"), suffix=r"\b"), Name.Builtin.Pseudo),
            (words(("and", "or", "not", "is"), suffix=r"\b"), Operator.Word),
            (words(sorted(TABLES.keywords), suffix=r"\b"), Keyword),
            (words(_TYPES, suffix=r"\b(?!\()"), Keyword.Type),
            (rf"@{_NAME}", Name.Tag),
            (_NAME, Name),
            (r"0[xX][0-9a-fA-F_]+", Number.Hex),
            (r"0[bB][01_]+", Number.Bin),
            (r"\d[\d_]*(\.\d[\d_]*([eE][+-]?\d+)?|[eE][+-]?\d+)", Number.Float),
            (r"\d[\d_]*", Number.Integer),
            (r"\.\.+|<:|[-+*/%&|^~<>=!]+", Operator),
            (r"(\.)(\w+)", bygroups(Punctuation, Name)),
            (r"[()\[\]{},;:.]", Punctuation),
            (r".", Text),
        ],
        "string": [
            (r'"', String.Double, "#pop"),
            (r"\n", Whitespace, "#pop"),
            (r"\\u\{\w*\}|\\.?", String.Escape),
            (r"\$\{", String.Interpol, "insertion"),
            (r'[^"\\$\n]+|\$', String.Double),
        ],
        "insertion": [(r"\}", String.Interpol, "#pop"), include("on one line")],
        "braces": [(r"\}", Punctuation, "#pop"), include("on one line")],
        "on one line": [
            (r"(?=\n)", Whitespace, "#pop"),
            (r"[ \t]+", Whitespace),
            (r"\{", Punctuation, "braces"),
            include("root"),
        ],
    }
