"""The catch-rate models: what they change, why, and how well they fit."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from scipy.special import ndtri

from analysis.blocks import Figure, literal
from analysis.figures import style
from analysis.figures.logbooks import lines, of_logbooks
from analysis.formatting import listing
from analysis.inputs.calendar import MONTHS
from analysis.logbook_results import IndexSummary, LogbookSummary, Rates
from analysis.report import Report

LEAST_INFLUENCE = 0.005


@of_logbooks
def nominal_and_standardised(report: Report, summary: LogbookSummary) -> Figure | None:
    charts = {
        index.name + " (unreliable)" * (index.status != "ok"): index.annual
        for index in summary.indices
    }
    caption = (
        "Annual catch rates before and after standardisation, each relative to its own mean. The "
        "band is the 95% interval."
    )
    return _compared(report, charts, "standardised", caption) if charts else None


@style.styled
def index_diagnostics(report: Report, number: int) -> list[Figure | None]:
    """The figures for one of `Assessment.fitted_indices`, counted from 1."""
    index = report.assessment.fitted_indices[number - 1]
    caption = (
        f"“{literal(index.name)}” by region, as the model predicts it, relative to each one's mean."
    )
    regions = (
        _compared(report, index.regional, f"regions-{number}", caption) if index.regional else None
    )
    return [
        _influence(report, index, number),
        _residuals(report, index, number),
        _fleet(report, index, number),
        regions,
    ]


def _compared(report: Report, charts: dict[str, Rates], label: str, caption: str) -> Figure:
    drawing, grid = style.panels(
        len(charts),
        2 if len(charts) in (2, 4) else 3,
        2.8 if len(charts) == 1 else 2.1,
        sharey=True,
    )
    for axes, (name, rates) in zip(grid, charts.items(), strict=True):
        table = pd.DataFrame(rates.model_dump(), dtype=float).set_index("time")
        table = table.reindex(np.arange(table.index.min(), table.index.max() + 1))
        axes.plot(
            table.nominal / table.nominal.mean(),
            ".--",
            ms=3,
            lw=1,
            color=style.ORANGE,
            label="Nominal",
        )
        table /= table.estimate.mean()
        axes.plot(table.estimate, ".-", ms=3, color=style.BLUE, label="Standardised")
        axes.fill_between(table.index, table.lower, table.upper, color=style.BLUE, alpha=0.2, lw=0)
        axes.set_title(style.plain(name))
        style.year_axis(axes, report, labelled=False, ticks=9 if len(grid) == 1 else 4)
    style.amount_axis(grid[0], "")
    drawing.supylabel("Relative catch rate")
    grid[-1].set_xlabel(style.year_label(report), loc="right" if len(grid) > 1 else "center")
    style.legend(drawing)
    alt = f"Line charts of nominal and standardised catch rate for {listing(charts)}."
    return style.finish(report, label, drawing, caption, alt, fitted=False)


def _influence(report: Report, index: IndexSummary, number: int) -> Figure | None:
    terms = index.influential(LEAST_INFLUENCE)
    if not terms:
        return None
    drawing, (axes,) = style.panels(height=2.9)
    lines(axes, report, terms, "Multiplier on the nominal rate")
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
    residuals = index.residuals
    drawing, grid = style.panels(2 + (len(residuals.by_month) > 1), 3, 2.3, sharey=True)
    _boxes(grid[0], residuals.by_year)
    style.year_axis(grid[0], report, labelled=False, ticks=4)
    grid[0].set(xlabel="Year", ylabel="Deviance residual")
    if len(grid) == 3:
        _boxes(grid[1], residuals.by_month)
        ticks = sorted(residuals.by_month)[:: 1 + len(residuals.by_month) // 5]
        grid[1].set_xticks(ticks, [MONTHS[month - 1][:3] for month in ticks])
        grid[1].set_xlabel("Month")
    normal = ndtri(np.arange(1, 100) / 100)
    grid[-1].plot(normal, normal, color=style.INK, lw=0.7)
    grid[-1].plot(normal, residuals.percentiles, ".", color=style.BLUE, ms=3)
    grid[-1].set_xlabel("Normal percentile (SD)")
    caption = (
        f"Residuals of “{literal(index.name)}”. Bars span the middle half and 90% of each group; "
        f"the "
        "last panel compares their percentiles with a normal distribution."
    )
    alt = "Box plots of residuals, and a quantile plot of them against the normal."
    return style.finish(report, f"rate-residuals-{number}", drawing, caption, alt, fitted=False)


def _boxes(axes: Axes, quantiles: dict[int, list[float]]) -> None:
    x, values = list(quantiles), np.reshape(list(quantiles.values()), (-1, 5)).T
    axes.axhline(0, color=style.INK, lw=0.7)
    axes.vlines(x, values[0], values[4], style.BLUE, lw=0.6)
    axes.vlines(x, values[1], values[3], style.BLUE, lw=min(70 / max(len(x), 1), 6))
    axes.plot(x, values[2], "_", color="white", ms=4)


def _fleet(report: Report, index: IndexSummary, number: int) -> Figure | None:
    if not index.fleet:
        return None
    drawing, grid = style.panels(1 + bool(index.power), 2, 2.7)
    years, (mean, sd) = list(index.fleet), np.array(list(index.fleet.values())).T
    grid[0].plot(years, np.exp(mean), color=style.INK)
    grid[0].fill_between(
        years, np.exp(mean - sd), np.exp(mean + sd), color=style.GREY, alpha=0.25, lw=0
    )
    style.year_axis(grid[0], report, labelled=False, ticks=6)
    style.amount_axis(grid[0], "Boat effect (multiplier)")
    grid[0].set_xlabel(style.year_label(report), loc="left")
    if index.power:
        lines(grid[1], report, index.power, "Relative fishing power")
    style.legend(drawing)
    caption = (
        f"The fleet behind “{literal(index.name)}”: the mean effect of the boats fishing in each "
        f"year, "
        "with one standard deviation either side"
    ) + (", and by region relative to its first year (right)." if index.power else ".")
    alt = "Line charts of the fleet's mean boat effect through the years."
    return style.finish(report, f"fleet-{number}", drawing, caption, alt, fitted=False)
