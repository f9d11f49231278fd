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
    """The negative log likelihood of independent normal residuals, with `sd` in their unit."""
    squares = 0.0
    for residual in residuals:
        squares += residual**2
    return 0.5 * squares / sd**2 + residuals.size * (math.log(sd) + LOG_ROOT_TWO_PI)


@kernel
def profiled_normal(squares: float, count: int, least: float, most: float) -> tuple[float, float]:
    """The negative log likelihood of normal residuals at their best standard deviation, and that
    deviation (Lovett et al. 2020, Equations 23 and 26).

    `squares` is the sum of `count` squared residuals. The deviation is held between `least` and
    `most`. The slope of the negative log likelihood against `squares` is 1 / (2 sd^2).
    """
    sd = min(max(math.sqrt(squares / count), least), most)
    return 0.5 * squares / sd**2 + count * (math.log(sd) + LOG_ROOT_TWO_PI), sd


@kernel
def profiled_multinomial(
    observed: Array, predicted: Array, least: float, most: float
) -> tuple[float, float]:
    """The negative log likelihood of a size sample at its best effective sample size, and that
    size (Lovett et al. 2020, Equation 24).

    `observed` and `predicted` are proportions, of shape (classes,). The size is held between
    `least` and `most` animals. The slope against a prediction is -size * observed / predicted.
    """
    divergence = 0.0
    classes = 0
    for i in range(observed.size):
        if observed[i] > 0:
            divergence += observed[i] * math.log(observed[i] / predicted[i])
            classes += 1
    best_size = (classes - 1) / (2 * max(divergence, 1e-300))
    size = min(max(best_size, least), most)
    return size * divergence - 0.5 * (classes - 1) * math.log(size), size


@kernel
def log_catchabilities(
    log_ratio: Array, variance: Array, series: Integers, count: int
) -> tuple[Array, Array]:
    """Each series' best log catchability, and its total precision, both of shape (count,).

    The arguments have shape (observations,): log(index / biomass), the variance of that log, and
    the number of the series. Log catchability is the mean of `log_ratio`, weighted by 1 / variance.
    """
    log_q = np.zeros(count)
    precision = np.zeros(count)

    # Each unbroken run of one series is summed before it is stored, which is quicker.
    total = weight = 0.0
    for i, j in enumerate(series):
        total += log_ratio[i] * (1 / variance[i])
        weight += 1 / variance[i]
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
    """The lognormal negative log likelihoods of the indices and of absolute biomass, and then the
    residuals, log(observed / predicted).

    `log_q` has shape (series,), and every other array has shape (observations,). `log_ratio` is
    log(observed / biomass), and `log_season` is the log of the seasonal multiplier of catchability.
    """
    residuals = np.empty(series.size)
    index = biomass = 0.0
    last_variance = constant = np.nan
    for i in range(series.size):
        if variance[i] != last_variance:  # neighbours often share one, which saves a log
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
    """Reverse `abundance_terms` and then `log_catchabilities`, given their arguments and results.

    It returns the derivatives of the two likelihoods' sum for `log_ratio`, `log_season` and
    `variance`, each of shape (observations,).
    """
    d_ratio = np.empty(series.size)
    d_season = np.zeros(series.size)
    d_variance = np.empty(series.size)
    d_weighted_sum = np.zeros(log_q.size)  # for the numerator of log_q, sum(log_ratio / variance)

    # Reverse `abundance_terms`. Each unbroken run of one series is summed before it is stored.
    total = 0.0
    for i, j in enumerate(series):
        weight = 1 / variance[i]
        d_residual = residuals[i] * weight
        d_ratio[i] = d_residual
        d_variance[i] = 0.5 * (weight - d_residual**2)
        total += d_residual
        if i + 1 == series.size or series[i + 1] != j:
            if j != ABSOLUTE:
                d_weighted_sum[j] -= total / precision[j]
            total = 0.0

    # Reverse `log_catchabilities`. The season has no part in it, and lowers only the residual.
    for i, j in enumerate(series):
        if j != ABSOLUTE:
            weight = 1 / variance[i]
            d_season[i] = -d_ratio[i]
            d_ratio[i] += d_weighted_sum[j] * weight
            d_variance[i] -= d_weighted_sum[j] * weight**2 * (log_ratio[i] - log_q[j])
    return d_ratio, d_season, d_variance
