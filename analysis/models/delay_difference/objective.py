"""From parameters to the objective (Equation E.43 without its priors), and back to its gradient.

A name `d_x` holds d(objective)/dx.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import carray

from analysis.arrays import Array, Matrix
from analysis.biology.deviations import add_barycentric_adjoint, barycentric_deviations
from analysis.biology.stock_recruit import equilibrium_recruitment_slopes, starting_recruitment
from analysis.compiled import Pointer, kernel, objective_function, unpack, vector_kernel
from analysis.models import likelihood
from analysis.models.delay_difference import layout as at
from analysis.models.delay_difference.dynamics import History, Rates, State, run, run_adjoint
from analysis.models.delay_difference.equilibrium import (
    PerRecruit,
    per_recruit,
    per_recruit_adjoint,
)
from analysis.models.delay_difference.layout import Data
from analysis.models.delay_difference.seasons import log_seasonal_catchability, recruitment_shares

TERMS = ("Indices", "Biomass estimates", "Recruitment deviations", "Catch penalty", "Fished start")


class Population(NamedTuple):
    """The stock under one parameter vector. `start_recruits` is recruitment before the data."""

    rates: Rates
    shares: Matrix
    unfished: PerRecruit
    initial: PerRecruit
    start_recruits: float
    start_penalty: float
    deviations: Array
    history: History


class Evaluation(NamedTuple):
    """The population against the data. `terms` follows `TERMS`."""

    terms: tuple[float, float, float, float, float]
    season: Matrix
    mid_biomass: Array
    log_ratio: Array
    variance: Array
    log_q: Array
    precision: Array
    residuals: Array


@kernel
def populate(data: Data, theta: Array) -> Population:
    steps = data.spawning.size
    r0, compensation, natural = (
        math.exp(theta[at.LOG_R0]),
        math.exp(theta[at.XI]),
        theta[at.M] / steps,
    )
    shares = recruitment_shares(theta[at.MU], theta[at.KAPPA], steps)
    unfished = per_recruit(data, shares[0], natural, np.zeros(steps))
    initial = per_recruit(data, shares[0], natural, theta[at.F_INITIAL] * data.initial_pattern)
    ratio, _, penalty, _ = starting_recruitment(initial.spawners / unfished.spawners, compensation)
    recruits = r0 * ratio
    start = State(
        recruits * (initial.numbers[0] - shares[0, 0]),
        recruits * (initial.biomass[0] - data.recruit_weight * shares[0, 0]),
        recruits * initial.spawners,
    )
    deviations = np.zeros(data.catch.size // steps)
    if data.deviation_kind == at.FIXED_DEVIATIONS:
        effects = barycentric_deviations(theta[at.DEVIATIONS :])
    else:
        effects = theta[at.SIGMA_R] * theta[at.DEVIATIONS :]
    for i in range(effects.size):
        deviations[data.first_deviation + i] = effects[i]
    rates = Rates(r0, compensation, r0 * unfished.spawners, natural, shares[0])
    history = run(data, rates, start, deviations)
    return Population(rates, shares, unfished, initial, recruits, penalty, deviations, history)


@kernel
def _initial_catch_residual(data: Data, population: Population) -> float:
    """In standard deviations. One kilogram is added so that no fishing is not infinitely bad."""
    predicted = population.start_recruits * population.initial.catch
    return math.log((predicted + 1) / (data.initial_catch + 1)) / data.initial_catch_sd


@vector_kernel
def _observe(
    data: Data, history: History, season: Array, index_variance: float, work: Matrix
) -> None:
    mid_biomass, log_ratio, log_season, variance = work[0], work[1], work[2], work[3]
    for i in range(data.series.size):
        first, total = data.first_step[i], 0.0
        if data.step_count[i] == 1:
            total = history.biomass[first] * history.midpoint[first]
        else:
            for t in range(first, first + data.step_count[i]):
                total += history.biomass[t] * history.midpoint[t]
        mid_biomass[i], log_ratio[i] = total, data.observed[i] * data.step_count[i] / total
        relative = data.series[i] != likelihood.ABSOLUTE
        variance[i] = data.log_variance[i] + (index_variance if relative else 0.0)
        log_season[i] = 0.0 if data.season[i] == at.NOT_SEASONAL else season[data.season[i]]
    for i in range(data.series.size):
        log_ratio[i] = math.log(log_ratio[i])


@kernel
def evaluate(data: Data, theta: Array, population: Population) -> Evaluation:
    history, work = population.history, np.empty((4, data.series.size))
    season = log_seasonal_catchability(theta[at.Q1], theta[at.Q2], data.spawning.size)
    _observe(data, history, season[0], theta[at.SIGMA_INDEX] ** 2, work)
    mid_biomass, log_ratio, log_season, variance = work[0], work[1], work[2], work[3]
    log_q, precision = likelihood.log_catchabilities(
        log_ratio, variance, data.series, data.series_count
    )
    index, biomass, residuals = likelihood.abundance_terms(
        log_ratio, log_season, variance, data.series, log_q
    )
    spread = theta[at.SIGMA_R] if data.deviation_kind == at.FIXED_DEVIATIONS else 1.0
    recruitment = likelihood.normal_terms(theta[at.DEVIATIONS :], spread)
    start = population.start_penalty
    if data.initial_catch > 0:
        start += 0.5 * _initial_catch_residual(data, population) ** 2
    terms = (index, biomass, recruitment, history.penalty, start)
    return Evaluation(terms, season, mid_biomass, log_ratio, variance, log_q, precision, residuals)


@kernel
def _observation_adjoint(data: Data, theta: Array, fit: Evaluation, gradient: Array) -> Array:
    """Adds the observation parameters' derivatives, and returns those for mid-step biomass."""
    d_ratio, d_season, d_variance = likelihood.abundance_adjoint(
        fit.log_ratio, fit.variance, data.series, fit.log_q, fit.precision, fit.residuals
    )
    d_mid_biomass = np.zeros(data.catch.size)
    d_q1 = d_q2 = d_index_variance = 0.0
    for i in range(data.series.size):
        first, slope = data.first_step[i], d_ratio[i] / fit.mid_biomass[i]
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


@kernel
def _deviation_adjoint(data: Data, theta: Array, d_deviations: Array, gradient: Array) -> None:
    effects, d_effects = theta[at.DEVIATIONS :], gradient[at.DEVIATIONS :]
    d_own = d_deviations[data.first_deviation :]
    if data.deviation_kind == at.FIXED_DEVIATIONS:
        add_barycentric_adjoint(d_own, d_effects)
    else:
        for i in range(effects.size):
            d_effects[i] += theta[at.SIGMA_R] * d_own[i]
            gradient[at.SIGMA_R] += effects[i] * d_own[i]


@kernel
def _deviation_term_adjoint(data: Data, theta: Array, gradient: Array) -> None:
    fixed = data.deviation_kind == at.FIXED_DEVIATIONS
    spread = theta[at.SIGMA_R] if fixed else 1.0
    for i in range(at.DEVIATIONS, theta.size):
        gradient[i] += theta[i] / spread**2
        if fixed:
            gradient[at.SIGMA_R] += (1 - (theta[i] / spread) ** 2) / spread


@kernel
def _population_adjoint(
    data: Data,
    theta: Array,
    population: Population,
    d_mid_biomass: Array,
    d_catch: float,
    gradient: Array,
) -> None:
    """Carries derivatives for mid-step biomass and the initial catch back to the parameters.

    The population's penalties are included.
    """
    d_rates, d_start, d_deviations = run_adjoint(
        data, population.rates, population.history, d_mid_biomass
    )
    _deviation_adjoint(data, theta, d_deviations, gradient)
    rates, shares, unfished, initial, recruits = population[:5]
    steps, d_shares = data.spawning.size, d_rates.shares
    d_recruits = (
        d_start.numbers * (initial.numbers[0] - shares[0, 0])
        + d_start.biomass * (initial.biomass[0] - data.recruit_weight * shares[0, 0])
        + d_start.spawners * initial.spawners
        + d_catch * initial.catch
    )
    d_shares[0] -= recruits * (d_start.numbers + data.recruit_weight * d_start.biomass)

    relative = initial.spawners / unfished.spawners
    _, ratio_slope, _, penalty_slope = starting_recruitment(relative, rates.compensation)
    by_relative, by_xi = equilibrium_recruitment_slopes(relative, rates.compensation)
    d_ratio = d_recruits * rates.r0 * ratio_slope + penalty_slope
    d_spawners = d_ratio * by_relative / unfished.spawners
    seeds = (
        recruits * d_start.numbers,
        recruits * d_start.biomass,
        recruits * d_start.spawners + d_spawners,
        recruits * d_catch,
    )
    fishing = theta[at.F_INITIAL] * data.initial_pattern
    d_natural, d_fishing = per_recruit_adjoint(
        data, rates.natural, fishing, initial, seeds, d_shares
    )
    seeds = (0.0, 0.0, rates.r0 * d_rates.unfished_spawners - d_spawners * relative, 0.0)
    d_natural += per_recruit_adjoint(
        data, rates.natural, np.zeros(steps), unfished, seeds, d_shares
    )[0]

    gradient[at.LOG_R0] += d_rates.r0 + d_recruits * recruits
    gradient[at.LOG_R0] += d_rates.unfished_spawners * rates.unfished_spawners
    gradient[at.XI] += d_rates.compensation + d_ratio * by_xi
    gradient[at.M] += (d_rates.natural + d_natural) / steps
    for k in range(steps):
        gradient[at.F_INITIAL] += d_fishing[k] * data.initial_pattern[k]
        gradient[at.MU] += d_shares[k] * shares[1, k]
        gradient[at.KAPPA] += d_shares[k] * shares[2, k]


@objective_function
def objective(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    data, theta, gradient = unpack(address, Data), carray(values, n), carray(slopes, n_slopes)
    population = populate(data, theta)
    fit = evaluate(data, theta, population)
    if n_slopes:
        gradient[:] = 0.0
        d_mid_biomass = _observation_adjoint(data, theta, fit, gradient)
        d_catch = 0.0
        if data.initial_catch > 0:
            d_catch = _initial_catch_residual(data, population) / data.initial_catch_sd
            d_catch /= population.start_recruits * population.initial.catch + 1
        _deviation_term_adjoint(data, theta, gradient)
        _population_adjoint(data, theta, population, d_mid_biomass, d_catch, gradient)
    return sum(fit.terms)


@objective_function
def scarcity(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    """The sum of catch over mid-step biomass, plus the penalties that a collapse brings."""
    data, theta, gradient = unpack(address, Data), carray(values, n), carray(slopes, n_slopes)
    population = populate(data, theta)
    history, d_mid_biomass = population.history, np.empty(data.catch.size)
    total = history.penalty + population.start_penalty
    for t in range(data.catch.size):
        inverse = 1 / (history.biomass[t] * history.midpoint[t])
        total += data.catch[t] * inverse
        d_mid_biomass[t] = -data.catch[t] * inverse**2
    if n_slopes:
        gradient[:] = 0.0
        _population_adjoint(data, theta, population, d_mid_biomass, 0.0, gradient)
    return total
