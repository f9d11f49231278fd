"""Reads size compositions, given as counts, proportions or the sizes of individual animals."""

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
    if table.columns.keys() & _AMOUNTS:
        amount_column = table.one_of(_AMOUNTS)
        if amount_column is None:
            return None
        table.note_unused([*used, amount_column])
    elif _are_individuals(table, limits, used):
        amount_column = None
        table.note_unused(used + _AMOUNTS)
    else:
        return None

    records = _records(table, calendar, limits, amount_column)
    if records.groupby(SAMPLE).ngroups > MOST_SAMPLES:
        table.problem(0, f"it is over the limit of {MOST_SAMPLES:,} samples", "Pool them by year")
    if table.faulty:
        return None
    _check_samples(table, records, amount_column)
    if "sample_size" not in table.columns and amount_column != "proportion":
        records["sample_size"] = records.groupby(SAMPLE).amount.transform("sum")
    return None if table.faulty else records.sort_values([*SAMPLE, "lower_mm"], ignore_index=True)


def _records(
    table: Table, calendar: Calendar, limits: tuple[Array, Array], amount_column: str | None
) -> pd.DataFrame:
    """Return a record for each row. Without an `amount_column`, each row is one animal."""
    # A bad date has been recorded as a problem, and any date can hold its place.
    dates = [when or When(year=0, position=None) for when in table.dates(calendar)]
    sample_sizes = np.full(len(table.rows), np.nan)
    if "sample_size" in table.columns:
        remedy = "Give the sample's size, or remove the sample"
        given = table.amounts("sample_size", if_blank=remedy, if_zero=remedy)
        sample_sizes = np.array(given, float)
    lower_mm, upper_mm = limits
    columns = {
        "name": table.names("fleet", default=""),
        "year": [when.year for when in dates],
        "position": [WHOLE_YEAR if when.position is None else when.position for when in dates],
        "sex": table.words("sex", SEXES),
        "type": table.words("type", TYPES),
        "lower_mm": lower_mm,
        "upper_mm": upper_mm,
        "amount": table.amounts(amount_column, if_blank="Give it, or 0") if amount_column else 1.0,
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


def _are_individuals(table: Table, limits: tuple[Array, Array], used: list[str]) -> bool:
    """Return whether each row can be one animal, and is not a count under another name."""
    suspects = {"n", "number", "numbers", "counts", "frequency", "freq", "proportions", "percent"}
    lower_mm, upper_mm = limits
    if (upper_mm > lower_mm).any() or suspects & (table.columns.keys() - used):
        table.one_of(_AMOUNTS)  # records that the column is missing
        return False
    table.note("there is no count or proportion column, so each row is taken as one animal.")
    return True


def _check_samples(table: Table, records: pd.DataFrame, amount: str | None) -> None:
    """Refuse empty samples, conflicting sample sizes and repeated proportions."""
    for _, rows in records.groupby(SAMPLE, sort=False):
        if not rows.amount.any():
            fault = "this sample holds no animals"
            table.problem(rows.index[0], fault, "Remove its rows if nothing was measured")
        differs = rows.index[
            rows.sample_size.notna() & (rows.sample_size != rows.sample_size.max())
        ]
        if len(differs):
            fault = "it differs from that on other rows of the sample"
            table.problem(differs[0], fault, "Give one size for each sample", "sample_size")
    repeats = records.index[records.duplicated([*SAMPLE, "lower_mm"])]
    if len(repeats) and amount == "proportion":
        fault = "it repeats the size of an earlier row of the same sample"
        table.problem(repeats[0], fault, "Combine the rows, or give counts")
    elif len(repeats) and amount:
        table.note(
            f"{len(repeats):,} rows, from row {table.rows[repeats[0]]}, repeat a size within a "
            "sample. Their counts are added."
        )
