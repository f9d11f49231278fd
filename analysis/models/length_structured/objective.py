"""The objective, without priors, and the sampler's measure of scarcity.

Each takes the address of packed `Addresses`, then the parameter vector and the gradient to fill,
each with its length. A gradient of length zero is skipped.
"""

from typing import NamedTuple

import numpy as np
from numba import carray

from analysis.core.compiled import Pointer, objective_function, unpack
from analysis.models.length_structured import fits
from analysis.models.length_structured.discards import discards, discards_adjoint
from analysis.models.length_structured.layout import NOT_DRIVEN, Data
from analysis.models.length_structured.population import no_slopes, populate, populate_adjoint
from analysis.models.length_structured.recruitment import recruitment_term, recruitment_term_adjoint
from analysis.models.length_structured.subsets import alone
from analysis.models.sized.design import Design
from analysis.models.sized.fits import size_samples, size_samples_adjoint


class Addresses(NamedTuple):
    """Where a packed `Data` and a packed `Design` are in memory."""

    data: int
    design: int


@objective_function
def objective(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    """The negative log likelihood (Equations 23, 24 and 26), plus the catch penalty."""
    where = unpack(address, Addresses)
    data = unpack(where.data, Data)
    design = unpack(where.design, Design)
    theta = carray(values, n)

    # Step 1: the stock.
    population = populate(data, theta)
    numbers = population.history.numbers
    # Step 2: what each gear sees of one animal.
    seen = fits.views(data, design, population)
    # Step 3: the fit to the indices, size samples and discards, and the recruitment effects.
    indices = fits.abundance(data, design, theta, population, seen)
    samples = size_samples(design, data.sexes, numbers, seen)
    discarded = discards(data, design, population, seen)
    recruitment, sd = recruitment_term(data, theta)

    if n_slopes > 0:
        gradient = carray(slopes, n_slopes)
        gradient[:] = 0.0
        d = no_slopes(data)
        d_views = np.zeros(seen.shape)
        # Reverse step 3, the four terms.
        recruitment_term_adjoint(data, theta, sd, gradient)
        fits.abundance_adjoint(design, population, seen, indices, d, d_views, gradient)
        size_samples_adjoint(design, data.sexes, numbers, seen, samples, d.numbers, d_views)
        discards_adjoint(data, design, population, seen, discarded, d, d_views)
        # Reverse step 2, the views.
        d_selectivity = fits.views_adjoint(data, design, population, d_views, d.log_natural, seen)
        # Reverse step 1, the stock.
        populate_adjoint(data, theta, population, d, d_selectivity, gradient)
    total = indices.scores.objective + samples.objective + recruitment + population.penalty
    return total + discarded.objective


@objective_function
def scarcity(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    """The sum of u / (1 - u) over steps and fleets, plus the penalty that a collapse brings.

    A fleet that effort drives is left out, since its rate u does not depend on the stock.
    """
    where = unpack(address, Addresses)
    data = unpack(where.data, Data)
    theta = carray(values, n)

    population = populate(data, theta)
    d = no_slopes(data)
    total = population.penalty
    for t in range(len(data.catch)):
        for f in range(data.unit.size):
            if data.driven[f] == NOT_DRIVEN:
                rate = population.history.products[t, alone(f)]
                total += rate / (1 - rate)
                d.log_rates[t, f] = rate / (1 - rate) ** 2

    if n_slopes > 0:
        gradient = carray(slopes, n_slopes)
        gradient[:] = 0.0
        d_selectivity = np.zeros(data.scaling.shape)
        populate_adjoint(data, theta, population, d, d_selectivity, gradient)
    return total
