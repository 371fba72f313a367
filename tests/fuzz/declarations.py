"""Functions, aliases and families of classes."""

from fuzz import expressions, statements
from fuzz.choices import FIELDS, abstracted, any_type, instance_for, new_type
from fuzz.model import (
    ANY,
    FLOAT,
    INT,
    ORDERED,
    VOID,
    Alias,
    Class,
    Function,
    Member,
    Named,
    Object,
    Struct,
    Variable,
    Variant,
    array,
    mentions,
    option,
    seq,
    substitute,
    tuple_of,
    written,
)
from fuzz.scopes import Name
from fuzz.tree import Node, block, joined, piece, statement

# Functions


def function(scope, type, depth, variables=(), group=()):
    """A signature and a body. `group` holds the functions that may recurse, on a first parameter that counts down."""
    dice = scope.dice
    names = [Name(dice.fresh("p"), parameter, True) for parameter in type.parameters]
    witnesses = [next(name for name in names if name.type is variable) for variable in variables]
    if group:
        names[0] = names[0]._replace(mutable=False)
    inner = scope.plus(*names).inside(result=type.result, in_loop=False, witnesses=(*scope.witnesses, *witnesses))
    header = signature(inner, names, type.result, variables)
    if not group and (depth <= 0 or scope.nesting > 2 or dice.chance(0.4)):
        return [header, " = ", expressions.expr(inner, type.result, min(depth, 2) - (scope.nesting > 2))]
    lines = []
    if group:
        base = block(statement("return ", expressions.expr(inner, type.result, 1), scope=inner, needed=True))
        lines.append(statement(f"if {names[0].text} <= 0 do", base, "end"))
        inner = inner.plus(*(name._replace(fuel=f"{names[0].text} - 1") for name in group))
        more, inner = statements.use(inner, expressions.as_recipe(dice.choice(inner.names[-len(group) :])))
        lines.append(more)
    more, inner = statements.sequence(inner, dice.randint(1, min(depth, 3)))
    if type.result not in (VOID, ANY) or dice.chance(0.5):
        more.append(statement("return ", expressions.expr(inner, type.result, 2), scope=inner, needed=True))
    return [header, " do", block(lines, more), "end"]


def signature(scope, parameters, result, variables=()):
    declared = [variable for variable in variables if variable not in scope.unwritten]

    def annotation(type):
        return expressions.annotation(scope, type, always=any(part in declared for part in mentions(type)))

    return ["(", joined([[p.text, annotation(p.type)] for p in parameters]), ")", annotation(result), forall(declared)]


def forall(variables):
    return [" forall ", joined([variable.name for variable in variables]), bounds(variables)] if variables else []


def bounds(variables):
    bounded = [variable for variable in variables if variable.bound is not ANY]
    listed = [[v.name, " <: ", f"ordered[{v.name}]" if v.bound is ORDERED else written(v.bound)] for v in bounded]
    return piece(" where ", joined(listed), needed=True) if listed else []


def functions(scope):
    """One function, or two that call each other, and then some calls."""
    dice, inner = scope.dice, scope
    variables = tuple(type_variable(scope) for _ in range(dice.choice([0, 0, 1, 1, 2])))
    for variable in variables:
        around = dice.choice(
            [array(variable), option(variable), tuple_of(variable, INT), Function((variable,), variable)]
        )
        inner = inner._replace(types=(*inner.types, around, variable, variable))
    if not (dice.chance(dice.annotations) and all(scope.can_write(variable.bound) for variable in variables)):
        inner = inner._replace(unwritten=(*scope.unwritten, *variables))
    form = dice.pick({"plain": 5, "bound": 1.5, "recursive": 2, "mutual": 0.7})
    if form == "mutual":  # each would have a `forall` of its own
        inner = inner._replace(unwritten=(*scope.unwritten, *variables))

    def choose():
        parameters = [*variables, *(any_type(inner) for _ in range(dice.randint(0, 2)))]
        dice.shuffle(parameters)
        fuel = [INT] * (form in ("recursive", "mutual"))
        return Name(dice.fresh("f"), Function((*fuel, *parameters), any_type(inner)))

    group = [choose() for _ in range(1 + (form == "mutual"))]
    if form == "bound":
        lines = [bound_function(inner, group[0], variables)]
    else:
        recursive = () if form == "plain" else group
        lines = [statement("def ", f.text, function(inner, f.type, 3, variables, recursive)) for f in group]
    fuel = None if form in ("plain", "bound") else dice.choice(["1", "2", "zero + 2", "3"])
    scope = scope.plus(*(name._replace(variables=variables, fuel=fuel) for name in group))
    recipe = expressions.as_recipe(scope.names[-1])
    for _ in range(dice.randint(1, 3 if variables else 2)):
        more, scope = statements.use(scope, recipe)
        lines.append(more)
    return lines, scope


def bound_function(scope, name, variables):
    """`def f: T forall a = function…`, where the annotation is checked by subsumption."""
    declared = [variable for variable in variables if variable not in scope.unwritten]
    whole = expressions.annotation(scope, name.type, always=bool(declared))
    hidden = scope._replace(unwritten=(*scope.unwritten, *variables))
    value = function(hidden, name.type, 3, variables)
    return statement("def ", name.text, whole, forall(declared) if whole else [], " = function", value)


def type_variable(scope):
    dice = scope.dice
    field = any_type(scope._replace(types=()), 0)
    bounds = [ANY, ANY, ANY, FLOAT, ORDERED, Struct((("x", field, dice.choice([field, None])),)), seq(field)]
    return Variable(dice.fresh("t"), dice.choice(bounds))


# Aliases


def alias(scope):
    dice = scope.dice
    parameter = Variable(dice.fresh("t"), ANY) if dice.chance(0.5) else None
    declared = Alias(dice.fresh("T"), parameter)
    itself, item = Named(declared, parameter), parameter or any_type(scope, 1)
    declared.body = dice.choice(
        [
            Variant((("Nil", ()), ("Cons", (item, itself))), False),
            Variant((("B", (item,)), ("C", (itself, itself)), ("A", ())), False),
            Struct((("item", item, item), ("next", option(itself), option(itself)))),
            tuple_of(item, option(itself)),
            Variant((("Ok", (item,)), ("B", (Function((), itself),)), ("Some", (array(itself),))), False),
            new_type(scope._replace(types=(*scope.types, item))),
        ]
    )
    if any(part in scope.unwritten for part in mentions(declared.body)):
        return None
    heading = f"type {declared.name}[{parameter.name}] = " if parameter else f"type {declared.name} = "
    line = statement(heading, Node("type", [written(declared.body)], scope, declared.body))
    uses = [Named(declared, parameter and any_type(scope, 1)) for _ in range(2)]
    return line, scope._replace(types=(*scope.types, *uses))


# Classes


def family(scope):
    """A root class and some descendants, in one run."""
    dice = scope.dice
    if scope.unwritten or scope.method != "n":
        return None
    classes = plan_family(scope)
    concrete = tuple(cls for cls in classes if not cls.abstract)
    # Within its own group a generic class has one type, so its methods do not build it.
    inner = scope if classes[0].parameter else scope._replace(classes=(*scope.classes, *concrete))
    lines = [class_(scope, inner, cls) for cls in classes]
    dice.shuffle(lines)
    types = []
    for cls in [classes[0], *dice.some(classes, 1, 2)]:
        heirs = [heir for heir in concrete if cls in heir.linearisation]
        heir = dice.choice(heirs)
        types.append(Object((cls,), instance_for(scope, heir.parameter) if heir.is_generic else heir.argument))
    scope = scope._replace(classes=(*scope.classes, *concrete), types=(*scope.types, *types))
    name = Name(dice.fresh("v"), array(types[0]))
    objects = statement(f"def {name.text} = [", expressions.exprs(scope, types[:1] * 3, 0), "]")
    scope = scope.plus(name)
    return [lines, objects, statements.observe(scope, name.text, name.type)], scope


def plan_family(scope):
    dice = scope.dice
    parameter = Variable(dice.fresh("t"), dice.choice([ANY, ANY, FLOAT])) if dice.chance(0.35) else None
    fixed = parameter and instance_for(scope, parameter)
    fields, methods = dice.some(FIELDS, 8, 8), [f"m{index}" for index in range(9, 0, -1)]
    classes = []
    for _ in range(dice.choice([1, 2, 2, 3, 4])):
        bases = sorted(dice.some(classes, 1, 3), key=classes.index, reverse=True)
        linearisation = _linearised(bases)
        if linearisation is None:
            continue
        is_generic = all(base.is_generic for base in bases) and (not bases or dice.chance(0.5))
        cls = Class(dice.fresh("K"), parameter, parameter if is_generic else fixed, bases, linearisation)
        usable = scope._replace(types=(*scope.types, *[parameter] * 2 * bool(parameter)))
        if not bases and parameter:
            cls.own[fields.pop()] = Member(parameter, dice.choice(["var", "def"]))
        if not bases and dice.chance(0.3):
            cls.own[fields.pop()] = Member(option(Object((cls,), parameter)), "var")
        for _ in range(dice.randint(not bases, 1 + (not bases))):
            type = any_type(usable, 1)
            has_default = parameter not in mentions(type) and dice.chance(0.5)
            cls.own[fields.pop()] = Member(type, dice.choice(["var", "var", "def"]), has_default)
        overridden = [name for name, member in cls.members.items() if member.kind == "method" and dice.chance(0.6)]
        cls.bodies += overridden
        for _ in range(dice.randint(not bases, 1 + (not bases))):
            type = Function(tuple(any_type(usable, 1) for _ in range(dice.randint(0, 2))), any_type(usable, 1))
            is_general = type.parameters and not parameter and dice.chance(0.25)
            cls.own[methods[-1]] = Member(type, "method", general=abstracted(scope, type) if is_general else None)
            cls.bodies += [methods[-1]] * dice.chance(0.8)
            methods.pop()
        classes.append(cls)
    for cls in classes:
        if not any(cls in other.bases for other in classes):
            cls.bodies += cls.abstract
    return classes


def _linearised(bases):
    """Python's order of ancestors is C3 too."""
    mirrors = {}

    def mirror(cls):
        if cls not in mirrors:
            mirrors[cls] = type(cls.name, tuple(map(mirror, cls.bases)), {"cls": cls})
        return mirrors[cls]

    try:
        return [ancestor.cls for ancestor in type("New", tuple(map(mirror, bases)), {}).__mro__[1:-1]]
    except TypeError:
        return None


def class_(outer, scope, cls):
    dice, meanings = scope.dice, {cls.parameter: cls.argument}
    receiver = Name("self", Object((cls,), cls.argument))
    types = {name: substitute(member.type, meanings) for name, member in cls.members.items()}
    witnesses = [receiver, *(Name(f"self.{name}", type) for name, type in types.items() if type is cls.parameter)]
    inner = scope.plus(receiver)._replace(witnesses=(*scope.witnesses, *witnesses))
    members = []
    for name, member in cls.own.items():
        if member.kind != "method":
            default = [" = ", expressions.expr(outer, types[name], 1)] if member.has_default else []
            annotation = expressions.annotation(scope, types[name])
            members.append(statement(member.kind, " ", name, annotation, default, needed=True))
        elif name not in cls.bodies:
            type, variables = member.general or (types[name], ())
            parameters = [Name(dice.fresh("p"), parameter) for parameter in type.parameters]
            members.append(statement("def ", name, signature(scope, parameters, type.result, variables), needed=True))
    for name in cls.bodies:
        within = inner._replace(method=name)
        if general := cls.members[name].general:
            # Its own body must keep to its variables, so `self` may not be seen there at the method's other type.
            usable = [(n, m) for n, m in cls.members.items() if m.kind != "method" or n < name]
            parts = [Name(f"self.{n}", types[n], m.kind == "var") for n, m in usable]
            code = function(scope.plus(*parts)._replace(method=name), general[0], 2, general[1])
        elif any(name in later.bodies for later in cls.linearisation[1:]) and dice.chance(0.7):
            code = calling_super(within, name, types[name])
        else:
            code = function(within, types[name], 2)
        members.append(statement("def ", name, code, needed=name in cls.own))
    bases = [" <: ", joined([written(Object((base,), cls.argument)) for base in cls.bases])] if cls.bases else []
    return statement(
        "class ", written(receiver.type), bases, bounds([cls.parameter] * cls.is_generic), block(members), "end"
    )


def calling_super(scope, name, type):
    parameters = [Name(scope.dice.fresh("p"), parameter, True) for parameter in type.parameters]
    inner = scope.plus(*parameters).inside(result=type.result, in_loop=False)
    result = Name(scope.dice.fresh("v"), type.result, True)
    call = statement(f"var {result.text} = super.{name}(", expressions.exprs(inner, type.parameters, 1), ")")
    mark = statement(f'print("{result.text}")')
    lines, inner = statements.sequence(inner.plus(result), 1)
    last = statement("return ", expressions.expr(inner, type.result, 1), scope=inner, needed=True)
    return [signature(scope, parameters, type.result), " do", block(mark, call, lines, last), "end"]
