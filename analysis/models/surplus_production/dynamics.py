"""The stock through the years of catch, and the adjoint of that run.

The state is the log of depletion, so that neither it nor its derivative overflows in a collapse.
`theta` is the parameter vector, whose order `layout` gives. A name `d_x` holds d(objective)/dx.
"""

import math
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array
from analysis.core.compiled import kernel
from analysis.models.surplus_production import layout as at
from analysis.models.surplus_production.collapse import FLOOR_WIDTH, LEAST_LEFT, SHORTFALL_SD
from analysis.models.surplus_production.curve import relative_production, shape_with_peak_at
from analysis.models.surplus_production.layout import Data


class Step(NamedTuple):
    """One year before its process error. Shares are of the biomass at the start of the year."""

    log_depletion: float  # at its end
    harvest: float  # the catch, as a share
    left: float  # the share left after production and catch, before the floor
    penalty: float  # for a catch that the stock cannot supply


class History(NamedTuple):
    """The stock in every year of the catch. Shares are of the biomass at the start of the year."""

    shape: float  # n
    shape_slope: float  # of n against the parameter that sets it
    log_depletion: Array  # (years + 1,) at the start of each year, and after the last catch
    harvest: Array  # (years,) the catch, as a share
    left: Array  # (years,) the share left after production and catch, before the floor
    errors: Array  # (years,) the process errors, on the log scale
    penalty: float  # for every catch that the stock cannot supply


@kernel
def _floored(left: float) -> tuple[float, float, float]:
    """The share left once it is held above `LEAST_LEFT`, what that added, and the share's slope.

    The corner is rounded by a softplus, because the Laplace approximation takes third derivatives.
    """
    distance = (left - LEAST_LEFT) / FLOOR_WIDTH
    if distance > 36:  # the rounding is below the precision of a float
        return left, 0.0, 1.0
    tail = math.exp(-abs(distance))
    rounding = FLOOR_WIDTH * math.log1p(tail)
    if distance > 0:
        return left + rounding, rounding, 1 / (1 + tail)
    return LEAST_LEFT + rounding, LEAST_LEFT + rounding - left, tail / (1 + tail)


@kernel
def shape_of(data: Data, theta: Array) -> tuple[float, float]:
    """The shape n, and its slope against the parameter that sets it."""
    if data.shape_is_depletion:
        return shape_with_peak_at(theta[at.SHAPE])
    return theta[at.SHAPE], 1.0


@kernel
def step(data: Data, theta: Array, shape: float, year: int, log_depletion: float) -> Step:
    """One year of production and catch, from this log depletion at its start."""
    # 1. The stock gains its surplus production, and loses the catch.
    production, _, _ = relative_production(log_depletion, shape)
    harvest = data.catch[year] * math.exp(-theta[at.LOG_K] - log_depletion)
    left = 1 + theta[at.R] * production - harvest

    # 2. A catch that is not there leaves a remnant, and is penalised.
    kept, shortfall, _ = _floored(left)
    penalty = 0.0
    if shortfall > 0:
        penalty = 0.5 * (math.log1p(shortfall) / SHORTFALL_SD) ** 2
    return Step(
        log_depletion=log_depletion + math.log(kept), harvest=harvest, left=left, penalty=penalty
    )


@kernel
def step_adjoint(
    theta: Array, history: History, year: int, d_end: float, d_penalty: float, gradient: Array
) -> float:
    """Reverse one year's `step`, adding to `gradient`, which has the shape of `theta`.

    `d_end` is the derivative for the step's log depletion. That for the year's start is returned.
    """
    # Reverse part 2, the floor and its penalty.
    kept, shortfall, kept_slope = _floored(history.left[year])
    d_left = d_end * kept_slope / kept
    if shortfall > 0:
        d_shortfall = d_penalty * math.log1p(shortfall) / (SHORTFALL_SD**2 * (1 + shortfall))
        d_left += d_shortfall * (kept_slope - 1)

    # Reverse part 1, production and catch.
    production, by_state, by_shape = relative_production(history.log_depletion[year], history.shape)
    gradient[at.R] += d_left * production
    gradient[at.SHAPE] += d_left * theta[at.R] * by_shape * history.shape_slope
    gradient[at.LOG_K] += d_left * history.harvest[year]
    return d_end + d_left * (theta[at.R] * by_state + history.harvest[year])


@kernel
def run(data: Data, theta: Array) -> History:
    """Follow the stock from its first depletion through every year of the catch."""
    years = data.catch.size
    effects = theta[at.SIGMA_INDEX + data.series_count :]
    shape, shape_slope = shape_of(data, theta)

    log_depletion = np.empty(years + 1)
    harvest = np.empty(years)
    left = np.empty(years)
    errors = np.zeros(years)
    log_depletion[0] = math.log(theta[at.FIRST_DEPLETION])
    penalty = 0.0
    for year in range(years):
        outcome = step(data, theta, shape, year, log_depletion[year])
        harvest[year] = outcome.harvest
        left[year] = outcome.left
        penalty += outcome.penalty

        # Process error multiplies what the year leaves.
        if year >= data.first_error:
            errors[year] = theta[at.SIGMA_PROCESS] * effects[year - data.first_error]
        log_depletion[year + 1] = outcome.log_depletion + errors[year]

    return History(
        shape=shape,
        shape_slope=shape_slope,
        log_depletion=log_depletion,
        harvest=harvest,
        left=left,
        errors=errors,
        penalty=penalty,
    )


@kernel
def run_adjoint(
    data: Data,
    theta: Array,
    history: History,
    d_log_depletion: Array,
    d_penalty: float,
    gradient: Array,
) -> None:
    """Reverse `run`, adding to `gradient`, which has the shape of `theta`.

    `d_log_depletion` has shape (years + 1,). With `d_penalty`, it says how the function that is
    being differentiated depends on the history directly.
    """
    years = data.catch.size
    first_effect = at.SIGMA_INDEX + data.series_count
    d_state = d_log_depletion[years]
    for year in range(years - 1, -1, -1):
        # Reverse the process error.
        if year >= data.first_error:
            effect = first_effect + year - data.first_error
            gradient[effect] += d_state * theta[at.SIGMA_PROCESS]
            gradient[at.SIGMA_PROCESS] += d_state * theta[effect]

        d_state = step_adjoint(theta, history, year, d_state, d_penalty, gradient)
        d_state += d_log_depletion[year]

    gradient[at.FIRST_DEPLETION] += d_state / theta[at.FIRST_DEPLETION]
