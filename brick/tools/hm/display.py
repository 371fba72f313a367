"""Types as text: brick's own syntax, with `...r` for the rest of a row and `is` for an overloaded variable."""

from __future__ import annotations

from collections.abc import Iterable

from brick.tools.hm.types import ASSIGNABLE, NUMBER, Scheme, Term, Type, Var, find, flatten

# Parts that are shared are written out each time, so a small graph can have an enormous text.
MOST_PARTS = 2000


def show_scheme(scheme: Scheme) -> str:
    """A variable that is not generalised, and that nothing has decided, is written `_a`."""
    printer = SchemePrinter(scheme)
    text = printer.show(scheme.type)
    conditions = [f"{printer.show(v)} is {printer.overloading(v)}" for v in printer.named if v.among]
    generalised = ", ".join(printer.names[v] for v in printer.named if scheme.generalises(v))
    return text + (generalised and f" forall {generalised}") + (" where " + ", ".join(conditions) if conditions else "")


class Printer:
    """Writes the types of one message, in which a variable keeps its name."""

    def __init__(self) -> None:
        self.names: dict[Var, str] = {}
        self.named: list[Var] = []
        self.parts = 0

    def show(self, type_: Type) -> str:
        type_ = find(type_)
        self.parts += 1
        if self.parts > MOST_PARTS:
            return "…"
        return self.variable(type_) if isinstance(type_, Var) else self.term(type_)

    def variable(self, variable: Var) -> str:
        return self.overloading(variable) if variable.among else self.name(variable)

    def name(self, variable: Var) -> str:
        if variable not in self.names:
            lap, letter = divmod(len(self.names), 26)
            self.names[variable] = chr(ord("a") + letter) + (str(lap) if lap else "")
            self.named.append(variable)
        return self.names[variable]

    def overloading(self, variable: Var) -> str:
        if variable.item:
            return f"seq[{self.show(variable.item)}]"
        return "number" if variable.among == NUMBER else "ordered"

    def listed(self, types: Iterable[Type]) -> str:
        return ", ".join(self.show(type_) for type_ in types)

    def term(self, term: Term) -> str:
        if term.alias:
            name, arguments = term.alias
            return f"{name}[{self.listed(arguments)}]" if arguments else name
        rest, parts = flatten(term), term.parts
        labels = sorted(parts.keys() - {ASSIGNABLE} if term.name == "struct" else parts, key=str)

        def row(separator: str, texts: list[str]) -> str:
            return separator.join([*texts, f"...{self.show(rest)}"] if rest else texts)

        match term.name:
            case "function":
                return f"{self.parameters([parts[i] for i in range(len(parts) - 1)])} => {self.show(parts['result'])}"
            case "array":
                return f"[{self.show(parts['item'])}]"
            case "struct":
                return "{" + row(", ", [f"{label}: {self.show(parts[label])}" for label in labels]) + "}"
            case "variant":
                return row(" | ", [f"@{label}{self.show(parts[label])}" for label in labels])
            case "tuple":
                size = min(max(map(int, labels)) + 1, MOST_PARTS)
                return "(" + row(", ", [self.show(parts[i]) if i in parts else "_" for i in range(size)]) + ")"
            case "payload":
                return f"({self.listed(parts.values())})" if parts else ""
        return term.name

    def parameters(self, types: list[Type]) -> str:
        only = find(types[0]) if len(types) == 1 else None
        grouped = isinstance(only, Term) and not only.alias and only.name in ("function", "tuple", "variant")
        return self.show(only) if only and not grouped else f"({self.listed(types)})"


class SchemePrinter(Printer):
    def __init__(self, scheme: Scheme) -> None:
        super().__init__()
        self.scheme = scheme

    def variable(self, variable: Var) -> str:
        if self.scheme.generalises(variable):
            return self.name(variable)
        # The whole program has been seen, and nothing has asked this number to be a float.
        return "int" if variable.among == NUMBER else "_" + self.name(variable)
