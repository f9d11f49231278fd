"""Runs the steps in order, from the file to the two tables and the summary of how they were
made."""

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from analysis.errors import InputError
from analysis.inputs.findings import suggest
from analysis.logbook_results import ByYear, LogbookSummary
from analysis.logbooks import effort, harvest, overview
from analysis.logbooks.context import Context, by_group, by_year
from analysis.logbooks.days import fisher_days
from analysis.logbooks.exclusions import exclude
from analysis.logbooks.history import reconstruct
from analysis.logbooks.indices import FittedIndex, NoRecordsError, fit_index
from analysis.logbooks.records import read_records
from analysis.logbooks.recreational import recreational_harvest
from analysis.logbooks.targeting import classify
from analysis.progress import say


@threadpool_limits.wrap(1)
def run(context: Context) -> tuple[dict[str, pd.DataFrame], LogbookSummary]:
    """The `catch` and `index` tables that the settings ask for. Raises `InputError`."""
    settings = context.settings
    say(f"Reading {settings.file}")
    records, reading, last_year_logged = read_records(context)
    years = range(records.year.min(), records.year.max() + 1)
    if not records["catch"].any():
        raise context.refuse(
            ("stock",), "none of it was caught in these years", "Check its species"
        )
    grouped = fisher_days(context, records)
    if settings.gear_from_catch:
        inferred = grouped.table.gear.iloc[grouped.owner].set_axis(records.index).astype(object)
        records["gear"] = (
            records.get("gear", inferred).astype(object).fillna(inferred).astype("category")
        )
    days, mixture = classify(context, records, grouped.table, grouped.kg)
    kept, exclusions = exclude(context, days)

    kept, offsets, power = effort.impute(context, kept), {}, {}
    if settings.effort_offset:
        table = effort.effort_offsets(context, settings.effort_offset, kept)
        cells = pd.MultiIndex.from_frame(kept[["region", "year"]].astype({"region": object}))
        kept, offsets = kept.assign(effort_offset=table.reindex(cells).to_numpy()), by_group(table)
    if settings.gear_power:
        table = effort.gear_power(context, settings.gear_power, kept)
        kept, power = kept.assign(fishing_power=kept.year.map(table)), by_year(table)
    indices = _indices(context, kept)

    history: dict[str, ByYear] = {}
    harvested, recreational = harvest.Harvested({}, [], {}), None
    if settings.harvest:
        harvested = harvest.commercial(context, records, years)
    amounts = harvested.amounts
    if rule := settings.recreational:
        if rule.index not in indices or harvest.key(rule) in amounts:
            remedy = (
                f"Give it a fleet or sector of its own, and an index. "
                f"{suggest(rule.index, indices)}"
            )
            raise context.refuse(
                ("recreational",), "its fleet is taken, or its index unknown", remedy
            )
        rate = indices[rule.index].annual
        amounts[harvest.key(rule)], recreational = recreational_harvest(
            context, rule, records, rate, years
        )
    if settings.history:
        amounts[harvest.key(settings.history)], history = reconstruct(
            context, settings.history, amounts
        )

    tables = {"catch": harvest.catch_table(context, amounts)} if amounts else {}
    if indices:
        tables["index"] = pd.concat([index.rows for index in indices.values()])
    boats, effort_days = overview.activity(context, days)
    zeros = {}
    if "false_zero" in days:
        kinds = np.select(
            [days["catch"] > 0, days.false_zero], ["caught", "false zero"], "true zero"
        )
        zeros = overview.shares(context, days, pd.Series(kinds, days.index))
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
        zero_shares=zeros,
        effort_offset=offsets,
        gear_power=power,
        recreational=recreational,
        history=history,
        indices=[index.summary for index in indices.values()],
        withheld_years=harvested.withheld_years,
        withheld_months=harvested.withheld_months,
    )


def _indices(context: Context, days: pd.DataFrame) -> dict[str, FittedIndex]:
    """An earlier report goes without a series that had not begun."""
    fitted, problems = {}, []
    for name, index in context.settings.indices.items():
        try:
            found = fit_index(context, name, index, days)
            if found.rows.empty:
                raise NoRecordsError
            fitted[name] = found
        except NoRecordsError:
            if not context.through:
                remedy = "Check its where, and lower least_records"
                problems += context.refuse(
                    ("indices", name), "it has too few records", remedy
                ).problems
            context.findings.note(f"'{name}' has too few records in these years, and is left out.")
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return fitted
