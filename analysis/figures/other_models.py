"""Other models of the same stock, side by side."""

from matplotlib.axes import Axes

from analysis.blocks import Figure
from analysis.figures import style
from analysis.report import Report
from analysis.review_results import Structure


@style.styled
def structures(report: Report) -> Figure | None:
    if not (found := report.results.structures):
        return None
    runs = [item for model in found for item in model.runs]
    by_year = report.determined or any(model.runs[0].sized for model in found)
    by_scenario = len(found[0].runs) > 1 or not by_year
    drawing, grid = style.panels(by_year + by_scenario, height=3.1)
    parts = []
    if by_year:
        _paths(grid[0], report)
        parts.append("by year" + " in scenario 1" * by_scenario)
    if by_scenario:
        _last_years(grid[-1], report)
        parts.append("in the last year of each scenario")
    style.legend(drawing)
    caption = (
        f"Biomass under each structure, {' and '.join(parts)}, with 95% intervals."
        + " An open point did not converge."
        * (by_scenario and any(item.sized and not item.converged for item in runs))
        + " Crosses above the frame mark fits that leave it undefined."
        * (by_scenario and not all(item.sized for item in runs))
    )
    alt = f"Biomass as a share of unfished, for each of {len(found)} other models."
    return style.finish(report, "structures", drawing, caption, alt, fitted=False)


def _label(model: Structure) -> str:
    return f"{style.short(model.name)} ({model.biomass})"


def _paths(axes: Axes, report: Report) -> None:
    if report.determined:
        label = f"Main model ({report.model.biomass})" + ", unreliable" * report.unreliable
        main = report.results.depletion
        style.band(axes, main.year, main, 100, label, None, style.INK)
    for place, model in enumerate(report.results.structures):
        if run := model.runs[0].sized:
            series, label = run.annual["depletion"], _label(model)
            label += ", not converged" * (not run.converged)
            style.band(axes, series.year, series, 100, label, None, style.colour(place))
            axes.lines[-1].set(linestyle=style.dashes(place))
    style.year_axis(axes, report)
    axes.set_xlim(report.assessment.years[0], report.assessment.years[-1])
    style.target_and_limit(axes, report)
    style.amount_axis(axes, "Biomass (% of unfished)")


def _last_years(axes: Axes, report: Report) -> None:
    found = report.results.structures
    for place, model in enumerate(found):
        ink = style.colour(place)
        if not model.runs[0].sized:
            axes.plot([], [], "o", color=ink, ms=4, label=_label(model))
        for number, item in enumerate(model.runs, 1):
            x = number + 0.5 * (place + 0.5) / len(found) - 0.25
            if item.sized:
                value = item.sized.last()
                point, *ends = 100 * style.floats([value.estimate, value.lower, value.upper])
                axes.plot([x, x], ends, color=ink, lw=1)
                axes.plot(x, point, "o", color=ink, ms=4, mfc=ink if item.converged else "white")
            else:
                above = axes.get_xaxis_transform()
                axes.plot(x, 1.05, "x", color=ink, ms=3.5, transform=above, clip_on=False)
    count = len(found[0].runs)
    style.target_and_limit(axes, report)
    style.amount_axis(axes, "Final biomass (% of unfished)")
    axes.set(xlabel="Scenario", xticks=range(1, count + 1, 1 + count // 30))
    axes.set_xlim(0.3, count + 0.7)
