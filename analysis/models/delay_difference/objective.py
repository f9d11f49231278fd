"""From parameters to the objective, and back to its gradient.

The objective is Equation E.43 of Wickens et al. (2023) without its priors, and the other equation
numbers are theirs too. `theta` is the parameter vector, whose order `layout` gives, and `gradient`
has the same shape. A name `d_x` holds d(objective)/dx.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import carray

from analysis.core.arrays import Array, Matrix
from analysis.core.compiled import Pointer, kernel, objective_function, unpack, vector_kernel
from analysis.models import likelihood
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
from analysis.models.delay_difference.seasons import log_seasonal_catchability, recruitment_shares

TERMS = ("Indices", "Biomass estimates", "Recruitment deviations", "Catch penalty", "Fished start")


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


class Evaluation(NamedTuple):
    """The stock under one parameter vector, set against the observations."""

    terms: tuple[float, float, float, float, float]  # the objective's parts, as named in `TERMS`
    season: Matrix  # (3, steps) log seasonal catchability, and its slopes against q1 and q2
    mid_biomass: Array  # (observations,) mid-step kg, summed over the steps that each covers
    log_ratio: Array  # (observations,) log(observed / mean mid-step biomass)
    variance: Array  # (observations,) of the log of each observation
    log_q: Array  # (series,) log catchability, in index units per kg
    precision: Array  # (series,) the sum of 1 / variance
    residuals: Array  # (observations,) log(observed / predicted)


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
) -> None:
    """Reverse `populate`, adding to `gradient`. The population's two penalties are included.

    `d_mid_biomass` has shape (years * steps,), and is the derivative for mid-step biomass in kg.
    `d_catch` is the derivative for the annual catch before the data, in kg.
    """
    steps = data.spawning.size
    rates = population.rates
    shares = population.shares
    unfished = population.unfished
    initial = population.initial
    recruits = population.start_recruits

    # Reverse step 6, the years of catch.
    d_rates, d_start, d_deviations = run_adjoint(
        data, rates, population.history, d_mid_biomass, seeds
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


@kernel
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


@kernel
def _initial_catch_residual(data: Data, population: Population) -> float:
    """The log of the predicted over the given catch before the data, in standard deviations.

    One kilogram is added to each, so that no fishing is not infinitely bad.
    """
    predicted = population.start_recruits * population.initial.catch
    return math.log((predicted + 1) / (data.initial_catch + 1)) / data.initial_catch_sd


@vector_kernel
def _observe(
    data: Data, history: History, season: Array, index_variance: float, work: Matrix
) -> None:
    """Set each observation against the mid-step biomass at its date (E.31).

    `season` is log seasonal catchability, of shape (steps,). `work` has shape (4, observations).
    Its rows are filled with the summed biomass in kg, the log of the observation over the mean
    biomass, the log of seasonal catchability, and the variance of the observation's log.
    """
    mid_biomass = work[0]
    log_ratio = work[1]
    log_season = work[2]
    variance = work[3]
    for i in range(data.series.size):
        first = data.first_step[i]
        if data.step_count[i] == 1:  # the usual case, which is quicker without a loop
            total = history.biomass[first] * history.midpoint[first]
        else:
            total = 0.0
            for t in range(first, first + data.step_count[i]):
                total += history.biomass[t] * history.midpoint[t]
        mid_biomass[i] = total
        log_ratio[i] = data.observed[i] * data.step_count[i] / total

        is_index = data.series[i] != likelihood.ABSOLUTE
        variance[i] = data.log_variance[i] + (index_variance if is_index else 0.0)
        log_season[i] = 0.0 if data.season[i] == at.NOT_SEASONAL else season[data.season[i]]

    # The logs are quicker in a loop of their own.
    for i in range(data.series.size):
        log_ratio[i] = math.log(log_ratio[i])


@kernel
def evaluate(data: Data, theta: Array, population: Population) -> Evaluation:
    """Set the stock against the observations, and work out each term of the objective."""
    history = population.history

    # 1. What each observation sees (E.31 and E.32).
    season = log_seasonal_catchability(q1=theta[at.Q1], q2=theta[at.Q2], steps=data.spawning.size)
    work = np.empty((4, data.series.size))
    _observe(data, history, season[0], index_variance=theta[at.SIGMA_INDEX] ** 2, work=work)
    mid_biomass = work[0]
    log_ratio = work[1]
    log_season = work[2]
    variance = work[3]

    # 2. Each series' catchability, and the lognormal fit to the observations (E.34 and E.35).
    log_q, precision = likelihood.log_catchabilities(
        log_ratio, variance, data.series, data.series_count
    )
    index_term, biomass_term, residuals = likelihood.abundance_terms(
        log_ratio, log_season, variance, data.series, log_q
    )

    # 3. The deviations (E.36 and E.37). Random effects are held as standard normal values.
    spread = theta[at.SIGMA_R] if data.deviation_kind == at.FIXED_DEVIATIONS else 1.0
    recruitment_term = likelihood.normal_terms(theta[at.DEVIATIONS :], spread)

    # 4. The fishing before the data.
    start_term = population.start_penalty
    if data.initial_catch > 0:
        start_term += 0.5 * _initial_catch_residual(data, population) ** 2

    return Evaluation(
        terms=(index_term, biomass_term, recruitment_term, history.penalty, start_term),
        season=season,
        mid_biomass=mid_biomass,
        log_ratio=log_ratio,
        variance=variance,
        log_q=log_q,
        precision=precision,
        residuals=residuals,
    )


@kernel
def _initial_catch_adjoint(data: Data, population: Population) -> float:
    """Reverse step 4 of `evaluate`, and return the derivative for the initial catch in kg."""
    if data.initial_catch > 0:
        predicted = population.start_recruits * population.initial.catch
        return _initial_catch_residual(data, population) / data.initial_catch_sd / (predicted + 1)
    return 0.0


@kernel
def _deviation_term_adjoint(data: Data, theta: Array, gradient: Array) -> None:
    """Reverse step 3 of `evaluate`, the likelihood of the deviations, adding to `gradient`."""
    fixed = data.deviation_kind == at.FIXED_DEVIATIONS
    spread = theta[at.SIGMA_R] if fixed else 1.0
    for i in range(at.DEVIATIONS, theta.size):
        gradient[i] += theta[i] / spread**2
        if fixed:
            gradient[at.SIGMA_R] += (1 - (theta[i] / spread) ** 2) / spread


@kernel
def _observation_adjoint(data: Data, theta: Array, fit: Evaluation, gradient: Array) -> Array:
    """Reverse steps 2 and 1 of `evaluate`, adding to `gradient` for q1, q2 and sigma_index.

    It returns the derivative for mid-step biomass in kg, of shape (years * steps,).
    """
    # Reverse step 2, the fit and the catchabilities.
    d_ratio, d_season, d_variance = likelihood.abundance_adjoint(
        fit.log_ratio, fit.variance, data.series, fit.log_q, fit.precision, fit.residuals
    )

    # Reverse step 1, what each observation sees.
    d_mid_biomass = np.zeros(data.catch.size)
    d_q1 = d_q2 = d_index_variance = 0.0
    for i in range(data.series.size):
        first = data.first_step[i]
        slope = d_ratio[i] / fit.mid_biomass[i]
        d_mid_biomass[first] -= slope
        for t in range(first + 1, first + data.step_count[i]):
            d_mid_biomass[t] -= slope
        if data.series[i] != likelihood.ABSOLUTE:
            d_index_variance += d_variance[i]
        if data.season[i] != at.NOT_SEASONAL:
            d_q1 += d_season[i] * fit.season[1, data.season[i]]
            d_q2 += d_season[i] * fit.season[2, data.season[i]]
    gradient[at.Q1] += d_q1
    gradient[at.Q2] += d_q2
    gradient[at.SIGMA_INDEX] += 2 * theta[at.SIGMA_INDEX] * d_index_variance
    return d_mid_biomass


@objective_function
def objective(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    """The negative log likelihood and penalties, without priors.

    `address` is that of a packed `Data`, and `values` points to the `n` parameters. The gradient
    is written to `slopes`, unless `n_slopes` is zero.
    """
    data = unpack(address, Data)
    theta = carray(values, n)
    population = populate(data, theta)
    fit = evaluate(data, theta, population)
    if n_slopes > 0:
        gradient = carray(slopes, n_slopes)
        gradient[:] = 0.0
        d_catch = _initial_catch_adjoint(data, population)
        _deviation_term_adjoint(data, theta, gradient)
        d_mid_biomass = _observation_adjoint(data, theta, fit, gradient)
        population_adjoint(data, theta, population, d_mid_biomass, d_catch, no_seeds(), gradient)
    return sum(fit.terms)


@objective_function
def scarcity(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    """Total fishing pressure, which the sampler uses in place of the stock's size.

    It is the sum of catch over mid-step biomass, plus the penalties that a collapse brings.
    `address` is that of a packed `Data`, and `values` points to the `n` parameters. The gradient
    is written to `slopes`, unless `n_slopes` is zero.
    """
    data = unpack(address, Data)
    theta = carray(values, n)
    population = populate(data, theta)
    history = population.history

    total = history.penalty + population.start_penalty
    d_mid_biomass = np.empty(data.catch.size)
    for t in range(data.catch.size):
        inverse = 1 / (history.biomass[t] * history.midpoint[t])
        total += data.catch[t] * inverse
        d_mid_biomass[t] = -data.catch[t] * inverse**2

    if n_slopes > 0:
        gradient = carray(slopes, n_slopes)
        gradient[:] = 0.0
        population_adjoint(
            data, theta, population, d_mid_biomass, d_catch=0.0, seeds=no_seeds(), gradient=gradient
        )
    return total
