"""Clearing up after eval: it coalesces at every statement, and reads things that inlining makes needless."""

from __future__ import annotations

from brick.interpreter.staged.flow import Block, Exit, Form, Function, Step
from brick.semantics.operations import Op

# These can neither fail nor be noticed.
DROPPABLE = {
    *(Form.GET, Form.BOX, Form.UNBOX, Form.CLOSURE, Form.SHORTCUT, Form.FIELD, Form.LIST, Form.TUPLE),
    *(Form.VARIANT, Form.BADGE, Form.HAS_TAG, Form.PAYLOAD, Form.COMPONENT, Op.LEN),
}
READ_OF = {Form.SET: Form.GET, Form.REBOX: Form.UNBOX, Form.SET_FIELD: Form.FIELD, Op.STORE: Op.INDEX}


def tidy(function: Function) -> None:
    """Leaves the function's steps with true counts of their uses."""
    _drop_unused(function)
    for block in reversed(function.blocks):
        _shorten_jumps(block)
    _drop_unused(function)
    for block in function.blocks:
        block.steps = _with_appends(block.steps)


def _drop_unused(function: Function) -> None:
    reached = {function.blocks[0]}
    for block in function.blocks:
        if block in reached:
            reached.update(block.targets)
    function.blocks = [block for block in function.blocks if block in reached]
    for block in function.blocks:
        for step in (*block.parameters, *block.steps):
            step.uses = 0
    # Backwards, since every use comes after its definition.
    for block in reversed(function.blocks):
        for operand in block.operands:
            operand.uses += 1
        kept = []
        for step in reversed(block.steps):
            if step.uses or step.op not in DROPPABLE:
                kept.append(step)
                for operand in step.operands:
                    operand.uses += 1
        block.steps = kept[::-1]


def _shorten_jumps(block: Block) -> None:
    """Go straight to where an empty target would go. Later blocks have been done already."""
    if block.exit is Exit.JUMP and _is_passage(target := block.targets[0]):
        given = dict(zip(target.parameters, block.operands, strict=True))
        operands = [given.get(operand, operand) for operand in target.operands]
        if target.exit is Exit.RETURN or (target.exit is Exit.JUMP and not target.leaves):
            block.end(target.exit, operands, target.targets)
        elif target.exit is Exit.BRANCH and not target.leaves and operands[0].op is Form.CONSTANT:
            block.end(Exit.JUMP, [], [target.targets[0 if operands[0].detail else 1]])
    elif block.exit in (Exit.BRANCH, Exit.ADVANCE):
        block.targets = [
            arm.targets[0] if not (arm.steps or arm.parameters or arm.operands) and arm.exit is Exit.JUMP else arm
            for arm in block.targets
        ]


def _is_passage(block: Block) -> bool:
    """Whether the block does nothing, and nothing after it needs its parameters."""
    passed_on = all(parameter.uses == block.operands.count(parameter) for parameter in block.parameters)
    return passed_on and not block.steps and block.loop is not block


def _with_appends(steps: list[Step]) -> list[Step]:
    """Rewrite each `place = place .. more`, so that a loop of them takes linear time.

    CPython grows a string in place when one local variable holds its only reference. So the place is
    emptied first, and that variable afterwards.
    """
    rewritten: list[Step] = []
    for store in steps:
        if store.op not in READ_OF or not rewritten or rewritten[-1] is not store.operands[-1]:
            rewritten.append(store)
        elif _appends(rewritten[-1], READ_OF[store.op], store):
            rewritten += _append(rewritten.pop(), store)
        elif _appends_to_component(rewritten[-3:]):
            changed, whole, concat = rewritten.pop(), rewritten.pop(), rewritten.pop()
            rewritten += [whole, *_append(concat, store, changed)]
        else:
            rewritten.append(store)
    return rewritten


def _appends(concat: Step, read: str, write: Step) -> bool:
    if concat.op is not Op.CONCAT or concat.uses > 1:
        return False
    old = concat.operands[0]
    return old.op is read and old.detail == write.detail and old.uses == 1 and old.block.loop is write.block.loop


def _appends_to_component(steps: list[Step]) -> bool:
    if len(steps) < 3 or steps[2].op is not Form.WITH_COMPONENT:
        return False
    concat, whole, changed = steps
    is_private = list(changed.operands) == [whole, concat] and whole.uses == changed.uses == 1
    return is_private and whole.op in READ_OF.values() and _appends(concat, Form.COMPONENT, changed)


def _append(concat: Step, store: Step, changed: Step | None = None) -> list[Step]:
    """The steps that replace these. `changed` puts the string in a tuple, where that is what is stored."""
    old, *more = concat.operands
    *place, _ = store.operands
    joining = [_like(concat, Op.CONCAT, more, uses=1)] if len(more) > 1 else []
    append = _like(concat, Form.APPEND, [old, *(joining or more)], uses=2)
    empty, release = _like(concat, Form.CONSTANT, [], detail=""), _like(concat, Form.RELEASE, [append])
    for operand in place:
        operand.uses += 1
    if changed is None:
        store.operands = [*place, append]
        return [*joining, _like(store, store.op, [*place, empty], detail=store.detail), append, store, release]
    whole = changed.operands[0]
    whole.uses += 1
    emptied = _like(changed, changed.op, [whole, empty], uses=2, detail=changed.detail)
    emptying = _like(store, store.op, [*place, emptied], detail=store.detail)
    changed.operands = [emptied, append]
    return [*joining, emptied, emptying, _like(whole, Form.RELEASE, [whole]), append, changed, store, release]


def _like(model: Step, op: Op | Form, operands: list[Step], *, uses: int = 0, detail: object = None) -> Step:
    step = Step(op, operands, detail, model.span, model.inside, model.block)
    step.uses = uses
    return step
