"""The arrays that the delay-difference kernel reads."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.arrays import Array, Integers
from analysis.inputs.assessment import Assessment
from analysis.models.delay_difference.settings import DelayDifferenceSettings
from analysis.models.likelihood import ABSOLUTE

LOG_R0, XI, M, MU, KAPPA, Q1, Q2, SIGMA_R, SIGMA_INDEX, F_INITIAL, DEVIATIONS = range(11)
NO_DEVIATIONS, FIXED_DEVIATIONS, RANDOM_DEVIATIONS = range(3)
NOT_SEASONAL = -1
INITIAL_PATTERN_YEARS = 3


class Data(NamedTuple):
    """Steps are counted from the start of the first year, and weights are in kg.

    An animal's next weight is `gain` + `rho` * its weight. `spawning` is the share of all animals
    that are females spawning in each step.
    """

    recruit_weight: float
    gain: float
    rho: float
    spawning: Array
    catch: Array
    catch_sd: float
    deviation_kind: int
    first_deviation: int
    initial_pattern: Array
    initial_catch: float
    initial_catch_sd: float
    series_count: int
    series: Integers
    first_step: Integers
    step_count: Integers
    season: Integers
    observed: Array
    log_variance: Array


def lay_out(assessment: Assessment[DelayDifferenceSettings], observations: pd.DataFrame) -> Data:
    settings, per_year = assessment.settings, assessment.steps_per_year
    growth = settings.growth
    catch = assessment.catch.kg.sum(axis=0).reshape(len(assessment.years), per_year, -1).sum(axis=2)
    early = catch[catch.any(axis=1)][:INITIAL_PATTERN_YEARS].sum(axis=0)
    series, names = pd.factorize(observations.name.where(observations.kind == "index"))
    return Data(
        recruit_weight=growth.at_recruitment,
        gain=growth.at_recruitment - growth.rho * growth.before_recruitment,
        rho=float(growth.rho),
        spawning=assessment.calendar.shares_by_step(settings.biology.spawning_by_month, per_year)
        / 2,
        catch=catch.ravel(),
        catch_sd=settings.penalties.catch_sd,
        deviation_kind=("none", "fixed", "random").index(settings.recruitment.deviations),
        first_deviation=settings.recruitment.years(assessment.years).start - assessment.years.start,
        initial_pattern=early / early.sum(),
        initial_catch=settings.initial.catch_kg or 0.0,
        initial_catch_sd=float(np.sqrt(np.log1p(settings.initial.catch_cv**2))),
        series_count=len(names),
        series=np.where(series < 0, ABSOLUTE, series).astype(np.int64),
        first_step=np.array(observations.step, dtype=np.int64),
        step_count=np.array(observations.steps, dtype=np.int64),
        season=np.where(observations.seasonal, observations.step % per_year, NOT_SEASONAL),
        observed=np.array(observations.value, dtype=float),
        log_variance=np.array(observations.log_variance, dtype=float),
    )
