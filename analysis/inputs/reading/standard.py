"""Brings a folder's catch, index and biomass tables, however laid out, to one standard form.

That form has a row for each value, and only the columns that the manual lists.
"""

from dataclasses import dataclass

import pandas as pd

from analysis.inputs.calendar import Calendar
from analysis.inputs.reading.adapt import with_decimal_years_as_months, with_usual_months
from analysis.inputs.reading.arrangement import (
    Arrangement,
    arrangement,
    headings_of,
    in_rows,
    note_unread,
)
from analysis.inputs.reading.blanks import only_observed, without_blank_catch
from analysis.inputs.reading.catch import Catch
from analysis.inputs.reading.effort import as_catch_rates
from analysis.inputs.reading.precision import Errors, find_errors, with_cvs
from analysis.inputs.reading.table import Table


@dataclass(frozen=True)
class Given:
    """A table as the user gave it, with where its values and errors are.

    It is `shared` if it is read as another kind of table too.
    """

    table: Table
    found: Arrangement
    errors: Errors
    shared: bool

    @property
    def columns_read(self) -> list[str]:
        """The columns that are read, and the optional ones that would be if they were there."""
        columns = [*self.found.describing, *self.found.holding]
        if self.errors.table is self.table:
            columns += self.errors.columns.values()
        if self.found.quantity != "catch" and "cv" not in self.table.columns:
            columns.append("cv")
        return columns

    def as_catch(self, calendar: Calendar) -> Table | None:
        """Return the standard form of a catch table, or None once a problem is recorded."""
        table = in_rows(self.table, self.found)
        if table is None:
            return None
        table = without_blank_catch(table, calendar, shared=self.shared)
        if self.shared and table.options.check_slips:
            _check_catch_is_not_repeated(table)
        return with_usual_months(table)

    def as_observations(self, calendar: Calendar, catch: Catch | None) -> Table | None:
        """Return the standard form of an index or biomass table; None once a problem is recorded.

        `catch` is for a table that has effort but no catch.
        """
        table = in_rows(self.table, self.found)
        if table:
            table = only_observed(table, _columns_of_values(table))
        if table and self.found.quantity == "effort":
            table = as_catch_rates(table, catch, calendar)
        if table:
            table = with_cvs(table, self.table, self.errors, value=_columns_of_values(table)[0])
        if table:
            table = with_usual_months(with_decimal_years_as_months(table))
        return table


def examined(tables: dict[str, Table], index_errors: Table | None) -> dict[str, Given]:
    """Find what each table holds, by its kind, and note the columns that nothing reads.

    A table is left out once a problem with it is recorded.
    """
    given = {}
    for kind, table in tables.items():
        shared = any(_is_one(table, other) for other in tables.values() if other is not table)
        found = arrangement(table, kind, shared=shared)
        if found is None:
            continue
        errors: Errors | None = Errors(table=table, columns={})
        if kind != "catch":
            errors = find_errors(table, found, index_errors if kind == "index" else None)
        if errors is not None:
            given[kind] = Given(table=table, found=found, errors=errors, shared=shared)

    for one in given.values():
        elsewhere: set[str] = set()
        for other in given.values():
            if _is_one(one.table, other.table):
                elsewhere |= headings_of(other.table, other.columns_read)
        note_unread(one.table, one.columns_read, elsewhere)
    return given


def _check_catch_is_not_repeated(table: Table) -> None:
    """Refuse a catch that is the same for every fleet, as when a total is copied to each series."""
    rows = pd.DataFrame(table.columns)
    dates = [column for column in ("year", "month") if column in rows]
    amounts = [column for column in rows if column.startswith("catch_")]
    repeats_date = rows.duplicated(dates)
    repeats_catch = rows.duplicated(dates + amounts)
    if "fleet" in rows and repeats_date.sum() > 2 and repeats_catch.equals(repeats_date):
        fault = "every fleet has the same catch, as if it were the total, which would count twice"
        remedy = "Give it on one row of each date; or if it is right, set check_slips to false"
        table.problem(int(repeats_date.argmax()), fault, remedy)


def _is_one(table: Table, other: Table) -> bool:
    """Return whether two tables are one file, and one sheet of it."""
    same_headings = list(table.headings.values()) == list(other.headings.values())
    return table.name == other.name and same_headings


def _columns_of_values(table: Table) -> list[str]:
    """Return the columns of a table of observations that say neither when nor whose they are."""
    return [name for name in table.columns if name not in ("year", "month", "series")]
