"""The stock through the years of catch, and the adjoint of that run.

Equation E.1 is used in its first-order form. Animals grow by w' = gain + rho * w, so
B[t + 1] = s[t] * (gain * N[t] + rho * B[t]) + w_r * R[t + 1], which gives the same biomass and
needs no state from before the start.
"""

import math
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.biology.stock_recruit import recruitment_elasticities, relative_recruitment
from analysis.compiled import kernel
from analysis.models.delay_difference.layout import Data
from analysis.models.protocol import HARVEST_CAP


class Rates(NamedTuple):
    """`natural` is mortality per step, and `shares` the recruitment in each step."""

    r0: float
    compensation: float
    unfished_spawners: float
    natural: float
    shares: Array


class State(NamedTuple):
    """The stock between two years: survivors, and the spawners of the year just ended."""

    numbers: float
    biomass: float
    spawners: float


class History(NamedTuple):
    """By step, then by year. `spawners` starts with the year before the first.

    `demand` is the harvest rate before the cap, and `midpoint` the mean survival within the step.
    """

    numbers: Array
    biomass: Array
    demand: Array
    mortality: Array
    midpoint: Array
    recruits: Array
    spawners: Array
    end: State
    penalty: float


@kernel
def run(data: Data, rates: Rates, start: State, deviations: Array) -> History:
    steps, years = rates.shares.size, deviations.size
    by_step = np.empty((5, steps * years))
    numbers, biomass, demand = by_step[0], by_step[1], by_step[2]
    mortality, midpoint = by_step[3], by_step[4]
    recruits, spawners = np.empty(years), np.zeros(years + 1)
    unfished_survival, inflation = math.exp(-rates.natural), math.exp(rates.natural / 2)
    alive, weight, spawners[0] = start
    penalty = 0.0
    for year in range(years):
        parents = spawners[year] / rates.unfished_spawners
        recruits[year] = rates.r0 * relative_recruitment(parents, rates.compensation)
        recruits[year] *= math.exp(deviations[year])
        for k in range(steps):
            t = year * steps + k
            arriving = recruits[year] * rates.shares[k]
            numbers[t] = alive = alive + arriving
            biomass[t] = weight = weight + data.recruit_weight * arriving
            demand[t] = harvest = data.catch[t] * inflation / weight
            if harvest > HARVEST_CAP:
                penalty += 0.5 * (math.log(harvest / HARVEST_CAP) / data.catch_sd) ** 2
                harvest = HARVEST_CAP
            survival = unfished_survival * (1 - harvest)
            mortality[t] = rates.natural - math.log(1 - harvest)
            midpoint[t] = (1 - survival) / mortality[t]
            spawners[year + 1] += data.spawning[k] * midpoint[t] * alive
            weight = survival * (data.gain * alive + data.rho * weight)
            alive *= survival
    end = State(alive, weight, spawners[years])
    return History(numbers, biomass, demand, mortality, midpoint, recruits, spawners, end, penalty)


@kernel
def run_adjoint(
    data: Data, rates: Rates, history: History, d_mid_biomass: Array
) -> tuple[Rates, State, Array]:
    """The derivatives for `run`'s arguments; those for `r0` and `compensation` are for their logs.

    `d_mid_biomass` is the derivative for biomass * midpoint. The penalty is included.
    """
    steps, years = rates.shares.size, history.recruits.size
    d_shares, d_deviations = np.zeros(steps), np.empty(years)
    unfished_survival = math.exp(-rates.natural)
    d_alive = d_weight = d_spawners = 0.0
    d_log_r0 = d_xi = d_unfished = d_natural = 0.0
    for year in range(years - 1, -1, -1):
        d_recruits = 0.0
        for k in range(steps - 1, -1, -1):
            t = year * steps + k
            alive, weight, midpoint = history.numbers[t], history.biomass[t], history.midpoint[t]
            harvest = min(history.demand[t], HARVEST_CAP)
            survival = unfished_survival * (1 - harvest)

            d_midpoint = d_mid_biomass[t] * weight + d_spawners * data.spawning[k] * alive
            d_survival = d_alive * alive + d_weight * (data.gain * alive + data.rho * weight)
            d_mortality = d_midpoint * ((survival - midpoint) / history.mortality[t])
            d_mortality -= d_survival * survival
            if history.demand[t] > HARVEST_CAP:
                d_log_demand = math.log(history.demand[t] / HARVEST_CAP) / data.catch_sd**2
            else:
                d_log_demand = d_mortality * (harvest / (1 - harvest))
            d_natural += d_mortality + 0.5 * d_log_demand

            d_alive = (d_alive + d_weight * data.gain) * survival
            d_alive += d_spawners * data.spawning[k] * midpoint
            d_weight = d_weight * survival * data.rho + d_mid_biomass[t] * midpoint
            d_weight -= d_log_demand * (1 / weight)
            d_arriving = d_alive + d_weight * data.recruit_weight
            d_recruits += d_arriving * rates.shares[k]
            d_shares[k] += d_arriving * history.recruits[year]

        d_deviations[year] = d_log = d_recruits * history.recruits[year]
        parents = history.spawners[year] / rates.unfished_spawners
        by_parents, by_xi = recruitment_elasticities(parents, rates.compensation)
        d_log_r0 += d_log
        d_xi += d_log * by_xi
        d_unfished -= d_log * by_parents / rates.unfished_spawners
        d_spawners = d_log * by_parents / history.spawners[year]
    d_rates = Rates(d_log_r0, d_xi, d_unfished, d_natural, d_shares)
    return d_rates, State(d_alive, d_weight, d_spawners), d_deviations
