"""Turns size compositions with a column for each class into a table with a row for each."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from analysis.inputs.reading.table import Table

_NUMBER = r"\d+(?:[.,]\d+)?"
_CLASS = re.compile(
    rf"(?:x|l|c[lw]|len|length|size|width)?[ _]*({_NUMBER})(?:\s*(?:-|–|to)\s*({_NUMBER})|\s*\+)?"
    r"[ _(]*(mm|cm)?\)?"
)


def lengthened(table: Table) -> Table | None:
    """Return a table whose headings are sizes with a row for each class, and any other as it is.

    Returns None once a problem is recorded.
    """
    classes = _size_classes(table)
    if len(classes) < 2:
        return table
    unit = _shared_unit(table, classes)
    if unit is None:
        return None
    by_class = [table.amounts(column, if_blank="Give it, or 0") for column in classes]
    if table.faulty:
        return None
    amounts = np.array(by_class, float).T
    kind = "proportion" if _are_proportions(amounts) else "count"
    table.note(
        f"it has a column for each of {len(classes)} size classes, which are read as {kind}s."
    )

    columns = {
        column: [cell for cell in cells for _ in classes]
        for column, cells in table.columns.items()
        if column not in classes
    }
    for column, sizes in _size_columns(classes, unit).items():
        columns[column] = _as_text(sizes) * len(table.rows)
    columns[kind] = _as_text(amounts.ravel())
    rows = [row for row in table.rows for _ in classes]
    return replace(table, rows=rows, columns=columns)


class _SizeClass(NamedTuple):
    """What a heading such as "50-55mm" says. `upper` is NaN, and `unit` None, if it is silent."""

    lower: float
    upper: float
    unit: str | None


def _size_classes(table: Table) -> dict[str, _SizeClass]:
    """Return the class of each column whose heading is a size."""
    classes = {}
    for column in table.columns:
        heading = table.headings.get(column, column).strip().lower()
        if match := _CLASS.fullmatch(heading):
            lower, upper, unit = match.groups()
            classes[column] = _SizeClass(
                lower=float(lower.replace(",", ".")),
                upper=float(upper.replace(",", ".")) if upper else np.nan,
                unit=unit,
            )
    return classes


def _shared_unit(table: Table, classes: dict[str, _SizeClass]) -> str | None:
    """Return the one unit of all the classes, or None once a problem is recorded."""
    units = {size.unit or table.options.size_unit for size in classes.values()}
    if len(units) > 1:
        fault = "its size classes do not all have the same unit"
    elif None in units:
        fault = "its size classes have no unit"
    else:
        return units.pop()
    remedy = "Head each as 50mm or 50-55mm, or set tables.compositions.size_unit"
    table.findings.problem(f"{table.name}, column {next(iter(classes))}", fault, remedy)
    return None


def _size_columns(classes: dict[str, _SizeClass], unit: str) -> dict[str, np.ndarray]:
    """Return the classes' single sizes, or their two ends, under the long table's headings."""
    lower = np.array([size.lower for size in classes.values()])
    upper = np.array([size.upper for size in classes.values()])
    if np.isnan(upper).all():
        return {f"size_{unit}": lower}
    # An open class is as wide as the narrowest.
    upper = np.where(np.isnan(upper), lower + np.nanmin(upper - lower), upper)
    return {f"size_lo_{unit}": lower, f"size_hi_{unit}": upper}


def _are_proportions(amounts: np.ndarray) -> bool:
    """Return whether all rows sum to about 1, or all to about 100, and not in whole numbers."""
    sums = amounts.sum(axis=1)
    sum_to_a_whole = (np.abs(sums - 1) < 0.05).all() or (np.abs(sums - 100) < 5).all()
    return bool(sum_to_a_whole and (amounts % 1).any())


def _as_text(values: np.ndarray) -> list[str]:
    """Write numbers as cells whose decimal mark cannot be mistaken."""
    return [f"{value:.12e}" for value in values]
