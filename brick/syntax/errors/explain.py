"""Why the parser got stuck. The most telling explanations are tried first."""

from __future__ import annotations

from brick.diagnostics.data import Diagnostic, Mark, error
from brick.source import Span
from brick.syntax.errors.characters import unreadable
from brick.syntax.errors.habits import habit
from brick.syntax.errors.nesting import BRACKETS, CLOSING, missing_end, stray_closer, unclosed_bracket
from brick.syntax.errors.stuck import Stuck
from brick.syntax.lexer import END_OF_TEXT, OPERATORS, SEPARATOR
from brick.syntax.tables import TABLES

_COMPARISONS = ("==", "!=", "<", "<=", ">", ">=", "is")
_VALUE_STARTS = ("NAME", "INT", "FLOAT", "STRING", "STRING_START", "TAG", "true", "false", "void", "self")
_STATEMENT_WORDS = ("var", "def", "while", "for", "return", "import", "break", "continue", "do", "match")
_CONDITIONAL = "as a value, `if` is written `if test then a else b`"
_KIND_NAMES = {
    END_OF_TEXT: "the end of the file",
    SEPARATOR: "the end of the line",
    "STRING": "a string",
    "STRING_START": "a string",
    "STRING_MIDDLE": "`}`",
    "STRING_END": "`}`",
}


def explain(stuck: Stuck) -> Diagnostic:
    for explanation in (
        habit,
        unreadable,
        _reserved_word,
        _broken_line,
        _missing_do,
        _bad_pattern,
        missing_end,
        stray_closer,
        unclosed_bracket,
        _in_brackets,
        _in_expression,
        _in_statement,
    ):
        if found := explanation(stuck):
            return found
    return _expected(stuck)


def _reserved_word(stuck: Stuck) -> Diagnostic | None:
    word = None
    if stuck.kind in TABLES.keywords and stuck.accepts("NAME"):
        wants_name = not stuck.accepts("(") or stuck.previous[0] in ("var", "def", "for")
        used_as_name = stuck.following[0] in ("=", ".", ",", ")", "]") or stuck.kind in ("type", "class")
        if (wants_name and not stuck.on_new_line and stuck.kind not in ("do", "in")) or used_as_name:
            word = stuck.span
    elif stuck.kind in ("=", "+=", ".") or (stuck.previous[0], stuck.kind) == ("type", "("):
        starts_statement = stuck.previous[0] in TABLES.keywords and stuck.previous[2] == stuck.statement.start
        word = stuck.span_of(stuck.previous) if starts_statement else None
    if word is None:
        return None
    hint = f"choose another name, such as `{word.text}_`"
    if word.text == "type" and "(" in (stuck.kind, stuck.following[0]):
        hint = "there is no function `type`; `brick check --types` shows types, and tags tell values apart"
    return error(f"`{word.text}` is a reserved word, and cannot be a name", word, hint=hint)


def _broken_line(stuck: Stuck) -> Diagnostic | None:
    """A line end in a place where it ends the statement too early."""
    following = stuck.following
    if stuck.kind == SEPARATOR and following[0] in ("do", "then", "else", "=") and stuck.accepts(following[0]):
        title = f"the line ends before its `{following[0]}`"
        hint = f"move `{following[0]}` up to the end of this line"
        return error(title, stuck.span, Mark(stuck.span_of(following), "this comes too late"), hint=hint)
    if stuck.on_new_line and stuck.previous[0] == SEPARATOR and stuck.kind in (*OPERATORS, "."):
        hint = f"put `{stuck.kind}` at the end of the line above, or put parentheses around the whole"
        if stuck.kind == ".":
            hint = "to go on over several lines, put parentheses around the whole expression"
        return error(f"a line cannot start with `{stuck.kind}`", stuck.span, hint=hint)
    return None


def _missing_do(stuck: Stuck) -> Diagnostic | None:
    previous, span = stuck.span_of(stuck.previous), stuck.span
    first_word = stuck.statement.text.split("(")[0].split(" ")[0]
    if brace := _block_brace(stuck, first_word):
        return error("a block is not written in braces", brace, hint="open it with `do`, and close it with `end`")
    if previous.text == ":" and stuck.ends_line and first_word == "def":
        return error("a block does not start with `:`", previous, hint="write `do` here, and `end` after the body")
    if not stuck.accepts("do") or stuck.accepts("while"):
        return None
    if previous.text == "else" and stuck.kind == "if":
        whole = Span(stuck.source, previous.start, span.end)
        return error("a further condition is not written `else if`", whole, hint="write `elif`")
    if previous.text == "then":
        hint = "write `if test do … end`; `then` alone is for values: `if test then a else b`"
        return error("`then` does not open a block", previous, Mark(span, "expected `do` before this"), hint=hint)
    if stuck.kind in (":", "then", "=>"):
        hint = "write `do` here; the whole statement closes with one `end`"
        return error(f"a block does not start with `{stuck.kind}`", span, hint=hint)
    if stuck.kind == "=":
        return error("`=` assigns, and cannot stand in a condition", span, hint="write `==` to compare")
    if stuck.kind in _COMPARISONS or stuck.kind in (",", ")", "in", "not"):
        return None
    hint = "a block opens with `do` and closes with `end`"
    if stuck.accepts("="):
        hint = "a function's body is `do … end`, or `= value`"
    if previous.text == "else":
        return error("expected `do` after `else`", previous, Mark(span, "the block starts here"), hint=hint)
    return error(f"expected `do`, but found {_found(stuck)}", span, hint=hint)


def _block_brace(stuck: Stuck, first_word: str) -> Span | None:
    """A `{` meant to open a block. After a condition or a result type's `:`, it reads as a struct."""
    if stuck.kind == "{" and (stuck.accepts("do") or first_word == "class"):
        return stuck.span
    if first_word not in ("if", "while", "for", "match"):
        return None
    header = [token for token in stuck.before if token[2] >= stuck.statement.start]
    if any(token[0] == "do" for token in header):
        return None
    for token in header:
        spaced = stuck.source.text[token[2] - 1] in " )"
        if token[0] == "{" and spaced and stuck.source.text[token[3] : token[3] + 1] in " \n}":
            return stuck.span_of(token)
    return None


def _bad_pattern(stuck: Stuck) -> Diagnostic | None:
    if stuck.accepts("TAG") and stuck.accepts("INT") and not stuck.accepts("NAME") and not stuck.ends_line:
        hint = "a pattern is a tag such as `@Some(x)`, an int, a string without `${…}`, `true` or `false`"
        if stuck.span.text == "_":
            hint = "for all other values, write `else do`"
        elif stuck.span.text[:1].isupper():
            hint = f"a tag starts with `@`: `@{stuck.span.text}`"
        elif stuck.previous[0] == "is":
            hint += "; to compare values, write `==`"
        return error(f"expected a pattern, but found {_found(stuck)}", stuck.span, hint=hint)
    in_tag = stuck.innermost == "(" and any(
        token[0] == "TAG" and token[3] == stuck.openers[-1].span.start for token in stuck.line
    )
    if in_tag and stuck.accepts("NAME") and not stuck.accepts("TAG"):
        hint = "name the value here, and test it with another `match` or `is`"
        return error("only names can stand inside a pattern", stuck.span, hint=hint)
    return None


def _in_brackets(stuck: Stuck) -> Diagnostic | None:
    span, kind, bracket = stuck.span, stuck.kind, stuck.innermost
    if bracket not in BRACKETS:
        return None
    if bracket == "{":
        if stuck.previous[0] == ":" or (stuck.accepts("=") and _after_colon(stuck)):
            return error("a field gets its value with `=`", span, hint="write `{x = 1}`; after `:` comes a type")
        if stuck.accepts("NAME") and not stuck.accepts("INT") and kind in (*_VALUE_STARTS, "[", "{"):
            hint = "write `{name = value}`; an array is `[1, 2]`, and a table with any keys is a `Map()`"
            return error(f"expected the name of a field, but found {_found(stuck)}", span, hint=hint)
    if bracket == "(" and kind == "=":
        hint = "arguments go by position and have no defaults; to compare, write `==`"
        return error("`=` cannot stand inside parentheses", span, hint=hint)
    if bracket == "(" and kind == ")" and stuck.previous[0] == ",":
        return error("a tuple needs at least two items", span, hint="remove the comma")
    if bracket == "[" and kind == ":":
        return error("brick has no `[from:to]`", span, hint="write `slice(xs, from, to)` or `substr(s, from, to)`")
    if kind == "for":
        return error("brick has no comprehensions", span, hint="use `map` and `filter`, or `push` in a loop")
    if kind in _VALUE_STARTS and stuck.accepts(","):
        mark = Mark(stuck.span_of(stuck.previous), "a `,` may be missing after this")
        return error(f"expected `,` or `{BRACKETS[bracket]}`, but found {_found(stuck)}", span, mark)
    return None


def _after_colon(stuck: Stuck) -> bool:
    """Whether the field being read has a `:`, after which a value such as `n + 1` was taken for a type."""
    kinds = [token[0] for token in stuck.line if token[0] in (":", ",", "{")]
    return kinds[-1:] == [":"] and stuck.kind not in _VALUE_STARTS


def _in_expression(stuck: Stuck) -> Diagnostic | None:
    span, kind = stuck.span, stuck.kind
    after_value = stuck.accepts("*")
    if kind in _COMPARISONS and stuck.accepts("and"):
        return error("comparisons do not chain", span, hint="write `a < b and b < c`")
    if kind in ("if", "function", "not") and stuck.accepts("INT") and not stuck.on_new_line:
        title = f"`{kind}` needs parentheses after `{stuck.span_of(stuck.previous).text}`"
        return error(title, span, hint=f"write `({kind} …)`")
    if kind == "=>" and (after_value or stuck.previous[0] == ")"):
        return error("`=>` is only for types", span, hint="a function is written `function(x) = x + 1`")
    if kind == ")" and stuck.previous[0] == "(" and stuck.accepts("INT"):
        hint = "`void` stands for no value, and a function is written `function() = …`"
        return error("`()` is not a value", span, hint=hint)
    if after_value and (kind == "in" or (kind, stuck.following[0]) == ("not", "in")):
        return error("`in` is only for `for` loops", span, hint="use `has` on a map, or `find` on a string")
    if after_value and kind == "if" and not stuck.on_new_line:
        return error("a condition comes before its values", span, hint=_CONDITIONAL)
    if after_value and kind == "=" and stuck.accepts("then"):
        return error("`=` assigns, and cannot stand in a condition", span, hint="write `==` to compare")
    for word in ("then", "else"):
        if stuck.accepts(word) and not any(map(stuck.accepts, (SEPARATOR, "do", "case", "while"))):
            return error(f"expected `{word}`, but found {_found(stuck)}", span, hint=_CONDITIONAL)
    if stuck.previous[0] == "end" and kind == "(":
        return error("a function needs parentheses to be called at once", span, hint="write `(function … end)()`")
    if stuck.accepts("INT") and not stuck.accepts("while") and (kind in _STATEMENT_WORDS or kind in CLOSING):
        previous = stuck.span_of(stuck.previous)
        if stuck.on_new_line:  # the fault is on the line that was left unfinished
            return error(f"expected a value after `{previous.text}`", previous, Mark(span, "found this"))
    return None


def _in_statement(stuck: Stuck) -> Diagnostic | None:
    span, kind = stuck.span, stuck.kind
    if stuck.innermost == "class" and stuck.previous[0] == SEPARATOR:
        hint = "a field is `var x: t` or `def x: t`, and a method is `def m() …`; there are no constructors"
        return error(f"expected a field or a method, but found {_found(stuck)}", span, hint=hint)
    if stuck.statement.text.startswith("class") and kind in ("do", ":"):
        return error(f"a class has no `{kind}`", span, hint="its members follow directly, and then `end`")
    if stuck.accepts("case") and not stuck.accepts("while") and kind in ("do", ":"):
        return error(f"`match` has no `{kind}` of its own", span, hint="`case pattern do …` follows directly")
    if stuck.statement.text.startswith("return") and kind == ",":
        return error("a function returns one value", span, hint="return a tuple: `return (a, b)`")
    if kind == "forall":
        return error("`forall` stands only after the type of a function", span)
    if kind == ":" and stuck.accepts("+="):
        return error("a name gets its type where it is declared", span, hint="start with `var` or `def`")
    if kind == "=" and stuck.accepts(SEPARATOR):
        return error("an assignment is not a value", span, hint="assign one at a time; to compare, write `==`")
    if kind in (*_VALUE_STARTS, *_STATEMENT_WORDS) and stuck.accepts(SEPARATOR) and not stuck.accepts("INT"):
        title = f"expected the end of the statement, but found {_found(stuck)}"
        return error(title, span, hint="an operator may be missing; a new statement needs a new line or `;`")
    return None


def _expected(stuck: Stuck) -> Diagnostic:
    if stuck.accepts("while"):
        wanted = "a statement"
    elif stuck.accepts("FLOAT"):
        wanted = "a value"
    elif stuck.accepts("void"):
        wanted = "a type"
    elif stuck.accepts("INT"):
        wanted = "a pattern" if stuck.accepts("TAG") else "an int"
    elif stuck.accepts("NAME") and not stuck.accepts(SEPARATOR):
        wanted = "a name"
    else:
        wanted = " or ".join(_KIND_NAMES.get(kind, f"`{kind}`") for kind in _likely_next(stuck))
    return error(f"expected {wanted}, but found {_found(stuck)}", stuck.span)


def _likely_next(stuck: Stuck) -> list[str]:
    """The tokens that would finish the form. The many that would only make it longer are left out."""
    closers = [",", ")", "]", "}", "STRING_END"] if stuck.innermost in BRACKETS else []
    for kinds in (closers, ["do", "in"], [SEPARATOR], ["case"]):
        if found := [kind for kind in kinds if stuck.accepts(kind)]:
            return found
    marks = [kind for kind in ("=", "=>", "<:", ":", ",", "(", ".") if stuck.accepts(kind)]
    return marks[:1] or ["end"]


def _found(stuck: Stuck) -> str:
    if stuck.kind == SEPARATOR and stuck.value == ";":
        return "`;`"
    text = stuck.span.text
    return _KIND_NAMES.get(stuck.kind) or f"`{text if len(text) <= 40 else text[:40] + '…'}`"
