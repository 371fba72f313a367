"""Recursion and match over a variant syntax tree: a small interpreter runs random expressions."""

import sys

MASK = 0xFFFFFF
VARIABLES = 4
PROGRAMS = 20
DEPTH = 8

seed = 42


def random(limit):
    global seed
    seed = (seed * 1103515245 + 12345) & 0x7FFFFFFF
    return (seed >> 8) % limit


def generate(depth):
    if depth == 0:
        return ("number", random(100)) if random(3) == 0 else ("variable", random(VARIABLES))
    below = depth - 1
    match random(8):
        case 0 | 1:
            return ("add", generate(below), generate(below))
        case 2:
            return ("subtract", generate(below), generate(below))
        case 3 | 4:
            return ("multiply", generate(below), generate(below))
        case 5:
            return ("negate", generate(below))
        case 6:
            return ("if_odd", generate(below), generate(below), generate(below))
        case _:
            return ("let", random(VARIABLES), generate(below), generate(below))


def evaluate(expr, env):
    """All arithmetic is modulo 2^24."""
    match expr:
        case ("number", value):
            return value
        case ("variable", slot):
            return env[slot]
        case ("add", a, b):
            return (evaluate(a, env) + evaluate(b, env)) & MASK
        case ("subtract", a, b):
            return (evaluate(a, env) - evaluate(b, env)) & MASK
        case ("multiply", a, b):
            return (evaluate(a, env) * evaluate(b, env)) & MASK
        case ("negate", a):
            return -evaluate(a, env) & MASK
        case ("if_odd", test, yes, no):
            return evaluate(yes if evaluate(test, env) & 1 else no, env)
        case ("let", slot, value, body):
            outer = env[slot]
            env[slot] = evaluate(value, env)
            result = evaluate(body, env)
            env[slot] = outer
            return result


def size(expr):
    return 1 + sum(size(part) for part in expr if isinstance(part, tuple))


def main(rounds):
    env = [0] * VARIABLES
    nodes = checksum = 0
    for _ in range(PROGRAMS):
        expr = generate(DEPTH)
        nodes += size(expr)
        for _ in range(rounds):
            for slot in range(VARIABLES):
                env[slot] = random(1000)
            checksum = (checksum * 31 + evaluate(expr, env)) % 1000000007
    print(f"nodes {nodes}")
    print(f"checksum {checksum}")


if __name__ == "__main__":
    main(int(sys.argv[1]))
