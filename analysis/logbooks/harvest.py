"""Monthly catch by fleet and sector, and the parts of it that a report must not show."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.arrays import Matrix
from analysis.errors import InputError, Problem
from analysis.formatting import counted, listing
from analysis.inputs.logbook_settings import Part
from analysis.logbooks.context import Context

Amounts = dict[tuple[str, str], pd.DataFrame]
"""For each fleet and sector, kg by fishing year (rows) and position in it (columns)."""


class Harvested(NamedTuple):
    """Years in which catch may be shown only as a total, and each fleet's hidden months."""

    amounts: Amounts
    withheld_years: list[int]
    withheld_months: dict[str, list[tuple[int, int]]]


def key(part: Part) -> tuple[str, str]:
    return part.fleet, part.sector or ""


def monthly_kg(context: Context, records: pd.DataFrame, years: range) -> pd.DataFrame:
    cells = 12 * (records.year - years[0]) + (records.month - context.calendar.start_month) % 12
    totals = np.bincount(cells, records["catch"], 12 * len(years))
    return pd.DataFrame(totals.reshape(-1, 12), years)


def monthly_shares(kg: pd.DataFrame) -> Matrix:
    """Each year's split among its months. A year without catch takes that of all years."""
    usual = kg.sum() / kg.to_numpy().sum()
    return kg.div(kg.sum(axis=1), axis=0).fillna(usual).to_numpy()


def commercial(context: Context, records: pd.DataFrame, years: range) -> Harvested:
    """Every record of the stock counts, whether or not it is used for catch rates."""
    settings, caught = context.settings, records[records["catch"] > 0]
    parts = list(dict.fromkeys(map(key, settings.harvest)))
    owner = np.full(len(caught), -1)
    for place, part in enumerate(settings.harvest):
        chosen = context.select(records, part.where, ("harvest", place))[records["catch"] > 0]
        if not (chosen & (owner < 0)).any() and not context.through:
            context.findings.note(f"{context.where('harvest', place)}: this entry takes no catch.")
        owner[chosen & (owner < 0)] = parts.index(key(part))
    if (owner < 0).any():
        fault = (
            f"{counted((owner < 0).sum(), 'record')} of the stock, from this one, fall in no fleet"
        )
        remedy = "End logbooks.harvest with an entry that has no where, to take the rest"
        raise InputError(
            Problem(f"{settings.file}, row {caught.index[owner < 0][0]}", fault, remedy)
        )
    caught = caught.assign(part=owner, fleet=np.array([fleet for fleet, _ in parts])[owner])
    amounts = {part: monthly_kg(context, caught[owner == i], years) for i, part in enumerate(parts)}

    def too_few(by: list[str]) -> pd.DataFrame:
        boats = context.boats(caught, by)
        return boats.index[boats < settings.least_boats].to_frame(index=False)

    if len(exposed := too_few(["year"]).year):
        fault = (
            f"under {settings.least_boats} boats took the whole catch in "
            f"{listing(map(context.calendar.label, exposed))}"
        )
        remedy = "Any report would reveal it. Start later, or with their consent lower least_boats"
        raise context.refuse(("least_boats",), fault, remedy)
    thin = too_few(["part", "year"])
    if (history := settings.history) and key(history) in parts:
        anchors = thin.year[thin.part == parts.index(key(history))]
        if (anchors < years[0] + history.anchor_years).any():
            fault = f"it would reveal a catch that under {settings.least_boats} boats took"
            remedy = "Start the logbooks later, or with their consent lower least_boats"
            raise context.refuse(("history",), fault, remedy)
    months: dict[str, list[tuple[int, int]]] = {}
    for (fleet, year), rows in too_few(["fleet", "year", "month"]).groupby(["fleet", "year"]):
        hidden = [context.calendar.position(month) for month in rows.month]
        own = sum(kg.loc[year] for (name, _), kg in amounts.items() if name == fleet).drop(hidden)
        if len(hidden) == 1 and own.any():  # or it would be the year's total less the rest
            hidden.append(int(own[own > 0].idxmin()))
        months.setdefault(fleet, []).extend((int(year), position) for position in hidden)
    return Harvested(amounts, sorted(set(thin.year)), months)


def catch_table(context: Context, amounts: Amounts) -> pd.DataFrame:
    calendar = context.calendar
    rows = [
        (calendar.calendar_year(year, position), calendar.month(position), fleet, sector, kg)
        for (fleet, sector), table in amounts.items()
        for (year, position), kg in table.stack().items()
    ]
    table = pd.DataFrame(rows, columns=["year", "month", "fleet", "sector", "catch_kg"])
    if not table.sector.any():
        return table.drop(columns="sector")
    return table.assign(sector=table.sector.replace("", "other"))
