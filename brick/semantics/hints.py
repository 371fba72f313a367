"""The errors for unknown names, each with a guess at what was meant."""

from __future__ import annotations

from collections.abc import Iterator

from brick.diagnostics.data import Diagnostic, Mark, error
from brick.semantics import prelude
from brick.semantics.annotations import BASIC_TYPES
from brick.semantics.entities import Variable
from brick.semantics.names import did_you_mean
from brick.semantics.scopes import Imported, Scope
from brick.source import Span
from brick.syntax import nodes


def _by_word(hints: dict[str, str]) -> dict[str, str]:
    return {word: hint for words, hint in hints.items() for word in words.split()}


# What people bring from Lua, Python and JavaScript.
FOREIGN_VALUES = _by_word(
    {
        "nil null None undefined NULL": "write `void` for no value, or `@None` and `@Some(x)` for an optional one",
        "Some Ok Err": "a tag starts with `@`, as in `@Some(x)`",
        "True": "write `true`",
        "False": "write `false`",
        "this": "a method's object is `self`",
        "range": "`range(…)` stands only in the header of a `for`",
        "tostring String repr": "`str(x)` gives any value as a string",
        "tonumber parseInt parseFloat Number": "`parse_int` and `parse_float` read numbers, and give an Option",
        "pairs ipairs enumerate": "write `for x in xs`, or `for i in range(len(xs))`",
        "console println printf puts": "write `print(…)`",
        "math Math": "`sqrt`, `floor`, `max` and the rest need no prefix",
        "string table io os sys": "the prelude's functions need no prefix: `upper(s)`, `push(xs, x)`, `args()`",
        "append insert": "write `push(xs, x)`",
        "length size": "write `len(xs)`",
        "input": "`read_line()` gives the next line of input, as an Option",
        "dict set Set": "`Map()` makes a hash map",
        "list Array": "write `[]`, or `array(n, x)`",
        "sorted": "`sort(xs)` sorts in place",
        "reduce": "write `fold(xs, start, f)`",
        "error": "`panic(text)` stops the program",
        "require": "write `import name` at the top level",
    }
)

FOREIGN_TYPES = _by_word(
    {
        "str String": "write `string`",
        "number double Float": "write `float`",
        "integer Int": "write `int`",
        "boolean Bool": "write `bool`",
        "nil None null unit": "write `void`",
        "list List array Array": "an array's type is `[t]`",
        "dict Dict": "write `Map[k, v]`",
        "Optional": "write `Option[t]`",
    }
)


def unknown_value(name: str, span: Span, scope: Scope) -> Diagnostic:
    if name == "_":
        return error("`_` binds nothing, so it cannot be read", span, hint="give the value a name")
    if name == "self":
        return error("`self` stands only in the body of a method", span)
    if scope.receiver and name in scope.receiver.cls.origins:
        return error(f"unknown name `{name}`", span, hint=f"write `self.{name}` for the member")
    if late := _declared_later(name, span, scope):
        return late
    visible = {known: value for outer in scope.outwards() for known, value in outer.values.items()}
    for known, value in visible.items():
        if isinstance(value, Imported) and name in value.span.text.replace(".", " ").split():
            return error(f"unknown name `{name}`", span, Mark(value.span, f"this module is named `{known}`"))
    if ended := _declared_inside(name, span, scope):
        return ended
    hint = FOREIGN_VALUES.get(name) or did_you_mean(name, [*visible, *prelude.public_names(types=False)])
    if not hint and span.source.text.endswith(("//", "// ", "--", "-- "), 0, span.start):
        hint = "a comment starts with `#`"
    return error(f"unknown name `{name}`", span, hint=hint or f"declare it first, with `var {name} = …` or `def`")


def unknown_type(name: str, span: Span, scope: Scope, what: str) -> Diagnostic:
    if name in BASIC_TYPES:
        return error(f"`{name}` is not a class", span)
    if late := _declared_later(name, span, scope):
        return late
    visible = [known for outer in scope.outwards() for known in outer.types]
    builtin = [*BASIC_TYPES, "seq", "ordered", *prelude.public_names(types=True)]
    hint = FOREIGN_TYPES.get(name) or did_you_mean(name, [*visible, *builtin])
    if isinstance(scope.value(name), Variable):
        hint = f"`{name}` is a value: `:` gives a type, and `=` gives a value, as in `{{x = {name}}}`"
    elif len(name) == 1 and what == "type":
        hint = f"declare a type variable after the function's signature, with `forall {name}`"
    return error(f"unknown {what} `{name}`", span, hint=hint)


def _declared_later(name: str, span: Span, scope: Scope) -> Diagnostic | None:
    for outer in scope.outwards():
        for statement in outer.block.statements if outer.block else ():
            for word in _declared_by(statement):
                if word.text == name and word.span.source is span.source and statement.span.end > span.start:
                    title = f"`{name}` is used before it is declared"
                    return error(title, span, Mark(word.span, "declared here"), hint=_how_to_see(name, statement, span))
    return None


def _declared_inside(name: str, span: Span, scope: Scope) -> Diagnostic | None:
    """The error for a name whose block, in the same function, has ended."""
    block = next((outer.block for outer in scope.outwards() if outer.block), None)
    pending: list[nodes.Node] = [block] if block else []
    while pending:
        node = pending.pop()
        words = node.names if isinstance(node, nodes.For | nodes.TagPattern) else _declared_by(node)
        if word := next((word for word in words if word.text == name and word.span.end < span.start), None):
            mark = Mark(word.span, "this name ends with its block")
            return error(f"unknown name `{name}`", span, mark, hint="declare it with `var` before the block")
        pending += [child for child in node.children() if not isinstance(child, nodes.Function)]
    return None


def _how_to_see(name: str, statement: nodes.Statement, use: Span) -> str:
    if isinstance(statement, nodes.Run):
        return "move the declaration up: functions see later ones only when no other statement stands between"
    if statement.span.start > use.start:
        return "move the declaration above this use"
    if isinstance(statement, nodes.Binding) and isinstance(statement.value, nodes.Function):
        return f"`def {name} = function…` cannot call itself; write `def {name}(…)`"
    return "a name is visible only from the end of its binding"


def _declared_by(statement: nodes.Node) -> Iterator[nodes.Word]:
    match statement:
        case nodes.Binding():
            yield from statement.names
        case nodes.Run():
            yield from (declaration.name for declaration in statement.declarations)
        case nodes.Import():
            yield statement.alias or statement.path[-1]
