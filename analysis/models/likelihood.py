"""Likelihood terms that models share, with their adjoints. A name `d_x` holds d(objective)/dx."""

import math

import numpy as np

from analysis.arrays import Array, Integers
from analysis.compiled import kernel

LOG_ROOT_TWO_PI = 0.5 * math.log(2 * math.pi)
ABSOLUTE = -1
"""The series number of an observation of absolute biomass, whose catchability is 1."""


@kernel
def normal_terms(residuals: Array, sd: float) -> float:
    """The negative log likelihood of independent normal residuals."""
    squares = 0.0
    for residual in residuals:
        squares += residual**2
    return 0.5 * squares / sd**2 + residuals.size * (math.log(sd) + LOG_ROOT_TWO_PI)


@kernel
def profiled_normal(squares: float, count: int, least: float, most: float) -> tuple[float, float]:
    """The negative log likelihood of residuals at their best standard deviation within limits,
    and that deviation (Lovett et al. 2020, Equations 23 and 26). Its slope is 1 / (2 sd^2).
    """
    sd = min(max(math.sqrt(squares / count), least), most)
    return 0.5 * squares / sd**2 + count * (math.log(sd) + LOG_ROOT_TWO_PI), sd


@kernel
def profiled_multinomial(
    observed: Array, predicted: Array, least: float, most: float
) -> tuple[float, float]:
    """The same for proportions, at their best effective sample size (their Equation 24).

    Its slope against a prediction is -size * observed / predicted.
    """
    divergence, classes = 0.0, 0
    for i in range(observed.size):
        if observed[i] > 0:
            divergence += observed[i] * math.log(observed[i] / predicted[i])
            classes += 1
    size = min(max((classes - 1) / (2 * max(divergence, 1e-300)), least), most)
    return size * divergence - 0.5 * (classes - 1) * math.log(size), size


@kernel
def log_catchabilities(
    log_ratio: Array, variance: Array, series: Integers, count: int
) -> tuple[Array, Array]:
    """Each series' precision-weighted mean of log(index / biomass), and its total precision."""
    log_q, precision = np.zeros(count), np.zeros(count)
    total = weight = 0.0
    for i, j in enumerate(series):  # a run of one series is summed in registers
        total, weight = total + log_ratio[i] * (1 / variance[i]), weight + 1 / variance[i]
        if i + 1 == series.size or series[i + 1] != j:
            if j != ABSOLUTE:
                log_q[j] += total
                precision[j] += weight
            total = weight = 0.0
    for j in range(count):
        log_q[j] /= precision[j]
    return log_q, precision


@kernel
def abundance_terms(
    log_ratio: Array, log_season: Array, variance: Array, series: Integers, log_q: Array
) -> tuple[float, float, Array]:
    """The negative log likelihoods of the indices and of absolute biomass, and the residuals."""
    residuals = np.empty(series.size)
    index = biomass = 0.0
    last_variance = constant = np.nan
    for i in range(series.size):
        if variance[i] != last_variance:
            last_variance = variance[i]
            constant = 0.5 * math.log(last_variance) + LOG_ROOT_TWO_PI
        if series[i] == ABSOLUTE:
            residuals[i] = log_ratio[i]
            biomass += constant + 0.5 * residuals[i] ** 2 / variance[i]
        else:
            residuals[i] = log_ratio[i] - log_q[series[i]] - log_season[i]
            index += constant + 0.5 * residuals[i] ** 2 / variance[i]
    return index, biomass, residuals


@kernel
def abundance_adjoint(
    log_ratio: Array,
    variance: Array,
    series: Integers,
    log_q: Array,
    precision: Array,
    residuals: Array,
) -> tuple[Array, Array, Array]:
    """The derivatives with respect to `log_ratio`, `log_season` and `variance`."""
    d_ratio, d_season = np.empty(series.size), np.zeros(series.size)
    d_variance, d_log_q = np.empty(series.size), np.zeros(log_q.size)
    total = 0.0
    for i, j in enumerate(series):
        weight = 1 / variance[i]
        d_ratio[i] = slope = residuals[i] * weight
        d_variance[i], total = 0.5 * (weight - slope**2), total + slope
        if i + 1 == series.size or series[i + 1] != j:
            if j != ABSOLUTE:
                d_log_q[j] -= total / precision[j]
            total = 0.0
    for i, j in enumerate(series):
        if j != ABSOLUTE:
            weight, d_season[i] = 1 / variance[i], -d_ratio[i]
            d_ratio[i] += d_log_q[j] * weight
            d_variance[i] -= d_log_q[j] * weight**2 * (log_ratio[i] - log_q[j])
    return d_ratio, d_season, d_variance
