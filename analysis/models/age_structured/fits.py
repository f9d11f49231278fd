"""Between ages and sizes, and the fit to indices that have an added variance."""

import math
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Matrix
from analysis.compiled import add_scaled, dot, kernel
from analysis.models import likelihood
from analysis.models.age_structured.layout import Data
from analysis.models.age_structured.parameters import Q1, Q2
from analysis.models.sized.design import NOT_SEASONAL, Design


class Scores(NamedTuple):
    """By observation, then by series."""

    residuals: Array
    variance: Array
    log_q: Array
    added: Array
    objective: float


@kernel
def _sizes(data: Data, by_size: Array, cell: int) -> Array:
    """The part of a vector by sex and size that has a cell's sex."""
    classes = data.key.shape[1]
    return by_size[cell // data.ages * classes :][:classes]


@kernel
def views_by_age(data: Data, design: Design, by_size: Matrix) -> Matrix:
    seen = np.empty((len(by_size), len(data.key)))
    for v, gear in enumerate(design.view_gear):
        for c in range(len(data.key)):
            seen[v, c] = data.gear_ages[gear, c] * dot(data.key[c], _sizes(data, by_size[v], c))
    return seen


@kernel
def views_by_age_adjoint(data: Data, design: Design, d_seen: Matrix, d_by_size: Matrix) -> None:
    for v, gear in enumerate(design.view_gear):
        for c in range(len(data.key)):
            slope = data.gear_ages[gear, c] * d_seen[v, c]
            add_scaled(_sizes(data, d_by_size[v], c), slope, data.key[c])


@kernel
def sampled_stock(data: Data, alive: Matrix, width: int) -> Matrix:
    """By sex and size, for each step and gear that has a sample."""
    numbers = np.zeros((data.sample_step.size, width))
    for row, t in enumerate(data.sample_step):
        for c in range(len(data.key)):
            amount = data.gear_ages[data.sample_gear[row], c] * alive[t, c]
            add_scaled(_sizes(data, numbers[row], c), amount, data.key[c])
    return numbers


@kernel
def sampled_stock_adjoint(data: Data, d_numbers: Matrix, d_alive: Matrix) -> None:
    for row, t in enumerate(data.sample_step):
        for c in range(len(data.key)):
            slope = dot(data.key[c], _sizes(data, d_numbers[row], c))
            d_alive[t, c] += data.gear_ages[data.sample_gear[row], c] * slope


@kernel
def score(data: Data, design: Design, theta: Array, predicted: Array) -> Scores:
    """With each series' catchability and added variance at their best, found by Fisher scoring."""
    count, series, known = design.log_q.size, design.series, data.known_variance
    ratio, residuals, variance = np.empty(series.size), np.empty(series.size), np.empty(series.size)
    for i, k in enumerate(design.season):
        season = theta[Q1] * data.waves[0, k] + theta[Q2] * data.waves[1, k]
        ratio[i] = design.log_observed[i] - math.log(predicted[i]) - season * (k != NOT_SEASONAL)
    added, log_q = data.least_added.copy(), design.log_q
    for attempt in range(200):
        for i, s in enumerate(series):
            variance[i] = known[i] + added[s]
        log_q = likelihood.log_catchabilities(ratio, variance, series, count)[0]
        excess, weight, settled = np.zeros(count), np.zeros(count), True
        for i, s in enumerate(series):
            log_q[s] = log_q[s] if math.isnan(design.log_q[s]) else design.log_q[s]
            residuals[i] = ratio[i] - log_q[s]
            excess[s] += (residuals[i] ** 2 - known[i]) / variance[i] ** 2
            weight[s] += 1 / variance[i] ** 2
        for s in range(count):
            best = min(max(excess[s] / weight[s], data.least_added[s]), data.most_added[s])
            settled &= not abs(best - added[s]) > 1e-11 * best
            added[s] += (best - added[s]) * (1.0 if attempt < 10 else 0.5)  # it can overshoot
        if settled:
            break
    objective = series.size * likelihood.LOG_ROOT_TWO_PI
    for i in range(series.size):
        objective += 0.5 * (math.log(variance[i]) + residuals[i] ** 2 / variance[i])
    return Scores(residuals, variance, log_q, added, objective)


@kernel
def score_adjoint(
    data: Data, design: Design, predicted: Array, scores: Scores, gradient: Array
) -> Array:
    """For `predicted`. What is at its best value has no slope to add."""
    d_predicted = np.empty(predicted.size)
    for i, k in enumerate(design.season):
        slope = -scores.residuals[i] / scores.variance[i]
        d_predicted[i] = slope / predicted[i]
        if k != NOT_SEASONAL:
            gradient[Q1] += slope * data.waves[0, k]
            gradient[Q2] += slope * data.waves[1, k]
    return d_predicted
