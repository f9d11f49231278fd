"""Observations of abundance: relative indices, and estimates of absolute biomass.

Both come back as records of `name`, `year`, `position`, `row`, `value` and `cv` (0 if not given).
"""

from collections.abc import Collection

import pandas as pd

from analysis.core.formatting import listing
from analysis.inputs.calendar import Calendar
from analysis.inputs.reading.arrangement import NOT_OBSERVED
from analysis.inputs.reading.catch import Catch
from analysis.inputs.reading.records import check_units, dated_records
from analysis.inputs.reading.table import Table, in_kilograms
from analysis.inputs.validation.findings import Findings

LARGEST_CV = 3.0


def read_index(table: Table, calendar: Calendar) -> pd.DataFrame | None:
    """Read indices of abundance, in any unit."""
    if table.one_of(["index"]) is None:
        return None
    records = _observations(table, "index", calendar, if_no_cv=None)
    for series, rows in records.groupby("name"):
        if rows.cv.notna().any() and rows.cv.isna().any():
            where = f"{table.name}, row {rows.row[rows.cv.isna()].min()}, column cv"
            remedy = "Give a CV for every row of the series, or for none"
            table.findings.problem(where, f"'{series}' has a CV on some rows only", remedy)
    return records.fillna({"cv": 0.0})


def read_biomass(table: Table, calendar: Calendar) -> pd.DataFrame | None:
    """Read estimates of absolute biomass, and give them in kg."""
    units = in_kilograms("biomass")
    column = table.one_of(units)
    cv_column = table.one_of(["cv"])
    if column is None or cv_column is None:
        return None
    records = _observations(table, column, calendar, if_no_cv="Give the CV, such as 0.2")
    records["value"] *= units[column]
    return records


def within_years(
    records: pd.DataFrame,
    name: str,
    catch: Catch,
    calendar: Calendar,
    findings: Findings,
    fitted_next_year: Collection[str] = (),
) -> pd.DataFrame:
    """Return the records of the years assessed.

    Those from the year after the last catch are kept too for the series in `fitted_next_year`, and
    are otherwise left out with a note. One from any other year with no catch row is a problem.
    """
    next_year = catch.last_year_given + 1
    outside = records[~records.year.between(catch.years[0], next_year)]
    if not outside.empty:
        findings.problem(
            f"{name}, row {listing(sorted(set(outside.row)))}",
            f"the catch covers only {calendar.span(catch.years[0], catch.last_year_given)}, "
            f"not {listing(map(calendar.label, outside.year.unique()))}",
            "Add the catch for those years (0 if there was none), set first_year, or remove the "
            "rows",
        )

    after_catch = records.year == next_year
    fitted = after_catch & records.name.isin(fitted_next_year) & (next_year == catch.years.stop)
    opening = f"{name}: {calendar.label(next_year)} has no catch yet, so"
    if fitted.any():
        rows = listing(sorted(set(records.row[fitted])))
        findings.note(f"{opening} row {rows} is fitted to the biomass at the start of that year.")
    left_out = records[after_catch & ~fitted]
    if not left_out.empty:
        names = listing(f"'{series}'" for series in left_out.name.unique())
        rows = listing(sorted(set(left_out.row)))
        findings.note(f"{opening} this assessment leaves out {names} for that year (row {rows}).")
    return records[records.year.isin(catch.years) | fitted].reset_index(drop=True)


def _observations(
    table: Table, column: str, calendar: Calendar, if_no_cv: str | None
) -> pd.DataFrame:
    """Return the dated records of a column of positive values, with their CVs.

    `if_no_cv` is the remedy for a blank CV, or None if a blank is allowed.
    """
    table.note_unused(["year", "month", "series", "cv", column])
    values = table.amounts(column, if_blank=NOT_OBSERVED, if_zero=NOT_OBSERVED)
    cvs: list[float | None] = [None] * len(values)
    if "cv" in table.columns:
        table.note_not_available("cv")
        cvs = table.amounts("cv", if_blank=if_no_cv, if_zero="Give a CV above zero, such as 0.2")
    for index, cv in enumerate(cvs):
        if cv is not None and cv > LARGEST_CV:
            remedy = "Write the CV as a fraction, 0.2 for 20%, or set error_type under tables"
            table.problem(index, f"a CV of {cv:g} looks like a percentage", remedy, "cv")
    quantity = column.split("_")[0]
    records = dated_records(table, calendar, group="series", default=quantity, value=values, cv=cvs)
    check_units(table, records, value="value", column=column)
    return records
