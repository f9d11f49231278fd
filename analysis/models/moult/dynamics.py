"""The stock by years since its last moult and by cell, through the years, and the adjoint.

A *state* is the stock in mid-year, after growth and before fishing. Its row 0 has just moulted, and
its last row holds all that have waited longer. A *cell* is one sex and size class.
"""

import math
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Cube, Integers, Matrix
from analysis.compiled import add_product, add_scaled, dot, kernel, triple_dot, vector_kernel
from analysis.models.protocol import HARVEST_CAP


class Data(NamedTuple):
    """`moulting[j]` is the chance for a state's row j, a year later. `growth[c, d]` is that of
    surviving a moult from cell c into cell d, and `natural` that of surviving a year. Four cells
    in a row grow into no more than `reach` cells, counted from the first of them.
    `retention[p]` is what is kept in the years whose `period` is p. `unit` is the catch that one
    animal makes, and `unfished` the state that one recruit a year sustains.
    """

    moulting: Matrix
    growth: Matrix
    reach: int
    natural: float
    recruit_sizes: Array
    unfished: Matrix
    weight: Array
    eggs: Array
    unit: Array
    retention: Matrix
    period: Integers
    catch: Array
    catch_sd: float
    first_deviation: int
    random_deviations: int
    sigma_r_place: int
    first_residual: int
    recruitment_sd: float


class History(NamedTuple):
    """`states` ends with the year after the last. `numbers` is each year's state by cell, and
    `demand` the harvest rate that its catch needs.
    """

    states: Cube
    numbers: Matrix
    demand: Array
    recruits: Array
    penalty: float


@vector_kernel
def step(
    data: Data, state: Matrix, left: Array, recruits: float, moulted: Array, result: Matrix
) -> None:
    """From one mid-year to the next (Equations 2, 3 and 5). `result` may be `state` itself."""
    last, natural, sizes, grown = len(state) - 1, data.natural, data.recruit_sizes, result[0]
    moulted.fill(0.0)
    for j in range(last, -1, -1):
        now, chance, later = state[j], data.moulting[j], result[min(j + 1, last)]
        if j == last - 1:
            for c in range(left.size):
                alive = natural * now[c] * left[c]
                moulted[c] += alive * chance[c]
                later[c] += alive - alive * chance[c]
        else:
            for c in range(left.size):
                alive = natural * now[c] * left[c]
                moulted[c] += alive * chance[c]
                later[c] = alive - alive * chance[c]
    for c in range(left.size):  # recruits arrive in row 0, which the loop above ended on
        moulted[c] += natural * recruits * sizes[c] * chance[c]
        later[c] += natural * recruits * sizes[c] * (1 - chance[c])
    grown.fill(0.0)
    for c in range(0, left.size, 4):  # cells come in fours, and none shrinks
        g0, g1, g2, g3 = data.growth[c], data.growth[c + 1], data.growth[c + 2], data.growth[c + 3]
        m0, m1, m2, m3 = moulted[c], moulted[c + 1], moulted[c + 2], moulted[c + 3]
        first = np.uint64(min(c, left.size - data.reach))
        for k in range(first, first + np.uint64(data.reach)):
            grown[k] += m0 * g0[k] + m1 * g1[k] + m2 * g2[k] + m3 * g3[k]


@kernel
def steady_state(data: Data, left: Array) -> Matrix:
    """What one recruit a year sustains. None shrinks, so cells are solved from the smallest."""
    last, state = len(data.moulting) - 1, np.zeros(data.moulting.shape)
    for c in range(left.size):
        alive, moulted, survival = data.natural, 0.0, data.natural * left[c]
        for j in range(last + 1):  # for each animal that is in row 0 once recruits have arrived
            if j == last:
                alive /= 1 - survival * (1 - data.moulting[j, c])
            moulted += alive * data.moulting[j, c]
            state[min(j + 1, last), c] += alive * (1 - data.moulting[j, c])
            alive *= survival * (1 - data.moulting[j, c])
        entering = state[0, c] * left[c] + data.recruit_sizes[c]
        entering /= 1 - left[c] * data.growth[c, c] * moulted
        add_scaled(state[0], entering * moulted, data.growth[c])
        for j in range(1, last + 1):
            state[j, c] *= entering
    return state


@vector_kernel
def by_cell(state: Matrix, total: Array) -> None:
    total.fill(0.0)
    for j in range(len(state)):
        add_scaled(total, 1.0, state[j])


@kernel
def run(data: Data, mean: float, recruits: Array, selectivity: Array) -> History:
    years, (rows, cells) = data.catch.size, data.moulting.shape
    states, numbers = np.empty((years + 1, rows, cells)), np.empty((years, cells))
    demand = np.empty(years)
    taken, left, scratch, penalty = np.empty(cells), np.empty(cells), np.empty(cells), 0.0
    for j in range(rows):
        for c in range(cells):
            states[0, j, c] = mean * data.unfished[j, c]
    for t in range(years):
        by_cell(states[t], numbers[t])
        for c in range(cells):
            taken[c] = selectivity[c] * data.retention[data.period[t], c]
        demand[t] = data.catch[t] / triple_dot(numbers[t], taken, data.unit)
        if demand[t] > HARVEST_CAP:
            penalty += 0.5 * (math.log(demand[t] / HARVEST_CAP) / data.catch_sd) ** 2
        for c in range(cells):
            left[c] = 1 - min(demand[t], HARVEST_CAP) * taken[c]
        step(data, states[t], left, recruits[t], scratch, states[t + 1])
    return History(states, numbers, demand, recruits, penalty)


@kernel
def run_adjoint(
    data: Data,
    selectivity: Array,
    history: History,
    d_numbers: Matrix,
    d_selectivity: Array,
    d_log_recruits: Array,
) -> float:
    """Add to the last two, and return the derivative for the log of the starting stock.

    The penalty for catch that is not there is included.
    """
    (rows, cells), work = data.moulting.shape, np.zeros((4, selectivity.size))
    d_state, d_moulted, d_left, taken, d_taken = (
        np.zeros((rows, cells)),
        work[0],
        work[1],
        work[2],
        work[3],
    )
    for t in range(data.catch.size - 1, -1, -1):
        rate, kept = min(history.demand[t], HARVEST_CAP), data.retention[data.period[t]]
        for c in range(cells):
            d_moulted[c], d_left[c], taken[c] = (
                dot(data.growth[c], d_state[0]),
                0.0,
                selectivity[c] * kept[c],
            )
        for j in range(rows):
            d_now, d_later, chance = d_state[j], d_state[min(j + 1, rows - 1)], data.moulting[j]
            for c in range(cells):
                d_now[c] = data.natural * (d_moulted[c] * chance[c] + d_later[c] * (1 - chance[c]))
            add_product(d_left, 1.0, d_now, history.states[t, j])
        d_log_recruits[t] += history.recruits[t] * dot(d_state[0], data.recruit_sizes)

        d_log_demand = -rate * dot(d_left, taken)
        if history.demand[t] > HARVEST_CAP:
            d_log_demand = math.log(history.demand[t] / HARVEST_CAP) / data.catch_sd**2
        d_available = -d_log_demand / triple_dot(history.numbers[t], taken, data.unit)
        for c in range(cells):
            d_taken[c] = d_available * history.numbers[t, c] * data.unit[c] - rate * d_left[c]
        add_product(d_selectivity, 1.0, d_taken, kept)
        d_total = d_numbers[t]
        add_product(d_total, d_available, taken, data.unit)
        for j in range(rows):
            d_now = d_state[j]
            for c in range(cells):
                d_now[c] = d_now[c] * (1 - rate * taken[c]) + d_total[c]
    d_log_start = 0.0
    for j in range(rows):
        d_log_start += dot(d_state[j], history.states[0, j])
    return d_log_start
