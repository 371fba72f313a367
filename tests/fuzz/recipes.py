"""Literals, and the operators and prelude functions as templates with types."""

from typing import NamedTuple

from fuzz.model import (
    ANY,
    BOOL,
    FLOAT,
    INT,
    ORDERED,
    STRING,
    VOID,
    Array,
    Function,
    Map,
    Type,
    Variable,
    array,
    option,
    seq,
    tuple_of,
)

ORDINARY = {
    INT: ["0", "1", "1", "2", "3", "4", "5", "7", "10", "255", "(-1)", "(-2)", "(-7)", "0x1f", "1_000"],
    FLOAT: ["0.0", "1.0", "0.5", "1.5", "2.0", "2.5", "0.1", "(-0.5)", "(-2.5)", "3e2", "1e-3"],
    STRING: ['""', '"a"', '"b"', '"ab"', '"a,b"', '" x y "', '"12"', '"-1.5"', '"é"', '"Zz\\n"', '"λ→😀"', '"hello"'],
    BOOL: ["true", "false"],
    VOID: ["void"],
}
EXTREME = {
    INT: [
        *(str(2**power + offset) for power in (31, 32, 53, 62) for offset in (-1, 0, 1)),
        *["9223372036854775807", "9223372036854775806", "(-9223372036854775808)", "(-9223372036854775807)"],
        *["3037000500", "(-9007199254740993)", "63", "64"],
    ],
    FLOAT: [
        *["(0 / 0)", "(1 / 0)", "(-1 / 0)", "(-0.0)", "1e308", "5e-324", "1e16", "1e-5", "0.49999999999999994"],
        *["9007199254740992.0", "9223372036854775808.0", "(-9223372036854775808.0)", "123456789.125", "1e22"],
    ],
    STRING: ['"\\0"', '"a\\0b"', '"\\"\\\\"', '"\\r\\n\\t"', '"%s{}\\${"', '"\\u{10FFFF}"', '"ÿ"', '"\\u{FFFF}"'],
}


class Recipe(NamedTuple):
    template: str  # each `?` is an operand
    result: Type
    operands: tuple
    variables: tuple = ()


A, B = Variable("A", ANY), Variable("B", ANY)
NUMBER, SORTED = Variable("N", FLOAT), Variable("S", ORDERED)


def recipes(templates, result, *operands):
    return [Recipe(template, result, operands, (A, B, NUMBER, SORTED)) for template in templates.split("  ")]


def function(*types):
    return Function(types[:-1], types[-1])


SAFE = [
    *recipes("(? + ?)  (? - ?)  (? * ?)  (? + ?)  (? - ?)", NUMBER, NUMBER, NUMBER),
    *recipes("(? + ? * ?)  (? - ? - ?)  (? * ? + ?)", NUMBER, NUMBER, NUMBER, NUMBER),
    *recipes("(-?)  abs(?)", NUMBER, NUMBER),
    *recipes("min(?, ?)  max(?, ?)", SORTED, SORTED, SORTED),
    *recipes("(? & ?)  (? | ?)  (? ^ ?)  wrap_add(?, ?)  wrap_mul(?, ?)", INT, INT, INT),
    *recipes("(? // (? | 1))  (? % (? | 1))  (? << (? & 7))  (? >> (? & 63))  (? >>> (? & 63) & 4095)", INT, INT, INT),
    *recipes("(~?)  (? // 2)  (? // -3)  (? % 8)  (? % 7)  (? % -4)  (? + 1)  (? - 1)", INT, INT),
    *recipes("(? % 10 * ?)  ((? & 255) - ?)  (? >> 1 | ?)  (len(str(?)) - ?)", INT, INT, INT),
    *recipes("int(?)  floor(?)  ceil(?)  round(?)", INT, FLOAT),
    *recipes("len(?)", INT, seq(A)),
    *recipes('ord((? .. "z")[0])', INT, STRING),
    *recipes("(? / (? + 0.25))  atan2(?, ?)  (? + ?)  (? * ?)", FLOAT, FLOAT, FLOAT),
    *recipes("float(?)  (? / 2)  sqrt(abs(?))  sin(?)  cos(?)  pow(?, 2)", FLOAT, FLOAT),
    *recipes("(? < ?)  (? <= ?)  (? > ?)  (? >= ?)", BOOL, SORTED, SORTED),
    *recipes("(? < ?)  (? >= ?)  (? == ?)", BOOL, INT, FLOAT),
    *recipes("(? == ?)  (? != ?)  (? == ?)", BOOL, A, A),
    *recipes("(? == ?)  (? != ?)", BOOL, ANY, ANY),
    *recipes("((function(it) = it == it)(?))  ((function(it) = (1, it) != (1.0, it))(?))", BOOL, A),
    *recipes("((function(it, other) = [it, other][zero] == it)(?, ?))", BOOL, A, B),
    *recipes("(? and ?)  (? or ?)", BOOL, BOOL, BOOL),
    *recipes("(? or ? and not ?)", BOOL, BOOL, BOOL, BOOL),
    *recipes("(not ?)  (? is false)", BOOL, BOOL),
    *recipes("(? is 1)  (? % 2 == 0)", BOOL, INT),
    *recipes('(? is "a")', BOOL, STRING),
    *recipes("(? is @Some(_))  (? is @None)", BOOL, option(A)),
    *recipes("starts_with(?, ?)  ends_with(?, ?)", BOOL, STRING, STRING),
    *recipes('(? .. ?)  (? .. "-" .. ?)  replace(?, "a", ?)', STRING, STRING, STRING),
    *recipes('str(?)  "<${?}>"', STRING, A),
    *recipes('"${?}:${?}"', STRING, A, B),
    *recipes('trim(?)  upper(?)  lower(?)  substr(? .. "xyz", 1, 3)', STRING, STRING),
    *recipes("repeat(?, ? & 3)  repeat(?, ? & 31)", STRING, STRING, INT),
    *recipes("fixed(?, ? & 3)", STRING, FLOAT, INT),
    *recipes("chr(? & 1023)", STRING, INT),
    *recipes("join(?, ?)", STRING, seq(STRING), STRING),
    *recipes('split(?, ",")  words(? .. " w")  lines(? .. "\\nl")', array(STRING), STRING),
    *recipes("find(?, ?)", option(INT), STRING, STRING),
    *recipes("parse_int(?)", option(INT), STRING),
    *recipes("parse_float(?)", option(FLOAT), STRING),
    *recipes("value_or(?, ?)", A, option(A), A),
    *recipes("fold(?, ?, ?)", B, seq(A), B, function(B, A, B)),
    *recipes("map(?, ?)", array(B), seq(A), function(A, B)),
    *recipes("filter(?, ?)", array(A), seq(A), function(A, BOOL)),
    *recipes("array((? & 3) + 1, ?)", array(A), INT, A),
    *recipes("(?).get_or(?, ?)", B, Map(A, B), A, B),
    *recipes("(?).get(?)", option(B), Map(A, B), A),
    *recipes("(?).has(?)", BOOL, Map(A, B), A),
    *recipes("(?).size()", INT, Map(A, B)),
    *recipes("(?).keys()", array(A), Map(A, B)),
    *recipes("(?).values()", array(B), Map(A, B)),
    *recipes("(?).items()", array(tuple_of(A, B)), Map(A, B)),
]

RISKY = [
    *recipes("(? // ?)  (? % ?)  (? << ?)  (? >> ?)  (? >>> ?)", INT, INT, INT),
    *recipes("ord(?)", INT, STRING),
    *recipes("(? / ?)  pow(?, ?)", FLOAT, FLOAT, FLOAT),
    *recipes("sqrt(?)  log(?)  exp(?)  tan(?)  pow(?, 0.5)  pow(2, ?)  pow(10, ?)  pow(?, -1)", FLOAT, FLOAT),
    *recipes("substr(?, ?, ?)", STRING, STRING, INT, INT),
    *recipes("chr(?)", STRING, INT),
    *recipes("fixed(?, ?)", STRING, FLOAT, INT),
    *recipes("repeat(?, ? % 5 - 1)", STRING, STRING, INT),
    *recipes("replace(?, ?, ?)", STRING, STRING, STRING, STRING),
    *recipes("split(?, ?)", array(STRING), STRING, STRING),
    *recipes("slice(?, ? % 2, ? % 4)", array(A), seq(A), INT, INT),
    *recipes("array(? % 5 - 1, ?)", array(A), INT, A),
    *recipes("pop(?)", A, array(A)),
    *recipes('expect(?, "no value")', A, option(A)),
    *recipes('(if ? then ? else panic("in an expression"))', A, BOOL, A),
]

# Called for what they do to their first operand.
EFFECTS = [
    *recipes("push(?, ?)  push(?, ?)  push(?, ?)", VOID, Array(ANY, A), A),
    *recipes("reverse(?)", VOID, array(A)),
    *recipes("sort(?)", VOID, array(SORTED)),
    *recipes("sort_by(?, ?)", VOID, array(A), function(A, A, BOOL)),
    *recipes("(?).set(?, ?)  (?).set(?, ?)  (?).set(?, ?)", VOID, Map(A, B), A, B),
    *recipes("(?).remove(?)", VOID, Map(A, B), A),
]

# Prelude functions that can be passed as values.
VALUES = {
    "str": function(ANY, STRING),
    "print": function(ANY, VOID),
    "len": function(seq(ANY), INT),
    "float": function(FLOAT, FLOAT),
    "floor": function(FLOAT, INT),
    "abs": function(INT, INT),
    "max": function(FLOAT, FLOAT, FLOAT),
    "min": function(INT, INT, INT),
    "upper": function(STRING, STRING),
    "wrap_add": function(INT, INT, INT),
}
