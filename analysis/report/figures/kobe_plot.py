"""The Kobe plot: biomass and fishing mortality, each over its level at MSY."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from analysis.core.estimates import Series
from analysis.core.formatting import decimals
from analysis.core.markup import Figure
from analysis.report.context import Report
from analysis.report.figures import style

LONGEST_ARM = 3.0
"""An axis reaches no further than this many times the highest estimate, to show an interval."""


@style.styled
def kobe(report: Report) -> Figure | None:
    """The path of F over F at MSY against biomass over biomass at MSY.

    None if stock size is not determined, or the results do not hold those ratios.
    """
    annual = report.lead.annual
    if not report.determined or "b_over_b_msy" not in annual:
        return None
    biomass = annual["b_over_b_msy"]
    fishing = annual["f_over_f_msy"]
    x = style.floats(biomass.estimate)
    y = style.floats(fishing.estimate)
    drawing, (axes,) = style.panels(height=3.9)
    _draw_quadrants(axes, right=_axis_end(biomass), top=_axis_end(fishing))
    axes.plot(x, y, color=style.GREY, lw=0.7)
    points = axes.scatter(x, y, c=biomass.year, cmap="cividis", s=18, zorder=3, clip_on=False)
    style.year_bar(drawing, points)

    # The first year, and the last with a cross for its two intervals.
    marker: dict[str, Any] = {
        "color": style.INK,
        "mfc": "white",
        "ms": 7,
        "zorder": 4,
        "clip_on": False,
    }
    axes.plot(x[0], y[0], "s", label=report.year(0), **marker)
    axes.plot(x[-1], y[-1], "D", label=report.year(-1), **marker)
    x_interval = style.floats([biomass.lower[-1], biomass.upper[-1]])
    y_interval = style.floats([fishing.lower[-1], fishing.upper[-1]])
    axes.plot(x_interval, [y[-1], y[-1]], color=style.INK, lw=1.1, label="95% intervals")
    axes.plot([x[-1], x[-1]], y_interval, color=style.INK, lw=1.1)

    axes.set_xlabel(f"{report.biomass} over its level at MSY")
    axes.set_ylabel("Fishing mortality over F at MSY")
    style.legend(drawing)
    caption = (
        "Kobe plot: fishing mortality against biomass, each over its level at MSY. At the upper "
        "left (red) the stock is below that level and is fished harder than MSY allows; at the "
        f"lower right (green) it is neither. {report.estimator.note} The cross shows those of the "
        "last year."
    )
    alt = (
        f"Path of the stock over four quadrants, ending with biomass at {decimals(2)(x[-1])} and "
        f"fishing mortality at {decimals(2)(y[-1])} times their levels at MSY."
    )
    return style.finish(report, "kobe", drawing, caption, alt)


def _axis_end(ratio: Series) -> float:
    """Where an axis ends: past every estimate, the last year's interval and a ratio of 2."""
    estimates = style.floats(ratio.estimate)
    highest = estimates[np.isfinite(estimates)].max(initial=1.0)
    last_upper = min(ratio.upper[-1] or 0, LONGEST_ARM * highest)
    return max(2.0, 1.05 * highest, 1.05 * last_upper)


def _draw_quadrants(axes: Axes, right: float, top: float) -> None:
    """Shade the four quadrants in their customary colours, and set the axes' limits."""
    quadrants: dict[str, tuple[list[float], float, float]] = {
        style.VERMILION: ([0, 1], 1, top),
        style.ORANGE: ([1, right], 1, top),
        style.YELLOW: ([0, 1], 0, 1),
        style.GREEN: ([1, right], 0, 1),
    }
    for ink, (span, bottom, upper) in quadrants.items():
        axes.fill_between(span, bottom, upper, color=ink, alpha=0.25, linewidth=0)
    axes.axhline(1, color=style.INK, lw=0.8, ls="--")
    axes.axvline(1, color=style.INK, lw=0.8, ls="--")
    axes.grid(visible=False)
    axes.set_xlim(0, right)
    axes.set_ylim(0, top)
