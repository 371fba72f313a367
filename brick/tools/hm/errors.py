"""Equations that have no solution, in words."""

from __future__ import annotations

from brick.diagnostics.data import Diagnostic, Mark, error
from brick.semantics.names import count, did_you_mean
from brick.source import Span
from brick.tools.hm.display import Printer
from brick.tools.hm.types import ASSIGNABLE, NUMBER, ORDERED, SEQUENCE, Term, Type, Var, find
from brick.tools.hm.unify import Infinite, Mismatch, Missing

OVERLOADINGS = {NUMBER: "a number", ORDERED: "a number or a string", SEQUENCE: "an array or a string"}
RECURSION_HINT = (
    "Hindley-Milner infers no recursive type. For a list or a tree, declare one and annotate with it:\n"
    "`type Tree = @Leaf | @Node(Tree, Tree)`"
)


def not_covered(what: str, span: Span) -> Diagnostic:
    hint = "it has no classes and no subtyping; the default, `--system subtyping`, checks the whole language"
    return error(f"Hindley-Milner does not cover {what}", span, hint=hint)


def broken_promise(name: str, declared: Span, became: Type, fault: str) -> Diagnostic:
    title = f"`forall` promises that `{name}` can be any type, but {fault.format(words(became, Printer()))}"
    return error(title, declared, *_elsewhere(declared, Mark(became.origin, "because of this", "origin")))


def words(type_: Type, printer: Printer) -> str:
    type_ = find(type_)
    if isinstance(type_, Var) and type_.among in OVERLOADINGS:
        return OVERLOADINGS[type_.among]
    return f"`{printer.show(type_)}`"


def explain(problem: Mismatch, found: Type, wanted: Type, span: Span, hint: str | None) -> Diagnostic:
    """`found` and `wanted` are the whole sides of the equation, and `problem` has the parts that differ."""
    printer = Printer()
    if isinstance(problem, Infinite):
        inner, outer = printer.show(problem.found), printer.show(problem.wanted)
        title = f"this needs an infinite type, which the occurs check forbids: `{inner}` = `{outer}`"
        return error(title, span, hint=RECURSION_HINT)
    if isinstance(problem, Missing):
        return _missing(problem, span, printer)
    made, asked = words(problem.found, printer), words(problem.wanted, printer)
    whole = find(found) is problem.found
    note = "" if whole else f"this is {words(found, printer)}, and has to be {words(wanted, printer)}"
    marks = _elsewhere(
        span,
        Mark(problem.found.origin, f"{made} comes from here", "origin"),
        Mark(problem.wanted.origin, f"{asked} comes from here"),
    )
    if {made, asked} == {"`int`", "`float`"}:
        hint = "without subtyping an int is not a float: convert it with `float(…)`"
    return error(f"expected {asked}, but found {made}", span, *marks, note=note, hint=hint)


def _missing(problem: Missing, span: Span, printer: Printer) -> Diagnostic:
    label, having, lacking = problem.label, problem.having, problem.lacking
    found, wanted = problem.found, problem.wanted
    assert isinstance(found, Term) and isinstance(wanted, Term)
    shown, hint = f"`{printer.show(lacking)}`", None
    has, lacks = having.parts[label].origin, "this is where its shape is fixed"
    match having.name:
        case "function":
            given, asked = count(len(found.parts) - 1, "argument"), len(wanted.parts) - 1
            title, has = f"this function takes {given}, but one that takes {asked} is needed here", span
            lacks, lacking = "it comes from here", found
        case "payload":
            title = f"one tag has {count(len(found.parts), 'value')} in one place, and {len(wanted.parts)} in another"
            has, lacks = having.origin, f"here it has {len(lacking.parts)}"
        case "variant":
            title, lacks = f"the tag `@{label}` is not among {shown}", "these are all the tags that can be"
            hint = "a `match` without `else` fixes the tags of its subject"
        case "tuple":
            title = f"the tuple {shown} has no component {label}"
        case _ if label == ASSIGNABLE:
            title = f"{shown} is not a struct, so its members cannot be assigned"
        case _:
            title = f"{shown} has no field `{label}`"
            hint = did_you_mean(str(label), map(str, lacking.parts.keys() - {ASSIGNABLE}))
            if hint is None and having.rest is None:
                hint = "without subtyping, structs that meet in one place must have the same fields"
    marks = _elsewhere(span, Mark(has, "it is here"), Mark(lacking.origin, lacks, "origin"))
    return error(title, span, *marks, hint=hint)


def _elsewhere(span: Span, *marks: Mark) -> list[Mark]:
    return [mark for mark in marks if mark.span != span and not mark.span.in_prelude]
