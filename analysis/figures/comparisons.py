"""Several fits side by side: the scenarios, and the steps from an earlier report."""

import textwrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from analysis.blocks import Figure
from analysis.estimates import Value
from analysis.figures import style
from analysis.report import Report


def _short(name: str) -> str:
    return style.plain(textwrap.shorten(name, 40, placeholder="…"))


def _dot(
    axes: Axes, row: int, value: Value, scale: float, *, sound: bool, ink: str = style.BLUE
) -> None:
    point, lower, upper = scale * style.floats([value.estimate, value.lower, value.upper])
    ink = ink if sound else style.GREY
    axes.plot([lower, upper], [row, row], color=ink, lw=1.2, scalex=sound)
    axes.plot(point, row, "o", color=ink, ms=4.5, mfc=ink if sound else "white")


def _rows(axes: Axes, names: list[str]) -> None:
    axes.set_yticks(range(len(names)), list(map(_short, names)))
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
                _short(item.name) + " (not converged)" * (not run.converged),
            )
            look: dict[str, Any] = {
                "color": style.colour(place),
                "ls": style.dashes(place),
                "lw": 1.1 if place else 2,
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
def structures(report: Report) -> Figure | None:
    if not (found := report.results.structures):
        return None
    count = len(found[0].runs)
    drawing, (paths, *rest) = style.panels(1 + (count > 1), height=3.1)
    if report.determined:
        label = f"Main model ({report.model.biomass})" + ", unreliable" * report.unreliable
        main = report.results.depletion
        style.band(paths, main.year, main, 100, label, None, style.INK)
    for place, model in enumerate(found):
        ink, first = style.colour(place), model.runs[0]
        label = f"{_short(model.name)} ({model.biomass})"
        if run := first.sized:
            series = run.annual["depletion"]
            style.band(
                paths,
                series.year,
                series,
                100,
                label + ", not converged" * (not run.converged),
                None,
                ink,
            )
            paths.lines[-1].set(linestyle=style.dashes(place))
        else:
            paths.plot([], [], "o", color=ink, ms=4, label=f"{label}, undefined in scenario 1")
        for axes in rest:
            for number, item in enumerate(model.runs, 1):
                x, value = (
                    number + 0.5 * (place + 0.5) / len(found) - 0.25,
                    item.sized and item.sized.last(),
                )
                if value:
                    point, *ends = 100 * style.floats([value.estimate, value.lower, value.upper])
                    axes.plot([x, x], ends, color=ink, lw=1)
                    axes.plot(
                        x, point, "o", color=ink, ms=4, mfc=ink if item.converged else "white"
                    )
                else:
                    axes.plot(x, 0.04, "x", color=ink, ms=4, transform=axes.get_xaxis_transform())
    style.year_axis(paths, report)
    paths.set_xlim(report.assessment.years[0], report.assessment.years[-1])
    for axes in (paths, *rest):
        style.target_and_limit(axes, report)
        style.amount_axis(
            axes, f"{'Biomass' if axes is paths else 'Final biomass'} (% of unfished)"
        )
    for axes in rest:
        axes.set(
            xlabel="Scenario", xticks=range(1, count + 1, 1 + count // 30), xlim=(0.3, count + 0.7)
        )
    style.legend(drawing)
    caption = "Biomass under each structure that determines it, with 95% intervals." + bool(
        rest
    ) * (
        " Below is the last year of each scenario. An open point did not converge, and a cross is "
        "undefined."
    )
    alt = (
        f"Biomass by year, as a share of unfished, for {len(found)} other models and the main one."
    )
    return style.finish(report, "structures", drawing, caption, alt, fitted=False)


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
