"""Applies the settings that change the data once they are read: multipliers and splits."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.inputs.calendar import Calendar
from analysis.inputs.reading.catch import Catch
from analysis.inputs.reading.records import WHOLE_YEAR
from analysis.inputs.settings import Layout, Multiplier
from analysis.inputs.settings.document import Document
from analysis.inputs.validation.findings import Findings, suggest


def split_series(
    index: pd.DataFrame, layout: Layout, document: Document, findings: Findings
) -> pd.DataFrame:
    """Return the index with each split series renamed, before and after the date of its split.

    A value for a whole year goes by the middle of that year.
    """
    calendar = Calendar(layout.year_start_month)
    index = index.copy()
    months = 12 * index.year + index.position.replace(WHOLE_YEAR, 6)
    planned = layout.logbooks.indices if layout.logbooks else {}
    for name, split in layout.splits.items():
        if name not in {*index.name, *planned}:
            findings.problem(
                document.where("splits", name),
                "there is no such series",
                suggest(name, set(index.name)),
            )
        split_year = calendar.fishing_year(split.since.year, split.since.month)
        split_month = 12 * split_year + calendar.position(split.since.month)
        new_names = np.where(months >= split_month, split.after, split.before)
        index["name"] = index.name.mask(index.name == name, pd.Series(new_names, index=index.index))
    return index


def multiplied(
    catch: Catch,
    tables: dict[str, pd.DataFrame | None],
    layout: Layout,
    document: Document,
    findings: Findings,
) -> Catch:
    """Apply the `multipliers` settings. Returns the new catch, and changes `tables` in place."""
    for place, rule in enumerate(layout.multipliers):
        records = tables.get(rule.table)
        names: set[str] = set()
        if rule.table == "catch":
            names = set(catch.fleets) | {part.sector for part in catch.landings if part.sector}
            catch = _multiplied_catch(catch, rule)
        elif records is not None:
            names = set(records.name)
            tables[rule.table] = _multiplied_records(records, rule)
        if not names or (rule.name and rule.name not in names):
            fault = f"there is no such {rule.table} to multiply"
            remedy = suggest(rule.name or "", sorted(names))
            findings.problem(document.where("multipliers", place), fault, remedy)
    return catch


def _multiplied_catch(catch: Catch, rule: Multiplier) -> Catch:
    """Scale the fleet or sector that a multiplier names, or the whole catch if it names none."""
    factors = _factors(rule, np.array(catch.years))[:, None]
    landings = []
    for part in catch.landings:
        if rule.name in (None, part.fleet, part.sector):
            landings.append(part._replace(amounts=part.amounts * factors))
        else:
            landings.append(part)
    return replace(catch, landings=tuple(landings))


def _multiplied_records(records: pd.DataFrame, rule: Multiplier) -> pd.DataFrame:
    """Scale the series that a multiplier names, or every series if it names none."""
    factors = _factors(rule, records.year.to_numpy())
    if rule.name is not None:
        factors = np.where(records.name == rule.name, factors, 1)
    return records.assign(value=records.value * factors)


def _factors(rule: Multiplier, years: np.ndarray) -> np.ndarray:
    """Return a multiplier's factor in each of these years, which is 1 outside its own years."""
    first, last = rule.years or (years.min(initial=9999), years.max(initial=0))
    factors = rule.by * rule.per_year ** np.maximum(years - first, 0)
    return np.where((years >= first) & (years <= last), factors, 1.0)
