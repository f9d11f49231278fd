"""The per-user cache of compiled kernels and results, keyed by hashes of what made them."""

import hashlib
import json
import os
import shutil
import uuid
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cache, lru_cache
from pathlib import Path

import platformdirs

from analysis.core import sources
from analysis.core.resources import PACKAGE

ENTRIES_KEPT = 200
_KEY_LENGTH = 24
_SEAL = ".seal.json"
_LARGE_FILE_BYTES = 1_000_000


def digest(parts: Iterable[str | bytes]) -> str:
    """The SHA-256 of a sequence, in which the boundaries between parts count."""
    total = hashlib.sha256()
    for part in parts:
        total.update(hashlib.sha256(part.encode() if isinstance(part, str) else part).digest())
    return total.hexdigest()


@cache
def code_hash(*parts: str, without: tuple[str, ...] = ()) -> str:
    """A hash of Stockbook's source files: those in `parts`, or else all, less those in `without`.

    Both hold the start of a path within the package, such as `"figures/"`. One that matches no
    file raises ValueError, because a file that had moved would silently leave or join the hash.
    """
    names = sorted(path.relative_to(PACKAGE).as_posix() for path in PACKAGE.rglob("*.py"))
    names = [name for name in names if not name.startswith("shipped/")]
    for prefix in (*parts, *without):
        if not any(name.startswith(prefix) for name in names):
            raise ValueError(f"No source file in {PACKAGE} has a path that starts with {prefix!r}")
    if parts:
        names = [name for name in names if name.startswith(parts)]
    names = [name for name in names if not name.startswith(without)]
    return digest(part for name in names for part in (name, (PACKAGE / name).read_bytes()))


@cache
def code_parts(module_file: str) -> Mapping[str, str]:
    """The parts of a key that stand for a module, with every file and library that it imports."""
    found = sources.dependencies(Path(module_file))
    return {
        "the code": digest(found.files.values()),
        "the version of a library": json.dumps(found.versions),
    }


def entry(kind: str, key: str, kept: int = ENTRIES_KEPT) -> Path:
    """The directory for one cached item. The least recently used of its kind make room for it."""
    root = os.environ.get("STOCKBOOK_CACHE_DIR") or platformdirs.user_cache_dir("stockbook")
    path = Path(root).resolve() / kind / key[:_KEY_LENGTH]
    if not path.is_dir():
        path.mkdir(parents=True, exist_ok=True)
        _remove_least_used(path.parent, kept)
    with suppress(OSError):
        os.utime(path)
    return path


def _remove_least_used(folder: Path, kept: int) -> None:
    """Remove all but the `kept` entries of one kind that were most recently used."""
    with suppress(OSError):  # another process may be clearing the same entries
        entries = folder.glob("[0-9a-f]" * _KEY_LENGTH)
        oldest_first = sorted(entries, key=lambda path: path.stat().st_mtime)
        for old in oldest_first[:-kept]:
            shutil.rmtree(old)


@contextmanager
def staging(parent: Path, prefix: str) -> Iterator[Path]:
    """Yield a new folder in `parent` for files that will be renamed out of it, and then remove it.

    It is an ordinary folder. One from `tempfile` is for its owner only, and on Windows a file keeps
    that restriction when it is renamed.
    """
    folder = parent / f"{prefix}{uuid.uuid4().hex[:12]}"
    folder.mkdir()
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path to write, then move it to `path`, so no reader sees half a file."""
    with staging(path.parent, ".partial-") as scratch:
        partial = scratch / path.name
        yield partial
        try:
            partial.replace(path)
        except PermissionError:  # on Windows, another build may be reading the same content
            if not (path.exists() and file_hash(path) == file_hash(partial)):
                raise


def seal(directory: Path, names: Iterable[str]) -> None:
    """Record what these files of an entry hold, once they are all written."""
    hashes = {name: file_hash(directory / name) for name in names}
    with replacing(directory / _SEAL) as path:
        path.write_text(json.dumps(hashes), encoding="utf-8")


def is_whole(directory: Path, names: Iterable[str] = ()) -> bool:
    """Whether an entry is as it was sealed, and includes these files."""
    try:
        sealed = dict(json.loads((directory / _SEAL).read_bytes()))
        return all(sealed[name] == file_hash(directory / name) for name in {*sealed, *names})
    except (OSError, ValueError, TypeError, KeyError):
        return False


def file_hash(path: Path) -> str:
    """The SHA-256 of a file.

    That of a large file is remembered, because each scenario asks for it again. A small file is
    always read, because it can change twice within one tick of the clock.
    """
    status = path.stat()
    if status.st_size > _LARGE_FILE_BYTES:
        return _remembered_hash(path, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
    return _read_hash(path)


@lru_cache(64)
def _remembered_hash(path: Path, size: int, modified_ns: int, changed_ns: int) -> str:
    """The file's size and times are given so that an edited file is read again."""
    return _read_hash(path)


def _read_hash(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
