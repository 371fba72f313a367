"""Tests brick on random programs, and shrinks those on which it fails."""

import argparse
import gc
import multiprocessing
import os
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from brick.deep import make_room
from fuzz.campaign import Plan, attempt, program_for, shrunk
from fuzz.tree import text


def options():
    parser = argparse.ArgumentParser("python -m fuzz", description=__doc__)
    add = parser.add_argument
    add("--count", type=int, default=2000, help="how many programs (default: %(default)s)")
    add("--seed", type=int, default=int.from_bytes(os.urandom(4)), help="the first one's number (default: random)")
    add("--jobs", type=int, default=os.cpu_count(), help="how many processes (default: one for each core)")
    add("--native", type=float, default=0.1, help="the share that is compiled too (default: %(default)s)")
    add("--size", type=int, default=Plan().size, help="expressions in a program, roughly (default: %(default)s)")
    add("--untyped", action="store_true", help="write programs blindly, and keep the lines that the checker accepts")
    add("--shrink", type=int, default=1, metavar="N", help="shrink the first N finds of each kind (default: 1)")
    add("--show", action="store_true", help="only print the program with the number --seed")
    return parser.parse_args()


def main():
    asked = options()
    make_room()
    gc.set_threshold(200_000, 20, 20)
    plan, seeds = Plan(asked.size, asked.native, asked.untyped), range(asked.seed, asked.seed + asked.count)
    if asked.show:
        print(text(program_for(asked.seed, plan)), end="")
        return 0
    print(f"{asked.count} programs from --seed {asked.seed}", flush=True)
    totals, kinds = Counter(), Counter()
    with ProcessPoolExecutor(asked.jobs, multiprocessing.get_context("fork")) as pool:
        results = (pool.map if asked.jobs > 1 else map)(partial(attempt, plan=plan), seeds)
        try:
            for count, (seed, (done, find)) in enumerate(zip(seeds, results, strict=True), 1):
                totals += done
                if find:
                    kinds[find.kind] += 1
                    print(f"--seed {seed}: {find.kind}", flush=True)
                if find and kinds[find.kind] <= asked.shrink:
                    program, last = shrunk(seed, plan, find)
                    print(f"\n{program}\n{last.details}\n", flush=True)
                if count % 1000 == 0:
                    print(f"{count} done, {kinds.total()} finds", flush=True)
        except KeyboardInterrupt:
            pool.shutdown(cancel_futures=True)
    report(totals, kinds)
    return 1 if kinds else 0


def report(totals, kinds):
    columns = list(dict.fromkeys(column for column, _ in totals))
    print(" " * 30, *(f"{column:>12}" for column in columns))
    for row in dict.fromkeys(row for _, row in totals):
        print(f"{row:30}", *(f"{totals[column, row]:12}" for column in columns))
    for kind, count in kinds.most_common():
        print(f"{count} times: {kind}")
    print(f"{kinds.total()} finds in {sum(os.times()[:4]):.0f} seconds of CPU time")


if __name__ == "__main__":
    sys.exit(main())
