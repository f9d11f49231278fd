"""The columns of a table of records, as a formula needs them."""

from collections.abc import Iterable

import pandas as pd

from analysis.fishery.regression.formula import Formula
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
    groups = {
        column
        for formula in formulas
        for term in formula.terms + formula.random
        for node in term
        if node.kind == "factor" or term in formula.random
        for column in node.columns()
    }
    groups.update(as_text)
    data = {}
    for column in frame.cells:
        if column == "year":
            data[column] = read_years(frame, calendar)
        elif column == "month":
            data[column] = read_months(frame)
        else:
            data[column] = frame.typed(column, as_text=column in groups)
    return pd.DataFrame(data)
