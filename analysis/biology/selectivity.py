"""Curves of selectivity at size, each with its slopes against its parameters."""

import math

import numpy as np

from analysis.arrays import Array, Matrix
from analysis.compiled import kernel

_LOG_19 = math.log(19)


@kernel
def logistic(sizes: Array, l50: float, slope: float) -> Matrix:
    """Selectivity that rises through 50% at `l50` (Lovett et al. 2020, Equation 17).

    `sizes` has shape (classes,). `l50` is in the same unit, and `slope` is per that unit. The
    result has shape (3, classes): the curve, then its derivatives for `l50` and for `slope`.
    """
    curve = np.empty((3, sizes.size))
    for i in range(sizes.size):
        value = 1 / (1 + math.exp(slope * (l50 - sizes[i])))
        curve[0, i] = value
        curve[1, i] = -slope * value * (1 - value)
        curve[2, i] = (sizes[i] - l50) * value * (1 - value)
    return curve


@kernel
def dome(sizes: Array, rising: float, falling: float, width: float, asymptote: float) -> Matrix:
    """Selectivity that rises and then falls towards `asymptote`, scaled to 1 in its best class.

    It is Equation 18 of Lovett et al. (2020), with the sign that makes the second limb fall.
    `rising` and `falling` are the midpoints of the limbs, and `width` is the distance from 50% to
    95% on each. All three are in the unit of `sizes`, which has shape (classes,). The result has
    shape (5, classes): the curve, then its derivatives for the four parameters in order.
    """
    # 1. The two limbs.
    up = logistic(sizes, l50=rising, slope=_LOG_19 / width)
    down = logistic(sizes, l50=falling, slope=-_LOG_19 / width)

    # 2. Their product and its derivatives, and the class in which it peaks.
    curve = np.empty((5, sizes.size))
    top = 0
    for i in range(sizes.size):
        limb = asymptote + (1 - asymptote) * down[0, i]
        by_down = (1 - asymptote) * up[0, i]
        curve[0, i] = up[0, i] * limb
        curve[1, i] = up[1, i] * limb
        curve[2, i] = by_down * down[1, i]
        curve[3, i] = (by_down * down[2, i] - up[2, i] * limb) * _LOG_19 / width**2
        curve[4, i] = up[0, i] * (1 - down[0, i])
        if curve[0, i] > curve[0, top]:
            top = i

    # 3. Divide by the peak. The derivatives follow the quotient rule.
    peak = curve[:, top].copy()
    for i in range(sizes.size):
        curve[0, i] /= peak[0]
        for row in range(1, 5):
            curve[row, i] = (curve[row, i] - curve[0, i] * peak[row]) / peak[0]
    return curve
