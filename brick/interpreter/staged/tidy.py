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
        if not (rewritten and store.op in READ_OF and _appends(store, rewritten[-1])):
            rewritten.append(store)
            continue
        concat = rewritten.pop()
        old, *more = concat.operands
        *place, _ = store.operands
        if len(more) > 1:
            rewritten.append(_like(concat, Op.CONCAT, more, uses=1))
        append = _like(concat, Form.APPEND, [old, rewritten[-1] if len(more) > 1 else more[0]], uses=2)
        empty = _like(concat, Form.CONSTANT, [], detail="")
        for operand in place:
            operand.uses += 1
        store.operands = [*place, append]
        emptying = _like(store, store.op, [*place, empty], detail=store.detail)
        rewritten += [emptying, append, store, _like(concat, Form.RELEASE, [append])]
    return rewritten


def _appends(store: Step, concat: Step) -> bool:
    if concat.op is not Op.CONCAT or concat is not store.operands[-1] or concat.uses > 1:
        return False
    old = concat.operands[0]
    is_read = old.op is READ_OF[store.op] and old.detail == store.detail
    return is_read and old.uses == 1 and old.block.loop is store.block.loop


def _like(model: Step, op: Op | Form, operands: list[Step], *, uses: int = 0, detail: object = None) -> Step:
    step = Step(op, operands, detail, model.span, model.inside, model.block)
    step.uses = uses
    return step
