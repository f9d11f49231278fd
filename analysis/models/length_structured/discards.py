"""What each fleet releases while others compete with it, the fit to that, and its adjoint.

`harvest` explains how the fleets share a cell. A name `d_x` holds d(objective)/dx.
"""

import numpy as np

from analysis.core.arrays import Array, Cube, Matrix
from analysis.core.compiled import add_product, add_scaled, kernel, triple_dot, vector_kernel
from analysis.models.length_structured.dynamics import Slopes
from analysis.models.length_structured.layout import Data
from analysis.models.length_structured.population import Population
from analysis.models.length_structured.subsets import alone, includes, without
from analysis.models.sized.design import Design
from analysis.models.sized.discard_fits import Discards, score, total_slope


@vector_kernel
def _met(partition: Array, overlap: Matrix, products: Array, fleet: int, result: Array) -> None:
    """Fill `result` with the share of each cell that a fleet would catch if it selected them all.

    That is its harvest rate times the mean share that the others have left.
    """
    result.fill(0.0)
    for subset in range(alone(fleet), partition.size):
        if includes(subset, fleet) and products[subset] != 0:
            factor = partition[subset] * products[subset]
            add_scaled(result, factor, overlap[without(subset, fleet)])


@kernel
def fleet_totals(data: Data, population: Population, per_animal: Cube) -> Matrix:
    """By step and fleet: the total of `per_animal` over the animals that the fleet meets.

    `per_animal` is by period, fleet and cell, and includes selectivity and survival to mid-step.
    """
    history = population.history
    totals = np.empty(data.catch.shape)
    met = np.empty(data.weight.size)
    for t in range(len(totals)):
        period = data.period[t]
        for f in range(data.unit.size):
            _met(data.partition, population.exposed.overlap[period], history.products[t], f, met)
            totals[t, f] = triple_dot(history.numbers[t], per_animal[period, f], met)
    return totals


@kernel
def discards(data: Data, design: Design, population: Population, seen: Matrix) -> Discards:
    """Predict and score the observed discards. `seen` is the result of `fits.views`."""
    history = population.history
    totals = np.zeros(2 * design.log_discards.size)
    met = np.empty(data.weight.size)
    for i in range(design.discard_total.size):
        t = design.discard_step[i]
        v = design.discard_view[i]
        overlap = population.exposed.overlap[data.period[t]]
        _met(data.partition, overlap, history.products[t], design.view_gear[v], met)
        totals[design.discard_total[i]] += triple_dot(history.numbers[t], seen[v], met)
    return score(design, totals)


@kernel
def discards_adjoint(
    data: Data,
    design: Design,
    population: Population,
    seen: Matrix,
    fit: Discards,
    d: Slopes,
    d_views: Matrix,
) -> None:
    """Reverse `discards`, which gave `fit`: add to `d` and `d_views`."""
    met = np.empty(data.weight.size)
    for i in range(design.discard_total.size):
        t = design.discard_step[i]
        v = design.discard_view[i]
        fleet = design.view_gear[v]
        now = population.history.numbers[t]
        products = population.history.products[t]
        overlap = population.exposed.overlap[data.period[t]]
        slope = total_slope(design.discard_sd, fit, design.discard_total[i])

        # Reverse the sum over the cells.
        _met(data.partition, overlap, products, fleet, met)
        add_product(d.numbers[t], slope, seen[v], met)
        add_product(d_views[v], slope, now, met)

        # Reverse `_met`. A subset's term is proportional to the rate of each fleet in it.
        for subset in range(alone(fleet), data.partition.size):
            if includes(subset, fleet):
                others = without(subset, fleet)
                factor = slope * data.partition[subset] * products[subset]
                add_product(d.overlap[data.period[t], others], factor, now, seen[v])
                d_log_product = factor * triple_dot(now, seen[v], overlap[others])
                for f in range(data.unit.size):
                    if includes(subset, f):
                        d.log_rates[t, f] += d_log_product
