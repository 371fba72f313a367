"""The language server protocol: documents and positions in, what `Analysis` knows out."""

from __future__ import annotations

import asyncio
import os
import re
from importlib.metadata import version

from lsprotocol import types as lsp
from pygls.lsp.server import LanguageServer
from pygls.uris import from_fs_path

from brick.diagnostics.data import Diagnostic, Mark
from brick.semantics import prelude
from brick.source import Source, Span
from brick.syntax.decode import normalise, read_source
from brick.tools.lsp.analysis import Analysis

# Seconds without typing before a file is checked again.
PAUSE = 0.15
LONGEST_HINT = 60

_CHANGES = (
    lsp.TEXT_DOCUMENT_DID_OPEN,
    lsp.TEXT_DOCUMENT_DID_CHANGE,
    lsp.TEXT_DOCUMENT_DID_SAVE,
    lsp.TEXT_DOCUMENT_DID_CLOSE,
)
_SEVERITIES = {"error": lsp.DiagnosticSeverity.Error, "warning": lsp.DiagnosticSeverity.Warning}
_PRELUDE_FILE = os.path.join(os.path.dirname(prelude.__file__), "prelude.brick")


class Server(LanguageServer):
    def __init__(self) -> None:
        # Whole texts are sent: pygls applies partial changes with other line ends than editors have.
        super().__init__("brick", version("brick-lang"), text_document_sync_kind=lsp.TextDocumentSyncKind.Full)
        self.analyses: dict[str, Analysis] = {}  # by URI; a change drops those that it affects
        self.unpublished: set[str] = set()
        self.timer: asyncio.TimerHandle | None = None
        self.was_shut_down = False
        self.feature(lsp.TEXT_DOCUMENT_HOVER)(_hover)
        self.feature(lsp.TEXT_DOCUMENT_DEFINITION)(_definition)
        self.feature(lsp.TEXT_DOCUMENT_INLAY_HINT)(_inlay_hints)
        self.feature(lsp.SHUTDOWN)(_shut_down)
        for method in _CHANGES:
            self.feature(method)(lambda params: self.invalidate(params.text_document.uri))

    def analysis(self, uri: str) -> Analysis:
        if uri not in self.analyses:
            document = self.workspace.get_text_document(uri)
            text = "" if document.path == _PRELUDE_FILE else document.source  # it is no program by itself
            self.analyses[uri] = Analysis(Source(document.path, normalise(text)), self.read)
        return self.analyses[uri]

    def read(self, path: str) -> Source:
        """A module as the editor has it, saved or not."""
        for document in self.workspace.text_documents.values():
            if os.path.realpath(document.path) == os.path.realpath(path):
                return Source(document.path, normalise(document.source))
        return read_source(path)

    def invalidate(self, uri: str) -> None:
        """Check this document again soon, and every open one that imports anything."""
        importers = [other for other, analysis in self.analyses.items() if analysis.imports]
        for affected in (uri, *importers):
            self.analyses.pop(affected, None)
            self.unpublished.add(affected)
        if self.timer:
            self.timer.cancel()
        self.timer = asyncio.get_running_loop().call_later(PAUSE, self.publish)

    def publish(self) -> None:
        documents = {document.uri: document for document in self.workspace.text_documents.values()}
        waiting, self.unpublished = sorted(self.unpublished), set()
        for uri in waiting:
            found = []
            try:
                if uri in documents:
                    found = [self.diagnostic(self.analysis(uri), each) for each in self.analysis(uri).diagnostics]
            except Exception as bug:  # one file must not take the others with it
                message = f"a fault in brick itself, on {uri}: {bug!r}"
                self.window_log_message(lsp.LogMessageParams(lsp.MessageType.Error, message))
            number = documents[uri].version if uri in documents else None
            self.text_document_publish_diagnostics(lsp.PublishDiagnosticsParams(uri, found, number))

    def diagnostic(self, analysis: Analysis, diagnostic: Diagnostic) -> lsp.Diagnostic:
        """An error in an imported file is shown where it touches this one, or else at the import."""
        main = next((mark for mark in diagnostic.marks if analysis.holds(mark.span)), None)
        lines = [diagnostic.title if main else f"in {diagnostic.span}: {diagnostic.title}"]
        main = main or Mark(analysis.import_of(diagnostic.span.source))
        lines += [main.message] if main.message not in diagnostic.title else []
        lines += [f"hint: {diagnostic.hint}"] if diagnostic.hint else []
        return lsp.Diagnostic(
            self.range(main.span),
            "\n".join(lines),
            severity=_SEVERITIES[diagnostic.severity],
            source="brick",
            related_information=[
                lsp.DiagnosticRelatedInformation(self.location(mark.span), mark.message or diagnostic.title)
                for mark in diagnostic.marks
                if mark is not main
            ],
        )

    # Editors count lines from 0, and columns in the units that were agreed on, mostly UTF-16's.

    def location(self, span: Span) -> lsp.Location:
        path = _PRELUDE_FILE if span.in_prelude else span.source.path
        uris = (document.uri for document in self.workspace.text_documents.values() if document.path == path)
        return lsp.Location(next(uris, None) or from_fs_path(path) or path, self.range(span))

    def range(self, span: Span) -> lsp.Range:
        return lsp.Range(self.position(span.source, span.start), self.position(span.source, span.end))

    def position(self, source: Source, offset: int) -> lsp.Position:
        line, column = source.position(offset)
        before = source.text[offset - column + 1 : offset]
        units = len(before) if before.isascii() else self.workspace.position_codec.client_num_units(before)
        return lsp.Position(line - 1, units)

    def offset(self, source: Source, position: lsp.Position) -> int:
        if position.line >= len(source.line_starts):
            return len(source.text)
        offset, units = source.line_starts[position.line], position.character
        for character in source.line_text(position.line + 1):
            units -= self.workspace.position_codec.client_num_units(character)
            if units < 0:
                break
            offset += 1
        return offset


def _shut_down(ls: Server, params: None) -> None:
    ls.was_shut_down = True


def _hover(ls: Server, params: lsp.HoverParams) -> lsp.Hover | None:
    analysis = ls.analysis(params.text_document.uri)
    found = analysis.definition(ls.offset(analysis.source, params.position))
    if found is None:
        return None
    use, declaration = found
    text = analysis.documentation(declaration) + analysis.describe(declaration)
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])  # so that the text stays text
    return lsp.Hover(lsp.MarkupContent(lsp.MarkupKind.Markdown, f"{fence}brick\n{text}\n{fence}"), ls.range(use))


def _definition(ls: Server, params: lsp.DefinitionParams) -> lsp.Location | None:
    analysis = ls.analysis(params.text_document.uri)
    found = analysis.definition(ls.offset(analysis.source, params.position))
    return ls.location(found[1]) if found and found[1] not in analysis.checker.members else None


def _inlay_hints(ls: Server, params: lsp.InlayHintParams) -> list[lsp.InlayHint]:
    analysis = ls.analysis(params.text_document.uri)
    start, end = (ls.offset(analysis.source, position) for position in (params.range.start, params.range.end))
    return [
        lsp.InlayHint(
            ls.position(analysis.source, offset),
            f": {type_}" if len(type_) <= LONGEST_HINT else f": {type_[:LONGEST_HINT]}…",
            kind=lsp.InlayHintKind.Type,
            tooltip=type_,
        )
        for offset, type_ in sorted(analysis.hints(start, end))
    ]
