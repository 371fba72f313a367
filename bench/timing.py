"""Runs commands, and measures their CPU time and peak memory."""

import os
import shlex
import statistics
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

Command = Sequence[str | Path]
CC = shlex.split(os.environ.get("CC") or "cc")


class Failed(Exception):
    """A command did not run, or did not print what its peers print."""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


class Stopwatch:
    def __init__(self, scratch: Path) -> None:
        self.scratch = scratch
        # A cache of its own, so that no earlier run helps or hinders.
        self.environment = os.environ | {"BRICK_CACHE": str(scratch / "cache")}
        self.call([*CC, "-O2", Path(__file__).with_name("launch.c"), "-o", scratch / "launch"])

    def call(self, command: Command) -> bytes:
        try:
            done = subprocess.run(command, capture_output=True, cwd=self.scratch, env=self.environment)
        except OSError as problem:
            raise Failed(f"cannot run {command[0]}: {problem.strerror}") from None
        if done.returncode:
            said = (done.stderr or done.stdout).decode(errors="replace")
            raise Failed(f"{shlex.join(map(str, command))} exited with {done.returncode}\n{said}")
        return done.stdout

    def race(self, commands: Mapping[str, Command], repeats: int, *, same_output: bool = True) -> dict[str, Cost]:
        """The median cost of each command. They take turns, so that a change in the machine's load hits all."""
        costs: dict[str, list[Cost]] = {name: [] for name in commands}
        report = self.scratch / "report"
        for _ in range(repeats):
            outputs = {}
            for name, command in commands.items():
                outputs[name] = self.call([self.scratch / "launch", report, *command])
                seconds, kilobytes = map(float, report.read_text().split())
                costs[name].append(Cost(seconds, kilobytes / 1024))
            if same_output and len(set(outputs.values())) > 1:
                raise Failed("the outputs differ" + "".join(f"\n{name}: {out!r}" for name, out in outputs.items()))
        return {name: Cost(*map(statistics.median, zip(*runs, strict=True))) for name, runs in costs.items()}
