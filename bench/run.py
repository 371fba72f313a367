"""Times brick beside C, CPython and Node, and prints the tables.

Each program has twins in those languages, which must print the same. Times are CPU seconds of the whole
process, start-up included. The whole run takes some minutes, and wants a quiet machine.
"""

import argparse
import importlib.util
import platform
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from chart import chart
from large_program import generate
from tables import Contest, Results, Turnaround, contest_table, turnaround_table
from timing import CC, Command, Failed, Stopwatch

BRICK = [sys.executable, "-m", "brick"]
PROGRAMS = {path.stem: path for path in sorted(Path(__file__).resolve().parent.glob("*/*.brick"))}
SIZES = ["small", "medium", "large"]
CONTESTS = {
    "native": Contest("large", "C", ("native", "Node") if shutil.which("node") else ("native",)),
    "staged": Contest("medium", "CPython", ("staged",)),
    "direct": Contest("small", "CPython", ("direct",)),
}
PARTS = [*CONTESTS, "turnaround"]


def size_of(program: Path, size: str) -> str:
    [sizes] = re.findall(r"^# sizes: (.*)", program.read_text(), re.MULTILINE)
    return str(sizes.split()[SIZES.index(size)])


def prepare(engine: str, program: Path, watch: Stopwatch) -> Command:
    """Builds the program or its twin where that is needed, and gives the command that runs it."""
    binary = watch.scratch / f"{program.stem}-{engine}"
    match engine:
        case "native":
            watch.call([*BRICK, "build", program, "-o", binary])
        case "C":
            # brick never fuses a multiplication with an addition, and the last digits must agree.
            watch.call([*CC, "-O2", "-ffp-contract=off", program.with_suffix(".c"), "-o", binary, "-lm"])
        case "CPython":
            return [sys.executable, program.with_suffix(".py")]
        case "Node":
            return ["node", program.with_suffix(".js")]
        case _:
            return [*BRICK, "run", "--engine", engine, program]
    return [binary]


def hold(contest: Contest, names: list[str], repeats: int, watch: Stopwatch) -> Results:
    results = {}
    for name in names:
        tell(f"{contest.engines[0]}: {name}")
        size = size_of(PROGRAMS[name], contest.size)
        engines = (contest.peer, *contest.engines)
        results[name] = watch.race({e: [*prepare(e, PROGRAMS[name], watch), size] for e in engines}, repeats)
    return results


def turnaround(lines: int, repeats: int, watch: Stopwatch) -> Iterator[Turnaround]:
    def compare(commands: dict[str, Command], times: int) -> list[Turnaround]:
        """The first command against each of the others."""
        tell(next(iter(commands)))
        (task, cost), *peers = watch.race(commands, times, same_output=False).items()
        return [Turnaround(task, cost.seconds, peer, theirs.seconds) for peer, theirs in peers]

    (watch.scratch / "long.brick").write_text(generate(lines))
    (watch.scratch / "long.py").write_text(generate(lines, python=True))
    (watch.scratch / "short.brick").write_text(generate(lines // 10))
    long, short = f"{lines:,} lines", f"{lines // 10:,} lines"

    lark = [sys.executable, "-c", "import lark"]
    yield from compare({"run one line": [*BRICK, "run", "hello.brick"], '`python -c "import lark"`': lark}, 7 * repeats)
    checks: dict[str, Command] = {
        f"check {long}": [*BRICK, "check", "long.brick"],
        f"check {short}": [*BRICK, "check", "short.brick"],
    }
    if importlib.util.find_spec("mypy"):
        checks["`mypy --no-incremental` on its twin"] = [sys.executable, "-m", "mypy", "--no-incremental", "long.py"]
    yield from compare(checks, repeats)
    builds: dict[str, Command] = {
        f"build {long}": [*BRICK, "build", "long.brick", "-o", "long"],
        f"build {short}": [*BRICK, "build", "short.brick", "-o", "short"],
    }
    yield from compare(builds, 1)
    watch.race({"native": [watch.scratch / "long"], "CPython": [sys.executable, "long.py"]}, 1)


def describe_machine(watch: Stopwatch) -> str:
    cpuinfo = Path("/proc/cpuinfo")
    models = re.findall(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else []
    facts = [f"{models[0] if models else platform.machine()}, {platform.system()}"]
    facts += [watch.call([*CC, "--version"]).decode().splitlines()[0], f"CPython {platform.python_version()}"]
    if shutil.which("node"):
        facts.append("Node " + watch.call(["node", "--version"]).decode().strip())
    return "; ".join(facts) + ".\n"


def tell(activity: str) -> None:
    if sys.stderr.isatty():
        print(f"\r\x1b[K{activity}", end="", file=sys.stderr, flush=True)


def measure(options: argparse.Namespace, watch: Stopwatch) -> None:
    sections = []

    def show(section: str) -> None:
        tell("")
        print(section, flush=True)
        sections.append(section)

    show(describe_machine(watch))
    # brick builds its parser and its runtime once, which no timing should include.
    (watch.scratch / "hello.brick").write_text('print("hello")\n')
    watch.call([*BRICK, "run", "--engine", "native", "hello.brick"])

    panels = {}
    for part in [part for part in CONTESTS if part in options.only]:
        contest = CONTESTS[part]._replace(size=options.size or CONTESTS[part].size)
        results = hold(contest, options.programs, 1 if part == "direct" else options.repeats, watch)
        show(contest_table(contest, results))
        if part != "direct":
            panels[contest] = results
    if options.chart:
        options.chart.write_text(chart(panels), encoding="utf-8")
    if "turnaround" in options.only:
        show(turnaround_table(list(turnaround(options.lines, options.repeats, watch))))
    if options.markdown:
        options.markdown.write_text("\n".join(sections), encoding="utf-8")


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", nargs="*", metavar="PROGRAM", help=f"default: all of {', '.join(PROGRAMS)}")
    parser.add_argument("--only", action="append", choices=PARTS, help="one table; may be given again")
    parser.add_argument("--repeats", type=int, default=3, help="runs per median (3); direct and builds run once")
    parser.add_argument("--size", choices=SIZES, help="for every engine, in place of the size that suits each")
    parser.add_argument("--lines", type=int, default=10_000, help="length of the program to check and build (10000)")
    parser.add_argument("--markdown", type=Path, metavar="FILE", help="write the tables here too")
    parser.add_argument("--chart", type=Path, metavar="FILE", help="draw the native and staged ratios, as SVG")
    options = parser.parse_args()
    options.only = options.only or (list(CONTESTS) if options.programs else PARTS)
    options.programs = options.programs or list(PROGRAMS)
    if unknown := [name for name in options.programs if name not in PROGRAMS]:
        parser.error(f"there is no program {unknown[0]}; choose from {', '.join(PROGRAMS)}")
    if options.repeats < 1:
        parser.error("--repeats must be at least 1")
    if options.chart and not {"native", "staged"} & set(options.only):
        parser.error("--chart needs the native or the staged table")
    for path in filter(None, [options.markdown, options.chart]):
        if path.is_dir() or not path.parent.is_dir():
            parser.error(f"cannot write {path}")
    return options


def main() -> int:
    options = parse_options()
    try:
        with tempfile.TemporaryDirectory() as scratch:
            measure(options, Stopwatch(Path(scratch)))
    except (Failed, OSError) as problem:
        print(f"\nerror: {problem}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
