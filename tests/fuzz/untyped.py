"""Programs written with no thought of types, from which the checker strikes out what it dislikes.

What is left has types that nobody would plan: self-application, knots, joins of unlike things, strange bounds.
"""

import re
from typing import NamedTuple

from brick.interpreter.values import Record, attribute, is_tuple
from fuzz.oracles import errors_in, final_values
from fuzz.scopes import Dice
from fuzz.tree import Node, block, joined, piece, statement, table, text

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
    (@A(~) | ...)  ordered[~]  P  (P & {x: ~})  Q  R  (Q & R)  (R & {put: ~ => ~})  ({x: ~} & {y: ~})
""")
PREAMBLE = [
    "var flag = len(args()) == 0",
    "class P; var x; def get() = self.x end",
    "class Q <: P; def y; def get() = (super.get(), self.y) end",
    "class R <: P; def put(p) do self.x = p; return self end end",
    "def as_r(r: R) = r",
]


def program(seed, size):
    """Rounds of a declaration, its uses, and writes to what they gave; at last, some lies about the values."""
    dice, lines, names = Dice(seed, size), [statement(line) for line in PREAMBLE], []

    def add(template, count, depth):
        made = {}
        for _ in range(count):
            name = dice.fresh("v")
            made[name] = Writer(dice, names or ATOMS, MAKERS).filled(template(name), depth, "statement")
        lines[:] = _accepted([*lines, *made.values()])
        names.extend(name for name, line in made.items() if line in lines and line.parts[0].startswith(f"var {name} "))

    add(lambda name: f"var {name} = ?", 2, 2)
    for _ in range(max(1, size // 40)):
        for _ in range(4):
            declaration, use = (_class if dice.chance(0.3) else _function)(dice, dice.some(names, 0, 2))
            lines[:] = _accepted([*lines, declaration])
            if declaration in lines:
                add(lambda name, use=use: f"var {name} = {use}", 6, dice.randint(1, 2))
                break
        add(lambda name: dice.choice(WRITES), 4, 0)
        add(lambda name: f"var {name} = " + dice.choice(["$(?)", "$.x(?)", "$.get()", "$.put(?)", "$.put(?)"]), 4, 1)
    values = final_values(text(block(lines)))
    lies = [lie for name in names if name in values for lie in _lies(name, values[name], 3)]
    lines = _accepted([*lines, *(statement("print(", lie, ")") for lie in dice.some(lies, 30, 30))])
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


def _function(dice, names):
    """A declaration, and a template for its uses."""
    name, parameters = dice.fresh("f"), ["p", "q"][: dice.choice([1, 1, 2])]
    writer = Writer(dice, [*names, *[name] * dice.chance(0.1)], EXPRESSIONS)
    return statement("def ", name, writer.function(parameters)), f"{name}({', '.join('?' * len(parameters))})"


def _class(dice, names):
    name, variables = dice.fresh("K"), ("k",) * dice.chance(0.4)
    writer = Writer(dice, [*names, "self", "self.x", "self.x"], EXPRESSIONS, variables)
    base = dice.choice(["", "", " <: P", " <: P", " <: R"])
    members = [piece("var x", writer.annotation(0.4), "; ")] * (not base)
    members += [piece("def put", writer.function(["p"]), "; ")]
    members += [piece("def get", writer.function([]), "; ")] * dice.chance(0.4)
    heading = ["class ", name, "[k]" * len(variables), base, writer.bounds(variables, 0.3), "; "]
    return statement(heading, members, "end"), dice.choice(["%s{x = ?}", "%s{x = ?}", "as_r(%s{x = ?})"]) % name


class Writer(NamedTuple):
    dice: Dice
    names: list
    forms: list
    variables: tuple = ()  # of types
    may_nest: bool = True

    def function(self, parameters):
        dice = self.dice
        own = tuple(dice.fresh("t") for _ in range(dice.choice([0, 0, 1, 1, 2])))
        inner = self._replace(names=[*self.names, *parameters * 3], variables=(*self.variables, *own))
        often = 0.6 if inner.variables else 0.05
        header = [
            "(",
            joined([[name, inner.annotation(often)] for name in parameters]),
            ")",
            inner.annotation(often / 2),
        ]
        header += [" forall ", joined(own), inner.bounds(own, 0.4)] if own else []
        steps = [inner.filled(dice.choice(STATEMENTS), 1) for _ in range(dice.randint(0, 1 if own else 2))]
        if self.may_nest and dice.chance(0.25):
            nested = inner._replace(may_nest=False).function(["r"])
            steps.append(dice.choice([["def g", nested], ["def g", nested], ["var g = function", nested]]))
            inner = inner._replace(names=[*inner.names, "g", *(f"g({name})" for name in [*parameters, "1"] * 2)])
        result = inner.filled("?", dice.randint(0, 2))
        return [header, " do ", [piece(step, "; ") for step in steps], "return ", result, " end"]

    def annotation(self, probability):
        return piece(": ", self.type(2)) if self.dice.chance(probability) else []

    def bounds(self, variables, probability):
        chosen = [variable for variable in variables * 2 if self.dice.chance(probability)]
        pairs = [joined(self.dice.sample([variable, self.type(2)], 2), " <: ") for variable in chosen]
        return piece(" where ", joined(pairs)) if pairs else []

    def type(self, depth):
        dice = self.dice
        if depth == 0 or dice.chance(0.5):
            return dice.choice([*self.variables * 6, "int", "float", "string", "any", "any", "none"])
        return "".join(self.type(depth - 1) if mark == "~" else mark for mark in dice.choice(TYPES))

    def filled(self, template, depth, role="expr"):
        dice = self.dice

        def part(mark):
            if mark == "$":
                return dice.choice(self.names[-12:])
            if mark == "!":
                return self.filled(dice.choice(WRITES), depth, "piece")
            if mark != "?":
                return mark
            inner = dice.choice(self.forms) if depth and dice.chance(0.85) else dice.choice(["$", dice.choice(ATOMS)])
            return self.filled(inner, max(depth - 1, 0))

        return Node(role, [part(mark) for mark in re.split(r"([?$!])", template)])
