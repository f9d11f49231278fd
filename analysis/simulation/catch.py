"""A catch history that meets the figures a publication states."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.inputs.calendar import Calendar
from analysis.inputs.simulation import CatchRecipe


def simulate_catch(
    recipes: Mapping[str, CatchRecipe], calendar: Calendar, rng: np.random.Generator
) -> pd.DataFrame:
    """A catch table, by month and fleet."""
    rows = []
    for fleet, recipe in recipes.items():
        years, annual = _annual_tonnes(recipe, rng)
        pattern = np.roll(recipe.by_month, 1 - calendar.start_month)
        for year, total in zip(years, annual, strict=True):
            shares = pattern * rng.lognormal(0, recipe.monthly_cv, 12)
            # Rounding the running total keeps the year's sum exact.
            months = np.diff(np.round(1000 * total * shares.cumsum() / shares.sum()), prepend=0)
            rows += [
                (calendar.calendar_year(year, position), calendar.month(position), fleet, int(kg))
                for position, kg in enumerate(months)
            ]
    table = pd.DataFrame(rows, columns=["year", "month", "fleet", "catch_kg"])
    return table.sort_values(["year", "month"], kind="stable")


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
