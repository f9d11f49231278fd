"""Monthly catch by fleet and sector, and the parts of it that a report must not show."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.core.arrays import Matrix
from analysis.core.errors import InputError, Problem
from analysis.core.formatting import counted, listing
from analysis.fishery.logbooks.context import Context
from analysis.inputs.settings.logbooks import Part

Amounts = dict[tuple[str, str], pd.DataFrame]
"""Each fleet and sector has a table of kg, by fishing year (rows) and position in it (columns)."""


class Harvested(NamedTuple):
    """The catch of each fleet and sector, and the parts of it that a report must not show.

    In `withheld_years` the catch may be shown only as a total. `withheld_months` has each fleet's
    hidden months, as a fishing year and a position in it.
    """

    amounts: Amounts
    withheld_years: list[int]
    withheld_months: dict[str, list[tuple[int, int]]]


def key(part: Part) -> tuple[str, str]:
    """Give the fleet and sector under which a part of the harvest is filed in `Amounts`."""
    return part.fleet, part.sector or ""


def monthly_kg(context: Context, records: pd.DataFrame, years: range) -> pd.DataFrame:
    """Total the stock's catch in kg, by fishing year (rows) and position in it (columns)."""
    position = (records.month - context.calendar.start_month) % 12
    cells = 12 * (records.year - years[0]) + position
    totals = np.bincount(cells, weights=records["catch"], minlength=12 * len(years))
    return pd.DataFrame(totals.reshape(-1, 12), index=years)


def monthly_shares(kg: pd.DataFrame) -> Matrix:
    """Give each month's share of its year. A year without catch takes those of all years."""
    usual = kg.sum() / kg.to_numpy().sum()
    return kg.div(kg.sum(axis=1), axis=0).fillna(usual).to_numpy()


def commercial(context: Context, records: pd.DataFrame, years: range) -> Harvested:
    """Total the logged catch by fleet, sector and month, and find what must be withheld.

    Every record of the stock counts, whether or not it is used for catch rates.
    """
    parts = list(dict.fromkeys(key(part) for part in context.settings.harvest))
    caught = _with_parts(context, records, parts)
    amounts = {
        part: monthly_kg(context, caught[caught.part == place], years)
        for place, part in enumerate(parts)
    }
    _check_totals_can_be_shown(context, caught)
    thin = _too_few_boats(context, caught, by=["part", "year"])
    history = context.settings.history
    if history and key(history) in parts:
        thin_years = thin.year[thin.part == parts.index(key(history))]
        if (thin_years < years[0] + history.anchor_years).any():
            fault = f"it would reveal a catch that under {context.settings.least_boats} boats took"
            remedy = "Start the logbooks later, or with their consent lower least_boats"
            raise context.refuse(("history",), fault, remedy)
    return Harvested(
        amounts=amounts,
        withheld_years=sorted(set(thin.year)),
        withheld_months=_withheld_months(context, caught, amounts),
    )


def _with_parts(
    context: Context, records: pd.DataFrame, parts: list[tuple[str, str]]
) -> pd.DataFrame:
    """Give the records that caught the stock, each with its `fleet` and its place in `parts`.

    A record belongs to the first entry under `harvest` that selects it.
    """
    has_catch = records["catch"] > 0
    caught = records[has_catch]
    owner = np.full(len(caught), -1)
    for place, part in enumerate(context.settings.harvest):
        selected = context.select(records, part.where, keys=("harvest", place))[has_catch]
        taken = selected & (owner < 0)
        if not taken.any() and not context.through:
            context.findings.note(f"{context.where('harvest', place)}: this entry takes no catch.")
        owner[taken] = parts.index(key(part))
    left = owner < 0
    if left.any():
        where = f"{context.settings.file}, row {caught.index[left][0]}"
        fault = f"{counted(left.sum(), 'record')} of the stock, from this one, fall in no fleet"
        remedy = "End logbooks.harvest with an entry that has no where, to take the rest"
        raise InputError(Problem(where, fault, remedy))
    fleets = np.array([fleet for fleet, _ in parts])
    return caught.assign(part=owner, fleet=fleets[owner])


def _too_few_boats(context: Context, caught: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """List the combinations of these columns whose catch was taken by too few boats to show."""
    boats = context.boats(caught, by)
    return boats.index[boats < context.settings.least_boats].to_frame(index=False)


def _check_totals_can_be_shown(context: Context, caught: pd.DataFrame) -> None:
    """Refuse records in which too few boats took a whole year's catch."""
    exposed = [
        context.calendar.label(year) for year in _too_few_boats(context, caught, ["year"]).year
    ]
    if exposed:
        least = context.settings.least_boats
        fault = f"under {least} boats took the whole catch in {listing(exposed)}"
        remedy = "Any report would reveal it. Start later, or with their consent lower least_boats"
        raise context.refuse(("least_boats",), fault, remedy)


def _withheld_months(
    context: Context, caught: pd.DataFrame, amounts: Amounts
) -> dict[str, list[tuple[int, int]]]:
    """List each fleet's months of too few boats, as a fishing year and a position in it.

    A lone one could be worked out from the year's total, so the smallest other month joins it.
    """
    months: dict[str, list[tuple[int, int]]] = {}
    thin = _too_few_boats(context, caught, by=["fleet", "year", "month"])
    for (fleet, year), rows in thin.groupby(["fleet", "year"]):
        hidden = [context.calendar.position(month) for month in rows.month]
        by_month = sum(kg.loc[year] for (name, _), kg in amounts.items() if name == fleet)
        others = by_month.drop(hidden)
        if len(hidden) == 1 and others.any():
            hidden.append(int(others[others > 0].idxmin()))
        months.setdefault(fleet, []).extend((int(year), position) for position in hidden)
    return months


def catch_table(context: Context, amounts: Amounts) -> pd.DataFrame:
    """Lay the harvest out as an assessment's catch table, by calendar year and month."""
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
