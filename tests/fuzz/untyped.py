"""Programs written with no thought of types, from which the checker strikes out what it dislikes.

What is left has types that nobody would plan: self-application, knots, joins of unlike things, strange bounds.
"""

from brick.interpreter.values import Record, attribute, is_tuple
from fuzz.oracles import errors_in, final_values
from fuzz.scopes import Dice
from fuzz.tree import Node, block, joined, piece, statement, text


def table(rows):
    return [entry for row in rows.strip().splitlines() for entry in row.strip().split("  ")]


# `?` is an expression, `$` a name, `~` a type and `!` a statement.
MAKERS = table("""
    {x = ?}  {x = ?}  {x = ?, y = ?}  (?, ?)  (?, ?)  (?, ?, ?)  [?]  [?]  [?, ?]  @A(?)  @C(?, ?)  P{x = ?}
    Q{x = ?, y = ?}  (function(b) = b)  (function(_) = ?)  (function() = ?)  (function(b) = (b, ?))
    (if flag then ? else ?)  $  $  $
""")
EXPRESSIONS = MAKERS + table("""
    $  $  $  $  $.x  $.x  $.x  $.y  $.0  $.1  $[0]  $[0]  $(?)  $(?)  $(?, ?)  $()  ($ + 1)  ($ * $)  ($ < ?)  ($ // 2)
    len($)  max($, ?)  ($ .. "")  (if flag then $ else ?)  (if $ is @A(a) then (a, ?) else ?)  $.get()
    (if $ is @C(a, _) then a else ?)  (function(b) = $(b))  (function(b) do $ = b end)  map($, ?)
""")
ATOMS = ["1", "1", "2.5", '"s"', "(@B)", "true", "[]", "{x = 1}", "(1, 2)", "@A(1)", "[1]"]
WRITES = table("$.x = ?  $.x = ?  $[0] = ?  $.0 = ?  $ = ?  $ = ?  $ = $.x  push($, ?)  $(?)  ($, $) = ?  $.x.1 = ?")
STATEMENTS = WRITES + table("""
    if flag do ! end  if not flag do ! end  for _ in range(2) do ! end  match $ case @A(a) do $ = a case @B do ! end
    for c in slice($, 0, 1) do $ = c end  def g(b) do $ = b; return $ end; $ = g(?)
""")
TYPES = table("""
    {x: ~}  {var x: ~}  {x: ~/~}  {x: ~, y: ~}  [~]  [~/~]  seq[~]  (~, ~)  (~, ...)  (~ => ~)  (@A(~) | @B)
    (@A(~) | ...)  ordered[~]  P  (P & {x: ~})  Q
""")
PREAMBLE = [
    "var flag = len(args()) == 0",
    "class P; var x; def get() = self.x end",
    "class Q <: P; def y; def get() = (super.get(), self.y) end",
]


def program(seed, size):
    """A few rounds of a function, its calls, writes to what they gave, and at last some lies about the values."""
    dice, lines, names = Dice(seed, size), [statement(line) for line in PREAMBLE], []

    def add(new):
        lines[:] = _accepted([*lines, *(line for _, line in new)]) if new else lines
        names.extend(name for name, line in new if name and line in lines)

    def variables(template, count):
        values = [
            (dice.fresh("v"), _filled(dice, template, names or ATOMS, dice.randint(1, 2), MAKERS)) for _ in range(count)
        ]
        return [(name, statement("var ", name, " = ", value)) for name, value in values]

    add(variables("?", 2))
    for _ in range(max(1, size // 40)):
        name, arity = dice.fresh("f"), dice.choice([1, 1, 2])
        for _ in range(3):
            add([(name, _function(dice, name, arity, names))] * (name not in names))
        if name in names:
            add(variables(f"{name}({', '.join('?' * arity)})", 8))
        add([(None, _filled(dice, dice.choice(WRITES), names or ATOMS, 0, MAKERS, "statement")) for _ in range(4)])
        add(variables(dice.choice(["$(?)", "$.x(?)", "$.get()"]), 2))
    lies = [lie for name, value in final_values(text(block(lines))).items() for lie in _lies(name, value, 3)]
    add([(None, statement("print(", lie, ")")) for lie in dice.some([lie for lie in lies if lie[0] == "v"], 30, 30)])
    return block(lines, statement("print(", joined(names), ")"))


def _lies(path, value, depth):
    """Uses that would go wrong on this value, or on a part of it. The checker must strike out every one."""
    yield f'{path} .. ""' if type(value) is int else f"{path} // 1"
    if isinstance(value, Record):
        parts = {f".{name}": getattr(value, attribute(name)) for name in value.fields}
        yield from [f"{path}.y"] * (".y" not in parts)
    elif is_tuple(value):
        parts = {f".{index}": item for index, item in enumerate(value)}
        yield f"{path}.{len(value)}"
    else:
        parts = {f"[{index}]": item for index, item in enumerate(value)} if type(value) is list else {}
    for step, part in parts.items() if depth else ():
        yield from _lies(path + step, part, depth - 1)


def _accepted(lines):
    """Each statement is one line of text. An error is blamed on the last line that it points at."""
    while errors := errors_in(text(block(lines))):
        wrong = {max(mark.span.line for mark in error.marks) for error in errors}
        wrong = {line if line > len(PREAMBLE) else len(lines) for line in wrong}
        lines = [line for at, line in enumerate(lines, 1) if at not in wrong]
    return lines


def _function(dice, name, arity, names):
    parameters = ["p", "q"][:arity]
    variables = ["t", "u"][: dice.choice([0, 0, 0, 1, 2])]

    def annotation():
        return piece(": ", _type(dice, variables, 2)) if dice.chance(0.6 if variables else 0.05) else []

    def bound():
        return dice.sample([dice.choice(variables), _type(dice, variables, 2)], 2)

    header = ["(", joined([[parameter, annotation()] for parameter in parameters]), ")", annotation()]
    if variables:
        bounds = [joined(bound(), " <: ") for _ in range(dice.randint(0, 2))]
        header += [" forall ", joined(variables), piece(" where ", joined(bounds)) if bounds else []]
    known = [*dice.some(names, 0, 2), *parameters * 3, *[name] * dice.chance(0.1)]
    count = dice.randint(0, 1 if variables else 2)
    steps = [piece(_filled(dice, dice.choice(STATEMENTS), known, 1, EXPRESSIONS), "; ") for _ in range(count)]
    result = _filled(dice, "?", known, dice.randint(0, 2), EXPRESSIONS)
    return statement("def ", name, header, " do ", steps, "return ", result, " end")


def _filled(dice, template, names, depth, forms, role="expr"):
    def part(mark):
        if mark == "$":
            return dice.choice(names[-9:])
        if mark == "!":
            return _filled(dice, dice.choice(WRITES), names, depth, forms, "piece")
        inner = dice.choice(forms) if depth and dice.chance(0.85) else dice.choice(["$", dice.choice(ATOMS)])
        return _filled(dice, inner, names, max(depth - 1, 0), forms)

    return Node(role, [part(mark) if mark in "?$!" else mark for mark in template])


def _type(dice, variables, depth):
    if depth == 0 or dice.chance(0.4):
        return dice.choice([*variables * 6, "int", "float", "string", "any", "any", "none"])
    return "".join(_type(dice, variables, depth - 1) if mark == "~" else mark for mark in dice.choice(TYPES))
