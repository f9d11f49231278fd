"""Selectivity at size. Row 0 of each result is the curve, and the others its slopes."""

import math

import numpy as np

from analysis.arrays import Array, Matrix
from analysis.compiled import kernel

_LOG_19 = math.log(19)


@kernel
def logistic(sizes: Array, l50: float, slope: float) -> Matrix:
    """Lovett et al. (2020), Equation 17."""
    curve = np.empty((3, sizes.size))
    for i in range(sizes.size):
        curve[0, i] = value = 1 / (1 + math.exp(slope * (l50 - sizes[i])))
        curve[1, i] = -slope * value * (1 - value)
        curve[2, i] = (sizes[i] - l50) * value * (1 - value)
    return curve


@kernel
def dome(sizes: Array, rising: float, falling: float, width: float, asymptote: float) -> Matrix:
    """Their Equation 18, with the sign that makes it fall, and scaled to 1 in its best class."""
    up, down = logistic(sizes, rising, _LOG_19 / width), logistic(sizes, falling, -_LOG_19 / width)
    curve, top = np.empty((5, sizes.size)), 0
    for i in range(sizes.size):
        limb, by_down = asymptote + (1 - asymptote) * down[0, i], (1 - asymptote) * up[0, i]
        curve[0, i] = up[0, i] * limb
        curve[1, i] = up[1, i] * limb
        curve[2, i] = by_down * down[1, i]
        curve[3, i] = (by_down * down[2, i] - up[2, i] * limb) * _LOG_19 / width**2
        curve[4, i] = up[0, i] * (1 - down[0, i])
        if curve[0, i] > curve[0, top]:
            top = i
    peak = curve[:, top].copy()
    for i in range(sizes.size):
        curve[0, i] /= peak[0]
        for row in range(1, 5):
            curve[row, i] = (curve[row, i] - curve[0, i] * peak[row]) / peak[0]
    return curve
