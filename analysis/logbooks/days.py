"""One record for each fisher, day and gear, at the place where most was caught."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.arrays import Integers
from analysis.formatting import listing, number, percent
from analysis.logbooks.allocation import check_groups
from analysis.logbooks.context import PLACES, Context, looked_up
from analysis.logbooks.moon import moonlight

SUMMED_OVER_PLACES = ("hours", "pots", "effort")
"""Effort is repeated on each species' row, so it is taken once for each place."""
LUNAR_ADVANCE_DAYS = 7


class Days(NamedTuple):
    """`kg` has each day's catch of each species group, and `owner` the day of each record."""

    table: pd.DataFrame
    kg: pd.DataFrame
    owner: Integers


def fisher_days(context: Context, records: pd.DataFrame) -> Days:
    """A day keeps the row number of its main record. Rows with no fisher are days by themselves."""
    alone = np.where(records.fisher.isna(), records.index, 0)
    day = records.groupby([records.date, records.fisher.cat.codes, alone]).ngroup().to_numpy()
    if "gear" in records:
        logged = records.gear.cat.codes.where(records.gear.notna())
        gear = logged.fillna(logged.groupby(day).transform("first")).fillna(-1)
        day = records.groupby([day, gear]).ngroup().to_numpy()
    sites = [records[name].cat.codes for name in PLACES if name in records]
    place = records.groupby([day, *sites]).ngroup().to_numpy()
    kg = records.kg.to_numpy()
    order = np.lexsort((-kg, place, -np.bincount(place, kg)[place], day))
    table = records.iloc[order[np.flatnonzero(np.diff(day[order], prepend=-1))]].copy()

    day_of_place = np.zeros(place.max() + 1, dtype=np.int64)
    day_of_place[place] = day
    for name in records.columns.intersection(SUMMED_OVER_PLACES):
        if pd.api.types.is_float_dtype(records[name]):
            once = records[name].groupby(place).max()
            table[name] = once.groupby(day_of_place).sum(min_count=1).to_numpy()
    if "days" in records:
        table["days"] = records.days.groupby(day).max().to_numpy()
    table["catch"] = np.bincount(day, records["catch"])
    table["unweighed"] = np.bincount(day, records.unweighed) > 0
    if "number" in records:
        own = records.number.where(records["catch"] > 0)
        counts = own.groupby(day).sum(min_count=1).to_numpy()
        table["number"] = np.where(table["catch"] > 0, counts, 0)
    table["lunar"] = moonlight(table.date)
    table["lunar_advanced"] = moonlight(table.date + pd.Timedelta(days=LUNAR_ADVANCE_DAYS))

    groups = records.group.cat
    cells = day * len(groups.categories) + groups.codes
    others = np.bincount(cells, kg - records["catch"], len(table) * len(groups.categories))
    by_group = pd.DataFrame(others.reshape(len(table), -1), table.index, list(groups.categories))
    by_group[context.settings.stock] = table["catch"]
    table = _with_lookups(context, _with_gear(context, table, by_group))
    return Days(table.drop(columns=["kg", "group"]), by_group, day)


def _with_gear(context: Context, table: pd.DataFrame, kg: pd.DataFrame) -> pd.DataFrame:
    rule = context.settings.gear_from_catch
    if rule is None:
        return table
    check_groups(context, table, list(rule.groups), "gear_from_catch")
    logged, amount = (
        table.get("gear", pd.Series(np.nan, table.index)).astype(object),
        kg[list(rule.groups)].sum(axis=1),
    )
    threshold = rule.threshold_kg or float(amount[logged == rule.below].mean())
    if math.isnan(threshold):
        raise context.refuse(
            ("gear_from_catch",), f"no day is logged as {rule.below}", "Give threshold_kg"
        )
    inferred, known = (
        pd.Series(np.where(amount > threshold, rule.above, rule.below), table.index),
        logged.isin([rule.below, rule.above]),
    )
    sentence = (
        f"On the {percent(logged.isna().mean())} of days with no gear logged, it is {rule.above} "
        f"if "
        f"over {number(threshold)} kg of {listing(rule.groups)} was caught, and otherwise "
        f"{rule.below}."
    )
    if known.any():
        sentence += (
            f" That rule is wrong on {(inferred != logged)[known].mean():.1%} of the days "
            f"that name either."
        )
    context.tell("records", sentence)
    return table.assign(gear=logged.fillna(inferred).astype("category"))


def _with_lookups(context: Context, table: pd.DataFrame) -> pd.DataFrame:
    for place, name in enumerate(context.settings.lookups):
        lookup = context.table(name)
        keys = [column for column in lookup if column in table]
        if not 0 < len(keys) < len(lookup.columns):
            fault = f"{name} needs columns that the records have, and others that they lack"
            raise context.refuse(("lookups", place), fault, "Match on grid, region, boat or year")
        table = table.join(looked_up(table, lookup, keys, name))
    return table
