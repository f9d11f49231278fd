"""Figures of the logbooks, and of the steps that lead from them to the harvest and to effort."""

from collections.abc import Callable, Mapping
from functools import wraps

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.patches import Rectangle
from scipy.special import logit

from analysis.core.formatting import listing, percent
from analysis.core.markup import Figure
from analysis.report.context import Report
from analysis.report.figures import coast, style
from analysis.results.logbooks import ByYear, LogbookSummary, Mixture


def of_logbooks(
    draw: Callable[[Report, LogbookSummary], Figure | None],
) -> Callable[[Report], Figure | None]:
    """Turn `draw(report, summary)` into a function of the report alone, in the report's style.

    That function gives None for an assessment that has no logbooks.
    """
    styled_draw = style.styled(draw)

    @wraps(draw)
    def inner(report: Report) -> Figure | None:
        summary = report.results.logbooks
        if summary is None:
            return None
        return styled_draw(report, summary)

    return inner


def lines(
    axes: Axes,
    report: Report,
    series: Mapping[str, ByYear],
    label: str,
    names: list[str] | None = None,
) -> None:
    """Draw a line by year for each series, broken where a year is missing.

    `label` is that of the vertical axis. A series takes its colour from its position in `names`,
    which lets several panels share one legend.
    """
    order = names or list(series)
    for name, values in series.items():
        place = order.index(name)
        points = pd.Series(values, dtype=float)
        if points.notna().any():
            every_year = range(min(values), max(values) + 1)
            axes.plot(
                points.reindex(every_year),
                marker=".",
                ms=3,
                color=style.colour(place),
                ls=style.dashes(place),
                label=style.plain(name),
            )
    style.year_axis(axes, report, labelled=False, ticks=6)
    style.amount_axis(axes, label)
    _, top = axes.get_ylim()
    axes.set_ylim(top=1.05 * top)


@of_logbooks
def activity(report: Report, summary: LogbookSummary) -> Figure:
    """The number of boats and of fisher-days in each year, by region."""
    drawing, (left, right) = style.panels(2, columns=2, height=2.8)
    lines(left, report, summary.boats, label="Boats")
    lines(right, report, summary.days, label="Fisher-days")
    left.set_xlabel(style.year_label(report), loc="left")
    style.legend(drawing)
    caption = "The boats that caught the stock, and the days on which they did, by region."
    alt = f"Line charts of boats and of days fished by year for {listing(summary.boats)}."
    return style.finish(report, "activity", drawing, caption, alt, fitted=False)


@of_logbooks
def catch_map(report: Report, summary: LogbookSummary) -> Figure | None:
    """A map of the catch over all years, by grid cell. None if no cell can be shown."""
    if not summary.map:
        return None
    drawing, (axes,) = style.panels(height=3.8)
    side = summary.cell_degrees
    squares = [
        Rectangle((cell.longitude - side / 2, cell.latitude - side / 2), width=side, height=side)
        for cell in summary.map
    ]
    cells = PatchCollection(squares, cmap="cividis", edgecolor="white", linewidth=0.3)
    cells.set_array(style.floats([cell.catch_t for cell in summary.map]))
    axes.add_collection(cells)
    axes.margins(0.08)
    axes.autoscale()

    # A degree of longitude shrinks with the cosine of the latitude.
    latitude = np.radians(np.mean([cell.latitude for cell in summary.map]))
    axes.set_aspect(1 / max(float(np.cos(latitude)), 0.2), adjustable="datalim")
    axes.set(xlabel="Longitude", ylabel="Latitude")
    axes.xaxis.set_major_formatter(lambda x, _: _degrees(x, negative="W", positive="E"))
    axes.yaxis.set_major_formatter(lambda y, _: _degrees(y, negative="S", positive="N"))
    drawing.colorbar(cells, label="Catch (t)", pad=0.02)
    caption = (
        f"Catch over all years, by grid. Grids fished by fewer than {summary.least_boats} "
        "boats are left off."
    )
    drawing.draw_without_rendering()  # settles the limits
    if coast.draw_land(axes):
        caption += f" {coast.CREDIT}"
    alt = f"Map of the catch in {len(squares)} grid cells."
    return style.finish(report, "map", drawing, caption, alt, fitted=False)


def _degrees(angle: float, *, negative: str, positive: str) -> str:
    """A longitude or latitude with the letter of its hemisphere, such as '27°S'."""
    hemisphere = negative if angle < 0 else positive
    return f"{abs(angle):g}°{hemisphere}"


@of_logbooks
def mixture(report: Report, summary: LogbookSummary) -> Figure | None:
    """The mixture that tells targeted days from others, and what its cut-off does to catch rates.

    None if no mixture was fitted.
    """
    fit = summary.mixture
    if fit is None:
        return None
    drawing, (left, right) = style.panels(2, columns=2, height=2.9)
    _draw_mixture(left, fit)
    rates = {f"Over {cutoff}": by_year for cutoff, by_year in fit.nominal_by_cutoff.items()}
    lines(right, report, rates, label="Nominal rate (kg a day)")
    right.set_xlabel("Year")
    style.legend(drawing)
    caption = (
        "Left: days with a mixed catch, on a logit scale, with the components of the best mixture "
        "and the 95% interval of its cut-off. Right: the nominal catch rate under other cut-offs."
    )
    alt = "A histogram of the stock's share of value with fitted curves, and catch rates by year."
    return style.finish(report, "mixture", drawing, caption, alt, fitted=False)


def _draw_mixture(axes: Axes, fit: Mixture) -> None:
    """Draw the histogram of the stock's share of value, its components and the cut-offs."""
    bar_width = fit.logits[1] - fit.logits[0]
    axes.bar(fit.logits, style.floats(fit.density), width=bar_width, color=style.PALE_GREY)
    axes.plot(fit.logits, np.transpose(fit.components), color=style.INK, lw=0.9)
    axes.axvline(logit(fit.cutoff), color=style.VERMILION, ls=":", label="Cut-off used")
    if fit.estimate.lower and fit.estimate.upper:
        lower = logit(fit.estimate.lower)
        upper = logit(fit.estimate.upper)
        axes.axvspan(lower, upper, color=style.PINK, alpha=0.6, label="Estimated cut-off")
    shares = [0.01, 0.1, 0.5, 0.9, 0.99]
    axes.set_xticks(logit(shares), [percent(share) for share in shares])
    axes.set(xlabel="The stock's share of the value", ylabel="Density")


@of_logbooks
def kinds_of_day(report: Report, summary: LogbookSummary) -> Figure | None:
    """The share of fishing days of each kind, by year. None if days were not classed."""
    charts = {}
    if summary.target_shares:
        charts["By revenue"] = summary.target_shares
    if summary.zero_shares:
        charts["By the stock's presence"] = summary.zero_shares
    if not charts:
        return None
    drawing, grid = style.panels(len(charts), columns=2, height=2.8, sharey=True)
    names = [name for shares in charts.values() for name in shares]
    for axes, (title, shares) in zip(grid, charts.items(), strict=True):
        percentages = {kind: _in_percent(by_year) for kind, by_year in shares.items()}
        lines(axes, report, percentages, label="", names=names)
        axes.set(title=title, ylim=(0, 100))
    grid[0].set_ylabel("Share of days (%)")
    grid[0].set_xlabel(style.year_label(report), loc="left")
    style.legend(drawing)
    caption = "Each kind of fishing day, by year."
    alt = f"Line charts by year of the share of days that are {listing(names)}."
    return style.finish(report, "kinds-of-day", drawing, caption, alt, fitted=False)


def _in_percent(shares: ByYear) -> ByYear:
    return {year: None if share is None else 100 * share for year, share in shares.items()}


@of_logbooks
def effort_corrections(report: Report, summary: LogbookSummary) -> Figure | None:
    """The yearly corrections for a day's effort and for gear. None if there are neither."""
    charts = {}
    if summary.effort_offset:
        charts["Effort in a day (multiple)"] = summary.effort_offset
    if summary.gear_power:
        charts["Fishing power from gear"] = {"All boats": summary.gear_power}
    if not charts:
        return None
    drawing, grid = style.panels(len(charts), columns=2, height=2.6)
    names = [name for series in charts.values() for name in series]
    for axes, (label, series) in zip(grid, charts.items(), strict=True):
        lines(axes, report, series, label=label, names=names)
    grid[0].set_xlabel(style.year_label(report))
    style.legend(drawing)
    caption = "What the catch rates can be divided by, to correct for changes in fishing."
    alt = f"Line charts by year of {listing(label.lower() for label in charts)}."
    return style.finish(report, "effort", drawing, caption, alt, fitted=False)


@of_logbooks
def gear_uptake(report: Report, summary: LogbookSummary) -> Figure | None:
    """Each gear in the model of fishing power, by year. None if there is no such model."""
    uptake = summary.gear_uptake
    if uptake is None:
        return None
    shares = list(uptake.kinds.items())
    if uptake.devices:
        shares.insert(0, ("devices", uptake.devices))
    count = len(uptake.means) + len(shares)
    drawing, grid = style.panels(count, columns=3, height=2.2, sharex=True)
    for axes, (name, means) in zip(grid, uptake.means.items(), strict=False):
        lines(axes, report, {name: means}, label="Mean")
        axes.set_title(style.plain(name.replace("_", " ")))
    for axes, (name, kinds) in zip(grid[len(uptake.means) :], shares, strict=True):
        percentages = {kind: _in_percent(by_year) for kind, by_year in kinds.items()}
        lines(axes, report, percentages, label="Boats (%)")
        axes.set_title(style.plain(name.replace("_", " ")))
        axes.set(ylim=(0, 140), yticks=[0, 50, 100])  # the legend goes above the lines
        if axes.lines:
            columns = 2 if len(axes.lines) > 2 else 1
            axes.legend(loc="upper center", ncols=columns, fontsize=7, borderaxespad=0)
    for axes in grid:
        style.year_axis(axes, report, labelled=False, ticks=4)
    style.bottom_of_three(grid).set_xlabel(style.year_label(report))
    caption = (
        "The uptake of gear among the boats whose gear is known. A year is left out if any of its "
        f"figures rests on fewer than {summary.least_boats} boats."
    )
    names = [*uptake.means, *uptake.devices, *uptake.kinds]
    alt = f"Line charts by year of the fleet's {listing(names, len(names))}."
    return style.finish(report, "gear", drawing, caption, alt, fitted=False)


@of_logbooks
def recreational(report: Report, summary: LogbookSummary) -> Figure | None:
    """The recreational harvest as surveyed, adjusted and filled in. None without surveys."""
    harvest = summary.recreational
    if harvest is None:
        return None
    filled = pd.Series(harvest.filled_t, dtype=float)
    adjusted = pd.Series(harvest.adjusted_t, dtype=float)
    reported = pd.Series(harvest.reported_t, dtype=float)
    drawing, (axes,) = style.panels(height=2.7)
    axes.plot(filled, color=style.BLUE, label="Used")
    axes.plot(adjusted, "o", color=style.BLUE, label="Survey, adjusted")
    axes.plot(reported, "x", color=style.ORANGE, label="Survey, as reported")
    style.year_axis(axes, report)
    style.amount_axis(axes, "Recreational harvest (t)")
    style.legend(drawing)
    caption = "Recreational harvest: the surveys, and the years filled in between them."
    alt = f"Line chart of recreational harvest, with points for {len(reported)} surveys."
    return style.finish(report, "recreational", drawing, caption, alt, fitted=False)


@of_logbooks
def reconstructions(report: Report, summary: LogbookSummary) -> Figure | None:
    """Each reconstruction of the catch before the logbooks. None if there is none."""
    if not summary.history:
        return None
    drawing, (axes,) = style.panels(height=2.8)
    lines(axes, report, summary.history, label="Catch (t)")
    axes.lines[0].set_linewidth(2.5)
    axes.set_xlabel(style.year_label(report))
    style.legend(drawing)
    caption = "Reconstructions of the catch before the logbooks. The thick line is the one used."
    alt = f"Line chart of reconstructed catch under {listing(summary.history)}."
    return style.finish(report, "reconstructions", drawing, caption, alt, fitted=False)
