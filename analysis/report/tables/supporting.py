"""Tables of the analyses that support an assessment without entering its model."""

from analysis.core.formatting import decimals, p_value, percent
from analysis.core.markup import Table
from analysis.report.context import Report
from analysis.report.tables.layout import Row, amount, estimated, table


def comparisons(report: Report) -> Table | None:
    """Each group's measure over the first group's, at the same size. None without comparisons."""
    supporting = report.results.supporting
    if not (supporting and supporting.comparisons):
        return None
    rows: list[Row] = [
        [
            comparison.name,
            group.name,
            str(len(group.sizes)),
            *estimated(group.ratio, decimals(2)),
            amount(group.p, p_value),
        ]
        for comparison in supporting.comparisons
        for group in comparison.groups
    ]
    headers = ["Measure", "Group", "Animals", "Ratio", "95% interval", "p"]
    caption = "Each group over the first, for animals of the same size."
    return table(report, "comparisons", caption, headers, rows, fitted=False)


def prevalence(report: Report) -> Table | None:
    """The share of animals with each condition, by group and time. None if none was examined."""
    supporting = report.results.supporting
    if supporting is None:
        return None
    rows: list[Row] = []
    for condition, trends in supporting.prevalence.items():
        for trend in trends:
            for position, place in enumerate(trend.places):
                examined = amount(trend.counts[position], decimals(0))
                share, interval = estimated(trend.at(position), percent)
                rows.append([condition, trend.group, place, examined, share, interval])
    if not rows:
        return None
    headers = ["Condition", "Group", "When", "Examined", "Prevalence", "95% interval"]
    caption = "Prevalence."
    return table(report, "prevalence", caption, headers, rows, fitted=False)


def environment(report: Report) -> Table | None:
    """Each response's correlation with an environmental series, by lag. None without any."""
    supporting = report.results.supporting
    if not (supporting and supporting.environment):
        return None
    rows: list[Row] = [
        [
            association.series,
            association.response,
            str(association.lag),
            str(len(association.x)),
            *estimated(association.correlation, decimals(2)),
        ]
        for association in supporting.environment
    ]
    headers = ["Series", "Response", "Lag (years)", "Years", "Correlation", "95% interval"]
    caption = "Correlations with the environment."
    return table(report, "environment", caption, headers, rows)
