"""Diagnostics for other programs to read."""

from __future__ import annotations

from collections.abc import Iterable

from brick.diagnostics.data import Diagnostic
from brick.source import Span


def to_json(diagnostics: Iterable[Diagnostic]) -> list[dict[str, object]]:
    """Each diagnostic has its main place, and under `marks` all its places, the main one first."""
    return [
        {
            "severity": diagnostic.severity,
            "title": diagnostic.title,
            **_place(diagnostic.span),
            "marks": [{**_place(mark.span), "role": mark.role, "message": mark.message} for mark in diagnostic.marks],
            "hint": diagnostic.hint,
        }
        for diagnostic in diagnostics
    ]


def _place(span: Span) -> dict[str, object]:
    """Lines and columns count from 1, columns in code points. The end is just past the last character."""
    line, column = span.source.position(span.start)
    end_line, end_column = span.source.position(span.end)
    return {
        "path": span.source.path,
        "line": line,
        "column": column,
        "end_line": end_line,
        "end_column": end_column,
    }
