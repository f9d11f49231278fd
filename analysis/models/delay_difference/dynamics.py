"""The stock through the years of catch, and the adjoint of that run.

Equation numbers are those of Wickens et al. (2023). A name `d_x` holds d(objective)/dx.

Equation E.1 is used in its first-order form. Animals grow by w' = gain + rho * w, so
B[t + 1] = s[t] * (gain * N[t] + rho * B[t]) + w_r * R[t + 1], which gives the same biomass and
needs no state from before the start.
"""

import math
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array
from analysis.core.compiled import kernel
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


@kernel
def run(data: Data, rates: Rates, start: State, deviations: Array) -> History:
    """Follow the stock from `start` through every step of the catch.

    `deviations` has shape (years,), and holds the log deviations in recruitment. Every year before
    the first had the spawning output of `start`.
    """
    steps = rates.shares.size
    years = deviations.size
    by_step = np.empty((5, steps * years))  # one allocation is quicker than five
    numbers = by_step[0]
    biomass = by_step[1]
    demand = by_step[2]
    mortality = by_step[3]
    midpoint = by_step[4]
    recruits = np.empty(years)
    spawners = np.zeros(data.lag + years)
    unfished_survival = math.exp(-rates.natural)
    inverse_half_survival = math.exp(rates.natural / 2)

    alive = start.numbers
    weight = start.biomass
    for year in range(data.lag):
        spawners[year] = start.spawners
    penalty = 0.0
    for year in range(years):
        # 1. Spawning a lag ago sets this year's recruits (E.3, and E.4 with no bias correction).
        parents = spawners[year] / rates.unfished_spawners
        recruits[year] = rates.r0 * relative_recruitment(parents, rates.compensation)
        recruits[year] *= math.exp(deviations[year])

        spawned = 0.0
        for k in range(steps):
            t = year * steps + k

            # 2. The step's recruits arrive (the last terms of E.1 and E.2).
            arriving = recruits[year] * rates.shares[k]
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

            # 4. Survival to the end of the step (E.9), and its mean during the step.
            survival = unfished_survival * (1 - harvest)
            mortality[t] = rates.natural - math.log(1 - harvest)
            midpoint[t] = (1 - survival) / mortality[t]

            # 5. Females spawn (E.8).
            spawned += data.spawning[k] * midpoint[t] * alive

            # 6. The survivors grow, and pass to the next step (the rest of E.1 and E.2).
            weight = survival * (data.gain * alive + data.rho * weight)
            alive *= survival
        spawners[data.lag + year] = spawned

    return History(
        numbers=numbers,
        biomass=biomass,
        demand=demand,
        mortality=mortality,
        midpoint=midpoint,
        recruits=recruits,
        spawners=spawners,
        end=State(numbers=alive, biomass=weight, spawners=spawners[-1]),
        penalty=penalty,
    )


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
    steps = rates.shares.size
    years = history.recruits.size
    unfished_survival = math.exp(-rates.natural)

    work = np.zeros(steps + 2 * years + data.lag)  # one allocation is quicker than three
    d_shares = work[:steps]
    d_deviations = work[steps : steps + years]
    d_all_spawners = work[steps + years :]
    d_alive = d_weight = 0.0
    d_log_r0 = d_xi = d_unfished = d_natural = 0.0
    for year in range(years - 1, -1, -1):
        d_recruits = 0.0
        d_spawners = d_all_spawners[data.lag + year]
        d_biomass = seeds.in_year if year == seeds.year else 0.0
        for k in range(steps - 1, -1, -1):
            t = year * steps + k
            alive = history.numbers[t]
            weight = history.biomass[t]
            midpoint = history.midpoint[t]
            harvest = min(history.demand[t], HARVEST_CAP)
            survival = unfished_survival * (1 - harvest)

            # Reverse step 6, growth and survival.
            d_survival = d_alive * alive + d_weight * (data.gain * alive + data.rho * weight)
            d_alive = (d_alive + d_weight * data.gain) * survival
            d_weight = d_weight * survival * data.rho

            # Reverse step 5, spawning, and take in the derivatives for biomass.
            d_midpoint = d_mid_biomass[t] * weight + d_spawners * data.spawning[k] * alive
            d_alive += d_spawners * data.spawning[k] * midpoint
            d_weight += d_mid_biomass[t] * midpoint + d_biomass

            # Reverse step 4, in which survival and its mean both follow from total mortality.
            d_mortality = d_midpoint * ((survival - midpoint) / history.mortality[t])
            d_mortality -= d_survival * survival

            # Reverse step 3, the harvest rate. Above the cap it moves only the penalty.
            if history.demand[t] > HARVEST_CAP:
                d_log_demand = math.log(history.demand[t] / HARVEST_CAP) / data.catch_sd**2
            else:
                d_log_demand = d_mortality * (harvest / (1 - harvest))
            d_natural += d_mortality + 0.5 * d_log_demand
            d_weight -= d_log_demand * (1 / weight)

            # Reverse step 2, the arrival of recruits.
            d_arriving = d_alive + d_weight * data.recruit_weight
            d_recruits += d_arriving * rates.shares[k]
            d_shares[k] += d_arriving * history.recruits[year]

        # Reverse step 1, the stock-recruit curve.
        d_log_recruits = d_recruits * history.recruits[year]
        if recruit_seeds is not None:
            d_log_recruits += recruit_seeds[year]
        parents = history.spawners[year] / rates.unfished_spawners
        by_parents, by_xi = recruitment_elasticities(parents, rates.compensation)
        d_deviations[year] = d_log_recruits
        d_log_r0 += d_log_recruits
        d_xi += d_log_recruits * by_xi
        d_unfished -= d_log_recruits * by_parents / rates.unfished_spawners
        d_all_spawners[year] = d_log_recruits * by_parents / history.spawners[year]

    d_rates = Rates(
        r0=d_log_r0,
        compensation=d_xi,
        unfished_spawners=d_unfished,
        natural=d_natural,
        shares=d_shares,
    )
    d_start = State(numbers=d_alive, biomass=d_weight, spawners=d_all_spawners[: data.lag].sum())
    return d_rates, d_start, d_deviations
