"""What a running program sees of the world: its arguments, standard streams and files."""

from __future__ import annotations

import codecs
import os
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from io import BufferedIOBase
from typing import TextIO

from brick.interpreter.values import Value
from brick.semantics.operations import Op

BYTE_ORDER_MARK = "\ufeff"


class Host:
    def __init__(self, arguments: Sequence[str], stdin: BufferedIOBase | None, stdout: TextIO, stderr: TextIO) -> None:
        self.arguments = [os.fsencode(argument).decode(errors="replace") for argument in arguments]
        self.stdin, self.stdout, self.stderr = stdin, stdout, stderr
        self.decoder = codecs.getincrementaldecoder("utf-8")(errors="replace")
        self.at_start = True
        self.unread, self.position = "", 0
        self.file_error = ""

    def operations(self) -> dict[Op, Callable[..., Value]]:
        return {
            Op.WRITE: self.write,
            Op.WRITE_ERROR: self.write_error,
            Op.READ_LINE: self.read_line,
            Op.READ_ALL: self.read_all,
            Op.READ_FILE: self.read_file,
            Op.WRITE_FILE: self.write_file,
            Op.FILE_ERROR: lambda: self.file_error,
            Op.ARGUMENT_COUNT: lambda: len(self.arguments),
            Op.ARGUMENT: self.arguments.__getitem__,
            Op.CLOCK: time.monotonic,
        }

    def write(self, text: str) -> None:
        self.stdout.write(text)

    def write_error(self, text: str) -> None:
        self.stdout.flush()
        with suppress(OSError):  # there is nowhere left to complain
            self.stderr.write(text)
            self.stderr.flush()

    def read_line(self) -> str:
        pieces = []
        while (feed := self.unread.find("\n", self.position)) < 0:
            pieces.append(self.unread[self.position :])
            if not self.refill():
                return "".join(pieces)
        pieces.append(self.unread[self.position : feed + 1])
        self.position = feed + 1
        return "".join(pieces)

    def read_all(self) -> str:
        pieces = [self.unread[self.position :]]
        while self.refill():
            pieces.append(self.unread)
        return "".join(pieces)

    def refill(self) -> bool:
        """Replace the unread text with the next, and say whether there was any input left."""
        self.stdout.flush()
        data = b""
        with suppress(OSError):  # input that cannot be read has ended
            data = self.stdin.read1(1 << 16) if self.stdin else b""
        if not data:
            self.stdin = None
        self.unread, self.position = self.decoder.decode(data, final=not data), 0
        if self.at_start and self.unread:
            self.unread, self.at_start = self.unread.removeprefix(BYTE_ORDER_MARK), False
        return bool(data or self.unread)

    def read_file(self, path: str) -> str:
        self.stdout.flush()
        self.file_error = ""
        try:
            with open(path.encode(), "rb") as file:
                return file.read().decode(errors="replace").removeprefix(BYTE_ORDER_MARK)
        except OSError as problem:
            self.file_error = problem.strerror or str(problem)
            return ""

    def write_file(self, path: str, text: str) -> None:
        self.stdout.flush()
        self.file_error = ""
        try:
            with open(path.encode(), "wb") as file:
                file.write(text.encode())
        except OSError as problem:
            self.file_error = problem.strerror or str(problem)
