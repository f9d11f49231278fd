"""Seasonal von Bertalanffy growth that stops, and does not reverse, in the cold months."""

from typing import Any

import numpy as np

from analysis.arrays import Array


def rate(t: Any, k: Any, cosine: Any, sine: Any) -> Array:
    """g, per year, at `t` years from 1 January."""
    return np.maximum(k + cosine * np.cos(2 * np.pi * t) + sine * np.sin(2 * np.pi * t), 0)


def accumulated(t: Any, k: Any, cosine: Any, sine: Any) -> Array:
    """The integral of `rate`, from an arbitrary start."""
    amplitude = np.hypot(cosine, sine)
    growing = np.arccos(-k / np.maximum(amplitude, k))
    years, angle = np.divmod(2 * np.pi * t - np.arctan2(sine, cosine) + np.pi, 2 * np.pi)
    angle = np.clip(angle - np.pi, -growing, growing)
    return (
        k * (2 * years * growing + angle)
        + amplitude * (2 * years * np.sin(growing) + np.sin(angle))
    ) / (2 * np.pi)


def mean_size(start: Any, end: Any, size: Any, l_inf: Any, *rates: Any) -> Array:
    """At `end`, of animals of this `size` at `start`. `rates` are those of `rate`."""
    return l_inf - (l_inf - size) * np.exp(accumulated(start, *rates) - accumulated(end, *rates))
