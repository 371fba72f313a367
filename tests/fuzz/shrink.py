"""Makes a failing program smaller, for as long as it fails in the same way."""

from fuzz import expressions
from fuzz.model import is_subtype
from fuzz.scopes import Dice
from fuzz.tree import text


def shrink(program, still_fails, keep_well_typed):
    """`still_fails` is given a program's text. Larger parts are tried first."""
    tried = set()
    while True:
        size, index = len(text(program)), 0
        while index < len(nodes := _in_order(program)):
            for replacement in _smaller(nodes[index], keep_well_typed):
                candidate = program.replaced(nodes[index], *replacement)
                written = text(candidate)
                if len(written) < len(text(program)) and written not in tried:
                    tried.add(written)
                    if still_fails(written):
                        program = candidate
                        break
            else:
                index += 1
        if len(text(program)) == size:
            return program


def _in_order(program):
    """Breadth first, and each block from its end, so that uses go before what they use."""
    found = [program]
    for node in found:
        found += reversed(node.children())
    return found[1:]


def _smaller(node, keep_well_typed):
    if node.role in ("statement", "piece") and not (node.needed and keep_well_typed):
        yield ()
        for inner in _nearest(node, "block"):
            yield inner.parts
        for inner in _nearest(node, "expr") if node.role == "statement" else ():
            yield (node.with_parts(["print(", inner, ")"]),)
    if node.role == "expr":
        if node.scope:
            yield from _simplest(node)
        inside = [inner for inner in list(node.walk())[1:] if inner.role == "expr"]
        same_type = [inner for inner in inside if node.type and inner.type and is_subtype(inner.type, node.type)]
        yield from ((inner,) for inner in same_type[:4] + _nearest(node, "expr") * (not keep_well_typed))


def _simplest(node):
    for names in ((), node.scope.names):
        dice = Dice(0, 0)
        dice.extremes = dice.risk = dice.annotations = 0
        dice.names = 1000 + node.scope.dice.names
        try:
            yield (expressions.expr(node.scope._replace(dice=dice, names=names), node.type, -1),)
        except expressions.Uninhabited:
            continue


def _nearest(node, role):
    return [found for child in node.children() for found in ([child] if child.role == role else _nearest(child, role))]
