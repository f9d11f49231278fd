"""The supporting analyses."""

from collections.abc import Mapping

import numpy as np

from analysis.blocks import Figure
from analysis.figures import style
from analysis.formatting import decimals, listing
from analysis.report import Report
from analysis.supporting_results import Trend


@style.styled
def compared_groups(report: Report) -> Figure | None:
    found = report.results.supporting.comparisons if report.results.supporting else []
    if not found:
        return None
    drawing, grid = style.panels(len(found), 2, 3.0)
    for axes, item in zip(grid, found, strict=True):
        for place, group in enumerate(item.groups):
            axes.plot(
                group.sizes,
                group.values,
                "os^vD"[place % 5],
                color=style.colour(place),
                ms=2.5,
                alpha=0.5,
                mew=0,
            )
            axes.plot(
                group.sizes,
                group.fitted,
                style.dashes(place),
                color=style.colour(place),
                label=style.plain(group.name),
            )
        axes.set_xlabel("Size (mm)")
        style.amount_axis(axes, style.plain(item.name))
        axes.legend()
    alt = (
        f"Scatter plots of {listing(item.name for item in found)} against size, with a curve "
        f"for each group."
    )
    return style.finish(
        report,
        "comparisons",
        drawing,
        "Each animal, and a curve for each group.",
        alt,
        fitted=False,
    )


def _positions(places: set[str]) -> dict[str, int]:
    """In order. Years and months keep their true spacing."""
    ordered = sorted(places, key=lambda text: (len(text), text))
    starts = [place.partition("–")[0] for place in ordered]
    if all(map(str.isdecimal, starts)) and len(set(starts)) == len(starts):
        return dict(zip(ordered, map(int, starts), strict=True))
    return {place: n for n, place in enumerate(ordered)}


def _trends(
    report: Report,
    found: Mapping[str, list[Trend]],
    label: str,
    unit: str,
    scale: float,
    caption: str,
) -> Figure | None:
    if not found:
        return None
    drawing, grid = style.panels(len(found), 2, 2.7)
    for axes, (name, trends) in zip(grid, found.items(), strict=True):
        at = _positions({place for trend in trends for place in trend.places})
        for n, trend in enumerate(trends):
            x = np.array([at[place] for place in trend.places]) + 0.12 * (n - (len(trends) - 1) / 2)
            axes.vlines(
                x,
                scale * style.floats(trend.lower),
                scale * style.floats(trend.upper),
                style.colour(n),
                lw=1,
            )
            axes.plot(
                x,
                scale * style.floats(trend.estimate),
                "os^vD"[n % 5],
                color=style.colour(n),
                ms=4,
                label=style.plain(trend.group),
            )
        shown, gap = [next(iter(at))], np.ptp(list(at.values())) / 11
        for place in at:
            shown += [place] * bool(at[place] - at[shown[-1]] >= max(gap, 1))
        labels = list(map(style.plain, shown))
        axes.set_xticks([at[x] for x in shown], labels, rotation=45 * (len(shown[0]) > 2))
        axes.set(title=style.plain(name), ylabel=unit)
        if len(trends) > 1:
            axes.margins(y=0.25)  # room for the legend
            axes.legend(ncols=min(len(trends), 3), loc="upper center")
    return style.finish(
        report,
        label,
        drawing,
        caption,
        f"Estimates with their intervals, for {listing(found)}.",
        fitted=False,
    )


@style.styled
def size_trends(report: Report) -> Figure | None:
    found = report.results.supporting.mean_sizes if report.results.supporting else {}
    return _trends(
        report,
        found,
        "size-trends",
        "Mean size (mm)",
        1,
        "Mean size by year, with 95% confidence intervals.",
    )


@style.styled
def prevalence(report: Report) -> Figure | None:
    found = report.results.supporting.prevalence if report.results.supporting else {}
    return _trends(
        report,
        found,
        "prevalence",
        "Share of those examined (%)",
        100,
        "Prevalence, with 95% confidence intervals.",
    )


@style.styled
def environment(report: Report) -> Figure | None:
    found = report.results.supporting.environment if report.results.supporting else []
    if not found:
        return None
    drawing, grid = style.panels(len(found), 3, 1.9)
    for axes, item in zip(grid, found, strict=True):
        axes.plot(item.x, item.y, "o", color=style.BLUE, ms=3)
        axes.set_title(
            style.plain(
                f"{item.response}\nLag {item.lag}, r = {decimals(2)(item.correlation.estimate)}"
            ),
            fontsize=7.5,
        )
        axes.set_xlabel(style.plain(f"Log of {item.series}"), fontsize=7.5)
    alt = (
        f"Scatter plots against {listing(dict.fromkeys(item.series for item in found))}, one "
        f"for each response and lag."
    )
    return style.finish(
        report,
        "environment",
        drawing,
        "Each year's value, against the environment a lag of years before.",
        alt,
    )
