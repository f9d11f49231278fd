"""The stock against its indices (Equations 13, 14 and 19 to 23), and the adjoint.

A fleet sees the stock in the middle of a step, and a survey at its start.
"""

import math
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Matrix
from analysis.compiled import add_product, kernel, triple_dot, vector_kernel
from analysis.models.length_structured import layout as at
from analysis.models.length_structured.dynamics import Slopes
from analysis.models.length_structured.harvest import escapement
from analysis.models.length_structured.layout import Data
from analysis.models.length_structured.population import Population
from analysis.models.sized.design import NOT_SEASONAL, Design
from analysis.models.sized.fits import Scores, score, score_adjoint


class Abundance(NamedTuple):
    """By term, `left` is the share of each cell not yet caught. By observation, `predicted` is
    before catchability and `seasonal` has its seasonal part. `season` is that part's log by step,
    and its slopes.
    """

    left: Matrix
    predicted: Array
    seasonal: Array
    season: Matrix
    scores: Scores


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
    history, overlap, fleets = population.history, population.exposed.overlap, data.unit.size
    predicted, left = np.zeros(design.series.size), np.ones((design.index_terms, data.weight.size))
    for i in range(design.index_terms):
        owner, t, v = design.term_owner[i], design.term_step[i], design.term_view[i]
        gear = design.view_gear[v]
        if design.harvests[owner]:
            predicted[owner] += history.products[t, 1 << gear] * history.available[t, gear]
            continue
        if gear < fleets:
            _halfway(data.partition, overlap[data.period[t]], history.products[t], left[i])
        predicted[owner] += design.term_weight[i] * triple_dot(history.numbers[t], seen[v], left[i])
    season, seasonal = _season(data.harmonics, theta, data.spawning.size), predicted.copy()
    for i, k in enumerate(design.season):
        if k != NOT_SEASONAL:
            seasonal[i] *= math.exp(season[0, k])
    return Abundance(left, predicted, seasonal, season, score(design, seasonal))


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
    numbers, fleets = population.history.numbers, d.log_rates.shape[1]
    d_predicted = score_adjoint(design, fit.seasonal, fit.scores)
    for i, k in enumerate(design.season):
        for wave in range(4 * (k != NOT_SEASONAL)):
            gradient[at.HARMONICS + wave] += (
                d_predicted[i] * fit.seasonal[i] * fit.season[wave + 1, k]
            )
        d_predicted[i] *= fit.seasonal[i] / fit.predicted[i]
    for i in range(design.index_terms):
        owner, t, v = design.term_owner[i], design.term_step[i], design.term_view[i]
        if design.harvests[owner]:
            d.landed[t, design.view_gear[v]] += d_predicted[owner]
            continue
        d_sum = design.term_weight[i] * d_predicted[owner]
        by_log_left = 0.5 * d_sum * (design.view_gear[v] < fleets)
        now, view, left = numbers[t], seen[v], fit.left[i]
        add_product(d.numbers[t], d_sum, view, left)
        add_product(d_views[v], d_sum, now, left)
        d_log_left = d.log_left[t]
        for j in range(left.size):
            d_log_left[j] += by_log_left * now[j] * view[j] * left[j]
