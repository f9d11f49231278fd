"""Where and how much the fleet fished, in cells of enough boats."""

import re

import numpy as np
import pandas as pd

from analysis.core.arrays import Array
from analysis.fishery.logbooks.context import Context, by_group
from analysis.results.logbooks import ByYear, MapCell

QUEENSLAND_CORNER = (142.0, -9.0)
"""The longitude and latitude of the north-west corner of grid A1."""


def activity(context: Context, days: pd.DataFrame) -> tuple[dict[str, ByYear], dict[str, ByYear]]:
    """Count the boats that caught the stock, and their days, by region and year."""
    caught = days[days["catch"] > 0]
    if "region" not in caught:
        caught = caught.assign(region="all")
    by = ["region", "year"]
    boats = context.shown(context.boats(caught, by), caught, by)
    fished = context.shown(caught.groupby(by, observed=True).size(), caught, by)
    return by_group(boats), by_group(fished)


def shares(context: Context, days: pd.DataFrame, classes: pd.Series) -> dict[str, ByYear]:
    """Give each class's share of each year's days. One thin class withholds the whole year."""
    data = days.assign(kind=classes)
    by = ["kind", "year"]
    counts = data.groupby(by, observed=True).size()
    table = counts.unstack("kind", fill_value=0)
    thin = context.shown(counts, data, by).isna().groupby("year").any()
    table = table.div(table.sum(axis=1), axis=0).mask(thin, axis=0)
    return by_group(table.T.stack(future_stack=True))


def catch_map(context: Context, records: pd.DataFrame) -> list[MapCell]:
    """Total the catch over all years by map cell. The list is empty if nothing can be placed."""
    caught = records[records["catch"] > 0]
    centres = _cell_centres(context, caught)
    if centres is None:
        return []
    longitudes, latitudes = centres
    caught = caught.assign(x=longitudes, y=latitudes)
    by = ["x", "y"]
    tonnes = context.shown(caught.groupby(by)["catch"].sum() / 1000, caught, by)
    # A cell of too few boats is left off, since even its place could give a fisher away.
    return [
        MapCell(longitude=x, latitude=y, catch_t=catch_t)
        for (x, y), catch_t in tonnes.dropna().items()
    ]


def _cell_centres(context: Context, records: pd.DataFrame) -> tuple[Array, Array] | None:
    """Give the longitude and latitude of each record's cell, from its position or else its grid."""
    size = context.settings.map.cell_degrees
    if "longitude" in records and "latitude" in records:
        longitudes = size * (np.floor(records.longitude / size) + 0.5)
        latitudes = size * (np.floor(records.latitude / size) + 0.5)
        return longitudes, latitudes

    west = context.settings.map.west
    north = context.settings.map.north
    if context.settings.preset and (west is None or north is None):
        west, north = QUEENSLAND_CORNER
    if "grid" not in records or west is None or north is None:
        return None
    places = [_grid_place(name) for name in records.grid.cat.categories]
    places.append((np.nan, np.nan))  # for a blank grid, whose code is -1
    columns, rows = np.array(places)[records.grid.cat.codes].T
    return west + size * (columns - 0.5), north - size * (rows - 0.5)


def _grid_place(name: str) -> tuple[float, float]:
    """Give the column and row of a grid named like W37, where A is column 1 and AA is 27."""
    match = re.fullmatch(r"([A-Z]{1,2})(\d{1,3})", name)
    if match is None:
        return np.nan, np.nan
    letters, digits = match.groups()
    column = 0
    for letter in letters:
        column = 26 * column + ord(letter) - ord("A") + 1
    return column, int(digits)
