"""The diagnostics that fit the model again: peels, profiles, jitter and the self-test."""

import numpy as np

from analysis.blocks import Figure
from analysis.diagnostics.scorecard import BETTER_OPTIMUM, CONFLICT
from analysis.figures import style
from analysis.formatting import listing
from analysis.report import Report

YEARS_SHOWN = 20


@style.styled
def retrospective(report: Report) -> Figure | None:
    found = report.results.diagnostics
    peels = [(p.removed, p.run) for p in found.peels if p.run and p.run.converged] if found else []
    if not peels:
        return None
    drawing, grid = style.panels(2, 2, 2.9)
    views = [("biomass_t", 1, f"{report.biomass} (t)"), ("depletion", 100, "Share of unfished (%)")]
    for axes, (name, scale, label) in zip(grid, views, strict=True):
        full = report.results.series(name)
        style.band(axes, full.year, full, scale, "All years", ink=style.GREY)
        for removed, run in peels:
            series = run.annual[name]
            values = scale * style.floats(series.estimate)
            axes.plot(
                series.year,
                values,
                "-o",
                color=style.colour(removed - 1),
                lw=1,
                ms=4,
                markevery=[-1],
                label=f"−{removed}",
            )
        axes.set_xlim(full.year[-YEARS_SHOWN - len(peels) :][0], full.year[-1] + 0.5)
        style.year_axis(axes, report, ticks=6)
        style.amount_axis(axes, label)
    style.legend(drawing, 7)
    caption = "The fits with the last years removed, each ending in a point, against the full fit."
    alt = f"Line charts of recent biomass for the full fit and {len(peels)} peels."
    return style.finish(report, "retrospective", drawing, caption, alt)


@style.styled
def hindcasts(report: Report) -> Figure | None:
    found = report.results.diagnostics
    names = [item.series for item in found.series if item.mase is not None] if found else []
    if not (found and names):
        return None
    drawing, grid = style.panels(len(names), 2, 2.3)
    for axes, name in zip(grid, names, strict=True):
        own = [f for peel in found.peels for f in peel.forecasts if f.series == name]
        years = [f.year for f in own]
        axes.plot(years, [f.observed for f in own], "o-", color=style.INK, lw=0.8, label="Observed")
        axes.plot(
            years, style.floats([f.predicted for f in own]), "s", color=style.BLUE, label="Forecast"
        )
        axes.plot(years, [f.naive for f in own], "x", color=style.ORANGE, label="Last observation")
        axes.set(title=style.plain(name), ylabel=style.plain(report.assessment.index_unit(name)))
        style.year_axis(axes, report, ticks=5)
    style.legend(drawing)
    caption = "Forecasts one year ahead, against the geometric mean that was then observed."
    return style.finish(
        report, "hindcasts", drawing, caption, f"Forecast and observed values of {listing(names)}."
    )


@style.styled
def profiles(report: Report) -> Figure | None:
    found = report.results.diagnostics
    if not (found and found.profiles):
        return None
    symbols = {p.name: p.symbol for p in report.setup.parameters}
    drawing, grid = style.panels(len(found.profiles), 2, 3.1)
    for axes, (name, points) in zip(grid, found.profiles.items(), strict=True):
        values, total = [p.value for p in points], style.floats([p.objective for p in points])
        axes.plot(
            values, total - np.nanmin(total), "o-", color=style.INK, ms=3, lw=2, label="Total"
        )
        for place, source in enumerate(points[0].components):
            own = style.floats([p.components[source] for p in points])
            own[np.isnan(total)] = np.nan
            axes.plot(
                values,
                own - np.nanmin(own),
                style.dashes(place),
                color=style.colour(place),
                label=style.plain(source),
            )
        axes.axhline(CONFLICT, color=style.GREY, lw=0.8)
        axes.set(xlabel=f"${symbols[name]}$", ylim=(None, min(axes.get_ylim()[1], 20)))
        style.amount_axis(axes, "Rise in negative log likelihood")
    style.legend(drawing)
    caption = (
        "Likelihood profiles, each line measured from its own lowest point. The total is under the "
        "grey line within the 95% interval."
    )
    alt = f"Profiles over {listing(found.profiles)}, for the total and each source of data."
    return style.finish(report, "profiles", drawing, caption, alt)


@style.styled
def jitter(report: Report) -> Figure | None:
    found = report.results.diagnostics
    if not (found and found.jitter):
        return None
    drawing, (axes,) = style.panels(height=2.0)
    axes.axhline(0, color=style.INK, lw=0.6)
    gaps = np.sort(style.floats(found.jitter))
    axes.axhspan(-BETTER_OPTIMUM, BETTER_OPTIMUM, color=style.BLUE, alpha=0.1, linewidth=0)
    axes.plot(np.arange(gaps.size) + 1, gaps, "o", color=style.BLUE, ms=4)
    if np.nanmax(np.abs([*gaps, 0])) > 10:
        axes.set_yscale("symlog", linthresh=1)
        axes.yaxis.set_major_formatter("{x:,g}")
    style.year_axis(axes, report, labelled=False)
    axes.set(
        xlabel="Start, from best to worst",
        ylabel="Gap in log likelihood",
        ylim=(np.nanmin([*gaps, 0]) - 1, 2 * np.nanmax([*gaps, 0.5])),
    )
    caption = "How much worse each start ends than the estimate. Those in the band found it again."
    alt = f"Dot plot of the objective reached from each of {gaps.size} starts."
    return style.finish(report, "jitter", drawing, caption, alt)


@style.styled
def self_test(report: Report) -> Figure | None:
    found = report.results.diagnostics
    values = sorted(filter(None, found.self_test), key=lambda v: v.estimate or 0) if found else []
    if not values:
        return None
    drawing, (axes,) = style.panels(height=2.4)
    estimate, lower, upper = 100 * style.floats([(v.estimate, v.lower, v.upper) for v in values]).T  # type: ignore[misc]
    places = np.arange(len(values)) + 1
    axes.vlines(places, lower, upper, style.BLUE, lw=1)
    axes.plot(places, estimate, "o", color=style.BLUE, ms=4, label="Estimate and 95% interval")
    axes.axhline(
        100 * (report.results.depletion.estimate[-1] or 0),
        color=style.INK,
        ls="--",
        lw=1,
        label="Truth",
    )
    style.year_axis(axes, report, labelled=False)
    axes.set_xlabel("Simulated data set, in order of its estimate")
    style.amount_axis(axes, "% of unfished")
    style.legend(drawing)
    caption = "Final biomass, as estimated from data that were simulated from the fit."
    alt = f"Estimates and intervals from {len(values)} simulated data sets, against the truth."
    return style.finish(report, "self-test", drawing, caption, alt)
