"""The catch table, which also sets the years that the assessment covers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.arrays import Array, Matrix
from analysis.formatting import listing
from analysis.inputs.calendar import Calendar
from analysis.inputs.records import WHOLE_YEAR, check_units, combined, dated_records
from analysis.inputs.table import Table, in_kilograms
from analysis.inputs.words import column_name

FEWEST_YEARS = 3
_TOTALS = {"total", "totals", "grand_total", "subtotal", "sum", "all", "all_fleets"}
_IN_ANIMALS = {"catch_numbers": 1.0, "catch_thousands": 1000.0}


class Landings(NamedTuple):
    """One sector of a fleet: `amounts[year, position]`, in animals if `counted` and else in kg.

    Catch that is given by year is `annual`, and is spread evenly over the year.
    """

    fleet: str
    sector: str
    counted: bool
    annual: bool
    amounts: Matrix

    @property
    def name(self) -> str:
        return f"{self.fleet} {self.sector}".strip()


@dataclass(frozen=True)
class Catch:
    """A model sees fleets; sectors only divide them in the report.

    `last_year_given` is the table's last year, which is later than the last one assessed when
    that year is incomplete or the assessment stops early.
    """

    landings: tuple[Landings, ...]
    years: range
    last_year_given: int

    @property
    def fleets(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(part.fleet for part in self.landings))

    @property
    def counted_fleets(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(part.fleet for part in self.landings if part.counted))

    @cached_property
    def amounts(self) -> Array:
        """By fleet, year and position, in each fleet's own unit."""
        return np.array(
            [sum(p.amounts for p in self.landings if p.fleet == fleet) for fleet in self.fleets]
        )

    @property
    def kg(self) -> Array:
        """As `amounts`, with nothing for the fleets that are counted."""
        weighed = np.array([fleet not in self.counted_fleets for fleet in self.fleets])
        return self.amounts * weighed[:, None, None]

    @property
    def annual_kg(self) -> Array:
        return self.kg.sum(axis=(0, 2))


def read_catch(
    tables: Sequence[Table],
    calendar: Calendar,
    first_year: int | None,
    through: int | None,
    *,
    whole_years: bool = False,
) -> Catch | None:
    """Read the catch up to the fishing year `through`, with none from `first_year` to its start."""
    table = replace(tables[0], name=listing(table.name for table in tables))
    name, findings = table.name, table.findings
    records = combined(tables, [_records(table, calendar) for table in tables], "sector")
    if records is None:
        return None
    first, last_given = int(records.year.min()), int(records.year.max())
    if through is not None and not first <= through <= last_given:
        remedy = f"Choose a year from {first} to {last_given}"
        findings.problem(f"--through {through}", f"{name} has no catch for that year", remedy)
        return None
    if first_year is not None and first_year > first:
        fault = f"it starts in {calendar.label(first)}, before the first_year of {first_year}"
        findings.problem(name, fault, "Lower or remove first_year, or remove the early rows")
        return None
    records = records[records.year <= (through or last_given)]
    if missing := sorted(set(range(first, (through or last_given) + 1)) - set(records.year)):
        fault = f"there is no row for {listing(map(calendar.label, missing))}"
        findings.problem(name, fault, "Add the catch, with 0 for a year without fishing")
        return None
    if records.year.max() == last_given and not whole_years:
        records = _without_incomplete_year(records, table, calendar)
    years = range(first_year or first, int(records.year.max()) + 1)
    if len(years) < FEWEST_YEARS or not records.amount.any():
        remedy = f"An assessment needs at least {FEWEST_YEARS} years, and some catch in them"
        findings.problem(name, f"there is too little catch, over {len(years)} years", remedy)
        return None
    parts = records.groupby(["name", "sector"], sort=False)
    for _, rows in parts:
        _note_gaps(rows, years[-1], table, calendar)
    return Catch(tuple(_landings(rows, years) for _, rows in parts), years, last_given)


def _records(table: Table, calendar: Calendar) -> pd.DataFrame | None:
    """Dated records of `amount`. A table may have a column of weights and another of numbers."""
    in_kg = in_kilograms("catch")
    kinds = [units for units in (in_kg, _IN_ANIMALS) if units.keys() & table.columns.keys()]
    found = [table.one_of(units) for units in kinds or [{**in_kg, **_IN_ANIMALS}]]
    columns = [column for column in found if column]
    if len(columns) < len(found):
        return None
    table.note_unused(["year", "month", "fleet", "sector", *columns])
    remedy = "Give the catch, or 0 if there was none"
    values = np.array(
        [table.amounts(c, if_blank=remedy if len(columns) == 1 else None) for c in columns], float
    )
    values *= np.array([{**in_kg, **_IN_ANIMALS}[column] for column in columns])[:, None]
    if len(columns) > 1 and not table.faulty:
        for index in np.flatnonzero(np.isnan(values).sum(axis=0) != 1):
            fault = f"it needs exactly one of {listing(columns)}"
            table.problem(int(index), fault, "Give each fleet's catch in weight or in numbers")
    counted = ~np.isnan(values[-1]) & (columns[-1] in _IN_ANIMALS)
    records = dated_records(
        *(table, calendar, "fleet", "fishery", "sector"),
        amount=np.nansum(values, axis=0).tolist(),
        counted=counted.tolist(),
    )
    check_units(table, records, "amount", columns[0], "sector")
    for column in ("fleet", "sector") if table.options.check_slips else ():
        names = table.columns.get(column, [])
        for total in [name for name in set(names) if column_name(name) in _TOTALS]:
            if len(set(names)) > 1 and _overlaps(records, column.replace("fleet", "name"), total):
                fault = f"'{total}' looks like a sum of the others, which would count twice"
                remedy = "Remove its rows; or if it is not, set check_slips to false under tables"
                table.problem(names.index(total), fault, remedy, column)
    for fleet, rows in [] if table.faulty else records.groupby("name"):
        if rows.counted.nunique() > 1:
            row = rows.row[rows.counted != rows.counted.iloc[0]].min()
            fault = f"'{fleet}' has catch in both weight and numbers"
            table.problem(table.rows.index(row), fault, "Use one unit for each fleet")
    return None if table.faulty else records


def _overlaps(records: pd.DataFrame, column: str, name: str) -> bool:
    """A total is harmless in the years for which it is all that there is."""
    own = records[column] == name
    return bool(set(records.year[own]) & set(records.year[~own]))


def _landings(rows: pd.DataFrame, years: range) -> Landings:
    amounts, first = np.zeros((len(years), 12)), next(rows.itertuples())
    annual = bool(first.position == WHOLE_YEAR)
    if annual:
        amounts[rows.year - years[0]] = rows.amount.to_numpy()[:, None] / 12
    else:
        amounts[rows.year - years[0], rows.position] = rows.amount
    return Landings(first.name, first.sector, bool(first.counted), annual, amounts)


def _without_incomplete_year(
    records: pd.DataFrame, table: Table, calendar: Calendar
) -> pd.DataFrame:
    """Drop the last year if its rows stop before a month fished in each of the three before it."""
    last = records.year.max()
    reached = records.position[records.year == last].max()
    earlier = records[records.year.between(last - 3, last - 1) & (records.amount > 0)]
    if earlier.empty or reached >= earlier.groupby("year").position.max().min():
        return records
    stop = "has no monthly rows" if reached < 0 else f"stops at {calendar.month_name(reached)}"
    table.note(
        f"{calendar.label(last)} {stop}, so it is left out as incomplete and the "
        f"assessment ends in {calendar.label(last - 1)}. If fishing ended then, add rows of 0."
    )
    return records[records.year < last]


def _note_gaps(rows: pd.DataFrame, last: int, table: Table, calendar: Calendar) -> None:
    name = f"{rows.name.iloc[0]} {rows.sector.iloc[0]}".strip()
    if absent := sorted(set(range(rows.year.min(), last + 1)) - set(rows.year)):
        years = listing(map(calendar.label, absent))
        table.note(f"'{name}' has no row for {years}; its catch is taken as 0.")
    gaps = 12 * rows.year.nunique() - len(rows)
    if gaps and rows.position.nunique() > 1:
        months = f"{gaps} months" if gaps > 1 else "1 month"
        table.note(f"'{name}' has no row for {months}; its catch is taken as 0.")
