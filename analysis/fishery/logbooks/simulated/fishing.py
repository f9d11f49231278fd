"""Days of fishing that add up to a known catch, at a known abundance."""

from typing import Any

import numpy as np
import pandas as pd

from analysis.core.errors import InputError, Problem
from analysis.fishery.logbooks.moon import moonlight
from analysis.fishery.logbooks.simulated.extract import draw_grids
from analysis.fishery.logbooks.simulated.gear import with_gear
from analysis.fishery.logbooks.simulated.recipe import LogbookRecipe, Stream, along
from analysis.inputs.settings.simulation import SIMULATION_FILE

# The effects on the log of a day's catch: of log engine power, of having GPS, and of log hours.
ENGINE_EFFECT = 0.3
GPS_EFFECT = 0.06
HOURS_EFFECT = 0.9


def boat_years(
    stream: Stream, years: range, first_mark: int, rng: np.random.Generator
) -> pd.DataFrame:
    """Simulate each year's boats, with their `skill` and gear. A boat that leaves is replaced."""
    mark = first_mark + np.arange(stream.boats)
    next_mark = first_mark + stream.boats
    skill = rng.normal(0, stream.boat_sd, size=stream.boats)
    engine = rng.normal(0, 0.25, size=stream.boats)
    gps = np.zeros(stream.boats, dtype=bool)
    rows = []
    for age, year in enumerate(years):
        leaves = (rng.random(stream.boats) < 1 / stream.career_years) & (age > 0)
        newcomers = leaves.sum()
        mark[leaves] = next_mark + np.arange(newcomers)
        next_mark += newcomers
        skill[leaves] = rng.normal(stream.newcomer_gain * age, stream.boat_sd, size=newcomers)

        refits = leaves | (rng.random(stream.boats) < 0.15)
        engine[refits] = rng.normal(stream.gear_gain * age / len(years), 0.25, size=refits.sum())
        gps |= rng.random(stream.boats) < 0.2
        columns = {
            "year": year,
            "mark": mark.copy(),
            "skill": skill.copy(),
            "hp": np.round(250 * np.exp(engine)),
            "gps": gps.astype(int),
        }
        rows.append(pd.DataFrame(columns))
    boats = pd.concat(rows, ignore_index=True)
    if stream.gear_gain:
        boats["skill"] += ENGINE_EFFECT * np.log(boats.hp / 250) + GPS_EFFECT * boats.gps
    return with_gear(stream, boats, rng)


def fishing_days(
    recipe: LogbookRecipe,
    stream: Stream,
    boats: pd.DataFrame,
    months: pd.DataFrame,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """Simulate boat-days in a random order until they have taken each month's catch.

    `months` has the `start` date, fishing `year`, true `rate` and `catch_kg` of each month.
    """
    found = []
    for month in months[months.catch_kg > 0].itertuples():
        days = _possible_days(recipe, stream, boats[boats.year == month.year], month, rng)
        kg = days["kg"]
        count = int(np.searchsorted(kg.cumsum(), month.catch_kg)) + 1
        if count > kg.size:
            fault = f"{stream.fleet}'s boats cannot take the catch of {month.start:%B %Y}"
            raise InputError(Problem(f"{SIMULATION_FILE}, logbooks", fault, "Add boats"))
        kg[count - 1] = round(month.catch_kg - kg[: count - 1].sum(), 1)  # the last takes the rest
        fished = pd.DataFrame({name: values[:count] for name, values in days.items()})
        found.append(fished.assign(year=month.year))
    return pd.concat(found, ignore_index=True)


def _possible_days(
    recipe: LogbookRecipe, stream: Stream, boats: pd.DataFrame, month: Any, rng: np.random.Generator
) -> dict[str, Any]:
    """Simulate every boat on every day of one month, shuffled, and give the days by column."""
    # 1. Draw who fishes when, where, in what way and for how long.
    dates = pd.date_range(month.start, periods=month.start.days_in_month)
    count = len(boats) * len(dates)
    boat, day = np.divmod(rng.permutation(count), len(dates))
    region = _choose([along(path, month.year) for path in stream.regions.values()], count, rng)
    kind = _choose([along(way.share, month.year) for way in stream.behaviours], count, rng)
    usual_hours = stream.hours or 1
    hours = np.clip(rng.gamma(shape=12, scale=usual_hours / 12, size=count).round(1), 0.5, 24)

    # 2. Add up the effects on the log of the catch.
    effects = boats.skill.to_numpy()[boat] + stream.lunar * (moonlight(dates) - 0.5)[day]
    effects += rng.normal(-(stream.day_sd**2) / 2, stream.day_sd, size=count)
    if stream.hours:
        effects += HOURS_EFFECT * np.log(hours / stream.hours)
    region_names = np.array(list(stream.regions))[region]
    places = {"region": region_names}
    if closures := recipe.closures:  # the grid then bears on the catch, so it is drawn here
        places["grid"] = draw_grids(recipe, region_names, rng)
        position, grids = pd.factorize(places["grid"])
        fractions = np.array([closures.fraction(grid, month.year) for grid in grids])
        effects += closures.effect * np.log(fractions)[position]

    # 3. Scale the month's true rate, and draw the days that miss the stock altogether.
    by_region = _regional_rates(recipe, stream, month.year)
    by_kind = np.array([way.rate for way in stream.behaviours])
    presence = np.array([way.presence for way in stream.behaviours])
    kg = month.rate * stream.rate * by_region[region] * by_kind[kind] * np.exp(effects)
    found_stock = rng.random(count) < presence[kind]
    return {
        "mark": boats.mark.to_numpy()[boat],
        "date": dates[day],
        "kind": kind,
        "kg": np.maximum(kg.round(1), 0.1) * found_stock,
        **places,
        "hours": hours if stream.hours else np.full(count, np.nan),
    }


def _regional_rates(recipe: LogbookRecipe, stream: Stream, year: int) -> np.ndarray:
    """Give each region's multiplier on a day's catch, which includes any unreported pots."""
    rates = []
    for name in stream.regions:
        region = recipe.regions[name]
        effort = along(region.effort, year) if stream.pots else 1
        rates.append(region.rate * effort)
    return np.array(rates)


def _choose(weights: list[float], count: int, rng: np.random.Generator) -> np.ndarray:
    """Draw `count` positions in a list, with chances in proportion to its weights."""
    return rng.choice(len(weights), count, p=np.array(weights) / np.sum(weights))
