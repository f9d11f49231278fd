"""Equilibrium reference points, and the catch that the control rule gives next year."""

from collections.abc import Callable

import numpy as np

from analysis.advice.search import crossing, peak
from analysis.core.arrays import Array
from analysis.inputs.settings import Advice
from analysis.models.protocol import Stocks
from analysis.results import YieldCurve
from analysis.results.direction import CHANGE

NAMES = (
    "msy_t",
    "depletion_at_msy",
    "biomass_at_msy_t",
    "f_msy",
    "yield_at_target_t",
    "f_target",
    "b_over_b_msy",
    "f_over_f_msy",
    "f_over_f_target",
    "advised_catch_t",
    CHANGE,
)


def hockey_stick(depletion: Array, advice: Advice) -> Array:
    """The share of the target F that the rule allows: none at the limit, all at the target."""
    ramp = (depletion - advice.limit_depletion) / (advice.target_depletion - advice.limit_depletion)
    return np.clip(ramp, 0, 1)


def next_catch(stocks: Stocks, depletion: Array, advice: Advice, f_target: Array) -> Array:
    """The catch in tonnes that the control rule takes from each stock next year."""
    f = advice.buffer * f_target * hockey_stick(depletion, advice)
    return stocks.advance(f, np.zeros(f.size))[0].catch_t


def f_at_depletion(stocks: Stocks, depletion: float) -> Array:
    """The F whose equilibrium is this depletion; the highest F if none fishes the stock so low."""
    no_fishing = np.zeros(stocks.recruitment_sd.size)

    def shortfall(f: Array) -> Array:
        return depletion - stocks.equilibrium(f).depletion

    return crossing(shortfall, lower=no_fishing, upper=no_fishing + stocks.highest_f)


def f_at_msy(stocks: Stocks) -> Array:
    """Find the F that gives each stock its largest equilibrium catch."""
    return f_at_peak(stocks, lambda f: stocks.equilibrium(f).catch_t)


def f_at_peak(stocks: Stocks, value: Callable[[Array], Array]) -> Array:
    """Find the F at which `value`, such as yield or profit, is largest for each stock."""
    # Yield is flat at zero once the stock has collapsed, so find the peak on a grid first.
    grid = np.concatenate([[0], np.geomspace(1e-5, stocks.highest_f, 20)])
    ones = np.ones(stocks.recruitment_sd.size)
    best = np.argmax([value(f * ones) for f in grid], axis=0)
    lower = grid[np.maximum(best - 1, 0)]
    upper = grid[np.minimum(best + 1, grid.size - 1)]
    return peak(value, lower, upper)


def reference_points(
    stocks: Stocks, advice: Advice, depletion: Array, f: Array, unfished_biomass_t: Array
) -> dict[str, Array]:
    """The quantities in `NAMES`, given each stock's depletion and F in the last year."""
    f_msy = f_at_msy(stocks)
    f_target = f_at_depletion(stocks, advice.target_depletion)
    at_msy = stocks.equilibrium(f_msy)
    return {
        "msy_t": at_msy.catch_t,
        "depletion_at_msy": at_msy.depletion,
        "biomass_at_msy_t": at_msy.depletion * unfished_biomass_t,
        "f_msy": f_msy,
        "yield_at_target_t": stocks.equilibrium(f_target).catch_t,
        "f_target": f_target,
        "b_over_b_msy": depletion / at_msy.depletion,
        "f_over_f_msy": f / f_msy,
        "f_over_f_target": f / f_target,
        "advised_catch_t": next_catch(stocks, depletion, advice, f_target),
        CHANGE: stocks.equilibrium(f).depletion - depletion,
    }


def yield_curve(stock: Stocks) -> YieldCurve:
    """One stock's equilibrium yield, from no fishing to collapse."""
    fs = f_at_depletion(stock, 1e-4)[0] * np.linspace(0, 1, 121) ** 3
    catch, depletion = np.array([stock.equilibrium(np.array([f])) for f in fs])[..., 0].T
    return YieldCurve(f=list(fs), yield_t=list(catch), depletion=list(depletion))
