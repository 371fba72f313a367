"""Programs written with no thought of types, from which the checker strikes out what it dislikes.

What is left has types that nobody would plan: self-application, knots, joins of unlike things, strange bounds.
"""

from fuzz.oracles import errors_in
from fuzz.scopes import Dice
from fuzz.tree import Node, block, joined, piece, statement, text

# `?` is an expression, `$` a name, `~` a type and `!` a statement.
EXPRESSIONS = ["$", "$", "$", "$", "$.x", "$.x", "$.y", "$.0", "$.1", "$[0]", "$(?)", "$(?)", "$(?, ?)", "$()", "{x = ?}", "{x = ?, y = ?}", "(?, ?)", "(?, ?, ?)", "[?]", "[?, ?]", "@A(?)", "@C(?, ?)", "(? + ?)", "($ < ?)", "($ // 2)", "len($)", "max(?, ?)", "($ .. ?)", "(if flag then ? else ?)", "(if flag then $ else ?)", "(if $ is @A(a) then (a, ?) else ?)", "(if $ is @C(a, _) then a else ?)", "(function(b) = b)", "(function(_) = ?)", "(function() = ?)", "(function(b) = $(b))", "map($, ?)", "P{x = ?}", "Q{x = ?, y = ?}", "$.get()"]
ATOMS = ["1", "2.5", '"s"', "(@B)", "true", "[]", "{x = 1}", "(1, 2)", "@A(1)"]
STATEMENTS = ["$.x = ?", "$[0] = ?", "$.0 = ?", "$ = ?", "$ = ?", "$ = $.x", "push($, ?)", "$(?)", "($, $) = ?", "print(?)", "if flag do ! end", "if not flag do ! end", "for _ in range(2) do ! end", "match $ case @A(a) do $ = a case @B do ! end", "for c in slice($, 0, 1) do $ = c end"]
TYPES = ["{x: ~}", "{var x: ~}", "{x: ~/~}", "{x: ~, y: ~}", "[~]", "[~/~]", "seq[~]", "(~, ~)", "(~, ...)", "(~ => ~)", "(@A(~) | @B)", "(@A(~) | ...)", "ordered[~]", "P", "(P & {x: ~})", "Q"]
PREAMBLE = [
    "var flag = len(args()) == 0",
    "class P; var x; def get() = self.x end",
    "class Q <: P; def y; def get() = (super.get(), self.y) end",
]


def program(seed, size):
    dice, lines, names = Dice(seed, size), [statement(line) for line in PREAMBLE], []
    for _ in range(3):
        for _ in range(max(3, size // 25)):
            line, name = _top_level(dice, names)
            lines.append(line)
            names += name
        lines = _accepted(lines)
        names = [name for name in names if any(name in line.parts for line in lines)]
    return block(lines)


def _accepted(lines):
    """Each statement is one line of text."""
    while wrong := {diagnostic.span.line for diagnostic in errors_in(text(block(lines)))}:
        last = max(wrong) if max(wrong) > len(PREAMBLE) else len(lines)
        lines = [line for at, line in enumerate(lines, 1) if at != last and (at <= len(PREAMBLE) or at not in wrong)]
    return lines


def _top_level(dice, names):
    name = dice.fresh("v")
    if dice.chance(0.4) or not names:
        return _function(dice, name, names), [name]
    if dice.chance(0.3):
        return statement("print(", _filled(dice, dice.choice(["$ // 1", "$ .. $", "?", "?"]), names, 1), ")"), []
    if dice.chance(0.2):
        return _filled(dice, dice.choice(STATEMENTS), names, 1, "statement"), []
    value = _filled(dice, dice.choice(["?", "$(?)", "$(?)", "$(?, ?)", "$($)"]), names, 1)
    return statement("var ", name, " = ", value), [name]


def _function(dice, name, names):
    parameters = ["p", "q"][: dice.choice([1, 1, 2])]
    variables = ["t", "u"][: dice.choice([0, 0, 0, 1, 2])]

    def annotation():
        return piece(": ", _type(dice, variables, 2)) if dice.chance(0.5 if variables else 0.1) else []

    def bound():
        return dice.sample([dice.choice(variables), _type(dice, variables, 2)], 2)

    header = ["(", joined([[parameter, annotation()] for parameter in parameters]), ")", annotation()]
    if variables:
        bounds = [joined(bound(), " <: ") for _ in range(dice.randint(0, 2))]
        header += [" forall ", joined(variables), piece(" where ", joined(bounds)) if bounds else []]
    known = [*names[-2:], *parameters * 3, *[name] * dice.chance(0.1)]
    steps = [piece(_filled(dice, dice.choice(STATEMENTS), known, 1), "; ") for _ in range(dice.randint(0, 2))]
    return statement("def ", name, header, " do ", steps, "return ", _filled(dice, "?", known, 2), " end")


def _filled(dice, template, names, depth, role="expr"):
    def part(mark):
        if mark == "$":
            return dice.choice(names[-8:])
        if mark == "!":
            return _filled(dice, dice.choice(STATEMENTS[:10]), names, depth, "piece")
        inner = dice.choice(EXPRESSIONS) if depth else dice.choice(["$", dice.choice(ATOMS)])
        return _filled(dice, inner, names, depth - 1)

    return Node(role, [part(mark) if mark in "?$!" else mark for mark in template])


def _type(dice, variables, depth):
    if depth == 0 or dice.chance(0.4):
        return dice.choice([*variables * 4, "int", "float", "string", "any", "any", "none"])
    return "".join(_type(dice, variables, depth - 1) if mark == "~" else mark for mark in dice.choice(TYPES))
