"""One-dimensional searches, run for many parameter vectors at once."""

import math
from collections.abc import Callable

import numpy as np
from scipy.optimize.elementwise import find_root

from analysis.arrays import Array, Integers

_GOLDEN = (math.sqrt(5) - 1) / 2


def crossing(rising: Callable[[Array], Array], lower: Array, upper: Array) -> Array:
    """Find where a rising function reaches zero, or return `upper` if it never does."""
    trial = upper.copy()

    def unsolved(x: Array, which: Integers) -> Array:
        trial[which] = x
        return rising(trial)[which]

    found = find_root(
        unsolved, (lower, upper), args=(np.arange(upper.size),), tolerances={"xrtol": 1e-11}
    )
    nearest_limit = np.where(found.f_bracket[0] > 0, lower, upper)
    return np.where(found.success, found.x, nearest_limit)


def peak(function: Callable[[Array], Array], lower: Array, upper: Array) -> Array:
    """Find the peak of a function that has only one between the limits, by golden section."""
    left = upper - _GOLDEN * (upper - lower)
    right = lower + _GOLDEN * (upper - lower)
    at_left = function(left)
    at_right = function(right)
    for _ in range(36):
        # Drop the end beyond the lower of the two inner points.
        falls = at_left >= at_right
        lower = np.where(falls, lower, left)
        upper = np.where(falls, right, upper)
        # The higher one is kept, and changes sides to make room for a new one.
        kept = np.where(falls, left, right)
        at_kept = np.where(falls, at_left, at_right)
        new = np.where(falls, upper - _GOLDEN * (upper - lower), lower + _GOLDEN * (upper - lower))
        at_new = function(new)
        left = np.where(falls, new, kept)
        right = np.where(falls, kept, new)
        at_left = np.where(falls, at_new, at_kept)
        at_right = np.where(falls, at_kept, at_new)
    return (lower + upper) / 2
