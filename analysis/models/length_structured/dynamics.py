"""The stock through the warm-up and the years of catch, and the adjoint of that run."""

import math
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Matrix
from analysis.biology.stock_recruit import recruitment_elasticities, relative_recruitment
from analysis.compiled import add_scaled, dot, kernel, vector_kernel
from analysis.models.length_structured import harvest
from analysis.models.length_structured.harvest import Exposure, Harvest
from analysis.models.length_structured.layout import Data
from analysis.models.length_structured.movement import move, move_adjoint


class Rates(NamedTuple):
    """`natural` is each cell's survival over a step, and `shares` the recruitment in each step."""

    r0: float
    compensation: float
    unfished_spawners: float
    natural: Array
    shares: Array


class History(NamedTuple):
    """`numbers` has a last row for the survivors of the last step.

    `sums`, `products` and `available` are each step's `Harvest`. `spawners` starts with the year
    before the first.
    """

    numbers: Matrix
    sums: Matrix
    products: Matrix
    available: Matrix
    recruits: Array
    spawners: Array


class Slopes(NamedTuple):
    """Derivatives that the adjoint is given, then those that it adds to.

    `log_left` is for the share of each cell that the fleets leave, and `landed` for the catch of a
    fleet that effort drives, whose `log_rates` end as the whole derivative. `state` ends as that
    for the survivors before the first step.
    """

    numbers: Matrix
    log_left: Matrix
    log_rates: Matrix
    landed: Matrix
    state: Array
    log_natural: Array
    shares: Array
    deviations: Array


@kernel
def run(
    data: Data, rates: Rates, exposed: Exposure, given: Matrix, start: Array, deviations: Array
) -> tuple[History, float]:
    """The history from these unfished survivors, and the penalty for catch that is not there."""
    (steps, fleets), cells, subsets = data.catch.shape, start.size, data.partition.size
    history = History(
        np.empty((steps + 1, cells)),
        np.zeros((steps, 2 * subsets)),
        np.zeros((steps, subsets)),
        np.zeros((steps, fleets)),
        np.empty(deviations.size),
        np.zeros(deviations.size + 1),
    )
    for j in range(cells):
        history.numbers[0, j] = start[j]
    history.spawners[0] = rates.unfished_spawners
    work = np.zeros((2, cells + data.growth.shape[1]))
    penalty = _forward(data, rates, exposed, given, deviations, history, work[0], work[1, :cells])
    return history, penalty / data.catch_sd**2


@vector_kernel
def _forward(
    data: Data,
    rates: Rates,
    exposed: Exposure,
    given: Matrix,
    deviations: Array,
    history: History,
    scratch: Array,
    survival: Array,
) -> float:
    numbers, sums, products, available, recruits, spawners = history
    steps, natural, penalty = rates.shares.size, rates.natural, 0.0
    for year in range(deviations.size):
        parents = spawners[year] / rates.unfished_spawners
        recruits[year] = rates.r0 * relative_recruitment(parents, rates.compensation)
        recruits[year] *= math.exp(deviations[year])
        for k in range(steps):
            t = year * steps + k
            now, period = numbers[t], data.period[t]
            add_scaled(now, recruits[year] * rates.shares[k], data.recruit_sizes)
            spawners[year + 1] += data.spawning[k] * dot(now, data.fecundity)
            step = Harvest(sums[t], products[t], available[t])
            penalty += harvest.solve(
                data.catch[t],
                given[t],
                data.unit,
                data.partition,
                exposed.landing[period],
                now,
                step,
            )
            harvest.escapement(data.partition, exposed.overlap[period], products[t], survival)
            for j in range(survival.size):
                survival[j] *= natural[j]
            move(data.growth[k], data.grows_first, survival, now, scratch, numbers[t + 1])
    return penalty


@kernel
def run_adjoint(
    data: Data, rates: Rates, exposed: Exposure, history: History, d: Slopes, d_exposed: Exposure
) -> tuple[float, float, float]:
    """Add to `d` and `d_exposed`, and return the derivatives for log R0, xi and the log of
    unfished spawning. The penalty is included.
    """
    work = np.zeros((6, max(d.state.size + data.growth.shape[1], 2 * data.partition.size)))
    return _backward(data, rates, exposed, history, d, d_exposed, work)


@vector_kernel
def _backward(
    data: Data,
    rates: Rates,
    exposed: Exposure,
    history: History,
    d: Slopes,
    d_exposed: Exposure,
    work: Matrix,
) -> tuple[float, float, float]:
    numbers, sums, products, available, recruits, spawners = history
    steps, cells, natural, d_cells = rates.shares.size, d.state.size, rates.natural, d.state
    left, survival, d_left = work[0, :cells], work[1, :cells], work[2, :cells]
    d_available, d_sums = work[3, : data.unit.size], work[4, : sums.shape[1]]
    d_log_natural, sizes, precision = d.log_natural, data.recruit_sizes, 1 / data.catch_sd**2
    d_log_r0 = d_xi = d_log_unfished = d_spawners = arrived = 0.0
    for year in range(recruits.size - 1, -1, -1):
        d_recruits = 0.0
        for k in range(steps - 1, -1, -1):
            t = year * steps + k
            now, after, period = numbers[t], numbers[t + 1], data.period[t]
            overlap, landing = exposed.overlap[period], exposed.landing[period]
            harvest.escapement(data.partition, overlap, products[t], left)
            for j in range(cells):
                survival[j] = left[j] * natural[j]
                d_left[j] = d_cells[j] * (after[j] - arrived * sizes[j])
            move_adjoint(data.growth[k], data.grows_first, survival, work[5], d_cells)
            d_log_left = d.log_left[t]
            for j in range(cells):
                d_log_survival = d_left[j] if data.grows_first else d_cells[j] * now[j]
                d_log_natural[j] += d_log_survival
                d_left[j] = (d_log_survival + d_log_left[j]) / left[j]

            d_rates, step = d.log_rates[t], Harvest(sums[t], products[t], available[t])
            harvest.escapement_adjoint(
                data.partition, overlap, products[t], d_left, d_exposed.overlap[period], d_rates
            )
            harvest.solve_adjoint(
                data.catch[t],
                data.driven,
                data.unit,
                data.partition,
                precision,
                step,
                d.landed[t],
                d_rates,
                d_available,
                d_sums,
            )
            for row in range(d_sums.size):
                if d_sums[row]:
                    add_scaled(d_cells, d_sums[row], landing[row])
                    add_scaled(d_exposed.landing[period, row], d_sums[row], now)

            add_scaled(d_cells, d_spawners * data.spawning[k], data.fecundity)
            add_scaled(d_cells, 1.0, d.numbers[t])
            arrived, d_arrived = recruits[year] * rates.shares[k], dot(d_cells, sizes)
            d_recruits += d_arrived * rates.shares[k]
            d.shares[k] += d_arrived * recruits[year]

        d.deviations[year] = d_log = d_recruits * recruits[year]
        parents = spawners[year] / rates.unfished_spawners
        by_parents, by_xi = recruitment_elasticities(parents, rates.compensation)
        d_log_r0, d_xi = d_log_r0 + d_log, d_xi + d_log * by_xi
        d_log_unfished -= d_log * by_parents * (year > 0)
        d_spawners = d_log * by_parents / spawners[year]
    return d_log_r0, d_xi, d_log_unfished
