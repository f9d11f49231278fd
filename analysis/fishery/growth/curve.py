"""Seasonal von Bertalanffy growth that stops, and does not reverse, in the cold months."""

from typing import Any

import numpy as np

from analysis.core.arrays import Array


def rate(t: Any, k: Any, cosine: Any, sine: Any) -> Array:
    """Give the growth rate g, per year, at `t` years from 1 January.

        g(t) = max(k + cosine cos(2 pi t) + sine sin(2 pi t), 0)

    This is the rate of Sumpton et al. (2015), Appendix 1. `k`, `cosine` and `sine` are per year,
    and all of the arguments broadcast together.
    """
    return np.maximum(k + cosine * np.cos(2 * np.pi * t) + sine * np.sin(2 * np.pi * t), 0)


def accumulated(t: Any, k: Any, cosine: Any, sine: Any) -> Array:
    """Integrate `rate` up to `t` years, from an arbitrary start. The result has no unit."""
    # 1. Write the rate as k + amplitude cos(angle), which is positive while |angle| < growing.
    amplitude = np.hypot(cosine, sine)
    growing = np.arccos(-k / np.maximum(amplitude, k))

    # 2. Split the time into whole years and an angle from the peak, held to the growing season.
    years, angle = np.divmod(2 * np.pi * t - np.arctan2(sine, cosine) + np.pi, 2 * np.pi)
    angle = np.clip(angle - np.pi, -growing, growing)

    # 3. Integrate each part of the rate over the whole seasons and the last, partial one.
    steady = k * (2 * years * growing + angle)
    seasonal = amplitude * (2 * years * np.sin(growing) + np.sin(angle))
    return (steady + seasonal) / (2 * np.pi)


def mean_size(start: Any, end: Any, size: Any, l_inf: Any, *rates: Any) -> Array:
    """Give the mean size at time `end` of animals that had this `size` at time `start`.

        L(end) = l_inf - (l_inf - size) exp(-(the integral of g from start to end))

    Times are in years from 1 January, and the result is in the unit of `size` and `l_inf`. `rates`
    are the `k`, `cosine` and `sine` of `rate`.
    """
    return l_inf - (l_inf - size) * np.exp(accumulated(start, *rates) - accumulated(end, *rates))
