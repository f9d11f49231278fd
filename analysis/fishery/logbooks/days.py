"""One record for each fisher, day and gear, at the place where most was caught."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.core.arrays import Integers
from analysis.core.formatting import listing, number, percent
from analysis.fishery.logbooks.allocation import check_groups
from analysis.fishery.logbooks.context import PLACES, Context, looked_up
from analysis.fishery.logbooks.moon import moonlight
from analysis.fishery.regression.effort import changes_of_unit

SUMMED_OVER_PLACES = ("hours", "pots", "effort")
"""Effort is repeated on each species' row, so it is taken once for each place."""
LUNAR_ADVANCE_DAYS = 7


class Days(NamedTuple):
    """The logbook records, grouped into fisher-days.

    `table` has a row for each day, and `kg` each day's catch of each species group. `owner` has,
    for each record, the position of its day.
    """

    table: pd.DataFrame
    kg: pd.DataFrame
    owner: Integers


def fisher_days(context: Context, records: pd.DataFrame) -> Days:
    """Group the records into one row for each fisher, day and gear.

    A day keeps the row number and place of its main record. Rows with no fisher are days by
    themselves.
    """
    day = _day_numbers(records)
    sites = [records[name].cat.codes for name in PLACES if name in records]
    place = records.groupby([day, *sites]).ngroup().to_numpy()

    table = _main_records(records, day=day, place=place)
    _add_effort(table, records, day=day, place=place)
    _add_catch(table, records, day)
    table["lunar"] = moonlight(table.date)
    table["lunar_advanced"] = moonlight(table.date + pd.Timedelta(days=LUNAR_ADVANCE_DAYS))

    kg = _other_kg_by_group(table, records, day)
    kg[context.settings.stock] = table["catch"]
    table = _with_gear(context, table, kg)
    table = _with_lookups(context, table)
    _note_changes_of_unit(context, table)
    return Days(table=table.drop(columns=["kg", "group"]), kg=kg, owner=day)


def _day_numbers(records: pd.DataFrame) -> Integers:
    """Number each record by its fisher-day. A blank gear joins the first gear logged that day."""
    alone = np.where(records.fisher.isna(), records.index, 0)
    day = records.groupby([records.date, records.fisher.cat.codes, alone]).ngroup().to_numpy()
    if "gear" in records:
        logged = records.gear.cat.codes.where(records.gear.notna())
        gear = logged.fillna(logged.groupby(day).transform("first")).fillna(-1)
        day = records.groupby([day, gear]).ngroup().to_numpy()
    return day


def _main_records(records: pd.DataFrame, day: Integers, place: Integers) -> pd.DataFrame:
    """Pick each day's heaviest record at the place where that day caught most."""
    kg = records.kg.to_numpy()
    kg_at_place = np.bincount(place, weights=kg)[place]
    order = np.lexsort((-kg, place, -kg_at_place, day))  # the last key sorts first
    first_of_day = np.flatnonzero(np.diff(day[order], prepend=-1))
    return records.iloc[order[first_of_day]].copy()


def _add_effort(table: pd.DataFrame, records: pd.DataFrame, day: Integers, place: Integers) -> None:
    """Set each day's effort in `table` to the sum over the places that it fished."""
    day_of_place = np.zeros(place.max() + 1, dtype=np.int64)
    day_of_place[place] = day
    for name in records.columns.intersection(SUMMED_OVER_PLACES):
        if pd.api.types.is_float_dtype(records[name]):
            once = records[name].groupby(place).max()
            table[name] = once.groupby(day_of_place).sum(min_count=1).to_numpy()
    if "days" in records:
        table["days"] = records.days.groupby(day).max().to_numpy()


def _add_catch(table: pd.DataFrame, records: pd.DataFrame, day: Integers) -> None:
    """Set each day's catch of the stock in `table`, by weight and by any number logged."""
    table["catch"] = np.bincount(day, weights=records["catch"])
    table["unweighed"] = np.bincount(day, weights=records.unweighed) > 0
    if "number" in records:
        own = records.number.where(records["catch"] > 0)
        counts = own.groupby(day).sum(min_count=1).to_numpy()
        table["number"] = np.where(table["catch"] > 0, counts, 0)


def _other_kg_by_group(table: pd.DataFrame, records: pd.DataFrame, day: Integers) -> pd.DataFrame:
    """Total the kg that were not the stock's, by day (rows) and species group (columns)."""
    groups = list(records.group.cat.categories)
    cells = day * len(groups) + records.group.cat.codes
    not_stock = records.kg.to_numpy() - records["catch"]
    totals = np.bincount(cells, weights=not_stock, minlength=len(table) * len(groups))
    return pd.DataFrame(totals.reshape(len(table), -1), index=table.index, columns=groups)


def _with_gear(context: Context, table: pd.DataFrame, kg: pd.DataFrame) -> pd.DataFrame:
    """Infer the gear of days that log none from their catch, if the settings ask for that."""
    rule = context.settings.gear_from_catch
    if rule is None:
        return table
    check_groups(context, table, list(rule.groups), "gear_from_catch")
    logged = table.get("gear", pd.Series(np.nan, index=table.index)).astype(object)
    amount = kg[list(rule.groups)].sum(axis=1)
    threshold = rule.threshold_kg or float(amount[logged == rule.below].mean())
    if math.isnan(threshold):
        fault = f"no day is logged as {rule.below}"
        raise context.refuse(("gear_from_catch",), fault, "Give threshold_kg")
    inferred = pd.Series(np.where(amount > threshold, rule.above, rule.below), index=table.index)
    sentence = (
        f"On the {percent(logged.isna().mean())} of days with no gear logged, it is {rule.above} "
        f"if over {number(threshold)} kg of {listing(rule.groups)} was caught, and otherwise "
        f"{rule.below}."
    )
    known = logged.isin([rule.below, rule.above])
    if known.any():
        wrong = (inferred != logged)[known].mean()
        sentence += f" That rule is wrong on {wrong:.1%} of the days that name either."
    context.tell("records", sentence)
    return table.assign(gear=logged.fillna(inferred).astype("category"))


def _with_lookups(context: Context, table: pd.DataFrame) -> pd.DataFrame:
    """Join each lookup table to the days, on the columns that they share."""
    for place, name in enumerate(context.settings.lookups):
        lookup = context.table(name)
        keys = [column for column in lookup if column in table]
        if not 0 < len(keys) < len(lookup.columns):
            fault = f"{name} needs columns that the records have, and others that they lack"
            raise context.refuse(("lookups", place), fault, "Match on grid, region, boat or year")
        table = table.join(looked_up(table, lookup, keys, name))
    return table


def _note_changes_of_unit(context: Context, table: pd.DataFrame) -> None:
    """Note the years in which a gear's effort seems to be in another unit.

    This comes before the exclusions, since a rule on the range of effort would drop those years.
    """
    gears = table.gear.cat.codes if "gear" in table else np.zeros(len(table))
    for name in table.select_dtypes(float).columns.intersection(SUMMED_OVER_PLACES):
        for _, days in table[[name, "year", "catch"]].groupby(gears):
            catch = days["catch"].groupby(days.year).mean()
            for change in changes_of_unit(name, days[name], days.year, catch):
                context.findings.note(f"{context.settings.file}: {change}")
