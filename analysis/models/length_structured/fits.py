"""The stock against its indices and size samples (Equations 13, 14 and 19 to 24), and the adjoint.

A fleet sees the stock in the middle of a step, and a survey at its start.
"""

import math
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Matrix
from analysis.compiled import add_product, dot, kernel, triple_dot, vector_kernel
from analysis.models import likelihood
from analysis.models.length_structured import layout as at
from analysis.models.length_structured.dynamics import Slopes
from analysis.models.length_structured.harvest import escapement
from analysis.models.length_structured.layout import Data
from analysis.models.length_structured.population import Population
from analysis.models.length_structured.sampling_design import NOT_SEASONAL, Design


class Abundance(NamedTuple):
    """By term, observation and series. `left` is the share of each cell not yet caught.

    `season` is log catchability by step, and its slopes."""

    left: Matrix
    predicted: Array
    residuals: Array
    sd: Array
    log_q: Array
    season: Matrix
    objective: float


class Samples(NamedTuple):
    """`totals` is what each term's numbers were divided by to give proportions."""

    totals: Array
    predicted: Matrix
    sizes: Array
    objective: float


@kernel
def views(data: Data, design: Design, population: Population) -> Matrix:
    """What each view counts for one animal in each cell at the start of a step."""
    result = design.view_cells.copy()
    for v, gear in enumerate(design.view_gear):
        for j in range(data.weight.size):
            timing = population.half_survival[j] if gear < data.unit.size else 1.0
            result[v, j] *= population.selectivity[gear, j] * timing
    return result


@kernel
def views_adjoint(
    data: Data, design: Design, population: Population, d_views: Matrix, d_log_natural: Array
) -> Matrix:
    """Add to `d_log_natural`, and return the derivatives for selectivity."""
    d_selectivity = np.zeros(data.scaling.shape)
    for v, gear in enumerate(design.view_gear):
        for j in range(data.weight.size):
            slope = d_views[v, j] * design.view_cells[v, j]
            if gear < data.unit.size:
                slope *= population.half_survival[j]
                d_log_natural[j] += 0.5 * slope * population.selectivity[gear, j]
            d_selectivity[gear, j] += slope
    return d_selectivity


@vector_kernel
def _halfway(partition: Array, overlap: Matrix, products: Array, result: Array) -> None:
    """Equation 14's factor for each cell: the root of the share that the fleets leave."""
    escapement(partition, overlap, products, result)
    for j in range(result.size):
        result[j] = math.sqrt(result[j])


@kernel
def mid_step(data: Data, population: Population, view: Array) -> Array:
    """What a fleet's view counts in the middle of every step."""
    history, left, totals = population.history, np.empty(view.size), np.empty(len(data.catch))
    for t in range(totals.size):
        _halfway(
            data.partition, population.exposed.overlap[data.period[t]], history.products[t], left
        )
        totals[t] = triple_dot(history.numbers[t], view, left)
    return totals


@kernel
def _season(harmonics: Matrix, theta: Array, steps: int) -> Matrix:
    pattern = np.zeros((5, steps))
    for month in range(12):
        exponent = 0.0
        for wave in range(4):
            exponent += theta[at.HARMONICS + wave] * harmonics[wave, month]
        k, multiplier = month * steps // 12, math.exp(exponent)
        pattern[0, k] += multiplier
        for wave in range(4):
            pattern[wave + 1, k] += multiplier * harmonics[wave, month]
    for k in range(steps):
        for wave in range(4):
            pattern[wave + 1, k] /= pattern[0, k]
        pattern[0, k] = math.log(pattern[0, k] * steps / 12)
    return pattern


@kernel
def abundance(
    data: Data, design: Design, theta: Array, population: Population, seen: Matrix
) -> Abundance:
    numbers, products, fleets = (
        population.history.numbers,
        population.history.products,
        data.unit.size,
    )
    predicted, left = np.zeros(design.series.size), np.ones((design.index_terms, data.weight.size))
    overlap = population.exposed.overlap
    for i in range(design.index_terms):
        t, v = design.term_step[i], design.term_view[i]
        if design.view_gear[v] < fleets:
            _halfway(data.partition, overlap[data.period[t]], products[t], left[i])
        term = design.term_weight[i] * triple_dot(numbers[t], seen[v], left[i])
        predicted[design.term_owner[i]] += term

    season, residuals = (
        _season(design.harmonics, theta, data.spawning.size),
        np.empty(predicted.size),
    )
    for i in range(residuals.size):
        residuals[i] = design.log_observed[i] - math.log(predicted[i])
        if design.season[i] != NOT_SEASONAL:
            residuals[i] -= season[0, design.season[i]]
    count = design.log_q.size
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
    return Abundance(left, predicted, residuals, sd, log_q, season, objective)


@kernel
def abundance_adjoint(
    design: Design,
    population: Population,
    seen: Matrix,
    fit: Abundance,
    d: Slopes,
    d_views: Matrix,
    gradient: Array,
) -> None:
    """Catchabilities and errors are at their best values, so their slopes drop out."""
    numbers, fleets = population.history.numbers, d.log_rates.shape[1]
    d_residuals = np.empty(fit.residuals.size)
    for i, s in enumerate(design.series):
        d_residuals[i] = fit.residuals[i] / (design.variance[i] * fit.sd[s] ** 2)
        for wave in range(4 * (design.season[i] != NOT_SEASONAL)):
            gradient[at.HARMONICS + wave] -= d_residuals[i] * fit.season[wave + 1, design.season[i]]
    for i in range(design.index_terms):
        owner, t, v = design.term_owner[i], design.term_step[i], design.term_view[i]
        d_sum = -design.term_weight[i] * d_residuals[owner] / fit.predicted[owner]
        by_log_left = 0.5 * d_sum * (design.view_gear[v] < fleets)
        now, view, left = numbers[t], seen[v], fit.left[i]
        add_product(d.numbers[t], d_sum, view, left)
        add_product(d_views[v], d_sum, now, left)
        d_log_left = d.log_left[t]
        for j in range(left.size):
            d_log_left[j] += by_log_left * now[j] * view[j] * left[j]


@kernel
def size_samples(data: Data, design: Design, numbers: Matrix, seen: Matrix) -> Samples:
    count, classes = design.proportions.shape
    totals, sizes = np.zeros(design.term_owner.size), np.empty(count)
    predicted = np.full((count, classes), design.added_proportion)
    remainder, objective = 1 - classes * design.added_proportion, 0.0
    for i in range(design.index_terms, totals.size):
        owner, t, v = design.term_owner[i], design.term_step[i], design.term_view[i]
        totals[i] = dot(numbers[t], seen[v])
        scale = remainder * design.term_weight[i] / totals[i]
        for first in range(0, data.sexes * classes, classes):
            row, now, view = predicted[owner], numbers[t, first:], seen[v, first:]
            for j in range(classes):
                row[j] += scale * now[j] * view[j]
    for s in range(count):
        term, sizes[s] = likelihood.profiled_multinomial(
            design.proportions[s], predicted[s], design.least_size[s], design.most_size[s]
        )
        objective += design.composition_weight * term
    return Samples(totals, predicted, sizes, objective)


@kernel
def size_samples_adjoint(
    data: Data,
    design: Design,
    numbers: Matrix,
    seen: Matrix,
    fit: Samples,
    d_numbers: Matrix,
    d_views: Matrix,
) -> None:
    classes, d_cells, previous = data.sizes.size, np.zeros(data.weight.size), -1
    remainder = 1 - classes * design.added_proportion
    for i in range(design.index_terms, fit.totals.size):
        s, t, v = design.term_owner[i], design.term_step[i], design.term_view[i]
        for j in range(classes * (s != previous)):
            slope = -design.composition_weight * fit.sizes[s] * design.proportions[s, j]
            for sex in range(data.sexes):
                d_cells[sex * classes + j] = slope / fit.predicted[s, j]
        now, view, d_now, d_view, mean = numbers[t], seen[v], d_numbers[t], d_views[v], 0.0
        for j in range(d_cells.size):
            mean += d_cells[j] * now[j] * view[j]
        mean, previous = mean / fit.totals[i], s
        scale = remainder * design.term_weight[i] / fit.totals[i]
        for j in range(d_cells.size):
            d_now[j] += scale * (d_cells[j] - mean) * view[j]
            d_view[j] += scale * (d_cells[j] - mean) * now[j]
