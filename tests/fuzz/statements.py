"""Statements. Each form gives its statements and the scope after them, or None where it cannot stand."""

from fuzz import declarations, expressions, recipes
from fuzz.choices import TAGS, any_type, new_type, wider
from fuzz.kernels import kernel
from fuzz.model import (
    ANY,
    BOOL,
    FLOAT,
    INT,
    STRING,
    VOID,
    Array,
    Function,
    Map,
    Struct,
    Tuple,
    Variant,
    array,
    seq,
    structure,
    substitute,
    tuple_of,
    unfold,
)
from fuzz.scopes import Dice, Name, Scope, routes
from fuzz.tree import Node, block, flat, joined, piece, statement

COMPOUND = {INT: ["+=", "-=", "*=", "&=", "|=", "^="], FLOAT: ["+=", "-=", "*=", "/="], STRING: ["..="]}


def program(seed, size):
    """Well typed, and of about `size` expressions."""
    scope = Scope(Dice(seed, size))
    lines = [statement("def zero = len(args())")]
    for _ in range(2):
        scope = scope._replace(types=(*scope.types, new_type(scope)))
    openings = [declarations.alias] * scope.dice.chance(0.3) + [binding] * 2
    for form in openings + [declarations.family] * scope.dice.chance(0.3):
        more, scope = form(scope)
        lines.append(more)
    if scope.dice.chance(0.2):
        return block(lines, sequence(scope, 1, since=())[0], kernel(scope.dice))
    return block(lines, sequence(scope, size // 10, since=())[0])


def sequence(scope, count, since=None):
    """So many statements, and then a look at what they have left in their variables."""
    lines, since = [], scope.names if since is None else since
    while len(lines) < count and (len(lines) < 1 + (not scope.nesting) or scope.dice.spent < scope.dice.budget):
        more, scope = one(scope)
        lines.append(more)
    new = [name for name in scope.plain_names if name not in since]
    lines += [observe(scope, name.text, name.type) for name in scope.dice.some(new, *[5 - 3 * bool(scope.nesting)] * 2)]
    return lines, scope


def one(scope):
    nested = [1, 0.5, 0.2, 0][min(scope.nesting, 3)] * (scope.dice.spent < 1.5 * scope.dice.budget)
    weights = {
        binding: 4,
        alias_of_value: 1,
        assignment: 5,
        output: 1.5,
        perform: 2,
        effect: 2,
        guarded_jump: 2,
        if_: 1.5 * nested,
        match: 1.5 * nested,
        while_: nested,
        for_: 2 * nested,
        closures_in_a_loop: 0.4 * nested,
        do: 0.2 * nested,
        declarations.functions: 4 * nested * nested,
        declarations.family: 0.3 * nested * nested,
        declarations.alias: 0.3 * nested,
    }
    while not (made := scope.dice.pick(weights)(scope)):
        pass
    return made


def body(scope, *first):
    lines, scope = sequence(scope.inside(), scope.dice.choice([1, 1, 2, 2, 3]))
    return block(first, lines, (scope.dice.chance(0.15) and jump(scope)) or [])


def expr(scope, type, depth=2):
    return expressions.expr(scope, type, depth)


# Variables and places


def binding(scope):
    dice = scope.dice
    value, type = expressions.anything(scope)
    mutable, shape = dice.chance(0.65), unfold(type)
    keyword = "var " if mutable else "def "
    if isinstance(shape, Tuple) and not shape.open and dice.chance(0.3):
        names = [Name(dice.fresh("v"), item, mutable) for item in shape.items]
        line = statement(keyword, "(", joined([name.text for name in names]), ") = ", value, scope=scope)
        return line, scope.plus(*names)
    earlier = [name.text for name in scope.names if name.text.startswith("v")]
    shadows = bool(earlier) and dice.chance(0.05)
    name = Name(dice.choice(earlier) if shadows else dice.fresh("v"), type, mutable)
    given = [] if mutable and type in (ANY, VOID) and dice.chance(0.3) else [" = ", value]
    line = statement(keyword, name.text, expressions.annotation(scope, type), given, scope=scope, needed=shadows)
    return line, scope.plus(name)


def alias_of_value(scope):
    """A second name for a value, at a wider type. It shares a reference, and copies a tuple."""
    found = [r for r in routes(scope) if isinstance(structure(r.read), Struct | Array | Tuple | Map)]
    if not found:
        return None
    route = expressions.choose_route(scope, found)
    name = Name(scope.dice.fresh("v"), scope.dice.choice([route.read, wider(scope, route.read)]), True)
    value = Node("expr", flat(expressions.follow(scope, route, 1)), scope, route.read)
    line = statement("var ", name.text, expressions.annotation(scope, name.type), " = ", value, scope=scope)
    return line, scope.plus(name)


def places(scope):
    return [route for route in routes(scope) if route.write]


def assignment(scope):
    dice, found = scope.dice, places(scope)
    if not found:
        return None
    route = expressions.choose_route(scope, found)
    place = expressions.follow(scope, route, 1)
    if dice.chance(0.15):
        others = [expressions.choose_route(scope, found) for _ in range(dice.randint(1, 2))]
        place = ["(", joined([place, *(expressions.follow(scope, other, 1) for other in others)]), ")"]
        parts = [place, " = ", expr(scope, tuple_of(route.write, *(other.write for other in others)))]
    elif route.read is route.write is INT and dice.chance(0.1):
        parts = [place, dice.choice([" //= (", " %= ("]), expr(scope, INT, 1), " | 1)"]
    elif route.read is route.write and route.read in COMPOUND and dice.chance(0.5):
        parts = [place, f" {dice.choice(COMPOUND[route.read])} ", expr(scope, route.write)]
    else:
        parts = [place, " = ", expr(scope, route.write)]
    return statement(parts, scope=scope), scope


# Calls


def perform(scope):
    found = expressions.callables(scope)
    return found and use(scope, scope.dice.choice(found))


def use(scope, recipe):
    """A call, whose result is kept."""
    meanings = expressions.completed(scope, recipe, {})
    name = Name(scope.dice.fresh("v"), substitute(recipe.result, meanings))
    value = Node("expr", flat(expressions.cooked(scope, recipe, meanings, 2)), scope, name.type)
    after = scope.plus(name)
    return [statement("def ", name.text, " = ", value, scope=scope), observe(after, name.text, name.type)], after


def effect(scope):
    found = [route for route in routes(scope) if isinstance(structure(route.read), Array | Map)]
    if not found:
        return None
    route = expressions.choose_route(scope, found)
    subject = Node("expr", flat(expressions.follow(scope, route, 1)), scope, route.read)
    recipe = scope.dice.choice(recipes.EFFECTS)
    meanings = expressions.taking(recipe, structure(route.read))
    if meanings is None:
        return None
    if recipe.template.startswith("reverse") and scope.dice.chance(0.6):
        return statement("if len(", subject.parts, ") > 1 do print(pop(", subject.parts, ")) end", scope=scope), scope
    return statement(expressions.cooked(scope, recipe, meanings, 2, subject), scope=scope), scope


def output(scope):
    dice = scope.dice
    values = [expressions.anything(scope)[0] for _ in range(dice.randint(1, 2))]
    if dice.chance(0.1):
        return statement(dice.choice(["eprint(", "print(void, "]), values[0], ")", scope=scope), scope
    return statement("print(", joined(values), ")", scope=scope), scope


def observe(scope, subject, type, depth=2):
    """Prints a value, and uses its parts in ways that only their own types allow."""
    uses, lines = [subject], []

    def look(value, type, depth):
        shape, dice = structure(type), scope.dice
        if shape in (INT, FLOAT, BOOL, STRING):
            uses.append(
                {INT: ["~", value], FLOAT: [value, " / 2"], BOOL: ["not ", value]}.get(shape, ['"" .. ', value])
            )
        elif depth < 0:
            return
        elif isinstance(shape, Tuple):
            for index, item in enumerate(shape.items):
                look([value, f".{index}"], item, depth - 1)
        elif isinstance(shape, Struct):
            for name, read, _ in dice.some(shape.fields, 3, 4):
                if not (name.startswith("m") and name >= scope.method):
                    look([value, ".", name], read, depth - 1)
        elif isinstance(shape, Array | Map):
            name = dice.fresh("v")
            items = [value, ".values()"] if isinstance(shape, Map) else ["slice(", value, ", 0, len(", value, "))"]
            inner = observe(scope, name, shape.value if isinstance(shape, Map) else shape.read, depth - 1)
            lines.append(statement("for ", name, " in ", items, " do", block(inner), "end"))
        elif isinstance(shape, Function):
            name, arguments = dice.fresh("v"), expressions.exprs(scope, shape.parameters, 0)
            lines.append(statement("def ", name, " = ", value, "(", arguments, ")"))
            lines.append(observe(scope, name, shape.result, depth - 1))
        elif isinstance(shape, Variant):
            cases = []
            for tag, items in shape.cases:
                names = [dice.fresh("v") for _ in items]
                inner = [observe(scope, name, item, depth - 2) for name, item in zip(names, items, strict=True)]
                pattern = f"@{tag}({', '.join(names)})" if names else f"@{tag}"
                cases.append(piece("case ", pattern, " do", block(inner), needed=True))
            lines.append(statement("match ", value, block(cases), "else do " * shape.open, "end"))

    look(subject, type, depth)
    return [statement("print(", subject, [piece(", ", use) for use in uses[1:]], ")"), lines]


# Control flow


def jump(scope):
    dice, found = scope.dice, []
    if scope.in_loop:
        found += ["break", "continue"]
    if scope.result:
        found.append("return" if scope.result is VOID else ["return ", expr(scope, scope.result)])
    if expressions.may_fail(scope):
        found += [["panic(", expr(scope, STRING, 1), ")"], ["exit(", expr(scope, INT, 0), ")"]]
        found.append(["assert(", expr(scope, BOOL, 1), ', "not so")'])
    return found and statement(dice.choice(found), scope=scope)


def guarded_jump(scope):
    if not (scope.in_loop or scope.result or scope.dice.risk):
        return None
    test, taken = expressions.condition(scope, 1)
    leaving = jump(taken)
    return leaving and (statement("if ", test, " do", block(leaving), "end", scope=scope), scope)


def if_(scope):
    parts = []
    for index in range(scope.dice.choice([1, 1, 1, 2, 3])):
        test, taken = expressions.condition(scope, 2)
        parts.append(piece("elif ", test, " do", body(taken)) if index else ["if ", test, " do", body(taken)])
    otherwise = piece("else do", body(scope)) if scope.dice.chance(0.5) else []
    return statement(parts, otherwise, "end", scope=scope), scope


def match(scope):
    dice = scope.dice
    variants = [route.read for route in routes(scope) if isinstance(unfold(route.read), Variant)]
    type = dice.choice(variants) if variants and dice.chance(0.8) else dice.choice([INT, STRING, BOOL])
    subject, shape = expr(scope, type), unfold(type)
    if isinstance(shape, Variant):
        chosen = dice.some(shape.cases, 1, 6)
        arms = [expressions.pattern(scope, *case) for case in chosen]
        if len(chosen) > 2 and dice.chance(0.4):
            both = [f"@{tag}({', '.join('_' * len(items))})" if items else f"@{tag}" for tag, items in chosen[:2]]
            arms[:2] = [(", ".join(both), scope)]
        if not shape.open and "A" not in dict(shape.cases) and dice.chance(0.1):
            arms.append((f"@{next(iter(TAGS))}", scope))  # a case that no value reaches
        is_covered = not shape.open and len(chosen) == len(shape.cases)
    else:
        patterns = {INT: ["0", "1, 2", "-1", "3, 255"], STRING: ['"a"', '"", "b"', '"é"'], BOOL: ["true", "false"]}
        arms = [(pattern, scope) for pattern in dice.some(patterns[type], 1, 3)]
        is_covered = type is BOOL and len(arms) == 2
    cases = [piece("case ", pattern, " do", body(inner), needed=is_covered) for pattern, inner in arms]
    otherwise = [] if is_covered else piece("else do", body(scope), needed=True)
    return statement("match ", subject, block(cases, otherwise), "end", scope=scope), scope


def counted(scope):
    """A counter, and the statements that start each pass of a loop and make it end."""
    name = Name(scope.dice.fresh("n"), INT)
    guard = statement(f"{name.text} += 1; if {name.text} > {scope.dice.randint(1, 5)} do break end")
    return statement(f"var {name.text} = 0"), guard, scope.plus(name)


def while_(scope):
    start, guard, scope = counted(scope)
    test, taken = ("true", scope) if scope.dice.chance(0.4) else expressions.condition(scope, 2)
    loop = statement("while ", test, " do", body(taken._replace(in_loop=True), guard), "end", scope=scope)
    return [start, loop], scope


def for_(scope):
    dice, start, guard = scope.dice, [], []
    if dice.chance(0.3):
        item, header = INT, dice.choice(["range(3)", "range(zero + 4)", "range(1, 4)", "range(5, -1, -2)"])
    else:
        start, guard, scope = counted(scope)
        arrays = [route for route in routes(scope) if isinstance(unfold(route.read), Array) and not route.calls]
        item = unfold(dice.choice(arrays).read).read if arrays else any_type(scope)
        if dice.chance(0.3):
            step = [", ", expr(scope, INT, 1), "" if expressions.may_fail(scope) else " | 1"] * dice.chance(0.6)
            item, header = INT, ["range(", expressions.exprs(scope, [INT, INT], 1), step, ")"]
        elif arrays and dice.chance(0.3):
            return [start, indexed_loop(scope, dice.choice(arrays), guard)], scope
        else:
            header = expr(scope, seq(item))
    shape = unfold(item)
    is_split = isinstance(shape, Tuple) and not shape.open and dice.chance(0.5)
    names = [Name(dice.fresh("v"), type) for type in (shape.items if is_split else [item])]
    binder = ["(", joined([name.text for name in names]), ")"] if is_split else names[0].text
    inside = body(scope.plus(*names)._replace(in_loop=True), guard)
    return [start, statement("for ", binder, " in ", header, " do", inside, "end", scope=scope)], scope


def indexed_loop(scope, route, guard):
    """The loop from which a compiler would like to remove the bounds checks, though its body may change the array."""
    items, index = expressions.follow(scope, route, -1), Name(scope.dice.fresh("i"), INT)
    lines, inner = sequence(scope.plus(index).inside(in_loop=True), 2)
    offset = scope.dice.choice([" + 1", " - 1"]) if expressions.may_fail(scope) else ""
    look = statement("print(", items, f"[{index.text}{offset}])") if route.name in inner.names else []
    return statement(f"for {index.text} in range(len(", items, ")) do", block(guard, lines, look), "end", scope=scope)


def closures_in_a_loop(scope):
    dice = scope.dice
    type = Function((), any_type(scope, 1))
    kept, index = Name(dice.fresh("k"), array(type)), Name(dice.fresh("i"), INT)
    local = Name(dice.fresh("v"), type.result, True)
    inner = scope.plus(index).inside(in_loop=True)
    lines = [statement(f"var {local.text} = ", expr(inner, local.type, 1))]
    inner = inner.plus(local)
    closure = inner._replace(result=type.result, in_loop=False)
    code = block(assignment(closure)[0], statement("return ", expr(closure, type.result, 1), needed=True))
    lines += [statement(f"push({kept.text}, function() do", code, "end)", scope=inner), sequence(inner, 1)[0]]
    loop = statement(f"for {index.text} in range(3) do", block(lines), "end", scope=scope)
    scope = scope.plus(kept)
    return [statement(f"def {kept.text} = []"), loop, observe(scope, kept.text, kept.type)], scope


def do(scope):
    return statement("do", body(scope), "end", scope=scope), scope
