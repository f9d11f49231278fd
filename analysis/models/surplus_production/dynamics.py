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
def run(data: Data, theta: Array) -> History:
    """Follow the stock from its first depletion through every year of the catch."""
    years = data.catch.size
    effects = theta[at.SIGMA_INDEX + data.series_count :]
    shape = theta[at.SHAPE]
    shape_slope = 1.0
    if data.shape_is_depletion:
        shape, shape_slope = shape_with_peak_at(theta[at.SHAPE])

    log_depletion = np.empty(years + 1)
    harvest = np.empty(years)
    left = np.empty(years)
    errors = np.zeros(years)
    log_depletion[0] = math.log(theta[at.FIRST_DEPLETION])
    penalty = 0.0
    for year in range(years):
        # 1. The stock gains its surplus production, and loses the catch.
        production, _, _ = relative_production(log_depletion[year], shape)
        harvest[year] = data.catch[year] * math.exp(-theta[at.LOG_K] - log_depletion[year])
        left[year] = 1 + theta[at.R] * production - harvest[year]

        # 2. A catch that is not there leaves a remnant, and is penalised.
        kept, shortfall, _ = _floored(left[year])
        if shortfall > 0:
            penalty += 0.5 * (math.log1p(shortfall) / SHORTFALL_SD) ** 2

        # 3. Process error multiplies what is left.
        if year >= data.first_error:
            errors[year] = theta[at.SIGMA_PROCESS] * effects[year - data.first_error]
        log_depletion[year + 1] = log_depletion[year] + math.log(kept) + errors[year]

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
        # Reverse step 3, the process error.
        if year >= data.first_error:
            effect = first_effect + year - data.first_error
            gradient[effect] += d_state * theta[at.SIGMA_PROCESS]
            gradient[at.SIGMA_PROCESS] += d_state * theta[effect]

        # Reverse step 2, the floor and its penalty.
        kept, shortfall, kept_slope = _floored(history.left[year])
        d_left = d_state * kept_slope / kept
        if shortfall > 0:
            d_shortfall = d_penalty * math.log1p(shortfall) / (SHORTFALL_SD**2 * (1 + shortfall))
            d_left += d_shortfall * (kept_slope - 1)

        # Reverse step 1, production and catch.
        production, by_state, by_shape = relative_production(
            history.log_depletion[year], history.shape
        )
        gradient[at.R] += d_left * production
        gradient[at.SHAPE] += d_left * theta[at.R] * by_shape * history.shape_slope
        gradient[at.LOG_K] += d_left * history.harvest[year]
        d_state += d_left * (theta[at.R] * by_state + history.harvest[year])
        d_state += d_log_depletion[year]

    gradient[at.FIRST_DEPLETION] += d_state / theta[at.FIRST_DEPLETION]
