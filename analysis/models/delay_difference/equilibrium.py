"""The stock that one recruit a year sustains, as an exact annual cycle, and its adjoint.

Equation numbers are those of Wickens et al. (2023), who reach this state by simulation (E.19 to
E.26). A name `d_x` holds d(objective)/dx.
"""

import math
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array
from analysis.core.compiled import kernel
from analysis.models.delay_difference.layout import Data


class PerRecruit(NamedTuple):
    """The annual cycle that one recruit a year sustains under steady mortality."""

    survival: Array  # (steps,) the share that survives each step
    numbers: Array  # (steps,) animals at the start of each step, recruits included
    biomass: Array  # (steps,) their weight, in kg
    spawners: float  # a year's spawning output, in females
    catch: float  # a year's catch, in kg


class PerRecruitSeeds(NamedTuple):
    """The objective's derivatives for the parts of a `PerRecruit` that the model goes on to use."""

    first_numbers: float
    first_biomass: float
    biomass: float  # for that of every step, the first included
    spawners: float
    catch: float


@kernel
def _cycle(survival: Array, scale: float, inflow: Array) -> Array:
    """The periodic solution of x[k + 1] = scale * survival[k] * x[k] + inflow[k + 1].

    Every array has shape (steps,), and x is in the unit of `inflow`.
    """
    steps = inflow.size

    # What one year's inflow leaves at the next year's start, and the share of that which remains
    # after a further year.
    level = 0.0
    decay = 1.0
    for k in range(steps):
        level = scale * survival[k] * level + inflow[(k + 1) % steps]
        decay *= scale * survival[k]

    # All earlier years sum as a geometric series, and the other steps follow from the first.
    x = np.empty(steps)
    x[0] = level / (1 - decay)
    for k in range(1, steps):
        x[k] = scale * survival[k - 1] * x[k - 1] + inflow[k]
    return x


@kernel
def _cycle_adjoint(survival: Array, scale: float, d_x: Array) -> Array:
    """Reverse `_cycle`, and return the derivative for its `inflow`, of shape (steps,).

    That derivative obeys the same recurrence with time running backwards, so it is solved alike.
    """
    steps = d_x.size
    level = 0.0
    decay = 1.0
    for k in range(steps - 1, -1, -1):
        level = d_x[k] + scale * survival[k] * level
        decay *= scale * survival[k]

    d_inflow = np.empty(steps)
    d_inflow[0] = level / (1 - decay)
    for k in range(steps - 1, 0, -1):
        d_inflow[k] = d_x[k] + scale * survival[k] * d_inflow[(k + 1) % steps]
    return d_inflow


@kernel
def per_recruit(data: Data, shares: Array, natural: float, fishing: Array) -> PerRecruit:
    """The annual cycle that one recruit a year sustains.

    `shares` is the part of that recruit which arrives in each step. `natural` and `fishing` are
    instantaneous mortalities per step. Both arrays have shape (steps,).
    """
    steps = shares.size

    # 1. Survival through each step.
    survival = np.empty(steps)
    for k in range(steps):
        survival[k] = math.exp(-natural - fishing[k])

    # 2. Numbers (E.2).
    numbers = _cycle(survival, scale=1.0, inflow=shares)

    # 3. Biomass (E.1), which gains from the growth of survivors and from recruits.
    inflow = np.empty(steps)
    for k in range(steps):
        inflow[k] = data.gain * survival[k - 1] * numbers[k - 1] + data.recruit_weight * shares[k]
    biomass = _cycle(survival, scale=data.rho, inflow=inflow)

    # 4. Spawning output (E.8), and the catch, which follows half a step of natural mortality.
    spawners = 0.0
    catch = 0.0
    for k in range(steps):
        spawners += data.spawning[k] * numbers[k] * (1 - survival[k]) / (natural + fishing[k])
        harvest = -math.expm1(-fishing[k])
        catch += harvest * biomass[k]
    catch *= math.exp(-natural / 2)

    return PerRecruit(
        survival=survival, numbers=numbers, biomass=biomass, spawners=spawners, catch=catch
    )


@kernel
def per_recruit_adjoint(
    data: Data,
    natural: float,
    fishing: Array,
    cycle: PerRecruit,
    seeds: PerRecruitSeeds,
    d_shares: Array,
) -> tuple[float, Array]:
    """Reverse `per_recruit`, whose result was `cycle`.

    It returns the derivatives for `natural` and `fishing`, and adds to `d_shares`. Every array
    has shape (steps,).
    """
    d_first_numbers, d_first_biomass, d_every_biomass, d_spawners, d_catch = seeds
    steps = fishing.size
    survival = cycle.survival
    numbers = cycle.numbers
    biomass = cycle.biomass

    # Reverse the catch of step 4, and then step 3, the cycle of biomass.
    d_landed = d_catch * math.exp(-natural / 2)
    d_biomass = np.empty(steps)
    for k in range(steps):
        d_biomass[k] = d_every_biomass - d_landed * math.expm1(-fishing[k])
    d_biomass[0] += d_first_biomass
    d_biomass = _cycle_adjoint(survival, scale=data.rho, d_x=d_biomass)

    # Reverse the spawning of step 4 and the growth of step 3, then step 2, the cycle of numbers.
    d_numbers = np.empty(steps)
    for k in range(steps):
        d_numbers[k] = d_spawners * data.spawning[k] * (1 - survival[k]) / (natural + fishing[k])
        d_numbers[k] += d_biomass[(k + 1) % steps] * data.gain * survival[k]
    d_numbers[0] += d_first_numbers
    d_numbers = _cycle_adjoint(survival, scale=1.0, d_x=d_numbers)

    # Recruits feed both cycles.
    for k in range(steps):
        d_shares[k] += d_numbers[k] + data.recruit_weight * d_biomass[k]

    # Reverse step 1, survival, together with the direct part that mortality has in step 4.
    d_natural = -0.5 * d_catch * cycle.catch
    d_fishing = np.empty(steps)
    for k in range(steps):
        total = natural + fishing[k]
        following = (k + 1) % steps
        d_survival = d_numbers[following] * numbers[k]
        d_survival += d_biomass[following] * (data.gain * numbers[k] + data.rho * biomass[k])
        midpoint_slope = (survival[k] - (1 - survival[k]) / total) / total
        d_total = d_spawners * data.spawning[k] * numbers[k] * midpoint_slope
        d_total -= d_survival * survival[k]
        d_natural += d_total
        d_fishing[k] = d_total + d_landed * math.exp(-fishing[k]) * biomass[k]
    return d_natural, d_fishing
