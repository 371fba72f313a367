"""The checks by which the direct interpreter meets a type error, instead of going wrong."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from brick.interpreter.faults import Fault
from brick.interpreter.values import NUMBERS, Record, Value, is_tuple, is_variant, plain
from brick.semantics import prelude
from brick.semantics.annotations import Annotation, ArrayOf, Basic, Ordered, SeqOf, Signature
from brick.semantics.names import count
from brick.semantics.operations import Op

KINDS: dict[str, tuple[type, ...]] = {
    "an int": (int,),
    "a number": NUMBERS,
    "a bool": (bool,),
    "a string": (str,),
    "an array": (list,),
    "an array or a string": (list, str),
    "a number or a string": (*NUMBERS, str),
}
BASIC_KINDS = {"int": "an int", "float": "a number", "bool": "a bool", "string": "a string"}
GENERIC_KINDS = {ArrayOf: "an array", SeqOf: "an array or a string", Ordered: "a number or a string"}
NAMES = {int: "an int", float: "a float", bool: "a bool", str: "a string", list: "an array", type(None): "void"}


def describe(value: Value) -> str:
    if is_variant(value):
        return f"`@{value[0].name}` with {count(len(value) - 1, 'value')}"
    if is_tuple(value):
        return f"a tuple of {len(value)}"
    if isinstance(value, Record):
        return f"an object of class `{value.label}`" if value.label else "a struct"
    return NAMES.get(type(plain(value)), "a function")


def type_error(wanted: str, value: Value) -> Fault:
    return Fault(f"type error: expected {wanted}, but found {describe(value)}")


def require(kind: str, value: Value) -> None:
    if type(value) not in KINDS[kind]:
        raise type_error(kind, value)


def check_operands(op: Op, operands: Sequence[Value]) -> None:
    wanted = _kinds_of_operands(op)
    for kind, operand in zip(wanted, operands, strict=False):
        if kind:
            require(kind, operand)
    if wanted and wanted[0] == GENERIC_KINDS[Ordered]:
        require("a string" if type(operands[0]) is str else "a number", operands[1])
    elif op is Op.CONCAT or op is Op.JOIN:
        for part in operands if op is Op.CONCAT else operands[0]:
            require("a string", part)


@cache
def _kinds_of_operands(op: Op) -> list[str | None]:
    signature = prelude.signature(op)
    return [_kind(parameter, signature) for parameter in signature.parameters]


def _kind(annotation: Annotation | None, signature: Signature) -> str | None:
    for bound in signature.quantifier.bounds if signature.quantifier else ():
        if bound.lower is annotation:
            annotation = bound.upper
    if isinstance(annotation, Basic):
        return BASIC_KINDS.get(annotation.name)
    return next((kind for form, kind in GENERIC_KINDS.items() if isinstance(annotation, form)), None)
