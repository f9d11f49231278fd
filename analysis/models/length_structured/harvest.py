"""Harvest rates of competing fleets in one step (Equations 15 and 16), and their adjoint.

Fleet f takes the share a[f] u[f] of a cell, where a is selectivity times retention, and the cell
loses 1 - prod(1 - a u). Expanded, that loss has one term for each subset S of the fleets:
prod(u) prod(a) over S, with alternating signs. Each term is divided equally among the fleets in its
subset, so landings add up to the loss exactly. `Data.partition` holds each subset's sign over its
number of fleets. The stock then enters only through one sum for each subset, and the iteration
for u needs no loop over cells.

A subset is a bit mask. A name `d_x` holds d(objective)/dx.
"""

import math
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Cube, Integers, Matrix
from analysis.compiled import add_scaled, dot, kernel, vector_kernel
from analysis.models.length_structured.layout import NUMBERS, WEIGHT, Data
from analysis.models.protocol import HARVEST_CAP

MOST_ITERATIONS = 500


class Exposure(NamedTuple):
    """`overlap[p, S]` is prod(a) in period p.

    `landing[p, unit * subsets + S]` is that times survival to mid-step, in weight or numbers.
    """

    overlap: Cube
    landing: Cube


class Harvest(NamedTuple):
    """One step: the sums of `landing` over the stock, prod(u) by subset, and by fleet the stock
    that is available to it once the others have had their share.
    """

    sums: Array
    products: Array
    available: Array


@kernel
def exposure(data: Data, selectivity: Matrix, half_survival: Array) -> Exposure:
    (periods, fleets, cells), subsets = data.retention.shape, data.partition.size
    overlap, landing = np.ones((periods, subsets, cells)), np.empty((periods, 2 * subsets, cells))
    for p in range(periods):
        for f in range(fleets):
            for others in range(1 << f):
                for j in range(cells):
                    share = selectivity[f, j] * data.retention[p, f, j]
                    overlap[p, others | 1 << f, j] = overlap[p, others, j] * share
        for subset in range(subsets):
            for j in range(cells):
                animals = overlap[p, subset, j] * half_survival[j]
                landing[p, NUMBERS * subsets + subset, j] = animals
                landing[p, WEIGHT * subsets + subset, j] = animals * data.weight[j]
    return Exposure(overlap, landing)


@kernel
def exposure_adjoint(
    data: Data,
    selectivity: Matrix,
    half_survival: Array,
    exposed: Exposure,
    d_exposed: Exposure,
    d_selectivity: Matrix,
    d_log_natural: Array,
) -> None:
    (periods, fleets, cells), subsets = data.retention.shape, data.partition.size
    overlap, (d_overlap, d_landing) = exposed.overlap, d_exposed
    for p in range(periods):
        for subset in range(subsets):
            for j in range(cells):
                d_animals = d_landing[p, NUMBERS * subsets + subset, j]
                d_animals += d_landing[p, WEIGHT * subsets + subset, j] * data.weight[j]
                d_overlap[p, subset, j] += d_animals * half_survival[j]
                d_log_natural[j] += 0.5 * d_animals * half_survival[j] * overlap[p, subset, j]
        for f in range(fleets - 1, -1, -1):
            for others in range(1 << f):
                for j in range(cells):
                    d_kept = d_overlap[p, others | 1 << f, j] * data.retention[p, f, j]
                    d_overlap[p, others, j] += d_kept * selectivity[f, j]
                    d_selectivity[f, j] += d_kept * overlap[p, others, j]


@vector_kernel
def solve(
    catch: Array,
    given: Array,
    unit: Integers,
    partition: Array,
    landing: Matrix,
    numbers: Array,
    step: Harvest,
) -> float:
    """Fill in `step`, which arrives as zeros, and return the penalty for catch above the cap.

    A fleet with a `given` rate keeps it.
    """
    (sums, products, available), subsets = step, partition.size
    idle, by_unit = 0, 0
    for f in range(catch.size):
        idle |= (catch[f] == 0) << f
        by_unit |= (catch[f] > 0) << unit[f]
    for row in range(2 * subsets):
        subset = row & (subsets - 1)
        if subset and not subset & idle and by_unit >> (row >= subsets) & 1:
            sums[row] = dot(numbers, landing[row])
    products[0] = 1.0
    for _ in range(MOST_ITERATIONS):
        settled = True
        for f in range(catch.size):
            own = 1 << f
            if idle & own:
                continue
            total = 0.0
            for subset in range(own, subsets):
                if subset & own:
                    weight = partition[subset] * products[subset ^ own]
                    total += weight * sums[unit[f] * subsets + subset]
            available[f], rate = total, given[f] if given[f] else min(catch[f] / total, HARVEST_CAP)
            settled &= not abs(rate - products[own]) > 1e-14 * rate
            for subset in range(own, subsets):
                if subset & own:
                    products[subset] = products[subset ^ own] * rate
        if settled:
            break
    penalty = 0.0
    for f in range(catch.size):
        if not given[f] and catch[f] > HARVEST_CAP * available[f]:
            penalty += 0.5 * math.log(catch[f] / (HARVEST_CAP * available[f])) ** 2
    return penalty


@vector_kernel
def escapement(partition: Array, overlap: Matrix, products: Array, result: Array) -> None:
    """The share of each cell that the fleets leave."""
    result.fill(1.0)
    for subset in range(1, partition.size):
        if products[subset]:
            add_scaled(result, -math.copysign(products[subset], partition[subset]), overlap[subset])


@vector_kernel
def escapement_adjoint(
    partition: Array,
    overlap: Matrix,
    products: Array,
    d_result: Array,
    d_overlap: Matrix,
    d_log_rates: Array,
) -> None:
    for subset in range(1, partition.size):
        if products[subset]:
            factor = -math.copysign(products[subset], partition[subset])
            add_scaled(d_overlap[subset], factor, d_result)
            d_log_product = factor * dot(d_result, overlap[subset])
            for f in range(d_log_rates.size):
                if subset >> f & 1:
                    d_log_rates[f] += d_log_product


@vector_kernel
def _through_rivals(
    f: int, unit: Integers, partition: Array, step: Harvest, d_available: Array
) -> float:
    """The derivative for the log of one fleet's rate, through what it leaves to the others."""
    total, subsets = 0.0, partition.size
    for rival in range(unit.size):
        pair = 1 << f | 1 << rival
        for subset in range(pair, subsets * (rival != f)):
            if subset & pair == pair:
                weight = partition[subset] * step.products[subset ^ 1 << rival]
                total += d_available[rival] * weight * step.sums[unit[rival] * subsets + subset]
    return total


@vector_kernel
def solve_adjoint(
    catch: Array,
    driven: Integers,
    unit: Integers,
    partition: Array,
    precision: float,
    step: Harvest,
    d_landed: Array,
    d_log_rates: Array,
    d_available: Array,
    d_sums: Array,
) -> None:
    """Fill in the last two, by differentiating the solution and not the iteration.

    `precision` is the weight of the penalty, whose derivative is included.
    """
    (_, products, available), subsets = step, partition.size
    d_available.fill(0.0)
    for _ in range(MOST_ITERATIONS):
        settled = True
        for f in range(catch.size):
            if catch[f] == 0:
                continue
            slope = d_landed[f] * products[1 << f]
            if driven[f] < 0:
                d_log_demand = d_log_rates[f] + _through_rivals(
                    f, unit, partition, step, d_available
                )
                if catch[f] > HARVEST_CAP * available[f]:
                    d_log_demand = precision * math.log(catch[f] / (HARVEST_CAP * available[f]))
                slope = -d_log_demand / available[f]
            settled &= not abs(slope - d_available[f]) > 1e-12 * abs(slope)
            d_available[f] = slope
        if settled:
            break
    d_sums.fill(0.0)
    for f in range(catch.size):
        if driven[f] >= 0:
            d_log_rates[f] += d_available[f] * available[f]
            d_log_rates[f] += _through_rivals(f, unit, partition, step, d_available)
        for subset in range(1 << f, subsets):
            if subset >> f & 1:
                weight = partition[subset] * products[subset ^ 1 << f]
                d_sums[unit[f] * subsets + subset] += d_available[f] * weight
