"""Dynamic programming in a table, with indexed strings: edit distances between random strands of DNA."""

import sys

LENGTH = 200

seed = 42


def random(limit):
    global seed
    seed = (seed * 1103515245 + 12345) & 0x7FFFFFFF
    return (seed >> 8) % limit


def random_strand():
    return "".join(["ACGT"[random(4)] for _ in range(LENGTH - random(20))])


def distance(a, b, table):
    for i in range(len(a) + 1):
        table[i][0] = i
    for j in range(len(b) + 1):
        table[0][j] = j
    for i in range(1, len(a) + 1):
        above, row = table[i - 1], table[i]
        for j in range(1, len(b) + 1):
            cost = 0 if a[i - 1] == b[j - 1] else 1
            row[j] = min(above[j - 1] + cost, above[j] + 1, row[j - 1] + 1)
    return table[len(a)][len(b)]


def main(pairs):
    table = [[0] * (LENGTH + 1) for _ in range(LENGTH + 1)]
    print("total", sum(distance(random_strand(), random_strand(), table) for _ in range(pairs)))


if __name__ == "__main__":
    main(int(sys.argv[1]))
