"""A guess at how long a build has to go, from its present jobs and its last build's stages."""

import json
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from analysis.core import cache
from analysis.core.progress import Phase, rough_time

_ORDER = list(Phase)
_LEAST_SHARE_DONE = 0.05
"""Jobs say nothing of their own pace until this share of them is done."""


class Forecast:
    """Follows a build through its stages. `name` tells one kind of build from another.

    The time of each stage that had work to do is kept in the cache, for the next build.
    """

    def __init__(self, name: str, clock: Callable[[], float] = time.monotonic) -> None:
        self.phase = _ORDER[0]
        self._clock = clock
        self._file = cache.entry("timings", cache.digest([name])) / "seconds.json"
        self._seconds = _read(self._file)
        self._began = self._jobs_began = clock()
        self._has_worked = False
        self._share_done = 0.0

    def begin(self, phase: Phase) -> None:
        """Move on to a later stage. An earlier one is work within the present one."""
        if _ORDER.index(phase) > _ORDER.index(self.phase):
            self._record()
            self.phase = phase
            self._began = self._clock()
            self._has_worked = False
            self._share_done = 0.0

    def working(self) -> None:
        """Note that the present stage is not merely reading the cache."""
        self._has_worked = True

    def count(self, done: int, total: int) -> None:
        """Note how many of the present jobs are done. None done starts a new set of them."""
        if done == 0:
            self._jobs_began = self._clock()
        self._share_done = done / total

    def finish(self) -> None:
        """Keep the times, once the build has succeeded."""
        self._record()
        with suppress(OSError), cache.replacing(self._file) as partial:
            partial.write_text(json.dumps(self._seconds), encoding="utf-8")

    def time_left(self) -> str:
        """The time left, in words. A first build can judge only its present jobs."""
        now = self._clock()
        of_jobs = 0.0
        if self._share_done >= _LEAST_SHARE_DONE:
            of_jobs = (now - self._jobs_began) * (1 - self._share_done) / self._share_done
        if Phase.PUBLISHING.name not in self._seconds:
            return f"about {rough_time(of_jobs)} left in this stage" if of_jobs >= 1 else ""
        of_stage = self._seconds.get(self.phase.name, 0.0) - (now - self._began)
        later = _ORDER[_ORDER.index(self.phase) + 1 :]
        seconds = max(of_jobs, of_stage) + sum(self._seconds.get(x.name, 0.0) for x in later)
        return f"about {rough_time(seconds)} left" if seconds >= 1 else "nearly done"

    def _record(self) -> None:
        if self._has_worked:
            self._seconds[self.phase.name] = self._clock() - self._began


def _read(file: Path) -> dict[str, float]:
    """The seconds of each stage, by its name. There are none if the file is absent or damaged."""
    try:
        return {name: float(seconds) for name, seconds in json.loads(file.read_bytes()).items()}
    except (OSError, ValueError, TypeError, AttributeError):
        return {}
