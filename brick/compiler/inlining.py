"""Where LLVM would inline too little, and where too much."""

from __future__ import annotations

import copy
from collections import Counter

from brick.compiler.ir import Builder
from brick.compiler.unit import Unit
from brick.semantics.groups import dependency_groups

# All in instructions, as the generator writes them.
ALWAYS_INLINED = 300  # about what LLVM inlines wherever it is called
LARGEST_UNROLLED = 500
MOST_INLINED = 3000  # into one function, besides as much again as its own size
LARGEST_OPTIMISED = 20_000
MOST_FAST_PATHS = 100  # of allocation and appending, in one function
FAST_PATH_WEIGHT = 25
CALL_WEIGHT = 3  # register allocation takes time for each value that lives across each call


def unroll_recursions(unit: Unit) -> None:
    """LLVM never inlines a function into itself, so a small one calls a copy, which calls it back."""
    for function in list(unit.specialisations.values()):
        own_calls = [(block, line) for callee, block, line, _ in function.calls if callee == function.name]
        levels = next(
            n for n in (3, 2, 1, 0) if n == 0 or _unrolled_size(function, len(own_calls), n) <= LARGEST_UNROLLED
        )
        callee = function.name
        for level in range(levels if own_calls else 0):
            twin = copy.copy(function)
            twin.name, twin.attributes = f"{function.name}.{level}", function.attributes + " alwaysinline"
            twin.blocks, twin.calls = [copy.copy(block) for block in function.blocks], []
            for block in twin.blocks:
                block.lines = list(block.lines)
            unit.functions.append(twin)
            for block, line in own_calls:
                block.lines[line] = block.lines[line].replace(f"{callee}(", f"{twin.name}(")
            callee = twin.name


def _unrolled_size(function: Builder, own_calls: int, levels: int) -> int:
    return sum(_size(function) * own_calls**level for level in range(levels + 1))


def _size(function: Builder) -> int:
    return sum(len(block.lines) for block in function.blocks)


def restrain_optimiser(unit: Unit) -> None:
    """Keeps the time of a build in proportion to the program.

    Several of LLVM's passes are quadratic in the size of a function, and its inliner does not care how
    large a caller grows. So sizes are estimated here, and LLVM is told where to stop.
    """
    functions = {function.name: function for function in unit.functions}
    calls = {name: [call for call in f.calls if call.callee in functions] for name, f in functions.items()}
    uses = Counter(call.callee for made in calls.values() for call in made)
    sizes: dict[str, int] = {}
    for group in dependency_groups({name: [call.callee for call in made] for name, made in calls.items()}):
        for name in group:
            function, size = functions[name], _size(functions[name])
            if size + CALL_WEIGHT * function.compact_calls > LARGEST_OPTIMISED:
                unit.unoptimised.append(name)
                function.attributes += " noinline optnone"
            limit = 2 * size + MOST_INLINED
            size += FAST_PATH_WEIGHT * _limit_fast_paths(function)
            for call in sorted(calls[name], key=lambda call: (not call.is_in_loop, sizes.get(call.callee, 0))):
                growth = sizes.get(call.callee, 0)
                if growth > ALWAYS_INLINED and uses[call.callee] > 1:
                    continue
                if size + growth > limit:
                    call.keep()
                else:
                    size += growth
            sizes[name] = size


def _limit_fast_paths(function: Builder) -> int:
    """Gives the number that will be inlined."""
    calls = [call for call in function.calls if call.callee in ("@brick_new", "@brick_append")]
    for call in sorted(calls, key=lambda call: not call.is_in_loop)[MOST_FAST_PATHS:]:
        call.keep()
    return min(len(calls), MOST_FAST_PATHS)
