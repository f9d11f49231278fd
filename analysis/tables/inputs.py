"""What went into the assessment."""

import math

from analysis.blocks import Table, literal
from analysis.formatting import MISSING, exact
from analysis.models.parameters import Parameter
from analysis.report import Report
from analysis.tables.layout import Cell, named, table


def data_sources(report: Report) -> Table:
    calendar = report.assessment.calendar
    rows = [
        [kind, name, calendar.span(years[0], years[-1]), str(len(years)), str(count)]
        for kind, name, years, count, _ in report.assessment.coverage()
    ]
    headers = ["Data", "Fleet or series", "Period", "Years with data", "Values"]
    return table(report, "data", "The data that the model uses.", headers, rows, fitted=False)


def history(report: Report) -> Table | None:
    events = report.assessment.history
    if events is None:
        return None
    cells = events.rename(columns=str.capitalize)
    return Table("tab-history", "Changes in management.", cells.map(literal), cells)


def model_settings(report: Report) -> Table:
    rows = [[named(name, name), named(value, value)] for name, value in report.model.settings]
    caption = "Fixed settings of the model."
    return table(report, "settings", caption, ["Setting", "Value"], rows, fitted=False)


def symbol(parameter: Parameter) -> Cell:
    return named(f"${parameter.symbol}$", parameter.name)


def priors(report: Report) -> Table:
    rows: list[list[Cell | str]] = []
    symbols = {p.name: p.symbol for p in report.setup.parameters}
    for p in report.setup.parameters:
        if p.is_deviation or not p.shown:
            continue
        treatment, limits, prior = f"Fixed at {exact(p.value)}", MISSING, MISSING
        if p.estimated:
            treatment = f"Estimated from {exact(round(p.value, 2))}"
            prior = f"Normal({exact(p.prior.mean)}, {exact(p.prior.sd)})" if p.prior else "Uniform"
            if p.is_angle:
                limits = "One turn"
            elif math.isfinite(p.upper - p.lower):
                limits = " to ".join(exact(float(f"{x:.3g}")) for x in (p.lower, p.upper))
        bounds = (
            named(f"{limits}, and under ${symbols[p.below]}$", f"{limits}, and under {p.below}")
            if p.below and p.estimated
            else limits
        )
        rows.append([symbol(p), p.description, treatment, bounds, prior])
    headers = ["Symbol", "Meaning", "Treatment", "Bounds", "Prior"]
    caption = "The parameters. A normal prior is given by its mean and standard deviation."
    return table(report, "priors", caption, headers, rows, fitted=False)


def input_hashes(report: Report) -> Table:
    origin = report.results.provenance
    hashes = {**origin.inputs, "Stockbook's code": origin.code}
    rows: list[list[Cell | str]] = [[name, named(f"`{h}`", h)] for name, h in hashes.items()]
    caption = "The SHA-256 hash of each input."
    return table(report, "hashes", caption, ["Input", "SHA-256"], rows, fitted=False)


def versions(report: Report) -> Table:
    rows = list(report.results.provenance.versions.items())
    caption = "The software that computed the results."
    return table(report, "versions", caption, ["Software", "Version"], rows, fitted=False)
