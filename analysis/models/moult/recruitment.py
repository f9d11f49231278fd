"""Each year's recruits, the term that their deviations add to the objective, and the adjoints.

The *effects* end the parameter vector, one for each year that has a deviation. Under
`deviations: fixed` each is the log deviation itself, and under `random` it is standard normal.
"""

import math

import numpy as np

from analysis.core.arrays import Array
from analysis.core.compiled import add_scaled, kernel
from analysis.models.likelihood import normal_terms
from analysis.models.moult.dynamics import Data
from analysis.models.moult.parameters import LOG_RECRUITS


@kernel
def yearly_recruits(data: Data, theta: Array) -> Array:
    """The number of animals that recruit in each year (Equations 5 and 6)."""
    recruits = np.full(data.catch.size, math.exp(theta[LOG_RECRUITS]))
    scale = theta[data.sigma_r_place] if data.random_deviations else 1.0
    for i, effect in enumerate(theta[data.first_residual :]):
        recruits[data.first_deviation + i] *= math.exp(scale * effect)
    return recruits


@kernel
def yearly_recruits_adjoint(
    data: Data, theta: Array, d_log_recruits: Array, gradient: Array
) -> None:
    """Reverse `yearly_recruits`: add to `gradient`, given the derivative for each year's log."""
    for slope in d_log_recruits:
        gradient[LOG_RECRUITS] += slope
    for i, effect in enumerate(theta[data.first_residual :]):
        slope = d_log_recruits[data.first_deviation + i]
        if data.random_deviations:
            gradient[data.first_residual + i] += slope * theta[data.sigma_r_place]
            gradient[data.sigma_r_place] += slope * effect
        else:
            gradient[data.first_residual + i] += slope


@kernel
def recruitment_term(data: Data, theta: Array) -> float:
    """The negative log density of the effects, which are independent and normal."""
    sd = 1.0 if data.random_deviations else data.recruitment_sd
    return normal_terms(theta[data.first_residual :], sd)


@kernel
def recruitment_term_adjoint(data: Data, theta: Array, gradient: Array) -> None:
    """Reverse `recruitment_term`: add its slopes to `gradient`."""
    sd = 1.0 if data.random_deviations else data.recruitment_sd
    add_scaled(gradient[data.first_residual :], sd**-2, theta[data.first_residual :])
