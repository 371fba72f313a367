"""Finding classes and aliases in an automaton, by matching their expansions against it.

What a name stands for is then taken out of the state. Its type arguments go in as further labels, two for
an argument that is both read and written.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from brick.checker import lattice
from brick.checker.display.entail import Entailment, NamedBound, args_of, head_of
from brick.checker.expand import Expander
from brick.checker.lattice import Kind
from brick.checker.mentions import Target
from brick.checker.messages.words import most_derived
from brick.checker.simplify import Bound, State
from brick.checker.solver import Solver
from brick.checker.types import Term, Type, Var
from brick.semantics.annotations import Named, TypeVariable
from brick.semantics.entities import Class


def argument_labels(position: int, index: int) -> tuple[str, str]:
    """For one type argument of the bound's target at this position. No member can have such a name."""
    return lattice.read(f"[{position}.{index}]"), lattice.write(f"[{position}.{index}]")


def is_argument(label: str) -> bool:
    return label[1] == "["


def written_parameters(target: Target) -> list[TypeVariable]:
    return [parameter for parameter in target.parameters if parameter.rigid]


def reachable(roots: Iterable[State], follow: Callable[[State], Iterable[State]] = State.successors) -> list[State]:
    found = list(dict.fromkeys(roots))
    seen = set(found)
    for state in found:
        for successor in follow(state):
            if successor not in seen:
                seen.add(successor)
                found.append(successor)
    return found


class Match(NamedTuple):
    arguments: dict[str, State]
    holes: list[State]  # what stands where the declaration leaves the type to inference


class Instance(NamedTuple):
    """What the classes of one state account for."""

    classes: list[Class]
    arguments: dict[str, State]
    holes: dict[str, list[State]]  # by member, for those that are just as their class declares them


class Naming:
    def __init__(self, can_name: Callable[[Target], bool]) -> None:
        self.can_name = can_name
        self.expander = Expander(Solver(), [])
        self.entailment = Entailment()
        self._expansions: dict[Target, tuple[Type, list[Var]]] = {}

    def name(self, states: Sequence[State], roots: Sequence[State]) -> None:
        aliased = {state: bound for state in states if (bound := self._alias(state))}
        instances = {
            s: found for s in states if head_of(s).classes and s not in aliased and (found := self._instance(s))
        }

        def always_shown(state: State) -> list[State]:
            if state not in instances:
                return state.successors()
            _, arguments, holes = instances[state]
            return [*arguments.values(), *(arg for label, arg in args_of(state).items() if label[1:] not in holes)]

        visible = set(reachable(roots, always_shown))
        bounds = {state: self._class_bound(state, instance, visible) for state, instance in instances.items()}
        for state, bound in (bounds | aliased).items():
            state.bounds = [bound]

    def _class_bound(self, state: State, instance: Instance, visible: set[State]) -> NamedBound:
        """An inferred member is shown only where it shares a variable with the rest of the type."""
        methods = {method.name for cls in instance.classes for method in cls.methods}

        def linked(holes: list[State]) -> bool:
            inside = reachable(holes, lambda s: [] if s in visible or head_of(s).classes else s.successors())
            return any(other in visible for s in inside for other in s.flows)

        hidden = {
            name for name, holes in instance.holes.items() if (state.positive and name in methods) or not linked(holes)
        }
        args = {label: argument for label, argument in args_of(state).items() if label[1:] not in hidden}
        return _named(state, instance.classes, args | instance.arguments)

    def _instance(self, state: State) -> Instance | None:
        if lattice.clash(head_of(state).classes):
            return None
        # In `A & B` the right side must refine the left, so classes that override come last.
        classes = sorted(most_derived(head_of(state)), key=lambda cls: sum(len(m.signatures) > 1 for m in cls.methods))
        instance, args = Instance(classes, {}, {}), args_of(state)
        for position, cls in enumerate(classes):
            expansion, parameters = self._expansion(cls)
            if not isinstance(expansion, Term):
                return None
            arguments: dict[str, State] = {}
            agree = True
            for name in cls.origins:
                labels = [label for label in (lattice.read(name), lattice.write(name)) if label in expansion.args]
                pairs = [(args[label], expansion.args[label]) for label in labels]
                found = self._match(pairs, state, position, parameters)
                extra_write = lattice.write(name) in args and len(labels) == 1
                if found and not extra_write and all(arguments.get(k, s) is s for k, s in found.arguments.items()):
                    arguments |= found.arguments
                    instance.holes.setdefault(name, found.holes)
                else:
                    agree = agree and not mentions([declared for _, declared in pairs], parameters)
            if state.positive and not self._has_arguments(arguments, position, len(parameters)):
                return None
            instance.arguments.update(arguments if agree else {})
            for name in () if agree or state.positive else cls.origins:
                if mentions([expansion.args[lattice.read(name)]], parameters):
                    instance.holes.pop(name, None)
        return instance

    def _has_arguments(self, arguments: dict[str, State], position: int, count: int) -> bool:
        """The join of a `Box[int]` and a `Box[string]` may be no `Box[t]` at all."""
        pairs = ([arguments.get(label) for label in argument_labels(position, index)] for index in range(count))
        return all(self.entailment.below(read, write) for read, write in pairs if read and write)

    def _alias(self, state: State) -> NamedBound | None:
        alias = state.bounds[0].origin.alias if state.bounds else None
        if alias is None or head_of(state) in lattice.NAMED.values() or not self.can_name(alias):
            return None
        expansion, parameters = self._expansion(alias)
        if not isinstance(expansion, Term) or expansion.head is not head_of(state):
            return None
        if parameters and expansion.head.classes:  # should the arguments not print, the class's name must be there
            return None
        args = args_of(state)
        found = self._match([(args[label], part) for label, part in expansion.args.items()], state, 0, parameters)
        if found is None:
            return None
        inside = set(reachable([state])) if found.holes else set()
        if any(other not in inside for part in reachable(found.holes) for other in part.flows):
            return None  # the name would hide a variable
        return _named(state, [alias], args | found.arguments)

    def _expansion(self, target: Target) -> tuple[Type, list[Var]]:
        if target not in self._expansions:
            variables = {parameter: Var(0) for parameter in written_parameters(target)}
            expansion = self.expander.expand(Named(target.span, target, list(variables)), variables)
            self._expansions[target] = expansion, list(variables.values())
        return self._expansions[target]

    def _match(
        self, pairs: list[tuple[State, Type]], owner: State, position: int, parameters: list[Var]
    ) -> Match | None:
        found, seen = Match({}, []), set()
        pending = pairs[:]
        for pair in pending:
            state, declared = pair
            if pair in seen:
                continue
            seen.add(pair)
            if isinstance(declared, Term):
                if state.flows or head_of(state) is not declared.head:
                    return None
                pending += [(args_of(state)[label], argument) for label, argument in declared.args.items()]
            elif declared in parameters:
                label = argument_labels(position, parameters.index(declared))[state.positive != owner.positive]
                if found.arguments.setdefault(label, state) is not state:
                    return None
            else:
                found.holes.append(state)
        return found


def _named(state: State, targets: Sequence[Target], args: dict[str, State]) -> NamedBound:
    bound = NamedBound(head_of(state), state.bounds[0].origin, args)
    bound.targets, bound.members = targets, args_of(state)
    return bound


def mentions(types: list[Type], variables: list[Var]) -> bool:
    seen = set(types)
    for node in types:
        for argument in node.args.values() if isinstance(node, Term) else ():
            if argument not in seen:
                seen.add(argument)
                types.append(argument)
    return not seen.isdisjoint(variables)


def locations(bound: Bound) -> list[tuple[str, str]]:
    """The read and write labels of each location in an array or object, and of each type argument."""
    if bound.head is not lattice.ARRAY and bound.head.kind is not Kind.OBJECT:
        return []
    writes = [label for label in bound.args if not lattice.covariant(label)]
    return [(lattice.read(label[1:]), label) for label in writes if lattice.read(label[1:]) in bound.args]
