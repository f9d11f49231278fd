"""The estimates of growth."""

from analysis.blocks import Table
from analysis.growth_results import GROWTH_LABELS
from analysis.report import Report
from analysis.tables.layout import Cell, amount, estimated, table


def growth_estimates(report: Report) -> Table | None:
    rows: list[list[Cell | str]] = []
    for sex, fit in report.results.growth.fits.items() if report.results.growth else ():
        for key, value in fit.parameters.items():
            estimate, limits = estimated(value, defined=(known := key not in fit.undetermined))
            rows.append(
                [
                    sex.capitalize(),
                    GROWTH_LABELS[key],
                    estimate,
                    amount(value.se if known else None),
                    limits,
                ]
            )
    headers = ["Animals", "Parameter", "Estimate", "Standard error", "95% interval"]
    return (
        table(report, "growth", "Growth, with bootstrap errors.", headers, rows, fitted=False)
        if rows
        else None
    )
