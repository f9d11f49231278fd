"""Between ages and sizes, and the fit to indices that have an added variance.

`layout` explains cells, sizes and views. A name `d_x` holds d(objective)/dx.
"""

import math
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Integers, Matrix
from analysis.core.compiled import add_scaled, dot, kernel, vector_kernel
from analysis.models import likelihood
from analysis.models.age_structured.layout import Data
from analysis.models.age_structured.parameters import Q1, Q2
from analysis.models.sized.curves import FLAT
from analysis.models.sized.design import NOT_SEASONAL, Design


class Scores(NamedTuple):
    """The fit to the observations of abundance."""

    residuals: Array  # (observations,) log(observed / predicted)
    variance: Array  # (observations,) of the log of each observation
    log_q: Array  # (blocks,) log catchability, in index units per kg or per animal
    added: Array  # (series,) the variance that is added to that of the CVs
    objective: float  # the negative log likelihood


@kernel
def _sizes(by_size: Array, sex: int, classes: int) -> Array:
    """The size classes of one sex: a slice of shape (classes,) from a vector of sizes."""
    return by_size[sex * classes : (sex + 1) * classes]


@kernel
def _cells(sex: int, ages: int) -> range:
    """The cells of one sex."""
    return range(sex * ages, (sex + 1) * ages)


@kernel
def views_by_age(data: Data, design: Design, by_size: Matrix, by_age: Matrix) -> Matrix:
    """What each view counts for one animal of each sex and age, in animals or kg.

    It averages `by_size`, of shape (views, sizes), over the sizes at each age. These are the sums
    over size classes in a report's eq-survival and eq-catch. The result has shape (views, cells),
    and allows for the selectivity `by_age`, of shape (rows, cells).
    """
    cells, classes = data.key.shape
    seen = np.empty((len(by_size), cells))
    for v, row in enumerate(design.view_row):
        for sex in range(data.sex_shares.size):
            by_class = _sizes(by_size[v], sex, classes)
            for c in _cells(sex, data.ages):
                seen[v, c] = by_age[row, c] * dot(data.key[c], by_class)
    return seen


@kernel
def views_by_age_adjoint(
    data: Data,
    design: Design,
    d_seen: Matrix,
    d_by_size: Matrix,
    by_size: Matrix,
    by_age: Matrix,
    d_by_age: Matrix,
) -> None:
    """Reverse `views_by_age`, adding to `d_by_size` and `d_by_age` from `d_seen`."""
    classes = data.key.shape[1]
    sexes = data.sex_shares.size
    for v, row in enumerate(design.view_row):
        for sex in range(sexes):
            d_by_class = _sizes(d_by_size[v], sex, classes)
            for c in _cells(sex, data.ages):
                add_scaled(d_by_class, by_age[row, c] * d_seen[v, c], data.key[c])
            if data.age_forms[row * sexes + sex] != FLAT:
                by_class = _sizes(by_size[v], sex, classes)
                for c in _cells(sex, data.ages):
                    d_by_age[row, c] += d_seen[v, c] * dot(data.key[c], by_class)


@kernel
def sampled_stock(data: Data, alive: Matrix, width: int, by_age: Matrix) -> Matrix:
    """The animals of each sex and size, in every step and for every gear that has a sample.

    `alive` has shape (years * steps, cells). What the gear selects of each age is spread over its
    sizes. The result has a row for each of `data.sample_step`, and `width` sizes.
    """
    classes = data.key.shape[1]
    numbers = np.zeros((data.sample_step.size, width))
    for pair, t in enumerate(data.sample_step):
        row = data.sample_gear[pair]
        for sex in range(data.sex_shares.size):
            by_class = _sizes(numbers[pair], sex, classes)
            for c in _cells(sex, data.ages):
                add_scaled(by_class, by_age[row, c] * alive[t, c], data.key[c])
    return numbers


@kernel
def sampled_stock_adjoint(
    data: Data, d_numbers: Matrix, d_alive: Matrix, alive: Matrix, by_age: Matrix, d_by_age: Matrix
) -> None:
    """Reverse `sampled_stock`, adding to `d_alive` and `d_by_age`.

    `d_numbers` is the derivative for its result.
    """
    classes = data.key.shape[1]
    for pair, t in enumerate(data.sample_step):
        row = data.sample_gear[pair]
        for sex in range(data.sex_shares.size):
            d_by_class = _sizes(d_numbers[pair], sex, classes)
            for c in _cells(sex, data.ages):
                d_selected = dot(data.key[c], d_by_class)
                d_alive[t, c] += by_age[row, c] * d_selected
                d_by_age[row, c] += alive[t, c] * d_selected


@kernel
def _log_ratios(data: Data, design: Design, theta: Array, predicted: Array) -> Array:
    """log(observed / predicted), less the log of seasonal catchability, of shape (observations,).

    The season has the form of Equation E.32 of Wickens et al. (2023), read in mid-step.
    """
    ratios = np.empty(predicted.size)
    for i, k in enumerate(design.season):
        ratios[i] = design.log_observed[i] - math.log(predicted[i])
        if k != NOT_SEASONAL:
            ratios[i] -= theta[Q1] * data.waves[0, k] + theta[Q2] * data.waves[1, k]
    return ratios


@vector_kernel
def _improve_added_variance(
    data: Data,
    series: Integers,
    residuals: Array,
    variance: Array,
    damping: float,
    added: Array,
    work: Matrix,
) -> bool:
    """Take a step of Fisher scoring in `added`, of shape (series,), and say if it had settled.

    The other arrays have shape (observations,). The step is multiplied by `damping`. `work` is
    working space, of shape (2, series).
    """
    work.fill(0.0)
    excess = work[0]
    weight = work[1]
    for i, s in enumerate(series):
        excess[s] += (residuals[i] ** 2 - data.known_variance[i]) / variance[i] ** 2
        weight[s] += 1 / variance[i] ** 2

    settled = True
    for s in range(added.size):
        best = min(max(excess[s] / weight[s], data.least_added[s]), data.most_added[s])
        if abs(best - added[s]) > 1e-11 * best:
            settled = False
        added[s] += (best - added[s]) * damping
    return settled


@kernel
def score(data: Data, design: Design, theta: Array, predicted: Array) -> Scores:
    """The lognormal fit, with each catchability and each series' added variance at its best.

    `predicted` has shape (observations,), and is in kg or animals before catchability.
    """
    series = design.series
    series_count = data.least_added.size
    blocks = design.log_q.size
    residuals = np.empty(series.size)
    variance = np.empty(series.size)
    work = np.empty((2, series_count))

    # 1. Each observation over its prediction.
    ratios = _log_ratios(data, design, theta, predicted)

    # 2. Catchability and the added variance depend on each other, so they are improved in turn.
    added = data.least_added.copy()
    log_q = design.log_q
    for attempt in range(200):
        for i, s in enumerate(series):
            variance[i] = data.known_variance[i] + added[s]
        log_q, _ = likelihood.log_catchabilities(ratios, variance, design.block, blocks)
        for b in range(blocks):
            if not math.isnan(design.log_q[b]):  # the user has fixed it
                log_q[b] = design.log_q[b]
        for i, b in enumerate(design.block):
            residuals[i] = ratios[i] - log_q[b]
        damping = 1.0 if attempt < 10 else 0.5  # full steps can overshoot
        settled = _improve_added_variance(data, series, residuals, variance, damping, added, work)
        if settled:
            break

    # 3. The normal negative log likelihood of the residuals.
    objective = series.size * likelihood.LOG_ROOT_TWO_PI
    for i in range(series.size):
        objective += 0.5 * (math.log(variance[i]) + residuals[i] ** 2 / variance[i])
    return Scores(
        residuals=residuals, variance=variance, log_q=log_q, added=added, objective=objective
    )


@kernel
def score_adjoint(
    data: Data, design: Design, predicted: Array, scores: Scores, gradient: Array
) -> Array:
    """Reverse `score`, and return the derivative for `predicted`, of shape (observations,).

    Those for q1 and q2 are added to `gradient`. Step 2 needs no reversing: what it finds is either
    at its best value, where the objective is flat, or held at a limit.
    """
    d_predicted = np.empty(predicted.size)
    for i, k in enumerate(design.season):
        # Reverse step 3, the likelihood, as far as the log of the prediction.
        slope = -scores.residuals[i] / scores.variance[i]

        # Reverse step 1, the ratio and its season.
        d_predicted[i] = slope / predicted[i]
        if k != NOT_SEASONAL:
            gradient[Q1] += slope * data.waves[0, k]
            gradient[Q2] += slope * data.waves[1, k]
    return d_predicted
