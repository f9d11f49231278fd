"""The stock through the years of catch, and the adjoint of that run.

Equation numbers are those of Wickens et al. (2023). A name `d_x` holds d(objective)/dx.
`run` and `reverse` allocate the arrays, because the loops that they call cannot.

Equation E.1 is used in its first-order form. Animals grow by w' = gain + rho * w, so
B[t + 1] = s[t] * (gain * N[t] + rho * B[t]) + w_r * R[t + 1], which gives the same biomass and
needs no state from before the start.
"""

import math
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.core.compiled import kernel, vector_kernel
from analysis.core.logarithm import quick_log
from analysis.models.biology.stock_recruit import recruitment_elasticities, relative_recruitment
from analysis.models.delay_difference.layout import Data
from analysis.models.protocol import HARVEST_CAP

NO_YEAR = -1


class Rates(NamedTuple):
    """The quantities that the parameters fix for every year."""

    r0: float  # unfished recruits a year
    compensation: float  # exp(xi), which sets steepness
    unfished_spawners: float  # unfished spawning output, in females
    natural: float  # natural mortality per step
    shares: Array  # (steps,) the share of a year's recruits that arrives in each step


class State(NamedTuple):
    """The stock between two years, before the next recruits arrive."""

    numbers: float  # surviving animals
    biomass: float  # their weight, in kg
    spawners: float  # the spawning output of the year just ended, in females


class BiomassSeeds(NamedTuple):
    """A function's direct derivatives for biomass in kg at the start of each step of a year."""

    year: int  # counted from zero, or NO_YEAR
    in_year: float  # for every step of that year
    unfished: float  # for every step of the unfished cycle of one recruit


class History(NamedTuple):
    """The stock in every step and year of the catch."""

    numbers: Array  # (years * steps,) animals at the start of the step, recruits included
    biomass: Array  # (years * steps,) their weight, in kg
    demand: Array  # (years * steps,) the harvest rate that the catch needs, before the cap
    mortality: Array  # (years * steps,) total mortality per step
    midpoint: Array  # (years * steps,) the mean share that is alive during the step
    recruits: Array  # (years,) animals
    spawners: Array  # (lag + years,) spawning output in females, from the first recruits' parents
    end: State  # the stock after the last year
    penalty: float  # for every catch that needs a harvest rate above the cap


class Sweep(NamedTuple):
    """The derivatives that the adjoint finds on its way back, and the slopes that it uses."""

    numbers: Array  # (years * steps,) for the animals that survive the step
    biomass: Array  # (years * steps,) for their weight in kg, once they have grown
    survival: Array  # (years * steps,) the share that survives the step
    midpoint_by_mortality: Array  # (years * steps,) the slope of the one against the other
    mortality_by_weight: Array  # (years * steps,) likewise, which is zero above the cap
    spawners: Array  # (lag + years,) for `History.spawners`
    deviations: Array  # (years,) for the log of each year's recruits
    shares: Array  # (steps,) for `Rates.shares`


class _Totals(NamedTuple):
    """The derivatives for the single numbers of `Rates`, and for the stock at the start."""

    log_r0: float
    xi: float
    unfished_spawners: float
    natural: float
    numbers: float
    biomass: float


@kernel
def run(data: Data, rates: Rates, start: State, deviations: Array) -> History:
    """Follow the stock from `start` through every step of the catch.

    `deviations` has shape (years,), and holds the log deviations in recruitment. Every year before
    the first had the spawning output of `start`.
    """
    years = deviations.size
    by_step = np.empty((5, rates.shares.size * years))  # one allocation is quicker than five
    recruits = np.empty(years)
    spawners = np.full(data.lag + years, start.spawners)
    end, penalty = _forward(data, rates, start, deviations, by_step, recruits, spawners)
    return History(
        numbers=by_step[0],
        biomass=by_step[1],
        demand=by_step[2],
        mortality=by_step[3],
        midpoint=by_step[4],
        recruits=recruits,
        spawners=spawners,
        end=end,
        penalty=penalty,
    )


@vector_kernel
def _forward(
    data: Data,
    rates: Rates,
    start: State,
    deviations: Array,
    by_step: Matrix,
    recruits: Array,
    spawners: Array,
) -> tuple[State, float]:
    """Fill in the arrays of a `History`, and return its `end` and `penalty`."""
    numbers = by_step[0]
    biomass = by_step[1]
    demand = by_step[2]
    mortality = by_step[3]
    midpoint = by_step[4]
    steps = rates.shares.size
    unfished_survival = math.exp(-rates.natural)
    inverse_half_survival = math.exp(rates.natural / 2)

    alive = start.numbers
    weight = start.biomass
    penalty = 0.0
    for year in range(deviations.size):
        # 1. Spawning a lag ago sets this year's recruits (E.3, and E.4 with no bias correction).
        parents = spawners[year] / rates.unfished_spawners
        arrivals = rates.r0 * relative_recruitment(parents, rates.compensation)
        arrivals *= math.exp(deviations[year])
        recruits[year] = arrivals

        for k in range(steps):
            t = np.uint64(year * steps + k)  # unsigned, so no time goes on negative indices

            # 2. The step's recruits arrive (the last terms of E.1 and E.2).
            arriving = arrivals * rates.shares[k]
            alive += arriving
            weight += data.recruit_weight * arriving
            numbers[t] = alive
            biomass[t] = weight

            # 3. The catch sets the harvest rate (E.9, after half a step of natural mortality).
            harvest = data.catch[t] * inverse_half_survival / weight
            demand[t] = harvest
            if harvest > HARVEST_CAP:
                penalty += 0.5 * (math.log(harvest / HARVEST_CAP) / data.catch_sd) ** 2
                harvest = HARVEST_CAP

            # 4. The survivors (E.9) grow, and pass to the next step (the rest of E.1 and E.2).
            survival = unfished_survival - unfished_survival * harvest
            weight = survival * (data.gain * alive + data.rho * weight)
            alive *= survival

        # No step of this second loop waits for the one before, so several are done at once.
        spawned = 0.0
        for k in range(steps):
            t = np.uint64(year * steps + k)

            # 5. The mean share that is alive during the step.
            uncaught = 1 - min(demand[t], HARVEST_CAP)
            total = rates.natural - quick_log(uncaught)
            mean_survival = (1 - unfished_survival * uncaught) / total
            mortality[t] = total
            midpoint[t] = mean_survival

            # 6. Females spawn (E.8).
            spawned += data.spawning[k] * mean_survival * numbers[t]
        spawners[data.lag + year] = spawned
    return State(numbers=alive, biomass=weight, spawners=spawners[-1]), penalty


@kernel
def run_adjoint(
    data: Data,
    rates: Rates,
    history: History,
    d_mid_biomass: Array,
    seeds: BiomassSeeds,
    recruit_seeds: Array | None = None,
) -> tuple[Rates, State, Array]:
    """Reverse `run`, and return the derivatives for its `rates`, `start` and `deviations`.

    `d_mid_biomass` has shape (years * steps,), and is the derivative for biomass * midpoint in kg.
    `recruit_seeds` has shape (years,), and is any direct derivative for the log of recruits.
    The catch penalty's own derivative is added here. The derivatives returned for `r0` and
    `compensation` are with respect to their logs.
    """
    d_rates, d_start, d = reverse(data, rates, history, d_mid_biomass, seeds, recruit_seeds)
    return d_rates, d_start, d.deviations


@kernel
def reverse(
    data: Data,
    rates: Rates,
    history: History,
    d_mid_biomass: Array,
    seeds: BiomassSeeds,
    recruit_seeds: Array | None,
) -> tuple[Rates, State, Sweep]:
    """`run_adjoint`, with every derivative that it finds on the way."""
    steps = rates.shares.size
    years = history.recruits.size
    by_step = np.empty((5, years * steps))
    rest = np.zeros(steps + 2 * years + data.lag)  # one allocation is quicker than three
    d = Sweep(
        numbers=by_step[0],
        biomass=by_step[1],
        survival=by_step[2],
        midpoint_by_mortality=by_step[3],
        mortality_by_weight=by_step[4],
        shares=rest[:steps],
        deviations=rest[steps : steps + years],
        spawners=rest[steps + years :],
    )
    if recruit_seeds is not None:
        for year in range(years):
            d.deviations[year] = recruit_seeds[year]
    _step_slopes(rates, history, d)
    totals = _backward(data, rates, history, d_mid_biomass, seeds, d)
    d_rates = Rates(
        r0=totals.log_r0,
        compensation=totals.xi,
        unfished_spawners=totals.unfished_spawners,
        natural=totals.natural,
        shares=d.shares,
    )
    d_start = State(totals.numbers, totals.biomass, spawners=d.spawners[: data.lag].sum())
    return d_rates, d_start, d


@vector_kernel
def _step_slopes(rates: Rates, history: History, d: Sweep) -> None:
    """Fill in the parts of `d` that each step gives by itself."""
    unfished_survival = math.exp(-rates.natural)
    for t in range(history.demand.size):
        demand = history.demand[t]
        uncaught = 1 - min(demand, HARVEST_CAP)
        survival = unfished_survival * uncaught
        d.survival[t] = survival
        d.midpoint_by_mortality[t] = (survival - history.midpoint[t]) / history.mortality[t]
        slope = -demand / (uncaught * history.biomass[t])
        d.mortality_by_weight[t] = 0.0 if demand > HARVEST_CAP else slope


@vector_kernel
def _backward(
    data: Data, rates: Rates, history: History, d_mid_biomass: Array, seeds: BiomassSeeds, d: Sweep
) -> _Totals:
    """Reverse `_forward` from the last step to the first, and fill in `d`."""
    steps = rates.shares.size
    d_alive = d_weight = 0.0
    d_log_r0 = d_xi = d_unfished = d_natural = 0.0
    for year in range(history.recruits.size - 1, -1, -1):
        arrivals = history.recruits[year]
        d_recruits = 0.0
        d_spawners = d.spawners[data.lag + year]
        d_biomass = seeds.in_year if year == seeds.year else 0.0
        for left in range(steps):
            k = np.uint64(steps - 1 - left)
            t = np.uint64(year * steps) + k
            alive = history.numbers[t]
            weight = history.biomass[t]
            survival = d.survival[t]
            d.numbers[t] = d_alive
            d.biomass[t] = d_weight

            # Reverse steps 6 and 5, spawning and the mean share alive, which the data see too.
            d_spawning = d_spawners * data.spawning[k]
            d_midpoint = d_mid_biomass[t] * weight + d_spawning * alive
            d_mortality = d_midpoint * d.midpoint_by_mortality[t]

            # Reverse step 4, growth and survival.
            d_survival = d_alive * alive + d_weight * (data.gain * alive + data.rho * weight)
            d_mortality -= d_survival * survival
            d_alive = (d_alive + d_weight * data.gain) * survival
            d_alive += d_spawning * history.midpoint[t]
            d_weight = d_weight * (survival * data.rho)
            d_weight += d_mid_biomass[t] * history.midpoint[t] + d_biomass

            # Reverse step 3, the harvest rate. Above the cap it moves only the penalty.
            through_harvest = d_mortality * d.mortality_by_weight[t]
            if history.demand[t] > HARVEST_CAP:
                excess = math.log(history.demand[t] / HARVEST_CAP)
                through_harvest = -excess / (data.catch_sd**2 * weight)
            d_weight += through_harvest
            d_natural += d_mortality - 0.5 * through_harvest * weight

            # Reverse step 2, the arrival of recruits.
            d_arriving = d_alive + d_weight * data.recruit_weight
            d_recruits += d_arriving * rates.shares[k]
            d.shares[k] += d_arriving * arrivals

        # Reverse step 1, the stock-recruit curve.
        d_log_recruits = d_recruits * arrivals + d.deviations[year]
        parents = history.spawners[year] / rates.unfished_spawners
        by_parents, by_xi = recruitment_elasticities(parents, rates.compensation)
        d.deviations[year] = d_log_recruits
        d_log_r0 += d_log_recruits
        d_xi += d_log_recruits * by_xi
        d_unfished -= d_log_recruits * by_parents / rates.unfished_spawners
        d.spawners[year] = d_log_recruits * by_parents / history.spawners[year]

    return _Totals(
        log_r0=d_log_r0,
        xi=d_xi,
        unfished_spawners=d_unfished,
        natural=d_natural,
        numbers=d_alive,
        biomass=d_weight,
    )
