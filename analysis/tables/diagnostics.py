"""The scorecard, and the tests of each series."""

from analysis.blocks import Table
from analysis.formatting import decimals
from analysis.report import Report
from analysis.tables.layout import Cell, amount, table, verdict


def scorecard(report: Report) -> Table | None:
    if (found := report.results.diagnostics) is None:
        return None
    rows: list[list[Cell | str]] = [
        [s.name, verdict(s.outcome), s.finding, s.threshold, s.source] for s in found.scorecard
    ]
    headers = ["Diagnostic", "Result", "Finding", "Threshold", "Source"]
    return table(report, "scorecard", "The scorecard.", headers, rows)


def series_tests(report: Report) -> Table | None:
    if (found := report.results.diagnostics) is None:
        return None
    columns = {
        "runs_p": "Runs p",
        "one_step_p": "One-step p",
        "spread_p": "Predictive p, scatter",
        "autocorrelation_p": "Predictive p, likeness",
        "mase": "MASE",
    }
    rows: list[list[Cell | str]] = [
        [item.series, *(amount(getattr(item, key), decimals(3)) for key in columns)]
        for item in found.series
    ]
    caption = (
        "The tests of each series. One is not made if the series is too short, or there is no "
        "hindcast or posterior."
    )
    return table(report, "series-tests", caption, ["Series", *columns.values()], rows)
