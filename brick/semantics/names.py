"""Looking names up: through the scopes, into modules, and last in the prelude."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from brick.diagnostics.data import Diagnostic, Mark, error, similar_name
from brick.semantics.entities import Variable
from brick.semantics.scopes import Imported, Scope, TypeName, Value
from brick.source import Span
from brick.syntax import nodes

HINTED_ERRORS = 50


class Names:
    """Finds names, and collects what is wrong with them. A search that gives None has been reported."""

    def __init__(self, load_from_prelude: Callable[[str, bool], None]) -> None:
        self.load_from_prelude = load_from_prelude  # given a name, and whether it is a type's
        self.prelude = Scope()
        # Both are sets in order: an inherited method is resolved once for each class.
        self.diagnostics: dict[Diagnostic, None] = {}
        self.references: dict[tuple[Span, Span], None] = {}

    def report(self, diagnostic: Diagnostic) -> None:
        self.diagnostics[diagnostic] = None

    def error(self, title: str, span: Span, *others: Mark, hint: str | None = None) -> None:
        self.report(error(title, span, *others, hint=hint))

    def may_guess(self) -> bool:
        """A hint takes a search of the program, which a file of nothing but errors cannot afford for each."""
        return len(self.diagnostics) < HINTED_ERRORS

    def distinct(self, words: Iterable[nodes.Word], what: str) -> bool:
        """Whether no name is repeated. `_` binds nothing, so it may be, except as a field or member."""
        may_repeat = None if what in ("field", "member") else "_"
        first: dict[str, nodes.Word] = {}
        repeats = [w for w in words if w.text != may_repeat and first.setdefault(w.text, w) is not w]
        for word in repeats:
            self.error(f"the {what} `{word.text}` is repeated", word.span, Mark(first[word.text].span, "first here"))
        return not repeats

    def value(self, name: str, span: Span, scope: Scope) -> Value | None:
        found = scope.value(name)
        if found is None and is_reachable(name, span):
            if name not in self.prelude.values:
                self.load_from_prelude(name, False)
            found = self.prelude.values.get(name)
        if found is None:
            from brick.semantics.hints import unknown_value

            self.report(unknown_value(name, span, scope) if self.may_guess() else _unknown("name", name, span))
        else:
            self.references[span, found.span] = None
        return found

    def type(self, path: Sequence[nodes.Word], scope: Scope, what: str = "type") -> TypeName | None:
        name = path[-1]
        if len(path) > 1:
            module = self.value(path[0].text, path[0].span, scope)
            if isinstance(module, Imported) and len(path) == 2:
                return self.exported_type(module, path[0].text, name)
            if module is not None:
                self.error(f"`{'.'.join(w.text for w in path[:-1])}` is not a module", path[-2].span)
            return None
        found = scope.type(name.text)
        if found is None:
            if name.text not in self.prelude.types:
                self.load_from_prelude(name.text, True)
            found = self.prelude.types.get(name.text)
        if found is None:
            from brick.semantics.hints import unknown_type

            guess = self.may_guess()
            self.report(
                unknown_type(name.text, name.span, scope, what) if guess else _unknown(what, name.text, name.span)
            )
        else:
            self.references[name.span, found.span] = None
        return found

    def exported_value(self, module: Imported, module_name: str, name: nodes.Word) -> Value | None:
        if module.scope is None:
            return None
        found = module.scope.values.get(name.text)
        if found is None or isinstance(found, Imported):
            self._missing(module_name, name, module.scope.values)
        elif isinstance(found, Variable) and found.mutable:
            self._private(module_name, name, found.span, "export a function that reads or changes the `var`")
        elif self._public(module_name, name, found.span):
            return found
        return None

    def exported_type(self, module: Imported, module_name: str, name: nodes.Word) -> TypeName | None:
        if module.scope is None:
            return None
        found = module.scope.types.get(name.text)
        if found is None:
            self._missing(module_name, name, module.scope.types)
        return found if found and self._public(module_name, name, found.span) else None

    def _public(self, module_name: str, name: nodes.Word, declared: Span) -> bool:
        self.references[name.span, declared] = None
        if name.text.startswith("_"):
            self._private(module_name, name, declared, "a name that starts with `_` is private")
        return not name.text.startswith("_")

    def _private(self, module_name: str, name: nodes.Word, declared: Span, hint: str) -> None:
        title = f"`{name.text}` is private to the module `{module_name}`"
        self.error(title, name.span, Mark(declared, "declared here"), hint=hint)

    def _missing(self, module_name: str, name: nodes.Word, present: Iterable[str]) -> None:
        hint = did_you_mean(name.text, (other for other in present if not other.startswith("_")))
        self.error(f"the module `{module_name}` has no `{name.text}`", name.span, hint=hint)


def _unknown(what: str, name: str, span: Span) -> Diagnostic:
    return error(f"unknown {what} `{name}`", span)


def is_reachable(prelude_name: str, span: Span) -> bool:
    return span.in_prelude or not prelude_name.startswith("_")


def did_you_mean(name: str, candidates: Iterable[str]) -> str | None:
    similar = similar_name(name, candidates)
    return similar and f"did you mean `{similar}`?"


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
