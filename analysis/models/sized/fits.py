"""Numbers at size against indices and size samples, and the adjoint.

`numbers` is by step and cell, and `seen` is what each view counts for one animal in each cell.
"""

import math
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Matrix
from analysis.compiled import add_scaled, dot, kernel
from analysis.models import likelihood
from analysis.models.sized.design import Design


class Scores(NamedTuple):
    """By observation, then by series."""

    residuals: Array
    sd: Array
    log_q: Array
    objective: float


class Samples(NamedTuple):
    """`totals` is what each term's numbers were divided by to give proportions."""

    totals: Array
    predicted: Matrix
    sizes: Array
    objective: float


@kernel
def views(design: Design, selectivity: Matrix) -> Matrix:
    seen = design.view_cells.copy()
    for v, gear in enumerate(design.view_gear):
        for j in range(seen.shape[1]):
            seen[v, j] *= selectivity[gear, j]
    return seen


@kernel
def views_adjoint(design: Design, d_views: Matrix, d_selectivity: Matrix) -> None:
    for v, gear in enumerate(design.view_gear):
        for j in range(d_views.shape[1]):
            d_selectivity[gear, j] += d_views[v, j] * design.view_cells[v, j]


@kernel
def predictions(design: Design, numbers: Matrix, seen: Matrix) -> Array:
    """What each observation of abundance sees, before catchability."""
    predicted = np.zeros(design.series.size)
    for i in range(design.index_terms):
        total = dot(numbers[design.term_step[i]], seen[design.term_view[i]])
        predicted[design.term_owner[i]] += design.term_weight[i] * total
    return predicted


@kernel
def predictions_adjoint(
    design: Design,
    numbers: Matrix,
    seen: Matrix,
    d_predicted: Array,
    d_numbers: Matrix,
    d_views: Matrix,
) -> None:
    for i in range(design.index_terms):
        t, v = design.term_step[i], design.term_view[i]
        slope = design.term_weight[i] * d_predicted[design.term_owner[i]]
        add_scaled(d_numbers[t], slope, seen[v])
        add_scaled(d_views[v], slope, numbers[t])


@kernel
def score(design: Design, predicted: Array) -> Scores:
    """Lovett et al. (2020), Equation 23, with each catchability and error at its best value."""
    count, residuals = design.log_q.size, np.empty(predicted.size)
    for i in range(residuals.size):
        residuals[i] = design.log_observed[i] - math.log(predicted[i])
    log_q = likelihood.log_catchabilities(residuals, design.variance, design.series, count)[0]
    squares, counts, sd, objective = (
        np.zeros(count),
        np.zeros(count, np.int64),
        np.empty(count),
        0.0,
    )
    for i, s in enumerate(design.series):
        if not math.isnan(design.log_q[s]):
            log_q[s] = design.log_q[s]
        residuals[i] -= log_q[s]
        squares[s] += residuals[i] ** 2 / design.variance[i]
        counts[s] += 1
        if design.variance[i] != 1:
            objective += 0.5 * math.log(design.variance[i])
    for s in range(count):
        term, sd[s] = likelihood.profiled_normal(
            squares[s], counts[s], design.least_sd[s], design.most_sd[s]
        )
        objective += term
    return Scores(residuals, sd, log_q, objective)


@kernel
def score_adjoint(design: Design, predicted: Array, scores: Scores) -> Array:
    """For `predicted`. Catchabilities and errors are at their best, so their slopes drop out."""
    slopes = np.empty(predicted.size)
    for i, s in enumerate(design.series):
        slopes[i] = -scores.residuals[i] / (design.variance[i] * scores.sd[s] ** 2 * predicted[i])
    return slopes


@kernel
def size_samples(design: Design, sexes: int, numbers: Matrix, seen: Matrix) -> Samples:
    (count, bins), classes = design.proportions.shape, design.bins.size
    totals, sizes, by_class = (
        np.zeros(design.term_owner.size),
        np.empty(count),
        np.zeros((count, classes)),
    )
    predicted = np.full((count, bins), design.added_proportion)
    remainder, objective = 1 - bins * design.added_proportion, 0.0
    for i in range(design.index_terms, totals.size):
        owner, t, v = design.term_owner[i], design.term_step[i], design.term_view[i]
        totals[i] = dot(numbers[t], seen[v])
        scale = remainder * design.term_weight[i] / totals[i]
        for first in range(0, sexes * classes, classes):
            row, now, view = by_class[owner], numbers[t, first:], seen[v, first:]
            for j in range(classes):
                row[j] += scale * now[j] * view[j]
    for s in range(count):
        for j in range(classes):
            predicted[s, design.bins[j]] += by_class[s, j]
        term, sizes[s] = likelihood.profiled_multinomial(
            design.proportions[s], predicted[s], design.least_size[s], design.most_size[s]
        )
        objective += design.composition_weight * term
    return Samples(totals, predicted, sizes, objective)


@kernel
def size_samples_adjoint(
    design: Design,
    sexes: int,
    numbers: Matrix,
    seen: Matrix,
    fit: Samples,
    d_numbers: Matrix,
    d_views: Matrix,
) -> None:
    classes, d_cells, previous = design.bins.size, np.zeros(seen.shape[1]), -1
    remainder = 1 - design.proportions.shape[1] * design.added_proportion
    for i in range(design.index_terms, fit.totals.size):
        s, t, v = design.term_owner[i], design.term_step[i], design.term_view[i]
        for j in range(classes * (s != previous)):
            ratio = design.proportions[s, design.bins[j]] / fit.predicted[s, design.bins[j]]
            for sex in range(sexes):
                d_cells[sex * classes + j] = -design.composition_weight * fit.sizes[s] * ratio
        now, view, d_now, d_view, mean = numbers[t], seen[v], d_numbers[t], d_views[v], 0.0
        for j in range(d_cells.size):
            mean += d_cells[j] * now[j] * view[j]
        mean, previous = mean / fit.totals[i], s
        scale = remainder * design.term_weight[i] / fit.totals[i]
        for j in range(d_cells.size):
            d_now[j] += scale * (d_cells[j] - mean) * view[j]
            d_view[j] += scale * (d_cells[j] - mean) * now[j]
