"""Figures of the diagnostics that fit the model again: peels, profiles, jitter and self-test."""

import numpy as np
from matplotlib.axes import Axes

from analysis.blocks import Figure
from analysis.diagnostics.scorecard import BETTER_OPTIMUM, CONFLICT
from analysis.diagnostics.self_test import Recovery, self_test_recoveries
from analysis.figures import style
from analysis.formatting import listing
from analysis.report import Report
from analysis.review_results import Forecast, ProfilePoint

YEARS_SHOWN = 20
"""The retrospective figure shows this many years, and one more for each peel."""
_RECOVERY_AXES = {
    "final biomass": (100, "Final biomass (% of unfished)"),
    "MSY": (1, "MSY (t)"),
    "advice": (1, "The rule's next catch (t)"),
}


@style.styled
def retrospective(report: Report) -> Figure | None:
    """Biomass as estimated without the last years of data. None if no such peel converged."""
    diagnostics = report.results.diagnostics
    if diagnostics is None:
        return None
    peels = [
        (peel.removed, peel.run) for peel in diagnostics.peels if peel.run and peel.run.converged
    ]
    if not peels:
        return None
    charts = {
        "biomass_t": (1, f"{report.biomass} (t)"),
        "depletion": (100, "Share of unfished (%)"),
    }
    drawing, grid = style.panels(2, columns=2, height=2.9)
    for axes, name in zip(grid, charts, strict=True):
        scale, label = charts[name]
        full = report.results.series(name)
        style.band(axes, full.year, full, scale=scale, label="All years", ink=style.GREY)
        for removed, run in peels:
            series = run.annual[name]
            axes.plot(
                series.year,
                scale * style.floats(series.estimate),
                "-o",
                color=style.colour(removed - 1),
                lw=1,
                ms=4,
                markevery=[-1],
                label=f"−{removed}",
            )
        shown_years = full.year[-(YEARS_SHOWN + len(peels)) :]
        axes.set_xlim(shown_years[0], shown_years[-1] + 0.5)
        style.year_axis(axes, report, ticks=6)
        style.amount_axis(axes, label)
    style.legend(drawing, columns=7)
    caption = (
        "The fits with the last years removed, each ending in a point, against the full fit. All "
        "are by maximum likelihood."
    )
    alt = f"Line charts of recent biomass for the full fit and {len(peels)} peels."
    return style.finish(report, "retrospective", drawing, caption, alt)


@style.styled
def hindcasts(report: Report) -> Figure | None:
    """The peels' forecasts of each series against what was observed. None if none was scored."""
    diagnostics = report.results.diagnostics
    if diagnostics is None:
        return None
    names = [tests.series for tests in diagnostics.series if tests.mase is not None]
    if not names:
        return None
    forecasts = [forecast for peel in diagnostics.peels for forecast in peel.forecasts]
    drawing, grid = style.panels(len(names), columns=2, height=2.3)
    for axes, name in zip(grid, names, strict=True):
        _draw_forecasts(axes, [forecast for forecast in forecasts if forecast.series == name])
        axes.set(title=style.plain(name), ylabel=style.plain(report.assessment.index_unit(name)))
        style.year_axis(axes, report, ticks=5)
    style.legend(drawing)
    caption = "Forecasts one year ahead, against the geometric mean that was then observed."
    alt = f"Forecast and observed values of {listing(names)}."
    return style.finish(report, "hindcasts", drawing, caption, alt)


def _draw_forecasts(axes: Axes, forecasts: list[Forecast]) -> None:
    """Draw one series' observations, the model's forecasts of them, and the naive forecasts."""
    years = [forecast.year for forecast in forecasts]
    observed = [forecast.observed for forecast in forecasts]
    predicted = style.floats([forecast.predicted for forecast in forecasts])
    naive = [forecast.naive for forecast in forecasts]
    axes.plot(years, observed, "o-", color=style.INK, lw=0.8, label="Observed")
    axes.plot(years, predicted, "s", color=style.BLUE, label="Forecast")
    axes.plot(years, naive, "x", color=style.ORANGE, label="Last observation")


@style.styled
def profiles(report: Report) -> Figure | None:
    """Likelihood profiles, in total and by source of data. None if none was made."""
    diagnostics = report.results.diagnostics
    if not (diagnostics and diagnostics.profiles):
        return None
    symbols = {parameter.name: parameter.symbol for parameter in report.setup.parameters}
    drawing, grid = style.panels(len(diagnostics.profiles), columns=2, height=3.1)
    for axes, (name, points) in zip(grid, diagnostics.profiles.items(), strict=True):
        _draw_profile(axes, points)
        axes.axhline(CONFLICT, color=style.GREY, lw=0.8)
        _, top = axes.get_ylim()
        axes.set(xlabel=f"${symbols[name]}$", ylim=(None, min(top, 20)))
        style.amount_axis(axes, "Rise in negative log likelihood")
    style.legend(drawing)
    caption = (
        "Likelihood profiles, each line measured from its own lowest point. The total is under the "
        "grey line within the 95% interval."
    )
    alt = f"Profiles over {listing(diagnostics.profiles)}, for the total and each source of data."
    return style.finish(report, "profiles", drawing, caption, alt)


def _draw_profile(axes: Axes, points: list[ProfilePoint]) -> None:
    """Draw the objective and each of its components, as the rise from its own minimum."""
    values = [point.value for point in points]
    total = style.floats([point.objective for point in points])
    axes.plot(values, total - np.nanmin(total), "o-", color=style.INK, ms=3, lw=2, label="Total")
    for place, source in enumerate(points[0].components):
        component = style.floats([point.components[source] for point in points])
        component[np.isnan(total)] = np.nan
        axes.plot(
            values,
            component - np.nanmin(component),
            style.dashes(place),
            color=style.colour(place),
            label=style.plain(source),
        )


@style.styled
def jitter(report: Report) -> Figure | None:
    """How far each other starting point ends from the best fit. None if none was tried."""
    diagnostics = report.results.diagnostics
    if not (diagnostics and diagnostics.jitter):
        return None
    gaps = np.sort(style.floats(diagnostics.jitter))
    lowest = np.nanmin(gaps, initial=0)
    highest = np.nanmax(gaps, initial=0.5)
    drawing, (axes,) = style.panels(height=2.0)
    axes.axhline(0, color=style.INK, lw=0.6)
    axes.axhspan(-BETTER_OPTIMUM, BETTER_OPTIMUM, color=style.BLUE, alpha=0.1, linewidth=0)
    axes.plot(np.arange(gaps.size) + 1, gaps, "o", color=style.BLUE, ms=4)
    if lowest < -10 or highest > 10:
        axes.set_yscale("symlog", linthresh=1)
        axes.yaxis.set_major_formatter("{x:,g}")
    style.year_axis(axes, report, labelled=False)  # for its whole-number ticks
    axes.set(
        xlabel="Start, from best to worst",
        ylabel="Gap in log likelihood",
        ylim=(lowest - 1, 2 * highest),
    )
    caption = "How much worse each start ends than the estimate. Those in the band found it again."
    alt = f"Dot plot of the objective reached from each of {gaps.size} starts."
    return style.finish(report, "jitter", drawing, caption, alt)


@style.styled
def self_test(report: Report) -> Figure | None:
    """Final biomass, MSY and the rule's catch, as estimated from data simulated from the fit.

    None without such estimates.
    """
    results = report.results
    if results.diagnostics is None:
        return None
    recoveries = self_test_recoveries(
        results.diagnostics,
        depletion=results.depletion.estimate[-1] or 0,
        reference_points=results.reference_points,
    )
    if not recoveries:
        return None
    drawing, grid = style.panels(len(recoveries), columns=3, height=2.6)
    for axes, recovery in zip(grid, recoveries, strict=True):
        _draw_recovery(axes, recovery)
        style.year_axis(axes, report, labelled=False, ticks=4)  # for its whole-number ticks
    grid[len(grid) // 2].set_xlabel("Simulated data set, in order of its estimate")
    style.legend(drawing)
    names = listing(recovery.name for recovery in recoveries)
    caption = (
        f"Estimates of {names} from data that were simulated from the maximum likelihood fit, "
        "whose values are the truth here."
    )
    alt = f"Estimates and intervals of {names} from simulated data sets, against the truth."
    return style.finish(report, "self-test", drawing, caption, alt)


def _draw_recovery(axes: Axes, recovery: Recovery) -> None:
    """Draw each replicate's estimate and interval of one quantity, in order, and the truth."""
    scale, label = _RECOVERY_AXES[recovery.name]
    values = sorted(recovery.values, key=lambda value: value.estimate or 0)
    estimates = scale * style.floats([value.estimate for value in values])
    lower = scale * style.floats([value.lower for value in values])
    upper = scale * style.floats([value.upper for value in values])
    ranks = np.arange(len(values)) + 1
    axes.vlines(ranks, lower, upper, colors=style.BLUE, lw=1)
    axes.plot(ranks, estimates, "o", color=style.BLUE, ms=3, label="Estimate and 95% interval")
    axes.axhline(scale * recovery.truth, color=style.INK, ls="--", lw=1, label="Truth")
    style.amount_axis(axes, label)
