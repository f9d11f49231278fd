"""Reads dated sizes, of single animals or with their counts."""

import re
from pathlib import Path

import pandas as pd

from analysis.core.errors import InputError, Problem
from analysis.inputs.reading.compositions import COMBINED, SEXES
from analysis.inputs.reading.dates import read_dates, read_months, read_years
from analysis.inputs.reading.frames import Frame, read_frame
from analysis.inputs.settings.growth_samples import GrowthOptions
from analysis.inputs.validation.findings import Findings

_SIZE = re.compile(r"(\w+_)?(size|length|width|cl|cw)_(mm|cm)")
_COUNTS = ("count", "number", "n", "frequency", "freq")


def read_sizes(path: Path, name: str, options: GrowthOptions, findings: Findings) -> pd.DataFrame:
    """Read a table of sizes as `year`, `month`, `sex`, `size_mm` and `count`.

    Rows with a count of zero, or outside the chosen months, are left out. Raises `InputError`.
    """
    frame, table = _read_dated(path, name, options, findings)
    sizes = [column for column in frame.cells if _SIZE.fullmatch(column)]
    counts = [column for column in _COUNTS if column in frame.cells]
    if len(sizes) != 1 or len(counts) > 1:
        remedy = "Give one, named like length_mm or carapace_width_cm, and at most one of counts"
        raise InputError(Problem(name, "it is not clear which column has the sizes", remedy))
    for column in table:
        wanted = "a date" if column == "date" else "a value"
        _require(frame, column, good=table[column].notna(), wanted=wanted)

    size_column = sizes[0]
    mm_per_unit = 10 if size_column.endswith("cm") else 1
    table["size_mm"] = frame.numbers(size_column) * mm_per_unit
    _require(frame, size_column, good=table.size_mm > 0, wanted="a size above zero")
    plausible = table.size_mm < 10 * table.size_mm.median()
    _require(frame, size_column, good=plausible, wanted="a size like the others'")

    table["count"] = 1.0
    if counts:
        table["count"] = frame.numbers(counts[0])
        whole = (table["count"] >= 0) & (table["count"] % 1 == 0)
        _require(frame, counts[0], good=whole, wanted="a whole number")

    table["sex"] = COMBINED
    if "sex" in frame.cells:
        table["sex"] = frame.cells.sex.astype(object).fillna("").str.lower().map(SEXES)
        _require(frame, "sex", good=table.sex.notna(), wanted="female, male or a blank")

    kept = table["count"] > 0
    if options.months:
        kept &= table.month.isin(options.months)
    return table[kept].astype({"year": int, "month": int})


def _read_dated(
    path: Path, name: str, options: GrowthOptions, findings: Findings
) -> tuple[Frame, pd.DataFrame]:
    """Read the file, and each row's year and month, from its `date` column if it has one."""
    try:
        frame = read_frame(path, name, findings, required=["date"])
        dates = read_dates(frame, "date", options.date_order)
        table = pd.DataFrame({"date": dates, "year": dates.dt.year, "month": dates.dt.month})
    except InputError as error:
        if "no column 'date'" not in str(error.problems[0]):
            raise
        frame = read_frame(path, name, findings, required=["year", "month"])
        table = pd.DataFrame({"year": read_years(frame, None), "month": read_months(frame)})
    return frame, table


def _require(frame: Frame, column: str, good: pd.Series, wanted: str) -> None:
    """Refuse the first row that is not `good`, saying what its cell needs."""
    if not good.all():
        raise frame.refuse(
            good.idxmin(), column, f"it needs {wanted}", "Correct the row, or remove it"
        )
