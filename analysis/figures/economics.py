"""Past accounts, maximum economic yield, and what the legal size does to them."""

import numpy as np

from analysis.blocks import Figure
from analysis.figures import style
from analysis.figures.money import scaled
from analysis.formatting import listing
from analysis.report import Report


@style.styled
def accounts(report: Report) -> Figure | None:
    if (found := report.results.economics) is None:
        return None
    drawing, grid = style.panels(4, 2, 2.1, sharex=True)
    for axes, key in zip(grid, ("revenue", "cost", "profit", "catch_rate"), strict=True):
        scale, label = scaled(report, key)
        for place, fleet in enumerate(found.fleets):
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
                    label="Break-even" * (not place),
                )
        axes.axhline(0, color=style.INK, lw=0.6)
        axes.set_ylabel(label)
        style.year_axis(axes, report, labelled=False, ticks=6)
    grid[2].set_xlabel(style.year_label(report), loc="left")
    style.legend(drawing)
    caption = (
        "What each year's catch would earn and cost at these prices, and the modelled catch rate."
    )
    alt = (
        f"Line charts of revenue, cost, profit and catch rate for "
        f"{listing(f.name for f in found.fleets)}."
    )
    return style.finish(report, "accounts", drawing, caption, alt)


@style.styled
def profit_curve(report: Report) -> Figure | None:
    if (found := report.results.economics) is None:
        return None
    drawing, grid = style.panels(2, 2, 2.8)
    for axes, key, (scale, label) in zip(
        grid, ("yield_t", "profit"), ((1, "Yield (t)"), scaled(report, "profit")), strict=True
    ):
        values = scale * style.floats(found.curve[key])
        axes.plot(style.floats(found.curve["f"]), values, color=style.GREY)
        for place, (level, marker) in enumerate(zip(found.steady, "Dos", strict=True)):
            axes.plot(
                level.f or 0,
                scale * (getattr(level, key) or 0),
                marker,
                color=style.colour(place),
                label=level.name,
            )
        axes.axhline(0, color=style.INK, lw=0.6)
        axes.set(xlabel="Fishing mortality (per year)", ylabel=label, xlim=(0, None))
    style.legend(drawing)
    caption = "Yield and profit a year, once the stock has settled at each fishing mortality."
    return style.finish(
        report,
        "profit",
        drawing,
        caption,
        "Curves of yield and profit against fishing mortality, with MEY and MSY marked.",
    )


@style.styled
def f_over_f_mey(report: Report) -> Figure | None:
    series, scenarios = report.results.annual.get("f_over_f_mey"), report.results.scenarios
    if series is None or not report.determined or not any(series.estimate):
        return None
    drawing, (axes,) = style.panels(height=3.2)
    style.band(axes, series.year, series)
    for place, item in enumerate(scenarios.runs[1:] if scenarios else [], 1):
        if item.run and item.converged and (own := item.run.annual.get("f_over_f_mey")):
            axes.plot(
                own.year,
                style.floats(own.estimate),
                style.dashes(place),
                color=style.colour(place),
                lw=0.8,
                label=style.plain(item.name),
            )
    axes.axhline(1, color=style.INK, lw=0.8)
    style.year_axis(axes, report)
    style.amount_axis(axes, "F over F at MEY")
    style.legend(drawing, 6)
    caption = (
        "Fishing mortality over the level that gives MEY"
        + ", with each scenario that converged" * bool(scenarios)
    )
    return style.finish(
        report, "f-over-f-mey", drawing, f"{caption}.", "Line chart of F over F at MEY, by year."
    )


@style.styled
def legal_sizes(report: Report) -> Figure | None:
    found, scenarios, sizes = report.results.economics, report.results.scenarios, report.model.sizes
    if not (found and found.legal_sizes and sizes):
        return None
    curves = {(0, "Base"): found.legal_sizes} | {
        (place, s.name): s.run.legal_sizes
        for place, s in enumerate(scenarios.runs if scenarios else [])
        if place and s.run and s.converged
    }
    scale, label = scaled(report, "profit")
    views = {
        "msy_t": (1, "MSY (t)"),
        "mey_t": (1, "MEY (t)"),
        "profit_at_mey": (scale, label),
        "profit_at_recent_f": (scale, label),
    }
    drawing, grid = style.panels(4, 2, 2.3, sharex=True)
    for axes, (key, (factor, name)) in zip(grid, views.items(), strict=True):
        for (place, scenario), own in curves.items():
            x = [sizes.in_unit(item.size_mm) for item in own]
            y = factor * style.floats([getattr(item, key) for item in own])
            axes.plot(
                x,
                y,
                style.dashes(place),
                color=style.colour(place),
                lw=0.9 if place else 2,
                zorder=2 if place else 3,
                label=style.plain(scenario),
            )
        axes.set_ylabel(name)
    grid[2].set_title("At MEY")
    grid[3].set_title("At the recent F")
    for axes in grid[2:]:
        axes.set_xlabel(f"Minimum legal size ({sizes.unit})")
    style.legend(drawing, 6)
    caption = (
        "Long-term yield and profit against the minimum legal size"
        + ", for each scenario that converged" * bool(scenarios)
    )
    return style.finish(
        report,
        "legal-sizes",
        drawing,
        f"{caption}.",
        "Four line charts of yield and profit against the minimum legal size.",
    )
