"""Finds the F at which each of many stocks gives a catch, in few runs of the model."""

from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array
from analysis.models.protocol import Outcome, Stocks

MOST_STEPS = 60
HIGHEST_START = 1.0
"""The search starts from an F of no more than this, per year."""
LARGEST_RISE = 4.0
"""One step multiplies F by no more than this."""


class Year(NamedTuple):
    """A year of fishing: its F, its outcome and the stocks that it leaves."""

    f: Array
    outcome: Outcome
    stocks: Stocks


@np.errstate(all="ignore")  # a stock that has collapsed gives no catch
def year_under_catch(
    stocks: Stocks, catch_t: float, deviation: Array, guess: Array, tolerance: float = 1e-11
) -> Year:
    """Fish each stock at the lowest F that gives this catch, or at the highest F if none does.

    `catch_t` is positive, as is each stock's `guess` of F, such as last year's. The search climbs
    from a low F, because a very high one can take animals before they grow, and so give less.
    `tolerance` is the relative error in catch that is allowed in the worst stock.

    Catch levels off as F rises, so 1 / catch is nearly straight in 1 / F, and secants on that scale
    need few steps. A step that would leave the range known to hold the answer halves it instead.
    """
    highest = stocks.highest_f
    f = np.minimum(guess, min(HIGHEST_START, highest))
    too_low = np.zeros(f.size)
    too_high = np.full(f.size, np.inf)
    before: tuple[Array, Array] | None = None
    for _ in range(MOST_STEPS):
        year = Year(f, *stocks.advance(f, deviation))
        catch = year.outcome.catch_t
        short = catch < catch_t
        unsolved = (np.abs(catch / catch_t - 1) > tolerance) & ~(short & (f >= highest))
        if not unsolved.any():
            break
        too_low = np.where(short, f, too_low)
        too_high = np.where(short, too_high, f)

        # The first step takes catch to be proportional to F.
        slope = f / catch
        if before:
            slope = (1 / catch - 1 / before[1]) / (1 / f - 1 / before[0])
        inverse = 1 / f + (1 / catch_t - 1 / catch) / slope
        trial = np.where(inverse > 1 / highest, 1 / inverse, highest)
        inside = (too_low < trial) & (trial < too_high)
        trial = np.where(inside, trial, np.minimum((too_low + too_high) / 2, highest))

        before = (f, catch)
        f = np.where(unsolved, np.minimum(trial, LARGEST_RISE * f), f)
    return year
