"""The prompt on a terminal: editing, history, completion and colours."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from contextlib import suppress

from prompt_toolkit import PromptSession
from prompt_toolkit.application import get_app
from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document
from prompt_toolkit.filters import Condition, has_focus
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.lexers import PygmentsLexer
from prompt_toolkit.styles import Style

from brick.syntax.decode import normalise
from brick.syntax.tables import TABLES
from brick.tools.highlight import BrickLexer
from brick.tools.repl.commands import COMMANDS, needs_more, respond
from brick.tools.repl.session import Session

PROMPT = "brick> "
CONTINUATION = "  ...> "
INDENT = "  "

# The terminal's own colours, which suit its background.
STYLE = Style.from_dict(
    {
        "prompt": "bold",
        "pygments.comment": "ansibrightblack",
        "pygments.keyword": "ansimagenta",
        "pygments.keyword.type": "ansicyan",
        "pygments.literal.number": "ansiyellow",
        "pygments.literal.string": "ansigreen",
        "pygments.name.class": "ansicyan",
        "pygments.name.function": "ansiblue",
        "pygments.name.tag": "ansicyan",
        "pygments.operator.word": "ansimagenta",
    }
)


def converse(session: Session) -> None:
    prompt: PromptSession[str] = PromptSession(
        PROMPT,
        multiline=True,
        prompt_continuation=CONTINUATION,
        lexer=PygmentsLexer(BrickLexer),
        style=STYLE,
        include_default_pygments_style=False,
        completer=NameCompleter(session),
        complete_while_typing=False,
        history=_history(),
        enable_history_search=True,
        enable_suspend=True,
        key_bindings=_keys(),
    )
    print("brick. Type :help for help, and Ctrl-D to leave.", flush=True)
    keyboard = session.host.stdin
    while True:
        try:
            entry = prompt.prompt()
        except KeyboardInterrupt:
            continue
        except EOFError:
            return
        session.host.stdin = keyboard  # a Ctrl-D ends the input of one entry only
        try:
            respond(session, normalise(entry.encode(errors="replace").decode()))
        except KeyboardInterrupt:
            session.host.write_error("\ninterrupted\n")


class NameCompleter(Completer):
    def __init__(self, session: Session) -> None:
        self.session = session

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterable[Completion]:
        before = document.text_before_cursor
        if file := re.fullmatch(r"\s*:l\w* +(.*)", before):
            return PathCompleter(expanduser=True).get_completions(Document(file[1]), complete_event)
        if re.fullmatch(r":\w*", before):
            return _starting_with(before, COMMANDS)
        found = re.search(r"(?:\w+\.)*\w*$", document.current_line_before_cursor[-200:])
        *path, word = found[0].split(".") if found else [""]
        return _starting_with(word, self.session.members(path) if path else [*self.session.names(), *TABLES.keywords])


def _starting_with(word: str, names: Iterable[str]) -> list[Completion]:
    return [Completion(name, -len(word)) for name in sorted(set(names)) if name.startswith(word)]


def _keys() -> KeyBindings:
    keys = KeyBindings()
    editing = has_focus("DEFAULT_BUFFER")

    @Condition
    def at_margin() -> bool:
        return not get_app().current_buffer.document.current_line_before_cursor.strip()

    @keys.add("enter", filter=editing)
    def finish_or_go_on(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        if buffer.complete_state and buffer.complete_state.current_completion:
            buffer.complete_state = None  # take the chosen completion
        elif needs_more(buffer.text) and not re.search(r"\n *\n *\Z", buffer.text):
            new_line(event)
        else:
            _outdent_closer(event)
            buffer.validate_and_handle()

    @keys.add("escape", "enter", filter=editing)
    def new_line(event: KeyPressEvent) -> None:
        _outdent_closer(event)
        line = event.current_buffer.document.current_line_before_cursor
        opens = re.search(r"(\bdo|[(\[{])\s*$|^\s*class\b(?!.*\bend\b)", line)
        event.current_buffer.insert_text("\n" + _margin(line) + (INDENT if opens else ""))

    @keys.add("tab", filter=editing & at_margin)
    def indent(event: KeyPressEvent) -> None:
        event.current_buffer.insert_text(INDENT)

    return keys


def _outdent_closer(event: KeyPressEvent) -> None:
    """Move an `end` and its like back out, unless the user has done so."""
    buffer = event.current_buffer
    document = buffer.document
    line, row = document.current_line, document.cursor_position_row
    if row == 0 or not re.match(rf"{INDENT} *((end|elif|else|case)\b|[)\]}}])", line):
        return
    above = document.lines[row - 1]
    if len(_margin(line)) >= len(_margin(above)) and not re.match(r" *(match\b|case\b.*\bdo +\S)", above):
        start = document.cursor_position - document.cursor_position_col
        text = document.text[:start] + document.text[start + len(INDENT) :]
        buffer.document = Document(text, max(start, document.cursor_position - len(INDENT)))


def _margin(line: str) -> str:
    return line[: len(line) - len(line.lstrip())]


class _SavedHistory(FileHistory):
    def store_string(self, string: str) -> None:
        with suppress(OSError, UnicodeError):  # a full disk should not cost the session
            super().store_string(string)


def _history() -> History:
    home = os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state")
    path = os.path.join(home, "brick", "history")
    try:
        os.makedirs(os.path.dirname(path), mode=0o700, exist_ok=True)
        os.close(os.open(path, os.O_RDWR | os.O_CREAT, 0o600))
    except OSError:
        return InMemoryHistory()
    return _SavedHistory(path)
