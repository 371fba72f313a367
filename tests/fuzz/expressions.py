"""Expressions of a wanted type."""

from functools import lru_cache

from fuzz import declarations, recipes, statements
from fuzz.choices import abstracted, any_type, instance_for, meets_bound, narrower
from fuzz.model import (
    ANY,
    BOOL,
    FLOAT,
    INT,
    STRING,
    Array,
    Basic,
    Function,
    Map,
    Object,
    Struct,
    Tuple,
    Type,
    Variable,
    Variant,
    array,
    is_subtype,
    mentions,
    seq,
    structure,
    substitute,
    tuple_of,
    unfold,
    written,
)
from fuzz.scopes import Name, routes
from fuzz.tree import Node, block, flat, joined, piece, statement


class Uninhabited(Exception):
    """No value of this type can be written here. Only a mutation asks for one."""


def expr(scope, type, depth=2):
    """Every expression can stand as an operand: whatever has an operator is in parentheses."""
    dice = scope.dice
    dice.spent += 1
    if dice.spent > dice.budget:
        depth = min(depth, 1 if dice.spent < 1.5 * dice.budget else 0)
    if depth <= 0:
        forms = [existing, literal] if dice.chance(0.7) else [literal]
    else:
        weights = {existing: 8, literal: 4, operation: 6, call: 3, conditional: 1.2, with_effects: 0.4, overtaken: 1}
        forms = [dice.pick(weights), existing, literal]
    for form in forms:
        if parts := form(scope, type, depth):
            return Node("expr", flat([parts]), scope, type)
    raise Uninhabited(written(type))


def exprs(scope, types, depth):
    return joined([expr(scope, type, depth) for type in types])


def annotation(scope, type, always=False):
    if not scope.can_write(type) or not (always or scope.dice.chance(scope.dice.annotations)):
        return []
    text = written(type)
    if isinstance(type, Object) and scope.dice.chance(0.3):
        fields = [field for field in structure(type).fields if not field[0].startswith("m")]
        text += " & " + written(Struct(tuple(scope.dice.some(fields, 1, 2))))
    elif isinstance(type, Object) and not always and scope.dice.chance(0.2):
        text = " & ".join(cls.name for cls in type.classes)  # their arguments are inferred
    return piece(": ", Node("type", [text], scope, type), needed=always)


# Values that are there already


def existing(scope, type, depth):
    found = [r for r in routes(scope) if r.fits(depth) and is_subtype(r.read, type)]
    if not found:
        return None
    route = choose_route(scope, found)
    parts = follow(scope, route, depth)
    first = next((at for at, step in enumerate(route.steps) if isinstance(step, Array)), None)
    if first is None or route.calls or (route.steps[first].write and scope.dice.chance(0.7)):
        return parts
    items = follow(scope, route._replace(steps=route.steps[:first]), 0)
    return ["(if len(", items, ") > 0 then ", parts, " else ", expr(scope, type, -1), ")"]


def choose_route(scope, found):
    dice = scope.dice
    age = {name.text: index for index, name in enumerate(reversed(scope.names))}
    weights = [(1 + 2 * (r.name.text in dice.recent)) / (2 + age[r.name.text]) / (1 + len(r.steps)) for r in found]
    [route] = dice.choices(found, weights)
    dice.recent = [*dice.recent[-2:], route.name.text]
    return route


def may_fail(scope):
    """Seldom at the start, since nothing after a run-time error is tested."""
    dice = scope.dice
    return dice.chance(dice.risk * min(1, dice.spent / (1 + dice.budget)) ** 2)


def follow(scope, route, depth):
    parts, is_pure = [route.name.text], True
    for step in route.steps:
        if isinstance(step, Function):
            parts, is_pure = [parts, "(", exprs(scope, step.parameters, depth - 1), ")"], False
        elif isinstance(step, str):
            parts = [parts, step]
        elif may_fail(scope):
            parts = [parts, "[", expr(scope, INT, depth - 1), "]"]
        elif is_pure and scope.dice.chance(0.6):
            parts, is_pure = [parts, "[", expr(scope, INT, depth - 1), " % len(", flat(parts), ")]"], False
        else:
            parts = [parts, "[0]"]
    return parts


# New values


def literal(scope, type, depth):
    dice, wanted = scope.dice, type
    if depth >= 0 and dice.chance(0.5):
        type = narrower(scope, type)
    if type is ANY:
        # To wrap what is `any` already makes shapes without end, which the compiler must give up on.
        wrappers = [tuple_of(ANY, INT), Variant((("B", (ANY,)),), False), array(ANY), Function((), ANY)]
        type = dice.choice(wrappers) if depth > 0 and dice.chance(0.4) else dice.choice(list(recipes.ORDINARY))
    is_object = isinstance(unfold(type), Object)
    objects = builders(scope, unfold(type if is_object else wanted)) if depth > 0 or is_object else []
    if objects and (is_object or dice.chance(0.4)):
        return construction(scope, *(dice.choice(objects) if depth >= 0 else objects[0]), depth)
    match unfold(type):
        case Basic() as basic:
            return constant(scope, basic)
        case Tuple(items):
            return ["(", exprs(scope, items if len(items) > 1 else [*items, INT], depth - 1), ")"]
        case Struct(fields):
            values = [
                [name, annotation(scope, read) if dice.chance(0.2) else [], " = ", expr(scope, read, depth - 1)]
                for name, read, _ in fields
            ]
            return ["{", [piece(value, ", " * (value is not values[-1]), needed=True) for value in values], "}"]
        case Array(item):
            is_empty = may_fail(scope) or (unfold(wanted) in (ANY, seq(item)) and dice.chance(0.1))
            size = 0 if is_empty else 1 if depth < 0 else dice.choice([1, 2, 2, 3, 3, 10 if depth > 1 else 2])
            items = [expr(scope, item, depth - 1 if size < 10 else 0) for _ in range(size)]
            return ["[", [piece(item, ", ") for item in items[:-1]], items[-1:], "]"]
        case Variant(cases):
            tag, items = dice.choice(cases) if depth >= 0 else cases[0]
            return [f"@{tag}(", exprs(scope, items, depth - 1), ")"] if items else f"(@{tag})"
        case Function() as function:
            return closure(scope, function, depth)
        case Map(key, value):
            return filled_map(scope, key, value, depth) if depth > 0 else "Map()"
    return next((name.text for name in reversed(scope.witnesses) if is_subtype(name.type, wanted)), None)


def constant(scope, type):
    dice = scope.dice
    if type is FLOAT and dice.chance(0.2):
        type = INT
    text = dice.choice((recipes.EXTREME.get(type) if dice.chance(dice.extremes) else None) or recipes.ORDINARY[type])
    # The optimiser cannot know `zero`, so it cannot fold the whole program away.
    return f"({text} - zero)" if type in (INT, FLOAT) and dice.chance(0.2) else text


def builders(scope, type):
    """The classes, with their arguments, whose objects have this type."""
    found = []
    for cls in scope.classes:
        argument = cls.argument
        if cls.is_generic:
            argument = type.argument if isinstance(type, Object) and type.argument else INT
        if is_subtype(Object((cls,), argument), type):
            found.append((cls, argument))
    return found


def construction(scope, cls, argument, depth):
    dice = scope.dice
    fields = [(name, member) for name, member in cls.members.items() if member.kind != "method"]
    dice.shuffle(fields)
    given = [
        piece(name, " = ", expr(scope, substitute(member.type, {cls.parameter: argument}), depth - 1), ", ")
        for name, member in fields
        if not member.has_default or (depth > 0 and dice.chance(0.4))
    ]
    return [cls.name, "{", given, "}"]


def closure(scope, type, depth):
    known = [name for name, known_type in recipes.VALUES.items() if is_subtype(known_type, type)]
    known += [name.text for name in scope.names if name.variables and not name.fuel and _can_be(name, type)]
    if known and scope.dice.chance(0.4):
        return scope.dice.choice(known)
    variables = ()
    if type.parameters and scope.can_write(type) and scope.dice.chance(0.15 * scope.dice.taste("forall")):
        type, variables = abstracted(scope, type)
    return ["(function", declarations.function(scope, type, depth, variables), ")"]


def _can_be(name, type):
    meanings = _matched(name.type, type, name.variables)
    return len(meanings) == len(name.variables) and is_subtype(substitute(name.type, meanings), type)


def filled_map(scope, key, value, depth):
    name = scope.dice.fresh("v")
    entries = [statement(name, ".set(", exprs(scope, [key, value], depth - 1), ")") for _ in range(2)]
    body = block(statement(f"def {name} = Map()"), entries, statement("return ", name, needed=True))
    return ["(function() do", body, "end)()"]


# Calls and operators


def operation(scope, type, depth):
    found = _recipes_for(type, may_fail(scope))
    # Those that give any type at all would crowd out the rest.
    weights = [0.04 if recipe.result in (recipes.A, recipes.B) else 1 for recipe, _ in found]
    if not found or not scope.dice.chance(2 * sum(weights)):
        return None
    return cooked(scope, *scope.dice.choices(found, weights)[0], depth)


@lru_cache(4096)
def _recipes_for(type, risky):
    found = [(recipe, giving(recipe, type)) for recipe in (recipes.RISKY if risky else recipes.SAFE)]
    return [(recipe, meanings) for recipe, meanings in found if meanings is not None]


def call(scope, type, depth):
    found = [(recipe, giving(recipe, type)) for recipe in callables(scope)]
    found = [(recipe, meanings) for recipe, meanings in found if meanings is not None]
    return found and cooked(scope, *scope.dice.choice(found[-3:]), depth)


def callables(scope):
    return [as_recipe(name) for name in scope.names if isinstance(name.type, Function)]


def as_recipe(name):
    operands = name.type.parameters[bool(name.fuel) :]
    arguments = [name.fuel] * bool(name.fuel) + ["?"] * len(operands)
    return recipes.Recipe(f"{name.text}({', '.join(arguments)})", name.type.result, operands, name.variables)


def giving(recipe, type):
    """What some of the recipe's variables must mean for it to give this type, or None if it cannot."""
    meanings = _matched(recipe.result, type, recipe.variables)
    return meanings if is_subtype(substitute(recipe.result, meanings), type) else None


def taking(recipe, type):
    """The same, for its first operand to be of this type."""
    meanings = _matched(recipe.operands[0], type, recipe.variables)
    return meanings if is_subtype(type, substitute(recipe.operands[0], meanings)) else None


def _matched(pattern, type, variables):
    if isinstance(pattern, Variable):
        return {pattern: type} if pattern in variables and isinstance(type, Type) and meets_bound(type, pattern) else {}
    if isinstance(pattern, Type) and isinstance(type, Type) and pattern.__class__ is type.__class__:
        pattern, type = tuple(vars(pattern).values()), tuple(vars(type).values())
    if not (isinstance(pattern, tuple) and isinstance(type, tuple)):
        return {}
    return {v: t for a, b in zip(pattern, type, strict=False) for v, t in _matched(a, b, variables).items()}


def completed(scope, recipe, meanings):
    """Gives the other variables a meaning too: where it can, one for which there is a first operand at hand."""
    if recipe.operands and recipe.variables:
        suggested = [taking(recipe, name.type) for name in scope.dice.some(scope.plain_names, 4, 4)]
        meanings = next((found for found in suggested if found), {}) | meanings
    used = mentions((recipe.operands, recipe.result))
    return {v: meanings.get(v) or instance_for(scope, v) for v in recipe.variables if v in used}


def cooked(scope, recipe, meanings, depth, first=None):
    types = substitute(recipe.operands, completed(scope, recipe, meanings))
    operands = [first] * bool(first) + [expr(scope, type, depth - 1) for type in types[bool(first) :]]
    return list(zip(recipe.template.split("?"), [*operands, ""], strict=True))


# Control flow inside expressions


def condition(scope, depth):
    """A test, and the scope of the branch that it guards."""
    dice, tests = scope.dice, []
    for _ in range(dice.choice([1, 1, 1, 2, 3])):
        variants = [r for r in routes(scope) if isinstance(unfold(r.read), Variant) and r.fits(depth)]
        if variants and dice.chance(0.5):
            route = choose_route(scope, variants)
            subject = follow(scope, route, depth)
            text, scope = pattern(scope, *dice.choice(unfold(route.read).cases))
            tests.append([Node("expr", flat(subject), scope, route.read), " is ", text])
        else:
            tests.append(expr(scope, BOOL, max(depth, 1) if len(tests) == 0 else depth))
    return joined(tests, " and "), scope


def pattern(scope, tag, items):
    names = [Name("_" if scope.dice.chance(0.1) else scope.dice.fresh("v"), item) for item in items]
    text = f"@{tag}({', '.join(name.text for name in names)})" if items else f"@{tag}"
    return text, scope.plus(*(name for name in names if name.text != "_"))


def conditional(scope, type, depth):
    if scope.nesting > 4:
        return None
    test, taken = condition(scope.inside(), depth - 1)
    return ["(if ", test, " then ", expr(taken, type, depth - 1), " else ", expr(scope, type, depth - 1), ")"]


def with_effects(scope, type, depth):
    """Changes a variable in the middle of an expression, which may have read it already."""
    if scope.nesting > 3:
        return None
    inner = scope.inside(result=type, in_loop=False)
    change = statements.assignment(inner) or statements.output(inner)
    result = statement("return ", expr(inner, type, depth - 1), scope=inner, needed=True)
    return ["(function() do", block(change[0], result), "end)()"]


def overtaken(scope, type, depth):
    """Reads a place, and changes it while the value that was read is still waiting to be used."""
    found = [r for r in routes(scope) if r.write and not r.calls and is_subtype(r.read, type)]
    if not found or scope.nesting > 3:
        return None
    dice, route = scope.dice, choose_route(scope, found)
    place = [route.name.text, [step if isinstance(step, str) else "[0]" for step in route.steps]]
    inner = scope.inside(result=type, in_loop=False)
    change = [statement(place, " = ", expr(inner, route.write, 1)), statement("return ", place, needed=True)]
    function = ["function() do", block(change), "end"]
    later = dice.choice([["(", function, ")()"], ["[", function, "][zero]()"]])  # the second cannot be inlined
    forms = ["(?, ?, ?).0", "[?, ?, ?][zero]", "{x = ?, y = ?, z = ?}.x", "(function(first, _, _) = first)(?, ?, ?)"]
    forms += ["(? - (? + ?))", "(? - ? * ?)"] * 2 * (type in (INT, FLOAT)) + ["(? .. ? .. ?)"] * 4 * (type is STRING)
    last = dice.choice([place, later, expr(scope, type, depth - 1)])
    return list(zip(dice.choice(forms).split("?"), [place, later, last, ""], strict=True))


def anything(scope, depth=2):
    """An expression and its type."""
    type = any_type(scope)
    return expr(scope, type, depth), type
