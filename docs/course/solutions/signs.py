"""A sign analysis, as an instance of eval: python signs.py FILE.brick"""

import itertools
import operator
import sys

from brick.deep import make_room
from brick.semantics.eval import evaluate
from brick.semantics.machine import NO, YES, Outcome
from brick.semantics.modules import load
from brick.semantics.operations import Op
from brick.semantics.paths import PathMachine

# E is the set of signs that a value may have. "?" stands for whatever is not an int.
NOTHING, OTHER, ANYTHING = frozenset(), frozenset("?"), frozenset("-0+?")

# These few ints show every sign that the operations below can give.
SAMPLES = {"-": (-2, -1), "0": (0,), "+": (1, 2), "?": (0.5,)}
ARITHMETIC = {
    Op.ADD: operator.add,
    Op.SUBTRACT: operator.sub,
    Op.MULTIPLY: operator.mul,
    Op.FLOOR_DIVIDE: operator.floordiv,
    Op.REMAINDER: operator.mod,
    Op.NEGATE: operator.neg,
    Op.ABS: abs,
}
DIVISIONS = (Op.FLOOR_DIVIDE, Op.REMAINDER)


def sign(value):
    return "?" if type(value) is not int else "-" if value < 0 else "+" if value else "0"


class Signs(PathMachine):
    """V is the Variable itself: one set covers all that it ever holds. Paths need no place."""

    def __init__(self):
        self.here = None
        self.held = {}
        self.risks = {}  # the divisions whose divisor may be zero

    def merge(self, paths, span):
        columns = zip(*(outcome.values for _, outcome in paths), strict=True)
        return None, Outcome(paths[0][1].label, *(NOTHING.union(*column) for column in columns))

    def dead_end(self, span):
        return NOTHING

    def cond(self, test, span):
        return self.pure(YES) + self.pure(NO)

    def switch(self, subject, tags, closed, span):
        return [(None, Outcome(tag, *[ANYTHING] * tag.arity)) for tag in tags] + ([] if closed else self.pure(NO))

    def advance(self, cursor, span):
        return self.pure(Outcome(YES.label, cursor)) + self.pure(NO)

    def var_new(self, variable, value):
        self.var_set(variable, value, variable.span)
        return variable

    def var_get(self, location, span):
        return self.held.get(location, NOTHING)

    def var_set(self, location, value, span):
        self.held[location] = self.var_get(location, span) | value

    def letrec(self, variables, define):
        return [self.var_new(variable, value) for variable, value in zip(variables, define(variables), strict=True)]

    def function(self, code, captured, body):
        """Any caller may pass anything, so the body is looked at once, here."""
        body(captured, [ANYTHING] * len(code.parameters))
        return OTHER

    def literal(self, value, span):
        return frozenset(sign(value))

    def primitive(self, op, operands, span):
        if op in DIVISIONS and "0" in operands[1] and not span.in_prelude:
            self.risks[span] = None
        if op in ARITHMETIC:
            cases = itertools.product(*([n for s in signs for n in SAMPLES[s]] for signs in operands))
            return frozenset(sign(ARITHMETIC[op](*case)) for case in cases if op not in DIVISIONS or case[1])
        if op is Op.RANGE:  # a cursor is the signs of what it will give
            start, _, step = operands
            return start | step if len((start | step) - {"0"}) <= 1 else frozenset("-0+")
        return frozenset("0+") if op is Op.LEN else ANYTHING

    def tuple_unpack(self, subject, size, span):
        return [ANYTHING] * size

    def annotate(self, value, annotation, span):
        return value

    def forall(self, quantifier, body):
        return body()

    # Nothing is followed into a data structure or out of a call.

    def _other(self, *operands):
        return OTHER

    def _anything(self, *operands):
        return ANYTHING

    def _ignore(self, *operands):
        pass

    struct_new = array_new = variant_new = tuple_new = tuple_set = constructor = _other
    struct_get = tuple_get = apply = _anything
    struct_set = skipped = _ignore


def analyse(program):
    """An assignment can change what an earlier line sees, so evaluate again until no set grows."""
    signs, before = Signs(), None
    while signs.held != before:
        before = dict(signs.held)
        evaluate(program, signs)
    return signs


def main(path):
    make_room()
    program = load(path)
    signs = analyse(program)
    for variable, held in signs.held.items():
        if held - OTHER and not variable.span.in_prelude:
            print(f"{variable.name}: {' '.join(s for s in '-0+?' if s in held)}")
    for span in signs.risks:
        print(f"line {span.line}: this may divide by zero")


if __name__ == "__main__":
    main(sys.argv[1])
