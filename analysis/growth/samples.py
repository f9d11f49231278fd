"""Reads dated sizes, of single animals or with their counts."""

import re
from pathlib import Path

import pandas as pd

from analysis.errors import InputError, Problem
from analysis.inputs.compositions import COMBINED, SEXES
from analysis.inputs.dates import read_dates, read_months, read_years
from analysis.inputs.findings import Findings
from analysis.inputs.frames import Frame, read_frame
from analysis.inputs.growth_samples import GrowthOptions

_SIZE = re.compile(r"(\w+_)?(size|length|width|cl|cw)_(mm|cm)")
_COUNTS = ("count", "number", "n", "frequency", "freq")


def read_sizes(path: Path, name: str, options: GrowthOptions, findings: Findings) -> pd.DataFrame:
    """`year`, `month`, `sex`, `size_mm` and `count`. Raises `InputError`."""
    try:
        frame = read_frame(path, name, findings, ["date"])
        dates = read_dates(frame, "date", options.date_order)
        table = pd.DataFrame({"date": dates, "year": dates.dt.year, "month": dates.dt.month})
    except InputError as error:
        if "no column 'date'" not in str(error.problems[0]):
            raise
        frame = read_frame(path, name, findings, ["year", "month"])
        table = pd.DataFrame({"year": read_years(frame, None), "month": read_months(frame)})
    sizes = [column for column in frame.cells if _SIZE.fullmatch(column)]
    counts = [column for column in _COUNTS if column in frame.cells]
    if len(sizes) != 1 or len(counts) > 1:
        remedy = "Give one, named like length_mm or carapace_width_cm, and at most one of counts"
        raise InputError(Problem(name, "it is not clear which column has the sizes", remedy))
    for column in table:
        _require(frame, column, table[column].notna(), "a date" if column == "date" else "a value")
    table["size_mm"] = frame.numbers(sizes[0]) * (10 if sizes[0].endswith("cm") else 1)
    _require(frame, sizes[0], table.size_mm > 0, "a size above zero")
    _require(
        frame, sizes[0], table.size_mm < 10 * table.size_mm.median(), "a size like the others'"
    )
    table["count"] = frame.numbers(counts[0]) if counts else 1.0
    _require(
        frame,
        [*counts, "count"][0],
        (table["count"] >= 0) & (table["count"] % 1 == 0),
        "a whole number",
    )
    table["sex"] = COMBINED
    if "sex" in frame.cells:
        table["sex"] = frame.cells.sex.astype(object).fillna("").str.lower().map(SEXES)
        _require(frame, "sex", table.sex.notna(), "female, male or a blank")
    kept = (table["count"] > 0) & (table.month.isin(options.months) if options.months else True)
    return table[kept].astype({"year": int, "month": int})


def _require(frame: Frame, column: str, good: pd.Series, wanted: str) -> None:
    if not good.all():
        raise frame.refuse(
            good.idxmin(), column, f"it needs {wanted}", "Correct the row, or remove it"
        )
