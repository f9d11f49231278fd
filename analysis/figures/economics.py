"""Figures of past accounts, maximum economic yield (MEY), and the effect of the legal size."""

import numpy as np

from analysis.blocks import Figure
from analysis.figures import style
from analysis.figures.money import scaled
from analysis.formatting import listing
from analysis.report import Report
from analysis.review_results import Run


@style.styled
def accounts(report: Report) -> Figure | None:
    """Each fleet's revenue, cost, profit and catch rate by year. None without economics."""
    economics = report.results.economics
    if economics is None:
        return None
    drawing, grid = style.panels(4, columns=2, height=2.1, sharex=True)
    for axes, key in zip(grid, ("revenue", "cost", "profit", "catch_rate"), strict=True):
        scale, label = scaled(report, key)
        for place, fleet in enumerate(economics.fleets):
            ink = style.colour(place)
            axes.plot(
                report.assessment.years,
                scale * style.floats(fleet.history[key]),
                style.dashes(place),
                color=ink,
                label=style.plain(fleet.name),
            )
            if key == "catch_rate" and report.economics.fleets[fleet.name].effort.is_plain:
                axes.axhline(
                    fleet.break_even_catch_rate or np.nan,
                    color=ink,
                    ls=":",
                    lw=1,
                    label="Break-even" if place == 0 else "",
                )
        axes.axhline(0, color=style.INK, lw=0.6)
        axes.set_ylabel(label)
        style.year_axis(axes, report, labelled=False, ticks=6)
    grid[2].set_xlabel(style.year_label(report), loc="left")
    style.legend(drawing)
    caption = (
        "What each year's catch would earn and cost at these prices, and the modelled catch rate."
    )
    names = listing(fleet.name for fleet in economics.fleets)
    alt = f"Line charts of revenue, cost, profit and catch rate for {names}."
    return style.finish(report, "accounts", drawing, caption, alt)


@style.styled
def profit_curve(report: Report) -> Figure | None:
    """Equilibrium yield and profit against fishing mortality. None without economics."""
    economics = report.results.economics
    if economics is None:
        return None
    charts = {"yield_t": (1.0, "Yield (t)"), "profit": scaled(report, "profit")}
    markers = ("D", "o", "s")
    drawing, grid = style.panels(2, columns=2, height=2.8)
    for axes, key in zip(grid, charts, strict=True):
        scale, label = charts[key]
        values = scale * style.floats(economics.curve[key])
        axes.plot(style.floats(economics.curve["f"]), values, color=style.GREY)
        for place, level in enumerate(economics.steady):
            axes.plot(
                level.f or 0,
                scale * (getattr(level, key) or 0),
                markers[place],
                color=style.colour(place),
                label=level.name,
            )
        axes.axhline(0, color=style.INK, lw=0.6)
        axes.set(xlabel="Fishing mortality (per year)", ylabel=label, xlim=(0, None))
    style.legend(drawing)
    caption = (
        "Yield and profit a year, once the stock has settled at each fishing mortality, by maximum "
        "likelihood."
    )
    alt = "Curves of yield and profit against fishing mortality, with MEY and MSY marked."
    return style.finish(report, "profit", drawing, caption, alt)


def _converged_alternatives(report: Report) -> list[tuple[int, str, Run]]:
    """The position, name and fit of each scenario that converged, other than the base case."""
    scenarios = report.results.scenarios
    if scenarios is None:
        return []
    return [
        (place, scenario.name, scenario.run)
        for place, scenario in enumerate(scenarios.runs[1:], start=1)
        if scenario.run and scenario.converged
    ]


@style.styled
def f_over_f_mey(report: Report) -> Figure | None:
    """Each year's fishing mortality over that which gives MEY. None if the ratio is not known."""
    series = report.results.annual.get("f_over_f_mey")
    if series is None or not report.determined or not any(series.estimate):
        return None
    drawing, (axes,) = style.panels(height=3.2)
    style.band(axes, series.year, series)
    for place, name, run in _converged_alternatives(report):
        ratio = run.annual.get("f_over_f_mey")
        if ratio:
            axes.plot(
                ratio.year,
                style.floats(ratio.estimate),
                style.dashes(place),
                color=style.colour(place),
                lw=0.8,
                label=style.plain(name),
            )
    axes.axhline(1, color=style.INK, lw=0.8)
    style.year_axis(axes, report)
    style.amount_axis(axes, "F over F at MEY")
    style.legend(drawing, columns=6)
    caption = "Fishing mortality over the level that gives MEY, by maximum likelihood"
    if report.results.scenarios:
        caption += ", with each scenario that converged"
    alt = "Line chart of F over F at MEY, by year."
    return style.finish(report, "f-over-f-mey", drawing, f"{caption}.", alt)


@style.styled
def legal_sizes(report: Report) -> Figure | None:
    """Long-term yield and profit against the minimum legal size. None if no sizes were tried."""
    economics = report.results.economics
    sizes = report.model.sizes
    if not (economics and economics.legal_sizes and sizes):
        return None
    curves = [(0, "Base", economics.legal_sizes)]
    for place, name, run in _converged_alternatives(report):
        curves.append((place, name, run.legal_sizes))
    charts = {
        "msy_t": (1.0, "MSY (t)"),
        "mey_t": (1.0, "MEY (t)"),
        "profit_at_mey": scaled(report, "profit"),
        "profit_at_recent_f": scaled(report, "profit"),
    }
    drawing, grid = style.panels(4, columns=2, height=2.3, sharex=True)
    for axes, key in zip(grid, charts, strict=True):
        scale, label = charts[key]
        for place, name, outcomes in curves:
            is_base = place == 0
            axes.plot(
                [sizes.in_unit(outcome.size_mm) for outcome in outcomes],
                scale * style.floats([getattr(outcome, key) for outcome in outcomes]),
                style.dashes(place),
                color=style.colour(place),
                lw=2 if is_base else 0.9,
                zorder=3 if is_base else 2,
                label=style.plain(name),
            )
        axes.set_ylabel(label)
    grid[2].set_title("At MEY")
    grid[3].set_title("At the recent F")
    for axes in grid[2:]:
        axes.set_xlabel(f"Minimum legal size ({sizes.unit})")
    style.legend(drawing, columns=6)
    caption = "Long-term yield and profit against the minimum legal size"
    if report.results.scenarios:
        caption += ", for each scenario that converged"
    alt = "Four line charts of yield and profit against the minimum legal size."
    return style.finish(report, "legal-sizes", drawing, f"{caption}.", alt)
