"""Staging a checked program, and running the Python that results."""

from __future__ import annotations

import ast
import sys
from collections.abc import Iterator
from traceback import walk_stack, walk_tb
from types import FrameType

from brick.interpreter.faults import CALL_DEPTH, Activation, Fault, Reserve
from brick.interpreter.host import Host
from brick.interpreter.operations import out_of_bounds
from brick.interpreter.staged.facts import Facts
from brick.interpreter.staged.flow import Form
from brick.interpreter.staged.machine import Staged
from brick.interpreter.staged.spelling import Site, Speller
from brick.interpreter.staged.structure import module
from brick.interpreter.staged.tidy import tidy
from brick.interpreter.values import Value
from brick.semantics.eval import evaluate
from brick.semantics.operations import Failure, Op
from brick.semantics.program import Program

FILE_NAME = "<staged>"
SPARE_FRAMES = 50  # for the operations that the deepest call uses


def stage(program: Program, host: Host) -> tuple[ast.Module, Speller]:
    """The program as Python; `ast.unparse` makes it readable."""
    machine = Staged()
    evaluate(program, machine)
    for function in machine.functions:
        tidy(function)
    speller = Speller(Facts(machine.functions), host.operations())
    return module(machine.functions[0], speller), speller


def run(program: Program, host: Host) -> None:
    """Raises Fault or Exit if the program stops early."""
    tree, speller = stage(program, host)
    exec(compile(tree, FILE_NAME, "exec"), speller.globals)
    usual, reserve = sys.getrecursionlimit(), Reserve()
    # A brick call is a Python call, so Python's own limit finds a stack overflow at no cost.
    sys.setrecursionlimit(len(list(walk_stack(sys._getframe()))) + CALL_DEPTH + SPARE_FRAMES)
    try:
        speller.globals["main"]()
    except (Fault, ArithmeticError, IndexError, TypeError, MemoryError, RecursionError) as raised:
        reserve.release()
        frames = [(f, line) for f, line in walk_tb(raised.__traceback__) if f.f_code.co_filename == FILE_NAME]
        sites = [speller.sites[line] for _, line in frames if line in speller.sites]
        if isinstance(raised, RecursionError) and sites[-1].step.op is not Form.CALL:
            sites.pop()
        raise _fault(raised, sites, frames).placed(list(_activations(sites))) from None
    finally:
        sys.setrecursionlimit(usual)


def _activations(sites: list[Site]) -> Iterator[Activation]:
    for step, _ in sites:
        yield from step.inside.callers
        yield Activation(step.inside.function, step.span)


def _fault(raised: Exception, sites: list[Site], frames: list[tuple[FrameType, int]]) -> Fault:
    """The run-time error behind an exception. Where Python makes a check anyway, the code has no other."""
    match raised, sites and sites[-1].step.op:
        case Fault() as fault, _:
            return fault
        case RecursionError(), _:
            return Fault(Failure.STACK_OVERFLOW)
        case MemoryError(), _:
            return Fault(Failure.OUT_OF_MEMORY)
        case ZeroDivisionError(), _:
            return Fault(Failure.DIVISION_BY_ZERO)
        case TypeError(), Op.ORD:
            return Fault(Failure.BAD_ORD)
        case IndexError(), Op.POP:
            return out_of_bounds(-1, 0)
        case IndexError(), Op.INDEX | Op.STORE:
            items, index = (_value_of(operand, frames[-1][0]) for operand in sites[-1].operands)
            return out_of_bounds(index, len(items))
    raise raised


def _value_of(atom: ast.expr, frame: FrameType) -> Value:
    if isinstance(atom, ast.Name):
        return {**frame.f_globals, **frame.f_locals}[atom.id]
    return ast.literal_eval(atom)
