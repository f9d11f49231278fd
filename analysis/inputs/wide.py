"""Size compositions with a column for each class, turned into a row for each."""

import re
from dataclasses import replace

import numpy as np

from analysis.inputs.table import Table

_NUMBER = r"\d+(?:[.,]\d+)?"
_CLASS = re.compile(
    rf"(?:x|l|c[lw]|len|length|size|width)?[ _]*({_NUMBER})(?:\s*(?:-|–|to)\s*({_NUMBER})|\s*\+)?"
    r"[ _(]*(mm|cm)?\)?"
)


def lengthened(table: Table) -> Table | None:
    """The table as it is, unless its headings are sizes. None once a problem has been recorded."""
    matches = {c: _CLASS.fullmatch(table.headings.get(c, c).strip().lower()) for c in table.columns}
    classes = {column: match for column, match in matches.items() if match}
    if len(classes) < 2:
        return table
    units = {match[3] or table.options.size_unit for match in classes.values()}
    if len(units) > 1 or None in units:
        fault = (
            "its size classes do not all have the same unit"
            if len(units) > 1
            else "its size classes have no unit"
        )
        remedy = "Head each as 50mm or 50-55mm, or set tables.compositions.size_unit"
        table.findings.problem(f"{table.name}, column {next(iter(classes))}", fault, remedy)
        return None
    lower, upper = np.array(
        [[float((m[i] or "nan").replace(",", ".")) for m in classes.values()] for i in (1, 2)]
    )
    amounts = np.array(
        [table.amounts(column, if_blank="Give it, or 0") for column in classes], float
    ).T
    if table.faulty:
        return None

    def spelt(values: np.ndarray) -> list[str]:
        return [f"{value:.12e}" for value in values]

    unit, count = units.pop(), len(amounts)
    sizes = {f"size_{unit}": lower}
    if not np.isnan(upper).all():  # an open class is as wide as the narrowest
        upper = np.where(np.isnan(upper), lower + np.nanmin(upper - lower), upper)
        sizes = {f"size_lo_{unit}": lower, f"size_hi_{unit}": upper}
    sums = amounts.sum(axis=1)
    shares = (np.abs(sums - 1) < 0.05).all() or (np.abs(sums - 100) < 5).all()
    kind = "proportion" if shares and (amounts % 1).any() else "count"
    table.note(
        f"it has a column for each of {len(classes)} size classes, which are read as {kind}s."
    )
    columns = {
        c: [x for x in cells for _ in classes]
        for c, cells in table.columns.items()
        if c not in classes
    }
    columns |= {column: spelt(values) * count for column, values in sizes.items()}
    rows = [row for row in table.rows for _ in classes]
    return replace(table, rows=rows, columns=columns | {kind: spelt(amounts.ravel())})
