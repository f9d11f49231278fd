"""Figures of the estimated history of the stock."""

import numpy as np
from matplotlib.axes import Axes

from analysis.core.estimates import Series
from analysis.core.formatting import Format, decimals, listing, number, percent, tonnes
from analysis.core.markup import Figure
from analysis.report.charts import with_chart
from analysis.report.context import Report
from analysis.report.figures import chart_parts, style

_DEVIATION = "Deviation (log scale)"


@style.styled
def depletion(report: Report, label: str = "depletion") -> Figure | None:
    """Biomass by year, as a share of unfished. None if stock size is not determined.

    A chapter that shows the figure a second time gives it another `label`, and has it static.
    """
    if not report.determined:
        return None
    series = report.lead.depletion
    drawing, (axes,) = style.panels(height=3.1)
    style.band(axes, series.year, series, scale=100, label=report.estimator.estimate)
    style.target_and_limit(axes, report)
    style.year_axis(axes, report)
    style.amount_axis(axes, f"{report.biomass} (% of unfished)")
    style.legend(drawing)
    caption = f"{report.biomass} as a share of its unfished level. {report.estimator.note}"
    alt = (
        f"Line chart of biomass, from {percent(series.estimate[0])} of unfished in "
        f"{report.year(0)} to {percent(series.estimate[-1])} in {report.year(-1)}."
    )
    figure = style.finish(report, label, drawing, caption, alt)
    if label != "depletion":
        return figure
    panel = chart_parts.estimated(
        report,
        chart_parts.depletion_label(report),
        series,
        percent,
        scale=100,
        levels=chart_parts.target_and_limit(report),
    )
    return with_chart(report, figure, [panel])


@style.styled
def estimators(report: Report) -> Figure | None:
    """Biomass by year under both estimators. None unless there are both."""
    sampled = report.results.by_posterior
    if sampled is None or not report.determined:
        return None
    fitted = report.results.depletion
    label = "Posterior median" if report.posterior_leads else "Posterior median, not converged"
    drawing, (axes,) = style.panels(height=2.9)
    style.band(axes, fitted.year, sampled.depletion, scale=100, label=label, shade=None)
    style.band(
        axes,
        fitted.year,
        fitted,
        scale=100,
        label="Maximum likelihood",
        shade=None,
        ink=style.ORANGE,
    )
    axes.lines[-1].set_linestyle("-.")
    style.target_and_limit(axes, report)
    style.year_axis(axes, report)
    style.amount_axis(axes, f"{report.biomass} (% of unfished)")
    style.legend(drawing)
    caption = f"{report.biomass} under each estimator, with their 95% intervals."
    alt = (
        f"Two lines of biomass, which end at {percent(sampled.depletion.estimate[-1])} of unfished "
        f"for the posterior and {percent(fitted.estimate[-1])} for maximum likelihood."
    )
    return style.finish(report, "estimators", drawing, caption, alt)


@style.styled
def depletion_by_step(report: Report) -> Figure | None:
    """Biomass in every time step. None for an annual model, or if stock size is not determined."""
    steps_per_year = report.assessment.steps_per_year
    series = report.results.by_step.get("depletion")
    if series is None or steps_per_year == 1 or not report.determined:
        return None
    start = report.assessment.years[0] - 0.5  # on the axis, a whole number is mid-year
    times = start + (np.arange(len(series.estimate)) + 0.5) / steps_per_year
    drawing, (axes,) = style.panels(height=2.9)
    style.band(axes, times, series, scale=100)
    axes.lines[0].set_linewidth(0.9)
    style.target_and_limit(axes, report)
    style.year_axis(axes, report)
    style.amount_axis(axes, f"{report.biomass} (% of unfished)")
    style.legend(drawing)
    caption = (
        f"{report.biomass} in every step, as a share of the unfished year's mean, by maximum "
        "likelihood."
    )
    alt = "Line chart of biomass step by step, which rises and falls within each year."
    return style.finish(report, "depletion-by-step", drawing, caption, alt)


@style.styled
def biomass(report: Report) -> Figure | None:
    """Biomass in tonnes and any spawning output, by year. None if stock size is undetermined."""
    if not report.determined:
        return None
    weight = report.lead.annual["biomass_t"]
    spawning = report.lead.annual.get("spawning_ratio")
    if spawning is None:
        return _biomass_alone(report, weight)
    drawing, (left, right) = style.panels(2, columns=2, height=2.7)
    style.band(left, weight.year, weight)
    style.band(right, spawning.year, spawning, scale=100)
    style.amount_axis(left, f"{report.biomass} (t)")
    spawning_label = f"{report.model.spawning.capitalize()} (% of unfished)"
    style.amount_axis(right, spawning_label)
    for axes in (left, right):
        style.year_axis(axes, report, ticks=6)
    caption = f"Biomass in tonnes, and {report.model.spawning}. {report.estimator.note}"
    alt = (
        f"Two line charts. Biomass ends at {tonnes(weight.estimate[-1])}, and spawning output at "
        f"{percent(spawning.estimate[-1])} of unfished."
    )
    panels = [
        chart_parts.estimated(report, f"{report.biomass} (t)", weight, tonnes),
        chart_parts.estimated(report, spawning_label, spawning, percent, scale=100),
    ]
    return with_chart(report, style.finish(report, "biomass", drawing, caption, alt), panels)


def _biomass_alone(report: Report, weight: Series) -> Figure | None:
    """Biomass in tonnes by year, for a model with no spawning output."""
    drawing, (axes,) = style.panels(height=2.7)
    style.band(axes, weight.year, weight)
    style.amount_axis(axes, f"{report.biomass} (t)")
    style.year_axis(axes, report)
    caption = f"Biomass in tonnes. {report.estimator.note}"
    alt = f"Line chart of biomass, which ends at {tonnes(weight.estimate[-1])}."
    panel = chart_parts.estimated(report, f"{report.biomass} (t)", weight, tonnes)
    return with_chart(report, style.finish(report, "biomass", drawing, caption, alt), [panel])


def _recruit_scale(report: Report) -> tuple[float, str]:
    """What to multiply numbers of recruits by before they are drawn, and their axis label."""
    largest = np.nanmax(style.floats(report.lead.annual["recruits"].estimate), initial=0)
    if largest >= 1e6:
        return 1e-6, "Recruits (millions)"
    return 1e-3, "Recruits (thousands)"


@style.styled
def recruitment(report: Report) -> Figure | None:
    """Recruits by year if stock size is determined, and their deviations if they have any.

    None if there is neither to show.
    """
    if not report.has_recruitment:
        return None
    recruits = report.lead.annual["recruits"]
    deviations = report.lead.annual["recruitment_deviation"]
    varies = any(deviations.estimate)
    if report.determined and varies:
        shown = ["annual recruitment", f"its deviations from {report.model.expected_recruitment}"]
    elif report.determined:
        shown = ["annual recruitment"]
    elif varies:
        shown = ["recruitment deviations"]
    else:
        return None
    drawing, grid = style.panels(len(shown), height=2.0 if varies else 2.6, sharex=True)
    panels = []
    if report.determined:
        scale, label = _recruit_scale(report)
        style.band(grid[0], recruits.year, recruits, scale=scale)
        style.amount_axis(grid[0], label)
        panels.append(chart_parts.estimated(report, label, recruits, _times(scale), scale=scale))
    if varies:
        _draw_deviations(grid[-1], deviations)
        panels.append(chart_parts.estimated(report, _DEVIATION, deviations, decimals(2)))
    style.year_axis(grid[-1], report)
    caption = f"{listing(shown).capitalize()}. {report.estimator.note}"
    alt = f"Chart by year of {listing(shown)}."
    return with_chart(report, style.finish(report, "recruitment", drawing, caption, alt), panels)


def _times(scale: float) -> Format:
    """A format that writes a number in the unit of its axis."""
    return lambda value: number(None if value is None else scale * value)


def _draw_deviations(axes: Axes, deviations: Series) -> None:
    """Draw each year's recruitment deviation and its interval, about a line at zero."""
    axes.axhline(0, color=style.INK, lw=0.8)
    lower = style.floats(deviations.lower)
    upper = style.floats(deviations.upper)
    axes.vlines(deviations.year, lower, upper, colors=style.BLUE, lw=1, alpha=0.45)
    axes.plot(deviations.year, style.floats(deviations.estimate), "o", color=style.BLUE, ms=3)
    axes.set_ylabel(_DEVIATION)


@style.styled
def stock_recruit(report: Report) -> Figure | None:
    """The stock-recruit curve, with each year's recruits.

    None if the model has no such curve, or stock size is not determined.
    """
    if not (report.determined and report.has_stock_recruit):
        return None
    results = report.results
    curve = results.stock_recruit
    scale, label = _recruit_scale(report)
    drawing, (axes,) = style.panels(height=3.0)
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
    lag = report.model.lag_years
    when = {0: "in the same year", 1: "a year earlier"}.get(lag, f"{lag} years earlier")
    axes.set_xlabel(f"Spawning output {when} (% of unfished)")
    style.amount_axis(axes, label)
    caption = (
        "The stock-recruit curve (line) and each year's recruitment (points), both by maximum "
        "likelihood."
    )
    alt = "Recruits against spawning output, with a curve that rises from the origin."
    return style.finish(report, "stock-recruit", drawing, caption, alt)


@style.styled
def seasonal_patterns(report: Report) -> Figure | None:
    """Each of the model's seasonal patterns through the fishing year. None if it has none."""
    labels = report.model.seasonal
    if not labels:
        return None
    starts = np.arange(0, 12, report.assessment.settings.months_per_step)
    monthly = len(starts) == 12
    ticks = starts[::3] if monthly else starts
    tick_labels = [report.assessment.calendar.month_name(tick)[:3] for tick in ticks]
    drawing, grid = style.panels(len(labels), columns=3, height=2.4)
    for axes, (name, label) in zip(grid, labels.items(), strict=True):
        pattern = report.results.seasonal[name]
        style.band(axes, starts, pattern)
        axes.plot(starts, style.floats(pattern.estimate), "o", color=style.BLUE, ms=3)
        axes.set_xticks(ticks, tick_labels)
        axes.set_xlabel("Month" if monthly else "First month of the step")
        style.amount_axis(axes, label)
    caption = f"Seasonal {listing(labels)} by maximum likelihood, with any 95% intervals."
    alt = f"Line charts of {listing(labels)} through the fishing year."
    return style.finish(report, "seasons", drawing, caption, alt)


@style.styled
def fishing_mortality(report: Report) -> Figure | None:
    """Fishing mortality by year, against its target. None if stock size is not determined."""
    if not report.determined:
        return None
    series = report.lead.annual["fishing_mortality"]
    levels = report.lead.reference_points
    drawing, (axes,) = style.panels(height=2.9)
    style.band(axes, series.year, series)
    style.f_levels(axes, target=levels["f_target"].estimate, msy=levels["f_msy"].estimate)
    style.year_axis(axes, report)
    style.amount_axis(axes, "Fishing mortality (per year)")
    style.legend(drawing)
    caption = f"Fishing mortality. {report.estimator.note}"
    last = number(series.estimate[-1], digits=2)
    alt = f"Line chart of fishing mortality, which ends at {last} a year."
    figure = style.finish(report, "fishing-mortality", drawing, caption, alt)
    panel = chart_parts.estimated(
        report, "Fishing mortality (per year)", series, levels=chart_parts.f_levels(report)
    )
    return with_chart(report, figure, [panel])
