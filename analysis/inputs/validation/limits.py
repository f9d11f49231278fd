"""Limits on input, far above real use, and the one way that a user's file is opened."""

import bz2
import gzip
import lzma
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from analysis.core.errors import InputError, Problem

MB = 1_000_000
TEXT_BYTES = 20 * MB
SETTINGS_BYTES = MB
MOST_COLUMNS = 1000
MOST_NAMES = 100
MOST_SAMPLES = 10_000
MOST_SETTINGS = 100_000


class Limits(NamedTuple):
    """The most that a table may hold: bytes once unpacked, rows, and cells, empty or not."""

    size: int
    rows: int
    cells: int


TABLE = Limits(size=50 * MB, rows=500_000, cells=10_000_000)
RECORDS = Limits(size=1000 * MB, rows=10_000_000, cells=200_000_000)
WORKBOOK_CELLS = 30_000_000

_UNPACKERS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh9": bz2.open,
    b"\xfd7zXZ": lzma.open,
}


def read_bytes(path: Path, name: str, most: int = TABLE.size) -> bytes:
    """Return a file's content, unpacked if it is compressed.

    Raises `InputError`, which calls the file `name`, if it is unreadable or over `most` bytes.
    """
    limit = f"{most // MB:,} MB"
    try:
        _check_is_file(path, name)
        unpack = _unpacker(path)
        if unpack is None:
            if path.stat().st_size > most:
                raise too_large(name, limit)
            return path.read_bytes()
        with unpack(path, "rb") as stream:
            # Counting first keeps a file that unpacks without end out of memory.
            size = 0
            while part := stream.read(MB):
                size += len(part)
                if size > most:
                    raise too_large(name, f"{limit} when unpacked")
            stream.seek(0)
            return stream.read()
    except (OSError, EOFError, ValueError, zlib.error, lzma.LZMAError) as error:
        fault = f"it cannot be read ({getattr(error, 'strerror', None) or error})"
        raise InputError(Problem(name, fault, "Save it again, as a readable file")) from None


def _check_is_file(path: Path, name: str) -> None:
    """Refuse anything but an ordinary file, since a pipe or a device might never end."""
    if not path.is_file():
        fault = "it is not a file" if path.exists() else f"there is no such file in {path.parent}"
        raise InputError(Problem(name, fault, "Add the file, or correct its name"))


def _unpacker(path: Path) -> Callable[..., Any] | None:
    """Return the function that opens a compressed file, or None if it is not compressed."""
    with path.open("rb") as stream:
        start = stream.read(8)
    for mark, unpack in _UNPACKERS.items():
        if start.startswith(mark):
            return unpack
    return None


def too_large(name: str, limit: str) -> InputError:
    """Return the error for a file that is over a `limit`, such as "50 MB"."""
    remedy = "Check that it is the right file, and remove what the assessment does not need"
    return InputError(Problem(name, f"it is over the limit of {limit}", remedy))
