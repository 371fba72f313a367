"""The laws on which the solver and the simplifier rely, for all heads over a small alphabet."""

from functools import reduce

from hypothesis import given, settings
from hypothesis import strategies as st

from brick.checker import lattice
from brick.checker.lattice import below, join, meet
from brick.semantics.entities import Class, Tag
from brick.source import Source, Span

CLASSES = [Class(name, Span(Source("a.brick", "AB"), index, index + 1), []) for index, name in enumerate("AB")]
TAGS = [Tag("A", 0), Tag("A", 1), Tag("B", 1), Tag("B", 2), Tag("C", 1)]


def subsets(items):
    return st.frozensets(st.sampled_from(items))


def open_variant(tags, more_names):
    return lattice.variant(tags, more_names | {tag.name for tag in tags})


BASIC = [*lattice.NAMED.values(), lattice.ORDERED, lattice.SEQ, lattice.ARRAY]
FAMILIES = [
    st.sampled_from(BASIC),
    st.builds(lattice.function, st.integers(0, 2)),
    st.builds(lattice.tuple_of, st.integers(1, 4), st.booleans())
    | st.builds(lattice.patch, subsets([lattice.read(index) for index in range(4)])),
    st.builds(lattice.object_of, subsets(["+x", "-x", "+y"]), subsets(CLASSES)),
    st.builds(lattice.variant, subsets(TAGS)) | st.builds(open_variant, subsets(TAGS), subsets(["A", "B", "C"])),
]
# Heads of different families are seldom related, so most triples come from one.
triples = st.one_of(*(st.tuples(heads, heads, heads) for heads in [*FAMILIES, st.one_of(FAMILIES)]))
thoroughly = settings(max_examples=400, deadline=None)


@thoroughly
@given(triples)
def test_below_is_a_partial_order(heads):
    a, b, c = heads
    assert below(a, a)
    assert not (below(a, b) and below(b, a)) or a is b
    low, high = meet(a, b), join(b, c)
    assert below(low, b) and below(b, high) and below(low, high)
    assert not (below(a, b) and below(b, c)) or below(a, c)


@thoroughly
@given(triples)
def test_join_is_the_least_upper_bound(heads):
    a, b, c = heads
    assert below(join(a, b), c) == (below(a, c) and below(b, c))
    assert below(a, join(a, b)) and below(b, join(a, b))


@thoroughly
@given(triples)
def test_meet_is_the_greatest_lower_bound(heads):
    a, b, c = heads
    assert below(c, meet(a, b)) == (below(c, a) and below(c, b))
    assert below(meet(a, b), a) and below(meet(a, b), b)


@thoroughly
@given(triples)
def test_join_and_meet_commute_associate_and_absorb(heads):
    a, b, c = heads
    for one, other in ((join, meet), (meet, join)):
        assert one(a, b) is one(b, a)
        assert one(a, one(b, c)) is one(one(a, b), c)
        assert one(a, other(a, b)) is a
    assert lattice.combine(heads, True) is reduce(join, heads)
    assert lattice.combine(heads, False) is reduce(meet, heads)


@thoroughly
@given(triples)
def test_arity_is_convex(heads):
    a, middle, c = heads
    low, high = meet(a, middle), join(middle, c)
    assert low.labels & high.labels <= middle.labels


@thoroughly
@given(triples)
def test_join_and_meet_invent_no_label(heads):
    a, b, _ = heads
    assert join(a, b).labels | meet(a, b).labels <= a.labels | b.labels


def test_the_order_of_the_basic_heads():
    related = {(a.name, b.name) for a in BASIC for b in BASIC if below(a, b) and a is not b}
    proper = {pair for pair in related if pair[0] != "none" and pair[1] != "any"}
    assert proper == {
        ("int", "float"),
        ("int", "ordered"),
        ("float", "ordered"),
        ("string", "ordered"),
        ("string", "seq"),
        ("array", "seq"),
    }
