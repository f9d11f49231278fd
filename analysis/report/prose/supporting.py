"""What the supporting analyses found."""

from analysis.core.formatting import decimals, listing, p_value, with_interval
from analysis.core.markup import literal, sentences
from analysis.report.context import Report
from analysis.report.prose import passages

SIGNIFICANT = 0.05


def group_differences(report: Report) -> str:
    """Whether the groups of each comparison differ at the same size."""
    found = report.results.supporting
    if found is None:
        return ""
    said = []
    for item in found.comparisons:
        verdict = "differ" if (item.p or 0) < SIGNIFICANT else "cannot be told apart"
        said.append(
            f"For “{literal(item.name)}”, the groups {verdict} in level or slope "
            f"(p {literal(p_value(item.p))})."
        )
    return sentences(*said)


def size_slopes(report: Report) -> str:
    """The yearly change in mean size, for each series that has a trend."""
    found = report.results.supporting
    if found is None:
        return ""
    slopes = []
    for name, trends in found.mean_sizes.items():
        for trend in trends:
            if trend.slope:
                label = name if len(trends) == 1 else f"{name}, {trend.group}"
                slopes.append(f"{with_interval(trend.slope, decimals(2))} for “{literal(label)}”")
    if not slopes:
        return ""
    return f"The change in mm a year is {listing(slopes, 12)}."


def clear_correlations(report: Report) -> str:
    """How many correlations with the environment have an interval that excludes zero."""
    found = report.results.supporting
    if found is None or not found.environment:
        return ""
    correlations = [item.correlation for item in found.environment]
    clear = sum((item.lower or 0) * (item.upper or 0) > 0 for item in correlations)
    verb = "has" if clear <= 1 else "have"
    return (
        f"Of the {len(correlations)} correlations in {{numref}}`tab-environment`, "
        f"{clear or 'none'} {verb} an interval that excludes zero. One in twenty would by chance."
    )


# Whole passages, for chapters without the explanation in their Markdown: see `passages`.


def comparisons(report: Report) -> str:
    """How groups are compared at the same size, and whether they differ."""
    return passages.with_opening(passages.COMPARISONS, group_differences(report))


def size_trends(report: Report) -> str:
    """How mean sizes are fitted, and how fast they change."""
    if not (report.results.supporting and report.results.supporting.mean_sizes):
        return ""
    return sentences(passages.SIZE_TRENDS, size_slopes(report))


def prevalence(report: Report) -> str:
    """What the intervals of prevalence assume."""
    if not (report.results.supporting and report.results.supporting.prevalence):
        return ""
    return passages.PREVALENCE


def environment(report: Report) -> str:
    """The correlations with the environment, and what their intervals allow for."""
    return passages.with_closing(clear_correlations(report), passages.ENVIRONMENT)
