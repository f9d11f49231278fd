"""A catch history that meets the figures a publication states."""

import numpy as np
import pandas as pd

from analysis.core.arrays import Array
from analysis.core.errors import InputError, Problem
from analysis.inputs.calendar import Calendar
from analysis.inputs.settings.simulation import SIMULATION_FILE, CatchRecipe, Simulation


def simulate_catch(
    recipe: Simulation, calendar: Calendar, rng: np.random.Generator
) -> pd.DataFrame:
    """Simulate a catch table, by month, fleet and any sector."""
    annual = {}
    seasons = {}
    for name, part in recipe.catch.items():
        years, tonnes = _annual_tonnes(part, rng)
        annual[name] = pd.Series(tonnes, index=years)
        pattern = np.roll(part.by_month, 1 - calendar.start_month)
        seasons[name] = pattern * rng.lognormal(0, part.monthly_cv, size=(len(years), 12))
    totals = _meeting_totals(pd.DataFrame(annual), recipe)

    rows = []
    for name, part in recipe.catch.items():
        fleet = part.fleet or name
        for (year, total), shares in zip(totals[name].dropna().items(), seasons[name], strict=True):
            # Rounding the running total keeps the year's sum exact.
            running_kg = np.round(1000 * total * shares.cumsum() / shares.sum())
            for position, kg in enumerate(np.diff(running_kg, prepend=0)):
                calendar_year = calendar.calendar_year(year, position)
                rows.append((calendar_year, calendar.month(position), fleet, part.sector, int(kg)))
    table = pd.DataFrame(rows, columns=["year", "month", "fleet", "sector", "catch_kg"])
    return table.dropna(axis=1, how="all").sort_values(["year", "month"], kind="stable")


def _meeting_totals(tonnes: pd.DataFrame, recipe: Simulation) -> pd.DataFrame:
    """Scale the unpublished years to each total in turn, until all of the totals hold."""
    where = f"{SIMULATION_FILE}, catch_totals"
    unknown = {name for total in recipe.catch_totals for name in total.of} - set(recipe.catch)
    if unknown:
        raise InputError(Problem(where, f"'{min(unknown)}' is not under catch", "Correct the name"))
    free = np.array(
        [~tonnes.index.isin(list(part.published_t)) for part in recipe.catch.values()]
    ).T
    values = tonnes.to_numpy(copy=True)
    for _ in range(2000):
        largest_miss = 0.0
        for total in recipe.catch_totals:
            years = (tonnes.index >= total.years[0]) & (tonnes.index <= total.years[1])
            chosen = np.outer(years, tonnes.columns.isin(total.of)) & ~np.isnan(values)
            wanted = total.catch_t * years.sum() if total.per_year else total.catch_t
            miss = wanted - values[chosen].sum()
            values[chosen & free] *= max(1 + miss / values[chosen & free].sum(), 0.1)
            largest_miss = max(largest_miss, abs(miss))
        if largest_miss < 1e-7:
            return pd.DataFrame(values, index=tonnes.index, columns=tonnes.columns)
    raise InputError(Problem(where, "the totals contradict one another", "Remove one"))


def _annual_tonnes(recipe: CatchRecipe, rng: np.random.Generator) -> tuple[range, Array]:
    """Give one part's years and its tonnes in each: as published, or scattered about an outline.

    A published peak stays the peak, and a published mean is met by scaling the other years.
    """
    known = dict(sorted((recipe.outline_t | recipe.published_t).items()))
    years = range(min(known), max(known) + 1)
    line = np.interp(years, list(known), list(known.values()))
    free = ~np.isin(years, list(recipe.published_t))
    annual = np.where(free, line * rng.lognormal(0, recipe.annual_cv, len(years)), line)
    if recipe.published_t and line.max() == max(recipe.published_t.values()):
        annual[free] = np.minimum(annual[free], 0.98 * line.max())
    if recipe.mean:
        first, last = recipe.mean.years
        span = (np.array(years) >= first) & (np.array(years) <= last)
        remainder = recipe.mean.catch_t * span.sum() - annual[span & ~free].sum()
        annual[span & free] *= remainder / annual[span & free].sum()
    return years, annual
