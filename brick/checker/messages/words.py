"""Plain words for heads, origins and steps."""

from __future__ import annotations

from collections.abc import Iterable

from brick.checker import lattice
from brick.checker.lattice import Head, Kind
from brick.checker.provenance import How, Origin, Step, Why
from brick.semantics.entities import Class, Tag
from brick.source import Span

_BASIC = {
    lattice.NONE: "a value of type `none`",
    lattice.ANY: "a value of any type",
    lattice.VOID: "void",
    lattice.BOOL: "a bool",
    lattice.INT: "an int",
    lattice.FLOAT: "a float",
    lattice.STRING: "a string",
    lattice.ORDERED: "a number or a string",
    lattice.SEQ: "an array or a string",
    lattice.ARRAY: "an array",
}


def count(number: int, noun: str) -> str:
    return f"{number or 'no'} {noun}{'' if number == 1 else 's'}"


def listed(items: Iterable[str], last: str = "and") -> str:
    names = list(items)
    if len(names) > 6:
        names[5:] = [f"{len(names) - 5} more"]
    return f" {last} ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def quoted(text: str, otherwise: str = "") -> str:
    """Source text in backticks, if it is short enough to read in a sentence."""
    return f"`{text}`" if 0 < len(text) <= 30 and "\n" not in text else otherwise


def tag_text(tag: Tag) -> str:
    return f"@{tag.name}({', '.join('_' * tag.arity)})" if tag.arity else f"@{tag.name}"


def most_derived(head: Head) -> list[Class]:
    inherited = {ancestor for cls in head.classes for ancestor in cls.linearisation[1:]}
    return sorted(head.classes - inherited, key=lambda cls: (cls.name, cls.span.source.path, cls.span.start))


def members(head: Head) -> list[str]:
    """The names that users can write: the hidden ones of `super` have a dot."""
    return sorted({label[1:] for label in head.labels if "." not in label})


def instance(classes: Iterable[Class]) -> str:
    return f"an instance of {listed(f'`{cls.name}`' for cls in classes)}"


def noun(head: Head) -> str:
    match head.kind:
        case Kind.FUNCTION:
            return "a function"
        case Kind.TUPLE:
            return f"a tuple of {head.size}"
        case Kind.OPEN_TUPLE:
            return f"a tuple of {head.size} or more" if head.size > 1 else "a tuple"
        case Kind.PATCH:
            return "a changed tuple"
        case Kind.OBJECT if any(cls.is_map for cls in head.classes):
            return "a Map"
        case Kind.OBJECT:
            return instance(most_derived(head)) if head.classes else "a struct"
        case Kind.VARIANT if head.tags and head.known is None:
            return listed((f"`{tag_text(tag)}`" for tag in sorted(head.tags)), "or")
        case Kind.VARIANT:
            return "a variant"
    return _BASIC[head]


def given(head: Head, origin: Origin) -> str:
    """What a value is."""
    if origin.why is Why.RIGID and origin.name:
        return f"a value of type `{origin.name}`"
    return "a `seq`" if head is lattice.SEQ else noun(head)


def wanted(head: Head, origin: Origin) -> str:
    """What a demand asks for."""
    if origin.why in (Why.RIGID, Why.ESCAPED) and origin.name:
        return f"a value of type `{origin.name}`"
    if head is lattice.FLOAT and origin.why is not Why.ANNOTATION:
        return "a number"
    if head.kind is Kind.OBJECT and not head.classes and head.labels:
        return f"a struct with {listed(f'`{name}`' for name in members(head))}"
    return noun(head)


def ends_function(origin: Origin) -> bool:
    return origin.why is Why.MADE and origin.span.text == "end"


def lacks_value(head: Head, origin: Origin) -> bool:
    """Whether this is the `void` of a variable, field or `return` that was given no value."""
    return head is lattice.VOID and origin.why is Why.MADE and origin.span.text not in ("void", "end")


def at_origin(head: Head, origin: Origin) -> str:
    what = given(head, origin)
    match origin.why:
        case Why.OPERATOR:
            return f"`{origin.name}` gives {what} here"
        case Why.PRELUDE if head.kind is Kind.FUNCTION:
            subject = "this function" if origin.span.text == origin.name else "the method of this"
            return f"{subject} takes {count(head.size, 'argument')}"
        case Why.PRELUDE if origin.name:
            return f"{quoted(origin.name, 'this call')} gives {what}"
        case Why.ANNOTATION if head.kind is Kind.FUNCTION:
            return f"this takes {count(head.size, 'argument')}"
        case Why.ANNOTATION | Why.PRELUDE:
            return f"this annotation makes it {what}"
        case Why.IMPLIED:
            return f"this use makes it {what}"
        case Why.RIGID:
            known = "could be any type" if head is lattice.ANY else f"is only known to be {noun(head)}"
            return f"{quoted(origin.name, 'this')} {known}"
        case Why.ESCAPED:
            return f"outside its `forall`, {quoted(origin.name, 'this')} counts as {what}"
    if ends_function(origin):
        return "the function can reach its end, and then returns void"
    if lacks_value(head, origin):
        return "no value is given here, so it is void"
    if head.kind is Kind.FUNCTION:
        return f"this function takes {count(head.size, 'argument')}"
    if head.kind is Kind.OBJECT and not head.classes and head.labels:
        return f"this struct has {listed(f'`{name}`' for name in members(head))}"
    return f"this is {what}"


def at_demand(head: Head, origin: Origin) -> str:
    what = wanted(head, origin)
    match origin.why:
        case Why.OPERATOR | Why.PRELUDE if origin.name:
            return f"`{origin.name}` needs {what}"
        case Why.ANNOTATION if head.kind is Kind.FUNCTION:
            return f"this asks for a function of {count(head.size, 'argument')}"
        case Why.ANNOTATION:
            return f"this annotation asks for {what}"
        case Why.RIGID:
            return f"each use may choose another type for {quoted(origin.name, 'this')}"
        case Why.ESCAPED:
            return f"nothing from outside its `forall` is known to have the type {quoted(origin.name, 'of this')}"
        case Why.COMPARED:
            return f"the other side of the comparison is {'a string' if origin.name == 'string' else 'a number'}"
        case Why.CALL:
            return f"called here with {count(head.size, 'argument')}"
        case Why.MEMBER:
            writes = any(not lattice.covariant(label) for label in head.labels)
            return f"`.{origin.name}` is {'assigned' if writes else 'used'} here"
        case Why.PATTERN if head.kind is Kind.VARIANT:
            return f"matched here against {listed(f'`{tag_text(tag)}`' for tag in sorted(head.tags)) or 'no case'}"
        case Why.UNPACK:
            return f"taken apart into {head.size} here"
    return f"this needs {what}"


def at_step(step: Step) -> str:
    name = quoted(step.name)
    match step.how:
        case How.NAMED:
            return f"given to {name or 'a variable'} here"
        case How.ASSIGNED:
            return f"assigned to {name or 'a variable'} here"
        case How.STORED:
            return f"stored in {name} here" if name else "stored here"
        case How.PASSED:
            return f"passed to {name} here" if name else "passed here"
        case How.CALLED:
            return f"it comes back from {name or 'this call'}"
        case How.RETURNED:
            return "it is the result here"
        case How.GIVEN:
            return "this must fit the annotation"
    return "it arrives here"


def balanced(span: Span) -> Span:
    """An expression's span stops inside the parentheses of its first and last operands. Take them in."""
    text, start, end = span.source.text, span.start, span.end
    depth = lowest = 0
    for character in span.text if '"' not in span.text else "":
        depth += (character == "(") - (character == ")")
        lowest = min(lowest, depth)
    for _ in range(-lowest):
        start -= text[start - 1 : start] == "("
    for _ in range(depth - lowest):
        end += text[end : end + 1] == ")"
    return Span(span.source, start, end)
