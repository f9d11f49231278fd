"""The objective, without priors, and the sampler's measure of scarcity."""

import math
from typing import NamedTuple

import numpy as np
from numba import carray

from analysis.arrays import Array, Matrix
from analysis.compiled import Pointer, add_scaled, kernel, objective_function, unpack
from analysis.models.age_structured import fits
from analysis.models.age_structured.dynamics import History, run, run_adjoint
from analysis.models.age_structured.layout import Data
from analysis.models.age_structured.parameters import SIGMA_R
from analysis.models.likelihood import normal_terms
from analysis.models.protocol import HIGHEST_STEP_F
from analysis.models.sized import fits as sized
from analysis.models.sized.curves import Curves, select, select_adjoint
from analysis.models.sized.design import Design


class Addresses(NamedTuple):
    """`scarcity` is 1 for that function, and 0 for the objective."""

    data: int
    curves: int
    design: int
    scarcity: int


class Population(NamedTuple):
    """`by_size` and `seen` are the views, by size and by age."""

    selectivity: Matrix
    by_size: Matrix
    seen: Matrix
    history: History


class Fit(NamedTuple):
    predicted: Array
    sampled: Matrix
    indices: fits.Scores
    samples: sized.Samples
    recruitment: float
    penalty: float


@kernel
def populate(data: Data, curves: Curves, design: Design, theta: Array) -> Population:
    selectivity = select(curves, theta)
    by_size = sized.views(design, selectivity)
    seen = fits.views_by_age(data, design, by_size)
    return Population(selectivity, by_size, seen, run(data, theta, seen))


@kernel
def evaluate(data: Data, design: Design, theta: Array, population: Population) -> Fit:
    history, by_size, penalty = population.history, population.by_size, 0.0
    predicted = sized.predictions(design, history.alive, population.seen)
    sampled = fits.sampled_stock(data, history.alive, by_size.shape[1])
    samples = sized.size_samples(design, data.sex_shares.size, sampled, by_size)
    effects, sd = theta[data.first_effect :], 1.0 if data.standardised else theta[SIGMA_R]
    for (t, i), f in np.ndenumerate(history.f):
        if f == HIGHEST_STEP_F:
            penalty += (
                0.5 * (math.log(data.catch[t, i] / history.landed[t, i]) / data.catch_sd) ** 2
            )
    recruitment = normal_terms(effects, sd) if effects.size else 0.0
    indices = fits.score(data, design, theta, predicted)
    return Fit(predicted, sampled, indices, samples, recruitment, penalty)


@objective_function
def objective(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    """Or scarcity: the sum of every F, each raised by any shortfall in its catch."""
    where, theta, gradient = unpack(address, Addresses), carray(values, n), carray(slopes, n_slopes)
    data, design = unpack(where.data, Data), unpack(where.design, Design)
    curves = unpack(where.curves, Curves)
    population = populate(data, curves, design, theta)
    _, by_size, seen, history = population
    total, d_landed = 0.0, np.zeros(history.f.shape)
    for (t, i), f in np.ndenumerate(history.f):
        short = data.catch[t, i] / history.landed[t, i] if f == HIGHEST_STEP_F else 1.0
        total += f * short
        if f == HIGHEST_STEP_F:
            slope = f * short if where.scarcity else math.log(short) / data.catch_sd**2
            d_landed[t, i] = -slope / history.landed[t, i]
    if where.scarcity and not n_slopes:
        return total

    gradient[:] = 0.0
    d_alive = np.zeros((len(history.alive) * (n_slopes > 0), seen.shape[1]))
    d_seen, d_by_size = np.zeros(seen.shape), np.zeros(by_size.shape)
    if not where.scarcity:
        fit = evaluate(data, design, theta, population)
        total = fit.indices.objective + fit.samples.objective + fit.recruitment + fit.penalty
        if not n_slopes:
            return total
        d_predicted = fits.score_adjoint(data, design, fit.predicted, fit.indices, gradient)
        sized.predictions_adjoint(design, history.alive, seen, d_predicted, d_alive, d_seen)
        d_sampled = np.zeros(fit.sampled.shape)
        sized.size_samples_adjoint(
            design, curves.sexes, fit.sampled, by_size, fit.samples, d_sampled, d_by_size
        )
        fits.sampled_stock_adjoint(data, d_sampled, d_alive)
        effects, sd = theta[data.first_effect :], 1.0 if data.standardised else theta[SIGMA_R]
        add_scaled(gradient[data.first_effect :], 1 / sd**2, effects)
        for effect in effects[: effects.size * (not data.standardised)]:
            gradient[SIGMA_R] += (1 - (effect / sd) ** 2) / sd

    d_f, d_selectivity = (
        np.full(history.f.shape, float(where.scarcity)),
        np.zeros(population.selectivity.shape),
    )
    run_adjoint(data, theta, seen, history, d_alive, d_f, d_landed, d_seen, gradient)
    fits.views_by_age_adjoint(data, design, d_seen, d_by_size)
    sized.views_adjoint(design, d_by_size, d_selectivity)
    select_adjoint(curves, theta, d_selectivity, gradient)
    return total
