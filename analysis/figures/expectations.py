"""What the fitted model expects, of its observations and of its parameters."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Drawing

from analysis.blocks import Figure
from analysis.diagnostics.residuals import by_series
from analysis.estimates import Z_95
from analysis.figures import style
from analysis.formatting import decimals, listing
from analysis.report import Report


def _each_series(report: Report) -> tuple[Drawing, Iterator[tuple[Axes, pd.DataFrame]]]:
    series = by_series(report.results)
    drawing, grid = style.panels(len(series), 1 + (len(series) > 3), 1.6 + 0.6 * (len(series) == 1))
    for axes, item in zip(grid, series, strict=True):
        axes.set_title(style.plain(item.name))
        style.year_axis(axes, report, labelled=axes is grid[-1], ticks=6)
    return drawing, zip(grid, (item.rows for item in series), strict=True)


@style.styled
def one_step_residuals(report: Report) -> Figure | None:
    if (found := report.results.diagnostics) is None:
        return None
    drawing, series = _each_series(report)
    for axes, rows in series:
        axes.axhline(0, color=style.INK, lw=0.8)
        axes.axhspan(-Z_95, Z_95, color=style.BLUE, alpha=0.08, linewidth=0)
        residuals = style.floats(found.one_step)[rows.index]
        axes.plot(rows.time, residuals, "o", color=style.BLUE, ms=3.5 if len(rows) <= 80 else 1.6)
        axes.set_ylabel("Residual (SD)")
    caption = "One-step-ahead residuals, which are independent if the model is right."
    alt = "Scatter plots of each series' one-step-ahead residuals over time."
    return style.finish(report, "one-step", drawing, caption, alt)


@style.styled
def predictive(report: Report) -> Figure | None:
    found = report.results.diagnostics
    if not (found and found.predictive):
        return None
    drawing, series = _each_series(report)
    for axes, rows in series:
        lower, upper = (
            style.floats(v)[rows.index] for v in (found.predictive.lower, found.predictive.upper)
        )
        sparse = len(rows) <= 80
        axes.vlines(
            rows.time, lower, upper, style.SKY, lw=3 if sparse else 1, label="95% of replicates"
        )
        axes.plot(
            rows.time,
            rows.observed,
            "o",
            color=style.INK,
            ms=3 if sparse else 1.2,
            label="Observed",
        )
        style.amount_axis(axes, "Biomass (t)" if rows.kind.iloc[0] == "biomass" else "Index")
    style.legend(drawing)
    caption = "The observations, against replicates drawn from the posterior."
    alt = "Each series' observations over time, with the range of its replicates."
    return style.finish(report, "predictive", drawing, caption, alt)


@style.styled
def prior_and_posterior(report: Report) -> Figure | None:
    chosen = [(p, p.prior) for p in report.setup.parameters if p.estimated and p.prior]
    if not (chosen and report.results.posterior):
        return None
    drawing, grid = style.panels(len(chosen), 3, 2.1)
    for axes, (parameter, prior) in zip(grid, chosen, strict=True):
        draws = report.chains[parameter.name].ravel()
        axes.hist(draws, 30, density=True, color=style.SKY, label="Posterior")
        lower, upper = (
            max(prior.mean - 3 * prior.sd, parameter.lower),
            min(prior.mean + 3 * prior.sd, parameter.upper),
        )
        values = np.linspace(min(lower, draws.min()), max(upper, draws.max()), 200)
        density = np.exp(-0.5 * ((values - prior.mean) / prior.sd) ** 2)
        axes.plot(
            values,
            density / density.mean() / np.ptp(values),
            color=style.INK,
            lw=1.2,
            label="Prior",
        )
        axes.set(xlabel=f"${parameter.symbol}$", yticks=[])
    style.legend(drawing)
    alt = f"Prior curves over posterior histograms for {listing(p.name for p, _ in chosen)}."
    return style.finish(report, "priors", drawing, "Each prior, and its posterior.", alt)


@style.styled
def correlations(report: Report) -> Figure | None:
    found = report.results.diagnostics
    if not (found and len(found.correlations) > 1):
        return None
    symbols = {p.name: f"${p.symbol}$" for p in report.setup.parameters}
    labels, values = (
        [symbols[name] for name in found.correlations],
        np.array([*found.correlations.values()]),
    )
    count = len(labels)
    drawing, (axes,) = style.panels(height=min(1.4 + 0.28 * count, 6))
    shown = np.where(np.tri(count, k=-1), values, np.nan)[1:, :-1]
    image = axes.imshow(shown, cmap="RdBu", vmin=-1, vmax=1, aspect="auto")
    for (row, column), value in np.ndenumerate(shown):
        if abs(value) >= (0.5 if count > 10 else 0):
            ink = "white" if abs(value) > 0.6 else style.INK
            axes.text(
                column, row, decimals(2)(value), ha="center", va="center", fontsize=6.5, color=ink
            )
    axes.set_xticks(range(count - 1), labels[:-1], rotation=90 * (count > 10))
    axes.set_yticks(range(count - 1), labels[1:])
    axes.grid(visible=False)
    drawing.colorbar(image, label="Correlation", pad=0.02)
    caption = "Correlations between the estimates, leaving out recruitment deviations."
    return style.finish(
        report,
        "correlations",
        drawing,
        caption,
        f"Heat map of the correlations among {count} parameters.",
    )
