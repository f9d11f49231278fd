"""The per-user cache of compiled kernels and results, keyed by hashes of what made them."""

import hashlib
import json
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, lru_cache
from pathlib import Path

import platformdirs

from analysis.resources import PACKAGE

ENTRIES_KEPT = 200
_SEAL = ".seal.json"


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
    with suppress(OSError):
        os.utime(path)
    return path


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path to write, then move it to `path`, so no reader sees half a file."""
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".partial-") as scratch:
        partial = Path(scratch) / path.name
        yield partial
        try:
            partial.replace(path)
        except PermissionError:  # on Windows, another build may be reading the same content
            if not (path.exists() and file_hash(path) == file_hash(partial)):
                raise


def seal(directory: Path, names: Iterable[str]) -> None:
    """Record what these files of an entry hold, once they are all written."""
    with replacing(directory / _SEAL) as path:
        path.write_text(json.dumps({name: file_hash(directory / name) for name in names}), "utf-8")


def is_whole(directory: Path, names: Iterable[str] = ()) -> bool:
    """Whether an entry is as it was sealed, and includes these files."""
    try:
        sealed = dict(json.loads((directory / _SEAL).read_bytes()))
        return all(sealed[name] == file_hash(directory / name) for name in {*sealed, *names})
    except (OSError, ValueError, TypeError, KeyError):
        return False


def file_hash(path: Path) -> str:
    """SHA-256. Scenarios ask for that of the same large file again and again."""
    status = path.stat()
    large = status.st_size > 1_000_000  # a small one can change within one tick of the clock
    hashed = _file_hash if large else _file_hash.__wrapped__
    return hashed(path, status.st_size, status.st_mtime_ns, status.st_ctime_ns)


@lru_cache(64)
def _file_hash(path: Path, *_: int) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
