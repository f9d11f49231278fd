"""Simulated tows whose effort changes, for the tests and benchmarks of what effort does."""

import numpy as np
import pandas as pd

from analysis.fishery.regression.effort import changes_in_formulas
from analysis.fishery.regression.formula import read_formula

UNITS = (60, 24, 10, 100, 1000, 3600, 10_000)
FORMULAS = (
    "count ~ year + offset(log(hours))",
    "count ~ year + log(hours)",
    "sqrt(count / hours) ~ year",
)


def rising_effort(rng, catches, years=5, tows=400):
    """Tows that grow five times longer, and the true catch for an hour in each year.

    `catches` are `poisson`, `clumped` (negative binomial), or `patchy` (half the tows, however
    long, are on empty ground).
    """
    truth = rng.uniform(0.3, 0.6) * rng.lognormal(0, 0.2, years)
    year = np.repeat(np.arange(years), tows)
    hours = np.geomspace(1, 5, years)[year] * rng.lognormal(0, 0.3, year.size)
    ground = {
        "poisson": 1,
        "clumped": rng.gamma(2, 1 / 2, year.size),
        "patchy": 2 * rng.integers(0, 2, year.size),
    }[catches]
    count = rng.poisson(truth[year] * hours * ground).astype(float)
    return pd.DataFrame({"year": 2000 + year, "hours": hours, "count": count}), truth


def clean_tows(rng):
    """A survey of a changing stock, with effort that drifts and may really jump up to tenfold."""
    years = rng.integers(3, 25)
    year = np.repeat(np.arange(years), rng.integers(10, 200, years))
    typical = np.cumsum(rng.normal(0.03, 0.1, years))
    if rng.random() < 0.3:
        typical[rng.integers(1, years) :] += rng.uniform(-1, 1) * np.log(10)
    hours = np.exp(typical[year] + rng.normal(0, rng.uniform(0.05, 0.8), year.size))
    rate = rng.uniform(2, 20) * np.exp(np.cumsum(rng.normal(0, 0.2, years)))
    count = rng.poisson(rate[year] * hours * rng.gamma(2, 1 / 2, year.size)).astype(float)
    return pd.DataFrame({"year": 2000 + year, "hours": hours, "count": count})


def with_another_unit(rng, tows):
    """The tows with a run of up to half their years in another unit, and those years."""
    years = np.unique(tows.year)
    length = rng.integers(1, (len(years) + 1) // 2)
    start = rng.integers(0, len(years) - length + 1)
    run = list(years[start : start + length])
    factor = float(rng.choice(UNITS)) ** rng.choice([-1, 1])
    return tows.assign(hours=tows.hours.mask(tows.year.isin(run), tows.hours * factor)), run


def named_years(tows, formula):
    changes = changes_in_formulas([read_formula(formula)], tows)
    return [year for change in changes for year in change.years]


def planted_units(trials, seed):
    """The shares of tables with a slip named, with exactly its years, and with a false alarm."""
    rng = np.random.default_rng(seed)
    outcomes = []
    for _ in range(trials):
        formula = rng.choice(FORMULAS)
        tows = clean_tows(rng)
        slipped, run = with_another_unit(rng, tows)
        named = named_years(slipped, formula)
        outcomes.append((bool(named), named == run, bool(named_years(tows, formula))))
    return np.mean(outcomes, axis=0)
