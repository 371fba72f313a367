"""Allocation of short-lived variants while one large tree stays alive."""

import sys

MIN_DEPTH = 4


def build(depth):
    """A node is a pair, and a leaf is None."""
    if depth == 0:
        left = right = None  # a literal (None, None) would be one shared constant
    else:
        left, right = build(depth - 1), build(depth - 1)
    return (left, right)


def count(tree):
    if tree is None:
        return 0
    left, right = tree
    return 1 + count(left) + count(right)


def main(max_depth):
    print(f"stretch tree of depth {max_depth + 1}: {count(build(max_depth + 1))} nodes")
    long_lived = build(max_depth)
    for depth in range(MIN_DEPTH, max_depth + 1, 2):
        trees = 1 << (max_depth - depth + MIN_DEPTH)
        nodes = 0
        for _ in range(trees):
            nodes += count(build(depth))
        print(f"{trees} trees of depth {depth}: {nodes} nodes")
    print(f"long-lived tree of depth {max_depth}: {count(long_lived)} nodes")


if __name__ == "__main__":
    main(int(sys.argv[1]))
