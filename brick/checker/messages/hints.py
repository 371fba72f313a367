"""The likely fix for a mismatch, many of them for habits from Lua, Python and JavaScript."""

from __future__ import annotations

from brick.checker import lattice
from brick.checker.lattice import ANY, ARRAY, BOOL, FLOAT, INT, NONE, SEQ, STRING, VOID, Head, Kind
from brick.checker.messages import words
from brick.checker.messages.story import Story
from brick.checker.provenance import How, Why
from brick.diagnostics.data import similar_name
from brick.semantics import prelude
from brick.source import Span

# What other languages call the functions of the prelude, and the methods of a Map.
_FUNCTIONS = {
    **dict.fromkeys(["length", "size", "count"], "len"),
    **dict.fromkeys(["append", "add", "insert"], "push"),
    **dict.fromkeys(["strip"], "trim"),
    **dict.fromkeys(["toUpperCase"], "upper"),
    **dict.fromkeys(["toLowerCase"], "lower"),
    **dict.fromkeys(["toString", "to_string"], "str"),
    **dict.fromkeys(["startswith", "startsWith"], "starts_with"),
    **dict.fromkeys(["endswith", "endsWith"], "ends_with"),
    **dict.fromkeys(["indexOf", "index"], "find"),
    **dict.fromkeys(["substring", "sub"], "substr"),
    **dict.fromkeys(["reduce"], "fold"),
    **dict.fromkeys(["toFixed"], "fixed"),
    **dict.fromkeys(["unwrap"], "expect"),
}
_MAP_METHODS = {
    **dict.fromkeys(["length", "len", "count"], "size"),
    **dict.fromkeys(["put", "add", "insert"], "set"),
    **dict.fromkeys(["contains", "containsKey", "includes"], "has"),
    **dict.fromkeys(["delete", "pop"], "remove"),
    **dict.fromkeys(["entries", "pairs"], "items"),
}


def hint(story: Story) -> str | None:
    if (context := story.context) and context.how is not How.SELF and not (context.how is How.BOUND and story.steps):
        # Two declarations disagree, and there is no expression to mend.
        return _for_quantifiers(story) if context.how is How.BOUND else None
    for find in (_for_quantifiers, _for_variance, _for_members, _for_tags, _for_sharing, _for_kinds):
        if found := find(story):
            return found
    return None


def _subject(story: Story, otherwise: str) -> str:
    """The text of the expression at fault, if that is short."""
    last = story.steps[-1] if story.steps else None
    text = last.span.text if last and last.how is How.USED and last not in story.nested else ""
    return text if text.replace(".", "_").isidentifier() and len(text) <= 24 else otherwise


def _is_map(head: Head) -> bool:
    return any(cls.is_map for cls in head.classes)


def _for_quantifiers(story: Story) -> str | None:
    made, asked = story.made, story.asked
    if call := story.recursive_call:
        if call.span.text.endswith("}"):
            return (
                f"in its own methods, and in the functions that they call, `{call.name}` has one type: "
                "turn the method that needs another into a function outside the class"
            )
        return f"inside its own recursion, `{call.name}` has one type, with the same type variables"
    if Why.ESCAPED in (made.why, asked.why):
        return (
            "what lies outside a `forall` has one type for all calls: pass it in as a parameter, or drop the `forall`"
        )
    if made.why is Why.RIGID and made.name and asked.why is Why.RIGID and asked.name:
        return f"use one variable for both, or add the bound `where {made.name} <: {asked.name}`"
    if made.why is Why.RIGID and made.name:
        return f"add a bound that says so, such as `where {made.name} <: {_as_type(story.wanted, made.name)}`"
    if asked.why is Why.RIGID and asked.name and story.given in lattice.NAMED.values():
        return f"to allow it, add the bound `where {story.given.name} <: {asked.name}`"
    return None


def _as_type(head: Head, variable: str) -> str:
    if head.classes:
        return " & ".join(cls.name for cls in words.most_derived(head))
    if head.kind is Kind.OBJECT:
        fields = (("var " if lattice.write(name) in head.labels else "") + f"{name}: …" for name in words.members(head))
        return "{" + ", ".join(fields) + "}"
    others = {lattice.ORDERED: f"ordered[{variable}]", SEQ: "seq[…]", ARRAY: "[…]"}
    return others.get(head) or head.name or "…"


def _for_variance(story: Story) -> str | None:
    """What an annotation lets its users put in, the value must be able to take."""
    if story.opening is None:
        return None
    head, name = story.opening.upper.head, story.opening.label[1:]
    if any(_is_map(outer.upper.head) for outer in story.descents):
        return "a Map may be written to, so its type arguments must match exactly"
    if head.kind is Kind.FUNCTION:
        return "the function must accept every argument that the annotation lets its callers pass"
    if head is ARRAY:
        return "`[t]` may be written to, so it takes only arrays of exactly `t`; to read them, write `seq[t]`"
    way = f"declare it with `def {name}`" if head.classes else f"write `{{{name}: t}}`"
    return f"`{name}` may be assigned, so its type must match exactly; if it is only read, {way}"


def _for_members(story: Story) -> str | None:
    given, wanted = story.given, story.wanted
    if wanted.kind is not Kind.OBJECT:
        return None
    if given.kind is not Kind.OBJECT:
        name = _FUNCTIONS.get(story.asked.name, story.asked.name)
        if story.asked.why is not Why.MEMBER or given is VOID or name not in prelude.public_names(types=False):
            return None
        alone = name in ("len", "pop", "str", "upper", "lower", "trim", "sort", "reverse", "words", "lines", "abs")
        return f"`{name}` is a function: write `{name}({_subject(story, 'x')}{'' if alone else ', …'})`"
    if absent := wanted.classes - given.classes:
        name = next(cls.name for cls in words.most_derived(wanted) if cls in absent)
        if any(cls.name == name for cls in given.classes):
            return f"two different classes are named `{name}`"
        if not given.classes and story.made.why is Why.MADE:
            return f"a struct is never an instance of a class: build one with `{name}{{…}}`"
        if not story.missing:
            return f"having the members of `{name}` is not enough: extend the class, or ask for a struct type"
        return None
    name = story.missing[0][1:]
    if lattice.read(name) in given.labels:
        if not given.classes:
            return f"`{{{name}: t}}` can only be read: write `{{var {name}: t}}`"
        if any(method.name == name for cls in given.classes for method in cls.methods):
            return "a method cannot be replaced: keep the function in a `var` field"
        return f"declare it with `var {name}` to allow assignment"
    if similar := (_is_map(given) and _MAP_METHODS.get(name)) or similar_name(name, words.members(given)):
        if not given.classes and story.steps and story.steps[-1].how is not How.USED:
            return f"one of `{name}` and `{similar}` may be misspelt"
        return f"did you mean `{similar}`?"
    if story.made.why is Why.ANNOTATION:
        return "an annotation hides every member that it does not mention"
    if not given.classes and not lattice.covariant(story.missing[0]):
        return f"a struct's fields are fixed when it is made: give it `{name}` from the start"
    return None


def _for_tags(story: Story) -> str | None:
    given, wanted = story.given, story.wanted
    if given.kind is not Kind.VARIANT:
        if wanted.kind is Kind.VARIANT and {tag.name for tag in wanted.tags} == {"None", "Some"}:
            return "write `@None` for no value" if given is VOID else "wrap the value: `@Some(…)`"
        return None
    names = {tag.name for tag in given.tags}
    if wanted.kind is not Kind.VARIANT:
        if wanted is BOOL and given.tags:
            return f"test for a tag with `is`: `{_subject(story, 'x')} is {words.tag_text(max(given.tags))}`"
        if names and names <= {"None", "Some"}:
            return "take the value out first, with `match`, `is @Some(x)`, `expect` or `value_or`"
        return "take the value out first, with `match` or `is`" if any(tag.arity for tag in given.tags) else None
    strangers = sorted(tag for tag in given.tags if not wanted.admits(tag))
    if not strangers:
        return "add an `else`" if story.asked.why is Why.PATTERN and wanted.known is None else None
    tag = strangers[0]
    if any(other.name == tag.name for other in wanted.tags):
        return f"name each of its values: `{words.tag_text(tag)}`" if story.asked.why is Why.PATTERN else None
    similar = similar_name(tag.name, (other.name for other in wanted.tags))
    guess = f"did you mean `@{similar}`?" if similar else None
    if story.asked.why is not Why.PATTERN:
        return guess
    return f"add `case {words.tag_text(tag)} do …`, or an `else`" + (f"; or {guess}" if guess else "")


def _for_sharing(story: Story) -> str | None:
    """The value went in at one call, and came out at another."""
    passed: dict[str, Span] = {}
    for step in story.steps:
        if step in story.nested:
            passed.clear()
        elif step.how is How.PASSED:
            passed[step.name] = step.span
        inward = passed.pop(step.name, None) if step.how is How.CALLED and words.quoted(step.name) else None
        if inward and not (step.span.start <= inward.start and inward.end <= step.span.end):
            return (
                f"`{step.name}` has one type for all these calls: only a function that is declared with `def`, "
                "outside its own recursion, gets a new type at each use"
            )
    return None


def _for_kinds(story: Story) -> str | None:
    given, wanted, made, asked = story.given, story.wanted, story.made, story.asked
    operator = asked.name if asked.why is Why.OPERATOR else ""
    if words.ends_function(made):
        return "return a value on every path"
    if words.lacks_value(given, made):
        return "give it a value; where there may be none, use `@None` and `@Some(x)`"
    if given is VOID and made.why is Why.PRELUDE and made.name in ("sort", "sort_by", "reverse", "push"):
        return f"`{made.name}` changes the array in place, and gives void"
    if wanted is NONE and asked.why is Why.ANNOTATION:
        return "no value has the type `none`: a `[none/t]` can be read and popped, but takes no items"
    if given is VOID and made.why is Why.MADE:
        return "where a value may be absent, use `@None` and `@Some(x)`"
    if given is STRING and operator == "+":
        return "to join strings, write `..`; `str` and `parse_int` convert between text and numbers"
    if given is STRING and operator == "*" and len(story.steps) == 1:
        return "repeat a string with `repeat(text, times)`"
    if given is ARRAY and operator in ("+", "..", "*"):
        return "make an array with `array(size, item)`" if operator == "*" else "add items to an array with `push`"
    if given is BOOL and operator in ("&", "|", "~", "^"):
        return f"on bools, write `{dict(zip('&|~^', ('and', 'or', 'not', '!='), strict=True))[operator]}`"
    if given is FLOAT and wanted is INT:
        if operator == "^":
            return "`^` is exclusive or: for a power, write `pow(x, y)`"
        if (made.cause or made).name == "/":
            return "`/` always gives a float: `//` divides ints"
        return "convert it with `int`, `floor`, `ceil` or `round`"
    if given.kind is Kind.FUNCTION and wanted.kind is not Kind.FUNCTION and wanted is not NONE:
        return f"to use its result, call it: `{_subject(story, 'f')}({'…' if given.size else ''})`"
    if wanted is BOOL and asked.why is Why.CONDITION:
        subject = _subject(story, "x")
        test = {
            INT: f"{subject} != 0",
            FLOAT: f"{subject} != 0",
            STRING: f'{subject} != ""',
            ARRAY: f"len({subject}) > 0",
        }
        return f"only a bool is true or false: write `{test[given]}`" if given in test else None
    if asked.why is Why.COMPARED:
        return "numbers and strings are never compared with each other" if given in (INT, FLOAT, STRING) else None
    if given is ANY and made.why is Why.ANNOTATION:
        return "nothing is known about an `any`: write a more exact type, or leave the annotation out"
    return _for_conversions(story) or _for_sequences(story)


def _for_conversions(story: Story) -> str | None:
    given, wanted = story.given, story.wanted
    if story.parent and story.parent.lower.head is STRING:
        return "the items of a string are strings"
    if wanted is STRING and (given in (INT, FLOAT, BOOL) or story.asked.name == ".."):
        subject = _subject(story, "x")
        return f'turn it into text with `str({subject})` or `"${{{subject}}}"`'
    if given is STRING and wanted in (INT, FLOAT):
        if story.asked.why is Why.INDEX:
            return "to look things up by name, use a `Map`"
        return "`parse_int` and `parse_float` read a number from a string"
    if wanted is lattice.ORDERED:
        return "only numbers and strings are ordered: compare a part of it" + (
            ", with `sort_by`" if story.asked.name == "sort" else ""
        )
    return None


def _for_sequences(story: Story) -> str | None:
    given, wanted, why = story.given, story.wanted, story.asked.why
    if wanted.kind is Kind.OPEN_TUPLE and given in (ARRAY, STRING, SEQ):
        return f"index it with brackets: `{_subject(story, 'xs')}[{story.asked.name or 0}]`"
    if wanted not in (SEQ, ARRAY):
        return None
    if given is STRING:
        return "strings cannot be changed: build a new one with `substr` and `..`"
    if given is SEQ:
        return "a `seq` may be a string, so it can only be read: write `[t]` for an array"
    if _is_map(given):
        ways = {Why.INDEX: "`.get(key)` and `.set(key, value)`", Why.LOOP: "`.keys()`, `.values()` or `.items()`"}
        return f"a Map has methods for this: {ways.get(why, '`.size()`, `.keys()`, `.values()` and `.items()`')}"
    if given is INT and why is Why.LOOP:
        return f"to count, write `range({_subject(story, 'n')})`"
    if lattice.is_tuple(given) and why is Why.INDEX:
        return f"a tuple's components are `{_subject(story, 't')}.0`, `.1` and so on"
    if given.kind is Kind.OBJECT and why is Why.INDEX:
        return "a field is read with a dot; to look things up by a key, use a `Map`"
    return None
