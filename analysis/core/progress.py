"""Progress messages, which go to standard error so that standard output holds only results.

A build on a terminal has a `Watcher`, which shows one line in place of the details.
"""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from enum import Enum

QUIET_S = 15.0
"""The least time between two messages on how far a long piece of work has got."""


class Phase(Enum):
    """The stages of a build, in order."""

    READING = "Reading the data"
    FITTING = "Fitting the model"
    SAMPLING = "Sampling the posterior"
    ADVICE = "Working out the advice"
    REFITS = "Refitting and checking"
    CLOSED_LOOP = "Testing in closed loop"
    CHAPTERS = "Running the chapters"
    PUBLISHING = "Making the site and documents"


class Watcher:
    """Is told how work is going, in place of the detailed messages. This one shows nothing."""

    def begin(self, phase: Phase) -> None:
        """A stage has begun."""

    def count(self, what: str, done: int, total: int) -> None:
        """So many of the present jobs are done. `what` names them, in the plural."""

    def working(self) -> None:
        """The present stage has work to do that the cache did not hold."""


_watchers: list[Watcher] = []
_NOBODY = Watcher()
_is_muted = ContextVar("is_muted", default=False)


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    """Send the progress of every thread to this watcher for a while."""
    _watchers.append(watcher)
    try:
        yield
    finally:
        _watchers.remove(watcher)


@contextmanager
def muted() -> Iterator[None]:
    """Report none of this thread's progress for a while. What is given to `say` is still shown."""
    before = _is_muted.set(True)
    try:
        yield
    finally:
        _is_muted.reset(before)


def shows_details() -> bool:
    """Whether each step is listed, as it is unless progress is watched or muted."""
    return not _watchers and not _is_muted.get()


def _watcher() -> Watcher:
    return _watchers[-1] if _watchers and not _is_muted.get() else _NOBODY


def say(message: str) -> None:
    """Tell the user something that they must see, such as a warning."""
    print(f"{message}\n", end="", file=sys.stderr, flush=True)  # one write: threads share it


def detail(message: str) -> None:
    """Tell the user what is happening, unless a watcher is doing so."""
    if shows_details():
        say(message)


def running(what: str, reason: str) -> None:
    """Tell the user that some work is not in the cache, and why."""
    detail(f"Running {what} ({reason})")
    _watcher().working()


def begin(phase: Phase, *, has_work: bool = False) -> None:
    """Tell any watcher that a stage has begun, and if it is known to have work to do."""
    _watcher().begin(phase)
    if has_work:
        _watcher().working()


def count(what: str, done: int, total: int) -> None:
    """Tell any watcher how many of the present jobs are done."""
    _watcher().count(what, done, total)


def rough_time(seconds: float) -> str:
    """A time that is only a guess, in seconds or minutes."""
    return f"{seconds:.0f} s" if seconds < 100 else f"{seconds / 60:.0f} min"


class Tally:
    """Counts jobs as they finish, and now and then says how many are left.

    `what` names the jobs, in the plural.
    """

    def __init__(self, what: str, total: int) -> None:
        self._what = what
        self._total = total
        self._done = 0
        self._began = self._last_said = time.monotonic()
        if total:
            count(what, done=0, total=total)

    def add_one(self) -> None:
        """Count one more job as finished."""
        self._done += 1
        count(self._what, self._done, self._total)
        now = time.monotonic()
        if self._done == self._total or now - self._last_said < QUIET_S:
            return
        self._last_said = now
        left = rough_time((now - self._began) * (self._total - self._done) / self._done)
        detail(f"Finished {self._done} of {self._total} {self._what}; about {left} left")
