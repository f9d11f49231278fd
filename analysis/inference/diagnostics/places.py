"""Finds the rows of an assessment's tables that an observation of the fit came from."""

from typing import Any

import numpy as np
import pandas as pd

from analysis.inputs.assessment import Assessment
from analysis.inputs.reading.records import WHOLE_YEAR


def of_observation(
    assessment: Assessment[Any], records: pd.DataFrame, series: str, time: float
) -> pd.Series:
    """Which index or biomass `records` make up a series' observation at a decimal fishing year.

    There are several if the model's step holds more than one month.
    """
    months = assessment.settings.months_per_step
    middle_of_step = (records.position // months + 0.5) * months / 12 - 0.5
    times = records.year + np.where(records.position == WHOLE_YEAR, 0, middle_of_step)
    return (records.name == series) & ((times - time).abs() < 1e-6)


def of_sample(
    records: pd.DataFrame, gear: str, time: float, sex: str | None, type_of_catch: str | None
) -> pd.Series:
    """Which `records` of sizes make up a gear's sample at a decimal fishing year."""
    middle_of_month = (records.position - 5.5) / 12
    times = records.year + np.where(records.position == WHOLE_YEAR, 0, middle_of_month)
    return (
        (records.name == gear)
        & ((times - time).abs() < 1e-6)
        & (records.sex == sex)
        & (records.type.replace("", "total") == type_of_catch)
    )
