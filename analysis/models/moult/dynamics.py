"""The stock by years since its last moult and by cell, through the years, and the adjoint.

A *state* is the stock in mid-year, after growth and before fishing. Its row 0 has just moulted, and
its last row holds all that have waited longer. A *cell* is one sex and size class. Equation numbers
in this package are those of Gardner et al. (2009). A name `d_x` holds d(objective)/dx.
"""

import math
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Cube, Integers, Matrix
from analysis.core.compiled import add_product, add_scaled, dot, kernel, triple_dot, vector_kernel
from analysis.models.protocol import HARVEST_CAP
from analysis.models.sized.fates import Fates


class Data(NamedTuple):
    """The stock and its one fleet."""

    moulting: Matrix
    """(rows, cells): the chance that an animal in that place of a state moults a year later."""
    growth: Matrix
    """`growth[c, d]` is the chance of surviving a moult from cell c into cell d."""
    reach: int
    """Four cells in a row grow into no more than this many, counted from the first of them."""
    natural: float
    """The chance of surviving a year of natural mortality."""
    recruit_sizes: Array
    """By cell: its share of the recruits."""
    unfished: Matrix
    """The state that one recruit a year sustains."""
    weight: Array
    """By cell: the kg of one animal."""
    eggs: Array
    """By cell: one animal's spawning output in a year."""
    unit: Array
    """By cell: the catch that one animal makes, which is its weight or 1."""
    retention: Cube
    discard_mortality: Matrix
    rows: Integers
    curve_rows: Integers
    """These four are the fields of a `fates.Periods`. A period is one set of rules and curves."""
    period: Integers
    """By year: the period whose rules are in force."""
    catch: Array
    """By year, in kg or animals."""
    catch_sd: float
    """Of the penalty on the log of a catch that the stock cannot supply."""
    first_deviation: int
    """The first year with a recruitment deviation, counted from the first year assessed."""
    random_deviations: int
    """1 if the deviations are random effects, and otherwise 0."""
    sigma_r_place: int
    """The place of sigma_r among the parameters."""
    first_residual: int
    """The place of the first recruitment effect among the parameters."""
    recruitment_sd: float
    """Of the penalty on fixed deviations."""


class History(NamedTuple):
    """The stock through the years assessed."""

    states: Cube
    """(years + 1, rows, cells): animals, ending with the year after the last."""
    numbers: Matrix
    """(years, cells): each state summed over its rows."""
    demand: Array
    """By year: the harvest rate that the catch needs, which may be above the cap."""
    recruits: Array
    """By year, in animals."""
    penalty: float
    """For catch that the stock cannot supply."""
    rates: Matrix
    """(years, 1): the fleet's harvest rate, which is the `demand` held at the cap."""


@vector_kernel
def step(
    data: Data, state: Matrix, left: Array, recruits: float, moulted: Array, result: Matrix
) -> None:
    """Fill `result` with the state a year later (Equations 2, 3 and 5). It may be `state` itself.

    `left` is the share of each cell that fishing leaves, and `recruits` the animals that arrive
    after it. `moulted` is room for one value a cell.
    """
    last = len(state) - 1
    natural = data.natural
    sizes = data.recruit_sizes

    # Step 1: the survivors of each row moult, or else move to the next row. The last row keeps its
    # own, so the row before adds to it.
    moulted.fill(0.0)
    for j in range(last, -1, -1):
        now = state[j]
        chance = data.moulting[j]
        later = result[min(j + 1, last)]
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

    # Step 2: the recruits do the same, as if they had been in row 0.
    chance = data.moulting[0]
    later = result[1]
    for c in range(left.size):
        alive = natural * recruits * sizes[c]
        moulted[c] += alive * chance[c]
        later[c] += alive * (1 - chance[c])

    # Step 3: those that moulted grow into row 0. Taking four cells at a time keeps the sums in
    # registers, and unsigned indices spare the test for negative ones.
    grown = result[0]
    grown.fill(0.0)
    for c in range(0, left.size, 4):
        g0, g1, g2, g3 = data.growth[c], data.growth[c + 1], data.growth[c + 2], data.growth[c + 3]
        m0, m1, m2, m3 = moulted[c], moulted[c + 1], moulted[c + 2], moulted[c + 3]
        first = np.uint64(min(c, left.size - data.reach))
        for k in range(first, first + np.uint64(data.reach)):
            grown[k] += m0 * g0[k] + m1 * g1[k] + m2 * g2[k] + m3 * g3[k]


@kernel
def steady_state(data: Data, left: Array) -> Matrix:
    """The state that one recruit a year sustains, if fishing leaves this share of each cell.

    It is the fixed point of `step`. No animal shrinks, so cells are solved from the smallest.
    """
    last = len(data.moulting) - 1
    state = np.zeros(data.moulting.shape)
    for c in range(left.size):
        # Step 1: follow one animal from row 0 through the later rows, until it moults or dies.
        survival = data.natural * left[c]
        alive = data.natural
        moulted = 0.0
        for j in range(last + 1):
            waits = 1 - data.moulting[j, c]
            if j == last:  # it may stay there for any number of years
                alive /= 1 - survival * waits
            moulted += alive * data.moulting[j, c]
            state[min(j + 1, last), c] += alive * waits
            alive *= survival * waits

        # Step 2: the animals that start that path each year: those from smaller cells, recruits,
        # and those that moult without leaving the cell.
        entering = state[0, c] * left[c] + data.recruit_sizes[c]
        entering /= 1 - left[c] * data.growth[c, c] * moulted

        # Step 3: scale the path by that number, and pass those that moult to their new cells.
        add_scaled(state[0], entering * moulted, data.growth[c])
        for j in range(1, last + 1):
            state[j, c] *= entering
    return state


@vector_kernel
def by_cell(state: Matrix, total: Array) -> None:
    """Fill `total` with the animals in each cell, however long ago they moulted."""
    total.fill(0.0)
    for j in range(len(state)):
        add_scaled(total, 1.0, state[j])


@kernel
def run(data: Data, mean: float, recruits: Array, shares: Fates) -> History:
    """The stock from its unfished state to the end of the catch.

    `mean` is the recruits a year before fishing began, `recruits` those of each year assessed, and
    `shares` what the fleet lands and kills in each period.
    """
    years = data.catch.size
    rows, cells = data.moulting.shape
    states = np.empty((years + 1, rows, cells))
    numbers = np.empty((years, cells))
    demand = np.empty(years)
    rates = np.empty((years, 1))
    left = np.empty(cells)
    scratch = np.empty(cells)
    penalty = 0.0

    # Step 1: the unfished stock.
    for j in range(rows):
        for c in range(cells):
            states[0, j, c] = mean * data.unfished[j, c]

    for t in range(years):
        # Step 2: the harvest rate that the catch needs, with a penalty above the cap.
        by_cell(states[t], numbers[t])
        landed = shares.landed[data.period[t], 0]
        demand[t] = data.catch[t] / triple_dot(numbers[t], landed, data.unit)
        if demand[t] > HARVEST_CAP:
            penalty += 0.5 * (math.log(demand[t] / HARVEST_CAP) / data.catch_sd) ** 2

        # Step 3: the share of each cell that fishing leaves (Equation 11).
        rate = min(demand[t], HARVEST_CAP)
        rates[t, 0] = rate
        dead = shares.dead[data.period[t], 0]
        for c in range(cells):
            left[c] = 1 - rate * dead[c]

        # Step 4: recruitment, natural death and moulting, up to the next mid-year.
        step(data, states[t], left, recruits[t], scratch, states[t + 1])
    return History(
        states=states,
        numbers=numbers,
        demand=demand,
        recruits=recruits,
        penalty=penalty,
        rates=rates,
    )


@vector_kernel
def _step_adjoint(
    data: Data, state: Matrix, d_state: Matrix, d_moulted: Array, d_left: Array
) -> None:
    """Reverse `step`, as far back as the animals that fishing left.

    `d_state` arrives with the derivatives for the next state, and ends with those for the animals
    left. `d_left` is filled with those for the share left, and `d_moulted` is room for each cell.
    """
    last = len(state) - 1

    # Reverse step 3, growth, over the same cells that each four can reach.
    d_grown = d_state[0]
    for c in range(0, d_left.size, 4):
        g0, g1, g2, g3 = data.growth[c], data.growth[c + 1], data.growth[c + 2], data.growth[c + 3]
        d0 = d1 = d2 = d3 = 0.0
        first = np.uint64(min(c, d_left.size - data.reach))
        for k in range(first, first + np.uint64(data.reach)):
            d0 += g0[k] * d_grown[k]
            d1 += g1[k] * d_grown[k]
            d2 += g2[k] * d_grown[k]
            d3 += g3[k] * d_grown[k]
        d_moulted[c], d_moulted[c + 1], d_moulted[c + 2], d_moulted[c + 3] = d0, d1, d2, d3

    # Reverse step 1, survival and moulting. Row 0 then serves the recruits of step 2 as well.
    d_left.fill(0.0)
    for j in range(last + 1):
        d_now = d_state[j]
        d_later = d_state[min(j + 1, last)]
        chance = data.moulting[j]
        for c in range(d_left.size):
            d_now[c] = data.natural * (d_moulted[c] * chance[c] + d_later[c] * (1 - chance[c]))
        add_product(d_left, 1.0, d_now, state[j])


@vector_kernel
def _state_adjoint(rate: float, dead: Array, d_total: Array, d_state: Matrix) -> None:
    """Turn `d_state` from the derivatives for the animals left into those for the state.

    `d_total` is by cell, for the state's sum over its rows.
    """
    for j in range(len(d_state)):
        d_now = d_state[j]
        for c in range(dead.size):
            d_now[c] = d_now[c] * (1 - rate * dead[c]) + d_total[c]


@kernel
def run_adjoint(
    data: Data,
    shares: Fates,
    history: History,
    d_numbers: Matrix,
    d_rates: Matrix,
    d_landed: Cube,
    d_dead: Cube,
    d_log_recruits: Array,
) -> float:
    """Reverse `run`, using up `d_numbers`. The derivative of the catch penalty is included.

    It adds to `d_landed`, `d_dead` and each year's `d_log_recruits`, and returns the derivative for
    the log of `mean`.
    """
    rows, cells = data.moulting.shape
    d_state = np.zeros((rows, cells))
    d_moulted = np.empty(cells)
    d_left = np.empty(cells)
    for t in range(data.catch.size - 1, -1, -1):
        rate = history.rates[t, 0]
        period = data.period[t]
        landed = shares.landed[period, 0]
        dead = shares.dead[period, 0]

        # Reverse step 4, from the next mid-year.
        _step_adjoint(data, history.states[t], d_state, d_moulted, d_left)
        d_log_recruits[t] += history.recruits[t] * dot(d_state[0], data.recruit_sizes)

        # Reverse step 3, the share left. Above the cap, the demand moves only the penalty.
        if history.demand[t] > HARVEST_CAP:
            d_log_demand = math.log(history.demand[t] / HARVEST_CAP) / data.catch_sd**2
        else:
            d_log_demand = rate * (d_rates[t, 0] - dot(d_left, dead))
        add_scaled(d_dead[period, 0], -rate, d_left)

        # Reverse step 2, the harvest rate, through the stock that was available.
        d_available = -d_log_demand / triple_dot(history.numbers[t], landed, data.unit)
        add_product(d_landed[period, 0], d_available, history.numbers[t], data.unit)
        d_total = d_numbers[t]
        add_product(d_total, d_available, landed, data.unit)

        # The state acts through the animals that are left, and through its sum over the rows.
        _state_adjoint(rate, dead, d_total, d_state)

    # Reverse step 1, the unfished stock.
    d_log_mean = 0.0
    for j in range(rows):
        d_log_mean += dot(d_state[j], history.states[0, j])
    return d_log_mean
