"""Ways of writing that people bring from Lua, Python and JavaScript, and what brick has for each."""

from __future__ import annotations

import re

from brick.diagnostics.data import Diagnostic, error
from brick.source import Span
from brick.syntax.errors.stuck import Stuck, line_end, line_start

# A pattern, a title and a hint. The pattern's first group is pointed at, and `{0}`, `{1}`… are its groups.
Habit = tuple[str, str, str]

COMMENT = "`{0}` does not start a comment", "a comment starts with `#`, and runs to the end of its line"
_NO_KEYWORD = "brick has no `{0}`"
_NO_OPERATOR = "brick has no `{0}` operator"
_FUNCTION = "write `def {1}(…) do … end`, or `def {1}(…) = value`"
_FOR = "write `for x in items do`, or `for i in range(start, stop) do`, which stops before `stop`"
_ERRORS = "return `@Ok(value)` or `@Err(reason)` and `match` on it, or stop the program with `panic`"

# Matched at the start of the statement in which the parser got stuck.
STATEMENTS: list[Habit] = [
    (r"(//|--|/\*)", *COMMENT),
    (r"(local function|function|func|fun|fn) +(\w+)", "a function is declared with `def`", _FUNCTION),
    (
        r"(local|let) +(?:mut +)?(\w+)",
        _NO_KEYWORD,
        "write `var {1}` for a variable, or `def {1}` for a constant",
    ),
    (r"(const|val|final) +(\w+)", _NO_KEYWORD, "write `def {1}` for a constant"),
    (r"(int|float|double|bool|string) +(\w+) *=", "a type comes after the name", "write `var {1} = …`"),
    (r"(elseif|elsif)\b", _NO_KEYWORD, "write `elif`"),
    (
        r"(switch)\b(?! *=)",
        _NO_KEYWORD,
        "write `match value`, then `case pattern do …` for each case, then `end`",
    ),
    (r"(default|case +_) *(?::|do\b)", "the last resort of a `match` is `else`", "write `else do`"),
    (
        r"(repeat *$|loop *(?:do\b|\{|$)|until\b)",
        "brick has no such loop",
        "write `while true do … end`, and `break`",
    ),
    (r"(try|catch|except|finally|throw|raise)\b(?! *=)", "brick has no exceptions", _ERRORS),
    (r"(pass) *$", _NO_KEYWORD, "leave it out: a block may be empty"),
    (r"(endif|endwhile|endfor|fi|done) *$", _NO_KEYWORD, "every block closes with `end`"),
    (r"(global|nonlocal) +\w", _NO_KEYWORD, "leave it out: a function can assign to any `var` that it sees"),
    (
        r"(export|public|private) +\w",
        _NO_KEYWORD,
        "every top-level `def` is public, unless it starts with `_`",
    ),
    (r"(from) +([\w.]+) +import +(\w+)", _NO_KEYWORD, "write `import {1}`, and then `{1}.{2}`"),
    (r"import +([\"'{*]|[\w.]+ *,)", "`import` takes the name of one module", "write `import util.text`"),
    (r"(print|write|panic|assert|require) +[\w\"'\[@]", "a call needs parentheses", "write `{0}(…)`"),
    (r"for +\w+ *(=)", "a `for` loop needs `in`", _FOR),
    (r"for +\w+ +(of)\b", "a `for` loop needs `in`", _FOR),
    (r"for *(\()(?:[^)]*;|[\w ]+ (?:of|in) )", "the header of a `for` loop has no parentheses", _FOR),
    (
        r"for +(\w+(?: *, *\w+)+) +in\b",
        "several names need parentheses",
        "write `for ({0}) in …`, for tuples",
    ),
    (r"([\w.\[\]]+(?: *, *[\w.\[\]]+)+) *=(?!=)", "several places need parentheses", "write `({0}) = (…)`"),
    (
        r"class +\w+ *(\(|:|extends\b|<(?!:)) *[\w.]",
        "superclasses follow `<:`",
        "write `class Circle <: Shape`",
    ),
    (r"def +\w+ *(\[)", "a function's type variables follow `forall`", "write `def f(x: t): t forall t`"),
    (
        r"def +\w+([.:]\w+) *\(",
        "a method is declared inside its class",
        "write `class C`, `def m() …`, `end`",
    ),
]

# Matched where they touch the token at which the parser got stuck.
SYMBOLS: list[Habit] = [
    (r"(&&)", _NO_OPERATOR, "write `and`"),
    (r"(\|\|)", _NO_OPERATOR, "write `or`"),
    (r"(!==|~=|<>)", _NO_OPERATOR, "write `!=`"),
    (r"(===)", _NO_OPERATOR, "write `==`, which never converts its operands"),
    (r"(=<)", _NO_OPERATOR, "write `<=`"),
    (r"(\+\+)", _NO_OPERATOR, "write `n += 1` to count, or `a .. b` to join strings"),
    (r"\w(--)(?= *(?:$|[;)#]|end\b))", _NO_OPERATOR, "write `n -= 1`"),
    (r"(\*\*)", _NO_OPERATOR, "write `pow(x, y)`"),
    (r"((<<|>>>?)=)", _NO_OPERATOR, "write `x = x {1} n`"),
    (r"(:=)", _NO_OPERATOR, "write `var x = …` to declare a variable, and `x = …` to assign to it"),
    (r"(::)", _NO_OPERATOR, "write `.`"),
    (
        r"\) *(->)",
        "a result type follows `:`",
        "write `def f(x: int): int`; a function type is `(a, b) => r`",
    ),
    (r"(->)", _NO_OPERATOR, "a function type is `a => r`, a function is `function(x) = …`, a case has `do`"),
    (r"(/\*)", *COMMENT),
    (r"\b(is +not)\b", _NO_OPERATOR, "write `a != b`, or `not a is pattern`"),
    (r"\b(instanceof)\b", _NO_OPERATOR, "give each class a method, or use tags and `is`"),
    (r"\b(lambda)\b *\w*", _NO_KEYWORD, "write `function(x) = …`"),
    (r"\b(new) +(\w+)", _NO_KEYWORD, "write `{1}{{field = value}}`"),
    (r"\b(f)\"", "a string needs no `f` before it", 'any string can hold values: `"total: ${{n}}"`'),
    (r'(""")', "a string stands on one line", "join lines with `..` and `\\n`; a comment starts with `#`"),
    (r"\b(self) *[,)]", "`self` is not a parameter", "leave it out: every method has `self`"),
    (r"\b(super) *\(", "`super` can only call a method", "write `super.name(…)`; a class has no constructor"),
    (r"\w(:)(\w+)\(", "a method is called with `.`", "write `.{1}(…)`"),
    (r"(?<![\w.)\]])(\.[0-9]+)", "a float needs a digit before its point", "write `0{0}`"),
    (r"(?<![\w.])([0-9]+\.)(?![\w.]) *\S?", "a float needs a digit after its point", "write `{0}0`"),
    (r"(@\w+)\( *\)", "a tag without values has no parentheses", "write `{0}`"),
]


def statement_habit(statement: Span) -> Diagnostic | None:
    for habit in STATEMENTS:
        if found := re.compile(habit[0]).match(statement.source.text, statement.start, statement.end):
            return _explain(habit, found, statement)
    return None


def habit(stuck: Stuck) -> Diagnostic | None:
    return _trailing_comment(stuck) or statement_habit(stuck.statement) or _symbol(stuck)


def _symbol(stuck: Stuck) -> Diagnostic | None:
    span = stuck.span
    start = max(line_start(stuck.source, span.start), span.start - 80)
    end = min(line_end(stuck.source, span.start), span.start + 80)
    for habit in SYMBOLS:
        for found in re.compile(habit[0]).finditer(stuck.source.text, start, end):
            if found.start(1) <= span.start < found.end() + stuck.ends_line:
                return _explain(habit, found, span)
    return None


def _trailing_comment(stuck: Stuck) -> Diagnostic | None:
    """`//` and `--` are operators, so the parser gets a word or two into such a comment."""
    text = stuck.source.text
    for _, _, start, _ in [*stuck.line[-4:], ("", "", stuck.span.start, 0)]:
        if text[start - 1 : start + 3] in (" // ", " -- ") and not stuck.ends_line:
            words = re.compile(r" *[^\W\d]+[ ,:']+\w").match(text, start + 2)
            if words or start == stuck.span.start or "--" in text[start : start + 2]:
                span = Span(stuck.source, start, start + 2)
                return error(COMMENT[0].format(span.text), span, hint=COMMENT[1])
    return None


def _explain(habit: Habit, found: re.Match[str], near: Span) -> Diagnostic:
    _, title, hint = habit
    groups = [group[:60] for group in found.groups("")]
    return error(title.format(*groups), Span(near.source, *found.span(1)), hint=hint.format(*groups))
