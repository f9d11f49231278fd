"""The figure of other models of the same stock, side by side."""

from matplotlib.axes import Axes

from analysis.core.markup import Figure, literal
from analysis.report.context import Report
from analysis.report.figures import style
from analysis.results.refits import ScenarioRun, Structure


@style.styled
def structures(report: Report) -> Figure | None:
    """Biomass under each other model, by year and by scenario. None without other models."""
    models = report.results.structures
    if not models:
        return None
    by_year = report.determined or any(model.runs[0].sized for model in models)
    by_scenario = len(models[0].runs) > 1 or not by_year
    drawing, grid = style.panels(2 if by_year and by_scenario else 1, height=3.1)
    if by_year:
        _draw_paths(grid[0], report)
    if by_scenario:
        _draw_last_years(grid[-1], report)
    style.legend(drawing)
    caption = _caption(models, by_year=by_year, by_scenario=by_scenario)
    if report.results.rests_on:
        caption += f" The main model's result {literal(report.results.reliance)}."
    alt = f"Biomass as a share of unfished, for each of {len(models)} other models."
    return style.finish(report, "structures", drawing, caption, alt, fitted=False)


def _caption(models: list[Structure], *, by_year: bool, by_scenario: bool) -> str:
    """Say which panels the figure has, and explain any open points and crosses in it."""
    if by_year and by_scenario:
        when = "by year in scenario 1 and in the last year of each scenario"
    elif by_year:
        when = "by year"
    else:
        when = "in the last year of each scenario"
    caption = f"Biomass under each structure, {when}, by maximum likelihood with 95% intervals."
    if by_scenario:
        scenarios = [scenario for model in models for scenario in model.runs]
        if any(scenario.sized and not scenario.converged for scenario in scenarios):
            caption += " An open point did not converge."
        if not all(scenario.sized for scenario in scenarios):
            caption += " Crosses above the frame mark fits that leave it undefined."
    return caption


def _label(model: Structure) -> str:
    return f"{style.short(model.name)} ({model.biomass})"


def _draw_paths(axes: Axes, report: Report) -> None:
    """Draw biomass by year for the main model, and for each other model's first scenario."""
    if report.determined:
        label = f"Main model ({report.model.biomass})"
        if report.unreliable:
            label += ", unreliable"
        main = report.results.depletion
        style.band(axes, main.year, main, scale=100, label=label, shade=None, ink=style.INK)
    for place, model in enumerate(report.results.structures):
        run = model.runs[0].sized
        if run is None:
            continue
        label = _label(model)
        if not run.converged:
            label += ", not converged"
        series = run.annual["depletion"]
        ink = style.colour(place)
        style.band(axes, series.year, series, scale=100, label=label, shade=None, ink=ink)
        axes.lines[-1].set(linestyle=style.dashes(place))
    style.year_axis(axes, report)
    axes.set_xlim(report.assessment.years[0], report.assessment.years[-1])
    style.target_and_limit(axes, report)
    style.amount_axis(axes, "Biomass (% of unfished)")


def _draw_last_years(axes: Axes, report: Report) -> None:
    """Draw final biomass against the number of the scenario, with the models side by side."""
    models = report.results.structures
    for place, model in enumerate(models):
        ink = style.colour(place)
        if not model.runs[0].sized:  # it has no path by year to put it in the legend
            axes.plot([], [], "o", color=ink, ms=4, label=_label(model))
        for number, scenario in enumerate(model.runs, start=1):
            x = number + 0.5 * (place + 0.5) / len(models) - 0.25
            _draw_last_year(axes, x, scenario, ink)
    count = len(models[0].runs)
    style.target_and_limit(axes, report)
    style.amount_axis(axes, "Final biomass (% of unfished)")
    axes.set(xlabel="Scenario", xticks=range(1, count + 1, 1 + count // 30))
    axes.set_xlim(0.3, count + 0.7)


def _draw_last_year(axes: Axes, x: float, scenario: ScenarioRun, ink: str) -> None:
    """Draw one fit's final biomass and its interval, or a cross above the frame if undefined."""
    if scenario.sized:
        final = scenario.sized.last()
        point, lower, upper = 100 * style.floats([final.estimate, final.lower, final.upper])
        axes.plot([x, x], [lower, upper], color=ink, lw=1)
        axes.plot(x, point, "o", color=ink, ms=4, mfc=ink if scenario.converged else "white")
    else:
        by_frame = axes.get_xaxis_transform()
        axes.plot(x, 1.05, "x", color=ink, ms=3.5, transform=by_frame, clip_on=False)
