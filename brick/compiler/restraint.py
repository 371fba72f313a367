"""Keeps the time of a build in proportion to the program.

Several of LLVM's passes are quadratic in the size of a function, and its inliner does not care how large
a caller grows. So sizes are estimated here, and LLVM is told where to stop.
"""

from __future__ import annotations

from collections import Counter

from brick.compiler.unit import Unit
from brick.semantics.groups import dependency_groups

# All in instructions, as the generator writes them.
ALWAYS_INLINED = 300  # about what LLVM inlines wherever it is called
LARGEST_GROWN = 8000  # inlining stops here
LARGEST_OPTIMISED = 20_000
CALL_WEIGHT = 3  # register allocation takes time for each value that lives across each call


def restrain_optimiser(unit: Unit) -> None:
    functions = {function.name: function for function in unit.functions}
    calls = {name: [call for call in f.calls if call[0] in functions] for name, f in functions.items()}
    uses = Counter(callee for made in calls.values() for callee, _, _ in made)
    sizes: dict[str, int] = {}
    for group in dependency_groups({name: [call[0] for call in made] for name, made in calls.items()}):
        for name in group:
            size = sum(len(block.lines) for block in functions[name].blocks)
            if size + CALL_WEIGHT * functions[name].compact_calls > LARGEST_OPTIMISED:
                unit.unoptimised.append(name)
                functions[name].attributes += " noinline optnone"
            for callee, block, line in calls[name]:
                growth = sizes.get(callee, 0)
                if growth > ALWAYS_INLINED and uses[callee] > 1:
                    continue
                if size + growth > LARGEST_GROWN:
                    block.lines[line] += " noinline"
                else:
                    size += growth
            sizes[name] = size
