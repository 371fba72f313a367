"""One small change to a well-typed program: a near miss, which a checker may accept only if it is harmless."""

import re

from fuzz import expressions, statements
from fuzz.choices import FIELDS, near_miss
from fuzz.model import Array, Struct, Tuple, is_subtype, structure, written
from fuzz.scopes import routes
from fuzz.tree import Node, block, flat, statement, text

SWAPS = {
    r" (\+|-|\*|//|%|&|\.\.|<|==|and) ": [" + ", " / ", " // ", " .. ", " < ", " & "],
    r" [-+*&|^]?= $": [" += ", " /= ", " ..= "],
    r"^\.\d$": [".0", ".1", ".2"],
    r"^\.[a-z]+$": [f".{name}" for name in FIELDS],
    r"@\w+": ["@A", "@B", "@C", "@Some", "@None"],
    r"^(var|def)\b": ["var", "def"],
    r"^return ": ["def _ = "],
    r"^true$": ["false"],
}


def mutated(program):
    dice = next(node.scope.dice for node in program.walk() if node.scope)
    weights = {other_value: 4, other_name: 2, other_annotation: 2, other_token: 2, omission: 1.5, bad_write: 6}
    nodes, before = list(program.walk()), text(program)
    while True:
        [mutation] = dice.choices(list(weights), weights.values())
        try:
            change = mutation(dice, nodes)
        except expressions.Uninhabited:
            continue
        if change and text(mutant := program.replaced(*change)) != before:
            return mutant


def _one(dice, nodes, role):
    """What is deeply nested seldom runs, so a mistake there could not show."""
    found = [node for node in nodes if node.role == role and node.scope]
    return found and dice.choices(found, [0.4**node.scope.nesting for node in found])[0]


def _wrong(scope, type):
    """Now and then it is right after all."""
    misses = [near_miss(scope, type) for _ in range(3)]
    return next((miss for miss in misses if not is_subtype(miss, type)), misses[0])


def other_value(dice, nodes):
    old = _one(dice, nodes, "expr")
    if not old:
        return None
    new = expressions.expr(old.scope, _wrong(old.scope, old.type), 1)
    if dice.chance(0.3):  # the mistake must survive a join
        return old, old.with_parts(["(if zero == 0 then ", new, " else ", old, ")"])
    return old, new


def other_name(dice, nodes):
    """Prefers a value of the same form, which only a close look can tell from the right one."""
    old = _one(dice, nodes, "expr")
    found = [route for route in routes(old.scope) if not is_subtype(route.read, old.type)] if old else []
    found = [route for route in found if type(structure(route.read)) is type(structure(old.type))] or found
    return found and (old, old.with_parts(flat(expressions.follow(old.scope, dice.choice(found), 1))))


def other_annotation(dice, nodes):
    old = _one(dice, nodes, "type")
    return old and (old, old.with_parts([written(near_miss(old.scope, old.type))]))


def other_token(dice, nodes):
    pattern, replacements = dice.choice(list(SWAPS.items()))
    found = [(n, i) for n in nodes for i, p in enumerate(n.parts) if isinstance(p, str) and re.search(pattern, p)]
    if not found:
        return None
    old, index = dice.choice(found)
    part = re.sub(pattern, dice.choice(replacements), old.parts[index], count=1)
    return old, old.with_parts([*old.parts[:index], part, *old.parts[index + 1 :]])


def omission(dice, nodes):
    """Loses a `return`, a case, a field or a bound."""
    found = [node for node in nodes if node.needed]
    return found and (dice.choice(found),)


def bad_write(dice, nodes):
    """Stores a value of nearly the right type, perhaps through an alias, and reads it again from its owner."""
    old = _one(dice, nodes, "statement")
    found = [route for route in routes(old.scope) if route.write and not route.calls] if old else []
    found = [route for route in found if bool(route.steps) == dice.chance(0.75)]
    if not found:
        return None
    scope, route = old.scope, dice.choice(found)
    steps = [step if isinstance(step, str) else "[0]" for step in route.steps]
    wrong = _wrong(scope, route.write)
    value, place = expressions.expr(scope, wrong, 1), [route.name.text, steps]
    ways = [[place, " = ", value], ["def spoil(value) do ", place, " = value end; spoil(", value, ")"]]
    if steps:
        owner, step = [route.name.text, steps[:-1]], steps[-1]
        view = Array(wrong, wrong) if step == "[0]" else Struct(((step[1:], wrong, wrong),))
        if step[1:].isdigit():
            view = Tuple((wrong,) * (int(step[1:]) + 1), True)
        promise = [": ", Node("type", [written(view)], scope, view)] * (scope.can_write(view) and dice.chance(0.3))
        ways += [
            ["var other", promise, " = ", owner, "; other", step, " = ", value],
            ["def spoil(other", promise, ", value) do other", step, " = value end; spoil(", owner, ", ", value, ")"],
            ["for other in [", owner, "] do var copy = other; copy", step, " = ", value, " end"],
        ]
    return (
        old,
        statement("do", block(statement(dice.choice(ways)), statements.observe(scope, place, route.read)), "end"),
        old,
    )
