"""Figures of the harvest procedures in closed loop."""

import numpy as np
from matplotlib.axes import Axes

from analysis.core.estimates import Value
from analysis.core.formatting import listing, percent, tonnes
from analysis.core.markup import Figure
from analysis.report.context import Report
from analysis.report.figures import style
from analysis.results.closed_loop import RISKS, ClosedLoopResults, Fan, ProcedureResults

PER_FIGURE = 3
"""The procedures that one figure of fans has room for."""
HISTORY_SHOWN = 10
_MARKERS = "osD^vP"


@style.styled
def procedure_fans(report: Report) -> list[Figure]:
    """The true biomass and catch under each procedure, with a few single replicates."""
    found = report.results.closed_loop
    if found is None or found.not_run:
        return []
    count = -(-len(found.procedures) // PER_FIGURE)
    per_figure = -(-len(found.procedures) // count)
    groups = style.pages(found.procedures, per_figure)
    return [_fans(report, found, group, number) for number, group in enumerate(groups, start=1)]


def _fans(
    report: Report, found: ClosedLoopResults, group: list[ProcedureResults], number: int
) -> Figure:
    """One figure: a column for each procedure, with biomass above and catch below."""
    drawing, grid = style.panels(2 * len(group), columns=len(group), height=1.95, sharex=True)
    years = list(report.assessment.years[-HISTORY_SHOWN:])
    past_depletion = 100 * style.floats(report.lead.depletion.estimate[-HISTORY_SHOWN:])
    past_catch = report.landed_t[-HISTORY_SHOWN:]

    # Every figure has the same scales, so that procedures can be compared across them.
    top_depletion = 100 * max(_top(item.depletion) for item in found.procedures)
    top_catch = max(past_catch.max(), *(_top(item.catch_t) for item in found.procedures))
    for item, upper, lower in zip(group, grid, grid[len(group) :], strict=False):
        if report.determined:
            upper.plot(years, past_depletion, color=style.BLUE, label="Past")
        lower.plot(years, past_catch, color=style.BLUE, label="Past")
        _draw_fan(upper, found.year, item.depletion, scale=100)
        _draw_fan(lower, found.year, item.catch_t, scale=1)
        style.target_and_limit(upper, report)
        upper.set_title(style.short(item.name))
        upper.set_ylim(0, 1.05 * max(top_depletion, 100 * found.target_depletion))
        lower.set_ylim(0, 1.05 * top_catch)
        style.year_axis(lower, report, labelled=False, ticks=4)
    style.amount_axis(grid[0], "Biomass (% of unfished)")
    style.amount_axis(grid[len(group)], "Catch (t)")
    grid[len(group)].set_xlabel(style.year_label(report), loc="left", in_layout=len(group) == 1)
    style.legend(drawing, columns=6)
    names = listing(f"“{item.name}”" for item in group)
    caption = (
        "The true biomass and catch in closed loop. The thin lines are the same few futures in "
        "every panel, and show how much rougher one future is than the median."
    )
    alt = f"Fans of future biomass and catch under {names}."
    return style.finish(report, f"procedure-fans-{number}", drawing, caption, alt)


def _top(fan: Fan) -> float:
    """The highest value that a fan draws."""
    return float(np.nanmax([style.floats(path) for path in [fan.spread.upper, *fan.examples]]))


def _draw_fan(axes: Axes, years: list[int], fan: Fan, scale: float) -> None:
    """Draw the median, the central 95% and the single replicates of one quantity."""
    style.band(
        axes, years, fan.spread, scale, label="Median", shade="95% of futures", ink=style.ORANGE
    )
    for path in fan.examples:
        values = scale * style.floats(path)
        axes.plot(years, values, color=style.GREY, lw=0.6, zorder=1.9, label="Single futures")


@style.styled
def procedure_trade_off(report: Report) -> Figure | None:
    """Each procedure's risk and its changes in catch, against its mean catch."""
    found = report.results.closed_loop
    if found is None or found.not_run:
        return None
    drawing, (left, right) = style.panels(2, columns=2, height=3.1, sharex=True)
    for place, item in enumerate(found.procedures):
        for axes, measure in ((left, found.risk_measure), (right, "catch_variation")):
            _draw_point(axes, item, item.monte_carlo[measure], place)
    left.axhline(100 * found.risk_limit, color=style.VERMILION, ls=":", label="Risk limit")
    for axes, label in ((left, "Risk (%)"), (right, "Yearly change in catch (%)")):
        axes.set_xlabel("Mean catch (t)")
        style.amount_axis(axes, label)
    style.legend(drawing)
    caption = (
        f"What each procedure's catch costs in risk and in stability. Risk is the "
        f"{RISKS[found.risk_measure]}. Low and to the right is better. Bars are 95% Monte Carlo "
        "intervals."
    )
    points = [
        f"{item.name}, {tonnes(item.mean_catch_t)} at {percent(getattr(item, found.risk_measure))}"
        for item in found.procedures
    ]
    alt = f"Mean catch against risk: {listing(points, most=12)}."
    return style.finish(report, "procedure-trade-off", drawing, caption, alt)


def _draw_point(axes: Axes, item: ProcedureResults, share: Value, place: int) -> None:
    """Mark one procedure's mean catch and one of its shares, with a bar for each interval."""
    catch = item.monte_carlo["mean_catch_t"]
    x, x_lower, x_upper = style.floats([catch.estimate, catch.lower, catch.upper])
    y, y_lower, y_upper = 100 * style.floats([share.estimate, share.lower, share.upper])
    ink = style.colour(place)
    axes.plot([x_lower, x_upper], [y, y], color=ink, lw=1)
    axes.plot([x, x], [y_lower, y_upper], color=ink, lw=1)
    marker = _MARKERS[place % len(_MARKERS)]
    axes.plot(x, y, marker, color=ink, clip_on=False, zorder=3, label=style.short(item.name))
