"""The columns of a table of records, as a formula needs them."""

from collections.abc import Iterable

import pandas as pd

from analysis.fishery.regression.formula import MONTH, YEAR, Formula
from analysis.inputs.calendar import Calendar
from analysis.inputs.reading.dates import read_months, read_years
from analysis.inputs.reading.frames import Frame


def typed_records(
    frame: Frame,
    formulas: Iterable[Formula],
    calendar: Calendar | None = None,
    as_text: Iterable[str] = (),
) -> pd.DataFrame:
    """Convert a table's cells to the types that these formulas need.

    Years and months become integers. Grouping columns, and any named in `as_text`, stay text even
    if they hold digits. Other columns become whatever they hold.
    """
    groups = _grouping_columns(formulas) | set(as_text)
    data = {}
    for column in frame.cells:
        if column == "year":
            data[column] = read_years(frame, calendar)
        elif column == "month":
            data[column] = read_months(frame)
        else:
            data[column] = frame.typed(column, as_text=column in groups)
    return pd.DataFrame(data)


def padded_covariates(frame: Frame, data: pd.DataFrame, formulas: Iterable[Formula]) -> list[str]:
    """Warn of each term that is fitted as a number, though it has leading zeros as a name would.

    `data` is the `frame` once it is typed.
    """
    bare = [
        node.text
        for formula in formulas
        for term in formula.terms
        for node in term
        if node.kind == "column" and node not in (YEAR, MONTH)
    ]
    return [
        f"{column} has leading zeros, as a name would, but is fitted as a number. Write "
        f"factor({column}) if it names groups, and otherwise numeric({column})."
        for column in dict.fromkeys(bare)
        if pd.api.types.is_numeric_dtype(data[column])
        and frame.cells[column].cat.categories.astype(str).str.fullmatch("0[0-9]+").any()
    ]


def _grouping_columns(formulas: Iterable[Formula]) -> set[str]:
    """Return the columns that are inside `factor()`, or that group a random intercept."""
    return {
        column
        for formula in formulas
        for term in formula.terms + formula.random
        for node in term
        if node.kind == "factor" or term in formula.random
        for column in node.columns()
    }
