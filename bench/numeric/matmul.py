"""Double indexing in arrays of float arrays: the product of two square matrices."""

import sys
from math import sqrt

seed = 42


def random():
    """A float from -1 up to 1."""
    global seed
    seed = (seed * 1103515245 + 12345) & 0x7FFFFFFF
    return seed / 0x40000000 - 1.0


def random_matrix(n):
    return [[random() for _ in range(n)] for _ in range(n)]


def multiply(a, b):
    n = len(a)
    c = [[0.0] * n for _ in range(n)]
    for i in range(n):
        for k in range(n):
            factor = a[i][k]
            for j in range(n):
                c[i][j] += factor * b[k][j]
    return c


def main(n):
    a, b = random_matrix(n), random_matrix(n)
    c = multiply(a, b)
    trace = squares = 0.0
    for i in range(n):
        trace += c[i][i]
        for x in c[i]:
            squares += x * x
    print(f"trace {trace:.6f}")
    print(f"norm {sqrt(squares):.6f}")


if __name__ == "__main__":
    main(int(sys.argv[1]))
