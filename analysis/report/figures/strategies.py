"""Figures of the strategies through time, in their last year, and over the grid of limits."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Drawing
from matplotlib.ticker import MaxNLocator

from analysis.core.arrays import Array, Matrix
from analysis.core.markup import Figure
from analysis.report.context import Report
from analysis.report.figures import style
from analysis.report.figures.money import grade_names, scaled
from analysis.results.economics import MEDIAN, QUANTILES, EvaluationResults, Spread, StrategyOutcome

SHOWN = ("catch_t", "catch_rate", "effort", "cost", "revenue", "profit", "biomass_t", "spawning")
"""The quantities that are followed through time, in the order of their panels."""
BOXES = "Boxes hold half of the replicates, and whiskers 90%."
_BOX_QUANTILES = {"whislo": 0.05, "q1": 0.25, "med": 0.5, "q3": 0.75, "whishi": 0.95}


def _draw_past(
    axes: Axes, report: Report, key: str, *, scale: float, ink: str = style.INK, label: str = ""
) -> None:
    """Draw one quantity of the accounts over the years assessed."""
    assert report.results.economics
    values = scale * style.floats(report.results.economics.history[key])
    axes.plot(report.assessment.years, values, color=ink, lw=1.1, label=label)
    style.year_axis(axes, report, labelled=False, ticks=5)


def _path(strategy: StrategyOutcome, key: str) -> Matrix:
    """One quantity under a strategy, by projected year and quantile."""
    return np.array(strategy.paths[key], dtype=float)


def _medians(strategies: list[StrategyOutcome], key: str) -> Array:
    """Each strategy's median "npv" or final "spawning"."""
    return style.floats([getattr(strategy, key)[MEDIAN] for strategy in strategies])


def _draw_fan(
    axes: Axes, years: list[int], spreads: Matrix, *, ink: str, labelled: bool = True
) -> None:
    """Draw the 90% range, the median and the 20th percentile of a path by year and quantile."""
    band = axes.fill_between(
        years, spreads[:, 0], spreads[:, -1], color=ink, alpha=0.2, linewidth=0
    )
    (median,) = axes.plot(years, spreads[:, MEDIAN], color=ink, lw=1.2)
    (low,) = axes.plot(years, spreads[:, QUANTILES.index(0.2)], ":", color=ink, lw=1)
    if labelled:
        band.set_label("90% of replicates")
        median.set_label("Median")
        low.set_label("80% are above")


def _draw_boxes(
    axes: Axes,
    spreads: Sequence[Spread],
    *,
    scale: float,
    rows: Sequence[float],
    ink: str = style.SKY,
    width: float = 0.6,
    label: str | None = None,
) -> None:
    """Draw a horizontal box plot of each spread, at its own height in `rows`."""
    boxes = []
    for spread in spreads:
        values = scale * style.floats(spread)
        boxes.append(
            {part: values[QUANTILES.index(quantile)] for part, quantile in _BOX_QUANTILES.items()}
        )
    axes.bxp(
        boxes,
        positions=rows,
        widths=width,
        orientation="horizontal",
        patch_artist=True,
        showfliers=False,
        showcaps=False,
        manage_ticks=False,
        label=label,
        boxprops={"facecolor": ink, "linewidth": 0.5},
        medianprops={"color": style.INK},
        whiskerprops={"linewidth": 0.6},
    )


@style.styled
def revenue_by_grade(report: Report) -> Figure | None:
    """Past and projected revenue from each grade of weight. None without strategies or grades."""
    evaluation = report.results.evaluation
    if not (evaluation and report.economics.grades_kg):
        return None
    names = {"revenue": "Total"}
    for grade, name in enumerate(grade_names(report)):
        names[f"revenue:{grade}"] = name
    scale, label = scaled(report, "revenue")
    drawing, (axes,) = style.panels(height=3.0)
    for place, (key, name) in enumerate(names.items()):
        ink = style.colour(place)
        _draw_past(axes, report, key, scale=scale, ink=ink, label=name)
        projected = scale * _path(evaluation.strategies[0], key)
        _draw_fan(axes, evaluation.year, projected, ink=ink, labelled=False)
    style.year_axis(axes, report)
    style.amount_axis(axes, label)
    style.legend(drawing)
    caption = "Revenue by grade, at constant prices, and its projection under the first strategy."
    alt = "Line chart of past and projected revenue for each grade of weight."
    return style.finish(report, "grades", drawing, caption, alt)


def _through_time(report: Report, evaluation: EvaluationResults, *, fan: bool) -> Drawing:
    """A panel for each quantity in `SHOWN`, with its past and then its future.

    The future is a `fan` of the first strategy, or else the median of every strategy.
    """
    drawing, grid = style.panels(len(SHOWN), columns=2, height=1.55, sharex=True)
    for axes, key in zip(grid, SHOWN, strict=True):
        scale, label = scaled(report, key)
        _draw_past(axes, report, key, scale=scale)
        if fan:
            projected = scale * _path(evaluation.strategies[0], key)
            _draw_fan(axes, evaluation.year, projected, ink=style.BLUE)
        else:
            _draw_medians(axes, evaluation, key, scale=scale)
        bottom, _ = axes.get_ylim()
        axes.set(title=label, ylim=(min(bottom, 0), None))
    grid[-2].set_xlabel(style.year_label(report), loc="left")
    style.legend(drawing, columns=3)
    return drawing


def _draw_medians(axes: Axes, evaluation: EvaluationResults, key: str, *, scale: float) -> None:
    """Draw the median path of one quantity under each named strategy."""
    for place, strategy in enumerate(evaluation.strategies):
        axes.plot(
            evaluation.year,
            scale * _path(strategy, key)[:, MEDIAN],
            style.dashes(place),
            color=style.colour(place),
            lw=1.1,
            label=style.plain(strategy.name),
        )


@style.styled
def first_strategy(report: Report) -> Figure | None:
    """The fishery's past, and its range of futures under the first strategy. None without one."""
    evaluation = report.results.evaluation
    if evaluation is None:
        return None
    drawing = _through_time(report, evaluation, fan=True)
    caption = "The past, and the projection of the first strategy."
    alt = "Eight charts of catch, catch rate, effort, money and the stock, each ending in a fan."
    return style.finish(report, "fans", drawing, caption, alt)


@style.styled
def strategy_medians(report: Report) -> Figure | None:
    """The fishery's past, and its median future under each strategy. None with fewer than two."""
    evaluation = report.results.evaluation
    if evaluation is None or len(evaluation.strategies) < 2:
        return None
    drawing = _through_time(report, evaluation, fan=False)
    caption = "The past, and the median projection of each strategy."
    alt = (
        "Eight charts of catch, catch rate, effort, money and the stock, with a line for each "
        "strategy."
    )
    return style.finish(report, "medians", drawing, caption, alt)


@style.styled
def strategy_boxes(report: Report) -> Figure | None:
    """Box plots of each strategy's net present value and last year. None without strategies."""
    evaluation = report.results.evaluation
    if evaluation is None:
        return None
    strategies = evaluation.strategies
    charts = {"npv": [strategy.npv for strategy in strategies]}
    for key in SHOWN:
        if key != "catch_t":
            charts[key] = [strategy.paths[key][-1] for strategy in strategies]
    height = 0.6 + 0.16 * len(strategies)
    drawing, grid = style.panels(len(charts), columns=2, height=height, sharey=True)
    for axes, (key, spreads) in zip(grid, charts.items(), strict=True):
        scale, label = scaled(report, key)
        _draw_boxes(axes, spreads, scale=scale, rows=range(len(strategies)))
        axes.set_title(label)
    style.name_rows(grid[0], [style.plain(strategy.name) for strategy in strategies])
    last_year = report.assessment.calendar.label(evaluation.year[-1])
    caption = f"Net present value, and the outcomes in {last_year}. {BOXES}"
    alt = "Box plots of eight outcomes for each strategy."
    return style.finish(report, "boxes", drawing, caption, alt)


@style.styled
def sensitivities(report: Report) -> Figure | None:
    """Box plots of net present value at other costs and discount rates. None if none was tried."""
    evaluation = report.results.evaluation
    if not (evaluation and evaluation.strategies[0].sensitivities):
        return None
    strategies = evaluation.strategies
    cases = {"As assumed": [strategy.npv for strategy in strategies]}
    for name in strategies[0].sensitivities:
        cases[name] = [strategy.sensitivities[name] for strategy in strategies]
    scale, label = scaled(report, "npv")
    height = 0.8 + 0.17 * len(strategies)
    drawing, grid = style.panels(len(cases), columns=3, height=height, sharex=True, sharey=True)
    for axes, (name, spreads) in zip(grid, cases.items(), strict=True):
        _draw_boxes(axes, spreads, scale=scale, rows=range(len(strategies)))
        axes.set_title(name)
    style.name_rows(grid[0], [style.plain(strategy.name) for strategy in strategies])
    drawing.supxlabel(label)
    caption = f"Net present value at other costs and discount rates. {BOXES}"
    alt = "Box plots of net present value for each strategy and assumption."
    return style.finish(report, "sensitivities", drawing, caption, alt)


@style.styled
def grid_contours(report: Report) -> Figure | None:
    """Contours of net present value and spawning over the minimum sizes. None without a grid."""
    evaluation = report.results.evaluation
    if not (evaluation and evaluation.grid):
        return None
    plan = report.assessment.settings.evaluation.grid
    limits = plan.catch_t
    males = np.array(plan.male_mm)
    females = np.array(plan.female_mm)
    drawing, grid = style.panels(2 * len(limits), columns=2, height=2.0, sharex=True, sharey=True)
    for column, key in enumerate(("npv", "spawning")):
        scale, label = scaled(report, key)
        medians = scale * _medians(evaluation.grid, key)
        surfaces = medians.reshape(len(limits), females.size, males.size)
        levels = MaxNLocator(nbins=12).tick_values(medians.min(), medians.max() + 1e-9)
        for axes, limit, surface in zip(grid[column::2], limits, surfaces, strict=True):
            _draw_contours(axes, surface, males=males, females=females, levels=levels)
            axes.set_title(f"{limit:g} t: {label}", fontsize=8)
    drawing.supxlabel("Minimum size of males (mm)")
    drawing.supylabel("Minimum size of females (mm)")
    caption = (
        f"Median net present value (left) and final {report.model.spawning} (right), for "
        "each catch limit."
    )
    alt = "Contour plots over the minimum sizes of males and females."
    return style.finish(report, "contours", drawing, caption, alt)


def _draw_contours(
    axes: Axes, surface: Matrix, *, males: Array, females: Array, levels: Sequence[float]
) -> None:
    """Draw labelled contours of values by female and male size. The sizes may be in any order."""
    x = np.sort(males)
    y = np.sort(females)
    z = surface[np.ix_(females.argsort(), males.argsort())]
    axes.contourf(x, y, z, levels=levels, cmap="Blues", alpha=0.6)
    contours = axes.contour(x, y, z, levels=levels, colors=style.INK, linewidths=0.5)
    axes.clabel(contours, fontsize=7, fmt="%g")
    axes.grid(visible=False)


@style.styled
def grid_boxes(report: Report) -> Figure | None:
    """Box plots of net present value and spawning for the whole grid. None without a grid."""
    evaluation = report.results.evaluation
    if not (evaluation and evaluation.grid):
        return None
    by_limit: dict[float, list[StrategyOutcome]] = {}
    for strategy in evaluation.grid:
        by_limit.setdefault(strategy.catch_t, []).append(strategy)
    at_first_limit = next(iter(by_limit.values()))
    names = [f"M{strategy.male_mm:g} F{strategy.female_mm:g}" for strategy in at_first_limit]

    height = 1 + 0.085 * len(evaluation.grid)
    drawing, grid = style.panels(2, columns=2, height=height, sharey=True)
    for axes, key in zip(grid, ("npv", "spawning"), strict=True):
        scale, label = scaled(report, key)
        # A row is a pair of sizes, and holds one box for each catch limit.
        for place, (limit, strategies) in enumerate(by_limit.items()):
            offset = 0.8 * ((place + 0.5) / len(by_limit) - 0.5)
            _draw_boxes(
                axes,
                [getattr(strategy, key) for strategy in strategies],
                scale=scale,
                rows=[row + offset for row in range(len(names))],
                ink=style.colour(place),
                width=0.7 / len(by_limit),
                label=f"{limit:g} t",
            )
        axes.set_xlabel(label)
    style.name_rows(grid[0], names)
    style.legend(drawing)
    caption = (
        "Every strategy of the grid, by the minimum sizes of males (M) and females (F) in "
        f"mm. {BOXES}"
    )
    alt = (
        f"Box plots of net present value and {report.model.spawning} for {len(evaluation.grid)} "
        "strategies."
    )
    return style.finish(report, "grid-boxes", drawing, caption, alt)


@style.styled
def trade_off(report: Report) -> Figure | None:
    """Net present value against final spawning, with the efficient strategies joined.

    It shows the grid if there is one, or else the named strategies. None with fewer than two.
    """
    evaluation = report.results.evaluation
    if evaluation is None:
        return None
    strategies = evaluation.grid or evaluation.strategies
    if len(strategies) < 2:
        return None
    x_scale, x_label = scaled(report, "spawning")
    y_scale, y_label = scaled(report, "npv")
    x = x_scale * _medians(strategies, "spawning")
    y = y_scale * _medians(strategies, "npv")

    drawing, (axes,) = style.panels(height=3.6)
    markers = ("o", "s", "^", "v", "D", "P")
    limits = np.array([strategy.catch_t for strategy in strategies])
    for place, limit in enumerate(dict.fromkeys(limits)):
        axes.plot(
            x[limits == limit],
            y[limits == limit],
            markers[place % len(markers)],
            color=style.colour(place),
            ms=4,
            label=f"{limit:g} t",
        )
    best = np.flatnonzero([strategy.efficient for strategy in strategies])
    best = best[x[best].argsort()]  # from left to right
    axes.plot(x[best], y[best], "o-", color=style.INK, mfc="none", ms=9, lw=0.6, label="Efficient")
    axes.set(xlabel=x_label, ylabel=y_label)
    style.legend(drawing)
    caption = (
        f"Median net present value against median final {report.model.spawning}. No "
        "strategy beats an efficient one on both."
    )
    alt = f"Scatter plot of {len(strategies)} strategies, with {best.size} marked as efficient."
    return style.finish(report, "trade-off", drawing, caption, alt)
