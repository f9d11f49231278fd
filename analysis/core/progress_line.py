"""The one line that a build shows on a terminal: its stage, its jobs and the time left."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import cycle

from rich.console import Console
from rich.live import Live
from rich.text import Text

from analysis.core.progress import Phase, Watcher, watched_by
from analysis.core.time_left import Forecast

_REFRESHES_A_SECOND = 4


class ProgressLine(Watcher):
    """Puts a build's progress into words."""

    def __init__(self, forecast: Forecast) -> None:
        self._forecast = forecast
        self._began = time.monotonic()
        self._jobs = ""
        self._spinner = cycle("-\\|/")

    def begin(self, phase: Phase) -> None:
        self._forecast.begin(phase)
        self._jobs = ""

    def count(self, what: str, done: int, total: int) -> None:
        self._forecast.count(done, total)
        self._jobs = f"{done:,} of {total:,} {what}" if done < total else ""

    def working(self) -> None:
        self._forecast.working()

    def words(self) -> str:
        """The time comes before the jobs, which a narrow terminal cuts off."""
        minutes, seconds = divmod(int(time.monotonic() - self._began), 60)
        parts = [self._forecast.phase.value, self._forecast.time_left(), self._jobs]
        return f"{minutes}:{seconds:02}  " + ", ".join(part for part in parts if part)

    def __rich__(self) -> Text:
        return Text(f"{next(self._spinner)} {self.words()}", no_wrap=True, overflow="ellipsis")


@contextmanager
def progress_line(name: str, *, verbose: bool = False) -> Iterator[None]:
    """Show the line in place of the details, unless `verbose` or there is no terminal to show it.

    `name` tells one kind of build from another, so that each is timed against its own last run.
    """
    console = Console(stderr=True)
    is_terminal = sys.stderr is not None and sys.stderr.isatty()
    if verbose or not is_terminal or console.is_dumb_terminal:
        yield
        return
    forecast = Forecast(name)
    line = ProgressLine(forecast)
    live = Live(
        line,
        console=console,
        refresh_per_second=_REFRESHES_A_SECOND,
        transient=True,
        redirect_stdout=False,
    )
    with live, watched_by(line):
        yield
    forecast.finish()
