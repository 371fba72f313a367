"""The types that the generator aims at, and the contract's subtyping among them."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple
from weakref import WeakValueDictionary

_interned = WeakValueDictionary()


class Interned(type):
    """Equal types are one object, so they are cheap to compare and to look up."""

    def __call__(cls, *parts):
        return _interned.get((cls, parts)) or _interned.setdefault((cls, parts), super().__call__(*parts))


class Type(metaclass=Interned):
    pass


@dataclass(eq=False)
class Basic(Type):
    name: str


INT, FLOAT, BOOL, STRING, VOID, ANY = map(Basic, ["int", "float", "bool", "string", "void", "any"])
ORDERED = Basic("ordered")  # only as a bound: `a <: ordered[a]`


@dataclass(eq=False)
class Variable(Type):
    name: str
    bound: Type


@dataclass(eq=False)
class Tuple(Type):
    items: tuple
    open: bool


@dataclass(eq=False)
class Struct(Type):
    fields: tuple  # of (name, read, write or None)


@dataclass(eq=False)
class Array(Type):
    read: Type
    write: Type | None  # None makes it a seq


@dataclass(eq=False)
class Variant(Type):
    cases: tuple  # of (tag, items). The first never leads back to this type.
    open: bool


@dataclass(eq=False)
class Function(Type):
    parameters: tuple
    result: Type


@dataclass(eq=False)
class Map(Type):
    key: Type
    value: Type


@dataclass(eq=False)
class Object(Type):
    classes: tuple  # of one family: `A & B`
    argument: Type | None


@dataclass(eq=False)
class Named(Type):
    alias: "Alias"
    argument: Type | None


class Alias:
    def __init__(self, name, parameter):
        self.name, self.parameter, self.body = name, parameter, None


class Member(NamedTuple):
    type: Type  # in terms of the family's parameter
    kind: str  # "var", "def" or "method"
    has_default: bool = False
    general: tuple | None = None  # what `abstracted` gives, for a method with a `forall`


class Class:
    """The classes of a family share one parameter. Those that are not generic fix it to one `argument`."""

    def __init__(self, name, parameter, argument, bases, linearisation):
        self.name, self.parameter, self.argument, self.bases = name, parameter, argument, bases
        self.linearisation = [self, *linearisation]
        self.own = {}
        self.bodies = []  # the methods to which it gives one

    @property
    def is_generic(self):
        return self.parameter is not None and self.argument is self.parameter

    @property
    def members(self):
        return {name: member for cls in self.linearisation for name, member in cls.own.items()}

    @property
    def abstract(self):
        methods = [name for name, member in self.members.items() if member.kind == "method"]
        return [name for name in methods if not any(name in cls.bodies for cls in self.linearisation)]


def array(item):
    return Array(item, item)


def seq(item):
    return Array(item, None)


def tuple_of(*items):
    return Tuple(items, False)


def option(item):
    return Variant((("None", ()), ("Some", (item,))), False)


def substitute(part, meanings):
    if isinstance(part, tuple):
        return tuple(substitute(item, meanings) for item in part)
    if isinstance(part, Variable):
        return meanings.get(part, part)
    return type(part)(*substitute(tuple(vars(part).values()), meanings)) if isinstance(part, Type) else part


def mentions(part):
    """All the types written in this one, itself included."""
    if isinstance(part, tuple):
        return [found for item in part for found in mentions(item)]
    if isinstance(part, Variable):
        return [part]
    return [part, *mentions(tuple(vars(part).values()))] if isinstance(part, Type) else []


@lru_cache(4096)
def unfold(type):
    while isinstance(type, Named):
        type = substitute(type.alias.body, {type.alias.parameter: type.argument})
    return type


@lru_cache(4096)
def structure(type):
    """What can be done with a value of this type."""
    type = unfold(type)
    if isinstance(type, Variable):
        return structure(type.bound)
    if not isinstance(type, Object):
        return type
    members = {name: member for cls in type.classes for name, member in cls.members.items()}
    fields = tuple((name, m.type, m.type if m.kind == "var" else None) for name, m in members.items())
    return substitute(Struct(fields), {type.classes[0].parameter: type.argument})


@lru_cache(1 << 16)
def is_subtype(low, high, assumed=()):
    if low is high or high is ANY or (low, high) in assumed:
        return True
    if isinstance(low, Named) or isinstance(high, Named):
        return is_subtype(unfold(low), unfold(high), (*assumed, (low, high)))

    def all_below(lows, highs):
        return all(is_subtype(a, b, assumed) for a, b in zip(lows, highs, strict=False))

    def allows(read, write, wanted_read, wanted_write):
        can_write = wanted_write is None or (write is not None and is_subtype(wanted_write, write, assumed))
        return can_write and is_subtype(read, wanted_read, assumed)

    match low, high:
        case Variable(), _:
            return is_subtype(low.bound, high, assumed)
        case Basic(), Basic():
            return low is INT and high is FLOAT
        case Basic(), Array():
            return low is STRING and allows(STRING, None, high.read, high.write)
        case Array(), Array():
            return allows(low.read, low.write, high.read, high.write)
        case Tuple(), Tuple():
            spare = len(low.items) - len(high.items)
            return (spare >= 0 if high.open else spare == 0 and not low.open) and all_below(low.items, high.items)
        case Object(), Object():
            ancestors = [ancestor for cls in low.classes for ancestor in cls.linearisation]
            return low.argument is high.argument and all(cls in ancestors for cls in high.classes)
        case Struct() | Object(), Struct():
            have = {name: access for name, *access in structure(low).fields}
            return all(name in have and allows(*have[name], *access) for name, *access in high.fields)
        case Variant(), Variant():
            have, wanted = dict(low.cases), dict(high.cases)
            if low.open and not (high.open and wanted.keys() <= have.keys()):
                return False
            return all(
                len(items) == len(wanted[tag]) and all_below(items, wanted[tag]) if tag in wanted else high.open
                for tag, items in low.cases
            )
        case Function(), Function():
            same_arity = len(low.parameters) == len(high.parameters)
            return same_arity and all_below([*high.parameters, low.result], [*low.parameters, high.result])
    return False


def written(type):
    """In the syntax of annotations."""

    def listed(types):
        return ", ".join(map(written, types))

    def access(read, write):
        return written(read) if write in (read, None) else f"{written(write)}/{written(read)}"

    match type:
        case Basic() | Variable():
            return type.name
        case Tuple():
            return f"({listed(type.items)}{', ...' * type.open})"
        case Struct():
            return "{" + ", ".join(f"{'var ' * (r is w)}{name}: {access(r, w)}" for name, r, w in type.fields) + "}"
        case Array():
            return f"{'' if type.write else 'seq'}[{access(type.read, type.write)}]"
        case Variant(cases=(("None", ()), ("Some", (item,))), open=False):
            return f"Option[{written(item)}]"
        case Variant():
            cases = [f"@{tag}({listed(items)})" if items else f"@{tag}" for tag, items in type.cases]
            return " | ".join(cases + ["..."] * type.open)
        case Function():
            return f"(({listed(type.parameters)}) => {written(type.result)})"
        case Map():
            return f"Map[{listed([type.key, type.value])}]"
        case Object():
            return " & ".join(f"{c.name}[{written(type.argument)}]" if c.is_generic else c.name for c in type.classes)
    return f"{type.alias.name}[{written(type.argument)}]" if type.argument else type.alias.name
