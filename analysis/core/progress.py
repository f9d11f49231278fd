"""Progress messages, which go to standard error so that standard output holds only results."""

import sys
import time

QUIET_S = 15.0
"""The least time between two messages on how far a long piece of work has got."""


def say(message: str) -> None:
    """Tell the user what is happening."""
    print(f"{message}\n", end="", file=sys.stderr, flush=True)  # one write: threads share it


class Tally:
    """Counts jobs as they finish, and now and then says how many are left.

    `what` names the jobs, in the plural.
    """

    def __init__(self, what: str, total: int) -> None:
        self._what = what
        self._total = total
        self._done = 0
        self._began = self._last_said = time.monotonic()

    def add_one(self) -> None:
        """Count one more job as finished."""
        self._done += 1
        now = time.monotonic()
        if self._done == self._total or now - self._last_said < QUIET_S:
            return
        self._last_said = now
        seconds = (now - self._began) * (self._total - self._done) / self._done
        left = f"{seconds:.0f} s" if seconds < 100 else f"{seconds / 60:.0f} min"
        say(f"Finished {self._done} of {self._total} {self._what}; about {left} left")
