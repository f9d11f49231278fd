"""The logbooks, and the steps that lead from them to the harvest and to effort."""

from collections.abc import Callable, Mapping
from functools import wraps

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.patches import Rectangle
from scipy.special import logit

from analysis.blocks import Figure
from analysis.figures import style
from analysis.formatting import listing, percent
from analysis.logbook_results import ByYear, LogbookSummary
from analysis.report import Report


def of_logbooks(
    draw: Callable[[Report, LogbookSummary], Figure | None],
) -> Callable[[Report], Figure | None]:
    """A figure in the report's style, which an assessment without logbooks does not have."""

    @wraps(draw)
    def inner(report: Report) -> Figure | None:
        summary = report.results.logbooks
        return style.styled(draw)(report, summary) if summary else None

    return inner


def lines(
    axes: Axes,
    report: Report,
    series: Mapping[str, ByYear],
    label: str,
    names: list[str] | None = None,
) -> None:
    """One line for each name, broken where a year is missing. `names` fixes their colours."""
    for name, values in series.items():
        place, points = (names or list(series)).index(name), pd.Series(values, dtype=float)
        if points.notna().any():
            points = points.reindex(range(min(values), max(values) + 1))
            axes.plot(
                points,
                marker=".",
                ms=3,
                color=style.colour(place),
                ls=style.dashes(place),
                label=style.plain(name),
            )
    style.year_axis(axes, report, labelled=False, ticks=6)
    style.amount_axis(axes, label)
    axes.set_ylim(top=1.05 * axes.get_ylim()[1])


@of_logbooks
def activity(report: Report, summary: LogbookSummary) -> Figure:
    drawing, (left, right) = style.panels(2, 2, 2.8)
    lines(left, report, summary.boats, "Boats")
    lines(right, report, summary.days, "Fisher-days")
    left.set_xlabel(style.year_label(report), loc="left")
    style.legend(drawing)
    caption = "The boats that caught the stock, and the days on which they did, by region."
    alt = f"Line charts of boats and of days fished by year for {listing(summary.boats)}."
    return style.finish(report, "activity", drawing, caption, alt, fitted=False)


@of_logbooks
def catch_map(report: Report, summary: LogbookSummary) -> Figure | None:
    if not summary.map:
        return None
    size, (drawing, (axes,)) = summary.cell_degrees, style.panels(height=3.8)
    squares = [
        Rectangle((c.longitude - size / 2, c.latitude - size / 2), size, size) for c in summary.map
    ]
    cells = PatchCollection(squares, cmap="cividis", edgecolor="white", linewidth=0.3)
    cells.set_array(style.floats([cell.catch_t for cell in summary.map]))
    axes.add_collection(cells)
    axes.autoscale()
    middle = np.radians(np.mean([cell.latitude for cell in summary.map]))
    axes.set_aspect(1 / max(float(np.cos(middle)), 0.2), adjustable="datalim")
    axes.set(xlabel="Longitude", ylabel="Latitude")
    axes.xaxis.set_major_formatter(lambda x, _: f"{abs(x):g}°{'W' if x < 0 else 'E'}")
    axes.yaxis.set_major_formatter(lambda y, _: f"{abs(y):g}°{'S' if y < 0 else 'N'}")
    drawing.colorbar(cells, label="Catch (t)", pad=0.02)
    caption = (
        f"Catch over all years, by grid. Grids fished by fewer than {summary.least_boats} "
        f"boats are left off."
    )
    return style.finish(
        report,
        "map",
        drawing,
        caption,
        f"Map of the catch in {len(squares)} grid cells.",
        fitted=False,
    )


@of_logbooks
def mixture(report: Report, summary: LogbookSummary) -> Figure | None:
    fit = summary.mixture
    if fit is None:
        return None
    drawing, (left, right) = style.panels(2, 2, 2.9)
    left.bar(fit.logits, style.floats(fit.density), fit.logits[1] - fit.logits[0], color="#CCCCCC")
    left.plot(fit.logits, np.transpose(fit.components), color=style.INK, lw=0.9)
    left.axvline(logit(fit.cutoff), color=style.VERMILION, ls=":", label="Cut-off used")
    if fit.estimate.lower and fit.estimate.upper:
        left.axvspan(
            *logit([fit.estimate.lower, fit.estimate.upper]),
            color=style.PINK,
            alpha=0.6,
            label="Estimated cut-off",
        )
    shares = [0.01, 0.1, 0.5, 0.9, 0.99]
    left.set_xticks(logit(shares), [percent(share) for share in shares])
    left.set(xlabel="The stock's share of the value", ylabel="Density")
    lines(
        right,
        report,
        {f"Over {k}": v for k, v in fit.nominal_by_cutoff.items()},
        "Nominal rate (kg a day)",
    )
    right.set_xlabel("Year")
    style.legend(drawing)
    caption = (
        "Left: days with a mixed catch, on a logit scale, with the components of the best mixture "
        "and "
        "the 95% interval of its cut-off. Right: the nominal catch rate under other cut-offs."
    )
    alt = "A histogram of the stock's share of value with fitted curves, and catch rates by year."
    return style.finish(report, "mixture", drawing, caption, alt, fitted=False)


@of_logbooks
def kinds_of_day(report: Report, summary: LogbookSummary) -> Figure | None:
    charts = {"By revenue": summary.target_shares, "By the stock's presence": summary.zero_shares}
    charts = {title: shares for title, shares in charts.items() if shares}
    if not charts:
        return None
    drawing, grid = style.panels(len(charts), 2, 2.8, sharey=True)
    names = [name for shares in charts.values() for name in shares]
    for axes, (title, shares) in zip(grid, charts.items(), strict=True):
        scaled: dict[str, ByYear] = {
            k: {y: s and 100 * s for y, s in v.items()} for k, v in shares.items()
        }
        lines(axes, report, scaled, "Share of days (%)" * (axes is grid[0]), names)
        axes.set(title=title, ylim=(0, 100))
    grid[0].set_xlabel(style.year_label(report), loc="left")
    style.legend(drawing)
    alt = f"Line charts by year of the share of days that are {listing(names)}."
    return style.finish(
        report, "kinds-of-day", drawing, "Each kind of fishing day, by year.", alt, fitted=False
    )


@of_logbooks
def effort_corrections(report: Report, summary: LogbookSummary) -> Figure | None:
    charts = {
        "Effort in a day (multiple)": summary.effort_offset,
        "Fishing power from gear": {"All boats": summary.gear_power} if summary.gear_power else {},
    }
    charts = {label: series for label, series in charts.items() if series}
    if not charts:
        return None
    drawing, grid = style.panels(len(charts), 2, 2.6)
    for axes, (label, series) in zip(grid, charts.items(), strict=True):
        lines(axes, report, series, label, [name for chart in charts.values() for name in chart])
    grid[0].set_xlabel(style.year_label(report))
    style.legend(drawing)
    caption = "What the catch rates can be divided by, to correct for changes in fishing."
    alt = f"Line charts by year of {listing(label.lower() for label in charts)}."
    return style.finish(report, "effort", drawing, caption, alt, fitted=False)


@of_logbooks
def recreational(report: Report, summary: LogbookSummary) -> Figure | None:
    steps = summary.recreational
    if steps is None:
        return None
    drawing, (axes,) = style.panels(height=2.7)
    axes.plot(pd.Series(steps.filled_t, dtype=float), color=style.BLUE, label="Used")
    axes.plot(
        pd.Series(steps.adjusted_t, dtype=float), "o", color=style.BLUE, label="Survey, adjusted"
    )
    axes.plot(
        pd.Series(steps.reported_t, dtype=float),
        "x",
        color=style.ORANGE,
        label="Survey, as reported",
    )
    style.year_axis(axes, report)
    style.amount_axis(axes, "Recreational harvest (t)")
    style.legend(drawing)
    caption = "Recreational harvest: the surveys, and the years filled in between them."
    alt = f"Line chart of recreational harvest, with points for {len(steps.reported_t)} surveys."
    return style.finish(report, "recreational", drawing, caption, alt, fitted=False)


@of_logbooks
def reconstructions(report: Report, summary: LogbookSummary) -> Figure | None:
    if not summary.history:
        return None
    drawing, (axes,) = style.panels(height=2.8)
    lines(axes, report, summary.history, "Catch (t)")
    axes.lines[0].set_linewidth(2.5)
    axes.set_xlabel(style.year_label(report))
    style.legend(drawing)
    caption = "Reconstructions of the catch before the logbooks. The thick line is the one used."
    alt = f"Line chart of reconstructed catch under {listing(summary.history)}."
    return style.finish(report, "reconstructions", drawing, caption, alt, fitted=False)
