"""The supporting analyses."""

from analysis.blocks import Table
from analysis.formatting import decimals, p_value, percent
from analysis.report import Report
from analysis.tables.layout import Cell, amount, estimated, table


def comparisons(report: Report) -> Table | None:
    rows: list[list[Cell | str]] = [
        [
            item.name,
            group.name,
            str(len(group.sizes)),
            *estimated(group.ratio, decimals(2)),
            amount(group.p, p_value),
        ]
        for item in (report.results.supporting.comparisons if report.results.supporting else [])
        for group in item.groups
    ]
    headers = ["Measure", "Group", "Animals", "Ratio", "95% interval", "p"]
    caption = "Each group over the first, for animals of the same size."
    return table(report, "comparisons", caption, headers, rows, fitted=False) if rows else None


def prevalence(report: Report) -> Table | None:
    rows: list[list[Cell | str]] = [
        [
            name,
            trend.group,
            place,
            amount(trend.counts[n], decimals(0)),
            *estimated(trend.at(n), percent),
        ]
        for name, trends in (
            report.results.supporting.prevalence if report.results.supporting else {}
        ).items()
        for trend in trends
        for n, place in enumerate(trend.places)
    ]
    headers = ["Condition", "Group", "When", "Examined", "Prevalence", "95% interval"]
    return table(report, "prevalence", "Prevalence.", headers, rows, fitted=False) if rows else None


def environment(report: Report) -> Table | None:
    rows: list[list[Cell | str]] = [
        [
            item.series,
            item.response,
            str(item.lag),
            str(len(item.x)),
            *estimated(item.correlation, decimals(2)),
        ]
        for item in (report.results.supporting.environment if report.results.supporting else [])
    ]
    headers = ["Series", "Response", "Lag (years)", "Years", "Correlation", "95% interval"]
    return (
        table(report, "environment", "Correlations with the environment.", headers, rows)
        if rows
        else None
    )
