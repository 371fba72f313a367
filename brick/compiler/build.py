"""From a checked program to the bytes of an executable."""

from __future__ import annotations

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from brick.compiler.backend import Backend
from brick.compiler.generator import generate
from brick.compiler.options import Options, Progress
from brick.compiler.toolchain import find_compiler, link
from brick.semantics.program import Program

__all__ = ["Options", "build"]

REMINDER_SECONDS = 0.5


def build(program: Program, options: Options, progress: Progress | None = None) -> bytes:
    compiler = find_compiler() if options.emit == "exe" else None  # first, so that nobody waits in vain
    with _repeated(progress) as tell:
        tell("specialising functions")
        unit = generate(program, for_speed=options.level > 1)
        with _ended_at_once_by_interrupt():
            tell(f"optimising {len(unit.functions)} functions")
            backend = Backend(options)
            module = backend.parse(unit.text())
            backend.optimise(module)
            backend.inline_fast_paths(module)
            if options.emit == "llvm":
                return str(module).encode()
            tell("generating machine code")
            if compiler is None:
                machine = backend.machine_at(0 if unit.unoptimised else options.level)
                is_text = options.emit == "asm"
                return bytes(machine.emit_assembly(module).encode() if is_text else machine.emit_object(module))
            objects = backend.objects(module, set(unit.unoptimised))
        return link(compiler, objects, tell)


@contextmanager
def _repeated(progress: Progress | None) -> Iterator[Progress]:
    """Says each stage, and says it again while it lasts, so that the listener can show the time."""
    if progress is None:
        yield lambda stage: None
        return
    stages, done = ["starting"], threading.Event()

    def tell(stage: str) -> None:
        stages.append(stage)
        progress(stage)

    def remind() -> None:
        while not done.wait(REMINDER_SECONDS):
            progress(stages[-1])

    reminder = threading.Thread(target=remind, daemon=True)
    reminder.start()
    try:
        yield tell
    finally:
        done.set()
        reminder.join()


@contextmanager
def _ended_at_once_by_interrupt() -> Iterator[None]:
    """Python cannot raise KeyboardInterrupt while LLVM works. No file is open, so Ctrl-C may just kill."""
    is_ours = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if not is_ours or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
