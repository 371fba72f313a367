"""Indexing and swapping in short int arrays: pancake flips over every permutation."""

import sys


def count_flips(pile):
    """Reverses the first pile[0] + 1 items until 0 is on top, and counts the reversals."""
    flips = 0
    while pile[0] != 0:
        low, high = 0, pile[0]
        while low < high:
            pile[low], pile[high] = pile[high], pile[low]
            low += 1
            high -= 1
        flips += 1
    return flips


def advance(perm, turns):
    """Steps to the next permutation by rotating prefixes. Gives False after the last one."""
    for i in range(1, len(perm)):
        first = perm[0]
        for j in range(i):
            perm[j] = perm[j + 1]
        perm[i] = first
        turns[i] += 1
        if turns[i] <= i:
            return True
        turns[i] = 0
    return False


def main(n):
    perm, pile, turns = list(range(n)), [0] * n, [0] * n
    checksum, most, sign = 0, 0, 1
    while True:
        pile[:] = perm
        flips = count_flips(pile)
        checksum += sign * flips
        most = max(most, flips)
        sign = -sign
        if not advance(perm, turns):
            break
    print(checksum)
    print(most)


if __name__ == "__main__":
    main(int(sys.argv[1]))
