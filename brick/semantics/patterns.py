"""The rules on a `match`'s patterns that need no types."""

from __future__ import annotations

from brick.diagnostics.data import Mark, warning
from brick.semantics.entities import Tag
from brick.semantics.names import Names, count
from brick.syntax import nodes

KINDS = {Tag: "a tag", int: "an int", str: "a string", bool: "a bool"}


def check_patterns(node: nodes.Match, names: Names) -> bool:
    """Whether the match has a meaning."""
    patterns = [pattern for case in node.cases for pattern in case.patterns]
    if not patterns:
        return True
    kind = type(pattern_key(patterns[0]))
    if stranger := next((p for p in patterns if type(pattern_key(p)) is not kind), None):
        names.error(
            f"this pattern is {KINDS[type(pattern_key(stranger))]}, but the first is {KINDS[kind]}",
            stranger.span,
            Mark(patterns[0].span, "the first pattern"),
            hint="the patterns of a match are all tags, or all literals of one type",
        )
        return False
    return all([_bind_alone(node, names), _distinct(patterns, names), _cover(node, kind, patterns, names)])


def pattern_key(pattern: nodes.Pattern) -> Tag | int | str | bool:
    """What a pattern tests for."""
    return Tag(pattern.tag, len(pattern.names)) if isinstance(pattern, nodes.TagPattern) else pattern.value


def bound_names(pattern: nodes.Pattern) -> list[nodes.Word]:
    return [name for name in pattern.names if name.text != "_"] if isinstance(pattern, nodes.TagPattern) else []


def _bind_alone(node: nodes.Match, names: Names) -> bool:
    shared = [case for case in node.cases if len(case.patterns) > 1]
    bound = [name for case in shared for pattern in case.patterns for name in bound_names(pattern)]
    if bound:
        hint = "write `_` here, or give the pattern a `case` of its own"
        names.error("patterns joined by commas cannot bind names", bound[0].span, hint=hint)
    return not bound


def _distinct(patterns: list[nodes.Pattern], names: Names) -> bool:
    seen: dict[object, nodes.Pattern] = {}
    for pattern in patterns:
        key = pattern_key(pattern)
        first = seen.setdefault(key.name if isinstance(key, Tag) else key, pattern)
        earlier = pattern_key(first)
        if isinstance(key, Tag) and isinstance(earlier, Tag) and key != earlier:
            title = f"`@{key.name}` has {count(key.arity, 'value')} here, and {earlier.arity} in an earlier pattern"
            names.error(title, pattern.span, Mark(first.span, "the earlier pattern"))
            return False
        if first is not pattern:
            mark = Mark(first.span, "this one fits first")
            names.report(warning("this pattern is never reached", pattern.span, mark))
    return True


def _cover(node: nodes.Match, kind: type, patterns: list[nodes.Pattern], names: Names) -> bool:
    missing = {True, False} - {pattern_key(pattern) for pattern in patterns}
    if node.otherwise and kind is bool and not missing:
        names.report(warning("this `else` is never reached", node.otherwise.span))
    if node.otherwise or kind is Tag or (kind is bool and not missing):
        return True
    if kind is bool:
        word = "true" if True in missing else "false"
        names.error(f"this match has no case for `{word}`", node.subject.span, hint=f"add `case {word}` or `else`")
    else:
        title = f"a match on {KINDS[kind]} needs an `else`"
        names.error(title, node.subject.span, hint="no list of literals covers them all: add `else do …`")
    return False
