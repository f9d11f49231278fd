"""Days of fishing as the rows of a Queensland logbook extract, slips and all."""

import numpy as np
import pandas as pd

from analysis.fishery.logbooks.records import QUEENSLAND
from analysis.fishery.logbooks.simulated.recipe import Behaviour, LogbookRecipe, Stream

OTHERS_SD = 0.45
"""The standard deviation of the log of a day's catch of another species."""
SITES = 25
TWO_PLACE_SHARE = 0.02
REMOTE_GRID = "N20"
"""A grid that only `REMOTE_BOATS` boats visit, so that its catch has to be withheld."""
REMOTE_BOATS = 2


def boat_marks(marks: pd.Series) -> pd.Series:
    """Turn boats' numbers into marks that show that they are simulated."""
    return "SIM" + marks.astype(str)


def species_rows(
    recipe: LogbookRecipe, stream: Stream, days: pd.DataFrame, rng: np.random.Generator
) -> pd.DataFrame:
    """Give each day a place and gear, and make a row for each species that it caught."""
    days = days.assign(gear=stream.method, site=rng.integers(1, SITES + 1, len(days)), days=1.0)
    if "grid" not in days:
        days["grid"] = draw_grids(recipe, days.region.to_numpy(), rng)
    days["pots"] = np.nan
    if stream.pots:
        days["pots"] = np.minimum(rng.normal(stream.pots + 5, 6, len(days)).round(), stream.pots)
    parts = []
    for kind, behaviour in enumerate(stream.behaviours):
        own = days[days.kind == kind].copy()
        gear = pd.Series(behaviour.method or stream.method, index=own.index)
        own["gear"] = gear.where(own.year >= stream.method_since)
        if behaviour.grids:
            own["grid"] = _grids(behaviour.grids, len(own), rng)
        parts += _other_species(behaviour, own, rng)
        parts += _stock_rows(recipe, own, rng)
    return pd.concat(parts, ignore_index=True)


def _other_species(
    behaviour: Behaviour, days: pd.DataFrame, rng: np.random.Generator
) -> list[pd.DataFrame]:
    """Make a table for each other species, of the days that caught it."""
    parts = []
    for name, (chance, mean) in behaviour.others.items():
        rows = days[rng.random(len(days)) < chance]
        kg = mean * rng.lognormal(mean=-(OTHERS_SD**2) / 2, sigma=OTHERS_SD, size=len(rows))
        parts.append(rows.assign(species=name, kg=kg.round(1)))
    return parts


def _stock_rows(
    recipe: LogbookRecipe, days: pd.DataFrame, rng: np.random.Generator
) -> list[pd.DataFrame]:
    """Make the rows for the stock, and second rows for the few days that fished two sites."""
    caught = days[days.kg > 0].assign(species=recipe.species)
    if recipe.broad_name and recipe.named_since:
        early = caught.date < pd.Timestamp(recipe.named_since)
        caught.loc[early, "species"] = recipe.broad_name
    moved = caught[(rng.random(len(caught)) < TWO_PLACE_SHARE) & (caught.kg > 1)]
    second = moved.assign(
        kg=(0.3 * moved.kg).round(1), site=moved.site % SITES + 1, hours=np.nan, pots=np.nan
    )
    caught.loc[moved.index, "kg"] -= second.kg
    return [caught, second]


def as_extract(recipe: LogbookRecipe, rows: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """Give the rows Queensland's headings, and the slips that real logbooks have.

    Each kind of slip affects a multiple of the recipe's `dirty_share` of the rows. None loses
    catch.
    """
    rows = rows.sort_values(["date", "mark"], kind="stable", ignore_index=True)
    rows = rows.assign(boat=boat_marks(rows.mark), fisher=rows.mark + 500_000, number=np.nan)
    rows["date"] = rows.date.dt.strftime("%Y-%m-%d")

    def some(multiple: float = 1.0) -> np.ndarray:
        """Flag rows at random, with a chance of this multiple of `dirty_share`."""
        return rng.random(len(rows)) < multiple * recipe.dirty_share

    first = rows.mark.drop_duplicates().iloc[:REMOTE_BOATS]
    rows.loc[some(5) & rows.mark.isin(first), "grid"] = REMOTE_GRID
    rows.loc[some(0.3), "grid"] = ""
    rows.loc[some(0.1), "days"] = 3
    for column in rows.columns.intersection(["pots", "hours"]):
        rows.loc[some(3), column] = np.nan
    counted = some() & (rows.species == recipe.species) & (rows.kg > 10)
    rows.loc[counted, "number"] = (rows.kg[counted] / recipe.kg_per_animal).round()
    rows.loc[counted, "kg"] = np.nan
    shouted = some()
    rows.loc[shouted, "species"] = rows.species[shouted].str.upper() + " "
    repeated = rows[some(0.1)]
    undated = rows[some(0.02)].assign(date="00/00/0000")
    rows = pd.concat([rows, repeated, undated]).sort_index(kind="stable")

    headings = dict(QUEENSLAND)
    if rows.pots.notna().any():
        headings["pots"] = "PotLifts"
    return rows[list(headings)].rename(columns=headings)


def draw_grids(recipe: LogbookRecipe, regions: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Draw a grid for each day, given the name of its region."""
    grids = np.full(len(regions), "", dtype=object)
    for name, region in recipe.regions.items():
        chosen = regions == name
        grids[chosen] = _grids(region.grids, chosen.sum(), rng)
    return grids


def _grids(grids: tuple[str, ...], count: int, rng: np.random.Generator) -> np.ndarray:
    """Draw a grid for each of `count` days. The first grids are the busiest."""
    weights = 0.65 ** np.arange(len(grids))
    return rng.choice(grids, count, p=weights / weights.sum())
