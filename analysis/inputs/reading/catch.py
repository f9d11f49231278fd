"""Reads the catch table, which also sets the years that the assessment covers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.core.arrays import Array, Matrix
from analysis.core.formatting import listing
from analysis.inputs.calendar import Calendar
from analysis.inputs.reading.records import WHOLE_YEAR, check_units, combined, dated_records
from analysis.inputs.reading.table import ANIMALS, Table, in_kilograms
from analysis.inputs.reading.words import column_name

FEWEST_YEARS = 3
_TOTALS = {"total", "totals", "grand_total", "subtotal", "sum", "all", "all_fleets"}
_IN_KG = dict(in_kilograms("catch"))
_UNITS = _IN_KG | ANIMALS


class Landings(NamedTuple):
    """The catch of one sector of a fleet.

    `amounts[year, position]` is in animals if `counted`, and otherwise in kg. Catch that was given
    by year is `annual`, and is spread evenly over the year. `records` has the `year`, `position`,
    `file` and `row` of each amount that was read.
    """

    fleet: str
    sector: str
    counted: bool
    annual: bool
    amounts: Matrix
    records: pd.DataFrame | None = None

    @property
    def name(self) -> str:
        """The fleet's name, followed by the sector's if it has one."""
        return f"{self.fleet} {self.sector}".strip()


@dataclass(frozen=True)
class Catch:
    """The whole catch of the years assessed. A model sees fleets; only the report sees sectors.

    `last_year_given` is the table's last year, which is later than the last one assessed when that
    year is incomplete or the assessment stops early.
    """

    landings: tuple[Landings, ...]
    years: range
    last_year_given: int

    @property
    def fleets(self) -> tuple[str, ...]:
        """The names of the fleets, in the order that the arrays use."""
        return tuple(dict.fromkeys(part.fleet for part in self.landings))

    @property
    def counted_fleets(self) -> tuple[str, ...]:
        """The names of the fleets whose catch is in animals, and not in kg."""
        return tuple(dict.fromkeys(part.fleet for part in self.landings if part.counted))

    @cached_property
    def amounts(self) -> Array:
        """The catch by fleet, year and position in the year, in each fleet's own unit."""
        return np.array(
            [sum(p.amounts for p in self.landings if p.fleet == fleet) for fleet in self.fleets]
        )

    @property
    def kg(self) -> Array:
        """The catch in kg by fleet, year and position, with zeros for fleets that are counted."""
        weighed = np.array([fleet not in self.counted_fleets for fleet in self.fleets])
        return self.amounts * weighed[:, None, None]

    @property
    def annual_kg(self) -> Array:
        """The total catch in kg of each year, without the fleets that are counted."""
        return self.kg.sum(axis=(0, 2))


def read_catch(
    tables: Sequence[Table],
    calendar: Calendar,
    first_year: int | None,
    through: int | None,
    *,
    whole_years: bool = False,
) -> Catch | None:
    """Read the catch up to the fishing year `through`. Returns None once a problem is recorded.

    The years from `first_year` until the table starts have no catch. An incomplete last year is
    left out, unless the tables are known to hold `whole_years`.
    """
    table = replace(tables[0], name=listing(table.name for table in tables))
    name = table.name
    findings = table.findings
    records = combined(tables, [_records(source, calendar) for source in tables], "sector")
    if records is None:
        return None
    first = int(records.year.min())
    last_given = int(records.year.max())
    if through is not None and not first <= through <= last_given:
        remedy = f"Choose a year from {first} to {last_given}"
        findings.problem(f"--through {through}", f"{name} has no catch for that year", remedy)
        return None
    if first_year is not None and first_year > first:
        fault = f"it starts in {calendar.label(first)}, before the first_year of {first_year}"
        findings.problem(name, fault, "Lower or remove first_year, or remove the early rows")
        return None
    last_wanted = through or last_given
    records = records[records.year <= last_wanted]
    if missing := sorted(set(range(first, last_wanted + 1)) - set(records.year)):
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
    landings = tuple(_landings(rows, years) for _, rows in parts)
    return Catch(landings=landings, years=years, last_year_given=last_given)


def _records(table: Table, calendar: Calendar) -> pd.DataFrame | None:
    """Return dated records of `amount`, in kg or in animals as `counted` says; None if faulty."""
    columns = _amount_columns(table)
    if columns is None:
        return None
    table.note_unused(["year", "month", "fleet", "sector", *columns])
    amounts, counted = _amounts(table, columns)
    records = dated_records(
        table, calendar, "fleet", "fishery", "sector", amount=amounts, counted=counted
    )
    check_units(table, records, "amount", columns[0], "sector")
    if table.options.check_slips:
        _check_totals(table, records, column="fleet", field="name")
        _check_totals(table, records, column="sector", field="sector")
    if not table.faulty:
        _check_one_unit_per_fleet(table, records)
    return None if table.faulty else records.assign(file=table.name)


def _amount_columns(table: Table) -> list[str] | None:
    """Return the column of weights, that of numbers, or both; None once a problem is recorded."""
    kinds = [units for units in (_IN_KG, ANIMALS) if units.keys() & table.columns.keys()]
    if not kinds:
        table.one_of(_UNITS)  # records that the column is missing
        return None
    found = [table.one_of(units) for units in kinds]
    columns = [column for column in found if column]
    return columns if len(columns) == len(kinds) else None


def _amounts(table: Table, columns: list[str]) -> tuple[list[float], list[bool]]:
    """Return each row's catch in kg or in animals, and whether it is in animals."""
    if_blank = "Give the catch, or 0 if there was none" if len(columns) == 1 else None
    values = np.array([table.amounts(column, if_blank=if_blank) for column in columns], float)
    values *= np.array([_UNITS[column] for column in columns])[:, None]
    given = ~np.isnan(values)
    if len(columns) > 1 and not table.faulty:
        for index in np.flatnonzero(given.sum(axis=0) != 1):
            fault = f"it needs exactly one of {listing(columns)}"
            table.problem(int(index), fault, "Give each fleet's catch in weight or in numbers")
    counted = given[-1] if columns[-1] in ANIMALS else np.zeros_like(given[-1])
    return np.nansum(values, axis=0).tolist(), counted.tolist()


def _check_totals(table: Table, records: pd.DataFrame, column: str, field: str) -> None:
    """Refuse a name such as "Total" in a `column`, whose values are `field` in the records."""
    cells = table.columns.get(column, [])
    names = set(cells)
    if len(names) < 2:
        return
    for name in names:
        if column_name(name) in _TOTALS and _overlaps(records, field, name):
            fault = f"'{name}' looks like a sum of the others, which would count twice"
            remedy = "Leave it out; or if it is not, set check_slips to false under tables"
            table.problem(cells.index(name), fault, remedy, column)


def _check_one_unit_per_fleet(table: Table, records: pd.DataFrame) -> None:
    """Refuse a fleet that has some catch in weight and some in numbers."""
    for fleet, rows in records.groupby("name"):
        if rows.counted.nunique() > 1:
            row = rows.row[rows.counted != rows.counted.iloc[0]].min()
            fault = f"'{fleet}' has catch in both weight and numbers"
            table.problem(table.rows.index(row), fault, "Use one unit for each fleet")


def _overlaps(records: pd.DataFrame, column: str, name: str) -> bool:
    """Return whether a name shares a year with another. A total that stands alone is harmless."""
    own = records[column] == name
    return bool(set(records.year[own]) & set(records.year[~own]))


def _landings(rows: pd.DataFrame, years: range) -> Landings:
    """Lay out one sector's records by year and position."""
    amounts = np.zeros((len(years), 12))
    first = next(rows.itertuples())
    annual = bool(first.position == WHOLE_YEAR)
    if annual:
        amounts[rows.year - years[0]] = rows.amount.to_numpy()[:, None] / 12
    else:
        amounts[rows.year - years[0], rows.position] = rows.amount
    return Landings(
        fleet=first.name,
        sector=first.sector,
        counted=bool(first.counted),
        annual=annual,
        amounts=amounts,
        records=rows[["year", "position", "file", "row"]],
    )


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
    """Note the years and months for which a sector has no row, up to the `last` year."""
    name = f"{rows.name.iloc[0]} {rows.sector.iloc[0]}".strip()
    if absent := sorted(set(range(rows.year.min(), last + 1)) - set(rows.year)):
        years = listing(map(calendar.label, absent))
        table.note(f"'{name}' has no row for {years}; its catch is taken as 0.")
    gaps = 12 * rows.year.nunique() - len(rows)
    if gaps and rows.position.nunique() > 1:
        months = f"{gaps} months" if gaps > 1 else "1 month"
        table.note(f"'{name}' has no row for {months}; its catch is taken as 0.")
