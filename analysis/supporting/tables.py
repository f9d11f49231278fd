"""Reads a supporting table."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from analysis.errors import InputError, Problem
from analysis.inputs.assessment import Assessment
from analysis.inputs.findings import Findings
from analysis.inputs.frames import read_frame
from analysis.inputs.words import column_name
from analysis.regression.records import typed_records


def read_columns(
    assessment: Assessment[Any],
    file: str,
    amounts: Sequence[str],
    labels: Sequence[str | None],
    *,
    zeros: bool = False,
) -> pd.DataFrame:
    """These columns under the names given, with no blanks, and up to any `--through`."""
    names = {name: column_name(name) for name in (*amounts, *labels) if name}
    frame = read_frame(assessment.folder / file, file, Findings(), list(names.values()), ["year"])
    data = typed_records(
        frame, [], assessment.calendar, as_text=[names[name] for name in labels if name]
    )
    for name, column in names.items():
        bad, wanted = frame.cells[column].isna(), "a value"
        if name in amounts:
            values = frame.numbers(column)
            bad, wanted = (
                ~(values >= 0 if zeros else values > 0),
                "a number" + " above zero" * (not zeros),
            )
        if bad.any():
            raise frame.refuse(
                bad.idxmax(), column, f"it needs {wanted}", "Correct the row, or remove it"
            )
    if assessment.through and "year" in data:
        data = data[~(data.year > assessment.through).fillna(False)]
    if data.empty:
        raise InputError(
            Problem(file, "it has no rows in these years", "Remove it from supporting")
        )
    return pd.DataFrame({name: data[column] for name, column in names.items()})
