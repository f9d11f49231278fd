"""The stock that one recruit a year sustains, as an exact annual cycle, and its adjoint.

No animal shrinks, so each cell depends only on itself and on smaller ones. The cycle is solved one
cell at a time, from the smallest.
"""

import numpy as np

from analysis.arrays import Array, Matrix
from analysis.compiled import kernel
from analysis.models.length_structured.layout import Data


@kernel
def per_recruit(data: Data, shares: Array, survival: Matrix) -> Matrix:
    """Numbers by step and cell, just after recruits arrive, given the survival of each."""
    (steps, cells), bands = survival.shape, data.growth
    numbers, moving = np.zeros((steps, cells)), np.zeros((steps, cells))
    inflow, staying = np.empty(steps), np.empty(steps)
    for j in range(data.sexes * data.sizes.size):
        level, decay = 0.0, 1.0
        for k in range(steps):
            grown = 0.0
            for d in range(1, min(bands.shape[1], j % data.sizes.size + 1)):
                grown += bands[k, d, j] * moving[k, j - d]
            inflow[k] = grown * (survival[k, j] if data.grows_first else 1.0)
            inflow[k] += shares[k + 1 - steps] * data.recruit_sizes[j]
            staying[k] = bands[k, 0, j] * survival[k, j]
            level, decay = level * staying[k] + inflow[k], decay * staying[k]
        level /= 1 - decay
        for k in range(steps):
            numbers[k, j] = level
            moving[k, j] = level * (1.0 if data.grows_first else survival[k, j])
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
    """Add to the last two, for a cycle in which every step's survival is `natural`."""
    (steps, cells), bands = numbers.shape, data.growth
    d_grown, outflow = np.zeros((steps, cells)), np.empty(steps)
    for j in range(data.sexes * data.sizes.size - 1, -1, -1):
        level, decay = 0.0, 1.0
        for k in range(steps - 1, -1, -1):
            d_moving = 0.0
            for d in range(1, min(bands.shape[1], data.sizes.size - j % data.sizes.size)):
                d_moving += bands[k, d, j + d] * d_grown[k, j + d]
            outflow[k] = d_numbers[k, j] + d_moving * (1.0 if data.grows_first else natural[j])
            staying = bands[k, 0, j] * natural[j]
            level, decay = level * staying + outflow[k], decay * staying
        level /= 1 - decay
        for k in range(steps - 1, -1, -1):
            d_grown[k, j] = level * (natural[j] if data.grows_first else 1.0)
            level = level * bands[k, 0, j] * natural[j] + outflow[k]
            d_shares[k] += level * data.recruit_sizes[j]
            if data.grows_first:
                d_log_natural[j] += level * (numbers[k, j] - shares[k] * data.recruit_sizes[j])
            else:
                d_log_natural[j] += (level - d_numbers[k, j]) * numbers[k, j]
