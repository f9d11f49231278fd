"""Limits on input, far above real use, and the one way that a user's file is opened."""

import bz2
import gzip
import lzma
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from analysis.errors import InputError, Problem

MB = 1_000_000
TEXT_BYTES, SETTINGS_BYTES = 20 * MB, MB
MOST_COLUMNS, MOST_NAMES, MOST_SAMPLES, MOST_SETTINGS = 1000, 100, 10_000, 100_000


class Limits(NamedTuple):
    """`size` is in bytes, once unpacked, and `cells` counts the empty ones too."""

    size: int
    rows: int
    cells: int


TABLE = Limits(50 * MB, 500_000, 10_000_000)
RECORDS = Limits(1000 * MB, 10_000_000, 200_000_000)
WORKBOOK_CELLS = 30_000_000

_UNPACKERS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh9": bz2.open,
    b"\xfd7zXZ": lzma.open,
}


def read_bytes(path: Path, name: str, most: int = TABLE.size) -> bytes:
    """A file's content, unpacked if it is compressed. Raises `InputError`."""
    try:
        if not path.is_file():  # a pipe or a device might never end
            fault = (
                "it is not a file" if path.exists() else f"there is no such file in {path.parent}"
            )
            raise InputError(Problem(name, fault, "Add the file, or correct its name"))
        with path.open("rb") as stream:
            start = stream.read(8)
        opener = next((f for mark, f in _UNPACKERS.items() if start.startswith(mark)), open)
        with opener(path, "rb") as stream:
            size = path.stat().st_size if opener is open else 0
            # Counting first keeps a file that unpacks without end out of memory.
            while opener is not open and size <= most and (part := stream.read(MB)):
                size += len(part)
            if size <= most:
                stream.seek(0)
                return stream.read()
    except (OSError, EOFError, ValueError, zlib.error, lzma.LZMAError) as error:
        fault = f"it cannot be read ({getattr(error, 'strerror', None) or error})"
        raise InputError(Problem(name, fault, "Save it again, as a readable file")) from None
    raise too_large(name, f"{most // MB:,} MB" + " when unpacked" * (opener is not open))


def too_large(name: str, limit: str) -> InputError:
    remedy = "Check that it is the right file, and remove what the assessment does not need"
    return InputError(Problem(name, f"it is over the limit of {limit}", remedy))
