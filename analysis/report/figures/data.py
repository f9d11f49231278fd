"""Figures of the data, before any fit."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from analysis.core.arrays import Array
from analysis.core.formatting import listing, tonnes
from analysis.core.markup import Figure
from analysis.inputs.reading.catch import Landings
from analysis.inputs.reading.records import WHOLE_YEAR
from analysis.report.context import Report
from analysis.report.figures import style

UNDIVIDED = "Too few boats to divide"


@style.styled
def data_presence(report: Report) -> Figure:
    """The years that each source of data covers, as a row of circles for each source."""
    sources = report.assessment.coverage()
    drawing, (axes,) = style.panels(height=1.0 + 0.27 * len(sources))
    kinds = list(dict.fromkeys(source.kind for source in sources))
    widest = min(290 / len(report.assessment.years), 11)  # points, so that circles do not overlap
    for row, source in enumerate(sources):
        ink = style.colour(kinds.index(source.kind))
        areas = 2 + widest**2 * np.array(source.weights) / max(source.weights)
        axes.scatter(source.years, [row] * len(source.years), s=areas, c=ink, linewidths=0)
    style.name_rows(axes, [style.plain(f"{source.kind}: {source.name}") for source in sources])
    style.year_axis(axes, report)
    caption = (
        "The years that each source of data covers. Within a row, area shows the catch, the "
        "precision of the observations or the number of animals measured."
    )
    names = listing(f"{source.kind} {source.name}" for source in sources)
    alt = f"Chart of the years with data for {names}."
    return style.finish(report, "data", drawing, caption, alt, fitted=False)


@style.styled
def catch(report: Report) -> Figure:
    """Annual catch, stacked by fleet and by any sector.

    Catch that was counted and not weighed has panels of its own.
    """
    landings = report.assessment.catch.landings
    splits = ["sector", "fleet"] if landings[0].sector else ["fleet"]
    charts = [
        (counted, split)
        for counted in sorted({part.counted for part in landings})
        for split in splits
    ]
    height = 2.8 if len(charts) == 1 else 2.2
    drawing, grid = style.panels(len(charts), height=height, sharex=True)
    for axes, (counted, split) in zip(grid, charts, strict=True):
        parts = _summed([part for part in landings if part.counted == counted], by=split)
        parts = _pool_withheld_years(report, parts)
        _stack_bars(axes, report, parts, first_colour=0 if axes is grid[0] else 3)
        style.year_axis(axes, report, labelled=axes is grid[-1])
        style.amount_axis(axes, _catch_label(counted=counted))
    style.legend(drawing)
    caption = "Annual catch."
    if len(landings) > 1:
        caption = f"Annual catch, by {' and by '.join(splits)}."
    landed = report.landed_t
    alt = (
        f"Bar chart of annual catch, which peaks at {tonnes(landed.max())} in "
        f"{report.year(int(landed.argmax()))} and ends at {tonnes(landed[-1])}."
    )
    return style.finish(report, "catch", drawing, caption, alt, fitted=False)


def _pool_withheld_years(report: Report, parts: dict[str, Array]) -> dict[str, Array]:
    """Move all the catch of years with too few boats into one part, so that only a total shows."""
    withheld = np.isin(report.assessment.years, report.assessment.withheld_years)[:, np.newaxis]
    if not withheld.any():
        return parts
    total = np.sum(list(parts.values()), axis=0)
    pooled = {name: np.where(withheld, 0.0, amounts) for name, amounts in parts.items()}
    pooled[UNDIVIDED] = np.where(withheld, total, 0.0)
    return pooled


def _stack_bars(axes: Axes, report: Report, parts: dict[str, Array], first_colour: int) -> None:
    """Draw each part's annual catch on top of that of the parts before it."""
    years = report.assessment.years
    below = np.zeros(len(years))
    for place, (name, amounts) in enumerate(parts.items(), start=first_colour):
        annual = amounts.sum(axis=1)
        ink = style.GREY if name == UNDIVIDED else style.colour(place)
        axes.bar(years, annual, bottom=below, color=ink, label=style.plain(name))
        below = below + annual
    axes.set_ylim(top=1.05 * below.max() or 1)


@style.styled
def catch_by_sector(report: Report) -> Figure | None:
    """Annual catch, with a panel for each sector. None unless there are several sectors."""
    assessment = report.assessment
    landings = assessment.catch.landings
    charts = []
    for counted in (False, True):
        sectors = _summed([part for part in landings if part.counted == counted], by="sector")
        charts += [(counted, sector, amounts) for sector, amounts in sectors.items()]
    if not landings[0].sector or len(charts) < 2:
        return None
    years = np.array(assessment.years)
    shown = ~np.isin(years, assessment.withheld_years)
    drawing, grid = style.panels(len(charts), columns=3, height=2.1, sharex=True)
    for place, (counted, sector, amounts) in enumerate(charts):
        axes = grid[place]
        axes.bar(years[shown], amounts.sum(axis=1)[shown], color=style.colour(place))
        axes.set_title(style.plain(sector))
        style.year_axis(axes, report, labelled=False, ticks=4)
        style.amount_axis(axes, _catch_label(counted=counted))
    drawing.supxlabel(style.year_label(report))
    caption = "Annual catch of each sector, on its own scale."
    if assessment.withheld_years:
        caption += " Years in which part of the fishery had too few boats are withheld."
    alt = f"Bar charts of annual catch for {listing(sector for _, sector, _ in charts)}."
    return style.finish(report, "sectors", drawing, caption, alt, fitted=False)


@style.styled
def catch_by_month(report: Report) -> Figure | None:
    """A heat map of each fleet's catch by year and month. None if no catch is given by month."""
    data = report.assessment.catch
    calendar = report.assessment.calendar
    fleets = _publishable_monthly_catch(report)
    if not fleets:
        return None
    drawing, grid = style.panels(
        len(fleets), columns=2, height=2.7 if len(fleets) < 3 else 2.0, sharey=True
    )
    year_edges = np.arange(data.years.start, data.years.stop + 1) - 0.5
    month_edges = np.arange(13) - 0.5
    for axes, (fleet, landed) in zip(grid, fleets.items(), strict=True):
        mesh = axes.pcolormesh(year_edges, month_edges, landed.T, cmap="cividis", rasterized=True)
        drawing.colorbar(mesh, label=_catch_label(counted=fleet in data.counted_fleets), pad=0.02)
        if len(data.fleets) > 1:
            axes.set_title(style.plain(fleet))
        style.year_axis(axes, report, labelled=False, ticks=9 if len(fleets) == 1 else 5)
    grid[0].set_yticks(range(12), [calendar.month_name(position)[:3] for position in range(12)])
    grid[0].invert_yaxis()
    drawing.supxlabel(style.year_label(report))

    caption = "Catch in each month."
    if any(part.annual for part in data.landings):
        caption = "Catch in each month, where it is reported by month."
    if any(np.isnan(landed).any() for landed in fleets.values()):
        caption += " Blank months are withheld, because too few boats fished."
    peaks = [int(np.nansum(landed, axis=0).argmax()) for landed in fleets.values()]
    busiest = dict.fromkeys(calendar.month_name(position) for position in peaks)
    alt = f"Heat map of catch by year and month. Most is caught in {listing(busiest)}."
    return style.finish(report, "catch-by-month", drawing, caption, alt, fitted=False)


def _publishable_monthly_catch(report: Report) -> dict[str, Array]:
    """Each fleet's catch by year and month, with NaN wherever too few boats fished."""
    data = report.assessment.catch
    logbooks = report.assessment.logbooks
    withheld_months = logbooks.withheld_months if logbooks else {}
    fleets = _summed([part for part in data.landings if not part.annual], by="fleet")
    for fleet, landed in fleets.items():
        landed[np.isin(data.years, report.assessment.withheld_years)] = np.nan
        for year, position in withheld_months.get(fleet, []):
            landed[year - data.years[0], position] = np.nan
    return fleets


def _summed(landings: list[Landings], by: str) -> dict[str, Array]:
    """The catch of each "fleet" or "sector" by year and month, in tonnes or thousands caught."""
    totals: dict[str, Array] = {}
    for part in landings:
        name = getattr(part, by)
        totals[name] = totals.get(name, 0) + part.amounts / 1000
    return totals


def _catch_label(*, counted: bool) -> str:
    return "Catch (thousands)" if counted else "Catch (t)"


def indices(report: Report) -> Figure | None:
    """Each index of abundance that the model is fitted to, over time. None if there is none."""
    records = report.assessment.index
    if records.empty:
        return None
    several = records.name.nunique() > 1
    caption = "The indices of abundance." if several else "The index of abundance."
    return _series_over_time(report, records, label="indices", caption=caption)


def unfitted_indices(report: Report) -> Figure | None:
    """Each index that the model is not fitted to, over time. None if it is fitted to all."""
    records = report.assessment.unfitted
    if records.empty:
        return None
    caption = "Series that the model is not fitted to."
    return _series_over_time(report, records, label="unfitted", caption=caption)


@style.styled
def _series_over_time(report: Report, records: pd.DataFrame, label: str, caption: str) -> Figure:
    """A panel for each series in `records`, with annual means if a year has several values."""
    assessment = report.assessment
    series = list(records.groupby("name", sort=False))
    drawing, grid = style.panels(
        len(series),
        columns=2 if len(series) > 4 else 1,
        height=2.5 if len(series) == 1 else 1.8,
        sharex=True,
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
    """Where each record lies on an axis of years, on which a whole number is mid-year."""
    by_month = rows.year + (rows.position - 5.5) / 12
    return np.where(rows.position == WHOLE_YEAR, rows.year, by_month)
