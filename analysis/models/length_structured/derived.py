"""The logs of depletion and unfished biomass with their gradients, for priors to bear on."""

import math

import numpy as np
from numba import carray

from analysis.core.arrays import Array
from analysis.core.compiled import (
    Pointer,
    add_product,
    add_scaled,
    dot,
    kernel,
    objective_function,
    triple_dot,
    unpack,
)
from analysis.models.derived import FIRST_DEPLETION, UNFISHED_BIOMASS, Wanted
from analysis.models.length_structured import fits
from analysis.models.length_structured.dynamics import Slopes
from analysis.models.length_structured.equilibrium import unfished_adjoint
from analysis.models.length_structured.layout import GAMMA, Data
from analysis.models.length_structured.objective import Addresses
from analysis.models.length_structured.population import (
    Population,
    no_slopes,
    populate,
    populate_adjoint,
)
from analysis.models.sized.design import STATUS, Design


@kernel
def _log_biomass(
    data: Data, population: Population, view: Array, year: int, d: Slopes, d_view: Array
) -> float:
    """The log of a year's mean mid-step biomass in kg. Its derivatives go to `d` and `d_view`.

    `year` is counted from the start of the warm-up.
    """
    steps = data.spawning.size
    history = population.history
    left = np.empty((steps, view.size))
    total = 0.0
    for k in range(steps):
        t = year * steps + k
        overlap = population.exposed.overlap[data.period[t]]
        fits.halfway(data.partition, overlap, history.products[t], left[k])
        total += triple_dot(history.numbers[t], view, left[k])

    for k in range(steps):
        t = year * steps + k
        add_product(d.numbers[t], 1 / total, view, left[k])
        add_product(d_view, 1 / total, history.numbers[t], left[k])
        for j in range(view.size):  # `left` is the square root of what the fleets leave
            d.log_left[t, j] += 0.5 * history.numbers[t, j] * view[j] * left[k, j] / total
    return math.log(total / steps)


@kernel
def _log_unfished(
    data: Data, population: Population, view: Array, sign: float, d: Slopes, d_view: Array
) -> float:
    """`sign` times the log of mean unfished kg per recruit. Derivatives go to `d` and `d_view`."""
    steps = data.spawning.size
    rates = population.rates
    unfished = population.unfished
    total = 0.0
    for k in range(steps):
        total += dot(unfished[k], view)

    d_unfished = np.zeros(unfished.shape)
    for k in range(steps):
        add_scaled(d_unfished[k], sign / total, view)
        add_scaled(d_view, sign / total, unfished[k])
    unfished_adjoint(
        data, rates.shares, rates.natural, unfished, d_unfished, d.shares, d.log_natural
    )
    return sign * math.log(total / steps)


@objective_function
def log_derived(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    """The log of the quantity that the packed `Wanted` at `address` asks for."""
    wanted = unpack(address, Wanted)
    where = unpack(wanted.data, Addresses)
    data = unpack(where.data, Data)
    design = unpack(where.design, Design)
    theta = carray(values, n)
    population = populate(data, theta)
    seen = fits.views(data, design, population)

    # Unfished biomass is either the quantity itself, or what a year's biomass is divided by.
    d = no_slopes(data)
    d_views = np.zeros(seen.shape)
    sign = 1.0 if wanted.quantity == UNFISHED_BIOMASS else -1.0
    result = sign * math.log(population.rates.r0)
    result += _log_unfished(data, population, seen[STATUS], sign, d, d_views[STATUS])
    if wanted.quantity == UNFISHED_BIOMASS:
        result -= math.log(1000)
    else:
        last = population.history.recruits.size - 1
        year = data.warm_up if wanted.quantity == FIRST_DEPLETION else last
        result += _log_biomass(data, population, seen[STATUS], year, d, d_views[STATUS])

    if n_slopes > 0:
        gradient = carray(slopes, n_slopes)
        gradient[:] = 0.0
        gradient[GAMMA] = sign
        d_selectivity = fits.views_adjoint(data, design, population, d_views, d.log_natural, seen)
        populate_adjoint(data, theta, population, d, d_selectivity, gradient)

        # The adjoint always adds the slopes of the penalty, which is no part of this quantity.
        if population.penalty > 0:
            penalty = np.zeros(n_slopes)
            d_selectivity.fill(0.0)
            populate_adjoint(data, theta, population, no_slopes(data), d_selectivity, penalty)
            add_scaled(gradient, -1.0, penalty)
    return result
