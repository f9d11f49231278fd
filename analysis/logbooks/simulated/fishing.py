"""Days of fishing that add up to a known catch, at a known abundance."""

import numpy as np
import pandas as pd

from analysis.errors import InputError, Problem
from analysis.inputs.simulation import SIMULATION_FILE
from analysis.logbooks.moon import moonlight
from analysis.logbooks.simulated.recipe import LogbookRecipe, Stream, along

ENGINE_EFFECT, GPS_EFFECT, HOURS_EFFECT = 0.3, 0.06, 0.9


def boat_years(
    stream: Stream, years: range, first_mark: int, rng: np.random.Generator
) -> pd.DataFrame:
    """Each year's boats, with their `skill` and gear. A boat that leaves is replaced."""
    mark, next_mark = first_mark + np.arange(stream.boats), first_mark + stream.boats
    skill, rows = rng.normal(0, stream.boat_sd, stream.boats), []
    engine, gps = rng.normal(0, 0.25, stream.boats), np.zeros(stream.boats, dtype=bool)
    for age, year in enumerate(years):
        leaves = (rng.random(stream.boats) < 1 / stream.career_years) & (age > 0)
        mark[leaves], next_mark = next_mark + np.arange(leaves.sum()), next_mark + leaves.sum()
        skill[leaves] = rng.normal(stream.newcomer_gain * age, stream.boat_sd, leaves.sum())
        refits = leaves | (rng.random(stream.boats) < 0.15)
        engine[refits] = rng.normal(stream.gear_gain * age / len(years), 0.25, refits.sum())
        gps |= rng.random(stream.boats) < 0.2
        gear = {"hp": np.round(250 * np.exp(engine)), "gps": gps.astype(int)}
        rows.append(
            pd.DataFrame({"year": year, "mark": mark.copy(), "skill": skill.copy(), **gear})
        )
    boats = pd.concat(rows, ignore_index=True)
    if stream.gear_gain:
        boats["skill"] += ENGINE_EFFECT * np.log(boats.hp / 250) + GPS_EFFECT * boats.gps
    return boats


def fishing_days(
    recipe: LogbookRecipe,
    stream: Stream,
    boats: pd.DataFrame,
    months: pd.DataFrame,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """`months` has the `start` date, fishing `year`, true `rate` and `catch_kg` of each.

    Boat-days are drawn in a random order until they have taken the month's catch.
    """
    names, behaviours, found = list(stream.regions), stream.behaviours, []
    rates, presence = (
        np.array([getattr(b, key) for b in behaviours]) for key in ("rate", "presence")
    )
    for month in months[months.catch_kg > 0].itertuples():
        active, dates = (
            boats[boats.year == month.year],
            pd.date_range(month.start, periods=month.start.days_in_month),
        )
        boat, day = np.divmod(rng.permutation(len(active) * len(dates)), len(dates))
        region = _choose(
            [along(stream.regions[name], month.year) for name in names], boat.size, rng
        )
        kind = _choose([along(b.share, month.year) for b in behaviours], boat.size, rng)
        local = np.array(
            [
                recipe.regions[n].rate
                * (along(recipe.regions[n].effort, month.year) if stream.pots else 1)
                for n in names
            ]
        )
        hours = np.clip(rng.gamma(12, (stream.hours or 1) / 12, boat.size).round(1), 0.5, 24)
        effects = active.skill.to_numpy()[boat] + stream.lunar * (moonlight(dates) - 0.5)[day]
        effects += rng.normal(-(stream.day_sd**2) / 2, stream.day_sd, boat.size)
        if stream.hours:
            effects += HOURS_EFFECT * np.log(hours / stream.hours)
        kg = month.rate * stream.rate * local[region] * rates[kind] * np.exp(effects)
        kg = np.maximum(kg.round(1), 0.1) * (rng.random(boat.size) < presence[kind])
        count = int(np.searchsorted(kg.cumsum(), month.catch_kg)) + 1
        if count > kg.size:
            fault = f"{stream.fleet}'s boats cannot take the catch of {month.start:%B %Y}"
            raise InputError(Problem(f"{SIMULATION_FILE}, logbooks", fault, "Add boats"))
        kg[count - 1] = round(month.catch_kg - kg[: count - 1].sum(), 1)
        columns = {"mark": active.mark.to_numpy()[boat], "date": dates[day], "kind": kind, "kg": kg}
        columns |= {
            "region": np.array(names)[region],
            "hours": hours if stream.hours else np.full(kg.size, np.nan),
        }
        found.append(
            pd.DataFrame({name: values[:count] for name, values in columns.items()}).assign(
                year=month.year
            )
        )
    return pd.concat(found, ignore_index=True)


def _choose(weights: list[float], count: int, rng: np.random.Generator) -> np.ndarray:
    return rng.choice(len(weights), count, p=np.array(weights) / np.sum(weights))
