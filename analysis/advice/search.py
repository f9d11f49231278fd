"""One-dimensional searches, run for many parameter vectors at once."""

import math
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq
from scipy.optimize.elementwise import find_root

from analysis.core.arrays import Array, Integers

_GOLDEN = (math.sqrt(5) - 1) / 2
_FIRST_SECTIONS = 10
_FURTHER_SECTIONS = 28
_CLOSER = 0.02
"""The spacing of the second parabola's points, as a share of the first's."""


def crossing(rising: Callable[[Array], Array], lower: Array, upper: Array) -> Array:
    """Find where a rising function reaches zero, or return `upper` if it never does."""
    if upper.size == 1:
        return np.array([_single_crossing(rising, lower[0], upper[0])])
    trial = upper.copy()

    def unsolved(x: Array, which: Integers) -> Array:
        trial[which] = x
        return rising(trial)[which]

    found = find_root(
        unsolved, (lower, upper), args=(np.arange(upper.size),), tolerances={"xrtol": 1e-11}
    )
    nearest_limit = np.where(found.f_bracket[0] > 0, lower, upper)
    return np.where(found.success, found.x, nearest_limit)


def _single_crossing(rising: Callable[[Array], Array], lower: float, upper: float) -> float:
    """`crossing` for one value, which Brent's method finds in a tenth of the time."""

    def at(x: float) -> float:
        return float(rising(np.array([x]))[0])

    if at(lower) >= 0:
        return lower
    try:
        return brentq(at, lower, upper, xtol=1e-300, rtol=1e-11, maxiter=200, disp=False)
    except ValueError:  # it stays below zero, or the stock is impossible
        return upper


def peak(function: Callable[[Array], Array], lower: Array, upper: Array) -> Array:
    """Find the peak of a function that has only one between the limits.

    Golden sections narrow it down, and then two parabolas find it to about eight figures. Where
    those disagree, as they do beside a stock's collapse, the golden sections go on.
    """
    lower, upper = _narrowed(function, lower, upper, _FIRST_SECTIONS)
    half = (upper - lower) / 2
    rough = _top_of_parabola(function, lower + half, half, lower, upper)
    best = _top_of_parabola(function, rough, _CLOSER * half, lower, upper)
    is_smooth = np.abs(best - rough) <= _CLOSER * half
    if is_smooth.all():
        return best
    lower, upper = _narrowed(function, lower, upper, _FURTHER_SECTIONS)
    return np.where(is_smooth, best, lower)


def _top_of_parabola(
    function: Callable[[Array], Array], near: Array, reach: Array, lower: Array, upper: Array
) -> Array:
    """The highest point within the limits of a parabola through three points, `reach` apart."""
    middle = np.clip(near, lower + reach, upper - reach)
    before = function(middle - reach)
    at = function(middle)
    after = function(middle + reach)
    bend = 2 * at - before - after
    has_top = bend > 0
    top = middle + reach * (after - before) / (2 * np.where(has_top, bend, 1))
    higher_end = np.where(after > before, upper, lower)
    return np.where(has_top, np.clip(top, lower, upper), higher_end)


def _narrowed(
    function: Callable[[Array], Array], lower: Array, upper: Array, sections: int
) -> tuple[Array, Array]:
    """Closer limits on either side of the peak, by golden section."""
    left = upper - _GOLDEN * (upper - lower)
    right = lower + _GOLDEN * (upper - lower)
    at_left = function(left)
    at_right = function(right)
    for _ in range(sections):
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
    return lower, upper
