"""`==` and hashing, written out for the shapes that meet them."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from brick.compiler import numbers, strings
from brick.compiler.ir import FALSE, TRUE, Reg, i64
from brick.compiler.layout import BIT, WORD, Form
from brick.compiler.shapes import BOOL, FLOAT, FUNCTIONS, INT, STRING, VOID, Family, Sort, members, only
from brick.compiler.values import Emitter, Value, members_where, value_of

BY_CONTENT = (Sort.TUPLE, Sort.VARIANT)
HASHED_DEPTH = 500  # what lies deeper in a key adds nothing to its hash
MULTIPLIER = 0x9E3779B97F4A7C15 - 2**64  # 2^64 over the golden ratio


def equal(e: Emitter, left: Value, right: Value) -> Value:
    if all(kind in (INT.kind, FLOAT.kind) for side in (left, right) for kind in side.shape):
        return numbers.compare("eq", e, left, right)
    if _same_bits_suffice(e, left, right):
        return value_of(BOOL, e.icmp("eq", left.regs[0], right.regs[0]))

    def with_left(x: Value) -> Value:
        return _if_one_of(e, right, _rivals(x.family, right), lambda y: _equal_members(e, x, y))

    return _if_one_of(e, left, members_where(left, lambda family: bool(_rivals(family, right))), with_left)


def not_equal(e: Emitter, left: Value, right: Value) -> Value:
    return value_of(BOOL, e.binary("xor", equal(e, left, right).regs[0], TRUE))


def _same_bits_suffice(e: Emitter, left: Value, right: Value) -> bool:
    """Whether both are bare tags, or pointers that are bare tags or references."""
    layouts = e.layouts.of(left.shape), e.layouts.of(right.shape)
    return (
        layouts[0].form is layouts[1].form is not Form.SINGLE
        and all(len(layout.slots) == 1 for layout in layouts)
        and all(
            family in e.layouts.references or (not family.cells and family.kind.sort in (Sort.VOID, Sort.VARIANT))
            for layout in layouts
            for family in layout.members
        )
    )


def _rivals(family: Family, other: Value) -> list[Family]:
    """The members of the other value that one of this family might equal."""
    if family in (INT, FLOAT):
        return [number for number in (INT, FLOAT) if number.kind in other.shape]
    if family.kind not in other.shape or family.kind.sort in FUNCTIONS:
        return []
    rival = other.shape[family.kind].root()
    return [rival] if rival is family or family.kind.sort in BY_CONTENT else []


def _if_one_of(e: Emitter, value: Value, wanted: Sequence[Family], then: Callable[[Value], Value]) -> Value:
    """The answer of `then` for these members, and false for the others."""
    if not wanted:
        return value_of(BOOL, FALSE)
    if len(wanted) == len(value.shape):
        return e.dispatch(value, wanted, then)
    otherwise = e.block("no")
    arrivals = [(otherwise, [value_of(BOOL, FALSE)])]
    for family, block in zip(wanted, e.branch_on(value, wanted, otherwise), strict=True):
        e.here = block
        answer = then(e.member(value, family))
        arrivals.append((e.here, [answer]))
    return e.meet(arrivals)[0]


def _equal_members(e: Emitter, x: Value, y: Value) -> Value:
    family = x.family
    if family in (INT, FLOAT):
        return numbers.compare("eq", e, x, y)
    if family is STRING:
        return strings.equal(e, x, y)
    if family is VOID or (family.kind.sort in BY_CONTENT and not family.cells):
        return value_of(BOOL, TRUE)
    if family.kind.sort not in BY_CONTENT:
        return value_of(BOOL, e.icmp("eq", x.regs[0], y.regs[0]))

    def write(h: Emitter) -> list[Reg]:
        ours, theirs = h.received(x.shape, y.shape)
        for index in range(len(family.cells)):
            [same] = equal(h, h.part(ours, index), h.part(theirs, index)).regs
            rest, h.here = h.fork(same)
            h.ret([FALSE])
            h.here = rest
        return [TRUE]

    slots = e.layouts.slots(family) + e.layouts.slots(y.family)
    helper = e.helper(("equal", family, y.family), slots, [BIT], write)
    if all(f in e.layouts.cyclic and f in e.layouts.on_heap for f in (family, y.family)):
        # These can nest to any depth, so the runtime puts off what would not fit on the stack.
        return value_of(BOOL, *e.runtime("brick_equal_nodes", Reg("ptr", helper.name), *x.regs, *y.regs))
    return value_of(BOOL, *e.invoke(helper, [*x.regs, *y.regs]))


def hash_of(e: Emitter, key: Value) -> Value:
    """Fibonacci hashing: its high bits spread a run of ints more evenly than chance would."""
    digest = _digest(e, key, i64(HASHED_DEPTH))
    # This keeps a run dense, and breaks up the strides that the multiplier would pile in one place.
    stirred = e.binary("xor", digest, e.binary("lshr", digest, i64(9)))
    product = e.binary("mul", stirred, i64(MULTIPLIER))
    return value_of(INT, e.binary("lshr", product, i64(1)))


def _mix(e: Emitter, word: Reg) -> Reg:
    """The two halves of a full product, so that every bit of the word counts in the low bits."""
    product = e.binary("mul", e.cast("zext", word, "i128"), Reg("i128", str(MULTIPLIER % 2**64)))
    high = e.binary("lshr", product, Reg("i128", "64"))
    return e.binary("xor", e.cast("trunc", product, "i64"), e.cast("trunc", high, "i64"))


def _digest(e: Emitter, key: Value, depth: Reg) -> Reg:
    """A word that depends on what the value is, and not on its layout."""

    def of_member(value: Value) -> Value:
        return value_of(INT, _digest_member(e, value, depth))

    return e.dispatch(key, members(key.shape), of_member).regs[0]


def _digest_member(e: Emitter, value: Value, depth: Reg) -> Reg:
    family = value.family
    if family is INT:
        return value.regs[0]
    if family is FLOAT:
        [whole] = e.intrinsic("fptosi.sat.i64.f64", ["i64"], value.regs[0])
        return e.select(
            e.fcmp("oeq", e.as_double(whole), value.regs[0]), whole, _mix(e, e.cast("bitcast", value.regs[0], "i64"))
        )
    if family is BOOL:
        return e.cast("zext", value.regs[0], "i64")
    if family is STRING:
        return e.runtime("brick_hash_text", *value.regs)[0]
    if family is VOID or family.kind.sort in FUNCTIONS or (family.kind.sort in BY_CONTENT and not family.cells):
        return i64(family.kind.number)
    if family.kind.sort not in BY_CONTENT:
        return e.cast("ptrtoint", value.regs[0], "i64")

    def write(h: Emitter) -> list[Reg]:
        [whole], left, digest = h.received(only(family)), h.parameters[-1], i64(family.kind.number)
        h.here, rest = h.fork(h.icmp("eq", left, i64(0)))
        h.ret([digest])
        h.here = rest
        for part in h.parts(whole):
            digest = h.binary("add", _mix(h, digest), _digest(h, part, h.binary("sub", left, i64(1))))
        return [digest]

    helper = e.helper(("hash", family), [*e.layouts.slots(family), WORD], [WORD], write)
    return e.invoke(helper, [*value.regs, depth])[0]
