"""Numbers at size against indices and size samples, and the adjoint.

`design` explains views and terms. `numbers` is the animals by step and cell, and `seen` is the
result of `views`. A name `d_x` holds d(objective)/dx.
"""

import math
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.core.compiled import add_product, add_scaled, dot, kernel
from analysis.models import likelihood
from analysis.models.sized.blocks import NO_CURVE
from analysis.models.sized.design import Design
from analysis.models.sized.tails import joined, sample_ratios


class Scores(NamedTuple):
    """The fit to the observations of abundance."""

    residuals: Array
    """By observation: the log of observed over predicted."""
    sd: Array
    """By series: the standard deviation of those logs, or the multiplier of its CVs."""
    log_q: Array
    """By block of a series: the log of the index for each kg or animal."""
    objective: float


class Samples(NamedTuple):
    """The fit to the size samples."""

    totals: Array
    """By term: the animals that it sees, which its numbers were divided by to give proportions."""
    predicted: Matrix
    """(samples, classes of the samples): proportions."""
    sizes: Array
    """By sample: its effective size."""
    objective: float


@kernel
def views(design: Design, selectivity: Matrix) -> Matrix:
    """By view and cell: the kg or count that one animal adds. `selectivity` is (rows, cells)."""
    seen = design.view_cells.copy()
    for v, row in enumerate(design.view_row):
        curve = design.view_curve[v]
        if curve != NO_CURVE:
            add_product(seen[v], 1.0, design.view_curved[v], selectivity[curve])
        for j in range(seen.shape[1]):
            seen[v, j] *= selectivity[row, j]
    return seen


@kernel
def views_adjoint(
    design: Design, d_views: Matrix, d_selectivity: Matrix, selectivity: Matrix
) -> None:
    """Reverse `views`: add to `d_selectivity`."""
    for v, row in enumerate(design.view_row):
        add_product(d_selectivity[row], 1.0, d_views[v], design.view_cells[v])
        curve = design.view_curve[v]
        if curve != NO_CURVE:
            for j in range(d_views.shape[1]):
                slope = d_views[v, j] * design.view_curved[v, j]
                d_selectivity[row, j] += slope * selectivity[curve, j]
                d_selectivity[curve, j] += slope * selectivity[row, j]


@kernel
def predictions(design: Design, numbers: Matrix, seen: Matrix) -> Array:
    """By observation of abundance: the kg or animals that it sees, before catchability."""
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
    """Reverse `predictions`: add to `d_numbers` and `d_views`."""
    for i in range(design.index_terms):
        t = design.term_step[i]
        v = design.term_view[i]
        slope = design.term_weight[i] * d_predicted[design.term_owner[i]]
        add_scaled(d_numbers[t], slope, seen[v])
        add_scaled(d_views[v], slope, numbers[t])


@kernel
def score(design: Design, predicted: Array) -> Scores:
    """The lognormal fit of `predictions` to their observations (Lovett et al. 2020, Equation 23).

    Each series' catchability and error take their best values, unless they are fixed.
    """
    count = design.least_sd.size
    blocks = design.log_q.size

    # Step 1: the catchability of each block of a series.
    residuals = np.empty(predicted.size)
    for i in range(residuals.size):
        residuals[i] = design.log_observed[i] - math.log(predicted[i])
    log_q, _ = likelihood.log_catchabilities(residuals, design.variance, design.block, blocks)
    for b in range(blocks):
        if not math.isnan(design.log_q[b]):
            log_q[b] = design.log_q[b]

    # Step 2: the residuals, and each series' weighted sum of their squares.
    squares = np.zeros(count)
    counts = np.zeros(count, np.int64)
    objective = 0.0
    for i, s in enumerate(design.series):
        residuals[i] -= log_q[design.block[i]]
        squares[s] += residuals[i] ** 2 / design.variance[i]
        counts[s] += 1
        if design.variance[i] != 1:
            objective += 0.5 * math.log(design.variance[i])

    # Step 3: each series' error, and its negative log likelihood.
    sd = np.empty(count)
    for s in range(count):
        term, sd[s] = likelihood.profiled_normal(
            squares[s], counts[s], design.least_sd[s], design.most_sd[s]
        )
        objective += term
    return Scores(residuals=residuals, sd=sd, log_q=log_q, objective=objective)


@kernel
def score_adjoint(design: Design, predicted: Array, scores: Scores) -> Array:
    """Reverse `score`: return the derivatives for `predicted`.

    Only step 2 needs reversing. Catchabilities and errors are at their best or are held, so their
    slopes drop out.
    """
    slopes = np.empty(predicted.size)
    for i, s in enumerate(design.series):
        slopes[i] = -scores.residuals[i] / (design.variance[i] * scores.sd[s] ** 2 * predicted[i])
    return slopes


@kernel
def size_samples(design: Design, sexes: int, numbers: Matrix, seen: Matrix) -> Samples:
    """Predict and score every size sample (Lovett et al. 2020, Equation 24)."""
    count, bins = design.proportions.shape
    classes = design.bins.size
    remainder = 1 - bins * design.added_proportion

    # Step 1: mix each sample's terms, as proportions in the model's classes with the sexes pooled.
    totals = np.zeros(design.term_owner.size)
    by_class = np.zeros((count, classes))
    for i in range(design.index_terms, totals.size):
        t = design.term_step[i]
        v = design.term_view[i]
        row = by_class[design.term_owner[i]]
        totals[i] = dot(numbers[t], seen[v])
        scale = remainder * design.term_weight[i] / totals[i]
        for sex in range(sexes):
            now = numbers[t, sex * classes :]
            view = seen[v, sex * classes :]
            for j in range(classes):
                row[j] += scale * now[j] * view[j]

    predicted = np.full((count, bins), design.added_proportion)
    sizes = np.empty(count)
    objective = 0.0
    for s in range(count):
        # Step 2: gather those into the classes of the samples.
        for j in range(classes):
            predicted[s, design.bins[j]] += by_class[s, j]

        # Step 3: the sample's effective size, and its negative log likelihood.
        fitted = predicted[s]
        if design.joins_tails:
            fitted = joined(design.proportions[s], fitted, design.added_proportion)
        term, sizes[s] = likelihood.profiled_multinomial(
            design.proportions[s], fitted, design.least_size[s], design.most_size[s]
        )
        objective += design.composition_weight * term
    return Samples(totals=totals, predicted=predicted, sizes=sizes, objective=objective)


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
    """Reverse `size_samples`, which gave `fit`: add to `d_numbers` and `d_views`."""
    classes = design.bins.size
    remainder = 1 - design.proportions.shape[1] * design.added_proportion
    d_cells = np.zeros(seen.shape[1])  # for the sample's predicted proportion in each cell
    ratios = np.empty(design.proportions.shape[1])
    previous_sample = -1
    for i in range(design.index_terms, fit.totals.size):
        # Reverse steps 3 and 2, once for each sample. Its terms are next to one another.
        s = design.term_owner[i]
        if s != previous_sample:
            previous_sample = s
            sample_ratios(
                design.proportions[s],
                fit.predicted[s],
                design.added_proportion,
                design.joins_tails,
                ratios,
            )
            for j in range(classes):
                ratio = ratios[design.bins[j]]
                for sex in range(sexes):
                    d_cells[sex * classes + j] = -design.composition_weight * fit.sizes[s] * ratio

        # Reverse step 1. Dividing by the term's total takes the mean off each derivative.
        now = numbers[design.term_step[i]]
        view = seen[design.term_view[i]]
        d_now = d_numbers[design.term_step[i]]
        d_view = d_views[design.term_view[i]]
        mean = 0.0
        for j in range(d_cells.size):
            mean += d_cells[j] * now[j] * view[j]
        mean /= fit.totals[i]
        scale = remainder * design.term_weight[i] / fit.totals[i]
        for j in range(d_cells.size):
            d_now[j] += scale * (d_cells[j] - mean) * view[j]
            d_view[j] += scale * (d_cells[j] - mean) * now[j]
