"""The strategies through time, in their last year, and over the grid of limits."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from analysis.blocks import Figure
from analysis.economic_results import MEDIAN, QUANTILES, EvaluationResults, Spread
from analysis.figures import style
from analysis.figures.money import grade_names, scaled
from analysis.report import Report

SHOWN = ("catch_t", "catch_rate", "effort", "cost", "revenue", "profit", "biomass_t", "spawning")
BOXES = "Boxes hold half of the replicates, and whiskers 90%."


def _past(
    axes: Axes, report: Report, key: str, scale: float, ink: str = style.INK, label: str = ""
) -> None:
    assert report.results.economics
    axes.plot(
        report.assessment.years,
        scale * style.floats(report.results.economics.history[key]),
        color=ink,
        lw=1.1,
        label=label,
    )
    style.year_axis(axes, report, labelled=False, ticks=5)


def _fan(axes: Axes, years: list[int], spreads: Any, ink: str, *, labelled: bool = True) -> None:
    axes.fill_between(
        years,
        spreads[:, 0],
        spreads[:, -1],
        color=ink,
        alpha=0.2,
        linewidth=0,
        label="90% of replicates" * labelled,
    )
    axes.plot(years, spreads[:, MEDIAN], color=ink, lw=1.2, label="Median" * labelled)
    axes.plot(
        years,
        spreads[:, QUANTILES.index(0.2)],
        ":",
        color=ink,
        lw=1,
        label="80% are above" * labelled,
    )


def _boxes(
    axes: Axes,
    spreads: Sequence[Spread],
    scale: float,
    places: Any,
    ink: str,
    width: float = 0.6,
    label: str = "",
) -> None:
    keys = ("whislo", "", "q1", "med", "q3", "whishi")
    boxes = [dict(zip(keys, scale * style.floats(own), strict=True)) for own in spreads]
    look: dict[str, Any] = {
        "boxprops": {"facecolor": ink, "linewidth": 0.5},
        "medianprops": {"color": style.INK},
        "whiskerprops": {"linewidth": 0.6},
    }
    axes.bxp(
        boxes,
        places,
        widths=width,
        orientation="horizontal",
        patch_artist=True,
        showfliers=False,
        showcaps=False,
        manage_ticks=False,
        label=label or None,
        **look,
    )


def _names(axes: Axes, names: list[str]) -> None:
    axes.set_yticks(range(len(names)), list(map(style.plain, names)))
    axes.set_ylim(len(names) - 0.4, -0.6)


@style.styled
def revenue_by_grade(report: Report) -> Figure | None:
    found = report.results.evaluation
    if not (found and report.economics.grades_kg):
        return None
    drawing, (axes,) = style.panels(height=3.0)
    (scale, label), first = scaled(report, "revenue"), found.strategies[0]
    lines = {"revenue": "Total"} | {
        f"revenue:{n}": name for n, name in enumerate(grade_names(report))
    }
    for place, (key, name) in enumerate(lines.items()):
        _past(axes, report, key, scale, style.colour(place), name)
        _fan(
            axes,
            found.year,
            scale * np.array(first.paths[key], float),
            style.colour(place),
            labelled=False,
        )
    style.year_axis(axes, report)
    style.amount_axis(axes, label)
    style.legend(drawing)
    caption = "Revenue by grade, at constant prices, and its projection under the first strategy."
    return style.finish(
        report,
        "grades",
        drawing,
        caption,
        "Line chart of past and projected revenue for each grade of weight.",
    )


def _through_time(report: Report, found: EvaluationResults, *, fan: bool) -> Any:
    drawing, grid = style.panels(len(SHOWN), 2, 1.55, sharex=True)
    for axes, key in zip(grid, SHOWN, strict=True):
        scale, label = scaled(report, key)
        _past(axes, report, key, scale)
        for place, item in enumerate(found.strategies[: 1 if fan else None]):
            spreads = scale * np.array(item.paths[key], float)
            if fan:
                _fan(axes, found.year, spreads, style.BLUE)
            else:
                axes.plot(
                    found.year,
                    spreads[:, MEDIAN],
                    style.dashes(place),
                    color=style.colour(place),
                    lw=1.1,
                    label=style.plain(item.name),
                )
        axes.set(title=label, ylim=(min(axes.get_ylim()[0], 0), None))
    grid[-2].set_xlabel(style.year_label(report), loc="left")
    style.legend(drawing, 3)
    return drawing


@style.styled
def first_strategy(report: Report) -> Figure | None:
    if (found := report.results.evaluation) is None:
        return None
    alt = "Eight charts of catch, catch rate, effort, money and the stock, each ending in a fan."
    return style.finish(
        report,
        "fans",
        _through_time(report, found, fan=True),
        "The past, and the projection of the first strategy.",
        alt,
    )


@style.styled
def strategy_medians(report: Report) -> Figure | None:
    found = report.results.evaluation
    if found is None or len(found.strategies) < 2:
        return None
    alt = (
        "Eight charts of catch, catch rate, effort, money and the stock, with a line for each "
        "strategy."
    )
    return style.finish(
        report,
        "medians",
        _through_time(report, found, fan=False),
        "The past, and the median projection of each strategy.",
        alt,
    )


@style.styled
def strategy_boxes(report: Report) -> Figure | None:
    if (found := report.results.evaluation) is None:
        return None
    keys, count = ("npv", *SHOWN[1:]), len(found.strategies)
    drawing, grid = style.panels(len(keys), 2, 0.6 + 0.16 * count, sharey=True)
    for axes, key in zip(grid, keys, strict=True):
        scale, label = scaled(report, key)
        _boxes(
            axes,
            [s.npv if key == "npv" else s.paths[key][-1] for s in found.strategies],
            scale,
            range(count),
            style.SKY,
        )
        axes.set_title(label)
    _names(grid[0], [item.name for item in found.strategies])
    caption = (
        f"Net present value, and the outcomes in "
        f"{report.assessment.calendar.label(found.year[-1])}. {BOXES}"
    )
    return style.finish(
        report, "boxes", drawing, caption, "Box plots of eight outcomes for each strategy."
    )


@style.styled
def sensitivities(report: Report) -> Figure | None:
    found = report.results.evaluation
    if not (found and found.strategies[0].sensitivities):
        return None
    cases = {"As assumed": [s.npv for s in found.strategies]}
    cases |= {
        name: [s.sensitivities[name] for s in found.strategies]
        for name in found.strategies[0].sensitivities
    }
    count, (scale, label) = len(found.strategies), scaled(report, "npv")
    drawing, grid = style.panels(len(cases), 3, 0.8 + 0.17 * count, sharex=True, sharey=True)
    for axes, (name, spreads) in zip(grid, cases.items(), strict=True):
        _boxes(axes, spreads, scale, range(count), style.SKY)
        axes.set_title(name)
    _names(grid[0], [item.name for item in found.strategies])
    drawing.supxlabel(label)
    caption = f"Net present value at other costs and discount rates. {BOXES}"
    return style.finish(
        report,
        "sensitivities",
        drawing,
        caption,
        "Box plots of net present value for each strategy and assumption.",
    )


@style.styled
def grid_contours(report: Report) -> Figure | None:
    found, plan = report.results.evaluation, report.assessment.settings.evaluation
    if not (found and found.grid):
        return None
    limits, males, females = (
        plan.grid.catch_t,
        np.array(plan.grid.male_mm),
        np.array(plan.grid.female_mm),
    )
    drawing, grid = style.panels(2 * len(limits), 2, 2.0, sharex=True, sharey=True)
    for column, key in enumerate(("npv", "spawning")):
        scale, label = scaled(report, key)
        values = scale * style.floats([getattr(item, key)[MEDIAN] for item in found.grid]).reshape(
            len(limits), females.size, -1
        )
        levels = MaxNLocator(12).tick_values(values.min(), values.max() + 1e-9)
        for axes, limit, own in zip(grid[column::2], limits, values, strict=True):
            surface = np.sort(males), np.sort(females), own[females.argsort()][:, males.argsort()]
            axes.contourf(*surface, levels, cmap="Blues", alpha=0.6)
            axes.clabel(
                axes.contour(*surface, levels, colors=style.INK, linewidths=0.5),
                fontsize=7,
                fmt="%g",
            )
            axes.set_title(f"{limit:g} t: {label}", fontsize=8)
            axes.grid(visible=False)
    drawing.supxlabel("Minimum size of males (mm)")
    drawing.supylabel("Minimum size of females (mm)")
    caption = (
        f"Median net present value (left) and final {report.model.spawning} (right), for "
        f"each catch limit."
    )
    return style.finish(
        report,
        "contours",
        drawing,
        caption,
        "Contour plots over the minimum sizes of males and females.",
    )


@style.styled
def grid_boxes(report: Report) -> Figure | None:
    found = report.results.evaluation
    if not (found and found.grid):
        return None
    limits = list(dict.fromkeys(item.catch_t for item in found.grid))
    names = [f"M{s.male_mm:g} F{s.female_mm:g}" for s in found.grid if s.catch_t == limits[0]]
    drawing, grid = style.panels(2, 2, 1 + 0.085 * len(found.grid), sharey=True)
    for axes, key in zip(grid, ("npv", "spawning"), strict=True):
        scale, label = scaled(report, key)
        for n, limit in enumerate(limits):
            places = np.arange(len(names)) + 0.8 * ((n + 0.5) / len(limits) - 0.5)
            spreads = [getattr(item, key) for item in found.grid if item.catch_t == limit]
            _boxes(axes, spreads, scale, places, style.colour(n), 0.7 / len(limits), f"{limit:g} t")
        axes.set_xlabel(label)
    _names(grid[0], names)
    style.legend(drawing)
    caption = (
        f"Every strategy of the grid, by the minimum sizes of males (M) and females (F) in "
        f"mm. {BOXES}"
    )
    return style.finish(
        report,
        "grid-boxes",
        drawing,
        caption,
        f"Box plots of net present value and {report.model.spawning} for {len(found.grid)} "
        f"strategies.",
    )


@style.styled
def trade_off(report: Report) -> Figure | None:
    found = report.results.evaluation
    items = (found.grid or found.strategies) if found else []
    if len(items) < 2:
        return None
    drawing, (axes,) = style.panels(height=3.6)
    (up, money), (across, eggs) = scaled(report, "npv"), scaled(report, "spawning")
    x, y = (
        scale * style.floats([getattr(s, key)[MEDIAN] for s in items])
        for key, scale in (("spawning", across), ("npv", up))
    )
    limits, best = (
        np.array([s.catch_t for s in items]),
        np.flatnonzero([s.efficient for s in items]),
    )
    for place, limit in enumerate(dict.fromkeys(limits)):
        axes.plot(
            x[limits == limit],
            y[limits == limit],
            "os^vDP"[place % 6],
            color=style.colour(place),
            ms=4,
            label=f"{limit:g} t",
        )
    best = best[x[best].argsort()]
    axes.plot(x[best], y[best], "o-", color=style.INK, mfc="none", ms=9, lw=0.6, label="Efficient")
    axes.set(xlabel=eggs, ylabel=money)
    style.legend(drawing)
    caption = (
        f"Median net present value against median final {report.model.spawning}. No "
        f"strategy beats an efficient one on both."
    )
    return style.finish(
        report,
        "trade-off",
        drawing,
        caption,
        f"Scatter plot of {len(items)} strategies, with {best.size} marked as efficient.",
    )
