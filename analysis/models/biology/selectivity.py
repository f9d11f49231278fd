"""Curves of selectivity and of retention at size, each with its slopes against its parameters."""

import math

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.core.compiled import kernel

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


@kernel
def retention(sizes: Array, l50: float, width: float, asymptote: float) -> Matrix:
    """The share kept, which rises to `asymptote`: halfway at `l50`, and 95% a `width` later.

    The result has shape (5, classes): the curve, then its derivatives for the three parameters in
    order, and then for an offset that is added to `l50`.
    """
    rising = logistic(sizes, l50=l50, slope=_LOG_19 / width)
    curve = np.empty((5, sizes.size))
    for i in range(sizes.size):
        curve[0, i] = asymptote * rising[0, i]
        curve[1, i] = asymptote * rising[1, i]
        curve[2, i] = -asymptote * rising[2, i] * _LOG_19 / width**2
        curve[3, i] = rising[0, i]
        curve[4, i] = curve[1, i]
    return curve


@kernel
def _limb(distance: float, furthest: float, sd: float, end: float) -> tuple[float, ...]:
    """Half a normal curve, at a `distance` from its top of 1, and its four derivatives.

    Unless `end` is NaN, the curve is rescaled to reach it at the `furthest` distance.
    """
    height = math.exp(-0.5 * (distance / sd) ** 2)
    by_distance = -height * distance / sd**2
    by_sd = height * distance**2 / sd**3
    if math.isnan(end):
        return height, by_distance, 0.0, by_sd, 0.0

    whole_drop = -math.expm1(-0.5 * (furthest / sd) ** 2)
    share_dropped = -math.expm1(-0.5 * (distance / sd) ** 2) / whole_drop
    by_height = (1 - end) / whole_drop
    by_furthest = by_height * share_dropped * (1 - whole_drop) * furthest / sd**2
    return (
        1 - (1 - end) * share_dropped,
        by_height * by_distance,
        by_furthest,
        by_height * by_sd - by_furthest * furthest / sd,
        share_dropped,
    )


@kernel
def double_normal(
    sizes: Array, peak: float, plateau: float, rise: float, fall: float, first: float, last: float
) -> Matrix:
    """Selectivity that is 1 from `peak` for a width of `plateau`, with a normal limb either side.

    `rise` and `fall` are the limbs' standard deviations. `first` and `last` are the values in the
    end classes, or NaN to leave a limb as it falls. The result has shape (7, classes): the curve,
    then its derivatives for the six parameters in order.
    """
    curve = np.zeros((7, sizes.size))
    edge = peak + plateau
    for i in range(sizes.size):
        curve[0, i] = 1.0
        if sizes[i] < peak:
            limb = _limb(peak - sizes[i], peak - sizes[0], rise, first)
            curve[0, i], by_distance, by_furthest, curve[3, i], curve[5, i] = limb
            curve[1, i] = by_distance + by_furthest
        elif sizes[i] > edge:
            limb = _limb(sizes[i] - edge, sizes[-1] - edge, fall, last)
            curve[0, i], by_distance, by_furthest, curve[4, i], curve[6, i] = limb
            curve[1, i] = -by_distance - by_furthest
            curve[2, i] = curve[1, i]
    return curve
