"""The columns of a table of records, as a formula needs them."""

from collections.abc import Iterable

import pandas as pd

from analysis.inputs.calendar import Calendar
from analysis.inputs.dates import read_months, read_years
from analysis.inputs.frames import Frame
from analysis.regression.formula import Formula


def typed_records(
    frame: Frame,
    formulas: Iterable[Formula],
    calendar: Calendar | None = None,
    as_text: Iterable[str] = (),
) -> pd.DataFrame:
    """Years and months as integers, groups as text, and other columns as what they hold."""
    groups = {
        column
        for formula in formulas
        for term in formula.terms + formula.random
        for node in term
        if node.kind == "factor" or term in formula.random
        for column in node.columns()
    }
    groups, data = groups.union(as_text), {}
    for column in frame.cells:
        if column in ("year", "month"):
            data[column] = read_years(frame, calendar) if column == "year" else read_months(frame)
            continue
        data[column] = frame.typed(column, as_text=column in groups)
    return pd.DataFrame(data)
