"""Figures of several fits side by side: the scenarios, and the steps from an earlier report."""

import math
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

from analysis.core.estimates import Value
from analysis.core.formatting import percent
from analysis.core.markup import Figure
from analysis.report import charts
from analysis.report.context import Report
from analysis.report.figures import chart_parts, style
from analysis.report.figures.scenario_labels import footnotes, line_name
from analysis.report.scenario_views import View, Views, views


def _draw_estimate(
    axes: Axes, row: int, value: Value, *, scale: float = 1, sound: bool, ink: str = style.BLUE
) -> None:
    """Draw a point and its interval on one row.

    That of a fit which is not `sound` is open and grey, and its interval does not widen the axis.
    """
    point, lower, upper = scale * style.floats([value.estimate, value.lower, value.upper])
    if not sound:
        ink = style.GREY
    axes.plot([lower, upper], [row, row], color=ink, lw=1.2, scalex=sound)
    axes.plot(point, row, "o", color=ink, ms=4.5, mfc=ink if sound else "white")


def _write_on_row(axes: Axes, row: int, text: str) -> None:
    """Write a note at the left of a row that has no estimate."""
    by_row = axes.get_yaxis_transform()
    axes.text(0.02, row, text, transform=by_row, va="center", fontsize=7, color=style.GREY)


@style.styled
def scenario_estimates(report: Report) -> Figure | None:
    """Final biomass and MSY under each scenario. None unless one has a stock size."""
    shown = views(report)
    if not (shown and shown.have_results):
        return None
    ensemble = shown.ensemble
    names = [line_name(view) for view in shown.each]
    if ensemble:
        names.append(shown.ensemble_name)
    drawing, (left, right) = style.panels(2, columns=2, height=1.3 + 0.2 * len(names), sharey=True)
    for row, view in enumerate(shown.each):
        if view.annual:
            _draw_estimate(left, row, view.final, scale=100, sound=view.converged)
            _draw_estimate(right, row, view.point("msy_t"), sound=view.converged)
        else:
            _write_on_row(left, row, view.why_blank)
    if ensemble:
        row = len(shown.each)
        _draw_estimate(left, row, ensemble.depletion.at(-1), scale=100, sound=True, ink=style.INK)
        _draw_estimate(right, row, ensemble.reference_points["msy_t"], sound=True, ink=style.INK)
    style.target_and_limit(left, report, vertical=True)
    style.name_rows(left, names)
    left.set(xlabel="Final biomass (% of unfished)", xlim=(0, None))
    right.set(xlabel="MSY (t)", xlim=(0, None))
    style.legend(drawing)
    footnotes(drawing, shown.notes(*names))
    caption = (
        f"Final biomass and MSY under each scenario. {shown.estimator.note} An open point did not "
        "converge."
    )
    alt = f"Dot plots of final biomass and MSY for {len(shown.each)} scenarios."
    return style.finish(report, "scenarios", drawing, shown.caption(caption, *names), alt)


@style.styled
def scenario_paths(report: Report) -> Figure | None:
    """Biomass by year under each scenario. None unless one has a stock size."""
    shown = views(report)
    if not (shown and shown.have_results):
        return None
    names = [view.name for view in shown.each if view.annual]
    legend_rows = math.ceil((len(names) + 1) / 2)
    drawing, (axes,) = style.panels(height=3.2 + 0.17 * legend_rows)
    caption = f"Biomass under the scenarios that have a stock size, {shown.source}."
    if shown.ensemble:
        mixed = shown.ensemble.depletion
        label = shown.ensemble_name
        style.band(axes, mixed.year, mixed, scale=100, label=label, shade=None, ink=style.GREY)
        names.append(label)
        caption += " The band is the ensemble's 95% interval."
    for place, view in enumerate(shown.each):
        if view.annual:
            _draw_path(axes, view, place)
    style.year_axis(axes, report)
    style.amount_axis(axes, f"{report.biomass} (% of unfished)")
    style.legend(drawing, columns=7)
    notes = shown.notes(*names)
    if any(view.annual and not view.converged for view in shown.each):
        notes.append("× Did not converge.")
        caption += " A faint line did not converge."
    footnotes(drawing, notes)
    alt = "Line chart of biomass by year, with one line for each scenario."
    figure = style.finish(report, "scenario-paths", drawing, shown.caption(caption, *names), alt)
    panel = charts.Panel(
        label=chart_parts.depletion_label(report),
        lines=_chart_lines(shown),
        levels=chart_parts.target_and_limit(report),
        switches=True,
    )
    return charts.with_chart(report, figure, [panel], notes=shown.notes(*names))


def _chart_lines(shown: Views) -> list[charts.Line]:
    """The lines of `scenario_paths`, for a reader to turn off and on."""
    lines = []
    if shown.ensemble:
        mixed = shown.ensemble.depletion
        name = shown.ensemble_name
        lines.append(charts.line(name, mixed.year, mixed, percent, colour=style.GREY, scale=100))
    for place, view in enumerate(shown.each):
        if not view.annual:
            continue
        name = view.title + view.mark
        colour = style.colour(place)
        width = 3.0 if place == 0 else 1.5
        if not view.converged:
            name += " (did not converge)"
            width = 0.6
        series = view.annual["depletion"]
        line = charts.line(
            name, series.year, series, percent, colour=colour, scale=100, shaded=False
        )
        lines.append(replace(line, dashes=style.dashes(place), width=width))
    return lines


def _draw_path(axes: Axes, view: View, place: int) -> None:
    """Draw one scenario's biomass: thick and on top for the base case, faint if not converged."""
    is_base = place == 0
    label = line_name(view)
    if not view.converged:
        label += " ×"
    depletion = view.annual["depletion"]
    axes.plot(
        depletion.year,
        100 * style.floats(depletion.estimate),
        label=label,
        alpha=1 if view.converged else 0.4,
        color=style.colour(place),
        ls=style.dashes(place),
        lw=2 if is_base else 1.1,
        zorder=3 if is_base else 2,
    )


@style.styled
def bridge(report: Report) -> Figure | None:
    """Final biomass and the next catch at each step from an earlier report to this one.

    None if there is no earlier report, or no step determines stock size.
    """
    steps = report.results.bridge.steps if report.results.bridge else []
    if not any(step.depletion for step in steps):
        return None
    drawing, grid = style.panels(2, columns=2, height=1.2 + 0.3 * len(steps), sharey=True)
    depletions = style.floats([step.final_depletion for step in steps])
    catches = style.floats([step.reference_points.get("advised_catch_t") for step in steps])
    charts = {"Final biomass (% of unfished)": 100 * depletions, "Next catch (t)": catches}
    for axes, (label, values) in zip(grid, charts.items(), strict=True):
        axes.plot(values, np.arange(len(steps)), color=style.GREY, lw=0.8)
        for row, step in enumerate(steps):
            _draw_estimate(axes, row, Value(estimate=values[row]), sound=step.status == "ok")
        axes.set(xlabel=label)
    style.name_rows(grid[0], [style.short(step.name) for step in steps])
    caption = (
        "Status and the rule's catch after each change, by maximum likelihood. An open point is an "
        "unreliable fit."
    )
    alt = f"Final biomass and the next catch at each of {len(steps)} steps, from top to bottom."
    return style.finish(report, "bridge", drawing, caption, alt)
