"""Every file that a shipped assessment's logbook settings can name."""

from pathlib import Path

import numpy as np
import pandas as pd

from analysis.fishery.logbooks.simulated.extract import as_extract, boat_marks, species_rows
from analysis.fishery.logbooks.simulated.fishing import boat_years, fishing_days
from analysis.fishery.logbooks.simulated.recipe import (
    Closures,
    LogbookRecipe,
    Observer,
    Recipe,
    RecreationalSurveys,
    Survey,
    along,
)
from analysis.inputs.calendar import Calendar

MARKS_PER_STREAM = 10_000
GEAR_SURVEY_SHARE = 0.6
TREND_CV = 0.05


def simulate_files(folder: Path, whole: Recipe, calendar: Calendar) -> dict[str, pd.DataFrame]:
    """Simulate the logbooks and their side tables, by file name, from the true catch and index."""
    recipe = whole.logbooks
    rng = np.random.default_rng(whole.seed)
    catch = _dated(folder / recipe.catch, calendar)
    index = _dated(folder / recipe.index, calendar)
    rate = index[index.series.isin(recipe.series)].set_index("start")["index"]
    years = range(recipe.first_year, catch.year.max() + 1)
    rows = []
    gear = []
    for place, stream in enumerate(recipe.streams, start=1):
        sector = stream.sector or ""
        own = (catch.fleet == stream.fleet) & (catch.get("sector", "") == sector)
        months = catch[own & (catch.year >= years[0])]
        boats = boat_years(stream, years, first_mark=MARKS_PER_STREAM * place, rng=rng)
        days = fishing_days(recipe, stream, boats, months.assign(rate=months.start.map(rate)), rng)
        rows.append(species_rows(recipe, stream, days, rng))
        gear.append(boats[rng.random(len(boats)) < GEAR_SURVEY_SHARE])
    files = {
        "logbooks.csv": as_extract(recipe, pd.concat(rows), rng),
        "gear.csv": _gear_table(pd.concat(gear)),
        "grid_shares.csv": _grid_shares(recipe),
    }
    files.update(_trends(catch[catch.year <= years[0]], rng))
    if recipe.prices:
        prices = [
            (year, group, along(path, year))
            for group, path in recipe.prices.items()
            for year in years
        ]
        files["prices.csv"] = pd.DataFrame(prices, columns=["year", "group", "price"])
    if recipe.closures:
        files["trawlable.csv"] = _trawlable(recipe.closures, files["grid_shares.csv"].grid, years)
    if recipe.observer:
        files["observed_pots.csv"] = _observed(recipe, recipe.observer, rng)
    if recipe.survey:
        files["survey_tows.csv"] = _tows(recipe.survey, index, rng)
    if recipe.recreational:
        annual = rate.groupby(index.drop_duplicates("start").set_index("start").year).mean()
        files["recreational.csv"] = _recreational(recipe, recipe.recreational, catch, annual, rng)
    return files


def _dated(path: Path, calendar: Calendar) -> pd.DataFrame:
    """Read a monthly table, adding each month's `start` date and making `year` the fishing year."""
    table = pd.read_csv(path)
    start = pd.to_datetime(table[["year", "month"]].assign(day=1))
    return table.assign(start=start, year=list(map(calendar.fishing_year, table.year, table.month)))


def _gear_table(surveyed: pd.DataFrame) -> pd.DataFrame:
    """Lay out what a survey of gear would record of these boat-years."""
    table = surveyed.drop(columns=["mark", "skill"])
    table.insert(0, "boat", boat_marks(surveyed.mark))
    return table


def _trawlable(closures: Closures, grids: pd.Series, years: range) -> pd.DataFrame:
    """Tabulate the fraction of each grid that is open to fishing in each year."""
    rows = [(grid, year, closures.fraction(grid, year)) for grid in grids for year in years]
    return pd.DataFrame(rows, columns=["grid", "year", "trawlable"])


def _grid_shares(recipe: LogbookRecipe) -> pd.DataFrame:
    """Tabulate the stock's share of its broad name: all in a region, none on other grounds."""
    shares = {grid: 1 for region in recipe.regions.values() for grid in region.grids}
    for stream in recipe.streams:
        for behaviour in stream.behaviours:
            shares.update(dict.fromkeys(behaviour.grids, 0))
    return pd.DataFrame(shares.items(), columns=["grid", "share"])


def _trends(catch: pd.DataFrame, rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    """Make a noisy copy of the true early catch, and a count of boats that rose faster."""
    relative = catch.groupby("year").catch_kg.sum()
    relative /= relative.iloc[-1]
    noisy = 20 * relative * rng.lognormal(0, TREND_CV, len(relative))
    trends = {
        "early_catch_rate.csv": noisy.round(2),
        "early_boats.csv": (900 * relative**0.5).round(),
    }
    return {name: values.rename("value").reset_index() for name, values in trends.items()}


def _observed(recipe: LogbookRecipe, plan: Observer, rng: np.random.Generator) -> pd.DataFrame:
    """Simulate an observer's daily counts of pots, which scatter about the true effort."""
    rows = []
    for year in plan.years:
        for region in plan.regions:
            mean = plan.pots * along(recipe.regions[region].effort, year)
            counts = rng.poisson(mean * rng.gamma(shape=25, scale=1 / 25, size=plan.days))
            rows += [(year, region, pots) for pots in counts]
    return pd.DataFrame(rows, columns=["year", "region", "pots"])


def _tows(plan: Survey, index: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """Simulate survey tows in three strata, with negative binomial counts about the true index."""
    truth = index[index.series == plan.series]
    tows = truth.loc[truth.index.repeat(plan.tows)]
    stratum = rng.integers(0, 3, size=len(tows))
    hectares = rng.uniform(0.15, 0.3, size=len(tows)).round(3)
    mean = tows["index"] * hectares * np.array([0.6, 1.0, 1.4])[stratum]
    count = rng.poisson(mean * rng.gamma(shape=plan.theta, scale=1 / plan.theta, size=len(tows)))
    return pd.DataFrame(
        {
            "year": tows.start.dt.year,
            "month": tows.month,
            "stratum": np.array(["north", "central", "south"])[stratum],
            "hectares": hectares,
            "count": count,
        }
    )


def _recreational(
    recipe: LogbookRecipe,
    plan: RecreationalSurveys,
    catch: pd.DataFrame,
    rate: pd.Series,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """Simulate surveys of a constant effort, the one that gives the true recent harvest."""
    harvest = catch[catch.sector == plan.sector].groupby("year").catch_kg.sum()
    effort = harvest.iloc[-5:].mean() / rate.iloc[-5:].mean() / recipe.kg_per_animal
    rows = [(year, method) for method, years in plan.methods.items() for year in years]
    table = pd.DataFrame(sorted(rows), columns=["year", "method"])
    animals = plan.level * effort * table.year.map(rate) * table.method.map(plan.bias).fillna(1)
    named = (animals * rng.lognormal(0, plan.cv, len(table)) / (1 + plan.unspecified)).round(-2)
    return table.assign(
        catch_numbers=named, identified=4 * named, unspecified=4 * named * plan.unspecified
    )
