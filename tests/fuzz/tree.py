"""A program as a tree of text, with just enough structure to mutate and shrink it."""


class Node:
    """Parts are strings and nodes. Nodes are never changed: `replaced` makes a new tree."""

    def __init__(self, role, parts, scope=None, type=None, needed=False):
        self.role = role  # "expr", "type", "statement", "block", or "piece" for anything else that can be left out
        self.parts, self.scope, self.type = parts, scope, type
        self.needed = needed  # without it, a well-typed program may be ill typed though its names resolve

    def with_parts(self, parts):
        return Node(self.role, parts, self.scope, self.type, self.needed)

    def children(self):
        return [part for part in self.parts if isinstance(part, Node)]

    def walk(self):
        yield self
        for child in self.children():
            yield from child.walk()

    def replaced(self, old, *new):
        if not self.children():
            return self
        parts = []
        for part in self.parts:
            parts += new if part is old else [part if isinstance(part, str) else part.replaced(old, *new)]
        return self.with_parts(parts)


def table(rows):
    """Templates, set apart by line ends or by two spaces."""
    return [entry for row in rows.strip().splitlines() for entry in row.strip().split("  ")]


def flat(parts):
    return [leaf for part in parts for leaf in (flat(part) if isinstance(part, list | tuple) else [part])]


def joined(items, separator=", "):
    return [[separator if index else "", item] for index, item in enumerate(items)]


def statement(*parts, scope=None, needed=False):
    return Node("statement", flat(parts), scope, needed=needed)


def piece(*parts, needed=False):
    return Node("piece", flat(parts), needed=needed)


def block(*statements):
    return Node("block", flat(statements))


def text(program):
    lines = "\n".join(_text(line, "\n") for line in program.parts).split("\n")
    return "".join(line.rstrip() + "\n" for line in lines if line.strip())


def _text(node, newline):
    """`newline` holds the indentation too. It is None inside a string, which must stay on one line."""
    if node.role == "block":
        if newline is None:
            return " " + "".join(_text(line, None) + "; " for line in node.parts)
        lines = [_text(line, newline + "  ") for line in node.parts]
        if len(lines) < 2 and not any("\n" in line for line in lines):
            return " ".join(["", *lines, ""])
        return "".join(newline + "  " + line for line in lines) + newline
    if isinstance(node.parts[0], str) and node.parts[0].startswith('"'):
        newline = None
    return "".join(part if isinstance(part, str) else _text(part, newline) for part in node.parts)
