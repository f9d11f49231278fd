"""A catch history that meets the figures a publication states."""

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.errors import InputError, Problem
from analysis.inputs.calendar import Calendar
from analysis.inputs.simulation import SIMULATION_FILE, CatchRecipe, Simulation


def simulate_catch(
    recipe: Simulation, calendar: Calendar, rng: np.random.Generator
) -> pd.DataFrame:
    """A catch table, by month, fleet and any sector."""
    annual, seasons = {}, {}
    for name, part in recipe.catch.items():
        years, tonnes = _annual_tonnes(part, rng)
        annual[name] = pd.Series(tonnes, years)
        pattern = np.roll(part.by_month, 1 - calendar.start_month)
        seasons[name] = pattern * rng.lognormal(0, part.monthly_cv, (len(years), 12))
    totals, rows = _meeting_totals(pd.DataFrame(annual), recipe), []
    for name, part in recipe.catch.items():
        for (year, total), shares in zip(totals[name].dropna().items(), seasons[name], strict=True):
            # Rounding the running total keeps the year's sum exact.
            months = np.diff(np.round(1000 * total * shares.cumsum() / shares.sum()), prepend=0)
            who = (part.fleet or name, part.sector)
            rows += [
                (calendar.calendar_year(year, position), calendar.month(position), *who, int(kg))
                for position, kg in enumerate(months)
            ]
    table = pd.DataFrame(rows, columns=["year", "month", "fleet", "sector", "catch_kg"])
    return table.dropna(axis=1, how="all").sort_values(["year", "month"], kind="stable")


def _meeting_totals(tonnes: pd.DataFrame, recipe: Simulation) -> pd.DataFrame:
    """Scale the unpublished years to each total in turn, until all of the totals hold."""
    where = f"{SIMULATION_FILE}, catch_totals"
    if unknown := {name for total in recipe.catch_totals for name in total.of} - set(recipe.catch):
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
            miss = total.catch_t * (years.sum() if total.per_year else 1) - values[chosen].sum()
            values[chosen & free] *= max(1 + miss / values[chosen & free].sum(), 0.1)
            largest_miss = max(largest_miss, abs(miss))
        if largest_miss < 1e-7:
            return pd.DataFrame(values, tonnes.index, tonnes.columns)
    raise InputError(Problem(where, "the totals contradict one another", "Remove one"))


def _annual_tonnes(recipe: CatchRecipe, rng: np.random.Generator) -> tuple[range, Array]:
    known = dict(sorted({**recipe.outline_t, **recipe.published_t}.items()))
    years = range(min(known), max(known) + 1)
    line = np.interp(years, list(known), list(known.values()))
    free = ~np.isin(years, list(recipe.published_t))
    annual = np.where(free, line * rng.lognormal(0, recipe.annual_cv, len(years)), line)
    if recipe.published_t and line.max() == max(recipe.published_t.values()):
        annual[free] = np.minimum(annual[free], 0.98 * line.max())
    if recipe.mean:
        span = (np.array(years) >= recipe.mean.years[0]) & (np.array(years) <= recipe.mean.years[1])
        remainder = recipe.mean.catch_t * span.sum() - annual[span & ~free].sum()
        annual[span & free] *= remainder / annual[span & free].sum()
    return years, annual
