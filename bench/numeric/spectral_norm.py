"""Small calls in a hot loop, and int to float division: a matrix norm by the power method."""

import sys
from math import sqrt


def entry(i, j):
    """One entry of an infinite matrix."""
    return 1.0 / ((i + j) * (i + j + 1) // 2 + i + 1)


def times(v, out):
    for i in range(len(v)):
        total = 0.0
        for j, x in enumerate(v):
            total += entry(i, j) * x
        out[i] = total


def times_transposed(v, out):
    for i in range(len(v)):
        total = 0.0
        for j, x in enumerate(v):
            total += entry(j, i) * x
        out[i] = total


def dot(u, v):
    total = 0.0
    for x, y in zip(u, v, strict=True):
        total += x * y
    return total


def main(n):
    u, v, scratch = [1.0] * n, [0.0] * n, [0.0] * n
    for _ in range(10):
        times(u, scratch)
        times_transposed(scratch, v)
        times(v, scratch)
        times_transposed(scratch, u)
    print(f"{sqrt(dot(u, v) / dot(v, v)):.9f}")


if __name__ == "__main__":
    main(int(sys.argv[1]))
