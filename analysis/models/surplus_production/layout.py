"""The arrays that the surplus-production kernel reads."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.core.arrays import Array, Integers
from analysis.inputs.assessment import Assessment
from analysis.models.likelihood import ABSOLUTE
from analysis.models.surplus_production.settings import ProductionSettings

LOG_K, R, FIRST_DEPLETION, SHAPE, SIGMA_PROCESS, SIGMA_INDEX = range(6)
"""Positions in the parameter vector. Each series' error follows from `SIGMA_INDEX`, and then the
standardised process errors run to its end.
"""


class Data(NamedTuple):
    """An assessment as plain numbers. Years are counted from the first, which is zero."""

    catch: Array  # (years,) tonnes, all fleets together
    shape_is_depletion: int  # 1 if the parameter at SHAPE is the depletion at MSY, and not n
    first_error: int  # the first year that has a process error

    # The observations. Each array has shape (observations,).
    series_count: int  # the number of index series
    series: Integers  # the index series, or ABSOLUTE for an estimate of biomass
    year: Integers  # the year whose start it observes, which may be the one after the last catch
    log_observed: Array  # the log of an index in its own unit, or of biomass in tonnes
    log_variance: Array  # the variance of that log that its CV implies


def lay_out(assessment: Assessment[ProductionSettings], observations: pd.DataFrame) -> Data:
    """The kernel's data, from an assessment and the table that `observations_by_step` gives."""
    settings = assessment.settings
    is_index = observations.kind == "index"
    series, names = pd.factorize(observations.name.where(is_index))
    observed = observations.value / np.where(is_index, 1, 1000)
    return Data(
        catch=assessment.catch.annual_kg / 1000,
        shape_is_depletion=int(settings.parameters.depletion_at_msy is not None),
        first_error=settings.process_years(assessment.years).start - assessment.years.start,
        series_count=len(names),
        series=np.where(series < 0, ABSOLUTE, series).astype(np.int64),
        year=np.array(observations.step, dtype=np.int64),
        log_observed=np.log(np.array(observed, dtype=float)),
        log_variance=np.array(observations.log_variance, dtype=float),
    )
