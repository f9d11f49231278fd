"""Reads the discards of each fleet: a weight, a number, or a fraction of its catch."""

import pandas as pd

from analysis.inputs.calendar import Calendar
from analysis.inputs.reading.abundance import LARGEST_CV
from analysis.inputs.reading.records import dated_records
from analysis.inputs.reading.table import Table, in_kilograms

KG, NUMBERS, FRACTION = "kg", "numbers", "fraction"
AMOUNTS = {
    **{column: (KG, factor) for column, factor in in_kilograms("discards").items()},
    "discards_numbers": (NUMBERS, 1.0),
    "discards_thousands": (NUMBERS, 1000.0),
    "discards_fraction": (FRACTION, 1.0),
}
"""Each column that can hold the discards, with the unit it is read into and the factor for that."""


def read_discards(table: Table, calendar: Calendar) -> pd.DataFrame | None:
    """Read records of `name`, `year`, `position`, `row`, `value`, `cv` and `unit`.

    Returns None once a problem is recorded.
    """
    columns = [column for column in AMOUNTS if column in table.columns]
    if not columns:
        table.one_of(["discards_t", "discards_numbers", "discards_fraction"])  # records the lack
    needed = [table.one_of(["fleet"]), table.one_of(["cv"])]
    if not columns or None in needed:
        return None
    table.note_unused(["year", "month", "fleet", "cv", *columns])

    values, units = _amounts(table, columns)
    remedy = "Give a CV above zero, such as 0.2"
    cvs = table.amounts("cv", if_blank=remedy, if_zero=remedy)
    for index, cv in enumerate(cvs):
        if cv is not None and cv > LARGEST_CV:
            remedy = "Write the CV as a fraction, 0.2 for 20%"
            table.problem(index, f"a CV of {cv:g} looks like a percentage", remedy, "cv")
    records = dated_records(table, calendar, group="fleet", default="", value=values, cv=cvs)
    if table.faulty:
        return None
    return records.assign(unit=records.row.map(dict(zip(table.rows, units, strict=True))))


def _amounts(table: Table, columns: list[str]) -> tuple[list[float | None], list[str]]:
    """Return each row's one amount, and its unit."""
    remedy = "Remove the row, since a lognormal error cannot fit a zero"
    problems_before = len(table.findings.problems)
    cells = {column: table.amounts(column, if_blank=None, if_zero=remedy) for column in columns}
    all_readable = len(table.findings.problems) == problems_before
    values: list[float | None] = [None] * len(table.rows)
    units = [""] * len(table.rows)
    for index in range(len(table.rows)):
        given = {column: value for column in columns if (value := cells[column][index])}
        if len(given) != 1:
            if all_readable:
                fault = "it has more than one amount" if given else "there is no amount"
                table.problem(index, fault, f"Fill in one of {', '.join(columns)}")
            continue
        ((column, value),) = given.items()
        units[index], factor = AMOUNTS[column]
        values[index] = factor * value
        if units[index] == FRACTION and value >= 1:
            remedy = "Write discards over discards plus landings, as 0.2 for 20%"
            table.problem(index, f"{value:g} is not below 1", remedy, column)
    return values, units
