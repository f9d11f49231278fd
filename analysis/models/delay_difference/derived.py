"""The logs of depletion and unfished biomass with their gradients, for priors to bear on."""

import math

import numpy as np
from numba import carray

from analysis.core.compiled import Pointer, add_scaled, objective_function, unpack
from analysis.models.delay_difference.dynamics import NO_YEAR, BiomassSeeds
from analysis.models.delay_difference.layout import LOG_R0, Data
from analysis.models.delay_difference.population import no_seeds, populate, population_adjoint
from analysis.models.derived import FIRST_DEPLETION, UNFISHED_BIOMASS, Wanted


@objective_function
def log_derived(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    """The log of the quantity that the packed `Wanted` at `address` asks for."""
    wanted = unpack(address, Wanted)
    data = unpack(wanted.data, Data)
    theta = carray(values, n)
    population = populate(data, theta)
    history = population.history
    steps = data.spawning.size

    # Each biomass is summed over the steps of a year. The unfished one is for one recruit.
    unfished = population.unfished.biomass.sum()
    if wanted.quantity == UNFISHED_BIOMASS:
        result = theta[LOG_R0] + math.log(unfished / steps / 1000)
        seeds = BiomassSeeds(year=NO_YEAR, in_year=0.0, unfished=1 / unfished)
        d_log_r0 = 1.0
    else:
        year = 0 if wanted.quantity == FIRST_DEPLETION else history.recruits.size - 1
        biomass = history.biomass[year * steps : (year + 1) * steps].sum()
        result = math.log(biomass / unfished) - theta[LOG_R0]
        seeds = BiomassSeeds(year=year, in_year=1 / biomass, unfished=-1 / unfished)
        d_log_r0 = -1.0

    if n_slopes > 0:
        gradient = carray(slopes, n_slopes)
        gradient[:] = 0.0
        gradient[LOG_R0] = d_log_r0
        d_mid_biomass = np.zeros(data.catch.size)
        d_log_recruits = np.zeros(history.recruits.size)
        population_adjoint(
            data, theta, population, d_mid_biomass, 0.0, seeds, gradient, d_log_recruits
        )

        # The adjoint always adds the slopes of the penalties, which are no part of this quantity.
        if history.penalty + population.start_penalty > 0:
            penalties = np.zeros(n_slopes)
            population_adjoint(
                data, theta, population, d_mid_biomass, 0.0, no_seeds(), penalties, d_log_recruits
            )
            add_scaled(gradient, -1.0, penalties)
    return result
