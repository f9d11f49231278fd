"""The lock by which builds take turns at an output folder, whoever runs them."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from filelock import FileLock

from analysis.core import cache
from analysis.core.progress import say

LOCK = ".stockbook-lock"
_FOR_ALL = 0o666


@contextmanager
def turn_at(out: Path) -> Iterator[None]:
    """Wait until no other build is at the folder `out`, and keep the others waiting.

    The lock is a file in `out`, so that it holds for everyone on a shared drive. The system frees
    that of a killed build. On a drive without locks, only this user's builds take turns.
    """
    with ExitStack() as held:
        try:
            held.enter_context(_locked(out / LOCK))
        except OSError as error:
            say(f"Warning: {out} cannot be locked ({error.strerror}). Let nobody else build there.")
            key = cache.digest([os.path.normcase(out.resolve())])
            held.enter_context(FileLock(cache.entry("locks", key) / "lock"))
        yield


if sys.platform == "win32":

    def _locked(path: Path) -> FileLock:
        """A lock whose file has the permissions of its folder, and is removed afterwards."""
        return FileLock(path)

else:
    import fcntl

    @contextmanager
    def _locked(path: Path) -> Iterator[None]:
        """Hold a lock on a file, and then remove the file, which FileLock would leave."""
        while True:
            with _open_for_all(path) as opened:
                fcntl.flock(opened, fcntl.LOCK_EX)
                # If the last holder has removed this file, a lock on it keeps nobody out.
                if not _is_still_at(path, opened):
                    continue
                try:
                    yield
                finally:
                    with suppress(OSError):  # in a folder such as /tmp, only its owner may
                        path.unlink()
                return

    def _open_for_all(path: Path) -> BinaryIO:
        """Open or create a file, never through a link, and let every other user open it too."""
        descriptor = os.open(path, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, _FOR_ALL)
        with suppress(OSError):  # only its owner may, and has
            os.fchmod(descriptor, _FOR_ALL)
        return os.fdopen(descriptor, "rb")

    def _is_still_at(path: Path, opened: BinaryIO) -> bool:
        """Whether an open file is the one that this path leads to."""
        try:
            return os.path.samestat(os.fstat(opened.fileno()), path.stat())
        except FileNotFoundError:
            return False
