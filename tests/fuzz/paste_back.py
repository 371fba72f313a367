"""If `f: T` is printed for a top-level function, `def g: T = function(x, …) = f(x, …)` checks."""

from typing import NamedTuple

from brick.checker.check import Checker, check
from brick.checker.lattice import Kind
from brick.checker.types import Term, Var
from brick.diagnostics.data import Rejected
from brick.diagnostics.render import render
from brick.semantics.modules import load_source
from brick.semantics.program import Function
from brick.source import Source


class Pasted(NamedTuple):
    name: str
    line: str
    at: int  # where in the text
    errors: str = ""
    exemption: str | None = None


def paste_back(program):
    """Tries every function, exempt or not, and says why each that fails is exempt, if it is."""
    checker = Checker()
    checked = checker.check(program)
    pastes = {
        variable: _paste(program, variable, function, checked.type_of(variable))
        for groups in program.main.facts.groups.values()
        for group in groups
        for variable, function in group.items()
        if isinstance(function, Function) and variable in program.top_level and variable in checker.locations
        if checked.type_of(variable) != "any" or not function.annotation  # `def f: any = function…` hides the function
    }
    # All at once is the quick way to hear that all is well.
    if not pastes or not _errors(program, pastes.values()):
        return list(pastes.values())
    return [
        paste._replace(errors=errors, exemption=_exemption(program, checker, variable) if errors else None)
        for variable, paste in pastes.items()
        for errors in [_errors(program, [paste])]
    ]


def failures(pastes):
    return [f"{paste.line}\n{paste.errors}" for paste in pastes if paste.errors and not paste.exemption]


def _paste(program, variable, function, printed):
    """At the end, where the types have the printed names, unless `f` is hidden by then or no path comes there."""
    later = [s for s in program.main.block.statements if s.span.start > variable.span.start]
    rivals = [other.span.start for other in program.top_level if other.name == variable.name]
    ends = [s.span.start for s in later if getattr(s, "call", None) in program.main.facts.halts]
    ends += [s.span.start for s in later if any(s.span.start <= rival < s.span.end for rival in rivals)]
    text = program.source.text
    at = text.rfind("\n", 0, min(ends)) + 1 if ends else len(text)
    names = ", ".join(f"pasted_{index}" for index in range(len(function.code.parameters)))
    return Pasted(variable.name, f"def pasted: {printed} = function({names}) = {variable.name}({names})", at)


def _errors(program, pastes):
    text = program.source.text
    for paste in sorted(pastes, key=lambda paste: -paste.at):
        text = f"{text[: paste.at]}\n{paste.line}\n{text[paste.at :]}"
    try:
        again = load_source(Source(program.source.path, text))
        found = [*again.diagnostics, *check(again).diagnostics]
    except Rejected as rejected:
        found = rejected.diagnostics
    return "".join(render(diagnostic) for diagnostic in found if diagnostic.severity == "error")


def _exemption(program, checker, variable):
    """The contract's four, read from the checker's graph and not from the printed text."""
    location, visible = checker.locations[variable], program.type_names.values()

    def is_hidden(cls):
        return cls not in visible and not (cls.span.in_prelude and cls.name not in program.type_names)

    parts = _reachable([checker.instantiate(location, variable.span)])
    bindings = _reachable([other.type for other in checker.statics.values() if other.level is None])
    heads = [part.head for part in parts if isinstance(part, Term)]
    tags = {tag for head in heads for tag in head.tags}
    reasons = {
        "shares a variable": any(isinstance(part, Var) and part in bindings for part in parts),
        "names a hidden class": any(is_hidden(cls) for head in heads for cls in head.classes),
        "assigns to a component": any(head.kind is Kind.PATCH for head in heads),
        "has a tag of two sizes": len({tag.name for tag in tags}) < len(tags),
    }
    return next((reason for reason, applies in reasons.items() if applies), None)


def _reachable(roots):
    found, seen = list(roots), set(roots)
    for part in found:
        if isinstance(part, Var):
            around = [*part.uppers, *(lower for alike in part.lowers.values() for lower in alike)]
        else:
            around = part.args.values() if isinstance(part, Term) else ()
        found += [other for other in dict.fromkeys(around) if other not in seen]
        seen.update(around)
    return seen
