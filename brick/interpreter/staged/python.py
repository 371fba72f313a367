"""Short ways to build Python's syntax tree. A program's text only ever enters it as a constant."""

from __future__ import annotations

import ast
from collections.abc import Sequence
from typing import Any

LOAD, STORE = ast.Load(), ast.Store()


def constant(value: Any) -> ast.expr:
    return ast.Constant(value)


def load(name: str) -> ast.expr:
    return ast.Name(name, LOAD)


def assign(name: str, value: ast.expr) -> ast.stmt:
    return ast.Assign([ast.Name(name, STORE)], value)


def remember(name: str, value: ast.expr) -> ast.expr:
    return ast.NamedExpr(ast.Name(name, STORE), value)


def call(function: ast.expr, *arguments: ast.expr) -> ast.expr:
    return ast.Call(function, list(arguments), [])


def item(sequence: ast.expr, index: int) -> ast.expr:
    return ast.Subscript(sequence, constant(index), LOAD)


def compare(left: ast.expr, operator: type[ast.cmpop], right: ast.expr) -> ast.expr:
    return ast.Compare(left, [operator()], [right])


def negation(test: ast.expr) -> ast.expr:
    return ast.UnaryOp(ast.Not(), test)


def junction(operator: type[ast.boolop], tests: Sequence[ast.expr]) -> ast.expr:
    flat: list[ast.expr] = []
    for test in tests:
        flat += test.values if isinstance(test, ast.BoolOp) and isinstance(test.op, operator) else [test]
    return ast.BoolOp(operator(), flat) if len(flat) > 1 else flat[0]


def define(name: str, parameters: Sequence[str], defaults: list[ast.expr], body: list[ast.stmt]) -> ast.stmt:
    arguments = ast.arguments([], [ast.arg(parameter) for parameter in parameters], None, [], [], None, defaults)
    fields: dict[str, Any] = {"decorator_list": [], "type_params": []}
    return ast.FunctionDef(name, arguments, body, **{f: v for f, v in fields.items() if f in ast.FunctionDef._fields})


def finish(module: ast.Module, needless: set[ast.stmt]) -> None:
    """Drop the needless statements, and give each node that has no line number that of its parent."""
    pending: list[tuple[Any, int]] = [(module, 1)]
    while pending:
        node, line = pending.pop()
        fields = vars(node)
        line = fields.setdefault("lineno", line)
        fields["col_offset"] = 0
        for name, value in fields.items():
            if type(value) is list:
                if name in ("body", "orelse"):
                    value[:] = [statement for statement in value if statement not in needless]
                    value += [ast.Pass()] if name == "body" and not value else []
                pending += [(child, line) for child in value if isinstance(child, ast.AST)]
            elif isinstance(value, ast.expr | ast.arguments):
                pending.append((value, line))
