"""Several fits side by side: the scenarios, and the steps from an earlier report."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from analysis.blocks import Figure
from analysis.estimates import Value
from analysis.figures import style
from analysis.report import Report


def _dot(
    axes: Axes, row: int, value: Value, scale: float, *, sound: bool, ink: str = style.BLUE
) -> None:
    point, lower, upper = scale * style.floats([value.estimate, value.lower, value.upper])
    ink = ink if sound else style.GREY
    axes.plot([lower, upper], [row, row], color=ink, lw=1.2, scalex=sound)
    axes.plot(point, row, "o", color=ink, ms=4.5, mfc=ink if sound else "white")


def _rows(axes: Axes, names: list[str]) -> None:
    axes.set_yticks(range(len(names)), list(map(style.short, names)))
    axes.set_ylim(len(names) - 0.4, -0.6)


@style.styled
def scenario_estimates(report: Report) -> Figure | None:
    found = report.results.scenarios
    if found is None or not any(item.sized for item in found.runs):
        return None
    names = [item.name for item in found.runs] + ["Ensemble"] * bool(found.ensemble)
    drawing, (left, right) = style.panels(2, 2, 1.3 + 0.2 * len(names), sharey=True)
    for row, item in enumerate(found.runs):
        if run := item.sized:
            _dot(left, row, run.last(), 100, sound=run.converged)
            _dot(right, row, run.reference_points["msy_t"], 1, sound=run.converged)
        else:
            place = left.get_yaxis_transform()
            left.text(
                0.02,
                row,
                "undefined" if item.run else "failed",
                transform=place,
                va="center",
                fontsize=7,
                color=style.GREY,
            )
    if mixed := found.ensemble:
        _dot(left, len(found.runs), mixed.depletion.at(-1), 100, sound=True, ink=style.INK)
        _dot(right, len(found.runs), mixed.reference_points["msy_t"], 1, sound=True, ink=style.INK)
    style.target_and_limit(left, report, vertical=True)
    _rows(left, names)
    left.set(xlabel="Final biomass (% of unfished)", xlim=(0, None))
    right.set(xlabel="MSY (t)", xlim=(0, None))
    style.legend(drawing)
    caption = "Each scenario's estimates and 95% intervals. An open point did not converge."
    alt = f"Dot plots of final biomass and MSY for {len(found.runs)} scenarios."
    return style.finish(report, "scenarios", drawing, caption, alt)


@style.styled
def scenario_paths(report: Report) -> Figure | None:
    found = report.results.scenarios
    if found is None or not any(item.sized for item in found.runs):
        return None
    drawing, (axes,) = style.panels(height=3.8)
    if mixed := found.ensemble:
        style.band(axes, mixed.depletion.year, mixed.depletion, 100, "Ensemble", None, style.GREY)
    for place, item in enumerate(found.runs):
        if run := item.sized:
            series, label = (
                run.annual["depletion"],
                style.short(item.name) + " (not converged)" * (not run.converged),
            )
            look: dict[str, Any] = {
                "color": style.colour(place),
                "ls": style.dashes(place),
                "lw": 1.1 if place else 2,
                "zorder": 2 if place else 3,
            }
            axes.plot(
                series.year,
                100 * style.floats(series.estimate),
                label=label,
                alpha=1 if run.converged else 0.4,
                **look,
            )
    style.year_axis(axes, report)
    style.amount_axis(axes, f"{report.biomass} (% of unfished)")
    style.legend(drawing, 7)
    caption = (
        "Biomass under each scenario that determines it"
        + ", with the ensemble's 95% interval" * bool(mixed)
    )
    alt = "Line chart of biomass by year, with one line for each scenario."
    return style.finish(report, "scenario-paths", drawing, f"{caption}.", alt)


@style.styled
def bridge(report: Report) -> Figure | None:
    steps = report.results.bridge.steps if report.results.bridge else []
    if not any(step.depletion for step in steps):
        return None
    drawing, grid = style.panels(2, 2, 1.2 + 0.3 * len(steps), sharey=True)
    columns = {
        "Final biomass (% of unfished)": 100 * style.floats([s.final_depletion for s in steps]),
        "Next catch (t)": style.floats([s.reference_points.get("advised_catch_t") for s in steps]),
    }
    for axes, (label, values) in zip(grid, columns.items(), strict=True):
        axes.plot(values, np.arange(len(steps)), color=style.GREY, lw=0.8)
        for row, step in enumerate(steps):
            _dot(axes, row, Value(estimate=values[row]), 1, sound=step.status == "ok")
        axes.set(xlabel=label)
    _rows(grid[0], [step.name for step in steps])
    caption = "Status and advice after each change. An open point is an unreliable fit."
    alt = f"Final biomass and the next catch at each of {len(steps)} steps, from top to bottom."
    return style.finish(report, "bridge", drawing, caption, alt)
