"""A machine that stands in front of any other, and lets a watcher perform each primitive."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from brick.semantics.machine import E, M, Machine, V

# Given a primitive's name, the primitive and its operands, it calls the one on the others.
Watcher = Callable[[str, Callable[..., Any], tuple[Any, ...]], Any]

# These only pass paths along, and have no place in the source.
PLUMBING = ("pure", "bind", "halt")


def traced(machine: Machine[M, V, E], watch: Watcher) -> Machine[M, V, E]:
    def watched(name: str) -> Callable[..., Any]:
        primitive: Callable[..., Any] = getattr(machine, name)
        return primitive if name in PLUMBING else lambda *operands: watch(name, primitive, operands)

    wrapper: Machine[M, V, E] = type("Traced", (), {n: staticmethod(watched(n)) for n in Machine.__abstractmethods__})()
    return wrapper
