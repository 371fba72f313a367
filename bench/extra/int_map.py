"""A hash map with int keys, under lookups, insertions and removals: balances of scattered accounts."""

import sys

ACCOUNTS = 100000

seed = 42


def random(limit):
    global seed
    seed = (seed * 1103515245 + 12345) & 0x7FFFFFFF
    return (seed >> 8) % limit


def random_account():
    return random(ACCOUNTS) * 7919


def main(steps):
    balances = {}
    seen = 0
    for step in range(steps):
        account = random_account()
        balances[account] = balances.get(account, 0) + step % 100
        if (balance := balances.get(random_account())) is not None:
            seen += balance
        if step % 8 == 0:
            balances.pop(random_account(), None)
    print("open", len(balances))
    print("held", sum(balances.values()))
    print("seen", seen)


if __name__ == "__main__":
    main(int(sys.argv[1]))
