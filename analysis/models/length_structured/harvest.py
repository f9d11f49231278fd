"""Harvest rates of competing fleets in one step (Equations 15 and 16), and their adjoint.

Fleet f takes the share a[f] u[f] of a cell, where a is selectivity times retention, and the cell
loses 1 - prod(1 - a u). Expanded, that loss has one term for each subset of the fleets:
prod(u) prod(a) over the subset, with alternating signs. With two fleets it is

    a1 u1 + a2 u2 - a1 a2 u1 u2.

Each term is divided equally among the fleets in its subset, so landings add up to the loss exactly.
The stock then enters only through one sum for each subset, and the iteration for u needs no loop
over cells.

Where released animals die, a is the share that the fleet kills. Its landings are its part of each
term with the share that it lands in place of its own a, so it has sums of its own.

A name `d_x` holds d(objective)/dx.
"""

import math
from typing import NamedTuple

from analysis.core.arrays import Array, Integers, Matrix
from analysis.core.compiled import add_scaled, dot, vector_kernel
from analysis.models.length_structured.exposure import (  # noqa: F401 (released under this module)
    Exposure,
    exposure,
    exposure_adjoint,
)
from analysis.models.length_structured.layout import NOT_DRIVEN
from analysis.models.length_structured.subsets import (
    EMPTY,
    alone,
    includes,
    joined,
    next_with,
    without,
)
from analysis.models.protocol import HARVEST_CAP

MOST_ITERATIONS = 500
RATE_TOLERANCE = 1e-14
SLOPE_TOLERANCE = 1e-12


class Fleets(NamedTuple):
    """What stays the same about the fleets from step to step. `layout.Data` describes each."""

    kind: Integers
    driven: Integers
    partition: Array
    catch_sd: float


class Harvest(NamedTuple):
    """The fishing in one step. `solve` fills in the last three, which arrive as zeros."""

    catch: Array
    """By fleet: its catch in kg or animals, or its effort."""
    sums: Array
    """By row of `Exposure.landing`: that row summed over the stock."""
    products: Array
    """By subset: the product of its fleets' harvest rates. A fleet's own is at `alone(fleet)`."""
    available: Array
    """By fleet, in its own unit: the stock that it meets, once the others have had their share."""


class HarvestSlopes(NamedTuple):
    """Derivatives for one step. `solve_adjoint` reads the first two and fills in the others."""

    landed: Array
    """By fleet: for what it lands, if effort drives it."""
    log_rates: Array
    """By fleet: for the log of its rate. If effort drives it, this ends as the whole derivative."""
    available: Array
    """For `Harvest.available`."""
    sums: Array
    """For `Harvest.sums`."""


@vector_kernel
def solve(fleets: Fleets, given: Array, landing: Matrix, numbers: Array, step: Harvest) -> float:
    """Find the harvest rates that land each fleet's catch, and fill in `step`.

    `given` is the rate of each fleet that effort drives, and zero for the others. `landing` is the
    period's `Exposure.landing`, and `numbers` the animals in each cell at the start of the step.
    Returns half the sum of the squared logs of any catches over the most that the cap allows.
    """
    # Step 1: sum the stock that each subset of the working fleets can take.
    subsets = fleets.partition.size
    for kind in range(step.sums.size // subsets):
        if _is_needed(kind, fleets.kind, step.catch):
            for subset in range(1, subsets):
                if _all_fishing(subset, step.catch):
                    row = kind * subsets + subset
                    step.sums[row] = dot(numbers, landing[row])

    # Step 2: settle each fleet's rate, given what the others leave to it.
    _settle_rates(fleets, given, step)

    # Step 3: measure any catch that the stock cannot supply.
    penalty = 0.0
    for f in range(step.catch.size):
        most = HARVEST_CAP * step.available[f]
        if given[f] == 0 and step.catch[f] > most:
            penalty += 0.5 * math.log(step.catch[f] / most) ** 2
    return penalty


@vector_kernel
def _is_needed(kind: int, kinds: Integers, catch: Array) -> bool:
    """Whether any fleet that is fishing needs this kind of sum."""
    for f in range(catch.size):  # noqa: SIM110 (numba compiles no generators)
        if catch[f] > 0 and kinds[f] == kind:
            return True
    return False


@vector_kernel
def _all_fishing(subset: int, catch: Array) -> bool:
    """Whether every fleet in the subset is fishing. If one is not, the subset takes nothing."""
    for f in range(catch.size):  # noqa: SIM110 (numba compiles no generators)
        if includes(subset, f) and catch[f] == 0:
            return False
    return True


@vector_kernel
def _settle_rates(fleets: Fleets, given: Array, step: Harvest) -> None:
    """Update each fleet's rate in turn until none changes, filling `products` and `available`."""
    step.products[EMPTY] = 1.0
    solving = 0
    for f in range(step.catch.size):
        if given[f] != 0:
            _set_rate(f, given[f], step.products)
        elif step.catch[f] != 0:
            solving += 1

    for _ in range(MOST_ITERATIONS):
        settled = _update_rates(fleets, given, step)
        if settled or solving == 1:  # one fleet alone has no rival to wait for
            break

    for f in range(step.catch.size):
        if given[f] != 0:
            step.available[f] = _available(f, fleets, step)


@vector_kernel
def _update_rates(fleets: Fleets, given: Array, step: Harvest) -> bool:
    """Give each fleet in turn the rate that lands its catch, and say whether none has changed."""
    settled = True
    for f in range(step.catch.size):
        if given[f] == 0 and step.catch[f] != 0:
            step.available[f] = _available(f, fleets, step)
            rate = min(step.catch[f] / step.available[f], HARVEST_CAP)
            if abs(rate - step.products[alone(f)]) > RATE_TOLERANCE * rate:
                settled = False
            _set_rate(f, rate, step.products)
    return settled


@vector_kernel
def _available(f: int, fleets: Fleets, step: Harvest) -> float:
    """Fleet f's share of the term of every subset that it is in, for a rate of 1."""
    subsets = fleets.partition.size
    sums = step.sums[fleets.kind[f] * subsets :]
    available = 0.0
    subset = alone(f)
    while subset < subsets:
        available += fleets.partition[subset] * step.products[without(subset, f)] * sums[subset]
        subset = next_with(subset, f)
    return available


@vector_kernel
def _set_rate(f: int, rate: float, products: Array) -> None:
    """Put fleet f's harvest rate into the product of every subset that it is in."""
    subset = alone(f)
    while subset < products.size:
        products[subset] = products[without(subset, f)] * rate
        subset = next_with(subset, f)


@vector_kernel
def solve_adjoint(fleets: Fleets, step: Harvest, d: HarvestSlopes) -> None:
    """Reverse steps 3 and 2 of `solve`, by differentiating the solution and not the iteration.

    It fills in `d.available` and `d.sums`, with the derivative of the catch penalty included. The
    caller reverses step 1.
    """
    _settle_slopes(fleets, step, d)

    subsets = fleets.partition.size
    d.sums.fill(0.0)
    for f in range(step.catch.size):
        # A rate that effort sets acts on the fleet's own landings, and on its rivals.
        if fleets.driven[f] != NOT_DRIVEN:
            d.log_rates[f] += d.available[f] * step.available[f]
            d.log_rates[f] += _through_rivals(f, fleets, step, d.available)

        # Reverse the sum over subsets that gave the stock available to the fleet.
        for subset in range(alone(f), subsets):
            if includes(subset, f):
                share = fleets.partition[subset] * step.products[without(subset, f)]
                d.sums[fleets.kind[f] * subsets + subset] += d.available[f] * share


@vector_kernel
def _settle_slopes(fleets: Fleets, step: Harvest, d: HarvestSlopes) -> None:
    """Reverse `_settle_rates`: update each fleet's `d.available` in turn until none changes."""
    d.available.fill(0.0)
    solving = 0
    for f in range(step.catch.size):
        if step.catch[f] == 0:
            continue
        most = HARVEST_CAP * step.available[f]
        if fleets.driven[f] != NOT_DRIVEN:
            # The rate is given, so the available stock moves only what is landed.
            d.available[f] = d.landed[f] * step.products[alone(f)]
        elif step.catch[f] > most:
            # The rate is at its cap, so the available stock moves only the penalty.
            excess = math.log(step.catch[f] / most)
            d.available[f] = -excess / (fleets.catch_sd**2 * step.available[f])
        else:
            solving += 1

    for _ in range(MOST_ITERATIONS):
        settled = True
        for f in range(step.catch.size):
            is_capped = step.catch[f] > HARVEST_CAP * step.available[f]
            if step.catch[f] == 0 or fleets.driven[f] != NOT_DRIVEN or is_capped:
                continue
            # The rate is the catch over the available stock.
            d_log_rate = d.log_rates[f] + _through_rivals(f, fleets, step, d.available)
            slope = -d_log_rate / step.available[f]
            if abs(slope - d.available[f]) > SLOPE_TOLERANCE * abs(slope):
                settled = False
            d.available[f] = slope
        if settled or solving == 1:
            break


@vector_kernel
def _through_rivals(f: int, fleets: Fleets, step: Harvest, d_available: Array) -> float:
    """The derivative for the log of fleet f's rate, through what it leaves to the other fleets."""
    subsets = fleets.partition.size
    total = 0.0
    for rival in range(d_available.size):
        if rival == f:
            continue
        sums = step.sums[fleets.kind[rival] * subsets :]
        shared = 0.0
        subset = joined(alone(f), rival)
        while subset < subsets:
            share = fleets.partition[subset] * step.products[without(subset, rival)]
            shared += share * sums[subset]
            subset = joined(next_with(subset, f), rival)
        total += d_available[rival] * shared
    return total


@vector_kernel
def escapement(partition: Array, overlap: Matrix, products: Array, result: Array) -> None:
    """Fill `result` with the share of each cell that the fleets leave, prod(1 - a u).

    `overlap` is (subsets, cells) for the period, and `products` is the step's `Harvest.products`.
    """
    result.fill(1.0)
    for subset in range(1, partition.size):
        if products[subset] != 0:
            factor = -math.copysign(products[subset], partition[subset])
            add_scaled(result, factor, overlap[subset])


@vector_kernel
def escapement_adjoint(
    partition: Array,
    overlap: Matrix,
    products: Array,
    d_result: Array,
    d_overlap: Matrix,
    d_log_rates: Array,
) -> None:
    """Reverse `escapement`: add to `d_overlap`, and to each fleet's `d_log_rates`."""
    for subset in range(1, partition.size):
        if products[subset] != 0:
            factor = -math.copysign(products[subset], partition[subset])
            add_scaled(d_overlap[subset], factor, d_result)
            d_log_product = factor * dot(d_result, overlap[subset])
            for f in range(d_log_rates.size):
                if includes(subset, f):
                    d_log_rates[f] += d_log_product
