"""Selects a table's rows and completes their dates, as the settings under `tables` ask."""

import re
from collections.abc import Sequence

from analysis.core.formatting import counted, listing
from analysis.inputs.reading.error_cells import NOT_AVAILABLE, explain_error, is_error
from analysis.inputs.reading.identifiers import spellings
from analysis.inputs.reading.table import Table
from analysis.inputs.validation.findings import suggest

_DECIMAL_YEAR = re.compile(r"(\d{4})(?:[.,](\d+))?")


def adapted(table: Table) -> Table | None:
    """Apply a table's `keep` and `months` options. Returns None once a problem is recorded."""
    kept = only_kept(table)
    return with_usual_months(kept) if kept else None


def only_kept(table: Table) -> Table | None:
    """Return the rows that `keep` selects, or None once a problem is recorded."""
    columns = table.named(table.options.keep)
    if columns is None:
        return None
    kept = list(range(len(table.rows)))
    for column, values in zip(columns, table.options.keep.values(), strict=True):
        wanted = _cells_meant(table, column, values)
        if wanted is None:
            return None
        cells = table.columns[column]
        # Nobody can tell whether a row is wanted if its cell is an error.
        kept = [index for index in kept if cells[index] in wanted or _is_unknown(cells[index])]
    for column in columns:
        for index in kept:
            if _is_unknown(cell := table.columns[column][index]):
                table.problem(index, *explain_error(cell), column)
    if table.faulty:
        return None
    if not kept:
        table.findings.problem(table.name, "no row is kept", "Change its keep under tables")
        return None
    if dropped := len(table.rows) - len(kept):
        table.note(f"the settings leave out {counted(dropped, 'row')}.")
    return table.with_rows(kept)


def _cells_meant(table: Table, column: str, values: Sequence[str]) -> set[str] | None:
    """Return the cells of a column that the listed values mean; None once a problem is recorded."""
    present = dict.fromkeys(table.columns[column])
    meant = {value: spellings(value, present) for value in values}
    unmatched = [value for value, cells in meant.items() if not cells]
    if not _has(table, f"such {column}", wanted=unmatched, present=list(present)):
        return None
    for value, cells in meant.items():
        if cells != [value]:
            table.note(f"it has no {column} '{value}', so that is taken to be {listing(cells)}.")
    return {cell for cells in meant.values() for cell in cells}


def _is_unknown(cell: str) -> bool:
    """Return whether a cell is an error that could stand for any value."""
    return is_error(cell) and cell != NOT_AVAILABLE


def with_usual_months(table: Table) -> Table | None:
    """Fill in the months that `months` gives. Returns None once a problem is recorded."""
    usual_months = table.options.months
    if not usual_months:
        return table
    names = table.columns.get("series") or table.columns.get("fleet", [])
    if not _has(table, "such fleet or series", wanted=list(usual_months), present=names):
        return None
    given_months = table.columns.get("month", [""] * len(names))
    months = [
        month or str(usual_months.get(name, ""))
        for name, month in zip(names, given_months, strict=True)
    ]
    return table.with_cells("month", months)


def with_decimal_years_as_months(table: Table) -> Table:
    """Read the times of observations such as 1995.5 as a calendar year and a month.

    A series whose times are all whole years keeps them. So does one such as 2018.19, which looks
    like a fishing year and will be refused.
    """
    times = [_DECIMAL_YEAR.fullmatch(cell) for cell in table.columns["year"]]
    names = table.columns.get("series", [""] * len(times))
    timed = set()
    for name, time in zip(names, times, strict=True):
        if time and int(time[2] or 0) and time[2].ljust(2, "0") != str(int(time[1]) + 1)[2:]:
            timed.add(name)
    if not timed or "month" in table.columns:
        return table

    years = list(table.columns["year"])
    months = [""] * len(years)
    for index, time in enumerate(times):
        if time and names[index] in timed:
            fraction = float(f"0.{time[2] or 0}")
            years[index] = time[1]
            months[index] = str(min(int(12 * fraction + 0.05), 11) + 1)  # 0.33 is the start of May
    table.note("its years have fractions, which are read as months: 1995.5 is July 1995.")
    return table.with_cells("year", years).with_cells("month", months)


def _has(table: Table, what: str, wanted: list[str], present: list[str]) -> bool:
    """Return whether every wanted word is present, and record a problem for each that is not."""
    absent = [word for word in wanted if word not in present]
    for word in absent:
        fault = f"the settings under tables name '{word}', but it has no {what}"
        table.findings.problem(table.name, fault, suggest(word, dict.fromkeys(present)))
    return not absent
