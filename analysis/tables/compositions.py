"""How much each source of size samples counts."""

import numpy as np

from analysis.blocks import Table
from analysis.diagnostics.compositions import by_gear_and_sex
from analysis.formatting import decimals
from analysis.report import Report
from analysis.tables.layout import Cell, amount, table


def sample_sizes(report: Report) -> Table | None:
    rows: list[list[Cell | str]] = []
    for group in by_gear_and_sex(report.results):
        given, effective = (
            float(np.median(group.column(key))) for key in ("sample_size", "effective_size")
        )
        sizes = [None if np.isnan(given) else given, effective, effective * group.samples[0].weight]
        rows.append([group.name, str(len(group.samples)), *(amount(n, decimals(0)) for n in sizes)])
    headers = ["Source", "Samples", "Sample size", "Effective size", "After weighting"]
    caption = "The size samples, with the median of each measure of their size."
    return table(report, "sample-sizes", caption, headers, rows) if rows else None
