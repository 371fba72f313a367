"""Closures that capture, compose and pass through map, filter and fold, with a new array at each stage."""

import sys
from functools import reduce

COUNT = 1000
MODULUS = 1000000007

seed = 42


def random(limit):
    global seed
    seed = (seed * 1103515245 + 12345) & 0x7FFFFFFF
    return (seed >> 8) % limit


def affine(factor, offset):
    return lambda x: (x * factor + offset) & 0xFFFF


def scramble(key):
    return lambda x: x ^ (x >> 3) ^ key


def compose(f, g):
    return lambda x: g(f(x))


def above(threshold):
    return lambda x: x > threshold


def main(rounds):
    samples = [random(65536) for _ in range(COUNT)]
    checksum, kept, energy = 0, 0, 0.0
    for i in range(rounds):
        transform = compose(affine(2 * i + 1, i), scramble(i & 0xFF))
        mixed = list(map(transform, samples))
        loud = list(filter(above(random(32768)), mixed))
        gain = 1.0 / (65536 + i)
        levels = list(map(lambda x: x * gain, loud))  # noqa: C417
        kept += len(loud)
        checksum = (checksum * 31 + reduce(lambda total, x: total + x, loud, 0)) % MODULUS
        energy += reduce(lambda total, x: total + x * x, levels, 0.0)
    print(f"kept {kept}")
    print(f"checksum {checksum}")
    print(f"energy {energy:.4f}")


if __name__ == "__main__":
    main(int(sys.argv[1]))
