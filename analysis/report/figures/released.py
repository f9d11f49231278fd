"""Figures of the animals that are released: the fit to the data, and their weight by year."""

import numpy as np
from matplotlib.axes import Axes

from analysis.core.estimates import Z_95
from analysis.core.formatting import listing
from analysis.core.markup import Figure
from analysis.report.context import Report
from analysis.report.figures import style
from analysis.results import DiscardFit

_AXIS_LABELS = {"t": "Discards (t)", "numbers": "Animals released", "fraction": "Share released"}


@style.styled
def discard_fits(report: Report) -> Figure | None:
    """Observed and predicted discards, with a panel for each fleet and unit. None without any."""
    groups: dict[tuple[str, str], list[DiscardFit]] = {}
    for row in report.results.discards:
        groups.setdefault((row.fleet, row.unit), []).append(row)
    if not groups:
        return None
    drawing, grid = style.panels(
        len(groups), columns=2 if len(groups) > 2 else 1, height=2.6 if len(groups) == 1 else 2.0
    )
    for axes, ((fleet, unit), rows) in zip(grid, groups.items(), strict=True):
        _draw_fit(axes, rows)
        axes.set_title(style.plain(fleet))
        style.year_axis(axes, report, labelled=axes is grid[-1], ticks=5)
        style.amount_axis(axes, _AXIS_LABELS[unit])
    style.legend(drawing)
    caption = (
        "Observed discards, dead and alive, and the model's predictions by maximum likelihood. "
        "Bars span 95% of the stated error."
    )
    fleets = listing(dict.fromkeys(fleet for fleet, _ in groups))
    alt = f"Observed and predicted discards over time for {fleets}."
    return style.finish(report, "discard-fits", drawing, caption, alt)


def _draw_fit(axes: Axes, rows: list[DiscardFit]) -> None:
    """Draw one fleet's observations in one unit, with their errors and predictions."""
    time = [row.time for row in rows]
    observed = np.array([row.observed for row in rows])
    factors = np.exp(np.outer([-Z_95, Z_95], [row.sd for row in rows]))
    limits = observed * factors
    if rows[0].unit == "fraction":  # whose error is of the odds
        limits /= limits + 1 - observed
    axes.vlines(time, limits[0], limits[1], colors=style.GREY, lw=0.7)
    axes.plot(time, observed, "o", color=style.INK, ms=3, label="Observed")
    predicted = style.floats([row.predicted for row in rows])
    axes.plot(time, predicted, "_", color=style.BLUE, ms=8, mew=1.6, label="Model")


@style.styled
def discards(report: Report) -> Figure | None:
    """Each year's landings, dead discards and survivors. None unless the model follows discards."""
    annual = report.results.annual
    if "discards_t" not in annual or not report.determined:
        return None
    dead = style.floats(annual["dead_discards_t"].estimate)
    parts = [
        ("Landed", report.landed_t, style.BLUE),
        ("Released and died", dead, style.VERMILION),
        ("Released and lived", style.floats(annual["discards_t"].estimate) - dead, style.PALE_GREY),
    ]
    drawing, (axes,) = style.panels(height=2.6)
    below = np.zeros(dead.size)
    for label, weights, ink in parts:
        axes.bar(report.assessment.years, weights, bottom=below, color=ink, label=label)
        below = below + weights
    style.year_axis(axes, report)
    style.amount_axis(axes, "Caught (t)")
    style.legend(drawing)
    caption = "What became of the weight that all fleets caught, by maximum likelihood."
    alt = "Stacked bars of the weight landed, released dead and released alive in each year."
    return style.finish(report, "discards", drawing, caption, alt)
