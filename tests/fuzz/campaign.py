"""Numbered programs, and what is asked of each. A number alone gives its program again."""

import random
from collections import Counter
from typing import NamedTuple

from fuzz import mutations, statements, untyped
from fuzz.oracles import ENGINES, Find, Trial, examine
from fuzz.shrink import shrink
from fuzz.tree import text


class Plan(NamedTuple):
    size: int = 100  # about this many expressions
    native: float = 0  # the share of the programs that are compiled too, if the checker accepts them
    untyped: bool = False


def program_for(seed, plan):
    """An odd number gives a mutant of the program before it."""
    if plan.untyped:
        return untyped.program(seed, plan.size)
    program = statements.program(seed // 2, plan.size)
    return mutations.mutated(program) if seed % 2 else program


def kind_of(seed, plan):
    return "untyped" if plan.untyped else "mutant" if seed % 2 else "well typed"


def trial_for(seed, plan):
    chance = random.Random(f"trial {seed}").random
    engines = ENGINES if chance() < plan.native else ENGINES[:1]
    return Trial(kind_of(seed, plan) == "well typed", tuple(engines), tight=chance() < 0.25)


def attempt(seed, plan):
    """Gives counts of what was done, and a Find or None."""
    try:
        done = examine(text(program_for(seed, plan)), trial_for(seed, plan))
    except Find as find:
        return Counter({(kind_of(seed, plan), "programs"): 1, (kind_of(seed, plan), "finds"): 1}), find
    return Counter({(kind_of(seed, plan), what): count for what, count in done.items()}), None


def shrunk(seed, plan, find):
    """The smallest program that fails as this one did, and how it fails. Only the oracle that spoke is asked again."""
    engines = tuple(engine for engine in ENGINES if find.kind.startswith(f"{engine} "))
    trial = Trial(find.kind.startswith("a well-"), engines, "simplif" in find.kind or "past" in find.kind)
    trial = trial._replace(tight=trial_for(seed, plan).tight)
    latest = find

    def still_fails(candidate):
        nonlocal latest
        try:
            examine(candidate, trial)
        except Find as again:
            latest = again if again.kind == find.kind else latest
            return again is latest
        return False

    try:
        program = program_for(seed, plan)
    except Find as unfinished:  # the checker failed while it was striking out lines
        return "", unfinished
    return text(program if "hangs" in find.kind else shrink(program, still_fails, trial.well_typed)), latest
