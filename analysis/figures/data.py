"""Figures of the data, before any fit."""

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.blocks import Figure
from analysis.figures import style
from analysis.formatting import listing, tonnes
from analysis.inputs.records import WHOLE_YEAR
from analysis.report import Report


@style.styled
def data_presence(report: Report) -> Figure:
    assessment = report.assessment
    rows = assessment.coverage()
    drawing, (axes,) = style.panels(height=1.0 + 0.27 * len(rows))
    kinds = list(dict.fromkeys(row.kind for row in rows))
    for place, row in enumerate(rows):
        ink = style.colour(kinds.index(row.kind))
        size = min(280 / len(assessment.years), 7)
        axes.plot(row.years, [place] * len(row.years), "s", color=ink, markersize=size)
    axes.set_yticks(range(len(rows)), [style.plain(f"{row.kind}: {row.name}") for row in rows])
    axes.set_ylim(len(rows) - 0.4, -0.6)
    style.year_axis(axes, report)
    alt = f"Chart of the years with data for {listing(f'{r.kind} {r.name}' for r in rows)}."
    caption = "The years that each source of data covers."
    return style.finish(report, "data", drawing, caption, alt, fitted=False)


@style.styled
def catch(report: Report) -> Figure:
    data, years = report.assessment.catch, report.assessment.years
    drawing, (axes,) = style.panels(height=2.8)
    below = np.zeros(len(years))
    for place, (fleet, landed) in enumerate(zip(data.fleets, data.kg.sum(axis=2), strict=True)):
        ink = style.colour(place)
        axes.bar(years, landed / 1000, bottom=below, color=ink, label=style.plain(fleet))
        below = below + landed / 1000
    axes.set_ylim(top=1.05 * below.max())
    style.year_axis(axes, report)
    style.amount_axis(axes, "Catch (t)")
    style.legend(drawing)
    caption = "Annual catch" + (", by fleet." if len(data.fleets) > 1 else ".")
    alt = (
        f"Bar chart of annual catch, which peaks at {tonnes(below.max())} in "
        f"{report.year(int(below.argmax()))} and ends at {tonnes(below[-1])}."
    )
    return style.finish(report, "catch", drawing, caption, alt, fitted=False)


@style.styled
def catch_by_month(report: Report) -> Figure | None:
    data, calendar = report.assessment.catch, report.assessment.calendar
    monthly = [i for i, fleet in enumerate(data.fleets) if fleet not in data.annual_fleets]
    if not monthly:
        return None
    landed = data.kg[monthly].sum(axis=0) / 1000
    drawing, (axes,) = style.panels(height=2.7)
    edges = np.arange(data.years.start, data.years.stop + 1) - 0.5
    mesh = axes.pcolormesh(edges, np.arange(13) - 0.5, landed.T, cmap="cividis", rasterized=True)
    drawing.colorbar(mesh, label="Catch (t)", pad=0.02)
    axes.set_yticks(range(12), [calendar.month_name(position)[:3] for position in range(12)])
    axes.invert_yaxis()
    style.year_axis(axes, report)
    caption = "Catch in each month" + (
        ", for the fleets that report it." if data.annual_fleets else "."
    )
    busiest = calendar.month_name(int(landed.sum(axis=0).argmax()))
    alt = f"Heat map of catch by year and month. Over all years, most is caught in {busiest}."
    return style.finish(report, "catch-by-month", drawing, caption, alt, fitted=False)


@style.styled
def indices(report: Report) -> Figure:
    assessment = report.assessment
    series = list(assessment.index.groupby("name", sort=False))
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
    caption = "The index of abundance." if len(series) == 1 else "The indices of abundance."
    alt = f"Time series of the index for {listing(name for name, _ in series)}."
    return style.finish(report, "indices", drawing, caption, alt, fitted=False)


def _times(rows: pd.DataFrame) -> Array:
    return np.where(rows.position == WHOLE_YEAR, rows.year, rows.year + (rows.position - 5.5) / 12)
