"""From a checked program to the bytes of an executable."""

from __future__ import annotations

from brick.compiler.backend import Backend
from brick.compiler.generator import generate
from brick.compiler.options import Options, Progress
from brick.compiler.toolchain import find_compiler, link
from brick.semantics.program import Program

__all__ = ["Options", "build"]


def build(program: Program, options: Options, progress: Progress | None = None) -> bytes:
    tell = progress or (lambda doing: None)
    compiler = find_compiler() if options.emit == "exe" else None  # first, so that nobody waits in vain
    tell("specialising functions")
    unit = generate(program)
    backend = Backend(options)
    tell(f"optimising {len(unit.functions)} functions")
    module = backend.parse(unit.text())
    backend.optimise(module)
    backend.inline_allocation(module)
    if options.emit == "llvm":
        return str(module).encode()
    tell("generating machine code")
    if options.emit == "asm":
        return str(backend.machine.emit_assembly(module)).encode()
    code: bytes = backend.machine.emit_object(module)
    return link(compiler, code, tell) if compiler else code
