"""Changes that the settings make to the data once they are read: multipliers and splits."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.inputs.calendar import Calendar
from analysis.inputs.catch import Catch
from analysis.inputs.document import Document
from analysis.inputs.findings import Findings, suggest
from analysis.inputs.records import WHOLE_YEAR
from analysis.inputs.settings import Layout, Multiplier


def split_series(
    index: pd.DataFrame, layout: Layout, document: Document, findings: Findings
) -> pd.DataFrame:
    """A value for a whole year goes by the middle of that year."""
    calendar, index = Calendar(layout.year_start_month), index.copy()
    planned = layout.logbooks.indices if layout.logbooks else {}
    for name, split in layout.splits.items():
        if name not in {*index.name, *planned}:
            findings.problem(
                document.where("splits", name),
                "there is no such series",
                suggest(name, set(index.name)),
            )
        start = 12 * calendar.fishing_year(split.since.year, split.since.month) + calendar.position(
            split.since.month
        )
        later = 12 * index.year + index.position.replace(WHOLE_YEAR, 6) >= start
        index["name"] = index.name.mask(
            index.name == name, pd.Series(np.where(later, split.after, split.before), index.index)
        )
    return index


def multiplied(
    catch: Catch,
    tables: dict[str, pd.DataFrame | None],
    layout: Layout,
    document: Document,
    findings: Findings,
) -> Catch:
    """The catch after its multipliers. `tables` are changed in place."""
    for place, rule in enumerate(layout.multipliers):
        records = tables.get(rule.table)
        names = set([] if records is None else records.name)
        if rule.table == "catch":
            names = {*catch.fleets, *(part.sector for part in catch.landings if part.sector)}
            factors = _factors(rule, np.array(catch.years))[:, None]
            parts = [
                part._replace(amounts=part.amounts * factors)
                if rule.name in (None, part.fleet, part.sector)
                else part
                for part in catch.landings
            ]
            catch = replace(catch, landings=tuple(parts))
        elif records is not None:
            chosen = (records.name == rule.name) | (rule.name is None)
            tables[rule.table] = records.assign(
                value=records.value * np.where(chosen, _factors(rule, records.year.to_numpy()), 1)
            )
        if not names or (rule.name and rule.name not in names):
            fault = f"there is no such {rule.table} to multiply"
            findings.problem(
                document.where("multipliers", place), fault, suggest(rule.name or "", sorted(names))
            )
    return catch


def _factors(rule: Multiplier, years: np.ndarray) -> np.ndarray:
    first, last = rule.years or (years.min(initial=9999), years.max(initial=0))
    factors = rule.by * rule.per_year ** np.maximum(years - first, 0)
    return np.where((years >= first) & (years <= last), factors, 1.0)
