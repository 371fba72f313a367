"""Partition refinement: which nodes of a labelled graph nothing tells apart."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypeVar

N = TypeVar("N")


def refine(
    nodes: Sequence[N], looks: Callable[[N], Hashable], edges: Callable[[N], Sequence[tuple[Hashable, N]]]
) -> dict[N, int]:
    """Number the nodes, alike where they look alike and their edges lead to nodes that are numbered alike."""
    numbers: dict[Hashable, int] = {}
    block = {node: numbers.setdefault(looks(node), len(numbers)) for node in nodes}
    if len(numbers) == len(nodes):
        return block
    targets = {node: edges(node) for node in nodes}
    sizes = [0] * len(numbers)
    users: dict[N, list[N]] = {node: [] for node in nodes}
    for node in nodes:
        sizes[block[node]] += 1
        for _, target in targets[node]:
            users[target].append(node)

    # Only a node whose successor has just moved can have come to differ from the rest of its block.
    suspects: Iterable[N] = nodes
    while suspects:
        splits: dict[int, dict[Hashable, list[N]]] = {}
        for node in suspects:
            if sizes[block[node]] > 1:
                ahead = frozenset([(label, block[target]) for label, target in targets[node]])
                splits.setdefault(block[node], {}).setdefault(ahead, []).append(node)
        moved: list[N] = []
        for old, split in splits.items():
            parts = sorted(split.values(), key=len)
            if sum(map(len, parts)) == sizes[old]:
                parts.pop()  # the largest stays, so that few move
            for part in parts:
                sizes[old] -= len(part)
                block.update(dict.fromkeys(part, len(sizes)))
                sizes.append(len(part))
                moved += part
        suspects = dict.fromkeys(user for node in moved for user in users[node])
    return block
