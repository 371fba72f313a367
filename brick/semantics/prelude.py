"""The declarations of prelude.brick, each parsed when it is first asked for."""

from __future__ import annotations

import os
import re
from functools import cache

from brick.semantics.annotations import Signature
from brick.semantics.names import Names
from brick.semantics.operations import Op
from brick.semantics.scopes import Scope
from brick.semantics.types import Types
from brick.source import Source
from brick.syntax import nodes
from brick.syntax.parser import parse

OPERATIONS = {op.value: op for op in Op}


@cache
def source() -> Source:
    with open(os.path.join(os.path.dirname(__file__), "prelude.brick"), encoding="utf-8") as file:
        return Source("<prelude>", file.read(), is_prelude=True)


@cache
def _stretches() -> dict[tuple[str, bool], tuple[int, int]]:
    """Where each declaration stands, by its name and whether that is a type's."""
    text = source().text
    heads = list(re.finditer(r"^(def|class|type) (\w+)", text, re.MULTILINE))
    ends = [*(head.start() for head in heads[1:]), len(text)]
    return {(head[2], head[1] != "def"): (head.start(), end) for head, end in zip(heads, ends, strict=True)}


def public_names(*, types: bool) -> list[str]:
    return [name for name, is_type in _stretches() if is_type == types and not name.startswith("_")]


@cache
def declaration(name: str, is_type: bool) -> nodes.Declaration | None:
    stretch = _stretches().get((name, is_type))
    if stretch is None:
        return None
    [run] = parse(source(), *stretch).statements
    assert isinstance(run, nodes.Run)
    return run.declarations[0]


@cache
def signature(op: Op) -> Signature:
    """The type that the prelude states for an operation."""
    declared = declaration(op.value, False)
    assert isinstance(declared, nodes.FunctionDeclaration)
    types = Types(Names(lambda name, is_type: None), set())
    return types.signature(declared.function, declared.name.span, Scope())[0]
