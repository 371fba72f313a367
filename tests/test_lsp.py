"""The language server, as a real client sees it."""

import asyncio
import sys
from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types as lsp
from pygls.uris import to_fs_path
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

from brick.source import Source
from brick.syntax.decode import read_source
from brick.tools.lsp.analysis import Analysis

in_one_loop = pytest.mark.asyncio(loop_scope="module")


@pytest_lsp.fixture(
    scope="module", loop_scope="module", config=ClientServerConfig([sys.executable, "-m", "brick", "lsp"])
)
async def client(lsp_client: LanguageClient):
    await lsp_client.initialize_session(lsp.InitializeParams(client_capabilities("visual-studio-code")))
    yield
    await lsp_client.shutdown_session()


class File:
    def __init__(self, client, path):
        self.client, self.uri, self.version = client, path.as_uri(), 0
        self.id = lsp.TextDocumentIdentifier(self.uri)

    async def type(self, text):
        """Open or change the file, and give its diagnostics."""
        self.text, self.version = text, self.version + 1
        if self.version == 1:
            item = lsp.TextDocumentItem(self.uri, "brick", 1, text)
            self.client.text_document_did_open(lsp.DidOpenTextDocumentParams(item))
        else:
            change = lsp.TextDocumentContentChangeWholeDocument(text)
            identifier = lsp.VersionedTextDocumentIdentifier(self.version, self.uri)
            self.client.text_document_did_change(lsp.DidChangeTextDocumentParams(identifier, [change]))
        return await self.next_diagnostics()

    async def next_diagnostics(self):
        self.client.diagnostics.pop(self.uri, None)
        async with asyncio.timeout(30):
            while self.uri not in self.client.diagnostics:
                await asyncio.sleep(0.01)
        return list(self.client.diagnostics[self.uri])

    def at(self, part):
        """The position of the last occurrence, in UTF-16's units."""
        lines = self.text[: self.text.rindex(part)].split("\n")
        return lsp.Position(len(lines) - 1, len(lines[-1].encode("utf-16-le")) // 2)

    async def hover(self, part):
        found = await self.client.text_document_hover_async(lsp.HoverParams(self.id, self.at(part)))
        return found and found.contents.value.removeprefix("```brick\n").removesuffix("\n```")

    async def definition(self, part):
        return await self.client.text_document_definition_async(lsp.DefinitionParams(self.id, self.at(part)))

    async def hints(self):
        everything = lsp.Range(lsp.Position(0, 0), lsp.Position(999, 0))
        found = await self.client.text_document_inlay_hint_async(lsp.InlayHintParams(self.id, everything))
        return [(hint.position.line, hint.position.character, hint.label) for hint in found]


@in_one_loop
async def test_diagnostics_follow_the_text_with_their_related_places(client, tmp_path):
    file = File(client, tmp_path / "größe 1.brick")
    (found,) = await file.type('def (a, größe) = ("😀\u2028", "80")\r\nprint("😀😀", sqrt(größe))\r\n')
    places = [found.range.start, *(related.location.range.start for related in found.related_information)]
    assert file.at('"80"') in places
    assert found.range.start == file.at("größe")
    assert {related.location.uri for related in found.related_information} == {file.uri}
    assert found.severity == lsp.DiagnosticSeverity.Error
    (found,) = await file.type('exit(0)\nprint("😀")')
    assert (found.severity, found.range.end) == (lsp.DiagnosticSeverity.Warning, lsp.Position(1, 11))
    assert await file.type("print(1)") == []


PROGRAM = """\
# Twice as much.
def twice(n: int) = 2 * n
class Box
  var größe = 1.5
end
def label: string = "😀"; var total = twice(2)
for (i, s) in [(1, "😀")] do print("😀${Box{}.größe}", s, total) end
"""


@in_one_loop
async def test_hover_hints_and_definitions(client, tmp_path):
    file = File(client, tmp_path / "a.brick")
    assert await file.type(PROGRAM) == []
    assert await file.hover("twice") == "# Twice as much.\ntwice: int => int"
    assert await file.hover("total") == "total: int"
    assert await file.hover("s, total") == "s: string"
    assert await file.hover("n: int") == "n: int"
    assert await file.hover("größe") == "größe: float"
    assert await file.hover("Box") == await file.hover("Box\n") == "class Box"
    assert await file.hover("print") == "def print(x: any): void"
    assert await file.hover("do print") is None
    assert await file.hints() == [(1, 17, ": int => int"), (5, 35, ": int"), (6, 6, ": int"), (6, 9, ": string")]
    found = await file.definition("total")
    assert (found.uri, found.range.start) == (file.uri, file.at("total ="))
    found = await file.definition("print")
    assert Path(to_fs_path(found.uri)).read_text().split("\n")[found.range.start.line].startswith("def print")


@in_one_loop
@pytest.mark.parametrize("half", ["  total.", "  if total > 1 do", "  print(total, ", '  print("a', "  def x ="])
async def test_a_half_typed_line_leaves_the_rest_working(client, tmp_path, half):
    file = File(client, tmp_path / "a.brick")
    (found,) = await file.type(f"def total = 1\ndef f() do\n{half}\n  return total\nend\nprint(f())\n")
    assert found.range.start.line == 2
    assert await file.hover("f()") == "f: () => int"
    assert (await file.definition("total")).range.start == lsp.Position(0, 4)


@in_one_loop
async def test_modules_count_as_the_editor_has_them(client, tmp_path):
    (tmp_path / "geo.brick").write_text("\ndef side = 2\n")
    main, geo = File(client, tmp_path / "main.brick"), File(client, tmp_path / "geo.brick")
    assert await main.type("\nimport geo\nprint(geo.side * 2)\n") == []
    found = await main.definition("side")
    assert (found.uri, found.range.start) == (geo.uri, lsp.Position(1, 4))

    _, (found,) = await asyncio.gather(geo.type("def side = 2\nlocal x = 1"), main.next_diagnostics())
    assert found.range.start == main.at("import")
    assert found.related_information[0].location.uri == geo.uri
    client.text_document_did_close(lsp.DidCloseTextDocumentParams(geo.id))
    assert await asyncio.gather(geo.next_diagnostics(), main.next_diagnostics()) == [[], []]


def test_every_stage_of_typing_a_program_has_answers():
    for length in range(len(PROGRAM) + 1):
        analysis = Analysis(Source("a.brick", PROGRAM[:length]), read_source)
        for offset in range(max(0, length - 12), length + 1):
            if found := analysis.definition(offset):
                assert analysis.describe(found[1])
        if length > PROGRAM.index("class"):
            assert (PROGRAM.index(" = 2"), "int => int") in analysis.hints(0, length)
