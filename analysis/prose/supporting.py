"""What the supporting analyses found."""

from analysis.blocks import literal, sentences
from analysis.formatting import decimals, listing, p_value, with_interval
from analysis.report import Report

SIGNIFICANT = 0.05


def comparisons(report: Report) -> str:
    found = report.results.supporting.comparisons if report.results.supporting else []
    return sentences(
        found
        and "The log of each measure is regressed on the log of size ({numref}`fig-comparisons` "
        "and {numref}`tab-comparisons`).",
        *(
            f"For “{literal(item.name)}”, the groups "
            f"{'differ' if (item.p or 0) < SIGNIFICANT else 'cannot be told apart'} "
            f"in level or slope (p {literal(p_value(item.p))})."
            for item in found
        ),
    )


def size_trends(report: Report) -> str:
    found = report.results.supporting.mean_sizes if report.results.supporting else {}
    slopes = [
        f"{with_interval(trend.slope, decimals(2))} for "
        f"“{literal(name if len(trends) == 1 else f'{name}, {trend.group}')}”"
        for name, trends in found.items()
        for trend in trends
        if trend.slope
    ]
    return sentences(
        found
        and "The means in {numref}`fig-size-trends` are fitted by restricted maximum likelihood, "
        "with a random effect for each sample, since animals caught together are alike.",
        slopes and f"The change in mm a year is {listing(slopes, 12)}.",
    )


def prevalence(report: Report) -> str:
    if not (report.results.supporting and report.results.supporting.prevalence):
        return ""
    return (
        "{numref}`fig-prevalence` and {numref}`tab-prevalence` give Wilson's intervals. These "
        "take each animal as independent, and are too narrow if the condition comes in patches."
    )


def environment(report: Report) -> str:
    found = report.results.supporting.environment if report.results.supporting else []
    clear = sum((item.correlation.lower or 0) * (item.correlation.upper or 0) > 0 for item in found)
    return (
        f"Of the {len(found)} correlations in {{numref}}`tab-environment`, {clear or 'none'} "
        f"{'has' if clear <= 1 else 'have'} an interval that "
        "excludes zero. One in twenty would by chance. The intervals allow for autocorrelation, "
        "but not for error in the estimates of recruitment."
    ) * bool(found)
