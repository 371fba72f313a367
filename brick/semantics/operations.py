"""The operations that every instance supplies, and the words in which they fail.

Each is declared in prelude.brick under the name that is its value, with its type and what it does.
"""

from enum import StrEnum


class Op(StrEnum):
    ADD = "_add"
    SUBTRACT = "_subtract"
    MULTIPLY = "_multiply"
    DIVIDE = "_divide"
    FLOOR_DIVIDE = "_floor_divide"
    REMAINDER = "_remainder"
    NEGATE = "_negate"

    BIT_AND = "_bit_and"
    BIT_OR = "_bit_or"
    BIT_XOR = "_bit_xor"
    BIT_NOT = "_bit_not"
    SHIFT_LEFT = "_shift_left"
    SHIFT_RIGHT = "_shift_right"
    SHIFT_RIGHT_ZEROS = "_shift_right_zeros"

    EQUAL = "_equal"
    NOT_EQUAL = "_not_equal"
    LESS = "_less"
    LESS_EQUAL = "_less_equal"
    GREATER = "_greater"
    GREATER_EQUAL = "_greater_equal"
    IS_INT = "_is_int"
    IS_STRING = "_is_string"
    HASH = "_hash"

    INT = "int"
    FLOOR = "floor"
    CEIL = "ceil"
    ROUND = "round"
    FLOAT = "float"
    ABS = "abs"
    SQRT = "sqrt"
    SIN = "sin"
    COS = "cos"
    TAN = "tan"
    ATAN2 = "atan2"
    EXP = "exp"
    LOG = "log"
    POW = "pow"
    WRAP_ADD = "wrap_add"
    WRAP_MUL = "wrap_mul"

    LEN = "len"
    INDEX = "_index"
    STORE = "_store"
    ARRAY = "array"
    RESERVE = "_reserve"
    PUSH = "push"
    POP = "pop"
    RANGE = "_range"
    WALK = "_walk"

    STR = "str"
    CONCAT = "_concat"
    SUBSTR = "substr"
    PIECE = "_piece"
    FIND = "_find"
    JOIN = "join"
    UPPER = "upper"
    LOWER = "lower"
    REPEAT = "_repeat"
    ORD = "ord"
    CHR = "chr"
    FIXED = "_fixed"
    TO_FLOAT = "_to_float"

    WRITE = "write"
    WRITE_ERROR = "_write_error"
    READ_LINE = "_read_line"
    READ_ALL = "read_all"
    READ_FILE = "_read_file"
    WRITE_FILE = "_write_file"
    FILE_ERROR = "_file_error"
    ARGUMENT_COUNT = "_argument_count"
    ARGUMENT = "_argument"
    CLOCK = "clock"
    EXIT = "_exit"
    PANIC = "panic"
    NOTHING = "_nothing"


UNARY = {"-": Op.NEGATE, "~": Op.BIT_NOT}

BINARY = {
    "+": Op.ADD,
    "-": Op.SUBTRACT,
    "*": Op.MULTIPLY,
    "/": Op.DIVIDE,
    "//": Op.FLOOR_DIVIDE,
    "%": Op.REMAINDER,
    "&": Op.BIT_AND,
    "|": Op.BIT_OR,
    "^": Op.BIT_XOR,
    "<<": Op.SHIFT_LEFT,
    ">>": Op.SHIFT_RIGHT,
    ">>>": Op.SHIFT_RIGHT_ZEROS,
    "==": Op.EQUAL,
    "!=": Op.NOT_EQUAL,
    "<": Op.LESS,
    "<=": Op.LESS_EQUAL,
    ">": Op.GREATER,
    ">=": Op.GREATER_EQUAL,
    "..": Op.CONCAT,
}


class Failure(StrEnum):
    """Run-time errors. Every engine writes `PATH:LINE:COL: error: ` and then one of these."""

    OVERFLOW = "integer overflow"
    DIVISION_BY_ZERO = "division by zero"
    OUT_OF_BOUNDS = "out of bounds: index {index}, length {length}"
    STACK_OVERFLOW = "stack overflow"
    OUT_OF_MEMORY = "out of memory"
    BAD_SHIFT = "invalid argument: a shift must be from 0 to 63"
    ZERO_STEP = "invalid argument: a range cannot step by 0"
    NEGATIVE_SIZE = "invalid argument: a size cannot be negative"
    NAN_TO_INT = "invalid argument: nan has no int"
    BAD_ORD = "invalid argument: ord takes a string of length 1"
    BAD_CHR = "invalid argument: no character has this code"
