"""Reads the table of past advice and catch limits."""

from pathlib import Path
from typing import NamedTuple

from analysis.core.formatting import listing
from analysis.inputs.calendar import Calendar
from analysis.inputs.reading.adapt import only_kept
from analysis.inputs.reading.table import Table, read_table
from analysis.inputs.reading.units import KILOGRAMS, split_unit
from analysis.inputs.reading.words import MISSING, column_name
from analysis.inputs.settings import Layout
from analysis.inputs.validation.findings import Findings

# What a heading may call each quantity, before its unit.
_QUANTITIES = {
    "advice": ("advice", "advised_catch"),
    "limit": ("limit", "catch_limit", "tac", "quota"),
    "catch": ("catch", "landings"),
}


class ManagedYear(NamedTuple):
    """What was advised, allowed and taken in one fishing year, and the status reported then."""

    year: int
    advice_t: float | None
    limit_t: float | None
    catch_t: float | None
    status: str


def read_management(folder: Path, layout: Layout, findings: Findings) -> tuple[ManagedYear, ...]:
    """Return the rows of the management table by year. There are none if it is absent or faulty."""
    name = layout.files.management
    if not name:
        return ()
    options = layout.tables.management
    whole = read_table(folder, name, findings, key="year", options=options, kind="management")
    table = only_kept(whole) if whole else None
    if table is None:
        return ()
    columns = _weight_columns(table)
    if columns is None:
        return ()
    used = [column for column, _ in columns.values()]
    absent = [f"{quantity}_t" for quantity in _QUANTITIES if quantity not in columns]
    table.note_unused(["year", "status", *used, *absent])

    years = _years(table, Calendar(layout.year_start_month))
    amounts = [_tonnes(table, columns.get(quantity)) for quantity in _QUANTITIES]
    statuses = table.columns.get("status", [""] * len(years))
    if table.faulty:
        return ()
    rows = [
        ManagedYear(year, advice, limit, catch, "" if status.lower() in MISSING else status)
        for year, advice, limit, catch, status in zip(years, *amounts, statuses, strict=True)
    ]
    return tuple(sorted(rows, key=lambda row: row.year))


def _weight_columns(table: Table) -> dict[str, tuple[str, str]] | None:
    """Return the column and unit of each quantity that is given, or None after a problem."""
    known = len(table.findings.problems)
    found: dict[str, tuple[str, str]] = {}
    for column in table.columns:
        words, unit = split_unit(table.label(column))
        where = f"{table.name}, column {table.typed(column)}"
        for quantity, names in _QUANTITIES.items():
            if column_name(words) not in names:
                continue
            if unit is None:
                remedy = f"Add it, as in {quantity}_t or {quantity}_kg"
                table.findings.problem(where, "its heading has no unit", remedy)
            elif quantity in found:
                fault = f"column {table.typed(found[quantity][0])} also holds the {quantity}"
                table.findings.problem(where, fault, "Keep one of them")
            else:
                found[quantity] = (column, unit)
    if len(table.findings.problems) > known:
        return None
    if "advice" not in found and "limit" not in found:
        fault = f"it has no advice_t or limit_t column, only {listing(table.columns, 12)}"
        table.findings.problem(table.name, fault, "Rename or add the column in the header row")
        return None
    return found


def _years(table: Table, calendar: Calendar) -> list[int]:
    """Return each row's fishing year, and record a problem for one that is given twice."""
    dated = table.with_columns(["year"])
    years = [when.year if when else 0 for when in dated.dates(calendar)]
    table.faulty |= dated.faulty
    for index, year in enumerate(years):
        first = years.index(year)
        if year and first < index:
            fault = f"{calendar.label(year)} is also in row {table.rows[first]}"
            table.problem(index, fault, "Give each year one row, for the whole stock", "year")
    return years


def _tonnes(table: Table, column_and_unit: tuple[str, str] | None) -> list[float | None]:
    """Return a column's weights in tonnes. A blank, or a column that is absent, gives None."""
    if column_and_unit is None:
        return [None] * len(table.rows)
    column, unit = column_and_unit
    to_tonnes = KILOGRAMS[unit] / 1000
    amounts = table.amounts(column, if_blank=None)
    return [None if amount is None else amount * to_tonnes for amount in amounts]
