"""Figures of the model against its observations of abundance."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from analysis.core.estimates import Z_95
from analysis.core.formatting import listing
from analysis.core.markup import Figure
from analysis.inference.diagnostics.residuals import by_series
from analysis.report.context import Report
from analysis.report.figures import style


@style.styled
def fits(report: Report) -> Figure | None:
    """Observed and predicted abundance over time, with a panel for each series, if any."""
    series = by_series(report.results)
    if not series:
        return None
    drawing, grid = style.panels(
        len(series),
        columns=2 if len(series) > 4 else 1,
        height=2.8 if len(series) == 1 else 2.0,
    )
    for axes, item in zip(grid, series, strict=True):
        _draw_observed(axes, item.rows)
        _draw_predicted(axes, item.rows)
        unit = "Biomass (t)" if item.kind == "biomass" else report.assessment.index_unit(item.name)
        axes.set_title(style.plain(item.name))
        style.year_axis(axes, report, labelled=axes is grid[-1])
        style.amount_axis(axes, style.plain(unit))
    style.legend(drawing)
    caption = "Observed abundance and the model's predictions, by maximum likelihood."
    if any(_is_sparse(item.rows) for item in series):
        caption += " Bars span 95% of the error that the model allows."
    alt = f"Observed points and the predicted line for {listing(item.name for item in series)}"
    if any(item.within_years for item in series):
        alt += ", by step"
    return style.finish(report, "fits", drawing, caption, f"{alt}.")


def _is_sparse(rows: pd.DataFrame) -> bool:
    """Whether a series has few enough observations for large points and error bars."""
    return len(rows) <= style.MOST_LARGE_POINTS


def _draw_observed(axes: Axes, rows: pd.DataFrame) -> None:
    """Draw a series' observations, with bars for their lognormal error if there is room."""
    sparse = _is_sparse(rows)
    if sparse:
        factor = np.exp(Z_95 * rows.sd)
        lower = rows.observed / factor
        upper = rows.observed * factor
        axes.vlines(rows.time, lower, upper, colors=style.GREY, lw=0.7)
    size = 3 if sparse else 1.6
    axes.plot(rows.time, rows.observed, "o", color=style.INK, ms=size, label="Observed")


def _draw_predicted(axes: Axes, rows: pd.DataFrame) -> None:
    """Draw a series' predictions as a line, broken over years that have no observation."""
    sparse = _is_sparse(rows)
    gaps = np.flatnonzero(np.diff(rows.year) > 1) + 1
    may_have_lone_points = gaps.size > 0 or len(rows) < 2
    axes.plot(
        np.insert(rows.time.to_numpy(), gaps, np.nan),
        np.insert(rows.predicted.to_numpy(), gaps, np.nan),
        ".-" if may_have_lone_points else "-",
        color=style.BLUE,
        lw=1.5 if sparse else 0.9,
        ms=5 if sparse else 0,
        label="Model",
    )


@style.styled
def residuals(report: Report) -> Figure | None:
    """Standardised residuals of abundance over time, with a panel for each series, if any."""
    series = by_series(report.results)
    if not series:
        return None
    drawing, grid = style.panels(
        len(series),
        columns=2 if len(series) > 4 else 1,
        height=2.3 if len(series) == 1 else 1.7,
        sharey=True,
    )
    for axes, item in zip(grid, series, strict=True):
        rows = item.rows
        axes.axhline(0, color=style.INK, lw=0.8)
        axes.axhspan(-Z_95, Z_95, color=style.BLUE, alpha=0.08, linewidth=0)
        if item.within_years:
            axes.plot(rows.time, rows.residual, ".", color=style.GREY, ms=2.5, label="Residual")
            means = rows.groupby("year").residual.mean().reindex(report.assessment.years)
            axes.plot(means, ".-", color=style.BLUE, label="Annual mean")
        else:
            axes.vlines(rows.time, 0, rows.residual, colors=style.BLUE, lw=0.8)
            axes.plot(rows.time, rows.residual, "o", color=style.BLUE, ms=3.5)
        axes.set_title(style.plain(item.name))
        axes.set_ylabel("Residual (SD)")
        style.year_axis(axes, report, labelled=axes is grid[-1])
    style.legend(drawing)
    caption = (
        "Residuals: the log of observed over predicted, in standard deviations. "
        "If the model is right, about 95% fall in the shaded band, with no runs to one side."
    )
    alt = f"Standardised residuals over time for {listing(item.name for item in series)}."
    return style.finish(report, "residuals", drawing, caption, alt)
