"""Diagnostics for mismatches and conflicts: one for each mistake."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from brick.checker import lattice
from brick.checker.lattice import Kind
from brick.checker.messages import words
from brick.checker.messages.hints import hint
from brick.checker.messages.story import Story
from brick.checker.parameters import Conflict
from brick.checker.provenance import How, Mismatch, Step, Why
from brick.diagnostics.data import Diagnostic, Mark
from brick.source import Span

MAX_STEPS = 4
MAX_MARKS = 16

# These demands stand in a declaration, so the mistake is more likely where the value was handed over.
_DECLARED = (Why.ANNOTATION, Why.RIGID, Why.ESCAPED, Why.PRELUDE, Why.COMPARED)
_STORES = (How.NAMED, How.ASSIGNED, How.STORED)


def explain_mismatches(mismatches: Iterable[Mismatch]) -> list[Diagnostic]:
    stories = [Story(mismatch) for mismatch in mismatches]
    stories = [story for story in stories if not _follows(story)] or stories
    # Where a function's own uses of a parameter disagree, so will every argument.
    hopeless = {story.asked.span for story in stories if story.made.why is Why.IMPLIED}
    stories = [story for story in stories if story.made.why is Why.IMPLIED or story.asked.span not in hopeless]
    found: list[Diagnostic] = []
    mistakes: dict[object, int] = {}
    for story in stories:
        diagnostic = _diagnostic(story)
        keys = list(_identities(story, diagnostic))
        index = next((mistakes[key] for key in keys if key in mistakes), len(found))
        if index == len(found):
            found.append(diagnostic)
        else:
            found[index] = _with_more(found[index], diagnostic, story)
        for key in keys:
            mistakes.setdefault(key, index)
    return found


def _follows(story: Story) -> bool:
    """An assignment to a component fails along with the tuple that was there before, unless the place forbids it."""
    return story.given.kind is Kind.PATCH and story.wanted is not lattice.NONE


def _identities(story: Story, diagnostic: Diagnostic) -> Iterator[object]:
    """Two mismatches are one mistake when they have one of these in common."""
    yield diagnostic.span, story.asked.span  # several values at one use
    last = story.steps[-1] if story.steps else None
    if call := story.recursive_call:
        yield call.span
    for side in (story.made, story.asked):
        if side.why is Why.RIGID:  # one expression needs two bounds
            yield side.span, diagnostic.span.line
    if story.asked.why is Why.INDEX:  # the subject and its index
        yield story.asked.span, diagnostic.span.line
    if story.asked.why is Why.COMPARED:  # each side may be blamed for not being like the other
        yield diagnostic.span, Why.COMPARED
    if story.asked.why is Why.OPERATOR and last and last.how is How.USED:  # both operands
        yield story.asked.span, diagnostic.title
    if (context := story.context) and context.how in (How.OVERRIDE, How.ANCESTOR, How.BOTH, How.DECLARED_BOUND):
        yield context.span, context.name
    elif first := next((step for step in story.steps if step.how in (*_STORES, How.PASSED, How.GIVEN)), None):
        yield story.made.span, first.span, story.wanted  # one value at several uses
    if story.asked.why is Why.ANNOTATION and last and last in story.nested:  # several parts of one value
        yield diagnostic.span


def _with_more(first: Diagnostic, other: Diagnostic, story: Story) -> Diagnostic:
    marked = {mark.span for mark in first.marks}
    more = [
        Mark(words.balanced(story.made.span), words.at_origin(story.given, story.made), "note"),
        Mark(other.span, other.marks[0].message, "note"),
    ]
    fresh = {mark.span: mark for mark in more if mark.span not in marked}
    return first._replace(marks=(*first.marks, *fresh.values())[:MAX_MARKS])


def _diagnostic(story: Story) -> Diagnostic:
    made, asked, context = story.made, story.asked, story.context
    origin = Mark(made.span, words.at_origin(story.given, made), "origin")
    if story.opening:
        origin = origin._replace(message=f"this annotation lets its users put in {words.noun(story.given)}")
    use = Mark(asked.span, words.at_demand(story.wanted, asked), "use")
    steps = [step for step in story.steps if step not in story.nested or step.how is not How.USED]
    last = steps[-1] if steps else None
    title, notes = _title(story), list[Mark]()

    if context and context.how is not How.SELF and (context.how is not How.BOUND or not last):
        main = Mark(context.span, "", "use")
    elif last and last.how is How.USED and asked.why in (Why.OPERATOR, Why.INDEX) and _beside(last.span, asked.span):
        main = use = use._replace(span=last.span)
    elif last and (asked.why in _DECLARED or (last.how is How.PASSED and last not in story.nested)):
        main = Mark(last.span, words.at_step(last), "use")
        if asked.why is Why.PRELUDE and last not in story.nested and last.name == asked.name:
            main = use = use._replace(span=last.span)
    else:
        main = origin if asked.why in _DECLARED else use
    if context:
        title = _in_context(context, title)
        notes = list(_context_marks(context))
        main = next((note for note in notes if note.span == main.span), main)
    if made.cause and made.cause.span.line != made.span.line:
        notes.append(Mark(made.cause.span, f"it is a float because {words.at_origin(lattice.FLOAT, made.cause)}"))
    marks = [main, origin, *_way(story, steps, [main, origin, use]), use, *notes]
    return Diagnostic("error", title, _tidy(marks, origin), hint(story))


def _beside(operand: Span, operator: Span) -> bool:
    """Whether the step is this very operator's operand, and not the argument of a function around it."""
    gap = operand.source.text[min(operand.end, operator.end) : max(operand.start, operator.start)]
    return operand.source is operator.source and (not gap.strip(" \n()") or operator.text in ("..", "..="))


def _way(story: Story, steps: Sequence[Step], marked: Sequence[Mark]) -> list[Mark]:
    """The steps that tell the most: one to a line, the first and the last."""
    lines = {(mark.span.source, mark.span.line) for mark in marked}
    telling = []
    for step in steps if len(steps) < 200 else [*steps[:100], *steps[-100:]]:
        line = (step.span.source, step.span.line)
        enters = step.how is How.PASSED and step is steps[-1] and step.span.line != story.asked.span.line
        if (enters or line not in lines) and (step not in story.nested or step.how is not How.NAMED):
            lines.add(line)
            telling.append(Mark(step.span, words.at_step(step), "step"))
    return telling if len(telling) <= MAX_STEPS else [telling[0], *telling[1 - MAX_STEPS :]]


def _tidy(marks: Sequence[Mark], origin: Mark) -> tuple[Mark, ...]:
    """One mark to a place, and none in the prelude unless that is what is being checked."""
    by_span: dict[Span, Mark] = {}
    for mark in marks:
        if mark.span.in_prelude and not marks[0].span.in_prelude:
            continue
        kept = by_span.setdefault(mark.span, mark)
        if kept.role == "use" and mark is origin:
            by_span[mark.span] = kept._replace(message=origin.message)
    return tuple(mark._replace(span=words.balanced(mark.span)) for mark in by_span.values())


def _title(story: Story) -> str:
    given, wanted, asked = story.given, story.wanted, story.asked
    what, needed = words.given(given, story.made), words.wanted(wanted, asked)
    if story.opening and asked.why is Why.ANNOTATION and not story.context:
        verb = "passed" if story.opening.upper.head.kind is Kind.FUNCTION else "stored"
        return f"{what} could be {verb} where {needed} is expected"
    if given.kind is wanted.kind is Kind.FUNCTION:
        takes = words.count(given.size, "argument")
        if asked.why is Why.CALL:
            return f"{words.quoted(asked.name, 'this function')} takes {takes}, but is given {wanted.size or 'none'}"
        return f"expected a function of {words.count(wanted.size, 'argument')}, but this one takes {given.size}"
    if given.kind is wanted.kind is Kind.OBJECT and wanted.classes <= given.classes:
        name, member = story.missing[0][1:], "member" if given.classes else "field"
        if lattice.read(name) in given.labels:
            return f"the {member} `{name}` is read-only here"
        absent = words.listed((f"`{name}`" for name in sorted({label[1:] for label in story.missing})), "or")
        return f"{'this struct' if what == 'a struct' else what} has no {member} {absent}"
    if given.kind is wanted.kind is Kind.VARIANT:
        return _title_of_tags(story)
    match asked.why:
        case Why.OPERATOR | Why.PRELUDE if asked.name:
            return f"`{asked.name}` needs {needed}{_position(story)}, but gets {what}"
        case Why.COMPARED:
            return f"{what} cannot be compared with {'a string' if asked.name == 'string' else 'a number'}"
        case Why.CONDITION:
            return f"a test needs a bool, but gets {what}"
        case Why.CALL:
            return f"{what} cannot be called"
        case Why.MEMBER:
            return f"{what} has no {'component' if asked.name.isdigit() else 'field'} `{asked.name}`"
        case Why.INDEX if wanted is lattice.INT:
            return f"an index must be an int, but this is {what}"
        case Why.INDEX if lattice.below(given, lattice.SEQ):
            return f"the items of {what} cannot be assigned"
        case Why.INDEX:
            return f"{what} cannot be indexed"
        case Why.LOOP:
            return f"`for` walks an array or a string, but gets {what}"
        case Why.PATTERN:
            return f"this pattern tests {'a variant' if wanted.kind is Kind.VARIANT else needed}, but gets {what}"
    return f"expected {needed}{_position(story)}, but found {what}"


def _position(story: Story) -> str:
    """Where the demand stands in the type that makes it."""
    if story.parent is None or not lattice.covariant(label := story.parent.label):
        return ""
    head = story.parent.upper.head
    if story.parent.upper.origin.why is not story.asked.why:
        return ""
    if head.kind is Kind.OBJECT:
        return f" in `{label[1:]}`"
    if head.kind is Kind.VARIANT:
        return f" in `@{label[1:].partition('/')[0]}`"
    if lattice.is_tuple(head):
        return f" in component {label[1:]}"
    return " as the function's result" if head.kind is Kind.FUNCTION else " as each item"


def _title_of_tags(story: Story) -> str:
    given, wanted, matched = story.given, story.wanted, story.asked.why is Why.PATTERN
    strangers = sorted(tag for tag in given.tags if not wanted.admits(tag))
    if not strangers:
        return "nothing is known about the tags that `...` stands for"
    for tag in strangers:
        for other in sorted(wanted.tags):
            if other.name == tag.name:
                expects = "the pattern names" if matched else "the type has"
                return f"`@{tag.name}` has {words.count(tag.arity, 'value')}, but {expects} {other.arity or 'none'}"
    absent = words.listed((f"`{words.tag_text(tag)}`" for tag in strangers), "or")
    return f"this `match` has no case for {absent}" if matched else f"expected {words.noun(wanted)}, but found {absent}"


def _in_context(context: Step, title: str) -> str:
    match context.how:
        case How.OVERRIDE:
            return f"`{context.name}` does not fit the signature that it overrides: {title}"
        case How.ANCESTOR:
            return f"`{context.name}` is inherited twice, with different type arguments"
        case How.BOTH:
            return f"the right side of `&` must refine the left, and its `{context.name}` does not: {title}"
        case How.DECLARED_BOUND:
            return f"these bounds cannot all hold: {title}"
        case How.BOUND if context.other and not context.other.in_prelude:
            return f"a bound of `{context.name}` is not met: {title}"
    return title


def _context_marks(context: Step) -> Iterator[Mark]:
    if context.how is How.OVERRIDE and context.other:
        yield Mark(context.span, "this method must accept all that the other does, and return no more", "use")
        yield Mark(context.other, "the signature that it overrides")
    elif context.how is How.SELF:
        yield Mark(context.span, f"`{context.name}` inherits the method, so `self` may be one of these")
    elif context.how is How.BOUND and context.other and not context.other.in_prelude:
        yield Mark(context.span, f"each use of `{context.name}` must meet its bounds")


def explain_conflicts(conflicts: Iterable[Conflict]) -> list[Diagnostic]:
    found = []
    reported = set()
    for name, span, one, other, of_classes, borrowed in conflicts:
        places = frozenset([one[1].span, other[1].span])
        if borrowed and places in reported:
            continue
        reported.add(places)
        uses = [Mark(origin.span, words.at_demand(head, origin), "step") for head, origin in (one, other)]
        both = f"both {words.wanted(*one)} and {words.wanted(*other)}"
        if of_classes and (clash := lattice.clash(one[0].classes | other[0].classes)):
            note = f"`{clash[1].name}` and `{clash[2].name}` are incompatible, since each defines its own `{clash[0]}`"
            found.append(Diagnostic("error", f"`{name}` would have to be {both}", (Mark(span, note, "use"), *uses)))
        else:
            if one[0].kind is other[0].kind is Kind.FUNCTION:
                both = f"a function of both {one[0].size} and {words.count(other[0].size, 'argument')}"
            note = "no value can be given here: its type is `none`"
            found.append(Diagnostic("warning", f"`{name}` would have to be {both}", (Mark(span, note, "use"), *uses)))
    return found
