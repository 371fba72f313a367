"""What a build is asked to make."""

from collections.abc import Callable
from typing import NamedTuple

# Is told in a few words what a build is busy with.
Progress = Callable[[str], None]


class Options(NamedTuple):
    level: int = 3
    emit: str = "exe"  # or "llvm", "asm" or "obj"
    native_cpu: bool = False  # use every instruction that this machine has
