"""What a user is told of progress, and of the time that is left."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from analysis.core import progress
from analysis.core.progress import Phase
from analysis.core.progress_line import ProgressLine, progress_line
from analysis.core.time_left import Forecast


class Clock:
    now = 0.0

    def __call__(self):
        return self.now


@pytest.fixture
def clock():
    return Clock()


def build(name, clock, seconds):
    """Go through a build, in which each stage of `seconds` has work that takes that long."""
    forecast = Forecast(name, clock)
    for phase in Phase:
        forecast.begin(phase)
        if phase in seconds:
            forecast.working()
            clock.now += seconds[phase]
    forecast.finish()


def test_a_first_build_gives_the_time_left_in_its_stage_only(tmp_path, clock):
    forecast = Forecast(str(tmp_path), clock)
    forecast.begin(Phase.SAMPLING)
    forecast.count(done=0, total=100)
    assert forecast.time_left() == ""
    clock.now += 10
    forecast.count(done=25, total=100)
    assert forecast.time_left() == "about 30 s left in this stage"


def test_a_later_build_adds_the_stages_to_come_as_they_last_ran(tmp_path, clock):
    build(str(tmp_path), clock, {Phase.SAMPLING: 60, Phase.CHAPTERS: 12, Phase.PUBLISHING: 5})
    build(str(tmp_path), clock, {Phase.PUBLISHING: 8})  # the rest came from the cache
    forecast = Forecast(str(tmp_path), clock)
    assert forecast.time_left() == "about 80 s left"

    forecast.begin(Phase.SAMPLING)
    forecast.count(done=0, total=100)
    clock.now += 40
    assert forecast.time_left() == "about 40 s left"
    forecast.count(done=10, total=100)  # these draws are slower than the last build's
    assert forecast.time_left() == "about 6 min left"

    forecast.begin(Phase.PUBLISHING)
    forecast.begin(Phase.FITTING)
    clock.now += 100
    assert (forecast.phase, forecast.time_left()) == (Phase.PUBLISHING, "nearly done")


def test_a_watcher_takes_the_details_of_every_thread_but_not_the_warnings(tmp_path, capsys):
    line = ProgressLine(Forecast(str(tmp_path)))
    with progress.watched_by(line), ThreadPoolExecutor() as thread:
        progress.begin(Phase.REFITS)
        progress.Tally("scenarios", total=12).add_one()
        thread.submit(progress.running, "the fit", "no earlier result").result()
        with progress.muted():
            progress.count("draws", done=1, total=5)
            progress.say("Warning: look")
    assert line.words().endswith("Refitting and checking, 1 of 12 scenarios")
    assert capsys.readouterr().err == "Warning: look\n"


def test_the_reasons_are_listed_where_there_is_no_terminal(tmp_path, capsys):
    with progress_line(str(tmp_path)):
        progress.running("the fit", "the catch changed")
    assert capsys.readouterr().err == "Running the fit (the catch changed)\n"
