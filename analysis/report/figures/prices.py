"""Figures of what turns a catch into money: its prices, and the conversion of effort."""

import numpy as np
from matplotlib.axes import Axes

from analysis.core.arrays import Array
from analysis.core.formatting import listing
from analysis.core.markup import Figure
from analysis.inputs.calendar import MONTHS
from analysis.inputs.settings.economics import Effort
from analysis.report.context import Report
from analysis.report.figures import style
from analysis.report.figures.money import grade_names
from analysis.results.economics import EconomicResults


@style.styled
def beach_prices(report: Report) -> Figure | None:
    """The mean price of each year's catch, and the prices by grade or by month that make it up.

    None without economics, or if there is only one price.
    """
    economics = report.results.economics
    if economics is None or "catch_t" not in economics.fleets[0].history:
        return None
    prices = report.economics.prices
    by_month = any(len(set(price.per_kg)) > 1 for price in prices)
    if len(prices) == 1 and not by_month:
        return None

    drawing, grid = style.panels(2 if by_month else 1, columns=2, height=2.8, sharey=True)
    years = report.assessment.years
    grid[0].plot(years, _mean_price(economics), "o-", color=style.INK, ms=3, label="Whole catch")
    style.year_axis(grid[0], report, ticks=6 if by_month else 9)
    for place, (name, price) in enumerate(zip(grade_names(report), prices, strict=True)):
        x = range(12) if by_month else years
        y = price.per_kg if by_month else [price.per_kg[0]] * len(years)
        grid[-1].plot(x, y, style.dashes(place), color=style.colour(place), label=name)
    if by_month:
        grid[1].set_xticks(range(0, 12, 3), [month[:3] for month in MONTHS[::3]])
        grid[1].set_xlabel("Month")
    grid[0].set_ylim(top=1.15 * max(max(price.per_kg) for price in prices))
    style.amount_axis(grid[0], style.plain(f"Price of a kg ({report.economics.currency})"))
    style.legend(drawing)
    caption = (
        "The prices that are assumed in every year, and the mean price of the modelled catch. The "
        "mean moves only with the sizes caught and the season of the catch."
    )
    alt = "Line chart of the mean price of the catch by year, with the price of each grade."
    return style.finish(report, "prices", drawing, caption, alt)


def _mean_price(economics: EconomicResults) -> Array:
    """By year, the revenue from a kg that the fleets with costs landed. NaN without a catch."""
    revenue = style.floats(economics.history["revenue"])
    landed_kg = 1000 * sum(style.floats(fleet.history["catch_t"]) for fleet in economics.fleets)
    return revenue / np.where(landed_kg > 0, landed_kg, np.nan)


@style.styled
def effort_conversion(report: Report) -> Figure | None:
    """Each fleet's effort in its own unit, against catch over catch rate.

    None without economics, or if no fleet's effort needs converting.
    """
    economics = report.results.economics
    if economics is None:
        return None
    lines = {name: costs.effort for name, costs in report.economics.fleets.items()}
    fleets = [f for f in economics.fleets if lines[f.name].least or not lines[f.name].is_plain]
    if not fleets:
        return None
    drawing, grid = style.panels(len(fleets), columns=2, height=2.8)
    for axes, fleet in zip(grid, fleets, strict=True):
        _draw_conversion(axes, lines[fleet.name], style.floats(fleet.history["effort"]))
        axes.set_title(style.plain(fleet.name))
    style.legend(drawing)
    caption = (
        "The assumed conversion from the model's effort to the unit in which costs are given. The "
        "points are modelled and not observed, and leave out years at the least effort."
    )
    alt = f"Line chart of converted effort for {listing(fleet.name for fleet in fleets)}."
    return style.finish(report, "effort-conversion", drawing, caption, alt)


def _draw_conversion(axes: Axes, line: Effort, effort: Array) -> None:
    """Draw the conversion in thousands, and on it each year's `effort` that is above the least."""
    above = effort[effort > max(line.least, line.intercept)]
    relative = ((above - line.intercept) / line.slope) ** (1 / line.power)
    widest = relative.max() if relative.size else (2 * line.least / line.slope) ** (1 / line.power)
    x = np.linspace(0, 1.1 * widest, 400)
    y = np.maximum(line.intercept + line.slope * x**line.power, line.least)
    axes.plot(x / 1000, y / 1000, color=style.GREY, label="Conversion")
    axes.plot(relative / 1000, above / 1000, "o", color=style.BLUE, ms=4, label="Years assessed")
    axes.set_xlim(left=0)
    axes.set_xlabel("Catch in kg over catch rate (thousands)")
    style.amount_axis(axes, style.plain(f"Effort (thousand {line.unit})"))
