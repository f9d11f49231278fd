"""Days of fishing as the rows of a Queensland logbook extract, slips and all."""

import numpy as np
import pandas as pd

from analysis.logbooks.records import QUEENSLAND
from analysis.logbooks.simulated.recipe import LogbookRecipe, Stream

OTHERS_SD, SITES = 0.45, 25
TWO_PLACE_SHARE, REMOTE_GRID, REMOTE_BOATS = 0.02, "N20", 2


def boat_marks(marks: pd.Series) -> pd.Series:
    return "SIM" + marks.astype(str)


def species_rows(
    recipe: LogbookRecipe, stream: Stream, days: pd.DataFrame, rng: np.random.Generator
) -> pd.DataFrame:
    """One row for each species that a day caught."""
    days = days.assign(
        grid="", gear=stream.method, site=rng.integers(1, SITES + 1, len(days)), days=1.0
    )
    for name, region in recipe.regions.items():
        chosen = days.region == name
        days.loc[chosen, "grid"] = _grids(region.grids, chosen.sum(), rng)
    days["pots"] = np.nan
    if stream.pots:
        days["pots"] = np.minimum(rng.normal(stream.pots + 5, 6, len(days)).round(), stream.pots)
    parts = []
    for kind, behaviour in enumerate(stream.behaviours):
        own = days[days.kind == kind].copy()
        own["gear"] = pd.Series(behaviour.method or stream.method, own.index).where(
            own.year >= stream.method_since
        )
        if behaviour.grids:
            own["grid"] = _grids(behaviour.grids, len(own), rng)
        for name, (chance, mean) in behaviour.others.items():
            rows = own[rng.random(len(own)) < chance]
            kg = mean * rng.lognormal(-(OTHERS_SD**2) / 2, OTHERS_SD, len(rows))
            parts.append(rows.assign(species=name, kg=kg.round(1)))
        caught = own[own.kg > 0].assign(species=recipe.species)
        if recipe.broad_name and recipe.named_since:
            caught.loc[caught.date < pd.Timestamp(recipe.named_since), "species"] = (
                recipe.broad_name
            )
        moved = caught[(rng.random(len(caught)) < TWO_PLACE_SHARE) & (caught.kg > 1)]
        second = moved.assign(
            kg=(0.3 * moved.kg).round(1), site=moved.site % SITES + 1, hours=np.nan, pots=np.nan
        )
        caught.loc[moved.index, "kg"] -= second.kg
        parts += [caught, second]
    return pd.concat(parts, ignore_index=True)


def as_extract(recipe: LogbookRecipe, rows: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """Each kind of slip affects `dirty_share` of the rows, or a tenth of that. None loses catch."""
    rows = rows.sort_values(["date", "mark"], kind="stable", ignore_index=True)
    rows = rows.assign(boat=boat_marks(rows.mark), fisher=rows.mark + 500_000, number=np.nan)
    rows["date"] = rows.date.dt.strftime("%Y-%m-%d")

    def some(share: float = 1.0) -> np.ndarray:
        return rng.random(len(rows)) < share * recipe.dirty_share

    first = rows.mark.drop_duplicates().iloc[:REMOTE_BOATS]
    rows.loc[some(5) & rows.mark.isin(first), "grid"] = REMOTE_GRID
    rows.loc[some(0.3), "grid"] = ""
    rows.loc[some(0.1), "days"] = 3
    for column in rows.columns.intersection(["pots", "hours"]):
        rows.loc[some(3), column] = np.nan
    counted = some() & (rows.species == recipe.species) & (rows.kg > 10)
    rows.loc[counted, "number"], rows.loc[counted, "kg"] = (
        (rows.kg[counted] / recipe.kg_per_animal).round(),
        np.nan,
    )
    shouted = some()
    rows.loc[shouted, "species"] = rows.species[shouted].str.upper() + " "
    extra = [rows[some(0.1)], rows[some(0.02)].assign(date="00/00/0000")]
    rows = pd.concat([rows, *extra]).sort_index(kind="stable")
    headings = QUEENSLAND | ({"pots": "PotLifts"} if rows.pots.notna().any() else {})
    return rows[list(headings)].rename(columns=headings)


def _grids(grids: tuple[str, ...], count: int, rng: np.random.Generator) -> np.ndarray:
    """The first grids are the busiest."""
    weights = 0.65 ** np.arange(len(grids))
    return rng.choice(grids, count, p=weights / weights.sum())
