"""From parameters to the objective, and back to its gradient.

`theta` is the parameter vector, whose order `layout` gives, and `gradient` has the same shape. A
name `d_x` holds d(objective)/dx. Each compiled objective takes the `address` of a packed `Data`
and a pointer to the `n` parameters, and writes its gradient to `slopes` unless `n_slopes` is zero.
"""

from typing import NamedTuple

import numpy as np
from numba import carray

from analysis.core.arrays import Array
from analysis.core.compiled import Pointer, kernel, objective_function, unpack
from analysis.models import likelihood
from analysis.models.derived import CATCHABILITIES, FINAL_DEPLETION, UNFISHED_BIOMASS, Wanted
from analysis.models.surplus_production import layout as at
from analysis.models.surplus_production.dynamics import History, run, run_adjoint
from analysis.models.surplus_production.layout import Data

TERMS = ("Indices", "Biomass estimates", "Process error", "Catch penalty")


class Evaluation(NamedTuple):
    """The stock under one parameter vector, set against the observations."""

    terms: tuple[float, float, float, float]  # the objective's parts, as named in `TERMS`
    log_ratio: Array  # (observations,) log(observed / biomass)
    variance: Array  # (observations,) of the log of each observation
    log_q: Array  # (series,) log catchability, in index units per tonne
    precision: Array  # (series,) the sum of 1 / variance
    residuals: Array  # (observations,) log(observed / predicted)


@kernel
def evaluate(data: Data, theta: Array, history: History) -> Evaluation:
    """Set the stock against the observations, and work out each term of the objective."""
    count = data.series.size

    # 1. Each observation sees the biomass at the start of its year.
    log_ratio = np.empty(count)
    variance = data.log_variance.copy()
    for i in range(count):
        log_ratio[i] = data.log_observed[i] - theta[at.LOG_K] - history.log_depletion[data.year[i]]
        if data.series[i] != likelihood.ABSOLUTE:
            variance[i] += theta[at.SIGMA_INDEX + data.series[i]] ** 2

    # 2. Each series' catchability, and the lognormal fit to the observations.
    log_q, precision = likelihood.log_catchabilities(
        log_ratio, variance, data.series, data.series_count
    )
    no_season = np.zeros(count)
    index_term, biomass_term, residuals = likelihood.abundance_terms(
        log_ratio, no_season, variance, data.series, log_q
    )

    # 3. The process errors, which are held as standard normal values.
    process_term = likelihood.normal_terms(theta[at.SIGMA_INDEX + data.series_count :], 1.0)

    return Evaluation(
        terms=(index_term, biomass_term, process_term, history.penalty),
        log_ratio=log_ratio,
        variance=variance,
        log_q=log_q,
        precision=precision,
        residuals=residuals,
    )


@kernel
def _evaluate_adjoint(data: Data, theta: Array, fit: Evaluation, gradient: Array) -> Array:
    """Reverse `evaluate`, adding to `gradient`.

    It returns the derivative for log depletion, of shape (years + 1,).
    """
    # Reverse step 3, the process errors.
    for i in range(at.SIGMA_INDEX + data.series_count, theta.size):
        gradient[i] += theta[i]

    # Reverse step 2, the fit and the catchabilities.
    d_ratio, _, d_variance = likelihood.abundance_adjoint(
        fit.log_ratio, fit.variance, data.series, fit.log_q, fit.precision, fit.residuals
    )

    # Reverse step 1, what each observation sees.
    d_log_depletion = np.zeros(data.catch.size + 1)
    for i in range(data.series.size):
        d_log_depletion[data.year[i]] -= d_ratio[i]
        gradient[at.LOG_K] -= d_ratio[i]
        if data.series[i] != likelihood.ABSOLUTE:
            spread = at.SIGMA_INDEX + data.series[i]
            gradient[spread] += 2 * theta[spread] * d_variance[i]
    return d_log_depletion


@kernel
def _catchability_adjoint(data: Data, theta: Array, fit: Evaluation, gradient: Array) -> Array:
    """As `_evaluate_adjoint`, for the sum of the log catchabilities, each a weighted mean."""
    d_log_depletion = np.zeros(data.catch.size + 1)
    for i, series in enumerate(data.series):
        if series != likelihood.ABSOLUTE:
            weight = 1 / (fit.variance[i] * fit.precision[series])
            d_log_depletion[data.year[i]] -= weight
            gradient[at.LOG_K] -= weight
            spread = at.SIGMA_INDEX + series
            gradient[spread] -= 2 * theta[spread] * weight * fit.residuals[i] / fit.variance[i]
    return d_log_depletion


@objective_function
def objective(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    """The negative log likelihood and the catch penalty, without priors."""
    data = unpack(address, Data)
    theta = carray(values, n)
    history = run(data, theta)
    fit = evaluate(data, theta, history)
    if n_slopes > 0:
        gradient = carray(slopes, n_slopes)
        gradient[:] = 0.0
        d_log_depletion = _evaluate_adjoint(data, theta, fit, gradient)
        run_adjoint(data, theta, history, d_log_depletion, 1.0, gradient)
    return sum(fit.terms)


@objective_function
def scarcity(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    """The sum of catch over biomass, plus the catch penalty. The sampler uses it in place of K."""
    data = unpack(address, Data)
    theta = carray(values, n)
    history = run(data, theta)
    pressure = history.harvest.sum()
    if n_slopes > 0:
        gradient = carray(slopes, n_slopes)
        gradient[:] = 0.0
        gradient[at.LOG_K] = -pressure
        d_log_depletion = np.zeros(data.catch.size + 1)
        for year in range(data.catch.size):
            d_log_depletion[year] = -history.harvest[year]
        run_adjoint(data, theta, history, d_log_depletion, 1.0, gradient)
    return pressure + history.penalty


@objective_function
def log_derived(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    """The log of a quantity that may have a prior. Here `address` is that of a packed `Wanted`."""
    wanted = unpack(address, Wanted)
    data = unpack(wanted.data, Data)
    theta = carray(values, n)
    gradient = carray(slopes, n_slopes)
    gradient[:] = 0.0
    if wanted.quantity == UNFISHED_BIOMASS:
        if n_slopes > 0:
            gradient[at.LOG_K] = 1.0
        return theta[at.LOG_K]

    history = run(data, theta)
    if wanted.quantity == CATCHABILITIES:
        fit = evaluate(data, theta, history)
        if n_slopes > 0:
            d_log_depletion = _catchability_adjoint(data, theta, fit, gradient)
            run_adjoint(data, theta, history, d_log_depletion, 0.0, gradient)
        return fit.log_q.sum()

    year = data.catch.size - 1 if wanted.quantity == FINAL_DEPLETION else 0
    if n_slopes > 0:
        d_log_depletion = np.zeros(data.catch.size + 1)
        d_log_depletion[year] = 1.0
        run_adjoint(data, theta, history, d_log_depletion, 0.0, gradient)
    return history.log_depletion[year]
