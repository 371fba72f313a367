"""From a graph of blocks to Python's statements, which have no goto.

A block with one way in is written where that is. One with several is written once all the jumps to it
have been, and they fall through to it. Where jumps to different blocks fall to the same point, each
notes its target in a variable, and the blocks there are guarded by tests of it.
"""

from __future__ import annotations

import ast
from collections import Counter
from typing import NamedTuple

from brick.interpreter.staged import python as py
from brick.interpreter.staged.flow import Block, Exit, Function
from brick.interpreter.staged.fusion import Fused, Fusion
from brick.interpreter.staged.spelling import Speller

TARGET = "target"
# CPython allows 20 loops inside each other. The last of these holds any further ones, as a flat dispatch.
DEEPEST_LOOP = 19
# Its compiler also recurses on nested `if`s, so past this depth the arms are written one after another.
DEEPEST_IF = 60

# The jumps that wait for each block to be written, each as the statement that would note its target.
Jumps = dict[Block, list[ast.stmt]]


class Loop(NamedTuple):
    head: Block | None
    breaks: Jumps


def module(main: Function, speller: Speller) -> ast.Module:
    """A module that defines the program as the function `main`."""
    needless: set[ast.stmt] = set()

    def body_of(function: Function) -> list[ast.stmt]:
        fusion = Fusion(function, speller, body_of)
        code = {block: fusion.fuse(block) for block in function.blocks}
        statements, _ = Structure(code, speller, needless).sequence(function.blocks[0], Loop(None, {}), 0)
        return [ast.Global(sorted(fusion.assigned_globals)), *statements] if fusion.assigned_globals else statements

    tree = ast.Module([py.define("main", [], [], body_of(main))], [])
    py.finish(tree, needless)
    return tree


class Structure:
    def __init__(self, code: dict[Block, Fused], speller: Speller, needless: set[ast.stmt]) -> None:
        self.code, self.speller, self.needless = code, speller, needless
        self.numbers = {block: number for number, block in enumerate(code)}
        self.ways_in = Counter(target for block in code for target in block.targets)
        for block in reversed(code):
            while block.exit is Exit.BRANCH and (self.absorb(block, 0) or self.absorb(block, 1)):
                pass

    def absorb(self, block: Block, side: int) -> bool:
        """Make one test, with `and` or `or`, of two that lead to the same place."""
        second, shared = block.targets[side], block.targets[1 - side]
        is_bare_test = second.exit is Exit.BRANCH and not self.code[second].statements
        if not is_bare_test or not self.is_private(second) or shared not in second.targets:
            return False
        test, targets = self.test(second), second.targets
        if targets[1 - side] is not shared:
            test, targets = py.negation(test), targets[::-1]
        joined = py.junction(ast.Or if side else ast.And, [self.test(block), test])
        self.code[block], block.targets = self.code[block]._replace(test=joined), targets
        self.ways_in[shared] -= 1
        return True

    def is_private(self, block: Block) -> bool:
        return self.ways_in[block] == 1 and not block.leaves and block.loop is not block

    def test(self, block: Block) -> ast.expr:
        test = self.code[block].test
        assert test
        if block.exit is Exit.BRANCH:
            return test
        done, item = self.speller.helper(StopIteration), self.speller.name(block.targets[0].parameters[0])
        return py.compare(py.remember(item, py.call(self.speller.helper(next), test, done)), ast.IsNot, done)

    def sequence(self, block: Block, loop: Loop, depth: int, *, outermost: bool = True) -> tuple[list[ast.stmt], Jumps]:
        """This block and all that only it leads to. Also gives the jumps that fall out of the end."""
        statements: list[ast.stmt] = []
        falling: Jumps = {}
        following: Block | None = block
        while following:
            statements += self.code[following].statements
            falling = self.exit(following, loop, depth, statements)
            following = None
            while (outermost or depth < DEEPEST_IF) and not following and (ready := self.ready(falling)):
                if len(falling) == 1:
                    following = ready
                    continue
                self.needless.difference_update(note for notes in falling.values() for note in notes)
                del falling[ready]
                guarded, more = self.sequence(ready, loop, depth + 1, outermost=False)
                statements.append(ast.If(self.is_target(ready), guarded, []))
                _gather(falling, more)
        return statements, falling

    def ready(self, falling: Jumps) -> Block | None:
        complete = (block for block, jumps in falling.items() if len(jumps) == self.ways_in[block])
        return min(complete, key=self.numbers.__getitem__, default=None)

    def exit(self, block: Block, loop: Loop, depth: int, statements: list[ast.stmt]) -> Jumps:
        """Add the statements that end a block."""
        if block.exit is Exit.ENTER:
            return self.loop(block.targets[0], loop, depth, statements)
        if block.exit is Exit.JUMP:
            jump, falling = self.jump(block.targets[0], loop)
            statements += jump
            return falling
        if not block.targets:
            return {}
        (yes, from_yes), (no, from_no) = (self.arm(target, loop, depth + 1) for target in block.targets)
        # An arm that never falls through needs no `else`, which keeps a long function flat.
        if not from_yes and (from_no or len(yes) <= len(no)):
            statements += [ast.If(self.test(block), yes, []), *no]
        elif not from_no:
            statements += [ast.If(py.negation(self.test(block)), no, []), *yes]
        else:
            statements.append(ast.If(self.test(block), yes, no))
        return _gather(from_yes, from_no)

    def arm(self, target: Block, loop: Loop, depth: int) -> tuple[list[ast.stmt], Jumps]:
        if self.is_private(target) and depth <= DEEPEST_IF:
            return self.sequence(target, loop, depth, outermost=False)
        return self.jump(target, loop)

    def jump(self, target: Block, loop: Loop) -> tuple[list[ast.stmt], Jumps]:
        if target is loop.head:
            return [ast.Continue()], {}
        note = self.note(target)
        self.needless.add(note)
        if loop.head and target.leaves is loop.head:
            loop.breaks.setdefault(target, []).append(note)
            return [note, ast.Break()], {}
        return [note], {target: [note]}

    def note(self, target: Block) -> ast.stmt:
        return py.assign(TARGET, py.constant(self.numbers[target]))

    def is_target(self, block: Block) -> ast.expr:
        return py.compare(py.load(TARGET), ast.Eq, py.constant(self.numbers[block]))

    def loop(self, head: Block, outer: Loop, depth: int, statements: list[ast.stmt]) -> Jumps:
        loop = Loop(head, {})
        cursor = self.code[head].test
        if head.nesting == DEEPEST_LOOP:
            statements += [*self.start(head), ast.While(py.constant(True), self.dispatch(loop), [])]
        elif head.exit is Exit.ADVANCE and cursor:
            yes, no = head.targets
            body, _ = self.sequence(yes, loop, depth + 1)
            after, falling = self.jump(no, outer) if no.leaves else self.sequence(no, outer, depth + 1)
            statements.append(ast.For(ast.Name(self.speller.name(yes.parameters[0]), py.STORE), cursor, body, after))
            _gather(loop.breaks, falling)
        else:
            statements.append(ast.While(py.constant(True), self.sequence(head, loop, depth + 1)[0], []))
        return loop.breaks

    def start(self, head: Block) -> list[ast.stmt]:
        """Enter a loop that is no Python loop, and so must advance its cursor by hand."""
        if head.exit is not Exit.ADVANCE:
            return [self.note(head)]
        cursor = self.speller.name(head.operands[0])
        return [py.assign(cursor, py.call(self.speller.helper(iter), py.load(cursor))), self.note(head)]

    def dispatch(self, loop: Loop) -> list[ast.stmt]:
        """Every block of the loop, however deep, under a guard of its own."""

        def go(target: Block) -> list[ast.stmt]:
            if target.leaves is loop.head:
                return self.jump(target, loop)[0]
            reached.add(target)
            return [self.note(target)]

        reached = {loop.head}
        guards: list[ast.stmt] = []
        for block in (block for block in self.code if block in reached):
            ending: list[ast.stmt] = []
            if block.exit is Exit.ENTER:
                reached.add(block.targets[0])
                ending = self.start(block.targets[0])
            elif block.exit is Exit.JUMP:
                ending = go(block.targets[0])
            elif block.targets:
                ending = [ast.If(self.test(block), go(block.targets[0]), go(block.targets[1]))]
            guards.append(ast.If(self.is_target(block), [*self.code[block].statements, *ending], []))
        return guards


def _gather(jumps: Jumps, more: Jumps) -> Jumps:
    for block, notes in more.items():
        jumps.setdefault(block, []).extend(notes)
    return jumps
