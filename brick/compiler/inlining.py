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
LARGEST_GROWN = 8000  # inlining stops here
LARGEST_OPTIMISED = 20_000
CALL_WEIGHT = 3  # register allocation takes time for each value that lives across each call


def unroll_recursions(unit: Unit) -> None:
    """LLVM never inlines a function into itself, so a small one calls a copy, which calls it back."""
    for function in list(unit.specialisations.values()):
        own_calls = [(block, line) for callee, block, line in function.calls if callee == function.name]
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
    calls = {name: [call for call in f.calls if call[0] in functions] for name, f in functions.items()}
    uses = Counter(callee for made in calls.values() for callee, _, _ in made)
    sizes: dict[str, int] = {}
    for group in dependency_groups({name: [call[0] for call in made] for name, made in calls.items()}):
        for name in group:
            size = _size(functions[name])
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
