"""What is wrong with a program, as data. Other modules decide how it looks."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from brick.source import Span


class Mark(NamedTuple):
    """A place that a diagnostic points at, and what happens there."""

    span: Span
    message: str = ""
    # The way of a bad value: where it was made, each step that carried it, and where it was used.
    role: Literal["origin", "step", "use", "note"] = "note"


class Diagnostic(NamedTuple):
    """One error or warning. The first mark is its main place."""

    severity: Literal["error", "warning"]
    title: str
    marks: tuple[Mark, ...]
    hint: str | None = None

    @property
    def span(self) -> Span:
        return self.marks[0].span


def error(title: str, span: Span, *others: Mark, note: str = "", hint: str | None = None) -> Diagnostic:
    return Diagnostic("error", title, (Mark(span, note, "use"), *others), hint)


def warning(title: str, span: Span, *others: Mark, note: str = "", hint: str | None = None) -> Diagnostic:
    return Diagnostic("warning", title, (Mark(span, note, "use"), *others), hint)


def has_errors(diagnostics: Iterable[Diagnostic]) -> bool:
    return any(diagnostic.severity == "error" for diagnostic in diagnostics)


def similar_name(name: str, candidates: Iterable[str]) -> str | None:
    """The candidate that `name` is most likely a slip for."""
    from difflib import get_close_matches

    by_lower = {candidate.lower(): candidate for candidate in sorted(candidates) if candidate != name}
    close = get_close_matches(name.lower(), by_lower, n=1, cutoff=0.7)
    return by_lower[close[0]] if close else None


class Rejected(Exception):
    """The program cannot be taken any further. Exit status 1."""

    def __init__(self, diagnostics: Sequence[Diagnostic]) -> None:
        super().__init__(diagnostics[0].title)
        self.diagnostics = diagnostics


class Unable(Exception):
    """The command or its surroundings are at fault, and the program is not. Exit status 2."""
