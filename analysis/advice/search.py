"""One-dimensional searches, run for many parameter vectors at once."""

import math
from collections.abc import Callable

import numpy as np
from scipy.optimize.elementwise import find_root

from analysis.arrays import Array, Integers

_GOLDEN = (math.sqrt(5) - 1) / 2


def crossing(rising: Callable[[Array], Array], lower: Array, upper: Array) -> Array:
    """Where a rising function reaches zero; `upper` if it never does."""
    trial = upper.copy()

    def unsolved(x: Array, which: Integers) -> Array:
        trial[which] = x
        return rising(trial)[which]

    found = find_root(
        unsolved, (lower, upper), args=(np.arange(upper.size),), tolerances={"xrtol": 1e-11}
    )
    return np.where(found.success, found.x, np.where(found.f_bracket[0] > 0, lower, upper))


def peak(function: Callable[[Array], Array], lower: Array, upper: Array) -> Array:
    """Where a function with one peak between the limits has it, by golden section."""
    left, right = upper - _GOLDEN * (upper - lower), lower + _GOLDEN * (upper - lower)
    at_left, at_right = function(left), function(right)
    for _ in range(36):
        falls = at_left >= at_right
        lower, upper = np.where(falls, lower, left), np.where(falls, right, upper)
        new = np.where(falls, upper - _GOLDEN * (upper - lower), lower + _GOLDEN * (upper - lower))
        at_new = function(new)
        left, right = np.where(falls, new, right), np.where(falls, left, new)
        at_left, at_right = np.where(falls, at_new, at_right), np.where(falls, at_left, at_new)
    return (lower + upper) / 2
