"""The stock against its indices (Equations 13, 14 and 19 to 23), and the adjoint.

A fleet sees the stock in the middle of a step, and a survey at its start. `sized.design` explains
views and terms.
"""

import math
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.core.compiled import add_product, kernel, triple_dot, vector_kernel
from analysis.models.length_structured import layout as at
from analysis.models.length_structured.dynamics import Slopes
from analysis.models.length_structured.harvest import escapement
from analysis.models.length_structured.layout import Data
from analysis.models.length_structured.population import Population
from analysis.models.length_structured.seasons import Pattern, log_catchability
from analysis.models.length_structured.subsets import alone
from analysis.models.sized import fits as sized
from analysis.models.sized.design import NOT_SEASONAL, Design
from analysis.models.sized.fits import Scores, score, score_adjoint


class Abundance(NamedTuple):
    """The fit to the observations of abundance."""

    left: Matrix
    """(terms, cells): the share that has not yet been caught when the term's gear looks."""
    predicted: Array
    """By observation: the kg or animals that it sees, before catchability."""
    seasonal: Array
    """By observation: `predicted` times the seasonal part of catchability."""
    season: Pattern
    """The log of that seasonal part."""
    scores: Scores


@kernel
def views(data: Data, design: Design, population: Population) -> Matrix:
    """By view and cell: the kg or count that one animal at the start of a step adds to the view.

    It allows for selectivity and, if the gear is a fleet, for natural death up to mid-step.
    """
    seen = sized.views(design, population.selectivity)
    for v, gear in enumerate(design.view_gear):
        if gear < data.unit.size:
            for j in range(data.weight.size):
                seen[v, j] *= population.half_survival[j]
    return seen


@kernel
def views_adjoint(
    data: Data,
    design: Design,
    population: Population,
    d_views: Matrix,
    d_log_natural: Array,
    seen: Matrix,
) -> Matrix:
    """Reverse `views`, which gave `seen`, and return the derivatives for selectivity.

    It adds to `d_log_natural`, and uses up `d_views`.
    """
    for v, gear in enumerate(design.view_gear):
        if gear < data.unit.size:
            add_product(d_log_natural, 0.5, d_views[v], seen[v])
            for j in range(data.weight.size):
                d_views[v, j] *= population.half_survival[j]
    d_selectivity = np.zeros(data.scaling.shape)
    sized.views_adjoint(design, d_views, d_selectivity, population.selectivity)
    return d_selectivity


@vector_kernel
def halfway(partition: Array, overlap: Matrix, products: Array, result: Array) -> None:
    """Fill `result` with Equation 14's factor: the root of the share of a cell that is left."""
    escapement(partition, overlap, products, result)
    _roots(result, result)


@vector_kernel
def _roots(values: Array, result: Array) -> None:
    """Fill `result` with the square root of each value."""
    for j in range(result.size):
        result[j] = math.sqrt(values[j])


@kernel
def mid_step(data: Data, population: Population, view: Array) -> Array:
    """By step: what one of a fleet's `views` counts or weighs in mid-step (Equation 14)."""
    history = population.history
    left = np.empty(view.size)
    totals = np.empty(len(data.catch))
    for t in range(totals.size):
        _roots(history.left[t], left)
        totals[t] = triple_dot(history.numbers[t], view, left)
    return totals


@kernel
def abundance(
    data: Data, design: Design, theta: Array, population: Population, seen: Matrix
) -> Abundance:
    """Predict and score every observation of abundance. `seen` is the result of `views`."""
    history = population.history
    fleets = data.unit.size

    # Step 1: sum each observation's terms, which are landings or a view of the stock.
    predicted = np.zeros(design.series.size)
    left = np.empty((design.index_terms, data.weight.size))
    for i in range(design.index_terms):
        owner = design.term_owner[i]
        t = design.term_step[i]
        v = design.term_view[i]
        gear = design.view_gear[v]
        if design.harvests[owner]:
            predicted[owner] += history.products[t, alone(gear)] * history.available[t, gear]
            continue
        if gear < fleets:
            _roots(history.left[t], left[i])
        else:
            left[i].fill(1.0)
        predicted[owner] += design.term_weight[i] * triple_dot(history.numbers[t], seen[v], left[i])

    # Step 2: seasonal catchability (Equation 21).
    season = log_catchability(data, theta)
    seasonal = predicted.copy()
    for i, k in enumerate(design.season):
        if k != NOT_SEASONAL:
            seasonal[i] *= math.exp(season.values[k])

    # Step 3: the likelihood (Equation 23).
    scores = score(design, seasonal)
    return Abundance(
        left=left, predicted=predicted, seasonal=seasonal, season=season, scores=scores
    )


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
    """Reverse `abundance`, which gave `fit`: add to `d`, `d_views` and `gradient`."""
    fleets = d.log_rates.shape[1]

    # Reverse step 3, the likelihood.
    d_predicted = score_adjoint(design, fit.seasonal, fit.scores)

    # Reverse step 2, seasonal catchability.
    for i, k in enumerate(design.season):
        if k != NOT_SEASONAL:
            d_log_season = d_predicted[i] * fit.seasonal[i]
            for wave in range(4):
                gradient[at.HARMONICS + wave] += d_log_season * fit.season.slopes[wave, k]
            d_predicted[i] = d_log_season / fit.predicted[i]

    # Reverse step 1, the sum of terms.
    for i in range(design.index_terms):
        owner = design.term_owner[i]
        t = design.term_step[i]
        v = design.term_view[i]
        gear = design.view_gear[v]
        if design.harvests[owner]:
            d.landed[t, gear] += d_predicted[owner]
            continue
        d_sum = design.term_weight[i] * d_predicted[owner]
        now = population.history.numbers[t]
        view = seen[v]
        left = fit.left[i]
        add_product(d.numbers[t], d_sum, view, left)
        add_product(d_views[v], d_sum, now, left)
        if gear < fleets:  # `left` is the square root of what the fleets leave
            d_log_left = d.log_left[t]
            for j in range(left.size):
                d_log_left[j] += 0.5 * d_sum * now[j] * view[j] * left[j]
