"""What the prompt does with an entry: a command that starts with `:`, or code."""

from __future__ import annotations

import os

from brick.diagnostics.data import Rejected, similar_name
from brick.diagnostics.excerpts import harmless
from brick.diagnostics.render import report
from brick.interpreter.faults import Exit, Fault
from brick.syntax.decode import read_source
from brick.syntax.entries import is_unfinished
from brick.tools.repl.session import Session

# Each command's argument, and what it does.
COMMANDS = {
    ":type": ("EXPRESSION", "show its type, without running it"),
    ":load": ("FILE", "run a file, and keep its names"),
    ":help": ("", "show this"),
    ":quit": ("", "leave; so does Ctrl-D"),
}
HELP = """\
Type an expression to see its value and type, or any statement to run it.
An unfinished entry goes on to the next line. An entry that is rejected changes nothing.

{commands}

Tab completes. Up and Ctrl-R search the history. Alt-Enter adds a line to a finished entry,
and two empty lines end an unfinished one. Ctrl-C drops the entry, or stops it while it runs.
"""


def respond(session: Session, entry: str) -> None:
    """Carry out an entry, and show what came of it. Raises `Exit` when it is time to leave."""
    command, rest = _split(entry)
    try:
        if command:
            _obey(session, command, rest)
        elif rest.strip():
            session.enter(rest)
    except Rejected as rejected:
        report(rejected.diagnostics, session.host.stderr)
    except Fault as fault:
        session.host.write_error(fault.render())
    finally:
        session.host.stdout.flush()


def needs_more(entry: str) -> bool:
    command, rest = _split(entry)
    return command in ("", ":type") and is_unfinished(rest)


def _split(entry: str) -> tuple[str, str]:
    """The command, which may be cut short to `:t`, and what follows it. Code has no command."""
    if not entry.lstrip().startswith(":"):
        return "", entry
    word, *rest = entry.split(maxsplit=1)
    whole = [command for command in COMMANDS if command.startswith(word)]
    return whole[0] if len(whole) == 1 else word, "".join(rest).strip()


def _obey(session: Session, command: str, argument: str) -> None:
    if command not in COMMANDS:
        similar = similar_name(command, COMMANDS)
        advice = f"did you mean `{similar}`?" if similar else "`:help` lists them"
        _complain(session, f"there is no command `{command}`; {advice}")
    elif COMMANDS[command][0] and not argument:
        _complain(session, f"write `{command} {COMMANDS[command][0]}`")
    elif command == ":type":
        session.show_type(argument)
    elif command == ":load":
        _load(session, argument)
    elif command == ":help":
        lines = [f"  {name + ' ' + takes:<18}{does}" for name, (takes, does) in COMMANDS.items()]
        session.host.write(HELP.format(commands="\n".join(lines)))
    else:
        raise Exit(0)


def _load(session: Session, path: str) -> None:
    if len(path) > 1 and path[0] == path[-1] == '"':
        path = path[1:-1]
    try:
        source = read_source(os.path.expanduser(path))
    except (OSError, ValueError) as problem:  # ValueError: the path holds a zero byte
        _complain(session, f"cannot read {path}: {getattr(problem, 'strerror', problem)}")
    else:
        session.load(source)


def _complain(session: Session, message: str) -> None:
    session.host.write_error(f"error: {harmless(message)}\n")
