"""Where and how much the fleet fished, in cells of enough boats."""

import re

import numpy as np
import pandas as pd

from analysis.logbook_results import ByYear, MapCell
from analysis.logbooks.context import Context, by_group

QUEENSLAND_CORNER = (142.0, -9.0)
"""The longitude and latitude of the north-west corner of grid A1."""


def activity(context: Context, days: pd.DataFrame) -> tuple[dict[str, ByYear], dict[str, ByYear]]:
    """The boats that caught the stock, and their days, by region and year."""
    caught = days[days["catch"] > 0]
    caught = caught if "region" in caught else caught.assign(region="all")
    by = ["region", "year"]
    counts = context.boats(caught, by), caught.groupby(by, observed=True).size()
    return by_group(context.shown(counts[0], caught, by)), by_group(
        context.shown(counts[1], caught, by)
    )


def shares(context: Context, days: pd.DataFrame, classes: pd.Series) -> dict[str, ByYear]:
    """Each class's share of each year's days. One thin class withholds the whole year."""
    data, by = days.assign(kind=classes), ["kind", "year"]
    counts = data.groupby(by, observed=True).size()
    table = counts.unstack("kind", fill_value=0)
    thin = context.shown(counts, data, by).isna().groupby("year").any()
    table = table.div(table.sum(axis=1), axis=0).mask(thin, axis=0)
    return by_group(table.T.stack(future_stack=True))


def catch_map(context: Context, records: pd.DataFrame) -> list[MapCell]:
    """Catch over all years by cell, from positions or else from grids named like W37."""
    setting, caught = context.settings.map, records[records["catch"] > 0]
    size, corner = setting.cell_degrees, (setting.west, setting.north)
    west, north = QUEENSLAND_CORNER if context.settings.preset and None in corner else corner
    if {"longitude", "latitude"} <= set(caught):
        x, y = (size * (np.floor(caught[name] / size) + 0.5) for name in ("longitude", "latitude"))
    elif "grid" in caught and west is not None and north is not None:
        columns, rows = np.array([*map(_grid_place, caught.grid.cat.categories), (np.nan,) * 2])[
            caught.grid.cat.codes
        ].T
        x, y = west + size * (columns - 0.5), north - size * (rows - 0.5)
    else:
        return []
    caught, by = caught.assign(x=x, y=y), ["x", "y"]
    tonnes = context.shown(caught.groupby(by)["catch"].sum() / 1000, caught, by)
    # A cell of too few boats is left off, since even its place could give a fisher away.
    return [MapCell(longitude=x, latitude=y, catch_t=t) for (x, y), t in tonnes.dropna().items()]


def _grid_place(name: str) -> tuple[float, float]:
    match = re.fullmatch(r"([A-Z])([A-Z]?)(\d{1,3})", name)
    if match is None:
        return np.nan, np.nan
    first, second = (ord(letter) - ord("@") for letter in (match[1], match[2] or "@"))
    return 26 * first + second if second else first, int(match[3])
