"""The shape of the command line."""

from __future__ import annotations

from argparse import REMAINDER, SUPPRESS, ArgumentParser, Namespace
from collections.abc import Sequence

from brick import __version__

EXIT_STATUSES = "exit status: 0 success, 1 program rejected, 2 bad usage or environment, 3 run-time error"


def parse_arguments(words: Sequence[str]) -> Namespace:
    parser = ArgumentParser("brick", description="Run, check and compile brick programs.", epilog=EXIT_STATUSES)
    parser.add_argument("--version", action="version", version=f"brick {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, summary: str) -> ArgumentParser:
        return commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)

    run = command("run", "check a program, then run it")
    run.add_argument("--engine", choices=["staged", "direct", "native"], help="default: staged")
    run.add_argument("--no-check", action="store_true", help="skip the type checker, and run on the direct engine")
    _add_code_options(run)
    run.add_argument("file", metavar="FILE")
    run.add_argument("arguments", metavar="ARG", nargs=REMAINDER, help="the program's arguments").required = False

    build = command("build", "check a program, then compile it")
    build.add_argument("file", metavar="FILE")
    build.add_argument("-o", dest="output", metavar="OUT", help="default: named after FILE; - for standard output")
    build.add_argument("--emit", choices=["exe", "llvm", "asm", "obj"], default="exe", help="default: exe")
    _add_code_options(build)

    check = command("check", "look for errors without running anything")
    check.add_argument("files", metavar="FILE", nargs="+")
    check.add_argument("--types", action="store_true", help="print the type of each top-level def and var")
    check.add_argument("--json", action="store_true", help="print the result as JSON, on standard output")
    check.add_argument("--system", choices=["subtyping", "hm"], default="subtyping", help="default: subtyping")

    trace = command("trace", "show the primitives that eval performs")
    trace.add_argument("file", metavar="FILE")
    trace.add_argument("arguments", metavar="ARG", nargs="*", help="the program's arguments")
    trace.add_argument("--instance", choices=["direct", "checker", "compiler"], help="default: all, side by side")

    explain = command("explain", "write a page that shows how a program is checked and compiled")
    explain.add_argument("file", metavar="FILE")
    explain.add_argument("-o", dest="output", metavar="PAGE.html", help="default: named after FILE")

    command("repl", "start a prompt")
    # Editors pass --stdio, which is the only transport.
    command("lsp", "start the language server").add_argument("--stdio", action="store_true", help=SUPPRESS)

    options = parser.parse_args(words)
    if options.command == "run":
        # All that follows the file is the program's, even a `--`, which argparse would drop.
        words_after = len(options.arguments)
        if words[-words_after - 1] == "--" and words[-words_after - 2] == options.file:
            options.arguments.insert(0, "--")
        if options.no_check and options.engine not in (None, "direct"):
            run.error("--no-check runs on the direct engine only: the others rely on the checker")
    return options


def _add_code_options(parser: ArgumentParser) -> None:
    parser.add_argument("-O", dest="level", type=int, choices=range(4), help="optimisation level of native code")
    parser.add_argument(
        "--cpu",
        choices=["generic", "native"],
        default="generic",
        help="native: use all of this machine's instructions; the binary may not run on others",
    )
