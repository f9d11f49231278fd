"""Reads age compositions, given as counts, proportions or the ages of individual animals."""

import re

import numpy as np
import pandas as pd

from analysis.inputs.calendar import Calendar
from analysis.inputs.reading.compositions import SAMPLE, amount_column, sample_records
from analysis.inputs.reading.table import Table

AGE_SAMPLE = [*SAMPLE, "ageing_error"]
"""The columns that tell one sample of ages from another."""
OLDEST_AGE_YEARS = 500
_SIZE_CLASS = re.compile(r"(size|length|width)_(lo|hi)_(mm|cm)")


def read_ages(table: Table, calendar: Calendar) -> pd.DataFrame | None:
    """Read samples of ages. Returns None once a problem is recorded.

    The records are like those of `read_compositions`, with an `age` in whole years in place of the
    sizes, and an `ageing_error` that is empty if it is not given.
    """
    age_column = table.one_of(["age", "age_years"])
    if table.one_of(["fleet"]) is None or age_column is None:
        return None
    for column in filter(_SIZE_CLASS.fullmatch, table.columns):
        fault = "ages within size classes are not fitted"
        remedy = "Give random samples of ages. Raise these to the sizes that were sampled first"
        table.findings.problem(f"{table.name}, column {column}", fault, remedy)
        return None

    used = ["year", "month", "fleet", "sex", "type", "sample_size", "ageing_error", age_column]
    ages = np.array(table.amounts(age_column, if_blank="Give the age, or remove the row"), float)
    for index in np.flatnonzero((ages % 1 > 0) | (ages > OLDEST_AGE_YEARS)):
        fault = f"{ages[index]:g} is not an age in whole years"
        table.problem(int(index), fault, "Round it down, or remove the row", age_column)
    amounts = amount_column(table, used, could_be_individuals=True)
    if amounts is None:
        return None
    errors = table.columns.get("ageing_error", [""] * len(table.rows))
    columns = {"ageing_error": errors, "age": ages}
    return sample_records(table, calendar, columns, amounts, keys=[*AGE_SAMPLE, "age"])
