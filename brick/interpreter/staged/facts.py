"""Which kinds of value, and which ints, each step of a whole program can give.

Python's ints never overflow, and its negative indices count from the end, so every `+` and `[ ]` needs a
check unless something is known about its operands. Two cheap analyses find that. References that can
meet are unified (Steensgaard's method), so that they share their parts. Kinds and ranges then flow along
assignments, one way, until nothing changes.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Hashable, Sequence

from brick.interpreter.staged.flow import Block, Exit, Form, Function, Slot, Step
from brick.interpreter.staged.ranges import ANY_INT, FIXED_RANGES, LONGEST, RANGES, WRAPPING, Range, fits
from brick.interpreter.values import INT_MAX, INT_MIN
from brick.semantics import prelude
from brick.semantics.annotations import Basic
from brick.semantics.operations import Op

INT, FLOAT, BOOL, STRING, VOID, RECORD, OTHER = (1 << bit for bit in range(7))
NUMBER = INT | FLOAT

KIND_OF_TYPE = {int: INT, float: FLOAT, bool: BOOL, str: STRING, type(None): VOID}
# A primitive that is declared to give a float never gives an int.
KIND_OF_RESULT = {"int": INT, "float": FLOAT, "bool": BOOL, "string": STRING, "void": VOID, "none": 0}
KIND_OF_FORM = {Form.RECORD: RECORD, Form.HAS_TAG: BOOL, Form.APPEND: STRING}

ITEM, CONTENT, RESULT, INSTANCE = "[]", "<content>", "<result>", "<instance>"

# A location whose range keeps growing jumps to the next of these, so that loops are soon done.
PATIENCE = 4
FLOORS = (0, -1, -LONGEST, INT_MIN)
CEILINGS = (2**31, LONGEST, INT_MAX)


class Fact:
    """What is known of a value or a location."""

    __slots__ = ("changes", "kinds", "parts", "range", "readers", "same", "sizes", "targets")

    def __init__(self) -> None:
        self.kinds = 0
        self.range: Range = (0, 0)  # of the ints, if `kinds` has INT
        self.changes = 0
        self.targets: list[Fact] = []
        self.readers: list[Step] = []  # those that compute from it
        self.same = self  # union-find; the rest belongs to the root
        self.parts: dict[Hashable, Fact] = {}
        self.sizes: frozenset[int] = frozenset()  # of the tuples

    def root(self) -> Fact:
        fact = self
        while fact.same is not fact:
            fact.same = fact = fact.same.same
        return fact

    def part(self, key: Hashable) -> Fact:
        parts = self.root().parts
        if key not in parts:
            parts[key] = Fact()
        return parts[key]

    def only(self, kinds: int) -> bool:
        return not self.kinds & ~kinds

    def flow(self, target: Fact) -> None:
        self.targets.append(target)
        pending = [(self, target)]
        while pending:
            kept, merged = (fact.root() for fact in pending.pop())
            if kept is merged:
                continue
            if len(kept.parts) < len(merged.parts):
                kept, merged = merged, kept
            merged.same = kept
            kept.sizes |= merged.sizes
            for key, part in merged.parts.items():
                if (twin := kept.parts.setdefault(key, part)) is not part:
                    twin.targets.append(part)
                    part.targets.append(twin)
                    pending.append((twin, part))


class Facts:
    def __init__(self, functions: Sequence[Function]) -> None:
        self.of: defaultdict[Step | Slot | Function, Fact] = defaultdict(Fact)
        self.changed: deque[Fact] = deque()
        for function in functions:
            for block in function.blocks:
                for step in block.steps:
                    self.constants(step.operands)
                    self.connect(step)
                self.constants(block.operands)
                self.connect_exit(block)
        while self.changed:
            fact = self.changed.popleft()
            for target in fact.targets:
                self.widen(target, fact.kinds, fact.range)
            for step in fact.readers:
                self.compute(step)

    def constants(self, operands: Sequence[Step]) -> None:
        for step in operands:
            if step.op is Form.CONSTANT:
                self.add(self.of[step], KIND_OF_TYPE.get(type(step.detail), OTHER), (step.detail, step.detail))

    def connect_exit(self, block: Block) -> None:
        if block.exit is Exit.RETURN:
            self.of[block.operands[0]].flow(self.of[block.function])
        elif block.exit is Exit.ADVANCE:
            self.of[block.operands[0]].flow(self.of[block.targets[0].parameters[0]])
        elif block.exit is Exit.JUMP:
            for argument, parameter in zip(block.operands, block.targets[0].parameters, strict=True):
                self.of[argument].flow(self.of[parameter])

    def connect(self, step: Step) -> None:
        """The fact of a cursor is that of its items, and of a Function that of its result."""
        own, detail = self.of[step], step.detail
        operands = [self.of[operand] for operand in step.operands]
        if step.op in RANGES or step.op in (Op.INDEX, Op.WALK):
            for operand in operands:
                operand.readers.append(step)
        elif kinds := _kinds_given(step.op):
            self.add(own, kinds, FIXED_RANGES.get(step.op, ANY_INT))
        match step.op:
            case Form.GET:
                self.of[detail].flow(own)
            case Form.SET:
                operands[0].flow(self.of[detail])
            case Op.INDEX | Op.WALK | Op.POP:
                operands[0].part(ITEM).flow(own)
            case Op.STORE | Op.PUSH:
                operands[-1].flow(operands[0].part(ITEM))
            case Form.FIELD | Form.COMPONENT | Form.PAYLOAD:
                operands[0].part(detail).flow(own)
            case Form.SET_FIELD:
                operands[1].flow(operands[0].part(detail))
            case Form.CALL:
                for index, argument in enumerate(operands[1:]):
                    argument.flow(operands[0].part((RESULT, index)))
                operands[0].part(RESULT).flow(own)
            case Form.UNBOX:
                operands[0].part(CONTENT).flow(own)
            case Form.REBOX:
                operands[1].flow(operands[0].part(CONTENT))
            case _:
                self.connect_new(step, own, operands)

    def connect_new(self, step: Step, own: Fact, operands: list[Fact]) -> None:
        detail = step.detail
        match step.op:
            case Form.BOX:
                operands[0].flow(own.part(CONTENT))
            case Form.LIST | Op.ARRAY:
                for item in operands[1:] if step.op is Op.ARRAY else operands:
                    item.flow(own.part(ITEM))
            case Form.TUPLE | Form.VARIANT:
                own.root().sizes |= {len(operands)} if step.op is Form.TUPLE else set()
                for index, item in enumerate(operands):
                    item.flow(own.part(index if step.op is Form.TUPLE else (detail, index)))
            case Form.WITH_COMPONENT:
                operands[0].flow(own)
                operands[1].flow(own.part(detail))
            case Form.SHORTCUT:
                operands[0].flow(own)
            case Form.RECORD:
                operands[0].part(INSTANCE).flow(own)
            case Form.CLOSURE:
                for captured, capture in zip(operands, detail.captures, strict=True):
                    captured.flow(self.of[capture])
                for index, parameter in enumerate(detail.parameters):
                    own.part((RESULT, index)).flow(self.of[parameter])
                self.of[detail].flow(own.part(RESULT))
            case Form.CLASS:
                self.add(own.part(INSTANCE), RECORD, ANY_INT)
                for method, function in zip(detail.methods, operands, strict=True):
                    self.bind(own.part(INSTANCE), method.name, function, len(method.signatures[0].parameters))

    def bind(self, instance: Fact, name: str, function: Fact, arity: int) -> None:
        bound = instance.part(name)
        self.add(bound, OTHER, ANY_INT)
        instance.flow(function.part((RESULT, 0)))
        for index in range(arity):
            bound.part((RESULT, index)).flow(function.part((RESULT, index + 1)))
        function.part(RESULT).flow(bound.part(RESULT))

    def compute(self, step: Step) -> None:
        own, operands = self.of[step], [self.of[operand] for operand in step.operands]
        if step.op not in RANGES:  # an item of what may be a string
            self.add(own, operands[0].kinds & STRING, ANY_INT)
            return
        if any(operand.kinds & FLOAT for operand in operands) and step.op in _ON_FLOATS_TOO:
            self.add(own, FLOAT, ANY_INT)
        if unbounded := self.unbounded(step):
            low, high = ANY_INT if step.op in WRAPPING and not fits(unbounded) else unbounded
            self.add(own, INT, (min(max(low, INT_MIN), INT_MAX), max(min(high, INT_MAX), INT_MIN)))

    def unbounded(self, step: Step) -> Range | None:
        """The ints that Python's own arithmetic could give for this step, if any."""
        operands = [self.of[operand] for operand in step.operands]
        all_ints = all(operand.kinds & INT for operand in operands)
        return RANGES[step.op](*(operand.range for operand in operands)) if all_ints else None

    def widen(self, fact: Fact, kinds: int, ints: Range) -> None:
        (low, high), (old_low, old_high) = ints, fact.range
        if fact.changes > PATIENCE and kinds & fact.kinds & INT:
            low = next(floor for floor in FLOORS if floor <= low) if low < old_low else low
            high = next(ceiling for ceiling in CEILINGS if ceiling >= high) if high > old_high else high
        self.add(fact, kinds, (low, high))

    def add(self, fact: Fact, kinds: int, ints: Range) -> None:
        if not kinds & INT:
            ints = fact.range
        elif fact.kinds & INT:
            ints = min(ints[0], fact.range[0]), max(ints[1], fact.range[1])
        if kinds & ~fact.kinds or ints != fact.range:
            fact.kinds |= kinds
            fact.range = ints
            fact.changes += 1
            self.changed.append(fact)


_ON_FLOATS_TOO = {Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.NEGATE, Op.ABS}
_MAKERS = {Op.ARRAY, Form.LIST, Form.TUPLE, Form.VARIANT, Form.CLOSURE}


def _kinds_given(op: Op | Form) -> int:
    """The kinds of a step's value that do not flow from its operands."""
    if op in _MAKERS:
        return OTHER
    if isinstance(op, Form):
        return KIND_OF_FORM.get(op, 0)
    result = prelude.signature(op).result
    return KIND_OF_RESULT[result.name] if isinstance(result, Basic) else 0
