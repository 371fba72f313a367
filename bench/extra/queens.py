"""Backtracking in a nested function over captured arrays: the ways to place n queens."""

import sys


def main(n):
    columns, rising, falling = [False] * n, [False] * (2 * n), [False] * (2 * n)
    placed = 0

    def solutions(row):
        nonlocal placed
        if row == n:
            return 1
        count = 0
        for column in range(n):
            up, down = row + column, row - column + n
            if columns[column] or rising[up] or falling[down]:
                continue
            columns[column] = rising[up] = falling[down] = True
            placed += 1
            count += solutions(row + 1)
            columns[column] = rising[up] = falling[down] = False
        return count

    print("solutions", solutions(0))
    print("placed", placed)


if __name__ == "__main__":
    main(int(sys.argv[1]))
