"""Values in generated code: making them, taking them apart, and moving them between shapes."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from brick.compiler.ir import FALSE, NULL, TRUE, Block, Builder, Reg, double, i32, i64, identifier, listed, zero
from brick.compiler.layout import BIT, FIRST_ADDRESS, POINTER, Form, Layout, Record, Slot
from brick.compiler.runtime import LARGEST_INLINE, RUNTIME
from brick.compiler.shapes import FLOAT, INT, NEVER, VOID, Family, Shape, members, only, shape_text, union
from brick.compiler.unit import Unit
from brick.semantics.operations import Failure
from brick.source import Span

COUNT_LIMIT = 1 << 56


class Value(NamedTuple):
    shape: Shape
    regs: tuple[Reg, ...]  # one for each slot of the shape's layout

    @property
    def family(self) -> Family:
        [family] = self.shape.values()
        return family.root()


NO_VALUE = Value(NEVER, ())
NOTHING = Value(only(VOID), ())


def value_of(family: Family, *regs: Reg) -> Value:
    return Value(only(family), regs)


def describe(value: Value) -> str:
    """A short text for people: the shape, and the registers."""
    registers = listed([reg.name for reg in value.regs])
    return f"{shape_text(value.shape, 1)} {registers}".rstrip()


class CheckedSum(NamedTuple):
    """An addition or subtraction of ints, and where its code is."""

    operation: str
    left: Reg
    right: Reg
    result: Reg
    span: Span | None
    before: Block
    line: int  # its first, in `before`
    after: Block


class Impossible(Exception):
    """An operand has no member that the operation takes. The type checker has proved that it never runs."""


class Emitter(Builder):
    """A builder that knows layouts."""

    def __init__(self, unit: Unit, name: str, parameters: Sequence[Slot], results: Sequence[Slot]) -> None:
        super().__init__(name, [slot.type for slot in parameters], [slot.type for slot in results])
        self.promises = [f"range(i64 0, {COUNT_LIMIT}) " if slot.is_count else "" for slot in parameters]
        self.unit, self.layouts = unit, unit.layouts
        self.callers_place = i64(0)  # the prelude and helpers report their caller's place
        self.is_proved = False  # the operation that is being written cannot fail
        self.last_sum: CheckedSum | None = None  # see sums.py
        self.instead_of_failing: Block | None = None  # see hoisting.py
        unit.functions.append(self)

    # Calls

    def runtime(self, name: str, *arguments: Reg) -> list[Reg]:
        self.unit.declare(name, arguments, RUNTIME[name].results)
        return self.call(f"@{name}", arguments, RUNTIME[name].results)

    def intrinsic(self, name: str, results: Sequence[str], *arguments: Reg) -> list[Reg]:
        self.unit.declare(f"llvm.{name}", arguments, results)
        return self.call(f"@llvm.{name}", arguments, results)

    def helper(
        self,
        key: tuple[str, *tuple[Hashable, ...]],
        parameters: Sequence[Slot],
        results: Sequence[Slot],
        write: Callable[[Emitter], Sequence[Reg]],
    ) -> Builder:
        """A function that is written once for each key, by `write`, and is left to LLVM to inline."""
        unit = self.unit
        if key not in unit.helpers:
            name = f"@{identifier(key[0])}.helper.{len(unit.helpers)}"
            helper = unit.helpers[key] = Emitter(unit, name, parameters, results)

            def write_body() -> None:
                helper.ret(write(helper))
                helper.finish()

            unit.unwritten.append(write_body)
        return unit.helpers[key]

    def invoke(self, function: Builder, arguments: Sequence[Reg]) -> list[Reg]:
        # With a tail call, a runaway recursion would never overflow the stack.
        return self.call(function.name, arguments, function.results, "notail call")

    def keep_alive(self, pointer: Reg) -> None:
        self.unit.declarations["llvm.fake.use"] = "declare void @llvm.fake.use(...)"
        self.do(f"call void (...) @llvm.fake.use({pointer})")

    # Checks

    @property
    def place(self) -> Reg:
        return self.callers_place if self.span is None or self.span.in_prelude else self.unit.place(self.span)

    @contextmanager
    def failing_if(self, test: Reg) -> Iterator[None]:
        self.here, rest = self.fork(test, "fail", "ok", self.unlikely if self.instead_of_failing else "")
        if self.instead_of_failing:
            self.jump(self.instead_of_failing)
            self.unreachable()
        yield
        self.here = rest

    def insist(self, test: Reg) -> None:
        with self.failing_if(self.binary("xor", test, TRUE)):
            pass

    def fail(self, failure: Failure) -> None:
        self.runtime("brick_fail", self.unit.c_string(failure.encode()), self.place)

    def fail_if(self, test: Reg, failure: Failure) -> None:
        with self.failing_if(test):
            self.fail(failure)

    def check_stack(self) -> None:
        [frame] = self.intrinsic("addressofreturnaddress.p0", ["ptr"])
        limit = self.load("ptr", Reg("ptr", "@brick_stack_limit"), self.unit.note("invariant.load", ""))
        self.fail_if(self.icmp("ult", frame, limit), Failure.STACK_OVERFLOW)

    def unreachable(self) -> Value:
        self.here = self.block("dead")
        return NO_VALUE

    # Control

    @property
    def likely(self) -> str:
        return self.unit.note("prof", '!"branch_weights", i32 2000, i32 1')

    @property
    def unlikely(self) -> str:
        return self.unit.note("prof", '!"branch_weights", i32 1, i32 2000')

    def attempt(self, action: Callable[[], Value]) -> Value:
        try:
            value = action()
        except Impossible:
            value = NO_VALUE
        return value if value.shape else self.unreachable()

    def meet(self, arrivals: Sequence[tuple[Block, Sequence[Value]]], role: str = "meet") -> list[Value]:
        """Go on in a new block that these lead to, with the join of each of their values."""
        width = len(arrivals[0][1])
        arrivals = [(block, values) for block, values in arrivals if all(value.shape for value in values)]
        shapes = [union(values[index].shape for _, values in arrivals) for index in range(width)]
        target = self.block(role)
        converted = []
        for self.here, values in arrivals:
            regs = [self.convert(value, shape).regs for value, shape in zip(values, shapes, strict=True)]
            converted.append((regs, self.here))
            self.jump(target)
        self.here = target
        return [
            Value(shape, tuple(self.phi([(regs[index][n], block) for regs, block in converted]) for n in slots))
            for index, shape in enumerate(shapes)
            for slots in [range(len(self.layouts.of(shape).slots))]
        ]

    def either(self, test: Reg, yes: Callable[[], Value], no: Callable[[], Value], notes: str = "") -> Value:
        return self._each_then_meet(list(zip(self.fork(test, notes=notes), (yes, no), strict=True)))

    def dispatch(self, value: Value, wanted: Sequence[Family], then: Callable[[Value], Value]) -> Value:
        """Go on with whichever of these members the value is. It can be no other."""
        if len(wanted) < 2:
            return self.attempt(lambda: then(self.member(value, wanted[0])) if wanted else NO_VALUE)

        def arm(family: Family) -> Callable[[], Value]:
            return lambda: then(self.member(value, family))

        blocks = self.branch_on(value, wanted, self.block("dead"))
        return self._each_then_meet(list(zip(blocks, map(arm, wanted), strict=True)))

    def _each_then_meet(self, arms: Sequence[tuple[Block, Callable[[], Value]]]) -> Value:
        arrivals = []
        for self.here, action in arms:
            value = self.attempt(action)
            arrivals.append((self.here, [value]))
        return self.meet(arrivals)[0]

    def branch_on(self, value: Value, wanted: Sequence[Family], otherwise: Block) -> list[Block]:
        """End this block with a switch, and give a new one for each of these members."""
        blocks = [self.block("case") for _ in wanted]
        if len(value.shape) == 1:
            self.jump(blocks[0] if blocks else otherwise)
        else:
            tag = self.tag(value)
            self.switch(tag, [(self.layouts.tag(f), b) for f, b in zip(wanted, blocks, strict=True)], otherwise)
        return blocks

    @contextmanager
    def counting(self, stop: Reg) -> Iterator[Reg]:
        """A loop from 0 up to `stop`."""
        counter = self.stack_slot("i64")
        self.store(i64(0), counter)
        head = self.block("count")
        self.jump(head)
        self.here = head
        index = self.load("i64", counter)
        self.here, done = self.fork(self.icmp("slt", index, stop), "pass", "done")
        yield index
        self.store(self.binary("add nsw", index, i64(1)), counter)
        self.jump(head)
        self.here.goes_back = True
        self.here = done

    # Unions

    def tag(self, value: Value) -> Reg:
        layout, tag = self.layouts.of(value.shape), self.layouts.tag
        if layout.form is Form.TAGGED:
            return value.regs[0]
        if layout.form is Form.NUMBER:
            return self.select(value.regs[0], i32(tag(INT)), i32(tag(FLOAT)))
        [pointer] = value.regs
        objects = [family for family in layout.members if self.layouts.slots(family)]
        bare = [family for family in layout.members if not self.layouts.slots(family)]

        def of_object() -> Reg:
            return i32(tag(objects[0])) if len(objects) == 1 else self.header(pointer)

        if not bare:
            return of_object()
        if len(bare) == 1:
            is_bare, bare_tag = self.icmp("eq", pointer, _small(tag(bare[0]))), i32(tag(bare[0]))
        else:
            is_bare = self.icmp("ult", pointer, _small(FIRST_ADDRESS))
            bare_tag = self.cast("ptrtoint", pointer, "i32")
        if len(objects) == 1:
            return self.select(is_bare, bare_tag, of_object())
        blocks, target = self.fork(is_bare), self.block("meet")
        arrivals = []
        for self.here in blocks:
            arrivals.append((bare_tag if self.here is blocks[0] else of_object(), self.here))
            self.jump(target)
        self.here = target
        return self.phi(arrivals)

    def header(self, pointer: Reg) -> Reg:
        return self.load("i32", pointer, self.unit.region("header"))

    def member(self, value: Value, family: Family) -> Value:
        """The value, which is known to be of this family."""
        if family.kind not in value.shape:
            raise Impossible
        if len(value.shape) == 1:
            return value
        layout, slots = self.layouts.of(value.shape), self.layouts.slots(family)
        if layout.form is Form.NUMBER:
            return value_of(family, value.regs[1 if family is INT else 2])
        if layout.form is Form.POINTER:
            return value_of(family, *value.regs[: len(slots)])
        taken = zip(_positions(slots, layout), slots, strict=True)
        return value_of(family, *(self._recast(value.regs[at], slot.type) for at, slot in taken))

    def convert(self, value: Value, shape: Shape) -> Value:
        """The same value in the layout of a shape that covers its own."""
        if len(value.shape) == len(shape):
            return Value(shape, value.regs)
        source, target = self.layouts.of(value.shape), self.layouts.of(shape)
        if source.form is Form.NUMBER:
            return self.dispatch(value, source.members, lambda number: self.convert(number, shape))
        if target.form is Form.NUMBER:
            [number] = value.regs
            if value.family is INT:
                return Value(shape, (TRUE, number, self.as_double(number)))
            return Value(shape, (FALSE, Reg("i64", "undef"), number))
        if target.form is Form.POINTER and source.slots == (POINTER,):
            return Value(shape, value.regs)

        tag = i32(self.layouts.tag(value.family)) if source.form is Form.SINGLE else self.tag(value)
        if target.form is Form.POINTER:
            return Value(shape, (_small(int(tag.name)) if tag.is_constant else self.cast("inttoptr", tag, "ptr"),))
        skipped = 1 if source.form is Form.TAGGED else 0
        regs = [tag, *(zero(slot.type) for slot in target.slots[1:])]
        for at, reg in zip(_positions(source.slots[skipped:], target), value.regs[skipped:], strict=True):
            regs[at] = self._recast(reg, target.slots[at].type)
        return Value(shape, tuple(regs))

    def as_double(self, whole: Reg) -> Reg:
        return self.cast("sitofp", whole, "double") if whole.known_int is None else double(whole.known_int)

    def _recast(self, reg: Reg, type_: str) -> Reg:
        """To or from an i64, in which the members of a union share a slot."""
        if reg.type == type_:
            return reg
        if "double" in (reg.type, type_):
            return self.cast("bitcast", reg, type_)
        return self.cast("zext" if type_ == "i64" else "trunc", reg, type_)

    # Memory

    def read(self, slot: Slot, address: Reg, region: str) -> Reg:
        if slot == BIT:
            return self.cast("trunc nuw", self.load("i8", address, region), "i1")
        bounds = self.unit.note("range", f"i64 0, i64 {COUNT_LIMIT}") if slot.is_count else ""
        return self.load(slot.type, address, region + bounds)

    def write(self, reg: Reg, address: Reg, region: str) -> None:
        self.store(self.cast("zext", reg, "i8") if reg.type == "i1" else reg, address, region)

    def read_cell(self, family: Family, index: int, address: Reg) -> Value:
        """One part of the object, or the element of the array, that is at this address."""
        record = self.layouts.record(family)
        regs = [
            self.read(record.slots[n], self.offset(address, record.offsets[n]), self.unit.region((family, n)))
            for n in self.layouts.cell_slots(family, index)
        ]
        return Value(family.cells[index].shape, tuple(regs))

    def write_cell(self, family: Family, index: int, address: Reg, value: Value) -> None:
        record = self.layouts.record(family)
        regs = self.convert(value, family.cells[index].shape).regs
        for n, reg in zip(self.layouts.cell_slots(family, index), regs, strict=True):
            self.write(reg, self.offset(address, record.offsets[n]), self.unit.region((family, n)))

    def allocate(self, record: Record) -> Reg:
        size = max(16, -(-record.size // 8) * 8)
        table = self.unit.type_table(record._replace(size=size))
        if size > LARGEST_INLINE:
            return self.runtime("brick_new_items", table, i64(1), self.place)[0]
        return self.runtime("brick_new", table, i64(size), self.place)[0]

    # Values that have parts

    def make(self, family: Family, parts: Sequence[Value]) -> Value:
        parts = [self.convert(part, cell.shape) for part, cell in zip(parts, family.cells, strict=True)]
        regs = [reg for part in parts for reg in part.regs]
        if family not in self.layouts.on_heap:
            return value_of(family, *regs)
        header = [i32(self.layouts.tag(family))] if family in self.layouts.with_header else []
        if family not in self.layouts.references and all(reg.is_constant for reg in regs):
            return value_of(family, self.unit.constant("value", constant_record([*header, *regs])))
        address = self.allocate(self.layouts.record(family))
        for tag in header:
            self.store(tag, address, self.unit.region("header"))
        for index, part in enumerate(parts):
            self.write_cell(family, index, address, part)
        return value_of(family, address)

    def part(self, value: Value, index: int) -> Value:
        family = value.family
        if family in self.layouts.on_heap:
            return self.read_cell(family, index, value.regs[0])
        slots = self.layouts.cell_slots(family, index)
        return Value(family.cells[index].shape, value.regs[slots.start : slots.stop])

    def parts(self, value: Value) -> list[Value]:
        return [self.part(value, index) for index in range(len(value.family.cells))]

    def received(self, *shapes: Shape) -> list[Value]:
        """The first parameters of this function, as values of these shapes."""
        regs = iter(self.parameters)
        return [Value(shape, tuple(next(regs) for _ in self.layouts.of(shape).slots)) for shape in shapes]


def members_where(value: Value, fits: Callable[[Family], bool]) -> list[Family]:
    return [family for family in members(value.shape) if fits(family)]


def constant_record(regs: Sequence[Reg]) -> str:
    """Constants as they lie in memory. LLVM pads a struct just as `layout.arrange` does."""
    stored = [Reg("i8", str(int(reg.name == "true"))) if reg.type == "i1" else reg for reg in regs]
    return f"{{{listed([reg.type for reg in stored])}}} {{{listed(stored)}}}"


def _small(tag: int) -> Reg:
    return NULL._replace(name=f"inttoptr (i64 {tag} to ptr)")


def _positions(slots: Sequence[Slot], tagged: Layout) -> list[int]:
    """Where the slots of a member go in a tagged union."""
    numbers = iter(range(1, len(tagged.slots)))
    pointers = iter(range(len(tagged.slots) - tagged.slots.count(POINTER), len(tagged.slots)))
    return [next(pointers if slot == POINTER else numbers) for slot in slots]
