"""Reads a supporting table."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from analysis.core.errors import InputError, Problem
from analysis.fishery.regression.records import typed_records
from analysis.inputs.assessment import Assessment
from analysis.inputs.reading.frames import read_frame
from analysis.inputs.reading.words import column_name
from analysis.inputs.validation.findings import Findings


def read_columns(
    assessment: Assessment[Any],
    file: str,
    amounts: Sequence[str],
    labels: Sequence[str | None],
    *,
    zeros: bool = False,
) -> pd.DataFrame:
    """Read these columns of a table under the names given, up to any `--through` year.

    No cell may be blank. `amounts` must be numbers above zero, or may be zero too with `zeros`. A
    label of None is skipped. Raises `InputError`.
    """
    names = {name: column_name(name) for name in (*amounts, *labels) if name}
    frame = read_frame(
        assessment.folder / file, file, Findings(), required=list(names.values()), wanted=["year"]
    )
    as_text = [names[name] for name in labels if name]
    data = typed_records(frame, formulas=[], calendar=assessment.calendar, as_text=as_text)
    for name, column in names.items():
        if name not in amounts:
            bad = frame.cells[column].isna()
            wanted = "a value"
        elif zeros:
            bad = ~(frame.numbers(column) >= 0)
            wanted = "a number"
        else:
            bad = ~(frame.numbers(column) > 0)
            wanted = "a number above zero"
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
