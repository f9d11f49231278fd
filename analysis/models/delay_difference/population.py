"""From parameters to the stock in every step, and the adjoint of that.

`theta` is the parameter vector, whose order `layout` gives, and `gradient` has the same shape. A
name `d_x` holds d(objective)/dx.
"""

import math
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.core.compiled import kernel, vector_kernel
from analysis.models.biology.deviations import add_barycentric_adjoint, barycentric_deviations
from analysis.models.biology.stock_recruit import (
    equilibrium_recruitment_slopes,
    starting_recruitment,
)
from analysis.models.delay_difference import layout as at
from analysis.models.delay_difference.dynamics import (
    NO_YEAR,
    BiomassSeeds,
    History,
    Rates,
    State,
    run,
    run_adjoint,
)
from analysis.models.delay_difference.equilibrium import (
    PerRecruit,
    PerRecruitSeeds,
    per_recruit,
    per_recruit_adjoint,
)
from analysis.models.delay_difference.layout import Data
from analysis.models.delay_difference.seasons import recruitment_shares


class Population(NamedTuple):
    """The stock under one parameter vector."""

    rates: Rates
    shares: Matrix  # (3, steps) the share of recruits by step, and its slopes against mu and kappa
    unfished: PerRecruit  # the cycle with no fishing
    initial: PerRecruit  # the cycle under the fishing that came before the data
    start_recruits: float  # recruits a year before the data
    start_penalty: float  # above zero if the stock could not have survived that fishing
    deviations: Array  # (years,) log deviations in recruitment
    history: History


@kernel
def populate(data: Data, theta: Array) -> Population:
    """Work out the stock in every step from the parameters `theta`."""
    steps = data.spawning.size
    r0 = math.exp(theta[at.LOG_R0])
    compensation = math.exp(theta[at.XI])
    natural = theta[at.M] / steps

    # 1. The share of a year's recruits in each step.
    shares = recruitment_shares(mu=theta[at.MU], kappa=theta[at.KAPPA], steps=steps)

    # 2. The cycle per recruit, unfished and under the fishing that came before the data.
    unfished = per_recruit(data, shares[0], natural, fishing=np.zeros(steps))
    initial_fishing = theta[at.F_INITIAL] * data.initial_pattern
    initial = per_recruit(data, shares[0], natural, fishing=initial_fishing)

    # 3. The recruitment that is in equilibrium with that fishing.
    relative_spawners = initial.spawners / unfished.spawners
    ratio, _, start_penalty, _ = starting_recruitment(relative_spawners, compensation)
    recruits = r0 * ratio

    # 4. The starting stock. The first step's recruits are left out, because `run` adds them.
    start = State(
        numbers=recruits * (initial.numbers[0] - shares[0, 0]),
        biomass=recruits * (initial.biomass[0] - data.recruit_weight * shares[0, 0]),
        spawners=recruits * initial.spawners,
    )

    # 5. The log deviations in recruitment, which are zero outside their own years.
    if data.deviation_kind == at.FIXED_DEVIATIONS:
        effects = barycentric_deviations(theta[at.DEVIATIONS :])
    else:
        effects = theta[at.SIGMA_R] * theta[at.DEVIATIONS :]
    deviations = np.zeros(data.catch.size // steps)
    for i in range(effects.size):
        deviations[data.first_deviation + i] = effects[i]

    # 6. The years of catch.
    rates = Rates(
        r0=r0,
        compensation=compensation,
        unfished_spawners=r0 * unfished.spawners,
        natural=natural,
        shares=shares[0],
    )
    history = run(data, rates, start, deviations)

    return Population(
        rates=rates,
        shares=shares,
        unfished=unfished,
        initial=initial,
        start_recruits=recruits,
        start_penalty=start_penalty,
        deviations=deviations,
        history=history,
    )


@kernel
def no_seeds() -> BiomassSeeds:
    """The seeds of a function that does not read biomass at the start of a step."""
    return BiomassSeeds(year=NO_YEAR, in_year=0.0, unfished=0.0)


@kernel
def population_adjoint(
    data: Data,
    theta: Array,
    population: Population,
    d_mid_biomass: Array,
    d_catch: float,
    seeds: BiomassSeeds,
    gradient: Array,
    d_log_recruits: Array | None = None,
) -> None:
    """Reverse `populate`, adding to `gradient`. The population's two penalties are included.

    `d_mid_biomass` has shape (years * steps,), and is the derivative for mid-step biomass in kg.
    `d_catch` is the derivative for the annual catch before the data, in kg. `d_log_recruits` has
    shape (years,), and is any direct derivative for the log of each year's recruits.
    """
    steps = data.spawning.size
    rates = population.rates
    shares = population.shares
    unfished = population.unfished
    initial = population.initial
    recruits = population.start_recruits

    # Reverse step 6, the years of catch.
    d_rates, d_start, d_deviations = run_adjoint(
        data, rates, population.history, d_mid_biomass, seeds, d_log_recruits
    )
    d_shares = d_rates.shares

    # Reverse step 5, the deviations.
    _deviation_adjoint(data, theta, d_deviations, gradient)

    # Reverse step 4, the starting stock.
    d_recruits = (
        d_start.numbers * (initial.numbers[0] - shares[0, 0])
        + d_start.biomass * (initial.biomass[0] - data.recruit_weight * shares[0, 0])
        + d_start.spawners * initial.spawners
        + d_catch * initial.catch
    )
    d_shares[0] -= recruits * (d_start.numbers + data.recruit_weight * d_start.biomass)

    # Reverse step 3, the starting recruitment and its penalty.
    relative = initial.spawners / unfished.spawners
    _, ratio_slope, _, penalty_slope = starting_recruitment(relative, rates.compensation)
    by_relative, by_xi = equilibrium_recruitment_slopes(relative, rates.compensation)
    d_ratio = d_recruits * rates.r0 * ratio_slope + penalty_slope
    d_spawners = d_ratio * by_relative / unfished.spawners

    # Reverse step 2 for the fished cycle.
    initial_seeds = PerRecruitSeeds(
        first_numbers=recruits * d_start.numbers,
        first_biomass=recruits * d_start.biomass,
        biomass=0.0,
        spawners=recruits * d_start.spawners + d_spawners,
        catch=recruits * d_catch,
    )
    initial_fishing = theta[at.F_INITIAL] * data.initial_pattern
    d_natural_initial, d_fishing = per_recruit_adjoint(
        data, rates.natural, initial_fishing, initial, initial_seeds, d_shares
    )

    # Reverse step 2 for the unfished cycle.
    unfished_seeds = PerRecruitSeeds(
        first_numbers=0.0,
        first_biomass=0.0,
        biomass=seeds.unfished,
        spawners=rates.r0 * d_rates.unfished_spawners - d_spawners * relative,
        catch=0.0,
    )
    d_natural_unfished, _ = per_recruit_adjoint(
        data, rates.natural, np.zeros(steps), unfished, unfished_seeds, d_shares
    )
    d_natural_cycles = d_natural_initial + d_natural_unfished

    # Reverse step 1, the timing of recruitment.
    for k in range(steps):
        gradient[at.MU] += d_shares[k] * shares[1, k]
        gradient[at.KAPPA] += d_shares[k] * shares[2, k]

    # Gather the parameters that enter at more than one place.
    gradient[at.LOG_R0] += d_rates.r0 + d_recruits * recruits
    gradient[at.LOG_R0] += d_rates.unfished_spawners * rates.unfished_spawners
    gradient[at.XI] += d_rates.compensation + d_ratio * by_xi
    gradient[at.M] += (d_rates.natural + d_natural_cycles) / steps
    for k in range(steps):
        gradient[at.F_INITIAL] += d_fishing[k] * data.initial_pattern[k]


@vector_kernel
def _deviation_adjoint(data: Data, theta: Array, d_deviations: Array, gradient: Array) -> None:
    """Reverse step 5 of `populate`, adding to `gradient`. `d_deviations` has shape (years,)."""
    effects = theta[at.DEVIATIONS :]
    d_effects = gradient[at.DEVIATIONS :]
    d_own_years = d_deviations[data.first_deviation :]
    if data.deviation_kind == at.FIXED_DEVIATIONS:
        add_barycentric_adjoint(d_own_years, d_effects)
    else:
        for i in range(effects.size):
            d_effects[i] += theta[at.SIGMA_R] * d_own_years[i]
            gradient[at.SIGMA_R] += effects[i] * d_own_years[i]
