"""The values of one series that its other values put in doubt: codes, spikes and runs."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.inputs.reading.units import KILOGRAMS
from analysis.inputs.validation import jumps
from analysis.inputs.validation.series import Values, times_as

CODE_FACTOR = 1.5
CODE_SDS = 3.0
"""A value that is all nines is rare by chance, so it need stand out only this much to be named."""


class Departure(NamedTuple):
    """Some of a series' `records`, which are `factor` times what their neighbours suggest.

    They are a run, or with `is_code` the places where one code for a missing value stands.
    """

    records: pd.DataFrame
    factor: float
    is_code: bool = False

    def fault(self, values: Values) -> str:
        """What is odd about them, in words."""
        records = self.records
        value = records.value.iloc[0]
        when = values.when(records)
        if self.is_code:
            when = when if len(records) == 1 else f"on {len(records)} dates"
            return (
                f"'{values.name}' is {values.amount(value)} {when}, which looks like a code for a "
                "missing value"
            )
        if len(records) > 1:
            return f"'{values.name}' is {times_as(self.factor)} {when} than its neighbours suggest"
        return (
            f"'{values.name}' is {values.amount(value)} {when}, where its neighbours suggest about "
            f"{values.amount(value / self.factor, rough=True)}"
        )


def find_departures(values: Values) -> list[Departure]:
    """The codes in a series, and then the runs that stand apart from what is left."""
    if len(values.records) < 2:
        return []
    records = _on_log_scale(values.records)
    found = _codes(records, is_weight=values.is_weight)
    for code in found:
        records = records.drop(code.records.index)

    # A month that is seldom observed may be out of season, and cannot be judged by the others.
    in_season = records[records.has_season] if records.has_season.mean() > 0.5 else records
    runs = _runs(in_season)
    for run in runs:
        records = records.drop(run.records.index, errors="ignore")
    if records.year.duplicated().any():
        runs += _runs_of_years(records, found_already=runs)
    return found + runs


def _on_log_scale(records: pd.DataFrame) -> pd.DataFrame:
    """The records with their `time` in years, their `log` less its season, and its `variance`."""
    logs = np.log(records.value.to_numpy(float))
    season = jumps.seasonal_levels(logs, records.year.to_numpy(), records.position.to_numpy())
    return records.assign(
        time=records.year + records.position.clip(lower=0) / 12,
        log=logs - np.nan_to_num(season),
        has_season=~np.isnan(season),
        variance=np.log1p(records.cv**2),
    )


def _codes(records: pd.DataFrame, *, is_weight: bool) -> list[Departure]:
    """Each code that stands out anywhere in the series, with every record that has it."""
    units = list(KILOGRAMS.values()) if is_weight else [1.0]
    could_be = np.array([any(_is_code(value / unit) for unit in units) for value in records.value])
    others = records[~could_be]
    if others.empty:
        return []
    least = max(math.log(CODE_FACTOR), CODE_SDS * jumps.usual_step(others.log.to_numpy()))
    found = []
    for _, coded in records[could_be].groupby("value"):
        gaps = coded.log.to_numpy() - np.interp(coded.time, others.time, others.log)
        widest = gaps[np.abs(gaps).argmax()]
        if abs(widest) >= least:
            found.append(Departure(coded, factor=math.exp(widest), is_code=True))
    return found


def _is_code(value: float) -> bool:
    """Whether a value is 99, or has three or more nines and no other digit, as 99.9 has."""
    digits = f"{value:.8e}".partition("e")[0].replace(".", "").rstrip("0")
    return math.isclose(value, 99) or (len(digits) >= 3 and set(digits) == {"9"})


def _runs(records: pd.DataFrame) -> list[Departure]:
    """The runs of single records."""
    return [
        Departure(records.iloc[run.start : run.stop], factor=run.factor) for run in _find(records)
    ]


def _runs_of_years(records: pd.DataFrame, found_already: list[Departure]) -> list[Departure]:
    """The runs of whole years in a monthly series, whose months may be too noisy to show them.

    What is left of a year after a run of several months is not named again.
    """
    years = records.groupby("year")[["time", "log", "variance"]].median()
    years["variance"] /= records.groupby("year").size()
    named = {year for run in found_already if len(run.records) > 1 for year in run.records.year}
    found = []
    for run in _find(years):
        chosen = years.index[run.start : run.stop]
        if named.isdisjoint(chosen):
            found.append(Departure(records[records.year.isin(chosen)], factor=run.factor))
    return found


def _find(series: pd.DataFrame) -> list[jumps.Run]:
    return jumps.find_runs(
        logs=series.log.to_numpy(),
        times=series.time.to_numpy(),
        variances=series.variance.to_numpy(),
    )
