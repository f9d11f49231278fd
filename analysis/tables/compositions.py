"""The table of how much each source of size samples counts."""

import numpy as np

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
        given = float(np.median(group.column("sample_size")))
        effective = float(np.median(group.column("effective_size")))
        weighted = effective * group.samples[0].weight
        rows.append(
            [
                group.name,
                str(len(group.samples)),
                amount(None if np.isnan(given) else given, decimals(0)),
                amount(effective, decimals(0)),
                amount(weighted, decimals(0)),
            ]
        )
    headers = ["Source", "Samples", "Sample size", "Effective size", "After weighting"]
    caption = "The size samples, with the median of each measure of their size."
    return table(report, "sample-sizes", caption, headers, rows)
