"""Figures of the scenarios pooled, each with the headline beside it."""

import numpy as np
from matplotlib.axes import Axes

from analysis.core.arrays import Array
from analysis.core.formatting import chance, percent, with_interval
from analysis.core.markup import Figure
from analysis.report.context import Report
from analysis.report.figures import style
from analysis.report.figures.scenario_labels import footnotes
from analysis.report.scenario_views import Views, views

_BARS = 40
_SHARE_DRAWN = 0.995
"""The histogram ends at this quantile, since a long upper tail would squeeze the rest."""


@style.styled
def ensemble(report: Report) -> Figure | None:
    """The ensemble's biomass by year, over its members' own. None without an ensemble."""
    shown = views(report)
    if not (shown and shown.ensemble):
        return None
    pooled = shown.ensemble.depletion
    drawing, (axes,) = style.panels(height=3.5)
    for view in shown.members:
        path = view.annual["depletion"]
        levels = 100 * style.floats(path.estimate)
        axes.plot(path.year, levels, color=style.GREY, lw=0.5, alpha=0.7, label="Each member")
    style.band(axes, pooled.year, pooled, scale=100, label=shown.ensemble_name)
    if report.determined:
        lead = report.lead.depletion
        levels = 100 * style.floats(lead.estimate)
        axes.plot(lead.year, levels, "--", color=style.INK, lw=1.2, label=_headline_name(shown))
    style.target_and_limit(axes, report)
    style.year_axis(axes, report)
    style.amount_axis(axes, f"{report.biomass} (% of unfished)")
    style.legend(drawing, columns=3)
    caption = f"Biomass in {_described(shown)}: its median and central 95%."
    alt = (
        "Line chart of the ensemble's biomass by year, ending at "
        f"{with_interval(pooled.at(-1), percent)} of unfished."
    )
    return _finish(report, shown, Figure("ensemble", caption, alt, drawing))


@style.styled
def ensemble_final(report: Report) -> Figure | None:
    """The ensemble's distribution of final biomass, split at the limit and the target.

    None without an ensemble, or if the results do not hold its distribution.
    """
    shown = views(report)
    if not (shown and shown.ensemble and shown.ensemble.between is not None):
        return None
    pooled = shown.ensemble
    values = 100 * style.floats(pooled.final_quantiles)
    limit = 100 * report.advice.limit_depletion
    target = 100 * report.advice.target_depletion
    end = max(100, float(np.nanquantile(values, _SHARE_DRAWN)))
    zones = [
        (f"Below the limit: {chance(pooled.below_limit)}", 0, limit, style.VERMILION),
        (f"Between: {chance(pooled.between)}", limit, target, style.ORANGE),
        (f"Above the target: {chance(pooled.above_target)}", target, end, style.GREEN),
    ]
    drawing, (axes,) = style.panels(height=3.0)
    for label, start, stop, ink in zones:
        bars = max(1, round(_BARS * (stop - start) / end))
        _draw_bars(axes, values, np.linspace(start, stop, bars + 1), label, ink)
    axes.axvline(
        np.nanmedian(values), color=style.BLUE, label=f"Median of the {shown.ensemble_name.lower()}"
    )
    if report.headline.depletion.estimate is not None:
        now = 100 * report.headline.depletion.estimate
        axes.axvline(now, color=style.INK, ls="--", lw=1.2, label=_headline_name(shown))
    axes.set_xlim(left=0)
    axes.set_xlabel(f"{report.biomass} in {report.year(-1)} (% of unfished)")
    style.amount_axis(axes, "Density (% per point)")
    style.legend(drawing, columns=3)
    caption = (
        f"Final biomass in {_described(shown)}. The colours change at the limit "
        f"({percent(limit / 100)}) and the target ({percent(target / 100)})."
    )
    alt = f"Histogram of final biomass. {'. '.join(label for label, *_ in zones)}."
    return _finish(report, shown, Figure("ensemble-final", caption, alt, drawing))


def _draw_bars(axes: Axes, values: Array, edges: Array, label: str, ink: str) -> None:
    """Draw part of a histogram, in which a bar's area is its chance in per cent."""
    counts, _ = np.histogram(values, edges)
    widths = np.diff(edges)
    heights = 100 * counts / values.size / widths
    axes.bar(edges[:-1], heights, widths, align="edge", color=ink, alpha=0.6, label=label)


def _headline_name(shown: Views) -> str:
    return f"Headline (base case){shown.each[0].mark}"


def _described(shown: Views) -> str:
    pooled = "posteriors" if shown.sampled else "confidence distributions"
    return f"the ensemble of {len(shown.members)} scenarios' {pooled}"


def _finish(report: Report, shown: Views, figure: Figure) -> Figure:
    """Add what the ensemble and the headline rest on, and then the report's own caveats."""
    names = (shown.ensemble_name, _headline_name(shown))
    footnotes(figure.drawing, shown.notes(*names))
    caption = shown.caption(f"{figure.caption} No advice is drawn from it.", *names)
    return style.finish(report, figure.label, figure.drawing, caption, figure.alt)
