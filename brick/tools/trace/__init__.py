"""`brick trace`: the primitives that eval asks of an instance."""

from brick.tools.trace.command import main

__all__ = ["main"]
