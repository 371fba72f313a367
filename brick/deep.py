"""Room to recurse. Deeply nested programs, and deep calls in them, need more than Python's default."""

import resource
import sys

# The direct interpreter takes 15 to 50 Python frames for each call of the program.
FRAMES = 5_000_000
# Python's frames are on the heap; this is for recursion that passes through C. Linux keeps 128 MB
# free below the stack, so it can grow this far in a process that has already started.
STACK_BYTES = 120 << 20


def make_room() -> None:
    """Raise this process's limits. Call it on the main thread before loading a program."""
    sys.setrecursionlimit(max(FRAMES, sys.getrecursionlimit()))
    soft, hard = resource.getrlimit(resource.RLIMIT_STACK)
    wanted = STACK_BYTES if hard == resource.RLIM_INFINITY else min(STACK_BYTES, hard)
    if soft != resource.RLIM_INFINITY and soft < wanted:
        try:
            resource.setrlimit(resource.RLIMIT_STACK, (wanted, hard))
        except (OSError, ValueError):  # macOS fixes the size at the start
            return
