"""The per-user cache of compiled kernels and results, keyed by hashes of what made them."""

import hashlib
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

import platformdirs

from analysis.resources import PACKAGE

ENTRIES_KEPT = 200


def digest(parts: Iterable[str | bytes]) -> str:
    """The SHA-256 of a sequence, in which the boundaries between parts count."""
    total = hashlib.sha256()
    for part in parts:
        total.update(hashlib.sha256(part.encode() if isinstance(part, str) else part).digest())
    return total.hexdigest()


@cache
def code_hash(*parts: str, without: tuple[str, ...] = ()) -> str:
    """Of the source in these files and subpackages, or of all of it."""
    names = sorted(path.relative_to(PACKAGE).as_posix() for path in PACKAGE.rglob("*.py"))
    own = [
        name
        for name in names
        if name.startswith(parts or "") and not name.startswith(("shipped/", *without))
    ]
    return digest(part for name in own for part in (name, (PACKAGE / name).read_bytes()))


def entry(kind: str, key: str, kept: int = ENTRIES_KEPT) -> Path:
    """The directory for one cached item. The least recently used of its kind make room for it."""
    root = os.environ.get("STOCKBOOK_CACHE_DIR") or platformdirs.user_cache_dir("stockbook")
    path = Path(root).resolve() / kind / key[:24]
    if not path.is_dir():
        path.mkdir(parents=True, exist_ok=True)
        with suppress(OSError):  # another process may be clearing the same entries
            entries = sorted(path.parent.glob("[0-9a-f]" * 24), key=lambda p: p.stat().st_mtime)
            for old in entries[:-kept]:
                shutil.rmtree(old)
    os.utime(path)
    return path


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path to write, then move it to `path`, so no reader sees half a file."""
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".partial-") as scratch:
        partial = Path(scratch) / path.name
        yield partial
        partial.replace(path)
