"""Figures of the data, before any fit."""

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.blocks import Figure
from analysis.figures import style
from analysis.formatting import listing, tonnes
from analysis.inputs.catch import Landings
from analysis.inputs.records import WHOLE_YEAR
from analysis.report import Report

UNDIVIDED = "Too few boats to divide"


@style.styled
def data_presence(report: Report) -> Figure:
    assessment = report.assessment
    rows = assessment.coverage()
    drawing, (axes,) = style.panels(height=1.0 + 0.27 * len(rows))
    kinds = list(dict.fromkeys(row.kind for row in rows))
    for place, row in enumerate(rows):
        ink = style.colour(kinds.index(row.kind))
        areas = 2 + min(290 / len(assessment.years), 11) ** 2 * np.array(row.weights) / max(
            row.weights
        )
        axes.scatter(row.years, [place] * len(row.years), areas, ink, linewidths=0)
    axes.set_yticks(range(len(rows)), [style.plain(f"{row.kind}: {row.name}") for row in rows])
    axes.set_ylim(len(rows) - 0.4, -0.6)
    style.year_axis(axes, report)
    alt = f"Chart of the years with data for {listing(f'{r.kind} {r.name}' for r in rows)}."
    caption = (
        "The years that each source of data covers. Within a row, area shows the catch, the "
        "precision of the observations or the number of animals measured."
    )
    return style.finish(report, "data", drawing, caption, alt, fitted=False)


@style.styled
def catch(report: Report) -> Figure:
    """By fleet, and by any sector. Catch that was counted has panels of its own."""
    landings, years = report.assessment.catch.landings, report.assessment.years
    withheld = np.isin(years, report.assessment.withheld_years)[:, None]
    splits = ["sector", "fleet"] if landings[0].sector else ["fleet"]
    charts = [
        (counted, split) for counted in sorted({p.counted for p in landings}) for split in splits
    ]
    drawing, grid = style.panels(len(charts), 1, 2.8 if len(charts) == 1 else 2.2, sharex=True)
    for axes, (counted, split) in zip(grid, charts, strict=True):
        below = np.zeros(len(years))
        parts = _summed([part for part in landings if part.counted == counted], split)
        if withheld.any():
            undivided = np.sum(list(parts.values()), axis=0) * withheld
            parts = {name: kg * ~withheld for name, kg in parts.items()} | {UNDIVIDED: undivided}
        for place, (name, amounts) in enumerate(parts.items(), 3 * (axes is not grid[0])):
            axes.bar(
                years,
                amounts.sum(axis=1),
                bottom=below,
                color=style.GREY if name == UNDIVIDED else style.colour(place),
                label=style.plain(name),
            )
            below = below + amounts.sum(axis=1)
        axes.set_ylim(top=1.05 * below.max() or 1)
        style.year_axis(axes, report, labelled=axes is grid[-1])
        style.amount_axis(axes, _catch_label(counted))
    style.legend(drawing)
    caption = "Annual catch" + (f", by {' and by '.join(splits)}." if len(landings) > 1 else ".")
    landed = report.landed_t
    alt = (
        f"Bar chart of annual catch, which peaks at {tonnes(landed.max())} in "
        f"{report.year(int(landed.argmax()))} and ends at {tonnes(landed[-1])}."
    )
    return style.finish(report, "catch", drawing, caption, alt, fitted=False)


@style.styled
def catch_by_sector(report: Report) -> Figure | None:
    landings, years = report.assessment.catch.landings, report.assessment.years
    charts = [
        (counted, sector, amounts)
        for counted in (False, True)
        for sector, amounts in _summed(
            [p for p in landings if p.counted == counted], "sector"
        ).items()
    ]
    if not landings[0].sector or len(charts) < 2:
        return None
    drawing, grid = style.panels(len(charts), 3, 2.1, sharex=True)
    for place, (axes, (counted, sector, amounts)) in enumerate(zip(grid, charts, strict=True)):
        shown = ~np.isin(years, report.assessment.withheld_years)
        axes.bar(np.array(years)[shown], amounts.sum(axis=1)[shown], color=style.colour(place))
        axes.set_title(style.plain(sector))
        style.year_axis(axes, report, labelled=False, ticks=4)
        style.amount_axis(axes, _catch_label(counted))
    drawing.supxlabel(style.year_label(report))
    alt = f"Bar charts of annual catch for {listing(sector for _, sector, _ in charts)}."
    return style.finish(
        report,
        "sectors",
        drawing,
        "Annual catch of each sector, on its own scale."
        + " Years in which part of the fishery had too few boats are withheld."
        * bool(report.assessment.withheld_years),
        alt,
        fitted=False,
    )


@style.styled
def catch_by_month(report: Report) -> Figure | None:
    data, calendar = report.assessment.catch, report.assessment.calendar
    fleets = _summed([part for part in data.landings if not part.annual], "fleet")
    if not fleets:
        return None
    logbooks = report.assessment.logbooks
    for fleet, landed in fleets.items():
        landed[np.isin(data.years, report.assessment.withheld_years)] = np.nan
        for year, position in logbooks.withheld_months.get(fleet, []) if logbooks else []:
            landed[year - data.years[0], position] = np.nan
    drawing, grid = style.panels(
        len(fleets), 1 + (len(fleets) > 1), 2.7 if len(fleets) < 3 else 2.0, sharey=True
    )
    edges = np.arange(data.years.start, data.years.stop + 1) - 0.5
    for axes, (fleet, landed) in zip(grid, fleets.items(), strict=True):
        mesh = axes.pcolormesh(
            edges, np.arange(13) - 0.5, landed.T, cmap="cividis", rasterized=True
        )
        drawing.colorbar(mesh, label=_catch_label(fleet in data.counted_fleets), pad=0.02)
        axes.set_title(style.plain(fleet) * (len(data.fleets) > 1))
        style.year_axis(axes, report, labelled=False, ticks=9 if len(fleets) == 1 else 5)
    grid[0].set_yticks(range(12), [calendar.month_name(position)[:3] for position in range(12)])
    grid[0].invert_yaxis()
    drawing.supxlabel(style.year_label(report))
    partial = any(part.annual for part in data.landings)
    caption = "Catch in each month" + (", where it is reported by month." if partial else ".")
    if any(np.isnan(landed).any() for landed in fleets.values()):
        caption += " Blank months are withheld, because too few boats fished."
    busiest = [
        calendar.month_name(int(np.nansum(landed, axis=0).argmax())) for landed in fleets.values()
    ]
    alt = (
        f"Heat map of catch by year and month. Most is caught in {listing(dict.fromkeys(busiest))}."
    )
    return style.finish(report, "catch-by-month", drawing, caption, alt, fitted=False)


def _summed(landings: list[Landings], split: str) -> dict[str, Array]:
    """By fleet or sector, in tonnes or thousands of animals."""
    totals: dict[str, Array] = {}
    for part in landings:
        totals[getattr(part, split)] = totals.get(getattr(part, split), 0) + part.amounts / 1000
    return totals


def _catch_label(counted: bool) -> str:
    return "Catch (thousands)" if counted else "Catch (t)"


def indices(report: Report) -> Figure:
    several = report.assessment.index.name.nunique() > 1
    caption = f"The {'indices' if several else 'index'} of abundance."
    return _indices(report, report.assessment.index, "indices", caption)


def unfitted_indices(report: Report) -> Figure | None:
    records, caption = report.assessment.unfitted, "Series that the model is not fitted to."
    return None if records.empty else _indices(report, records, "unfitted", caption)


@style.styled
def _indices(report: Report, records: pd.DataFrame, label: str, caption: str) -> Figure:
    assessment, series = report.assessment, list(records.groupby("name", sort=False))
    drawing, grid = style.panels(
        len(series), 1 + (len(series) > 4), 2.5 if len(series) == 1 else 1.8, sharex=True
    )
    for axes, (name, rows) in zip(grid, series, strict=True):
        means = rows.groupby("year").value.mean()
        if len(means) < len(rows):
            axes.plot(_times(rows), rows.value, ".", color=style.GREY, ms=2.5, label="Value")
            axes.plot(means.reindex(assessment.years), ".-", color=style.BLUE, label="Annual mean")
        else:
            axes.plot(means.reindex(assessment.years), "o-", color=style.BLUE, ms=3.5)
        axes.set_title(style.plain(str(name)))
        style.year_axis(axes, report, labelled=axes is grid[-1])
        style.amount_axis(axes, style.plain(assessment.index_unit(str(name))))
    style.legend(drawing)
    alt = f"Time series of the index for {listing(name for name, _ in series)}."
    return style.finish(report, label, drawing, caption, alt, fitted=False)


def _times(rows: pd.DataFrame) -> Array:
    return np.where(rows.position == WHOLE_YEAR, rows.year, rows.year + (rows.position - 5.5) / 12)
