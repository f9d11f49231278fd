"""From the stock to the objective, and back to its gradient.

The objective is Equation E.43 of Wickens et al. (2023) without its priors, and the other equation
numbers are theirs too. `theta` is the parameter vector, whose order `layout` gives, and `gradient`
has the same shape. A name `d_x` holds d(objective)/dx.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import carray

from analysis.core.arrays import Array, Matrix
from analysis.core.compiled import Pointer, dot, kernel, objective_function, unpack, vector_kernel
from analysis.core.logarithm import quick_log
from analysis.models import likelihood
from analysis.models.delay_difference import layout as at
from analysis.models.delay_difference.dynamics import History
from analysis.models.delay_difference.layout import Data
from analysis.models.delay_difference.population import (
    Population,
    no_seeds,
    populate,
    population_adjoint,
)
from analysis.models.delay_difference.recruitment_penalty import recruitment_penalty
from analysis.models.delay_difference.seasons import log_seasonal_catchability

TERMS = (
    "Indices",
    "Biomass estimates",
    "Recruitment deviations",
    "Catch penalty",
    "Fished start",
    "Recruitment penalty",
)


class Evaluation(NamedTuple):
    """The stock under one parameter vector, set against the observations."""

    terms: tuple[float, float, float, float, float, float]  # the parts that `TERMS` names
    season: Matrix  # (3, steps) log seasonal catchability, and its slopes against q1 and q2
    mid_biomass: Array  # (observations,) mid-step kg, summed over the steps that each covers
    log_ratio: Array  # (observations,) log(observed / mean mid-step biomass)
    variance: Array  # (observations,) of the log of each observation
    log_q: Array  # (series,) log catchability, in index units per kg
    precision: Array  # (series,) the sum of 1 / variance
    residuals: Array  # (observations,) log(observed / predicted)
    d_log_recruits: Array | None = None  # (years,) the slopes of the recruitment penalty


@vector_kernel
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
        first = np.uint64(data.first_step[i])  # unsigned, so no time goes on negative indices
        total = history.biomass[first] * history.midpoint[first]
        if data.step_count[i] > 1:  # the usual case is quicker without a loop
            for t in range(data.first_step[i] + 1, data.first_step[i] + data.step_count[i]):
                total += history.biomass[t] * history.midpoint[t]
        mid_biomass[i] = total
        log_season[i] = 0.0 if data.season[i] == at.NOT_SEASONAL else season[data.season[i]]

    # These loops have no jumps, so each takes several observations at once.
    for i in range(data.series.size):
        log_ratio[i] = quick_log(data.observed[i] * data.step_count[i] / mid_biomass[i])
    for i in range(data.series.size):
        is_index = data.series[i] != likelihood.ABSOLUTE
        variance[i] = data.log_variance[i] + (index_variance if is_index else 0.0)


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

    # 5. The years whose catch is small beside their recruits.
    share_term, d_log_recruits = recruitment_penalty(data, history.recruits)

    return Evaluation(
        terms=(index_term, biomass_term, recruitment_term, history.penalty, start_term, share_term),
        season=season,
        mid_biomass=mid_biomass,
        log_ratio=log_ratio,
        variance=variance,
        log_q=log_q,
        precision=precision,
        residuals=residuals,
        d_log_recruits=d_log_recruits,
    )


@vector_kernel
def _initial_catch_adjoint(data: Data, population: Population) -> float:
    """Reverse step 4 of `evaluate`, and return the derivative for the initial catch in kg."""
    if data.initial_catch > 0:
        predicted = population.start_recruits * population.initial.catch
        return _initial_catch_residual(data, population) / data.initial_catch_sd / (predicted + 1)
    return 0.0


@vector_kernel
def _deviation_term_adjoint(data: Data, theta: Array, gradient: Array) -> None:
    """Reverse step 3 of `evaluate`, the likelihood of the deviations, adding to `gradient`."""
    fixed = data.deviation_kind == at.FIXED_DEVIATIONS
    spread = theta[at.SIGMA_R] if fixed else 1.0
    for i in range(at.DEVIATIONS, theta.size):
        gradient[i] += theta[i] / spread**2
        if fixed:
            gradient[at.SIGMA_R] += (1 - (theta[i] / spread) ** 2) / spread


@kernel
def observation_adjoint(data: Data, theta: Array, fit: Evaluation, gradient: Array) -> Array:
    """Reverse steps 2 and 1 of `evaluate`, adding to `gradient` for q1, q2 and sigma_index.

    It returns the derivative for mid-step biomass in kg, of shape (years * steps,).
    """
    # Reverse step 2, the fit and the catchabilities.
    d_ratio, d_season, d_variance = likelihood.abundance_adjoint(
        fit.log_ratio, fit.variance, data.series, fit.log_q, fit.precision, fit.residuals
    )

    # Reverse step 1, what each observation sees.
    d_mid_biomass = np.zeros(data.catch.size)
    d_by_season = np.zeros(data.spawning.size)
    d_index_variance = _observe_adjoint(
        data, fit.mid_biomass, d_ratio, d_season, d_variance, d_mid_biomass, d_by_season
    )
    gradient[at.Q1] += dot(d_by_season, fit.season[1])
    gradient[at.Q2] += dot(d_by_season, fit.season[2])
    gradient[at.SIGMA_INDEX] += 2 * theta[at.SIGMA_INDEX] * d_index_variance
    return d_mid_biomass


@vector_kernel
def _observe_adjoint(
    data: Data,
    mid_biomass: Array,
    d_ratio: Array,
    d_season: Array,
    d_variance: Array,
    d_mid_biomass: Array,
    d_by_season: Array,
) -> float:
    """Reverse `_observe`, using up `d_ratio`. Returns the derivative for the index's variance.

    It adds to `d_mid_biomass`, by step, and to `d_by_season`, by step of the year. The other arrays
    have shape (observations,).
    """
    d_index_variance = 0.0
    for i in range(data.series.size):
        d_ratio[i] /= -mid_biomass[i]
        d_index_variance += d_variance[i] if data.series[i] != likelihood.ABSOLUTE else 0.0
    for i in range(data.series.size):
        d_mid_biomass[np.uint64(data.first_step[i])] += d_ratio[i]
        if data.step_count[i] > 1:
            for t in range(data.first_step[i] + 1, data.first_step[i] + data.step_count[i]):
                d_mid_biomass[t] += d_ratio[i]
        if data.season[i] != at.NOT_SEASONAL:
            d_by_season[np.uint64(data.season[i])] += d_season[i]
    return d_index_variance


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
        d_mid_biomass = observation_adjoint(data, theta, fit, gradient)
        population_adjoint(
            data,
            theta,
            population,
            d_mid_biomass,
            d_catch,
            no_seeds(),
            gradient,
            fit.d_log_recruits,
        )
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
            data,
            theta,
            population,
            d_mid_biomass,
            d_catch=0.0,
            seeds=no_seeds(),
            gradient=gradient,
            d_log_recruits=np.zeros(history.recruits.size),
        )
    return total
