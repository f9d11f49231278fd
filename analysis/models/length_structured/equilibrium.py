"""The stock that one recruit a year sustains, as an exact annual cycle, and its adjoint.

No animal shrinks, so each cell depends only on itself and on smaller ones. The cycle is solved one
cell at a time, from the smallest.
"""

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.core.compiled import kernel
from analysis.models.length_structured.layout import Data


@kernel
def per_recruit(data: Data, shares: Array, survival: Matrix) -> Matrix:
    """The cycle of Equation 8: animals by step and cell, just after that step's recruits arrive.

    `shares` is the share of the year's recruits in each step, and `survival` is (steps, cells).
    """
    steps, cells = survival.shape
    classes = data.sizes.size
    bands = data.growth
    numbers = np.zeros((steps, cells))
    moving = np.zeros((steps, cells))  # the animals that growth acts on
    inflow = np.empty(steps)
    staying = np.empty(steps)
    for j in range(data.sexes * classes):
        # Step 1: follow the cell through a year from empty, as recruits and smaller animals enter.
        level = 0.0
        staying_a_year = 1.0
        for k in range(steps):
            grown = 0.0
            for d in range(1, min(bands.shape[1], j % classes + 1)):
                grown += bands[k, d, j] * moving[k, j - d]
            inflow[k] = grown * survival[k, j] if data.grows_first else grown
            inflow[k] += shares[k + 1 - steps] * data.recruit_sizes[j]  # the next step's, in a ring
            staying[k] = bands[k, 0, j] * survival[k, j]
            level = level * staying[k] + inflow[k]
            staying_a_year *= staying[k]

        # Step 2: add what remains of every earlier year, which is a geometric series.
        level /= 1 - staying_a_year

        # Step 3: follow the cell through the year again, from that level.
        for k in range(steps):
            numbers[k, j] = level
            moving[k, j] = level if data.grows_first else level * survival[k, j]
            level = level * staying[k] + inflow[k]
    return numbers


@kernel
def unfished_adjoint(
    data: Data,
    shares: Array,
    natural: Array,
    numbers: Matrix,
    d_numbers: Matrix,
    d_shares: Array,
    d_log_natural: Array,
) -> None:
    """Reverse `per_recruit`, which gave `numbers` when each step's survival was `natural`.

    It adds to `d_shares` and `d_log_natural`. The derivatives form an annual cycle too, which runs
    back through the year and from the largest cell.
    """
    steps, cells = numbers.shape
    classes = data.sizes.size
    bands = data.growth
    d_grown = np.zeros((steps, cells))
    outflow = np.empty(steps)
    for j in range(data.sexes * classes - 1, -1, -1):
        # Reverse step 3: gather a year of derivatives, the cell's own and those of larger cells.
        level = 0.0
        staying_a_year = 1.0
        for k in range(steps - 1, -1, -1):
            d_moving = 0.0
            for d in range(1, min(bands.shape[1], classes - j % classes)):
                d_moving += bands[k, d, j + d] * d_grown[k, j + d]
            if not data.grows_first:
                d_moving *= natural[j]
            outflow[k] = d_numbers[k, j] + d_moving
            staying = bands[k, 0, j] * natural[j]
            level = level * staying + outflow[k]
            staying_a_year *= staying

        # Reverse step 2, the geometric series.
        level /= 1 - staying_a_year

        # Reverse step 1: pass the derivatives to the inflow from growth, recruits and survival.
        for k in range(steps - 1, -1, -1):
            d_grown[k, j] = level * natural[j] if data.grows_first else level
            level = level * bands[k, 0, j] * natural[j] + outflow[k]
            d_shares[k] += level * data.recruit_sizes[j]
            if data.grows_first:
                d_log_natural[j] += level * (numbers[k, j] - shares[k] * data.recruit_sizes[j])
            else:
                d_log_natural[j] += (level - d_numbers[k, j]) * numbers[k, j]
