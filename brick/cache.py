"""The user's private cache. All that is in it can be rebuilt, so no failure here is an error."""

from __future__ import annotations

import os
import zlib
from contextlib import suppress


def directory() -> str | None:
    """The cache folder, or None where there is none that only this user can write."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.join(os.path.expanduser("~"), ".cache")
    path = os.environ.get("BRICK_CACHE") or os.path.join(home, "brick")
    try:
        os.makedirs(path, mode=0o700, exist_ok=True)
        status = os.stat(path)
    except OSError:
        return None
    # Entries are unpickled and executed, so nobody else may have put them there.
    return path if status.st_uid == os.geteuid() and not status.st_mode & 0o022 else None


def load(name: str) -> bytes | None:
    """What `store` kept under this name, unless it is missing or damaged."""
    folder = directory()
    if folder is None:
        return None
    try:
        with open(os.path.join(folder, name), "rb") as file:
            checksum, data = file.read(4), file.read()
    except OSError:
        return None
    return data if data and checksum == _checksum(data) else None


def store(name: str, data: bytes) -> None:
    folder = directory()
    if folder is not None:
        with suppress(OSError):
            write_atomically(os.path.join(folder, name), _checksum(data) + data, mode=0o600)


def write_atomically(path: str, data: bytes, mode: int = 0o666) -> None:
    """Replace a file, so that readers and interruptions meet the old content or the new, never a part."""
    draft = os.path.join(os.path.dirname(path), f".brick-{os.urandom(8).hex()}.tmp")
    try:
        with open(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode), "wb") as file:
            file.write(data)
        os.replace(draft, path)
    finally:
        with suppress(OSError):
            os.unlink(draft)


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(4, "little")
