"""Tokens to a tree: the loop that runs the LALR tables."""

from __future__ import annotations

import gc
from collections.abc import Iterable
from typing import Any

from brick.diagnostics.data import Diagnostic, Rejected, error
from brick.source import Source, Span
from brick.syntax import nodes
from brick.syntax.builder import Builder
from brick.syntax.lexer import Token, tokens
from brick.syntax.limits import MAX_ERRORS, MAX_NESTING
from brick.syntax.tables import TABLES

# No level of nesting takes this many entries of the stack.
_MAX_STACK = 20 * MAX_NESTING


def parse(source: Source, start: int = 0, end: int | None = None) -> nodes.Block:
    """The tree of a source, or of a stretch of it. Raises `Rejected` with all its syntax errors."""
    end = len(source.text) if end is None else end
    parser = Parser(source, start)
    collecting = gc.isenabled()
    gc.disable()  # a tree has no cycles, and looking for them would take a third of the time
    try:
        stuck_at = parser.feed(tokens(source.text, start, end))
    finally:
        if collecting:
            gc.enable()
    if stuck_at is not None:
        from brick.syntax.errors.recovery import all_errors

        raise Rejected(all_errors(source, start, end))
    return parser.finish()


class Parser:
    """A stack of states, each with the value and the start of the symbol that led to it."""

    def __init__(self, source: Source, start: int) -> None:
        self.builder = Builder(source)
        self.states = [TABLES.start]
        self.values: list[Any] = [None]  # an absent part of a rule points at this None
        self.starts = [start]
        self.end = start  # of the last token taken

    @property
    def tree(self) -> nodes.Block:
        tree: nodes.Block = self.values[-1]
        return tree

    def finish(self) -> nodes.Block:
        """The tree, once all tokens are taken. Raises `Rejected` for what the grammar let through."""
        if errors := self.builder.errors or _check_depth(self.tree):
            raise Rejected(errors[:MAX_ERRORS])
        return self.tree

    def feed(self, stream: Iterable[Token]) -> Token | None:
        """Take tokens until one does not fit, and give that one."""
        actions, rules, accept = TABLES.actions, TABLES.rules, TABLES.accept
        builder, states, values, starts = self.builder, self.states, self.values, self.starts
        source, new = builder.source, tuple.__new__
        state = states[-1]
        for token in stream:
            builder.upcoming = token
            kind = token[0]
            while (action := actions[state].get(kind)) is not None and action < 0:
                symbol, size, method, parts = rules[~action]
                if size == 1 and not method:  # most steps only rename the top of the stack
                    state = states[-1] = actions[states[-2]][symbol]
                    continue
                start = starts[-size] if size else self.end
                if method:
                    span = new(Span, (source, start, self.end))  # Span(…), at a third of the cost
                    value = getattr(builder, method)(span, *[values[part] for part in parts])
                else:
                    value = values[parts[0]]
                base = len(states) - size
                state = actions[states[base - 1]][symbol]
                states[base:], values[base:], starts[base:] = (state,), (value,), (start,)
            if action is None:
                return None if state == accept else token
            if len(states) > _MAX_STACK:
                return ("TOO_DEEP", *token[1:])
            state = action
            states.append(state)
            values.append(token)
            starts.append(token[2])
            self.end = token[3]
        return None


def _check_depth(tree: nodes.Block) -> list[Diagnostic]:
    """Chains such as `a.b.c` are read in a loop, so only the tree shows how deep they are."""
    pending: list[tuple[nodes.Node, int]] = [(tree, -1)]
    while pending:
        node, depth = pending.pop()
        depth += isinstance(node, nodes.Expr | nodes.Type | nodes.Block)
        if depth > MAX_NESTING:
            return [too_deep(node.span)]
        # Each level takes at least a character, so most nodes are too short to need a look inside.
        if depth + node.span.end - node.span.start > MAX_NESTING:
            # `[t]` holds one node twice.
            pending += [(child, depth) for child in reversed(dict.fromkeys(node.children()))]
    return []


def too_deep(span: Span) -> Diagnostic:
    hint = "give some of the inner parts names of their own"
    return error(f"this is nested too deeply: the limit is {MAX_NESTING} levels", span, hint=hint)
