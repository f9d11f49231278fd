"""Likelihood terms that models share, with their adjoints. A name `d_x` holds d(objective)/dx."""

import math

import numpy as np

from analysis.core.arrays import Array, Integers
from analysis.core.compiled import add_scaled, kernel, vector_kernel
from analysis.core.logarithm import quick_log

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


@vector_kernel
def _run_end(series: Integers, start: int) -> int:
    """The end of the unbroken run of one series that begins at `start`.

    A sum over such a run has no jumps, so it takes several observations at once.
    """
    rest = series[start:]
    for i in range(rest.size):
        if rest[i] != rest[0]:
            return start + i
    return series.size


@vector_kernel
def _weighted_sums(values: Array, variance: Array) -> tuple[float, float]:
    """The sums of value / variance, and of 1 / variance."""
    total = weight = 0.0
    for i in range(values.size):
        precision = 1 / variance[i]
        total += values[i] * precision
        weight += precision
    return total, weight


@vector_kernel
def _normal_sum(residuals: Array, variance: Array) -> float:
    """The negative log likelihood of normal residuals, each with a variance of its own."""
    total = 0.0
    for i in range(residuals.size):
        total += quick_log(variance[i]) + residuals[i] ** 2 / variance[i]
    return 0.5 * total + residuals.size * LOG_ROOT_TWO_PI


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
    _weighted_means(log_ratio, variance, series, log_q, precision)
    return log_q, precision


@vector_kernel
def _weighted_means(
    log_ratio: Array, variance: Array, series: Integers, log_q: Array, precision: Array
) -> None:
    """Fill in the results of `log_catchabilities`, which arrive as zeros."""
    start = 0
    while start < series.size:
        end = _run_end(series, start)
        if series[start] != ABSOLUTE:
            total, weight = _weighted_sums(log_ratio[start:end], variance[start:end])
            log_q[series[start]] += total
            precision[series[start]] += weight
        start = end
    for j in range(log_q.size):
        log_q[j] /= precision[j]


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
    index, biomass = _score(log_ratio, log_season, variance, series, log_q, residuals)
    return index, biomass, residuals


@vector_kernel
def _score(
    log_ratio: Array,
    log_season: Array,
    variance: Array,
    series: Integers,
    log_q: Array,
    residuals: Array,
) -> tuple[float, float]:
    """Fill in the `residuals` of `abundance_terms`, and return its two likelihoods."""
    index = biomass = 0.0
    start = 0
    while start < series.size:
        end = _run_end(series, start)
        own = residuals[start:end]
        own.fill(0.0)
        add_scaled(own, 1.0, log_ratio[start:end])
        if series[start] == ABSOLUTE:
            biomass += _normal_sum(own, variance[start:end])
        else:
            season = log_season[start:end]
            level = log_q[series[start]]
            for i in range(own.size):
                own[i] -= level + season[i]
            index += _normal_sum(own, variance[start:end])
        start = end
    return index, biomass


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
    slopes = np.zeros((3, series.size))  # one allocation is quicker than three
    d_ratio = slopes[0]
    d_season = slopes[1]
    d_variance = slopes[2]
    d_log_q = np.zeros(log_q.size)
    _score_adjoint(variance, series, residuals, d_ratio, d_season, d_variance, d_log_q)
    _weighted_means_adjoint(
        log_ratio, variance, series, log_q, precision, d_log_q, d_ratio, d_variance
    )
    return d_ratio, d_season, d_variance


@vector_kernel
def _score_adjoint(
    variance: Array,
    series: Integers,
    residuals: Array,
    d_ratio: Array,
    d_season: Array,
    d_variance: Array,
    d_log_q: Array,
) -> None:
    """Reverse `_score`: fill in the last four arguments, which arrive as zeros."""
    start = 0
    while start < series.size:
        end = _run_end(series, start)
        run = slice(start, end)
        total = _normal_sum_adjoint(residuals[run], variance[run], d_ratio[run], d_variance[run])
        if series[start] != ABSOLUTE:
            d_log_q[series[start]] -= total
            add_scaled(d_season[run], -1.0, d_ratio[run])
        start = end


@vector_kernel
def _weighted_means_adjoint(
    log_ratio: Array,
    variance: Array,
    series: Integers,
    log_q: Array,
    precision: Array,
    d_log_q: Array,
    d_ratio: Array,
    d_variance: Array,
) -> None:
    """Reverse `_weighted_means`: add to `d_ratio` and `d_variance`."""
    start = 0
    while start < series.size:
        end = _run_end(series, start)
        run = slice(start, end)
        j = series[start]
        if j != ABSOLUTE:
            d_sum = d_log_q[j] / precision[j]
            _mean_adjoint(
                log_ratio[run], variance[run], log_q[j], d_sum, d_ratio[run], d_variance[run]
            )
        start = end


@vector_kernel
def _normal_sum_adjoint(
    residuals: Array, variance: Array, d_residuals: Array, d_variance: Array
) -> float:
    """Reverse `_normal_sum`: fill in the two derivatives, and return the sum of the first."""
    total = 0.0
    for i in range(residuals.size):
        precision = 1 / variance[i]
        slope = residuals[i] * precision
        d_residuals[i] = slope
        d_variance[i] = 0.5 * (precision - slope**2)
        total += slope
    return total


@vector_kernel
def _mean_adjoint(
    values: Array, variance: Array, mean: float, d_sum: float, d_values: Array, d_variance: Array
) -> None:
    """Reverse a weighted `mean`, given the derivative for its numerator. It adds to the others."""
    for i in range(values.size):
        precision = 1 / variance[i]
        d_values[i] += d_sum * precision
        d_variance[i] -= d_sum * precision**2 * (values[i] - mean)
