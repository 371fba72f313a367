"""Random types: any at all, and those just below, above or beside a given one."""

from fuzz.model import (
    ANY,
    BOOL,
    FLOAT,
    INT,
    ORDERED,
    STRING,
    VOID,
    Array,
    Function,
    Map,
    Named,
    Object,
    Struct,
    Tuple,
    Variable,
    Variant,
    array,
    is_subtype,
    option,
    seq,
    structure,
    tuple_of,
    unfold,
)

FIELDS = ["x", "y", "z", "w", "next", "item", "type", "größe"]
TAGS = {"A": 0, "Nil": 0, "None": 0, "B": 1, "Ok": 1, "Some": 1, "C": 2, "Cons": 2, "D": 3}
BASICS = {INT: 5, FLOAT: 4, STRING: 3, BOOL: 2, ANY: 1.5, VOID: 0.3}
FORMS = {"tuple": 3, "struct": 3, "array": 3, "seq": 0.7, "variant": 2, "option": 1, "function": 2, "map": 0.5}


def any_type(scope, depth=2):
    dice = scope.dice
    if scope.types and dice.chance(dice.structures * (0.8 if depth else 0.3)):
        return dice.choice(scope.types[-6:])
    return new_type(scope, depth) if depth and dice.chance(dice.structures) else dice.pick(BASICS)


def new_type(scope, depth=2):
    dice = scope.dice

    def parts(count):
        return tuple(any_type(scope, depth - 1) for _ in range(count))

    match dice.pick(FORMS):
        case "tuple":
            return Tuple(parts(dice.choice([2, 2, 2, 2, 3, 3, 7 if depth > 1 else 2])), dice.chance(0.1))
        case "struct":
            names = dice.some(FIELDS, 1, dice.choice([2, 3, 3, 5]))
            fields = zip(names, parts(len(names)), strict=True)
            return Struct(tuple((name, part, part if dice.chance(0.7) else None) for name, part in fields))
        case "array":
            return array(*parts(1))
        case "seq":
            return seq(*parts(1))
        case "variant":
            return Variant(tuple((tag, parts(TAGS[tag])) for tag in dice.some(list(TAGS), 1, 4)), dice.chance(0.1))
        case "option":
            return option(*parts(1))
        case "function":
            return Function(parts(dice.randint(0, 2)), *parts(1))
    return Map(*parts(2))


def instance_for(scope, variable):
    """A type that meets the variable's bound."""
    if variable.bound is ORDERED:
        return scope.dice.choice([INT, FLOAT, STRING])
    return any_type(scope, 1) if variable.bound is ANY else narrower(scope, variable.bound)


def abstracted(scope, type):
    """A function type of which this one is an instance, and its variables."""
    dice, chosen = scope.dice, scope.dice.choice(type.parameters)
    variable = Variable(dice.fresh("t"), dice.choice([ANY, chosen]))
    *parameters, result = (variable if part is chosen else part for part in (*type.parameters, type.result))
    return Function(tuple(parameters), result), (variable,)


def meets_bound(type, variable):
    if variable.bound is ORDERED:
        return type in (INT, FLOAT, STRING) or (isinstance(type, Variable) and type.bound is ORDERED)
    return is_subtype(type, variable.bound)


def narrower(scope, type):
    return _checked(_shifted(scope, type, down=True), type, down=True)


def wider(scope, type):
    return _checked(_shifted(scope, type, down=False), type, down=False)


def _checked(shifted, type, down):
    return shifted if (is_subtype(shifted, type) if down else is_subtype(type, shifted)) else type


def _shifted(scope, type, down):
    dice = scope.dice

    def shift(part, direction=down):
        # Seldom into an alias, which may hold itself twice and so unfold without end.
        goes_on = dice.chance(0.1 if isinstance(part, Named) else 0.5)
        return (narrower if direction else wider)(scope, part) if goes_on else part

    def access(read, write):
        if down:
            return (shift(read),) * 2 if write is None else (dice.choice([read, write]),) * 2
        return shift(read), None if write is None or dice.chance(0.5) else shift(write, True)

    if not down and dice.chance(0.1):
        return ANY
    match unfold(type):
        case Tuple(items, is_open):
            items = tuple(map(shift, items))
            if down and is_open:
                return Tuple(items + tuple(any_type(scope, 0) for _ in range(dice.randint(len(items) < 2, 2))), False)
            return Tuple(items[:-1], True) if not down and items[1:] and dice.chance(0.3) else Tuple(items, is_open)
        case Struct(fields):
            fields = [(name, *access(read, write)) for name, read, write in fields]
            spare = [name for name in FIELDS if name not in [field[0] for field in fields]]
            fields += [(name, any_type(scope, 0), None) for name in dice.some(spare, 0, 2 * down)]
            return Struct(tuple(dice.some(fields, len(fields) if down else 1, max(1, len(fields)))))
        case Array(read, write):
            return STRING if down and dice.chance(0.3) and is_subtype(STRING, type) else Array(*access(read, write))
        case Variant(cases, is_open):
            cases = [(tag, tuple(map(shift, items))) for tag, items in cases]
            spare = dice.some([tag for tag in TAGS if tag not in dict(cases)], 0, 2 * (is_open == down))
            cases += [(tag, tuple(any_type(scope, 0) for _ in range(TAGS[tag]))) for tag in spare]
            return Variant(tuple(dice.some(cases, 1, 3) if down else cases), is_open and not down)
        case Function(parameters, result):
            return Function(tuple(shift(parameter, not down) for parameter in parameters), shift(result))
        case Object(classes, argument) if not down:
            if dice.chance(0.3):
                return wider(scope, structure(type))
            return Object(tuple(dice.some(classes[0].linearisation, 1, 2)), argument)
        case Variable(bound=bound) if not down and bound is not ORDERED:
            return bound
    if type is ANY and down:
        return any_type(scope, 1)
    return {FLOAT: INT}.get(type, type) if down else {INT: FLOAT, STRING: seq(STRING)}.get(type, type)


def near_miss(scope, type):
    """The type with one small change, which takes no care of variance."""
    dice = scope.dice

    def one_changed(parts, change=lambda part: near_miss(scope, part)):
        index = dice.randrange(len(parts))
        return (*parts[:index], change(parts[index]), *parts[index + 1 :])

    def resized(parts, least):
        return parts[:-1] if len(parts) > least and dice.chance(0.6) else (*parts, INT)

    def access(read, write):
        other = near_miss(scope, read)
        return dice.choice([(other, write and other), (other, write and other), (read, other), (read, None)])

    def case(old):
        tag, items = old
        return tag, one_changed(items) if items and dice.chance(0.7) else resized(items, 0)

    if dice.chance(0.25):
        return dice.choice([wider, wider, narrower])(scope, type)
    match unfold(type):
        case Tuple(items, is_open):
            return Tuple(one_changed(items) if dice.chance(0.7) else resized(items, 2), is_open)
        case Struct(fields) if fields:
            if dice.chance(0.25):
                return Struct(fields[1:])
            return Struct(one_changed(fields, lambda field: (field[0], *access(*field[1:]))))
        case Array(read, write):
            return Array(*access(read, write))
        case Variant(cases, is_open):
            return Variant(one_changed(cases, case), is_open != dice.chance(0.2))
        case Function(parameters, result):
            if dice.chance(0.15):
                return Function(resized(parameters, 0), result)
            *parameters, result = one_changed((*parameters, result))
            return Function(tuple(parameters), result)
        case Map(key, value):
            return Map(*one_changed((key, value)))
        case Object(classes, argument):
            if argument and classes[0].is_generic and dice.chance(0.5):
                return Object(classes, near_miss(scope, argument))
            return near_miss(scope, structure(type))
    if type is INT and dice.chance(0.6):
        return FLOAT
    return dice.choice([INT, FLOAT, STRING, BOOL, VOID, tuple_of(type, type), option(type), *scope.types[-2:]])
