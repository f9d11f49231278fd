"""The logs of final depletion and unfished biomass with their gradients, for priors to bear on."""

import math

import numpy as np
from numba import carray

from analysis.core.arrays import Matrix
from analysis.core.compiled import Pointer, add_scaled, dot, kernel, objective_function, unpack
from analysis.models.derived import FINAL_DEPLETION, UNFISHED_BIOMASS, Wanted
from analysis.models.moult.dynamics import Data
from analysis.models.moult.objective import Addresses, Fit, evaluate, stock_adjoint
from analysis.models.sized.curves import Curves
from analysis.models.sized.design import STATUS, Design


@kernel
def _log_biomass(fit: Fit, year: int, sign: float, d_numbers: Matrix, d_views: Matrix) -> float:
    """`sign` times the log of a year's exploitable kg. Its derivatives are added to the others."""
    numbers = fit.history.numbers[year]
    biomass = dot(numbers, fit.seen[STATUS])
    add_scaled(d_numbers[year], sign / biomass, fit.seen[STATUS])
    add_scaled(d_views[STATUS], sign / biomass, numbers)
    return sign * math.log(biomass)


@objective_function
def log_derived(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    """The log of the quantity that the packed `Wanted` at `address` asks for."""
    wanted = unpack(address, Wanted)
    where = unpack(wanted.data, Addresses)
    data = unpack(where.data, Data)
    curves = unpack(where.curves, Curves)
    design = unpack(where.design, Design)
    theta = carray(values, n)
    fit = evaluate(data, curves, design, theta)

    # The first year's stock is the unfished one.
    d_numbers = np.zeros(fit.history.numbers.shape)
    d_views = np.zeros(fit.seen.shape)
    if wanted.quantity == UNFISHED_BIOMASS:
        result = _log_biomass(fit, 0, 1.0, d_numbers, d_views) - math.log(1000)
    else:
        year = data.catch.size - 1 if wanted.quantity == FINAL_DEPLETION else 0
        result = _log_biomass(fit, year, 1.0, d_numbers, d_views)
        result += _log_biomass(fit, 0, -1.0, d_numbers, d_views)

    if n_slopes > 0:
        gradient = carray(slopes, n_slopes)
        gradient[:] = 0.0
        d_rates = np.zeros(fit.history.rates.shape)
        stock_adjoint(data, curves, design, theta, fit, d_numbers, d_views, gradient, d_rates)

        # The adjoint always adds the slopes of the penalty, which is no part of this quantity.
        if fit.history.penalty > 0:
            penalty = np.zeros(n_slopes)
            d_numbers.fill(0.0)
            d_views.fill(0.0)
            stock_adjoint(data, curves, design, theta, fit, d_numbers, d_views, penalty, d_rates)
            add_scaled(gradient, -1.0, penalty)
    return result
