"""One-dimensional searches, run for many parameter vectors at once."""

import math
from collections.abc import Callable

import numpy as np

from analysis.arrays import Array

_GOLDEN = (math.sqrt(5) - 1) / 2


def crossing(rising: Callable[[Array], Array], lower: Array, upper: Array) -> Array:
    """Where a rising function reaches zero; `upper` if it never does."""
    for _ in range(44):
        middle = (lower + upper) / 2
        short = rising(middle) < 0
        lower, upper = np.where(short, middle, lower), np.where(short, upper, middle)
    return upper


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
