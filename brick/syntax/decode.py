"""Files to text, however they were saved."""

from __future__ import annotations

import codecs

from brick.diagnostics.data import Rejected, error
from brick.source import Source, Span
from brick.syntax.limits import MAX_FILE_BYTES

_SAVE_AS_UTF8 = "save the file as UTF-8"


def read_source(path: str) -> Source:
    """Raises `OSError` for a file that cannot be read, and `Rejected` for one that holds no fit text."""
    with open(path, "rb") as file:
        return decode(path, file.read(MAX_FILE_BYTES + 1))


def normalise(text: str) -> str:
    """Text without a byte-order mark, and with LF for every line end."""
    return text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def decode(path: str, data: bytes) -> Source:
    if len(data) > MAX_FILE_BYTES:
        title = f"this file is too large: the limit is {MAX_FILE_BYTES >> 20} MB"
        raise _refusal(path, title, "split it into modules")
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        raise _refusal(path, "this file is saved as UTF-32", _SAVE_AS_UTF8)
    if data[:4].count(0) == 2 and 0 in data[:2] and data[0] != data[1]:
        raise _refusal(path, "this file seems to be UTF-16 without a byte-order mark", _SAVE_AS_UTF8)
    encoding = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}.get(data[:2], "utf-8")
    try:
        return Source(path, normalise(data.decode(encoding)))
    except UnicodeDecodeError as fault:
        raise _undecodable(path, data, encoding, fault.start) from None


def _refusal(path: str, title: str, hint: str) -> Rejected:
    return Rejected([error(title, Span(Source(path, ""), 0, 0), hint=hint)])


def _undecodable(path: str, data: bytes, encoding: str, position: int) -> Rejected:
    start = len(normalise(data[:position].decode(encoding)))
    span = Span(Source(path, normalise(data.decode(encoding, "replace"))), start, start + 1)
    if encoding != "utf-8":
        return Rejected([error("this line is not valid UTF-16", span, hint=_SAVE_AS_UTF8)])
    note = f"the byte 0x{data[position]:02X}"
    character = data[position : position + 1].decode("cp1252", "ignore")
    if 0 in data:
        hint = "this seems to be a binary file, and not a program's text"
    elif character:
        note += f", which is `{character}` in Latin-1 or Windows-1252"
        hint = f"the file seems to be saved as Latin-1; {_SAVE_AS_UTF8}"
    else:
        hint = _SAVE_AS_UTF8
    return Rejected([error("this line is not valid UTF-8", span, note=note, hint=hint)])
