"""Tables of the diagnostics: the scorecard, and the tests of each series."""

from analysis.core.formatting import decimals
from analysis.core.markup import Table
from analysis.report.context import Report
from analysis.report.tables.layout import Row, amount, table, verdict


def scorecard(report: Report) -> Table | None:
    """Each diagnostic's result, finding and threshold. None without diagnostics."""
    diagnostics = report.results.diagnostics
    if diagnostics is None:
        return None
    rows: list[Row] = [
        [score.name, verdict(score.outcome), score.finding, score.threshold, score.source]
        for score in diagnostics.scorecard
    ]
    headers = ["Diagnostic", "Result", "Finding", "Threshold", "Source"]
    caption = "The scorecard."
    return table(report, "scorecard", caption, headers, rows)


def series_tests(report: Report) -> Table | None:
    """The p-values and the forecast error of each series. None without diagnostics."""
    diagnostics = report.results.diagnostics
    if diagnostics is None or not diagnostics.series:
        return None
    columns = {
        "runs_p": "Runs p",
        "one_step_p": "One-step p",
        "spread_p": "Predictive p, scatter",
        "autocorrelation_p": "Predictive p, likeness",
        "mase": "MASE",
    }
    rows: list[Row] = []
    for tests in diagnostics.series:
        cells = [amount(getattr(tests, key), decimals(3)) for key in columns]
        rows.append([tests.series, *cells])
    caption = (
        "The tests of each series. One is not made if the series is too short, or there is no "
        "hindcast or posterior."
    )
    return table(report, "series-tests", caption, ["Series", *columns.values()], rows)
