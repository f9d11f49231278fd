"""Reads how the model was run, from the starter and forecast files, and what the run gave."""

import math
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from analysis.commands.importing.draft import Draft
from analysis.commands.importing.synthesis.stream import Stream, text_of
from analysis.core.errors import InputError

STARTER = "starter.ss"
FORECAST = "forecast.ss"
SUMMARY = "ss_summary.sso"

_CUSTOM_REPORT = 3
_END_OF_REPORT_LIST = -999
_FIRST_YEAR = -999
_TRUE_MSY = 2
_ECONOMIC_YIELD = 5


class Starter(NamedTuple):
    """The starter file's settings that bear on the model. The rest only control its output.

    A parameter whose phase is after `last_phase` is not estimated. `peeled_years` are taken off the
    end of the data in a retrospective run.
    """

    data_file: str = ""
    control_file: str = ""
    starts_from_par: bool = False
    last_phase: float = math.inf
    peeled_years: int = 0


class Forecast(NamedTuple):
    """The forecast file's settings for reference points, with their years as the file has them.

    `finds_msy` is false if the run's "MSY" is the yield at some other F. Without a forecast, the
    run has no recruitment deviations after its main series.
    """

    finds_msy: bool = False
    target: float | None = None
    selectivity_years: tuple[float, float] = (0, 0)
    fishing_years: tuple[float, float] = (0, 0)
    has_forecast: bool = True


def read_starter(folder: Path, draft: Draft) -> Starter:
    """Read the starter file, as far as its last setting that can change the results."""
    file = Stream(folder, STARTER)
    data_file = file.word()
    control_file = file.word()
    starts_from_par = file.whole() == 1
    file.whole()  # what the screen shows
    if file.whole() == _CUSTOM_REPORT:
        while file.whole() != _END_OF_REPORT_LIST:
            pass
    file.numbers(4)  # three kinds of output, and whether the priors of fixed parameters count
    draft.leave("The soft bounds on selectivity", "bounds are hard", when=file.whole())
    file.whole()  # the number of data files to write
    last_phase = file.number()
    file.numbers(5)  # the burn-in, thinning and jitter, and the years that have standard errors
    file.numbers(file.count())  # further such years
    file.number()  # the test of convergence
    peeled_years = max(-file.whole(), 0)

    if last_phase <= 0:
        draft.leave("The run without estimation", "a fit estimates each parameter that has a phase")
        last_phase = math.inf
    draft.leave(STARTER, "its controls of the search and of the output do not apply")
    return Starter(
        data_file=data_file,
        control_file=control_file,
        starts_from_par=starts_from_par,
        last_phase=last_phase,
        peeled_years=peeled_years,
    )


def read_forecast(folder: Path, draft: Draft) -> Forecast:
    """Read the forecast file's reference points. The model does not need it, so it may be bad."""
    try:
        forecast = _read_forecast(Stream(folder, FORECAST))
    except InputError:
        draft.leave(FORECAST, "it cannot be read, so the advice follows Stockbook's defaults")
        return Forecast()
    draft.leave(FORECAST, "its SPR target, control rule and forecast give way to Stockbook's")
    if not forecast.finds_msy:
        draft.leave("MSY", "the run did not search for it, so it is not compared")
    return forecast


def _read_forecast(file: Stream) -> Forecast:
    benchmarks = file.whole()
    msy_basis = file.whole()
    if msy_basis == _ECONOMIC_YIELD:
        file.number()  # the unit of yield
        file.rows(4)  # costs and prices
    _, target = file.numbers(2)
    if benchmarks == 3:
        file.number()  # a limit, which only that option has
    # Five pairs of years: for biology, selectivity, F, and two for recruitment.
    _, selectivity_years, fishing_years, _, _ = [(file.number(), file.number()) for _ in range(5)]
    fishes_as_forecast = file.whole() == 2
    has_forecast = file.whole() >= 0
    if fishes_as_forecast and has_forecast:
        fishing_years = _forecast_fishing_years(file)
    has_target = benchmarks != 2 and 0 < target < 1  # option 2 has F0.1 in the target's place
    return Forecast(
        finds_msy=msy_basis == _TRUE_MSY,
        target=target if has_target else None,
        selectivity_years=selectivity_years,
        fishing_years=fishing_years,
        has_forecast=has_forecast,
    )


def _forecast_fishing_years(file: Stream) -> tuple[float, float]:
    """Read the years that share the forecast's F among fleets, in either of their two layouts."""
    file.numbers(2)  # the length of the forecast, and its F
    if file.number() != -12345:
        _, first, last = file.numbers(3)
        return first, last
    for factor, _, first, last in file.rows(4):
        if factor == 11:
            return first, last
    return 0, 0


def span_of(ends: tuple[float, float], years: range) -> range:
    """Return the years between two ends: each a year, a count back from the last, or -999."""
    first, last = (
        years[0] if end == _FIRST_YEAR else end if end > 0 else years[-1] + end for end in ends
    )
    return range(max(int(first), years[0]), min(int(last), years[-1]) + 1)


def summary_lines(folder: Path) -> list[list[str]]:
    """Return the words on each line of the run's summary, or nothing if there is none."""
    with suppress(InputError):
        return [words for line in text_of(folder, SUMMARY).split("\n") if (words := line.split())]
    return []


def read_output(folder: Path, years: range, forecast: Forecast, unit: float) -> dict[str, Any]:
    """Return the run's spawning biomass and MSY, under the keys of `imported.yml`.

    `unit` is the run's spawning output for each tonne of ours.
    """
    values = {}
    for words in summary_lines(folder):
        with suppress(ValueError, IndexError):
            if 0 < float(words[1]) < math.inf:
                values[words[0]] = float(words[1])
    spawning = {year: values[f"SSB_{year}"] / unit for year in years if f"SSB_{year}" in values}
    landed_msy = values.get("Ret_Catch_MSY", values.get("Dead_Catch_MSY"))
    return {
        "unfished_biomass_t": values["SSB_Virgin"] / unit if "SSB_Virgin" in values else None,
        "msy_t": landed_msy if forecast.finds_msy else None,
        "spawning_biomass_t": spawning,
    }
