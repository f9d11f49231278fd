"""The arrays that the delay-difference kernel reads."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.core.arrays import Array, Integers
from analysis.inputs.assessment import Assessment
from analysis.models.delay_difference.settings import DelayDifferenceSettings
from analysis.models.likelihood import ABSOLUTE

LOG_R0, XI, M, MU, KAPPA, Q1, Q2, SIGMA_R, SIGMA_INDEX, F_INITIAL, DEVIATIONS = range(11)
"""Positions in the parameter vector. The deviations run from `DEVIATIONS` to its end."""
NO_DEVIATIONS, FIXED_DEVIATIONS, RANDOM_DEVIATIONS = range(3)
NOT_SEASONAL = -1
INITIAL_PATTERN_YEARS = 3


class Data(NamedTuple):
    """An assessment as plain numbers. Steps are counted from the start of the first year."""

    # Growth and spawning. An animal's next weight is gain + rho * its weight.
    recruit_weight: float  # kg
    gain: float  # kg
    rho: float
    spawning: Array  # (steps,) the share of all animals that are females spawning in the step
    lag: int  # years from spawning to recruitment

    # The catch.
    catch: Array  # (years * steps,) kg, all fleets together
    catch_sd: float  # of the penalty on a harvest rate above the cap

    # Recruitment deviations.
    deviation_kind: int  # NO_DEVIATIONS, FIXED_DEVIATIONS or RANDOM_DEVIATIONS
    first_deviation: int  # the first year that has one, counted from zero

    # Fishing before the data.
    initial_pattern: Array  # (steps,) the share of a year's fishing mortality in each step
    initial_catch: float  # kg a year, or zero if it is not fitted
    initial_catch_sd: float  # of its log

    # The observations. Each array has shape (observations,).
    series_count: int  # the number of index series
    series: Integers  # the index series, or ABSOLUTE for an estimate of biomass
    first_step: Integers  # the first step that it covers
    step_count: Integers  # how many steps it covers
    season: Integers  # its step within the year, or NOT_SEASONAL
    observed: Array  # an index in its own unit, or biomass in kg
    log_variance: Array  # the variance of its log that its CV implies

    # DDUST's recruitment penalty, on a year's catch as a share of the weight of its recruits.
    least_share: float = 0.0  # the threshold, or zero if there is no penalty
    share_exponent: float = 2.0  # the power of the shortfall
    share_divisor: float = 1.0


def lay_out(assessment: Assessment[DelayDifferenceSettings], observations: pd.DataFrame) -> Data:
    """The kernel's data, from an assessment and the table that `observations_by_step` gives."""
    settings = assessment.settings
    per_year = assessment.steps_per_year
    growth = settings.growth
    penalties = settings.penalties
    spawning = assessment.calendar.shares_by_step(settings.biology.spawning_by_month, per_year)

    catch_by_month = assessment.catch.kg.sum(axis=0)
    catch = catch_by_month.reshape(len(assessment.years), per_year, -1).sum(axis=2)
    fished_years = catch[catch.any(axis=1)]
    early = fished_years[:INITIAL_PATTERN_YEARS].sum(axis=0)

    series, names = pd.factorize(observations.name.where(observations.kind == "index"))
    return Data(
        recruit_weight=growth.at_recruitment,
        gain=growth.at_recruitment - growth.rho * growth.before_recruitment,
        rho=float(growth.rho),
        spawning=spawning / 2,  # half of the animals are female
        lag=settings.lag_years,
        catch=catch.ravel(),
        catch_sd=penalties.catch_sd,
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
        least_share=penalties.ddust_least_share if penalties.ddust_recruitment else 0.0,
        share_exponent=float(penalties.ddust_exponent),
        share_divisor=float(penalties.ddust_divisor),
    )
