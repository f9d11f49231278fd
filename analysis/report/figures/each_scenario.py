"""Small multiples, with a panel for each scenario.

Each function gives a list of figures, as many as the scenarios need. It is empty if there is
nothing to show.
"""

import math
import textwrap
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Drawing
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from analysis.core.formatting import listing
from analysis.core.markup import Figure
from analysis.report.context import Report
from analysis.report.figures import style
from analysis.report.figures.scenario_labels import footnotes
from analysis.report.scenario_views import View, Views, views

PANELS_PER_FIGURE = 16
_DEVIATIONS = {
    "recruitment_deviation": "Log deviation in recruitment",
    "process_error": "Process error",
}


class _Chart(NamedTuple):
    """One kind of panel.

    `draw` fills one, and says whether it had anything to show. `years` is whether the horizontal
    axis is of years. One that is `by_likelihood` is so even if the scenarios were sampled.
    """

    label: str
    draw: Callable[[Axes, View], bool]
    x: str
    y: str
    caption: str
    alt: str
    years: bool = True
    from_zero: bool = True
    same_heights: bool = True
    by_likelihood: bool = False


@style.styled
def scenario_biomass(report: Report) -> list[Figure]:
    """Biomass by year with its interval, under each scenario."""
    shown = views(report)
    if not (shown and shown.have_results):
        return []

    def draw(axes: Axes, view: View) -> bool:
        if not view.annual:
            return False
        depletion = view.annual["depletion"]
        style.band(axes, depletion.year, depletion, scale=100, ink=_ink(view.converged))
        style.target_and_limit(axes, report)
        axes.set_ylim(0, top)
        return True

    top = 100 * _highest_biomass(shown)
    chart = _Chart(
        label="scenario-biomass",
        draw=draw,
        x=style.year_label(report),
        y="Biomass (% of unfished)",
        caption=f"Biomass under each scenario. {shown.estimator.note}",
        alt="biomass by year, with its interval",
    )
    return _figures(report, shown, chart)


def _highest_biomass(shown: Views) -> float:
    """Where the shared axis ends. One wide interval is cut off, so as not to flatten the rest."""
    paths = [view.annual["depletion"] for view in shown.each if view.annual]
    estimates = style.floats([level for path in paths for level in path.estimate])
    uppers = style.floats([level for path in paths for level in path.upper])
    highest = np.nanmax(estimates, initial=1.0)
    return float(1.05 * min(np.nanmax(uppers, initial=highest), 1.6 * highest))


@style.styled
def scenario_index(report: Report) -> list[Figure]:
    """Each scenario's fit to its observations of abundance, by year."""
    shown = views(report)
    if shown is None:
        return []
    details = [view.scenario.detail for view in shown.each if view.scenario.detail]
    names = list(dict.fromkeys(fit.series for detail in details for fit in detail.fits))
    if not names:
        return []

    def draw(axes: Axes, view: View) -> bool:
        if view.scenario.detail is None:
            return False
        for fit in view.scenario.detail.fits:
            ink = style.colour(names.index(fit.series))
            observed = style.floats(fit.observed)
            mean = np.nanmean(observed)
            every_year = np.arange(fit.year[0], fit.year[-1] + 1)
            predicted = np.full(every_year.size, np.nan)  # so that the line breaks at a gap
            predicted[np.array(fit.year) - fit.year[0]] = style.floats(fit.predicted)
            marker = "_" if np.isnan(predicted).any() or predicted.size == 1 else ""
            label = style.short(fit.series)
            axes.plot(fit.year, observed / mean, "o", color=ink, ms=1.8, alpha=0.7, label=label)
            axes.plot(every_year, predicted / mean, color=ink, lw=1, marker=marker, ms=4)
        axes.plot([], [], color=style.INK, lw=1, label="Model")
        return True

    chart = _Chart(
        label="scenario-index",
        draw=draw,
        x=style.year_label(report),
        y="Abundance over its series' mean",
        caption="Each scenario's fit, by maximum likelihood. Points are observed and lines are "
        "predicted. Each is a year's geometric mean, over the mean of that series' points.",
        alt=f"observed and predicted values of {listing(names)}",
        from_zero=False,
        by_likelihood=True,
    )
    return _figures(report, shown, chart)


@style.styled
def scenario_recruitment(report: Report) -> list[Figure]:
    """Each scenario's deviations in recruitment, or its process errors. None may have either."""
    shown = views(report)
    if shown is None:
        return []
    kinds = [name for name in _DEVIATIONS if any(_varies(view, name) for view in shown.each)]
    if not kinds:
        return []

    def draw(axes: Axes, view: View) -> bool:
        if not view.annual:
            return False
        axes.axhline(0, color=style.INK, lw=0.6)
        own = [view.annual[name] for name in kinds if _varies(view, name)]
        if own:
            style.band(axes, own[0].year, own[0], ink=_ink(view.converged))
        else:
            _write(axes, "no deviations", height=0.7)
        return True

    what = " or ".join(_DEVIATIONS[name].lower() for name in kinds)
    chart = _Chart(
        label="scenario-recruitment",
        draw=draw,
        x=style.year_label(report),
        y=what.capitalize(),
        caption=f"The {what} by year, under each scenario. {shown.estimator.note}",
        alt=f"the {what} by year, with its interval",
        from_zero=False,
    )
    return _figures(report, shown, chart)


def _varies(view: View, name: str) -> bool:
    return name in view.annual and any(view.annual[name].estimate)


@style.styled
def scenario_phase(report: Report) -> list[Figure]:
    """Each scenario's path of fishing mortality against biomass, both over their levels at MSY."""
    shown = views(report)
    if not (shown and any("b_over_b_msy" in view.annual for view in shown.each)):
        return []
    chart = _Chart(
        label="scenario-phase",
        draw=_draw_phase,
        x="Biomass over its level at MSY",
        y="Fishing mortality over F at MSY",
        caption="Phase plots: each scenario's path against its own levels at MSY, which are the "
        "dashed lines. At the upper left (red) the stock is below its level and is fished harder "
        "than MSY allows; at the lower right (green) it is neither. Points are "
        f"{shown.estimator.estimate.lower()}s.",
        alt="the path of fishing mortality against biomass",
        years=False,
    )
    return _figures(report, shown, chart)


def _draw_phase(axes: Axes, view: View) -> bool:
    if "b_over_b_msy" not in view.annual:
        return False
    x = style.floats(view.annual["b_over_b_msy"].estimate)
    y = style.floats(view.annual["f_over_f_msy"].estimate)
    axes.plot(x, y, ".-", color=_ink(view.converged), lw=0.7, ms=2)
    axes.plot(x[0], y[0], "s", color=style.INK, mfc="white", ms=3.5, label="First year")
    axes.plot(x[-1], y[-1], "D", color=style.INK, ms=3.5, label="Last year")
    axes.axhline(1, color=style.INK, lw=0.6, ls="--")
    axes.axvline(1, color=style.INK, lw=0.6, ls="--")
    axes.update_datalim([(0, 0), (1.5, 1.5)])
    far = 1e3  # beyond any axis; an artist that is added by hand does not widen one
    axes.add_artist(Rectangle((0, 1), 1, far, color=style.VERMILION, alpha=0.15, lw=0))
    axes.add_artist(Rectangle((1, 0), far, 1, color=style.GREEN, alpha=0.15, lw=0))
    axes.grid(visible=False)
    return True


@style.styled
def scenario_yield(report: Report) -> list[Figure]:
    """Each scenario's equilibrium yield against biomass, with its MSY and the last catch."""
    shown = views(report)
    if not (shown and any(view.scenario.detail and view.scenario.sized for view in shown.each)):
        return []
    chart = _Chart(
        label="scenario-yield",
        draw=partial(_draw_yield, report),
        x="Biomass (% of unfished)",
        y="Equilibrium yield (t per year)",
        caption="Each scenario's yield curve, by maximum likelihood. Each panel has its own "
        "vertical scale. A catch above the curve lowers the stock in the long run.",
        alt="equilibrium yield against biomass",
        years=False,
        same_heights=False,
        by_likelihood=True,
    )
    return _figures(report, shown, chart)


def _draw_yield(report: Report, axes: Axes, view: View) -> bool:
    run = view.scenario.sized
    detail = view.scenario.detail
    if not (run and detail):
        return False
    ink = _ink(run.converged)
    points = run.reference_points
    at_msy, now = 100 * style.floats([points["depletion_at_msy"].estimate, run.last().estimate])
    msy, landed = style.floats([points["msy_t"].estimate, detail.catch_t])
    axes.plot(100 * style.floats(detail.yield_depletion), style.floats(detail.yield_t), color=ink)
    axes.plot(at_msy, msy, "o", color=style.INK, ms=3.5, label="MSY")
    axes.plot(now, landed, "D", color=style.INK, mfc="white", ms=4, label="Last year's catch")
    style.target_and_limit(axes, report, vertical=True)
    axes.margins(y=0.12)
    return True


def _ink(converged: bool) -> str:
    return style.BLUE if converged else style.GREY


def _figures(report: Report, shown: Views, chart: _Chart) -> list[Figure]:
    """Share the scenarios evenly among as few figures as hold them."""
    count = math.ceil(len(shown.each) / PANELS_PER_FIGURE)
    pages = style.pages(shown.each, per_page=math.ceil(len(shown.each) / count))
    figures = []
    for number, page in enumerate(pages, start=1):
        drawing = _page(report, page, chart)
        names = [view.name for view in page]
        footnotes(drawing, shown.notes(*names))
        label = chart.label if number == 1 else f"{chart.label}-{number}"
        caption = chart.caption if count == 1 else f"{chart.caption} Part {number} of {count}."
        alt = f"A panel for each of {len(page)} scenarios, showing {chart.alt}."
        figures.append(style.finish(report, label, drawing, shown.caption(caption, *names), alt))
    return figures


def _page(report: Report, page: list[View], chart: _Chart) -> Drawing:
    """Draw one figure's panels, with its axis labels and legend."""
    columns = min(len(page), 3 if len(page) in (5, 6, 9) else 4)
    rows = math.ceil(len(page) / columns)
    drawing, grid = style.panels(
        len(page), columns, height=1.25 + 1.0 / rows, sharex=True, sharey=chart.same_heights
    )
    for axes, view in zip(grid, page, strict=True):
        axes.set_title(_title(view, width=86 // columns), fontsize=7, pad=3)
        axes.tick_params(labelsize=7)
        converged = view.scenario.converged if chart.by_likelihood else view.converged
        if not chart.draw(axes, view):
            _write(axes, view.why_blank, height=0.5)
            axes.grid(visible=False)
            axes.tick_params(left=False, labelleft=chart.same_heights and _is_first(axes))
        elif not converged:
            _write(axes, "not converged", height=0.92, ink=style.VERMILION)
    for axes in grid:  # after all are drawn, since a limit stops shared axes from growing
        axes.yaxis.set_major_locator(MaxNLocator(nbins=4, steps=[1, 2, 5, 10]))
        if chart.from_zero:
            style.amount_axis(axes, label="")
        if chart.years:
            style.year_axis(axes, report, labelled=False, ticks=4)
        else:
            axes.set_xlim(left=0)
    first_of_last_row = grid[(rows - 1) * columns]
    first_of_last_row.set_xlabel(chart.x, loc="left")
    drawing.supylabel(chart.y)
    style.legend(drawing)
    return drawing


def _is_first(axes: Axes) -> bool:
    """Whether a panel is the first of its row."""
    place = axes.get_subplotspec()
    return place is not None and place.is_first_col()


def _title(view: View, width: int) -> str:
    """A scenario's title on at most two lines of `width` characters, and its mark."""
    lines = textwrap.wrap(view.title, width=width, max_lines=2, placeholder="…")
    return style.plain("\n".join(lines)) + view.mark


def _write(axes: Axes, text: str, height: float, ink: str = style.GREY) -> None:
    """Write a note across a panel, at a share of its height."""
    axes.text(
        0.5, height, text, transform=axes.transAxes, ha="center", va="center", size=7, color=ink
    )
