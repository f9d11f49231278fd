"""Figures of what the fitted model expects, of its observations and of its parameters."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Drawing

from analysis.core.arrays import Array, Matrix
from analysis.core.estimates import Z_95
from analysis.core.formatting import decimals, listing
from analysis.core.markup import Figure
from analysis.inference.diagnostics.residuals import SeriesFit, by_series
from analysis.inputs.settings import Prior
from analysis.models.own_units import steepness_of
from analysis.report.context import Report
from analysis.report.figures import style


def _series_panels(report: Report, series: list[SeriesFit]) -> tuple[Drawing, list[Axes]]:
    """An empty panel for each series, with its title and an axis of years."""
    drawing, grid = style.panels(
        len(series),
        columns=2 if len(series) > 3 else 1,
        height=2.2 if len(series) == 1 else 1.6,
    )
    for axes, item in zip(grid, series, strict=True):
        axes.set_title(style.plain(item.name))
        style.year_axis(axes, report, labelled=axes is grid[-1], ticks=6)
    return drawing, grid


@style.styled
def one_step_residuals(report: Report) -> Figure | None:
    """Each series' one-step-ahead residuals over time. None without diagnostics."""
    diagnostics = report.results.diagnostics
    if diagnostics is None or not report.results.observations:
        return None
    series = by_series(report.results)
    drawing, grid = _series_panels(report, series)
    for axes, item in zip(grid, series, strict=True):
        rows = item.rows
        sparse = len(rows) <= style.MOST_LARGE_POINTS
        axes.axhline(0, color=style.INK, lw=0.8)
        axes.axhspan(-Z_95, Z_95, color=style.BLUE, alpha=0.08, linewidth=0)
        residuals = style.floats(diagnostics.one_step)[rows.index]
        axes.plot(rows.time, residuals, "o", color=style.BLUE, ms=3.5 if sparse else 1.6)
        axes.set_ylabel("Residual (SD)")
    caption = "One-step-ahead residuals, which are independent if the model is right."
    alt = "Scatter plots of each series' one-step-ahead residuals over time."
    return style.finish(report, "one-step", drawing, caption, alt)


@style.styled
def predictive(report: Report) -> Figure | None:
    """The observations against the range of their posterior replicates. None without those."""
    diagnostics = report.results.diagnostics
    if not (diagnostics and diagnostics.predictive):
        return None
    lower = style.floats(diagnostics.predictive.lower)
    upper = style.floats(diagnostics.predictive.upper)
    series = by_series(report.results)
    drawing, grid = _series_panels(report, series)
    for axes, item in zip(grid, series, strict=True):
        rows = item.rows
        sparse = len(rows) <= style.MOST_LARGE_POINTS
        axes.vlines(
            rows.time,
            lower[rows.index],
            upper[rows.index],
            colors=style.SKY,
            lw=3 if sparse else 1,
            label="95% of replicates",
        )
        axes.plot(
            rows.time,
            rows.observed,
            "o",
            color=style.INK,
            ms=3 if sparse else 1.2,
            label="Observed",
        )
        style.amount_axis(axes, "Biomass (t)" if item.kind == "biomass" else "Index")
    style.legend(drawing)
    caption = "The observations, against replicates drawn from the posterior."
    alt = "Each series' observations over time, with the range of its replicates."
    return style.finish(report, "predictive", drawing, caption, alt)


@style.styled
def prior_and_posterior(report: Report) -> Figure | None:
    """Each prior over a histogram of its posterior. None without priors or a posterior."""
    with_priors = [
        (parameter, parameter.prior)
        for parameter in report.setup.parameters
        if parameter.estimated and parameter.prior
    ]
    if not (with_priors and report.results.posterior):
        return None
    drawing, grid = style.panels(len(with_priors), columns=3, height=2.1)
    for axes, (parameter, prior) in zip(grid, with_priors, strict=True):
        draws = report.chains[parameter.name].ravel()
        symbol = parameter.symbol
        least, most = parameter.lower, parameter.upper
        if parameter.as_steepness:
            draws = np.array([steepness_of(xi) for xi in draws])
            symbol = "h"
            least, most = steepness_of(least), steepness_of(most)
        axes.hist(draws, bins=30, density=True, color=style.SKY, label="Posterior")

        # The curve covers the draws, and 3 SD of the prior as far as the bounds allow.
        lower = max(prior.mean - 3 * prior.sd, least)
        upper = min(prior.mean + 3 * prior.sd, most)
        values = np.linspace(min(lower, draws.min()), max(upper, draws.max()), 200)
        height = _prior_height(prior, values)
        density = height / height.mean() / np.ptp(values)
        axes.plot(values, density, color=style.INK, lw=1.2, label="Prior")
        axes.set(xlabel=f"${symbol}$", yticks=[])
    style.legend(drawing)
    caption = "Each prior, and its posterior."
    if report.determined and not report.posterior_leads:
        caption += " The posterior did not converge."
    names = listing(parameter.name for parameter, _ in with_priors)
    alt = f"Prior curves over posterior histograms for {names}."
    return style.finish(report, "priors", drawing, caption, alt)


def _prior_height(prior: Prior, values: Array) -> Array:
    """The prior's density at these values, up to a constant."""
    if prior.distribution == "normal":
        return np.exp(-0.5 * ((values - prior.mean) / prior.sd) ** 2)
    if prior.distribution == "beta":
        lower, upper = prior.limits
        share = np.clip((values - lower) / (upper - lower), 1e-12, 1 - 1e-12)
        first, second = prior.shapes
        log_height = (first - 1) * np.log(share) + (second - 1) * np.log1p(-share)
        return np.exp(log_height - log_height.max())
    positive = np.maximum(values, np.finfo(float).tiny)
    return np.exp(-0.5 * ((np.log(positive) - prior.log_mean) / prior.log_sd) ** 2) / positive


@style.styled
def correlations(report: Report) -> Figure | None:
    """A heat map of the correlations between estimates. None with fewer than two of them."""
    diagnostics = report.results.diagnostics
    if diagnostics is None or len(diagnostics.correlations) < 2:
        return None
    symbols = {parameter.name: parameter.symbol for parameter in report.setup.parameters}
    labels = [f"${symbols[name]}$" for name in diagnostics.correlations]
    matrix = np.array(list(diagnostics.correlations.values()))
    count = len(labels)
    crowded = count > 10

    # Each pair once. Below the diagonal, the first row and the last column are empty.
    below_diagonal = np.where(np.tri(count, k=-1), matrix, np.nan)[1:, :-1]
    drawing, (axes,) = style.panels(height=min(1.4 + 0.28 * count, 6))
    image = axes.imshow(below_diagonal, cmap="RdBu", vmin=-1, vmax=1, aspect="auto")
    _write_correlations(axes, below_diagonal, least=0.5 if crowded else 0)
    axes.set_xticks(range(count - 1), labels[:-1], rotation=90 if crowded else 0)
    axes.set_yticks(range(count - 1), labels[1:])
    axes.grid(visible=False)
    drawing.colorbar(image, label="Correlation", pad=0.02)
    caption = "Correlations between the estimates."
    if any(parameter.is_deviation for parameter in report.setup.parameters):
        caption = f"Correlations between the estimates, leaving out {report.renewal} deviations."
    alt = f"Heat map of the correlations among {count} parameters."
    return style.finish(report, "correlations", drawing, caption, alt)


def _write_correlations(axes: Axes, matrix: Matrix, least: float) -> None:
    """Write in its cell each correlation that is at least this strong."""
    for (row, column), value in np.ndenumerate(matrix):
        if abs(value) >= least:
            ink = "white" if abs(value) > 0.6 else style.INK
            text = decimals(2)(value)
            axes.text(column, row, text, ha="center", va="center", fontsize=6.5, color=ink)
