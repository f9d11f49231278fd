"""Figures of the analyses that support an assessment without entering its model."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from analysis.core.formatting import decimals, listing
from analysis.core.markup import Figure
from analysis.report.context import Report
from analysis.report.figures import style
from analysis.results.side_analyses import Trend

_MARKERS = ("o", "s", "^", "v", "D")


def _marker(position: int) -> str:
    return _MARKERS[position % len(_MARKERS)]


@style.styled
def compared_groups(report: Report) -> Figure | None:
    """Each compared measure against size, with a curve for each group. None without any."""
    supporting = report.results.supporting
    if not (supporting and supporting.comparisons):
        return None
    comparisons = supporting.comparisons
    drawing, grid = style.panels(len(comparisons), columns=2, height=3.0)
    for axes, comparison in zip(grid, comparisons, strict=True):
        for place, group in enumerate(comparison.groups):
            ink = style.colour(place)
            label = style.plain(group.name)
            axes.plot(
                group.sizes, group.values, _marker(place), color=ink, ms=2.5, alpha=0.5, mew=0
            )
            axes.plot(group.sizes, group.fitted, style.dashes(place), color=ink, label=label)
        axes.set_xlabel("Size (mm)")
        style.amount_axis(axes, style.plain(comparison.name))
        axes.legend()
    caption = "Each animal, and a curve for each group."
    names = listing(comparison.name for comparison in comparisons)
    alt = f"Scatter plots of {names} against size, with a curve for each group."
    return style.finish(report, "comparisons", drawing, caption, alt, fitted=False)


@style.styled
def size_trends(report: Report) -> Figure | None:
    """The mean size of each group by year. None if no such trend was asked for."""
    supporting = report.results.supporting
    if not (supporting and supporting.mean_sizes):
        return None
    return _trends(
        report,
        supporting.mean_sizes,
        label="size-trends",
        axis_label="Mean size (mm)",
        scale=1,
        caption="Mean size by year, with 95% confidence intervals.",
    )


@style.styled
def prevalence(report: Report) -> Figure | None:
    """The share of animals that have each condition. None if no condition was examined."""
    supporting = report.results.supporting
    if not (supporting and supporting.prevalence):
        return None
    return _trends(
        report,
        supporting.prevalence,
        label="prevalence",
        axis_label="Share of those examined (%)",
        scale=100,
        caption="Prevalence, with 95% confidence intervals.",
    )


def _trends(
    report: Report,
    charts: Mapping[str, list[Trend]],
    *,
    label: str,
    axis_label: str,
    scale: float,
    caption: str,
) -> Figure:
    """A panel for each entry of `charts`, with each group's estimates and intervals."""
    drawing, grid = style.panels(len(charts), columns=2, height=2.7)
    for axes, (title, trends) in zip(grid, charts.items(), strict=True):
        positions = _positions({place for trend in trends for place in trend.places})
        _draw_trends(axes, trends, positions, scale)
        _tick_places(axes, positions)
        axes.set(title=style.plain(title), ylabel=axis_label)
        if len(trends) > 1:
            axes.margins(y=0.25)  # room for the legend
            axes.legend(ncols=min(len(trends), 3), loc="upper center")
    alt = f"Estimates with their intervals, for {listing(charts)}."
    return style.finish(report, label, drawing, caption, alt, fitted=False)


def _positions(places: set[str]) -> dict[str, int]:
    """Where each place goes on the x axis, in order. Years and months keep their true spacing."""
    ordered = sorted(places, key=lambda text: (len(text), text))
    starts = [place.partition("–")[0] for place in ordered]
    are_numbers = all(start.isdecimal() for start in starts)
    are_distinct = len(set(starts)) == len(starts)
    if are_numbers and are_distinct:
        return {place: int(start) for place, start in zip(ordered, starts, strict=True)}
    return {place: position for position, place in enumerate(ordered)}


def _draw_trends(axes: Axes, trends: list[Trend], positions: dict[str, int], scale: float) -> None:
    """Draw each group's estimates and intervals, shifted sideways so that none hides another."""
    middle = (len(trends) - 1) / 2
    for number, trend in enumerate(trends):
        ink = style.colour(number)
        x = np.array([positions[place] for place in trend.places]) + 0.12 * (number - middle)
        lower = scale * style.floats(trend.lower)
        upper = scale * style.floats(trend.upper)
        estimates = scale * style.floats(trend.estimate)
        axes.vlines(x, lower, upper, colors=ink, lw=1)
        axes.plot(x, estimates, _marker(number), color=ink, ms=4, label=style.plain(trend.group))


def _tick_places(axes: Axes, positions: dict[str, int]) -> None:
    """Label at most twelve of the places, spread along the x axis."""
    least_gap = max(np.ptp(list(positions.values())) / 11, 1)
    first, *others = positions
    shown = [first]
    for place in others:
        if positions[place] - positions[shown[-1]] >= least_gap:
            shown.append(place)
    axes.set_xticks(
        [positions[place] for place in shown],
        [style.plain(place) for place in shown],
        rotation=45 if len(first) > 2 else 0,
    )


@style.styled
def environment(report: Report) -> Figure | None:
    """Each response against an environmental series, at each lag. None without such series."""
    supporting = report.results.supporting
    if not (supporting and supporting.environment):
        return None
    associations = supporting.environment
    drawing, grid = style.panels(len(associations), columns=3, height=1.9)
    for axes, item in zip(grid, associations, strict=True):
        axes.plot(item.x, item.y, "o", color=style.BLUE, ms=3)
        correlation = decimals(2)(item.correlation.estimate)
        title = f"{item.response}\nLag {item.lag}, r = {correlation}"
        axes.set_title(style.plain(title), fontsize=7.5)
        axes.set_xlabel(style.plain(f"Log of {item.series}"), fontsize=7.5)
    caption = "Each year's value, against the environment a lag of years before."
    series = dict.fromkeys(item.series for item in associations)
    alt = f"Scatter plots against {listing(series)}, one for each response and lag."
    return style.finish(report, "environment", drawing, caption, alt)
