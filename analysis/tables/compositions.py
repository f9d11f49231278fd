"""The table of how much each source of size samples counts."""

import numpy as np

from analysis.arrays import Array
from analysis.blocks import Table
from analysis.diagnostics.compositions import by_gear_and_sex
from analysis.formatting import decimals
from analysis.report import Report
from analysis.tables.layout import Row, amount, table


def sample_sizes(report: Report) -> Table | None:
    """The median given, effective and weighted sample size by gear and sex. None without any."""
    groups = by_gear_and_sex(report.results)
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
    caption = "The size samples, with the median of each measure of their size."
    return table(report, "sample-sizes", caption, headers, rows)


def _median(values: Array) -> float | None:
    """The median of the values that are known. None if none is."""
    known = values[np.isfinite(values)]
    return float(np.median(known)) if known.size else None
