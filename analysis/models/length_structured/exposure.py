"""How much of each cell every subset of the fleets can take, and the adjoint.

`harvest` explains why the fleets are taken in subsets. A name `d_x` holds d(objective)/dx.
"""

from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Cube, Matrix
from analysis.core.compiled import add_product, kernel, vector_kernel
from analysis.models.length_structured.layout import NUMBERS, OWN_KINDS, WEIGHT, Data
from analysis.models.length_structured.subsets import alone, includes, joined, without
from analysis.models.sized.fates import Fates


class Exposure(NamedTuple):
    """What the fleets can take under each period's rules."""

    overlap: Cube
    """(periods, subsets, cells): the product over the subset of the share that each fleet kills."""
    landing: Cube
    """(periods, kinds * subsets, cells): the overlap times survival to mid-step. Row
    `kind * subsets + subset` is in kg or in animals, as `kind` is `WEIGHT` or `NUMBERS`. For a
    fleet's own kind it is in the fleet's unit, and that fleet's factor is the share it lands."""


@kernel
def exposure(data: Data, shares: Fates, half_survival: Array) -> Exposure:
    """The parts of Equations 15 and 16 that do not depend on the stock.

    `half_survival` is each cell's survival to mid-step.
    """
    periods, fleets, cells = data.retention.shape
    subsets = data.partition.size
    kinds = OWN_KINDS
    for kind in data.kind:
        kinds = max(kinds, kind + 1)
    overlap = np.ones((periods, subsets, cells))
    landing = np.empty((periods, kinds * subsets, cells))
    for p in range(periods):
        # Step 1: join each fleet to every subset of the fleets before it.
        for f in range(fleets):
            for others in range(alone(f)):
                for j in range(cells):
                    overlap[p, joined(others, f), j] = overlap[p, others, j] * shares.dead[p, f, j]

        # Step 2: count and weigh what is alive in mid-step.
        for subset in range(subsets):
            for j in range(cells):
                animals = overlap[p, subset, j] * half_survival[j]
                landing[p, NUMBERS * subsets + subset, j] = animals
                landing[p, WEIGHT * subsets + subset, j] = animals * data.weight[j]

        # Step 3: the rows of each fleet that kills more than it lands.
        for f in range(fleets):
            if data.kind[f] >= OWN_KINDS:
                _own_rows(data, f, shares.landed[p, f], landing[p])
    return Exposure(overlap=overlap, landing=landing)


@vector_kernel
def _own_rows(data: Data, f: int, landed: Array, landing: Matrix) -> None:
    """Fill in a fleet's own rows of `landing`, from those of the subsets without it."""
    subsets = data.partition.size
    for subset in range(subsets):
        row = landing[data.kind[f] * subsets + subset]
        row.fill(0.0)
        if includes(subset, f):
            add_product(row, 1.0, landed, landing[data.unit[f] * subsets + without(subset, f)])


@vector_kernel
def _own_rows_adjoint(
    data: Data, f: int, landed: Array, landing: Matrix, d_landing: Matrix, d_landed: Array
) -> None:
    """Reverse `_own_rows`: add to `d_landed`, and to the other rows of `d_landing`."""
    subsets = data.partition.size
    for subset in range(subsets):
        if includes(subset, f):
            d_row = d_landing[data.kind[f] * subsets + subset]
            others = data.unit[f] * subsets + without(subset, f)
            add_product(d_landed, 1.0, d_row, landing[others])
            add_product(d_landing[others], 1.0, d_row, landed)


@kernel
def exposure_adjoint(
    data: Data,
    shares: Fates,
    half_survival: Array,
    exposed: Exposure,
    d_exposed: Exposure,
    d_log_natural: Array,
) -> tuple[Cube, Cube]:
    """Reverse `exposure`, using up `d_exposed`. Returns the derivatives for `landed` and `dead`.

    It adds to `d_log_natural`, for the log of each cell's natural survival over a whole step.
    """
    periods, fleets, cells = data.retention.shape
    subsets = data.partition.size
    overlap = exposed.overlap
    d_overlap = d_exposed.overlap
    d_landing = d_exposed.landing
    d_landed = np.zeros((periods, fleets, cells))
    d_dead = np.zeros((periods, fleets, cells))
    for p in range(periods):
        # Reverse step 3, the fleets' own rows.
        for f in range(fleets):
            if data.kind[f] >= OWN_KINDS:
                landed = shares.landed[p, f]
                _own_rows_adjoint(data, f, landed, exposed.landing[p], d_landing[p], d_landed[p, f])

        # Reverse step 2, the counting and weighing.
        for subset in range(subsets):
            for j in range(cells):
                d_animals = d_landing[p, NUMBERS * subsets + subset, j]
                d_animals += d_landing[p, WEIGHT * subsets + subset, j] * data.weight[j]
                d_overlap[p, subset, j] += d_animals * half_survival[j]
                d_log_natural[j] += 0.5 * d_animals * half_survival[j] * overlap[p, subset, j]

        # Reverse step 1, taking the fleets out from the last.
        for f in range(fleets - 1, -1, -1):
            for others in range(alone(f)):
                d_joined = d_overlap[p, joined(others, f)]
                add_product(d_overlap[p, others], 1.0, d_joined, shares.dead[p, f])
                add_product(d_dead[p, f], 1.0, d_joined, overlap[p, others])
    return d_landed, d_dead
