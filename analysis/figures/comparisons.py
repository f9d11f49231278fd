"""Figures of several fits side by side: the scenarios, and the steps from an earlier report."""

import numpy as np
from matplotlib.axes import Axes

from analysis.blocks import Figure
from analysis.estimates import Value
from analysis.figures import style
from analysis.report import Report
from analysis.review_results import Run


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
    """Final biomass and MSY under each scenario. None unless one determines stock size."""
    scenarios = report.results.scenarios
    if scenarios is None or not any(scenario.sized for scenario in scenarios.runs):
        return None
    ensemble = scenarios.ensemble
    names = [scenario.name for scenario in scenarios.runs]
    if ensemble:
        names.append("Ensemble")
    drawing, (left, right) = style.panels(2, columns=2, height=1.3 + 0.2 * len(names), sharey=True)
    for row, scenario in enumerate(scenarios.runs):
        run = scenario.sized
        if run:
            _draw_estimate(left, row, run.last(), scale=100, sound=run.converged)
            _draw_estimate(right, row, run.reference_points["msy_t"], sound=run.converged)
        else:
            _write_on_row(left, row, "undefined" if scenario.run else "failed")
    if ensemble:
        row = len(scenarios.runs)
        _draw_estimate(left, row, ensemble.depletion.at(-1), scale=100, sound=True, ink=style.INK)
        _draw_estimate(right, row, ensemble.reference_points["msy_t"], sound=True, ink=style.INK)
    style.target_and_limit(left, report, vertical=True)
    style.name_rows(left, [style.short(name) for name in names])
    left.set(xlabel="Final biomass (% of unfished)", xlim=(0, None))
    right.set(xlabel="MSY (t)", xlim=(0, None))
    style.legend(drawing)
    caption = (
        "Each scenario's maximum likelihood estimates and 95% intervals. An open point did not "
        "converge."
    )
    alt = f"Dot plots of final biomass and MSY for {len(scenarios.runs)} scenarios."
    return style.finish(report, "scenarios", drawing, caption, alt)


@style.styled
def scenario_paths(report: Report) -> Figure | None:
    """Biomass by year under each scenario. None unless one determines stock size."""
    scenarios = report.results.scenarios
    if scenarios is None or not any(scenario.sized for scenario in scenarios.runs):
        return None
    drawing, (axes,) = style.panels(height=3.8)
    caption = "Biomass under each scenario that determines it, by maximum likelihood."
    if scenarios.ensemble:
        mixed = scenarios.ensemble.depletion
        style.band(axes, mixed.year, mixed, scale=100, label="Ensemble", shade=None, ink=style.GREY)
        caption += " The band is the ensemble's 95% interval."
    for place, scenario in enumerate(scenarios.runs):
        if scenario.sized:
            _draw_path(axes, scenario.name, scenario.sized, place)
    style.year_axis(axes, report)
    style.amount_axis(axes, f"{report.biomass} (% of unfished)")
    style.legend(drawing, columns=7)
    alt = "Line chart of biomass by year, with one line for each scenario."
    return style.finish(report, "scenario-paths", drawing, caption, alt)


def _draw_path(axes: Axes, name: str, run: Run, place: int) -> None:
    """Draw one scenario's biomass: thick and on top for the base case, faint if not converged."""
    is_base = place == 0
    label = style.short(name)
    if not run.converged:
        label += " (not converged)"
    depletion = run.annual["depletion"]
    axes.plot(
        depletion.year,
        100 * style.floats(depletion.estimate),
        label=label,
        alpha=1 if run.converged else 0.4,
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
