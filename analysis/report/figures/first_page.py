"""The figure on the first page."""

from analysis.core.formatting import percent
from analysis.core.markup import Figure
from analysis.report.context import Report
from analysis.report.figures import style


@style.styled
def status(report: Report) -> Figure | None:
    """Biomass by year, small and in plain words. None if stock size is not determined."""
    if not report.determined:
        return None
    series = report.lead.depletion
    drawing, (axes,) = style.panels(height=2.35)
    style.band(axes, series.year, series, scale=100, label="Best estimate", shade="95% range")
    style.target_and_limit(axes, report)
    style.year_axis(axes, report)
    style.amount_axis(axes, "% of unfished")
    style.legend(drawing)
    caption = f"{report.biomass} as a share of its unfished level."
    alt = (
        f"Line chart of biomass, from {percent(series.estimate[0])} of unfished in "
        f"{report.year(0)} to {percent(series.estimate[-1])} in {report.year(-1)}."
    )
    return style.finish(report, "status", drawing, caption, alt)
