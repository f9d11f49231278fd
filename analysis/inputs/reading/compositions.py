"""Reads size compositions, given as counts, proportions or the sizes of individual animals."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from analysis.core.arrays import Array
from analysis.inputs.calendar import Calendar
from analysis.inputs.reading.records import WHOLE_YEAR
from analysis.inputs.reading.table import Table, When
from analysis.inputs.reading.wide import lengthened
from analysis.inputs.validation.limits import MOST_SAMPLES

SAMPLE = ["name", "year", "position", "sex", "type"]
"""The columns that tell one sample from another."""
COMBINED = "combined"
SEXES = (
    dict.fromkeys(["f", "female", "females"], "female")
    | dict.fromkeys(["m", "male", "males"], "male")
    | dict.fromkeys(["", "na", "u", "unknown", "unsexed", "both", COMBINED], COMBINED)
)
TYPES = (
    dict.fromkeys(["total", "all"], "total")
    | dict.fromkeys(["retained", "landed", "kept"], "retained")
    | dict.fromkeys(["discard", "discards", "discarded", "released"], "discarded")
    | {"": ""}
)
_AMOUNTS = ["count", "proportion"]
_MILLIMETRES = {"mm": 1.0, "cm": 10.0}


def read_compositions(given_table: Table, calendar: Calendar) -> pd.DataFrame | None:
    """Read size samples in any of their forms. Returns None once a problem is recorded.

    The records have the `SAMPLE` columns, `lower_mm`, `upper_mm`, `amount`, `sample_size` and
    `row`. A single size has equal limits. `sample_size` is the same on all of a sample's rows, and
    is NaN for proportions that come without one. `type` is empty if it is not given.
    """
    table = lengthened(given_table)
    if table is None:
        return None
    used = ["year", "month", "fleet", "sex", "type", "sample_size"]
    limits = _sizes(table, used)
    if limits is None or table.one_of(["fleet"]) is None:
        return None
    lower_mm, upper_mm = limits
    amounts = amount_column(table, used, could_be_individuals=not (upper_mm > lower_mm).any())
    if amounts is None:
        return None
    columns = {"lower_mm": lower_mm, "upper_mm": upper_mm}
    return sample_records(table, calendar, columns, amounts, keys=[*SAMPLE, "lower_mm"])


def amount_column(table: Table, used: list[str], *, could_be_individuals: bool) -> str | None:
    """Return the column of counts or proportions, and note any column beyond it and those `used`.

    It is empty if each row is one animal, and None once a problem is recorded.
    """
    suspects = {"n", "number", "numbers", "counts", "frequency", "freq", "proportions", "percent"}
    has_amounts = table.columns.keys() & _AMOUNTS or suspects & (table.columns.keys() - used)
    if has_amounts or not could_be_individuals:
        column = table.one_of(_AMOUNTS)
        if column:
            table.note_unused([*used, column])
        return column
    table.note("there is no count or proportion column, so each row is taken as one animal.")
    table.note_unused(used + _AMOUNTS)
    return ""


def sample_records(
    table: Table, calendar: Calendar, measured: Mapping[str, Any], amounts: str, keys: list[str]
) -> pd.DataFrame | None:
    """Return the checked records of samples, with the `measured` columns. None after a problem.

    `amounts` comes from `amount_column`. `keys` tell one sample from another, apart from the last,
    which is the size or the age.
    """
    sample = keys[:-1]
    records = _records(table, calendar, measured, amounts)
    if records.groupby(sample).ngroups > MOST_SAMPLES:
        table.problem(0, f"it is over the limit of {MOST_SAMPLES:,} samples", "Pool them by year")
    if table.faulty:
        return None
    _check_samples(table, records, amounts, keys)
    if "sample_size" not in table.columns and amounts != "proportion":
        records["sample_size"] = records.groupby(sample).amount.transform("sum")
    return None if table.faulty else records.sort_values(keys, ignore_index=True)


def _records(
    table: Table, calendar: Calendar, measured: Mapping[str, Any], amounts: str
) -> pd.DataFrame:
    """Return a record for each row. Without a column of `amounts`, each row is one animal."""
    # A bad date has been recorded as a problem, and any date can hold its place.
    dates = [when or When(year=0, position=None) for when in table.dates(calendar)]
    sample_sizes = np.full(len(table.rows), np.nan)
    if "sample_size" in table.columns:
        remedy = "Give the sample's size, or remove the sample"
        given = table.amounts("sample_size", if_blank=remedy, if_zero=remedy)
        sample_sizes = np.array(given, float)
    columns = {
        "name": table.names("fleet", default=""),
        "year": [when.year for when in dates],
        "position": [WHOLE_YEAR if when.position is None else when.position for when in dates],
        "sex": table.words("sex", SEXES),
        "type": table.words("type", TYPES),
        **measured,
        "amount": table.amounts(amounts, if_blank="Give it, or 0") if amounts else 1.0,
        "sample_size": sample_sizes,
        "row": table.rows,
    }
    return pd.DataFrame(columns)


def _sizes(table: Table, used: list[str]) -> tuple[Array, Array] | None:
    """Return each row's lower and upper size in mm, and add their columns to `used`."""
    options = {
        f"{word}{part}_{unit}": factor
        for part in ("", "_lo")
        for word in ("size", "length", "width")
        for unit, factor in _MILLIMETRES.items()
    }
    if not options.keys() & table.columns.keys():
        table.one_of(["size_mm", "size_cm", "size_lo_mm"])  # records that the column is missing
        return None
    lower = table.one_of(options)
    if lower is None:
        return None
    upper = table.one_of([lower.replace("_lo_", "_hi_")])
    if upper is None:
        return None
    used += [lower, upper]
    remedy = "Give the size, or remove the row"
    sizes = {
        column: options[lower] * np.array(table.amounts(column, if_blank=remedy), float)
        for column in dict.fromkeys([lower, upper])
    }
    if lower != upper:
        for index in np.flatnonzero(sizes[upper] <= sizes[lower]):
            table.problem(int(index), f"it is not above {lower}", "Correct the class", upper)
    return sizes[lower], sizes[upper]


def _check_samples(table: Table, records: pd.DataFrame, amount: str, keys: list[str]) -> None:
    """Refuse empty samples, conflicting sample sizes and repeated proportions."""
    for _, rows in records.groupby(keys[:-1], sort=False):
        if not rows.amount.any():
            fault = "this sample holds no animals"
            table.problem(rows.index[0], fault, "Remove its rows if nothing was measured")
        differs = rows.index[
            rows.sample_size.notna() & (rows.sample_size != rows.sample_size.max())
        ]
        if len(differs):
            fault = "it differs from that on other rows of the sample"
            table.problem(differs[0], fault, "Give one size for each sample", "sample_size")
    repeats = records.index[records.duplicated(keys)]
    what = "an age" if keys[-1] == "age" else "a size"
    if len(repeats) and amount == "proportion":
        fault = f"it repeats the {what.split()[1]} of an earlier row of the same sample"
        table.problem(repeats[0], fault, "Combine the rows, or give counts")
    elif len(repeats) and amount:
        table.note(
            f"{len(repeats):,} rows, from row {table.rows[repeats[0]]}, repeat {what} within a "
            "sample. Their counts are added."
        )
