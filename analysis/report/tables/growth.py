"""The table of the estimates of growth."""

from analysis.core.markup import Table
from analysis.report.context import Report
from analysis.report.tables.layout import Row, amount, estimated, table
from analysis.results.growth import GROWTH_LABELS


def growth_estimates(report: Report) -> Table | None:
    """Each growth parameter by sex, with its bootstrap error. None if growth was not estimated."""
    growth = report.results.growth
    if not (growth and growth.fits):
        return None
    rows: list[Row] = []
    for sex, fit in growth.fits.items():
        for key, value in fit.parameters.items():
            defined = key not in fit.undetermined
            estimate, interval = estimated(value, defined=defined)
            standard_error = amount(value.se if defined else None)
            rows.append([sex.capitalize(), GROWTH_LABELS[key], estimate, standard_error, interval])
    headers = ["Animals", "Parameter", "Estimate", "Standard error", "95% interval"]
    caption = "Growth, with bootstrap errors."
    return table(report, "growth", caption, headers, rows, fitted=False)
