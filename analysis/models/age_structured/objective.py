"""The objective, the sampler's measure of scarcity, and the gradient of each.

`theta` is the parameter vector, and `gradient` has the same shape. A name `d_x` holds
d(objective)/dx. `layout` explains cells and views.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import carray

from analysis.core.arrays import Array, Matrix
from analysis.core.compiled import (
    Pointer,
    add_scaled,
    dot,
    kernel,
    objective_function,
    unpack,
    vector_kernel,
)
from analysis.models.age_structured import fits
from analysis.models.age_structured.age_fits import age_samples, age_samples_adjoint
from analysis.models.age_structured.dynamics import History, run, run_adjoint
from analysis.models.age_structured.layout import AgeDesign, Data
from analysis.models.age_structured.parameters import SIGMA_R
from analysis.models.age_structured.settings import ZERO_SUM_SD
from analysis.models.likelihood import normal_terms
from analysis.models.protocol import HIGHEST_STEP_F
from analysis.models.sized import discard_fits
from analysis.models.sized import fits as sized
from analysis.models.sized.curves import Curves, select, select_adjoint
from analysis.models.sized.design import Design


class Addresses(NamedTuple):
    """Where the packed `Data`, `Curves`, `Design` and `AgeDesign` lie in memory."""

    data: int
    curves: int
    design: int
    ages: int


class Population(NamedTuple):
    """The stock under one parameter vector, and what each gear sees of it."""

    selectivity: Matrix  # (rows, sizes) and then any retention curves
    by_age: Matrix  # (rows, cells) selectivity by age
    by_size: Matrix  # (views, sizes) what each view counts for one animal, in animals or kg
    seen: Matrix  # (views, cells) the same for one animal of each sex and age
    history: History


class Fit(NamedTuple):
    """The stock under one parameter vector, set against the observations."""

    predicted: Array  # (observations,) animals or kg, before catchability
    sampled: Matrix  # (sampled steps and gears, sizes) the animals open to each sample
    indices: fits.Scores
    samples: sized.Samples
    recruitment: float  # the negative log likelihood of the deviations
    penalty: float  # for the catch that could not be taken
    ages: sized.Samples
    discards: discard_fits.Discards


class Seeds(NamedTuple):
    """A function's direct derivatives for the parts of a `Population`, each in that part's shape.

    The adjoint of `populate` starts from these, and adds to them as it works backwards.
    """

    by_size: Matrix
    seen: Matrix
    alive: Matrix
    f: Matrix
    landed: Matrix
    log_spawners: Array
    by_age: Matrix
    initial: Array  # (1,) for both terms of a fished start


@kernel
def _age_curves(data: Data) -> Curves:
    return Curves(
        sizes=data.whole_years,
        sexes=data.sex_shares.size,
        forms=data.age_forms,
        slots=data.age_slots,
        scaling=data.gear_ages,
    )


@kernel
def populate(data: Data, curves: Curves, design: Design, theta: Array) -> Population:
    """Work out the stock in every step from the parameters `theta`."""
    # 1. Each gear's selectivity at size and at age.
    selectivity = select(curves, theta)
    by_age = select(_age_curves(data), theta)

    # 2. What each view counts for an animal of each size.
    by_size = sized.views(design, selectivity)

    # 3. What it counts for an animal of each age.
    seen = fits.views_by_age(data, design, by_size, by_age)

    # 4. The years of catch.
    history = run(data, theta, seen)
    return Population(
        selectivity=selectivity, by_age=by_age, by_size=by_size, seen=seen, history=history
    )


@kernel
def zero_seeds(population: Population) -> Seeds:
    """Derivatives of zero for every part of `population`."""
    history = population.history
    return Seeds(
        by_size=np.zeros(population.by_size.shape),
        seen=np.zeros(population.seen.shape),
        alive=np.zeros(history.alive.shape),
        f=np.zeros(history.f.shape),
        landed=np.zeros(history.landed.shape),
        log_spawners=np.zeros(history.spawners.size),
        by_age=np.zeros(population.by_age.shape),
        initial=np.zeros(1),
    )


@kernel
def populate_adjoint(
    data: Data,
    curves: Curves,
    design: Design,
    theta: Array,
    population: Population,
    seeds: Seeds,
    gradient: Array,
) -> None:
    """Reverse `populate`, carrying `seeds` back to the parameters and adding to `gradient`."""
    # Reverse step 4, the years of catch.
    run_adjoint(
        data,
        theta,
        population.seen,
        population.history,
        d_alive=seeds.alive,
        d_f=seeds.f,
        d_landed=seeds.landed,
        d_log_spawners=seeds.log_spawners,
        d_seen=seeds.seen,
        gradient=gradient,
        d_initial=seeds.initial[0],
    )

    # Reverse step 3, the views by age.
    fits.views_by_age_adjoint(
        data,
        design,
        d_seen=seeds.seen,
        d_by_size=seeds.by_size,
        by_size=population.by_size,
        by_age=population.by_age,
        d_by_age=seeds.by_age,
    )

    # Reverse step 2, the views by size.
    d_selectivity = np.zeros(population.selectivity.shape)
    sized.views_adjoint(design, seeds.by_size, d_selectivity, population.selectivity)

    # Reverse step 1, selectivity.
    select_adjoint(curves, theta, d_selectivity, gradient)
    select_adjoint(_age_curves(data), theta, seeds.by_age, gradient)


@kernel
def evaluate(
    data: Data, design: Design, theta: Array, population: Population, ages: AgeDesign
) -> Fit:
    """Set the stock against the observations, and work out each term of the objective."""
    history = population.history

    # 1. The indices and estimates of biomass.
    predicted = sized.predictions(design, history.alive, population.seen)
    indices = fits.score(data, design, theta, predicted)

    # 2. The samples of sizes and of ages, and the discards.
    sexes = data.sex_shares.size
    sampled = fits.sampled_stock(
        data, history.alive, population.by_size.shape[1], population.by_age
    )
    samples = sized.size_samples(design, sexes, sampled, population.by_size)
    aged = age_samples(ages, history.alive, population.seen)
    discards = discard_fits.discards(design, history.alive, history.f, population.seen)

    # 3. The deviations in recruitment. Random effects are held as standard normal values.
    effects = theta[data.first_effect :]
    sd = 1.0 if data.standardised else theta[SIGMA_R]
    recruitment = normal_terms(effects, sd) if effects.size else 0.0
    recruitment += 0.5 * (dot(data.in_zero_sum, effects) / ZERO_SUM_SD) ** 2

    # 4. A normal penalty on the log of any shortfall in the catch of a fleet at the highest F.
    penalty = 0.0
    for (t, fleet), f in np.ndenumerate(history.f):
        if f == HIGHEST_STEP_F:
            log_shortfall = math.log(data.catch[t, fleet] / history.landed[t, fleet])
            penalty += 0.5 * (log_shortfall / data.catch_sd) ** 2

    return Fit(
        predicted=predicted,
        sampled=sampled,
        indices=indices,
        samples=samples,
        recruitment=recruitment,
        penalty=penalty,
        ages=aged,
        discards=discards,
    )


@kernel
def _evaluate_adjoint(
    data: Data,
    design: Design,
    ages: AgeDesign,
    theta: Array,
    population: Population,
    fit: Fit,
    gradient: Array,
) -> Seeds:
    """Reverse `evaluate`, and return the objective's derivatives for the population.

    The derivatives for the parameters that `evaluate` reads directly are added to `gradient`.
    """
    history = population.history
    seeds = zero_seeds(population)

    # Reverse step 1, the indices. The steps are independent, so any order serves.
    d_predicted = fits.score_adjoint(data, design, fit.predicted, fit.indices, gradient)
    sized.predictions_adjoint(
        design, history.alive, population.seen, d_predicted, seeds.alive, seeds.seen
    )

    # Reverse step 2, the samples and the discards.
    sexes = data.sex_shares.size
    d_sampled = np.zeros(fit.sampled.shape)
    sized.size_samples_adjoint(
        design, sexes, fit.sampled, population.by_size, fit.samples, d_sampled, seeds.by_size
    )
    fits.sampled_stock_adjoint(
        data,
        d_numbers=d_sampled,
        d_alive=seeds.alive,
        alive=history.alive,
        by_age=population.by_age,
        d_by_age=seeds.by_age,
    )
    seen = population.seen
    age_samples_adjoint(ages, history.alive, seen, fit.ages, seeds.alive, seeds.seen)
    discard_fits.discards_adjoint(
        design, history.alive, history.f, seen, fit.discards, seeds.alive, seeds.f, seeds.seen
    )

    # Reverse step 3, the deviations.
    effects = theta[data.first_effect :]
    sd = 1.0 if data.standardised else theta[SIGMA_R]
    add_scaled(gradient[data.first_effect :], 1 / sd**2, effects)
    d_sum = dot(data.in_zero_sum, effects) / ZERO_SUM_SD**2
    add_scaled(gradient[data.first_effect :], d_sum, data.in_zero_sum)
    if not data.standardised:
        for effect in effects:
            gradient[SIGMA_R] += (1 - (effect / sd) ** 2) / sd

    # Reverse step 4, the catch penalty. The terms of a fished start count in full too.
    seeds.initial[0] = 1.0
    for (t, fleet), f in np.ndenumerate(history.f):
        if f == HIGHEST_STEP_F:
            landed = history.landed[t, fleet]
            log_shortfall = math.log(data.catch[t, fleet] / landed)
            seeds.landed[t, fleet] = -log_shortfall / data.catch_sd**2 / landed
    return seeds


@vector_kernel
def _fishing_pressure(data: Data, history: History) -> float:
    """The sum of F over steps and fleets. One at the highest F is scaled up by its shortfall."""
    all_steps, fleets = history.f.shape
    total = 0.0
    for t in range(all_steps):
        for fleet in range(fleets):
            f = history.f[t, fleet]
            if f == HIGHEST_STEP_F:
                total += f * (data.catch[t, fleet] / history.landed[t, fleet])
            else:
                total += f
    return total


@kernel
def _fishing_pressure_adjoint(data: Data, population: Population) -> Seeds:
    """Reverse `_fishing_pressure`, and return its derivatives for the population."""
    history = population.history
    seeds = zero_seeds(population)
    for (t, fleet), f in np.ndenumerate(history.f):
        if f == HIGHEST_STEP_F:  # F cannot move, so only what is landed can
            landed = history.landed[t, fleet]
            seeds.landed[t, fleet] = -f * (data.catch[t, fleet] / landed) / landed
        else:
            seeds.f[t, fleet] = 1.0
    return seeds


@objective_function
def objective(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    """The negative log likelihood and penalties, without priors.

    `address` is that of a packed `Addresses`, and `values` points to the `n` parameters. The
    gradient is written to `slopes`, unless `n_slopes` is zero.
    """
    where = unpack(address, Addresses)
    data = unpack(where.data, Data)
    curves = unpack(where.curves, Curves)
    design = unpack(where.design, Design)
    theta = carray(values, n)

    population = populate(data, curves, design, theta)
    ages = unpack(where.ages, AgeDesign)
    fit = evaluate(data, design, theta, population, ages)
    if n_slopes > 0:
        gradient = carray(slopes, n_slopes)
        gradient[:] = 0.0
        seeds = _evaluate_adjoint(data, design, ages, theta, population, fit, gradient)
        populate_adjoint(data, curves, design, theta, population, seeds, gradient)
    total = fit.indices.objective + fit.samples.objective + fit.recruitment + fit.penalty
    total += fit.ages.objective + fit.discards.objective
    return total + population.history.initial_term + population.history.initial_penalty


@objective_function
def scarcity(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    """Total fishing pressure, which the sampler uses in place of the stock's size.

    `address` is that of a packed `Addresses`, and `values` points to the `n` parameters. The
    gradient is written to `slopes`, unless `n_slopes` is zero.
    """
    where = unpack(address, Addresses)
    data = unpack(where.data, Data)
    curves = unpack(where.curves, Curves)
    design = unpack(where.design, Design)
    theta = carray(values, n)

    population = populate(data, curves, design, theta)
    if n_slopes > 0:
        gradient = carray(slopes, n_slopes)
        gradient[:] = 0.0
        seeds = _fishing_pressure_adjoint(data, population)
        populate_adjoint(data, curves, design, theta, population, seeds, gradient)
    return _fishing_pressure(data, population.history)
