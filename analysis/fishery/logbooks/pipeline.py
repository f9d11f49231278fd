"""Runs the logbook steps in order, to make the two tables and an account of them."""

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from analysis.core.errors import InputError
from analysis.core.progress import detail
from analysis.fishery.logbooks import effort, harvest, overview
from analysis.fishery.logbooks.context import Context, by_group, by_year
from analysis.fishery.logbooks.days import Days, fisher_days
from analysis.fishery.logbooks.exclusions import exclude
from analysis.fishery.logbooks.history import reconstruct
from analysis.fishery.logbooks.indices import FittedIndex, NoRecordsError, fit_index
from analysis.fishery.logbooks.records import read_records
from analysis.fishery.logbooks.recreational import recreational_harvest
from analysis.fishery.logbooks.targeting import classify
from analysis.fishery.logbooks.uptake import gear_uptake
from analysis.inputs.validation.findings import suggest
from analysis.results.logbooks import ByYear, LogbookSummary, Recreational


@threadpool_limits.wrap(1)
def run(context: Context) -> tuple[dict[str, pd.DataFrame], LogbookSummary]:
    """Make the `catch` and `index` tables that the settings ask for, and summarise the steps.

    Raises `InputError`.
    """
    settings = context.settings

    # 1. Read the records, and group them into fisher-days.
    detail(f"Reading {settings.file}")
    records, reading, last_year_logged = read_records(context)
    years = range(records.year.min(), records.year.max() + 1)
    if not records["catch"].any():
        fault = "none of it was caught in these years"
        raise context.refuse(("stock",), fault, "Check its species")
    grouped = fisher_days(context, records)
    if settings.gear_from_catch:
        records["gear"] = _gear_of_records(records, grouped)

    # 2. Choose the days for catch rates, correct their effort, and standardise them.
    days, mixture = classify(context, records, days=grouped.table, kg=grouped.kg)
    kept, exclusions = exclude(context, days)
    kept = effort.impute(context, kept)
    kept, offsets = _with_effort_offset(context, kept)
    kept, power = _with_fishing_power(context, kept)
    indices = _indices(context, kept)

    # 3. Total the harvest: logged, recreational, and before the logbooks.
    if settings.harvest:
        harvested = harvest.commercial(context, records, years)
    else:
        harvested = harvest.Harvested(amounts={}, withheld_years=[], withheld_months={})
    amounts = harvested.amounts
    recreational = _add_recreational(context, amounts, records, indices, years)
    history: dict[str, ByYear] = {}
    if settings.history:
        extended, history = reconstruct(context, settings.history, amounts)
        amounts[harvest.key(settings.history)] = extended

    # 4. Lay out the tables, and what a report may say of the records.
    tables = {}
    if amounts:
        tables["catch"] = harvest.catch_table(context, amounts)
    if indices:
        tables["index"] = pd.concat([index.rows for index in indices.values()])
    boats, effort_days = overview.activity(context, days)
    return tables, LogbookSummary(
        years=list(years),
        last_year_logged=last_year_logged,
        least_boats=settings.least_boats,
        notes=context.findings.notes,
        methods=context.methods,
        reading=reading,
        exclusions=exclusions,
        boats=boats,
        days=effort_days,
        map=overview.catch_map(context, records),
        cell_degrees=settings.map.cell_degrees,
        mixture=mixture,
        target_shares=overview.shares(context, kept, kept.target) if "target" in kept else {},
        zero_shares=_zero_shares(context, days),
        effort_offset=offsets,
        gear_power=power,
        gear_uptake=gear_uptake(context, kept),
        recreational=recreational,
        history=history,
        indices=[index.summary for index in indices.values()],
        withheld_years=harvested.withheld_years,
        withheld_months=harvested.withheld_months,
    )


def _gear_of_records(records: pd.DataFrame, days: Days) -> pd.Series:
    """Give each record the gear that it logs, or else the gear of its day."""
    inferred = days.table.gear.iloc[days.owner].set_axis(records.index).astype(object)
    logged = records.get("gear", inferred).astype(object)
    return logged.fillna(inferred).astype("category")


def _with_effort_offset(
    context: Context, days: pd.DataFrame
) -> tuple[pd.DataFrame, dict[str, ByYear]]:
    """Add any `effort_offset` column to the days, and give its values by region and year."""
    rule = context.settings.effort_offset
    if rule is None:
        return days, {}
    offsets = effort.effort_offsets(context, rule, days)
    cells = pd.MultiIndex.from_frame(days[["region", "year"]].astype({"region": object}))
    return days.assign(effort_offset=offsets.reindex(cells).to_numpy()), by_group(offsets)


def _with_fishing_power(context: Context, days: pd.DataFrame) -> tuple[pd.DataFrame, ByYear]:
    """Add any `fishing_power` column to the days, and give its values by year."""
    rule = context.settings.gear_power
    if rule is None:
        return days, {}
    power = effort.gear_power(context, rule, days)
    return days.assign(fishing_power=days.year.map(power)), by_year(power)


def _add_recreational(
    context: Context,
    amounts: harvest.Amounts,
    records: pd.DataFrame,
    indices: dict[str, FittedIndex],
    years: range,
) -> Recreational | None:
    """Add any recreational harvest to `amounts`, and give the summary of how it was estimated."""
    rule = context.settings.recreational
    if rule is None:
        return None
    if rule.index not in indices or harvest.key(rule) in amounts:
        fault = "its fleet is taken, or its index unknown"
        remedy = (
            f"Give it a fleet or sector of its own, and an index. {suggest(rule.index, indices)}"
        )
        raise context.refuse(("recreational",), fault, remedy)
    kg, summary = recreational_harvest(
        context, rule, records, rate=indices[rule.index].annual, years=years
    )
    amounts[harvest.key(rule)] = kg
    return summary


def _zero_shares(context: Context, days: pd.DataFrame) -> dict[str, ByYear]:
    """Give each year's shares of days with a catch, a false zero and a true zero, if known."""
    if "false_zero" not in days:
        return {}
    kinds = np.select(
        [days["catch"] > 0, days.false_zero], ["caught", "false zero"], default="true zero"
    )
    return overview.shares(context, days, classes=pd.Series(kinds, index=days.index))


def _indices(context: Context, days: pd.DataFrame) -> dict[str, FittedIndex]:
    """Fit every index, and raise all of their problems together.

    A report through an earlier year goes without a series that had not begun.
    """
    fitted = {}
    problems = []
    for name, index in context.settings.indices.items():
        try:
            found = fit_index(context, name, index, days)
            if found.rows.empty:
                raise NoRecordsError
            fitted[name] = found
        except NoRecordsError:
            if not context.through:
                remedy = "Check its where, and lower least_records"
                refusal = context.refuse(("indices", name), "it has too few records", remedy)
                problems += refusal.problems
            context.findings.note(f"'{name}' has too few records in these years, and is left out.")
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return fitted
