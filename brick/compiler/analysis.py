"""Shape analysis: the instance of eval whose values are shapes.

It evaluates each specialisation, and again whenever a cell that it read has grown, until none does.
Paths that no shape can take are dropped. A well-typed program may still show an operation shapes that
it cannot take, since shapes are coarser than types in places; those are passed over.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence

from brick.compiler.effects import LENGTH, Loop
from brick.compiler.shapes import (
    ARRAY,
    BOOL,
    BOX,
    FLOAT,
    INT,
    NEVER,
    RECORDS,
    STRING,
    VOID,
    Cell,
    Family,
    Kind,
    Shape,
    Sort,
    Universe,
    family_of,
    members,
    only,
)
from brick.compiler.specialise import Specialisation, Specialiser
from brick.semantics.annotations import Annotation, Quantifier
from brick.semantics.entities import Class, Code, Field, Tag, Variable
from brick.semantics.eval import evaluate
from brick.semantics.machine import NO, YES, Body, Constant, Outcome
from brick.semantics.operations import Op
from brick.semantics.paths import Path, PathMachine
from brick.semantics.program import Program
from brick.source import Span

# A variable is a cell, or a box where closures share it.
Location = Cell | Family
Paths = list[Path[None, Shape]]

# A callee is analysed at once, so that its caller goes on with the result. Below this depth it waits.
DEEPEST_CALL = 100
# A field of more layouts than this is found through their type tables, and not by a switch.
FEW_LAYOUTS = 8

_GIVEN = {
    BOOL: "EQUAL NOT_EQUAL LESS LESS_EQUAL GREATER GREATER_EQUAL IS_INT IS_STRING",
    INT: "FLOOR_DIVIDE REMAINDER BIT_AND BIT_OR BIT_XOR BIT_NOT SHIFT_LEFT SHIFT_RIGHT SHIFT_RIGHT_ZEROS "
    "HASH INT FLOOR CEIL ROUND WRAP_ADD WRAP_MUL LEN RANGE FIND ORD ARGUMENT_COUNT",
    FLOAT: "DIVIDE FLOAT SQRT SIN COS TAN ATAN2 EXP LOG POW TO_FLOAT CLOCK",
    STRING: "STR CONCAT SUBSTR PIECE JOIN UPPER LOWER REPEAT CHR FIXED "
    "READ_LINE READ_ALL READ_FILE FILE_ERROR ARGUMENT",
    VOID: "STORE RESERVE PUSH WRITE WRITE_ERROR WRITE_FILE",
}
RESULTS = {Op[name]: only(family) for family, names in _GIVEN.items() for name in names.split()}


def is_global(variable: Variable) -> bool:
    return variable.static and variable.captured


def needs_box(variable: Variable) -> bool:
    return variable.assigned and variable.captured and not variable.static


def many_layouts(subject: Shape, name: str) -> list[Family]:
    """The subject's structs and objects, if there are many and `name` is a field of each."""
    if len(subject) <= FEW_LAYOUTS or any(name in kind.methods for kind in subject):
        return []
    records = [family for family in members(subject) if name in family.kind.fields]
    return records if len(records) > FEW_LAYOUTS else []


def analyse(program: Program) -> Analysis:
    analysis = Analysis(program)
    woken = analysis.universe.woken
    woken[analysis.top] = None
    while woken:
        # The top level can be large, so it waits until the functions have settled.
        analysis.run(next((copy for copy in reversed(woken) if copy.code), analysis.top))
    return analysis


class Analysis(PathMachine[None, Location, Shape]):
    def __init__(self, program: Program) -> None:
        self.here = None
        self.program = program
        self.universe = Universe()
        self.specialiser = Specialiser()
        self.bodies: dict[Code, Body[Location, Shape]] = {}
        self.statics: dict[Variable, Location] = {}
        self.top = self.current = Specialisation(None, None)
        self.running: dict[Specialisation, None] = {}
        self.specialisations: dict[Specialisation, None] = {}
        # These decide which structs need an address. Each keeps the last that was seen at its place.
        self.compared: dict[tuple[Specialisation, Span], Sequence[Shape]] = {}
        self.looked_up: dict[Family, dict[str, None]] = {}  # the fields found through type tables

    def run(self, copy: Specialisation) -> None:
        caller, self.current = self.current, copy
        self.running[copy] = None
        copy.steps, copy.effects, copy.loops = 0, [], {}
        self.universe.woken.pop(copy, None)
        if copy.code is None:
            evaluate(self.program, self, self.statics)
        else:
            closure, *arguments = map(self.read, copy.parameters)
            [family] = closure.values()
            captured = [shape.get(BOX) or Cell(shape) for shape in self.parts(family)]
            self.universe.flow(self.bodies[copy.code](captured, arguments), copy.result)
            if copy not in self.specialisations:
                self.specialiser.first_pass_done(copy)
        self.specialisations[copy] = None
        del self.running[copy]
        self.current = caller

    def read(self, cell: Cell) -> Shape:
        cell.readers[self.current] = None
        return cell.shape

    def part(self, family: Family, index: int) -> Shape:
        return self.read(family.root().cells[index])

    def parts(self, family: Family) -> list[Shape]:
        return [self.read(cell) for cell in family.root().cells]

    def put(self, shape: Shape, family: Family, index: int) -> None:
        self.universe.flow(shape, family.root().cells[index])

    def change(self, shape: Shape, family: Family, index: int) -> None:
        self.current.effects.append((family, index))
        self.put(shape, family, index)

    def site(self, kind: Kind, size: int, span: Span) -> Family:
        self.current.steps += 1
        if (span, kind) not in self.current.sites:
            self.current.sites[span, kind] = self.universe.new_family(kind, size)
        return self.current.sites[span, kind]

    def make(self, kind: Kind, parts: Sequence[Shape], span: Span) -> Shape:
        if not all(parts):
            return NEVER
        family = self.site(kind, len(parts), span)
        for index, part in enumerate(parts):
            self.put(part, family, index)
        return only(family)

    # Paths

    def merge(self, paths: Paths, span: Span) -> Path[None, Shape]:
        columns = zip(*(outcome.values for _, outcome in paths), strict=True)
        return None, Outcome(paths[0][1].label, *map(self.universe.join, columns))

    def dead_end(self, span: Span) -> Shape:
        return NEVER

    def fixiter(self, step: Callable[[], Paths], span: Span) -> Paths:
        copy = self.current
        steps, effects, loops = copy.steps, len(copy.effects), len(copy.loops)
        paths = super().fixiter(step, span)
        copy.loops[span] = Loop(copy.steps - steps, copy.effects[effects:] if len(copy.loops) == loops else None)
        return paths

    def skipped(self, span: Span) -> None:
        pass

    def cond(self, test: Shape, span: Span) -> Paths:
        return [(None, YES), (None, NO)] if test else []

    def switch(self, subject: Shape, tags: Sequence[Tag], closed: bool, span: Span) -> Paths:
        found = [subject[kind] for kind in map(self.universe.variant, tags) if kind in subject]
        paths: Paths = [(None, Outcome(family.kind.label, *self.parts(family))) for family in found]
        return paths if closed or len(found) == len(subject) else [*paths, (None, NO)]

    def advance(self, cursor: Shape, span: Span) -> Paths:
        item = only(INT) if INT.kind in cursor else self.elements(cursor)
        if not item:
            return [(None, NO)] if cursor else []
        return [(None, Outcome(YES.label, item)), (None, NO)]

    # Variables

    def var_new(self, variable: Variable, value: Shape) -> Location:
        if needs_box(variable):
            location: Location = self.site(BOX, 1, variable.span)
        elif variable.assigned or is_global(variable):
            location = self.current.variables.setdefault(variable, Cell())
        else:
            return Cell(value)
        self.var_set(location, value, variable.span)
        return location

    def var_get(self, location: Location, span: Span) -> Shape:
        self.current.steps += 1
        return self.read(location) if isinstance(location, Cell) else self.part(location, 0)

    def var_set(self, location: Location, value: Shape, span: Span) -> None:
        if isinstance(location, Cell):
            self.current.effects.append(location)
            self.universe.flow(value, location)
        else:
            self.change(value, location, 0)

    def letrec(
        self, variables: Sequence[Variable], define: Callable[[Sequence[Location]], Sequence[Shape]]
    ) -> Sequence[Location]:
        # Local functions reach each other through boxes, which are filled once all the closures exist.
        early = [
            self.site(BOX, 1, v.span) if v.captured and not v.static else self.var_new(v, NEVER) for v in variables
        ]
        values = define(early)
        for variable, location, value in zip(variables, early, values, strict=True):
            self.var_set(location, value, variable.span)
        return [self.var_new(variable, value) for variable, value in zip(variables, values, strict=True)]

    # Functions and classes

    def function(self, code: Code, captured: Sequence[Location], body: Body[Location, Shape]) -> Shape:
        self.bodies[code] = body
        captures = [self.read(v) if isinstance(v, Cell) else only(v) for v in captured]
        return self.make(self.universe.kind(Sort.CLOSURE, code), captures, code.span)

    def apply(self, callee: Shape, arguments: Sequence[Shape], span: Span) -> Shape:
        if not all(arguments):
            return NEVER
        return self.universe.join([self.apply_one(family, arguments, span) for family in callee.values()])

    def apply_one(self, callee: Family, arguments: Sequence[Shape], span: Span) -> Shape:
        label = callee.kind.label
        match callee.kind.sort:
            case Sort.CLOSURE:
                return self.call(label, [only(callee), *arguments], span)
            case Sort.METHOD:
                return self.call(label, [*self.parts(callee), *arguments], span)
            case Sort.CONSTRUCTOR if len(arguments) == len(label.fields):
                return self.make(self.universe.instance(label), [*arguments, *self.parts(callee)], span)
        return NEVER

    def call(self, code: Code, arguments: Sequence[Shape], span: Span) -> Shape:
        if len(arguments) != 1 + len(code.parameters):
            return NEVER
        woken = self.universe.woken
        copy = self.current.calls.get((span, code))
        if copy is None or not copy.accepts(arguments):
            copy = self.current.calls[span, code] = self.specialiser.choose(code, arguments, self.current)
            for argument, parameter in zip(arguments, copy.parameters, strict=True):
                self.universe.flow(argument, parameter)
            if copy not in self.specialisations and copy not in self.running:
                woken[copy] = None
        while copy in woken and copy not in self.running and len(self.running) < DEEPEST_CALL:
            self.run(copy)
        self.current.effects.append(copy)
        return self.read(copy.result)

    def constructor(self, cls: Class, methods: Sequence[Shape], defaults: Mapping[str, Shape], span: Span) -> Shape:
        return self.make(self.universe.kind(Sort.CONSTRUCTOR, cls), methods, span)

    # Data

    def literal(self, value: Constant, span: Span) -> Shape:
        self.current.steps += 1
        return only(family_of(value))

    def primitive(self, op: Op, operands: Sequence[Shape], span: Span) -> Shape:
        if not all(operands):
            return NEVER
        match op:
            case Op.ADD | Op.SUBTRACT | Op.MULTIPLY | Op.NEGATE | Op.ABS:
                ints = only(INT) if all(INT.kind in operand for operand in operands) else NEVER
                floats = only(FLOAT) if any(FLOAT.kind in operand for operand in operands) else NEVER
                return {**ints, **floats}
            case Op.EQUAL | Op.NOT_EQUAL | Op.HASH:
                self.compared[self.current, span] = operands
            case Op.ARRAY:
                return self.array_new(operands[1:], span)
            case Op.WALK:
                return {kind: family for kind, family in operands[0].items() if kind is not INT.kind}
            case Op.INDEX:
                return self.elements(operands[0])
            case Op.STORE | Op.PUSH | Op.POP if ARRAY in operands[0]:
                array = operands[0][ARRAY]
                if op is not Op.STORE:
                    array.root().changes = True
                    self.current.effects.append((array, LENGTH))
                if op is Op.POP:
                    return self.part(array, 0)
                self.change(operands[-1], array, 0)
        return RESULTS.get(op, NEVER)

    def elements(self, sequence: Shape) -> Shape:
        of_array = self.part(sequence[ARRAY], 0) if ARRAY in sequence else NEVER
        return {**of_array, **only(STRING)} if STRING.kind in sequence else of_array

    def struct_new(self, fields: Sequence[Field], values: Sequence[Shape], span: Span) -> Shape:
        return self.make(self.universe.kind(Sort.STRUCT, tuple(field.name for field in fields)), values, span)

    def struct_get(self, subject: Shape, name: str, span: Span) -> Shape:
        self.share_field(subject, name)
        found = []
        for kind, family in subject.items():
            if name in kind.fields:
                found.append(self.part(family, kind.fields[name]))
            elif name in kind.methods:
                closure = self.part(family, kind.methods[name])
                for code in [method.label for method in closure]:
                    found.append(self.make(self.universe.kind(Sort.METHOD, code), [closure, only(family)], span))
        return self.universe.join(found)

    def struct_set(self, subject: Shape, name: str, value: Shape, span: Span) -> None:
        for kind, family in subject.items():
            if kind.sort in RECORDS and name in kind.fields:
                family.root().changes = True
                self.change(value, family, kind.fields[name])
        self.share_field(subject, name)

    def share_field(self, subject: Shape, name: str) -> None:
        """A type table tells only where a field is, so it must have one shape in all these layouts."""
        records = many_layouts(subject, name)
        shared = self.universe.join([self.part(family, family.kind.fields[name]) for family in records])
        for family in records:
            self.put(shared, family, family.kind.fields[name])
            self.looked_up.setdefault(family, {})[name] = None

    def array_new(self, items: Sequence[Shape], span: Span) -> Shape:
        if not all(items):
            return NEVER
        array = self.site(ARRAY, 1, span)
        self.put(self.universe.join(items), array, 0)
        return only(array)

    def variant_new(self, tag: Tag, items: Sequence[Shape], span: Span) -> Shape:
        return self.make(self.universe.variant(tag), items, span)

    def tuple_new(self, items: Sequence[Shape], span: Span) -> Shape:
        return self.make(self.universe.kind(Sort.TUPLE, len(items)), items, span)

    def tuple_get(self, subject: Shape, index: int, span: Span) -> Shape:
        return self.universe.join([self.part(family, index) for family in tuples_with(subject.values(), index)])

    def tuple_set(self, subject: Shape, index: int, value: Shape, span: Span) -> Shape:
        changed = tuples_with(subject.values(), index) if value else []
        for family in changed:
            self.put(value, family, index)
        return {family.kind: family for family in changed}

    def tuple_unpack(self, subject: Shape, size: int, span: Span) -> Sequence[Shape]:
        family = subject.get(self.universe.kind(Sort.TUPLE, size))
        return self.parts(family) if family else [NEVER] * size

    # Annotations

    def annotate(self, value: Shape, annotation: Annotation, span: Span) -> Shape:
        return value

    def forall(self, quantifier: Quantifier, body: Callable[[], Shape]) -> Shape:
        return body()


def tuples_with(families: Iterable[Family], index: int) -> list[Family]:
    return [family for family in families if family.kind.sort is Sort.TUPLE and index < family.kind.label]
