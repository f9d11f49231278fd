"""The estimated history of the stock."""

import numpy as np

from analysis.blocks import Figure
from analysis.figures import style
from analysis.formatting import listing, number, percent, tonnes
from analysis.report import Report


@style.styled
def depletion(report: Report, label: str = "depletion") -> Figure | None:
    if not report.determined:
        return None
    series, posterior = report.results.depletion, report.results.posterior
    drawing, (axes,) = style.panels(height=3.1)
    style.band(axes, series.year, series, 100)
    caption = (
        f"{report.biomass} as a share of its unfished level, with its 95% confidence interval."
    )
    if posterior:
        median = 100 * style.floats(posterior.depletion.estimate)
        axes.plot(series.year, median, "-.", color=style.ORANGE, lw=1.2, label="Posterior median")
    style.target_and_limit(axes, report)
    style.year_axis(axes, report)
    style.amount_axis(axes, f"{report.biomass} (% of unfished)")
    style.legend(drawing)
    alt = (
        f"Line chart of biomass, from {percent(series.estimate[0])} of unfished in "
        f"{report.year(0)} to {percent(series.estimate[-1])} in {report.year(-1)}."
    )
    return style.finish(report, label, drawing, caption, alt)


@style.styled
def depletion_by_step(report: Report) -> Figure | None:
    steps, series = report.assessment.steps_per_year, report.results.by_step.get("depletion")
    if series is None or steps == 1 or not report.determined:
        return None
    drawing, (axes,) = style.panels(height=2.9)
    times = report.assessment.years[0] - 0.5 + (np.arange(len(series.estimate)) + 0.5) / steps
    style.band(axes, times, series, 100)
    axes.lines[0].set_linewidth(0.9)
    style.target_and_limit(axes, report)
    style.year_axis(axes, report)
    style.amount_axis(axes, f"{report.biomass} (% of unfished)")
    style.legend(drawing)
    caption = f"{report.biomass} in every step, as a share of the unfished year's mean."
    alt = "Line chart of biomass step by step, which rises and falls within each year."
    return style.finish(report, "depletion-by-step", drawing, caption, alt)


@style.styled
def biomass(report: Report) -> Figure | None:
    if not report.determined:
        return None
    weight, spawning = report.results.annual["biomass_t"], report.results.annual["spawning_ratio"]
    drawing, (left, right) = style.panels(2, 2, 2.7)
    style.band(left, weight.year, weight)
    style.band(right, spawning.year, spawning, 100)
    style.amount_axis(left, f"{report.biomass} (t)")
    style.amount_axis(right, f"{report.model.spawning.capitalize()} (% of unfished)")
    for axes in (left, right):
        style.year_axis(axes, report, ticks=6)
    caption = (
        f"Biomass in tonnes (left) and {report.model.spawning} (right), with 95% confidence "
        f"intervals."
    )
    alt = (
        f"Two line charts. Biomass ends at {tonnes(weight.estimate[-1])}, and spawning output at "
        f"{percent(spawning.estimate[-1])} of unfished."
    )
    return style.finish(report, "biomass", drawing, caption, alt)


def _recruit_scale(report: Report) -> tuple[float, str]:
    largest = np.nanmax(style.floats(report.results.annual["recruits"].estimate), initial=0)
    return (1e-6, "Recruits (millions)") if largest >= 1e6 else (1e-3, "Recruits (thousands)")


@style.styled
def recruitment(report: Report) -> Figure | None:
    recruits, deviation = (report.results.annual[k] for k in ("recruits", "recruitment_deviation"))
    varies = any(deviation.estimate)
    if not (report.determined or varies):
        return None
    drawing, grid = style.panels(report.determined + varies, 1, 2.0 if varies else 2.6, sharex=True)
    shown = []
    if report.determined:
        scale, unit = _recruit_scale(report)
        style.band(grid[0], recruits.year, recruits, scale)
        style.amount_axis(grid[0], unit)
        shown.append("annual recruitment")
    if varies:
        axes = grid[-1]
        axes.axhline(0, color=style.INK, lw=0.8)
        lower, upper = style.floats(deviation.lower), style.floats(deviation.upper)
        axes.vlines(deviation.year, lower, upper, style.BLUE, lw=1, alpha=0.45)
        axes.plot(deviation.year, style.floats(deviation.estimate), "o", color=style.BLUE, ms=3)
        axes.set_ylabel("Deviation (log scale)")
        shown.append(
            f"its deviations from {report.model.expected_recruitment}"
            if shown
            else "recruitment deviations"
        )
    style.year_axis(grid[-1], report)
    caption = f"{listing(shown).capitalize()}, with 95% confidence intervals."
    return style.finish(
        report, "recruitment", drawing, caption, f"Chart by year of {listing(shown)}."
    )


@style.styled
def stock_recruit(report: Report) -> Figure | None:
    if not (report.determined and report.model.stock_recruit):
        return None
    results, (scale, unit) = report.results, _recruit_scale(report)
    drawing, (axes,) = style.panels(height=3.0)
    curve = results.stock_recruit
    axes.plot(100 * style.floats(curve.x), scale * style.floats(curve.y), color=style.INK, lw=1.2)
    points = axes.scatter(
        100 * style.floats(results.annual["parent_spawning_ratio"].estimate),
        scale * style.floats(results.annual["recruits"].estimate),
        c=results.depletion.year,
        cmap="cividis",
        s=18,
        zorder=3,
    )
    style.year_bar(drawing, points)
    axes.set_xlim(left=0)
    axes.set_xlabel("Spawning output a year earlier (% of unfished)")
    style.amount_axis(axes, unit)
    caption = "The stock-recruit curve (line), and each year's estimated recruitment (points)."
    alt = "Recruits against spawning output, with a curve that rises from the origin."
    return style.finish(report, "stock-recruit", drawing, caption, alt)


@style.styled
def seasonal_patterns(report: Report) -> Figure | None:
    labels, assessment = report.model.seasonal, report.assessment
    if not labels:
        return None
    drawing, grid = style.panels(len(labels), 3, 2.4)
    starts = np.arange(0, 12, assessment.settings.months_per_step)
    every = 3 if len(starts) == 12 else 1
    for axes, (name, label) in zip(grid, labels.items(), strict=True):
        style.band(axes, starts, report.results.seasonal[name])
        axes.plot(
            starts,
            style.floats(report.results.seasonal[name].estimate),
            "o",
            color=style.BLUE,
            ms=3,
        )
        ticks = starts[::every]
        axes.set_xticks(ticks, [assessment.calendar.month_name(start)[:3] for start in ticks])
        axes.set_xlabel("Month" if len(starts) == 12 else "First month of the step")
        style.amount_axis(axes, label)
    caption = f"Seasonal {listing(labels)}, with 95% confidence intervals where estimated."
    alt = f"Line charts of {listing(labels)} through the fishing year."
    return style.finish(report, "seasons", drawing, caption, alt)


@style.styled
def fishing_mortality(report: Report) -> Figure | None:
    if not report.determined:
        return None
    series, points = report.results.annual["fishing_mortality"], report.results.reference_points
    drawing, (axes,) = style.panels(height=2.9)
    style.band(axes, series.year, series)
    style.f_levels(axes, points["f_target"], points["f_msy"])
    style.year_axis(axes, report)
    style.amount_axis(axes, "Fishing mortality (per year)")
    style.legend(drawing)
    alt = f"Line chart of fishing mortality, which ends at {number(series.estimate[-1], 2)} a year."
    caption = "Fishing mortality, with its 95% confidence interval."
    return style.finish(report, "fishing-mortality", drawing, caption, alt)
