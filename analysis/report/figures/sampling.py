"""Figures of the chains of the sampler."""

import numpy as np
from matplotlib.axes import Axes

from analysis.core.arrays import Matrix
from analysis.core.formatting import listing
from analysis.core.markup import Figure
from analysis.models.parameters import Parameter
from analysis.report.context import Report
from analysis.report.figures import style

PER_FIGURE = 8
COORDINATES_PER_FIGURE = 32


@style.styled
def traces(report: Report) -> list[Figure]:
    """Trace plots and histograms of the estimated parameters, other than recruitment deviations.

    There are as many figures as the parameters need, and none without a posterior.
    """
    if report.results.posterior is None:
        return []
    parameters = [
        parameter
        for parameter in report.setup.parameters
        if parameter.estimated and not parameter.is_deviation
    ]
    pages = style.pages(parameters, PER_FIGURE)
    return [_page_of_traces(report, page, number) for number, page in enumerate(pages, start=1)]


def _page_of_traces(report: Report, parameters: list[Parameter], number: int) -> Figure:
    """One figure, with a row for each parameter: its traces, then each chain's histogram."""
    height = 0.95 if len(parameters) > 3 else 1.35
    drawing, grid = style.panels(2 * len(parameters), columns=2, height=height)
    for parameter, trace, histogram in zip(parameters, grid[::2], grid[1::2], strict=True):
        chains = report.chains[parameter.name]
        edges = np.histogram_bin_edges(chains, bins=36)
        for place, chain in enumerate(chains):
            trace.plot(chain, color=style.colour(place), lw=0.3, alpha=0.8, rasterized=True)
            counts, _ = np.histogram(chain, bins=edges)
            histogram.stairs(counts, edges, color=style.colour(place))
        estimate = report.results.parameters[parameter.name].estimate
        histogram.axvline(estimate or np.nan, color=style.INK, ls="--", lw=1)
        trace.set_ylabel(f"${parameter.symbol}$")
        histogram.set_yticks([])
    grid[-2].set_xlabel("Draw")
    grid[-1].set_xlabel("Value")
    caption = (
        "Each chain's draws in order (left) and as a histogram (right), one colour to a chain. "
        "The dashed line is the maximum likelihood estimate."
    )
    names = listing([parameter.name for parameter in parameters], most=PER_FIGURE)
    alt = f"Trace plots and histograms for {names}."
    return style.finish(report, f"traces-{number}", drawing, caption, alt)


@style.styled
def coordinate_traces(report: Report) -> list[Figure]:
    """Small trace plots of the terms of the recruitment deviations, each with its histogram.

    There are as many figures as the terms need, and none without a posterior.
    """
    if report.results.posterior is None:
        return []
    terms = [
        parameter
        for parameter in report.setup.parameters
        if parameter.estimated and parameter.role == "deviation"
    ]
    pages = style.pages(terms, COORDINATES_PER_FIGURE)
    return [_page_of_terms(report, page, number) for number, page in enumerate(pages, start=1)]


def _page_of_terms(report: Report, terms: list[Parameter], number: int) -> Figure:
    """One figure, with a panel for each of these recruitment terms."""
    drawing, grid = style.panels(len(terms), columns=4, height=0.9, sharex=True)
    for axes, term in zip(grid, terms, strict=True):
        _draw_traces_and_histogram(axes, report.chains[term.name])
        axes.set_title(f"${term.symbol}$", fontsize=8, pad=1)
    drawing.supxlabel("Draw")
    caption = "Draws of the recruitment terms, one colour to a chain, with their histograms."
    alt = f"Trace plots and histograms for {terms[0].name} to {terms[-1].name}."
    return style.finish(report, f"coordinates-{number}", drawing, caption, alt)


def _draw_traces_and_histogram(axes: Axes, chains: Matrix) -> None:
    """Draw each chain in order, and beyond the last draw a sideways histogram of them all."""
    for place, chain in enumerate(chains):
        axes.plot(chain, color=style.colour(place), lw=0.2, alpha=0.8, rasterized=True)
    counts, edges = np.histogram(chains, bins=20)
    draws = chains.shape[1]
    axes.stairs(
        draws * (1.02 + 0.3 * counts / counts.max()),
        edges,
        orientation="horizontal",
        baseline=1.02 * draws,
        fill=True,
        color=style.GREY,
    )
    axes.set_xticks([0, draws])
