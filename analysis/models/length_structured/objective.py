"""The objective, without priors, and the sampler's measure of scarcity."""

from typing import NamedTuple

import numpy as np
from numba import carray

from analysis.compiled import Pointer, objective_function, unpack
from analysis.models.length_structured import fits
from analysis.models.length_structured.layout import Data
from analysis.models.length_structured.population import no_slopes, populate, populate_adjoint
from analysis.models.length_structured.recruitment import recruitment_term, recruitment_term_adjoint
from analysis.models.sized.design import Design
from analysis.models.sized.fits import size_samples, size_samples_adjoint


class Addresses(NamedTuple):
    """Of a packed `Data` and a packed `Design`."""

    data: int
    design: int


@objective_function
def objective(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    where, theta, gradient = unpack(address, Addresses), carray(values, n), carray(slopes, n_slopes)
    data, design = unpack(where.data, Data), unpack(where.design, Design)
    population = populate(data, theta)
    numbers, seen = population.history.numbers, fits.views(data, design, population)
    indices = fits.abundance(data, design, theta, population, seen)
    samples = size_samples(design, data.sexes, numbers, seen)
    recruitment, sd = recruitment_term(data, theta)
    if n_slopes:
        gradient[:] = 0.0
        d, d_views = no_slopes(data), np.zeros(seen.shape)
        fits.abundance_adjoint(design, population, seen, indices, d, d_views, gradient)
        size_samples_adjoint(design, data.sexes, numbers, seen, samples, d.numbers, d_views)
        d_selectivity = fits.views_adjoint(data, design, population, d_views, d.log_natural)
        populate_adjoint(data, theta, population, d, d_selectivity, gradient)
        recruitment_term_adjoint(data, theta, sd, gradient)
    return indices.scores.objective + samples.objective + recruitment + population.penalty


@objective_function
def scarcity(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    """The sum of u / (1 - u) over steps and fleets, plus the penalty that a collapse brings."""
    where, theta, gradient = unpack(address, Addresses), carray(values, n), carray(slopes, n_slopes)
    data = unpack(where.data, Data)
    population, d = populate(data, theta), no_slopes(data)
    total = population.penalty
    for t in range(len(data.catch)):
        for f in range(data.unit.size):
            rate = population.history.products[t, 1 << f] * (data.driven[f] < 0)
            total += rate / (1 - rate)
            d.log_rates[t, f] = rate / (1 - rate) ** 2
    if n_slopes:
        gradient[:] = 0.0
        populate_adjoint(data, theta, population, d, np.zeros(data.scaling.shape), gradient)
    return total
