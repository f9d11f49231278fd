"""The table of how much each source of samples, of sizes or of `ages`, counts."""

import numpy as np

from analysis.core.arrays import Array
from analysis.core.formatting import decimals
from analysis.core.markup import Table
from analysis.inference.diagnostics.compositions import by_gear_and_sex
from analysis.report.context import Report
from analysis.report.tables.layout import Row, amount, table


def sample_sizes(report: Report, *, ages: bool = False) -> Table | None:
    """The median given, effective and weighted sample size by gear and sex. None without any."""
    groups = by_gear_and_sex(report.results, ages=ages)
    if not groups:
        return None
    rows: list[Row] = []
    for group in groups:
        given = _median(group.column("sample_size"))
        effective = _median(group.column("effective_size"))
        weighted = None if effective is None else effective * group.samples[0].weight
        rows.append(
            [
                group.name,
                str(len(group.samples)),
                amount(given, decimals(0)),
                amount(effective, decimals(0)),
                amount(weighted, decimals(0)),
            ]
        )
    headers = ["Source", "Samples", "Sample size", "Effective size", "After weighting"]
    caption = (
        f"The {'age' if ages else 'size'} samples, with the median of each measure of their size."
    )
    return table(report, "age-sample-sizes" if ages else "sample-sizes", caption, headers, rows)


def _median(values: Array) -> float | None:
    """The median of the values that are known. None if none is."""
    known = values[np.isfinite(values)]
    return float(np.median(known)) if known.size else None
