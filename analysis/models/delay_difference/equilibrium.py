"""The stock that one recruit a year sustains, as an exact annual cycle, and its adjoint."""

import math
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.compiled import kernel
from analysis.models.delay_difference.layout import Data


class PerRecruit(NamedTuple):
    """Survival, numbers and biomass at the start of each step; a year's spawners and catch."""

    survival: Array
    numbers: Array
    biomass: Array
    spawners: float
    catch: float


@kernel
def _cycle(survival: Array, scale: float, inflow: Array) -> Array:
    """The periodic solution of x[k + 1] = scale * survival[k] * x[k] + inflow[k + 1]."""
    n = inflow.size
    level, decay = 0.0, 1.0
    for k in range(n):
        level = scale * survival[k] * level + inflow[(k + 1) % n]
        decay *= scale * survival[k]
    x = np.empty(n)
    x[0] = level / (1 - decay)
    for k in range(1, n):
        x[k] = scale * survival[k - 1] * x[k - 1] + inflow[k]
    return x


@kernel
def _cycle_adjoint(survival: Array, scale: float, d_x: Array) -> Array:
    """The derivative with respect to `inflow`: the same cycle, run backwards."""
    n = d_x.size
    level, decay = 0.0, 1.0
    for k in range(n - 1, -1, -1):
        level = d_x[k] + scale * survival[k] * level
        decay *= scale * survival[k]
    d_inflow = np.empty(n)
    d_inflow[0] = level / (1 - decay)
    for k in range(n - 1, 0, -1):
        d_inflow[k] = d_x[k] + scale * survival[k] * d_inflow[(k + 1) % n]
    return d_inflow


@kernel
def per_recruit(data: Data, shares: Array, natural: float, fishing: Array) -> PerRecruit:
    """The cycle under these instantaneous mortalities per step."""
    n = shares.size
    survival, inflow = np.empty(n), np.empty(n)
    for k in range(n):
        survival[k] = math.exp(-natural - fishing[k])
    numbers = _cycle(survival, 1.0, shares)
    for k in range(n):
        inflow[k] = data.gain * survival[k - 1] * numbers[k - 1] + data.recruit_weight * shares[k]
    biomass = _cycle(survival, data.rho, inflow)
    spawners = catch = 0.0
    for k in range(n):
        spawners += data.spawning[k] * numbers[k] * (1 - survival[k]) / (natural + fishing[k])
        catch -= math.expm1(-fishing[k]) * biomass[k]
    return PerRecruit(survival, numbers, biomass, spawners, catch * math.exp(-natural / 2))


@kernel
def per_recruit_adjoint(
    data: Data,
    natural: float,
    fishing: Array,
    cycle: PerRecruit,
    seeds: tuple[float, float, float, float],
    d_shares: Array,
) -> tuple[float, Array]:
    """Adds to `d_shares` and returns the derivatives for `natural` and `fishing`.

    `seeds` are the derivatives for the first step's numbers and biomass, spawners and catch.
    """
    d_first_numbers, d_first_biomass, d_spawners, d_catch = seeds
    survival, numbers, biomass = cycle.survival, cycle.numbers, cycle.biomass
    n = fishing.size
    d_numbers, d_biomass, d_fishing = np.empty(n), np.empty(n), np.empty(n)
    d_landed = d_catch * math.exp(-natural / 2)
    for k in range(n):
        d_biomass[k] = -d_landed * math.expm1(-fishing[k])
    d_biomass[0] += d_first_biomass
    d_biomass = _cycle_adjoint(survival, data.rho, d_biomass)
    for k in range(n):
        d_numbers[k] = d_spawners * data.spawning[k] * (1 - survival[k]) / (natural + fishing[k])
        d_numbers[k] += d_biomass[(k + 1) % n] * data.gain * survival[k]
    d_numbers[0] += d_first_numbers
    d_numbers = _cycle_adjoint(survival, 1.0, d_numbers)

    d_natural = -0.5 * d_catch * cycle.catch
    for k in range(n):
        total, following = natural + fishing[k], (k + 1) % n
        d_shares[k] += d_numbers[k] + data.recruit_weight * d_biomass[k]
        d_survival = d_numbers[following] * numbers[k]
        d_survival += d_biomass[following] * (data.gain * numbers[k] + data.rho * biomass[k])
        midpoint_slope = (survival[k] - (1 - survival[k]) / total) / total
        d_total = d_spawners * data.spawning[k] * numbers[k] * midpoint_slope
        d_total -= d_survival * survival[k]
        d_natural += d_total
        d_fishing[k] = d_total + d_landed * math.exp(-fishing[k]) * biomass[k]
    return d_natural, d_fishing
