"""Figures of the catch-rate models: what they change, why, and how well they fit."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from scipy.special import ndtri

from analysis.core.formatting import listing
from analysis.core.markup import Figure, literal
from analysis.inputs.calendar import MONTHS
from analysis.report.context import Report
from analysis.report.figures import style
from analysis.report.figures.logbooks import lines, of_logbooks
from analysis.results.logbooks import SHOWN_QUANTILES, IndexSummary, LogbookSummary, Rates

LEAST_INFLUENCE = 0.005
"""A term is drawn only if it changes some year's catch rate by more than this share."""


@of_logbooks
def nominal_and_standardised(report: Report, summary: LogbookSummary) -> Figure | None:
    """Annual catch rates before and after standardisation. None if none was standardised."""
    if not summary.indices:
        return None
    charts = {}
    for index in summary.indices:
        title = index.name if index.status == "ok" else f"{index.name} (unreliable)"
        charts[title] = index.annual
    caption = (
        "Annual catch rates before and after standardisation, each relative to its own mean. The "
        "band is the 95% interval."
    )
    return _compared(report, charts, label="standardised", caption=caption)


@style.styled
def index_diagnostics(report: Report, number: int) -> list[Figure | None]:
    """The figures of one catch-rate model: influence, residuals, the fleet and the regions.

    `number` counts `Assessment.fitted_indices` from 1. A figure that does not apply is None.
    """
    index = report.assessment.fitted_indices[number - 1]
    return [
        _influence(report, index, number),
        _residuals(report, index, number),
        _fleet(report, index, number),
        _regions(report, index, number),
    ]


def _compared(report: Report, charts: dict[str, Rates], label: str, caption: str) -> Figure:
    """A panel of nominal and standardised rates for each entry of `charts`, under its title."""
    alone = len(charts) == 1
    drawing, grid = style.panels(
        len(charts),
        columns=2 if len(charts) in (2, 4) else 3,
        height=2.8 if alone else 2.1,
        sharey=True,
    )
    for axes, (title, rates) in zip(grid, charts.items(), strict=True):
        _draw_rates(axes, rates)
        axes.set_title(style.plain(title))
        style.year_axis(axes, report, labelled=False, ticks=9 if alone else 4)
    style.amount_axis(grid[0], label="")
    drawing.supylabel("Relative catch rate")
    grid[-1].set_xlabel(style.year_label(report), loc="center" if alone else "right")
    style.legend(drawing)
    alt = f"Line charts of nominal and standardised catch rate for {listing(charts)}."
    return style.finish(report, label, drawing, caption, alt, fitted=False)


def _draw_rates(axes: Axes, rates: Rates) -> None:
    """Draw nominal and standardised rates, each over its own mean and broken at missing years."""
    table = pd.DataFrame(rates.model_dump(), dtype=float).set_index("time")
    table = table.reindex(np.arange(table.index.min(), table.index.max() + 1))
    nominal = table.nominal / table.nominal.mean()
    relative = table / table.estimate.mean()
    axes.plot(nominal, ".--", ms=3, lw=1, color=style.ORANGE, label="Nominal")
    axes.plot(relative.estimate, ".-", ms=3, color=style.BLUE, label="Standardised")
    axes.fill_between(
        relative.index, relative.lower, relative.upper, color=style.BLUE, alpha=0.2, lw=0
    )


def _regions(report: Report, index: IndexSummary, number: int) -> Figure | None:
    """An index in each region. None if its model does not tell regions apart."""
    if not index.regional:
        return None
    caption = (
        f"“{literal(index.name)}” by region, as the model predicts it, relative to each one's mean."
    )
    return _compared(report, index.regional, label=f"regions-{number}", caption=caption)


def _influence(report: Report, index: IndexSummary, number: int) -> Figure | None:
    """Each term's yearly multiplier on the nominal rate. None if no term has any to speak of."""
    terms = index.influential(LEAST_INFLUENCE)
    if not terms:
        return None
    drawing, (axes,) = style.panels(height=2.9)
    lines(axes, report, terms, label="Multiplier on the nominal rate")
    axes.autoscale(axis="y")
    axes.axhline(1, color=style.INK, lw=0.7)
    axes.set_xlabel(style.year_label(report))
    style.legend(drawing)
    caption = (
        f"The influence of each term on “{literal(index.name)}”: its mean effect over each year's "
        "records, which standardisation divides out. Terms that never reach 0.5% are left off."
    )
    alt = f"Line chart of the yearly influence of {listing(terms)}."
    return style.finish(report, f"influence-{number}", drawing, caption, alt, fitted=False)


def _residuals(report: Report, index: IndexSummary, number: int) -> Figure:
    """A catch-rate model's residuals by year, by month if there are several, and by percentile."""
    residuals = index.residuals
    has_months = len(residuals.by_month) > 1
    drawing, grid = style.panels(3 if has_months else 2, columns=3, height=2.3, sharey=True)
    _draw_boxes(grid[0], residuals.by_year)
    style.year_axis(grid[0], report, labelled=False, ticks=4)
    grid[0].set(xlabel="Year", ylabel="Deviance residual")
    if has_months:
        _draw_boxes(grid[1], residuals.by_month)
        every = 1 + len(residuals.by_month) // 5
        ticks = sorted(residuals.by_month)[::every]
        grid[1].set_xticks(ticks, [MONTHS[month - 1][:3] for month in ticks])
        grid[1].set_xlabel("Month")
    normal = ndtri(np.arange(1, 100) / 100)  # the percentiles of a standard normal
    grid[-1].plot(normal, normal, color=style.INK, lw=0.7)
    grid[-1].plot(normal, residuals.percentiles, ".", color=style.BLUE, ms=3)
    grid[-1].set_xlabel("Normal percentile (SD)")
    caption = (
        f"Residuals of “{literal(index.name)}”. Bars span the middle half and 90% of each group; "
        "the last panel compares their percentiles with a normal distribution."
    )
    alt = "Box plots of residuals, and a quantile plot of them against the normal."
    return style.finish(report, f"rate-residuals-{number}", drawing, caption, alt, fitted=False)


def _draw_boxes(axes: Axes, quantiles: dict[int, list[float]]) -> None:
    """Draw a slim box plot at each year or month, from its `SHOWN_QUANTILES`."""
    x = list(quantiles)
    by_group = np.reshape(list(quantiles.values()), (-1, len(SHOWN_QUANTILES)))
    low, lower_quartile, median, upper_quartile, high = by_group.T
    box_width = min(70 / max(len(x), 1), 6)
    axes.axhline(0, color=style.INK, lw=0.7)
    axes.vlines(x, low, high, colors=style.BLUE, lw=0.6)
    axes.vlines(x, lower_quartile, upper_quartile, colors=style.BLUE, lw=box_width)
    axes.plot(x, median, "_", color="white", ms=4)


def _fleet(report: Report, index: IndexSummary, number: int) -> Figure | None:
    """The mean effect of the boats that fished in each year. None if the model has no boats."""
    if not index.fleet:
        return None
    drawing, grid = style.panels(2 if index.power else 1, columns=2, height=2.7)
    years = list(index.fleet)
    mean, sd = np.transpose(list(index.fleet.values()))  # on the log scale
    grid[0].plot(years, np.exp(mean), color=style.INK)
    grid[0].fill_between(
        years, np.exp(mean - sd), np.exp(mean + sd), color=style.GREY, alpha=0.25, lw=0
    )
    style.year_axis(grid[0], report, labelled=False, ticks=6)
    style.amount_axis(grid[0], "Boat effect (multiplier)")
    grid[0].set_xlabel(style.year_label(report), loc="left")
    caption = (
        f"The fleet behind “{literal(index.name)}”: the mean effect of the boats fishing in each "
        "year, with one standard deviation either side"
    )
    if index.power:
        lines(grid[1], report, index.power, label="Relative fishing power")
        caption += ", and by region relative to its first year (right)"
    style.legend(drawing)
    alt = "Line charts of the fleet's mean boat effect through the years."
    return style.finish(report, f"fleet-{number}", drawing, f"{caption}.", alt, fitted=False)
