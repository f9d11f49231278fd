"""The model against its observations."""

import numpy as np

from analysis.blocks import Figure
from analysis.diagnostics.residuals import by_series
from analysis.estimates import Z_95
from analysis.figures import style
from analysis.formatting import listing
from analysis.report import Report


@style.styled
def fits(report: Report) -> Figure:
    series = by_series(report.results)
    dense = any(item.within_years for item in series)
    drawing, grid = style.panels(
        len(series), 1 + (len(series) > 4), 2.8 if len(series) == 1 else 2.0
    )
    for axes, item in zip(grid, series, strict=True):
        rows, sparse = item.rows, len(item.rows) <= 80
        if sparse:
            factor = np.exp(Z_95 * rows.sd)
            axes.vlines(
                rows.time, rows.observed / factor, rows.observed * factor, style.GREY, lw=0.7
            )
        axes.plot(
            rows.time,
            rows.observed,
            "o",
            color=style.INK,
            ms=3 if sparse else 1.6,
            label="Observed",
        )
        gaps = np.flatnonzero(np.diff(rows.year) > 1) + 1
        time, predicted = (
            np.insert(rows[c].to_numpy(), gaps, np.nan) for c in ("time", "predicted")
        )
        axes.plot(
            time,
            predicted,
            ".-" if gaps.size or len(rows) < 2 else "-",
            color=style.BLUE,
            lw=1.5 if sparse else 0.9,
            ms=5 if sparse else 0,
            label="Model",
        )
        unit = "Biomass (t)" if item.kind == "biomass" else report.assessment.index_unit(item.name)
        axes.set_title(style.plain(item.name))
        style.year_axis(axes, report, labelled=axes is grid[-1])
        style.amount_axis(axes, style.plain(unit))
    style.legend(drawing)
    bars = any(len(item.rows) <= 80 for item in series)
    caption = "Observed abundance and the model's predictions." + (
        " Bars span 95% of the error that the model allows." * bars
    )
    alt = f"Observed points and the predicted line for {listing(item.name for item in series)}"
    return style.finish(report, "fits", drawing, caption, alt + (", by step." if dense else "."))


@style.styled
def residuals(report: Report) -> Figure:
    series = by_series(report.results)
    drawing, grid = style.panels(
        len(series), 1 + (len(series) > 4), 2.3 if len(series) == 1 else 1.7, sharey=True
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
            axes.vlines(rows.time, 0, rows.residual, style.BLUE, lw=0.8)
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
