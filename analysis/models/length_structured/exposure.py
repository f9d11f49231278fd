"""How much of each cell every subset of the fleets can take, and the adjoint.

`harvest` explains why the fleets are taken in subsets. A name `d_x` holds d(objective)/dx.
"""

from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Cube, Matrix
from analysis.core.compiled import kernel
from analysis.models.length_structured.layout import NUMBERS, WEIGHT, Data
from analysis.models.length_structured.subsets import alone, joined


class Exposure(NamedTuple):
    """What the fleets can take under each period's rules."""

    overlap: Cube
    """(periods, subsets, cells): the product of selectivity times retention over the subset."""
    landing: Cube
    """(periods, 2 * subsets, cells): the overlap times survival to mid-step. Row
    `unit * subsets + subset` is in kg or in animals, as `unit` is `WEIGHT` or `NUMBERS`."""


@kernel
def exposure(data: Data, selectivity: Matrix, half_survival: Array) -> Exposure:
    """The parts of Equations 15 and 16 that do not depend on the stock.

    `selectivity` is (gears, cells), and `half_survival` is each cell's survival to mid-step.
    """
    periods, fleets, cells = data.retention.shape
    subsets = data.partition.size
    overlap = np.ones((periods, subsets, cells))
    landing = np.empty((periods, 2 * subsets, cells))
    for p in range(periods):
        # Step 1: join each fleet to every subset of the fleets before it.
        for f in range(fleets):
            for others in range(alone(f)):
                for j in range(cells):
                    share = selectivity[f, j] * data.retention[p, f, j]
                    overlap[p, joined(others, f), j] = overlap[p, others, j] * share

        # Step 2: count and weigh what is alive in mid-step.
        for subset in range(subsets):
            for j in range(cells):
                animals = overlap[p, subset, j] * half_survival[j]
                landing[p, NUMBERS * subsets + subset, j] = animals
                landing[p, WEIGHT * subsets + subset, j] = animals * data.weight[j]
    return Exposure(overlap=overlap, landing=landing)


@kernel
def exposure_adjoint(
    data: Data,
    selectivity: Matrix,
    half_survival: Array,
    exposed: Exposure,
    d_exposed: Exposure,
    d_selectivity: Matrix,
    d_log_natural: Array,
) -> None:
    """Reverse `exposure`: add to `d_selectivity` and `d_log_natural`, using up `d_exposed`.

    `d_log_natural` is for the log of each cell's natural survival over a whole step.
    """
    periods, fleets, cells = data.retention.shape
    subsets = data.partition.size
    overlap = exposed.overlap
    d_overlap = d_exposed.overlap
    d_landing = d_exposed.landing
    for p in range(periods):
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
                for j in range(cells):
                    d_kept = d_overlap[p, joined(others, f), j] * data.retention[p, f, j]
                    d_overlap[p, others, j] += d_kept * selectivity[f, j]
                    d_selectivity[f, j] += d_kept * overlap[p, others, j]
