"""What must hold of every program."""

import io
import os
import re
import signal
import subprocess
import tempfile
import traceback
from collections import Counter
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from brick.checker.check import check
from brick.cli.run import interpret
from brick.compiler.build import Options, build
from brick.diagnostics.data import Rejected, has_errors
from brick.diagnostics.render import render
from brick.interpreter.direct import Direct
from brick.interpreter.host import Host
from brick.interpreter.staged.run import run as run_staged
from brick.semantics.eval import evaluate
from brick.semantics.modules import load_source
from brick.source import Source
from fuzz.paste_back import failures, paste_back

ENGINES = ["staged", "native-O0", "native", "native-stress"]
MOST_STEPS = 20_000
DEEPEST_CALL = 200
# Only there to end a hang: the work takes a hundredth of this.
CPU_SECONDS = 30

# No choice of these may change a verdict or what a program does. So low, they treat small programs as large ones.
TIGHT = {
    "checker.solver.POOL_SIZE": 1,
    "checker.solver.PATIENCE": -(10**9),
    "checker.scheme.WORTH_MERGING": -(10**9),
    "compiler.specialise.BUDGET": -(10**9),
    "compiler.specialise.FREE_COPIES": 1,
    "compiler.specialise.SIGNATURE_SIZE": 3,
    "compiler.analysis.DEEPEST_CALL": 2,
    "compiler.analysis.FEW_LAYOUTS": 1,
    "compiler.arrays.FEW_ITEMS": 2,
    "compiler.generator.LONGEST_INLINE": 60,
    "compiler.hoisting.FEWEST_PASSES": 0,
    "compiler.layout.WIDEST_OTHER": 3,
    "compiler.strings.ALWAYS_SHARED": 2,
    "interpreter.direct.ROPE_LENGTH": 2,
    "interpreter.staged.fusion.TALLEST": 2,
    "interpreter.staged.structure.DEEPEST_IF": 2,
    "interpreter.staged.structure.DEEPEST_LOOP": 1,
}


class Find(Exception):
    """A broken promise. Two finds with the same `kind` probably have the same cause."""

    def __init__(self, kind, details=""):
        super().__init__(kind, details)
        self.kind, self.details = kind, details


class TooLong(BaseException):
    """The program may never end, say by a function that is stored where it will call itself."""


class Hang(BaseException):
    """Not an Exception, so that nothing in brick handles it."""


class Behaviour(NamedTuple):
    status: int
    out: str
    err: str  # up to the place and the message of a run-time error


class Trial(NamedTuple):
    """What to ask of a program."""

    well_typed: bool = False
    engines: tuple = ("staged",)
    types: bool = True  # also check it without simplification, and paste its types back
    tight: bool = False


def examine(text, trial):
    """Raises Find, or counts what was done."""
    with ExitStack() as patches:
        for name, value in TIGHT.items() if trial.tight else ():
            patches.enter_context(patch(f"brick.{name}", value))
        return _examine(text, trial)


def _examine(text, trial):
    done = Counter(programs=1)
    with part("the front end"):
        program = loaded(text)
    if program is None or has_errors(program.diagnostics):
        if trial.well_typed:
            errors = errors_in(text)
            raise Find(f"a well-formed program is refused: {_gist(errors[0].title)}", "".join(map(render, errors)))
        return done + Counter(malformed=1)
    errors = verdict(program, trial)
    expected = reference(program)
    goes_wrong = expected is not None and "error: type error" in expected.err
    if errors:
        return done + Counter({"rejected": 1, "rejected, and would go wrong": goes_wrong})
    if goes_wrong:
        raise Find("an accepted program goes wrong", expected.err)
    if trial.types:
        done += pastes(program)
    if expected is None:
        return done + Counter({"accepted": 1, "too long to run": 1})
    compare(program, expected, trial.engines)
    return done + Counter({"accepted": 1, "stopped early": expected.status != 0, **dict.fromkeys(trial.engines, 1)})


@contextmanager
def part(name, text=""):
    """A crash or a hang in this part of brick is a find. `text` is a program that its number would not give again."""

    def give_up(*_):
        raise Hang

    before = signal.signal(signal.SIGPROF, give_up)
    signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS)
    try:
        yield
    except Find:
        raise
    except Hang:
        raise Find(f"{name} hangs", text + traceback.format_exc(-12)) from None
    except Exception as crash:
        last = traceback.extract_tb(crash.__traceback__)[-1]
        kind = f"{name} crashes: {type(crash).__name__} in {Path(last.filename).name}, {last.name}"
        raise Find(kind, text + traceback.format_exc(-8)) from None
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, before)


# The checker


def loaded(text):
    try:
        return load_source(Source("fuzz.brick", text))
    except Rejected:
        return None


def errors_in(text):
    with part("the checker", text):
        try:
            program = load_source(Source("fuzz.brick", text))
            found = [*program.diagnostics, *check(program).diagnostics]
        except Rejected as rejected:
            found = rejected.diagnostics
    return [diagnostic for diagnostic in found if diagnostic.severity == "error"]


def verdict(program, trial):
    with part("the checker"):
        checked = check(program)
        errors = [diagnostic for diagnostic in checked.diagnostics if diagnostic.severity == "error"]
        report = "".join(map(render, errors))
    if any(mark.span.in_prelude for diagnostic in checked.diagnostics for mark in diagnostic.marks):
        raise Find("a diagnostic points into the prelude", report)
    if errors and trial.well_typed:
        raise Find(f"a well-typed program is rejected: {_gist(errors[0].title)}", report)
    if not trial.types:
        return errors
    with part("the checker without simplification"):
        plain = [found for found in check(program, simplify=False).diagnostics if found.severity == "error"]
    if bool(plain) != bool(errors):
        kind = f"simplification changes the verdict to {'rejected' if errors else 'accepted'}"
        raise Find(kind, report + "".join(map(render, plain)))
    return errors


def pastes(program):
    with part("pasting back"):
        tried = paste_back(program)
    if refused := failures(tried):
        raise Find("a printed type does not paste back", "\n".join(refused))
    return Counter("types exempt" if paste.errors else "types pasted back" for paste in tried)


def _gist(message):
    return re.sub(r"`[^`]*`|\d+", "_", message)[:60]


# The engines


class Metered(Direct):
    """The reference, which gives up on what would take long."""

    steps = 0

    def spend(self):
        self.steps += 1
        if self.steps > MOST_STEPS or len(self.callers) > DEEPEST_CALL:
            raise TooLong

    def apply(self, callee, arguments, span):
        self.spend()
        return super().apply(callee, arguments, span)

    def primitive(self, op, operands, span):
        self.spend()
        value = super().primitive(op, operands, span)
        if type(value) is str:
            self.steps += len(value) // 100
        return value

    def fixiter(self, step, span):
        return super().fixiter(lambda: self.spend() or step(), span)


def reference(program):
    try:
        with part("direct"):
            return interpreted(lambda program, host: evaluate(program, Metered(host)), program)
    except TooLong:
        return None


def final_values(text):
    """Of the top-level variables, by name."""
    statics = {}
    with suppress(TooLong), part("direct", text):
        interpreted(lambda program, host: evaluate(program, Metered(host), statics), loaded(text))
    return {variable.name: cell.value for variable, cell in statics.items()}


def compare(program, expected, engines):
    with tempfile.TemporaryDirectory() as folder:
        for engine in engines:
            with part(engine):
                found = interpreted(run_staged, program) if engine == "staged" else native(engine, program, folder)
            if found != expected:
                how = f"dies by signal {-found.status}" if found.status < 0 else "differs from direct"
                raise Find(f"{engine} {how}", _difference(expected, found))


def interpreted(run, program):
    out, err = io.StringIO(newline="\n"), io.StringIO(newline="\n")
    return _behaviour(interpret(run, program, Host([], io.BytesIO(), out, err)), out.getvalue(), err.getvalue())


def native(engine, program, folder):
    level = 0 if engine == "native-O0" else Options().level
    binary = Path(folder) / f"O{level}"
    if not binary.exists():
        binary.write_bytes(build(program, Options(level=level)))
        binary.chmod(0o700)
    stress = {"BRICK_GC_STRESS": "1"} if engine == "native-stress" else {}
    done = subprocess.run([binary], input=b"", capture_output=True, timeout=CPU_SECONDS, env=os.environ | stress)
    return _behaviour(done.returncode, done.stdout.decode(errors="replace"), done.stderr.decode(errors="replace"))


def _behaviour(status, out, err):
    """Only the interpreters show the source line and the calls."""
    heading = re.search(r"^fuzz\.brick:\d+:\d+: error: .*", err, re.MULTILINE)
    return Behaviour(status, out, err[: heading.end()] if heading else err)


def _difference(expected, found):
    ours, theirs = ([*f"{b.out}[stderr]\n{b.err}".split("\n"), f"[status {b.status}]"] for b in (expected, found))
    at = next(index for index, (a, b) in enumerate(zip(ours, theirs, strict=False)) if a != b)
    return f"from line {at + 1} of the output\nexpected: {ours[at : at + 3]}\nfound:    {theirs[at : at + 3]}"
