"""The chains of the sampler."""

import numpy as np

from analysis.blocks import Figure
from analysis.figures import style
from analysis.formatting import listing
from analysis.models.parameters import Parameter
from analysis.report import Report

PER_FIGURE = 8
COORDINATES_PER_FIGURE = 32


@style.styled
def traces(report: Report) -> list[Figure]:
    """One figure for each page of parameters, leaving out recruitment deviations."""
    if report.results.posterior is None:
        return []
    chosen = [p for p in report.setup.parameters if p.estimated and not p.is_deviation]
    pages = [chosen[start : start + PER_FIGURE] for start in range(0, len(chosen), PER_FIGURE)]
    return [_page(report, page, number) for number, page in enumerate(pages, 1)]


@style.styled
def coordinate_traces(report: Report) -> list[Figure]:
    """The recruitment terms' draws, with the histogram of all chains beside each."""
    chosen = [p for p in report.setup.parameters if p.estimated and p.role == "deviation"]
    figures: list[Figure] = []
    for start in range(0, len(chosen) * bool(report.results.posterior), COORDINATES_PER_FIGURE):
        page = chosen[start : start + COORDINATES_PER_FIGURE]
        drawing, grid = style.panels(len(page), 4, 0.9, sharex=True)
        for parameter, axes in zip(page, grid, strict=True):
            chains = report.chains[parameter.name]
            for place, chain in enumerate(chains):
                axes.plot(chain, color=style.colour(place), lw=0.2, alpha=0.8, rasterized=True)
            counts, edges = np.histogram(chains, 20)
            length = chains.shape[1]
            axes.stairs(
                length * (1.02 + 0.3 * counts / counts.max()),
                edges,
                orientation="horizontal",
                baseline=1.02 * length,
                fill=True,
                color=style.GREY,
            )
            axes.set_title(f"${parameter.symbol}$", fontsize=8, pad=1)
            axes.set_xticks([0, length])
        drawing.supxlabel("Draw")
        caption = "Draws of the recruitment terms, one colour to a chain, with their histograms."
        alt = f"Trace plots and histograms for {page[0].name} to {page[-1].name}."
        figures.append(
            style.finish(report, f"coordinates-{len(figures) + 1}", drawing, caption, alt)
        )
    return figures


def _page(report: Report, parameters: list[Parameter], number: int) -> Figure:
    drawing, grid = style.panels(2 * len(parameters), 2, 0.95 if len(parameters) > 3 else 1.35)
    for parameter, trace, density in zip(parameters, grid[::2], grid[1::2], strict=True):
        chains = report.chains[parameter.name]
        edges = np.histogram_bin_edges(chains, 36)
        for place, chain in enumerate(chains):
            trace.plot(chain, color=style.colour(place), lw=0.3, alpha=0.8, rasterized=True)
            density.stairs(np.histogram(chain, edges)[0], edges, color=style.colour(place))
        estimate = report.results.parameters[parameter.name].estimate
        density.axvline(estimate or np.nan, color=style.INK, ls="--", lw=1)
        trace.set_ylabel(f"${parameter.symbol}$")
        density.set_yticks([])
    grid[-2].set_xlabel("Draw")
    grid[-1].set_xlabel("Value")
    caption = (
        "Each chain's draws in order (left) and as a histogram (right), one colour to a chain. "
        "The dashed line is the maximum likelihood estimate."
    )
    alt = f"Trace plots and histograms for {listing((p.name for p in parameters), PER_FIGURE)}."
    return style.finish(report, f"traces-{number}", drawing, caption, alt)
