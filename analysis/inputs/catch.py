"""The catch table, which also sets the years that the assessment covers."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.formatting import listing
from analysis.inputs.calendar import Calendar
from analysis.inputs.findings import Findings
from analysis.inputs.records import WHOLE_YEAR, dated_records
from analysis.inputs.table import in_kilograms, read_table

FEWEST_YEARS = 3


@dataclass(frozen=True)
class Catch:
    """Catch in `kg[fleet, year, position]`. A fleet given by year is spread evenly over it.

    `last_year_given` is the table's last year, which is later than the last one assessed when
    that year is incomplete or the assessment stops early.
    """

    fleets: tuple[str, ...]
    annual_fleets: tuple[str, ...]
    years: range
    kg: Array
    last_year_given: int

    @property
    def annual_kg(self) -> Array:
        return self.kg.sum(axis=(0, 2))


def read_catch(
    folder: Path, name: str, calendar: Calendar, through: int | None, findings: Findings
) -> Catch | None:
    """Read the catch up to the fishing year `through`."""
    known = len(findings.problems)
    units = in_kilograms("catch")
    table = read_table(folder, name, findings)
    if table is None or (column := table.one_of(units)) is None:
        return None
    table.note_unused(["year", "month", "fleet", column])
    amounts = table.amounts(column, if_blank="Give the catch, or 0 if there was none")
    records = dated_records(table, calendar, "fleet", "fishery", kg=amounts)
    if len(findings.problems) > known:
        return None
    records["kg"] *= units[column]

    first, last_given = int(records.year.min()), int(records.year.max())
    if through is not None and not first <= through <= last_given:
        remedy = f"Choose a year from {first} to {last_given}"
        findings.problem(f"--through {through}", f"{name} has no catch for that year", remedy)
        return None
    records = records[records.year <= (through or last_given)]
    if missing := sorted(set(range(first, (through or last_given) + 1)) - set(records.year)):
        fault = f"there is no row for {listing(map(calendar.label, missing))}"
        findings.problem(name, fault, "Add the catch, with 0 for a year without fishing")
        return None
    if records.year.max() == last_given:
        records = _without_incomplete_year(records, name, calendar, findings)
    years = range(first, int(records.year.max()) + 1)
    if len(years) < FEWEST_YEARS or not records.kg.any():
        remedy = f"An assessment needs at least {FEWEST_YEARS} years, and some catch in them"
        findings.problem(name, f"there is too little catch, over {len(years)} years", remedy)
        return None
    _note_gaps(records, name, calendar, findings)

    fleets = tuple(records.name.unique())
    kg = np.zeros((len(fleets), len(years), 12))
    for record in records.itertuples():
        months = kg[fleets.index(record.name), record.year - first]
        if record.position == WHOLE_YEAR:
            months += record.kg / 12
        else:
            months[record.position] = record.kg
    annual = tuple(records.name[records.position == WHOLE_YEAR].unique())
    return Catch(fleets, annual, years, kg, last_given)


def _without_incomplete_year(
    records: pd.DataFrame, name: str, calendar: Calendar, findings: Findings
) -> pd.DataFrame:
    """Drop the last year if its rows stop before a month fished in each of the three before it."""
    last = records.year.max()
    reached = records.position[records.year == last].max()
    earlier = records[records.year.between(last - 3, last - 1) & (records.kg > 0)]
    if earlier.empty or reached >= earlier.groupby("year").position.max().min():
        return records
    stop = "has no monthly rows" if reached < 0 else f"stops at {calendar.month_name(reached)}"
    findings.note(
        f"{name}: {calendar.label(last)} {stop}, so it is left out as incomplete and the "
        f"assessment ends in {calendar.label(last - 1)}. If fishing ended then, add rows of 0."
    )
    return records[records.year < last]


def _note_gaps(records: pd.DataFrame, name: str, calendar: Calendar, findings: Findings) -> None:
    last = records.year.max()
    for fleet, rows in records.groupby("name"):
        absent = sorted(set(range(rows.year.min(), last + 1)) - set(rows.year))
        if absent:
            years = listing(map(calendar.label, absent))
            findings.note(f"{name}: '{fleet}' has no row for {years}; its catch is taken as 0.")
        gaps = 12 * rows.year.nunique() - len(rows)
        if gaps and (rows.position != WHOLE_YEAR).all():
            months = f"{gaps} months" if gaps > 1 else "1 month"
            findings.note(f"{name}: '{fleet}' has no row for {months}; its catch is taken as 0.")
