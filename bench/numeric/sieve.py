"""Strided writes and linear scans in a bool array: the sieve of Eratosthenes, to 100 rising limits."""

import sys

ROUNDS = 100


def sieve(limit):
    is_prime = [True] * (limit + 1)
    p = 2
    while p * p <= limit:
        if is_prime[p]:
            for multiple in range(p * p, limit + 1, p):
                is_prime[multiple] = False
        p += 1
    return is_prime


def count_primes(limit):
    is_prime = sieve(limit)
    count = 0
    for i in range(2, limit + 1):
        if is_prime[i]:
            count += 1
    return count


def main(limit):
    count = total = 0
    for i in range(1, ROUNDS + 1):
        count = count_primes(limit * i // ROUNDS)
        total += count
    print("primes", count)
    print("total", total)


if __name__ == "__main__":
    main(int(sys.argv[1]))
