"""The logs of final depletion and unfished biomass with their gradients, for priors to bear on."""

import math

from numba import carray

from analysis.core.compiled import Pointer, objective_function, unpack
from analysis.models.age_structured.layout import Data
from analysis.models.age_structured.objective import (
    Addresses,
    populate,
    populate_adjoint,
    zero_seeds,
)
from analysis.models.derived import FINAL_DEPLETION, UNFISHED_BIOMASS, Wanted
from analysis.models.sized.curves import Curves
from analysis.models.sized.design import Design


@objective_function
def log_derived(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    """The log of the quantity that the packed `Wanted` at `address` asks for."""
    wanted = unpack(address, Wanted)
    where = unpack(wanted.data, Addresses)
    data = unpack(where.data, Data)
    curves = unpack(where.curves, Curves)
    design = unpack(where.design, Design)
    theta = carray(values, n)
    population = populate(data, curves, design, theta)
    spawners = population.history.spawners  # unfished, and then by year

    seeds = zero_seeds(population)
    if wanted.quantity == UNFISHED_BIOMASS:
        result = math.log(spawners[0] / 1000)
        seeds.log_spawners[0] = 1.0
    else:
        place = spawners.size - 1 if wanted.quantity == FINAL_DEPLETION else 1
        result = math.log(spawners[place] / spawners[0])
        seeds.log_spawners[place] = 1.0
        seeds.log_spawners[0] = -1.0

    if n_slopes > 0:
        gradient = carray(slopes, n_slopes)
        gradient[:] = 0.0
        populate_adjoint(data, curves, design, theta, population, seeds, gradient)
    return result
