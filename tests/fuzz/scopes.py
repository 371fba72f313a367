"""What the generator knows at one point of a program, and its source of chance."""

import random
from functools import lru_cache
from typing import NamedTuple

from fuzz.model import STRING, Array, Function, Struct, Tuple, Type, Variable, mentions, structure, unfold


class Dice(random.Random):
    """Each program has tastes of its own: it lacks some features and has much of others (swarm testing)."""

    def __init__(self, seed, budget):
        super().__init__(seed)
        self.budget, self.spent = budget, 0  # expressions: past the budget, all that is still open ends soon
        self.tastes = {}
        self.names = 0
        self.recent = []  # the names last read: to assign to them next shows mistakes in the order of effects
        self.extremes = self.choice([0, 0, 0.04, 0.25])  # how often a number lies on a boundary
        self.risk = self.choice([0, 0, 0, 0.05, 0.3])  # how often an operation may fail
        self.annotations = self.choice([0, 0.15, 0.5, 1])
        self.structures = self.choice([0.1, 0.5, 0.5, 0.5, 0.7])  # how often a new type has parts

    def chance(self, probability):
        return self.random() < probability

    def taste(self, feature):
        if feature not in self.tastes:
            self.tastes[feature] = self.choice([0.02, 0.5, 1, 1, 3])
        return self.tastes[feature]

    def pick(self, weights):
        return self.choices(list(weights), [weight * self.taste(key) for key, weight in weights.items()])[0]

    def some(self, items, least, most):
        return self.sample(items, min(len(items), self.randint(least, most)))

    def fresh(self, prefix):
        self.names += 1
        return f"{prefix}{self.names}"


class Name(NamedTuple):
    text: str
    type: Type
    mutable: bool = False
    variables: tuple = ()  # of a polymorphic function
    fuel: str | None = None  # a recursive function's first argument, which counts down


class Scope(NamedTuple):
    dice: Dice
    names: tuple = ()
    types: tuple = ()  # a few that are used again and again, so that values find uses
    classes: tuple = ()  # that can be built
    witnesses: tuple = ()  # a Name for each type that has no literal
    unwritten: tuple = ()  # type variables that no `forall` declares
    result: Type | None = None
    in_loop: bool = False
    method: str = "n"  # only methods whose names come before this are called, so that none recurses
    nesting: int = 0

    def plus(self, *names):
        hidden = [name.text for name in names]
        return self._replace(names=(*(name for name in self.names if name.text not in hidden), *names))

    @property
    def plain_names(self):
        return [name for name in self.names if not name.variables and not name.fuel]

    def can_write(self, type):
        return not (self.unwritten and any(part in self.unwritten for part in mentions(type)))

    def inside(self, **changes):
        return self._replace(nesting=self.nesting + 1, **changes)


class Route(NamedTuple):
    """A way from a name to a value inside it."""

    name: Name
    steps: tuple  # each a text such as ".x", an Array to index or a Function to call
    read: Type
    write: Type | None  # None if it is not a place
    calls: bool = False
    indexes: bool = False

    def then(self, step, read, write):
        calls, indexes = self.calls or isinstance(step, Function), self.indexes or isinstance(step, Array)
        return Route(self.name, (*self.steps, step), read, write, calls, indexes)

    def fits(self, depth):
        """Arguments and indices are expressions too, and must be shallower."""
        return depth > 0 or not (self.calls or (self.indexes and depth < 0))


@lru_cache(4096)
def routes_from(name):
    found = [Route(name, (), name.type, name.type if name.mutable else None)]
    for route in found:
        if len(route.steps) < 3 and len(found) < 24:
            found += [route.then(*step) for step in _steps(route)]
    return found


def _steps(route):
    match structure(route.read):
        case Struct(fields=fields):
            return [(f".{name}", read, write) for name, read, write in fields]
        case Tuple(items=items):
            is_place = route.write is route.read and not isinstance(unfold(route.read), Variable)
            return [(f".{index}", item, item if is_place else None) for index, item in enumerate(items)]
        case Array() as items:
            return [(items, items.read, items.write)]
        case Function() as function:
            return [(function, function.result, None)]
    return [(Array(STRING, None), STRING, None)] if route.read is STRING and not route.steps else []


def routes(scope):
    found = [route for name in scope.plain_names for route in routes_from(name)]
    if scope.method == "n":
        return found
    return [route for route in found if not any(_is_late(step, scope) for step in route.steps)]


def _is_late(step, scope):
    return isinstance(step, str) and step.startswith(".m") and step[1:] >= scope.method
