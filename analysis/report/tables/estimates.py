"""Tables of the fit, and of what it estimates."""

from functools import partial

from analysis.core.formatting import decimals, number, percent
from analysis.core.inline_marks import literal_with_code
from analysis.core.markup import Table
from analysis.inference.diagnostics.residuals import by_series
from analysis.models.parameters import Parameter
from analysis.report.context import Report
from analysis.report.tables.inputs import symbol
from analysis.report.tables.layout import (
    Cell,
    Row,
    amount,
    estimated,
    lead_headers,
    named,
    table,
    verdict,
)

_TWO_FIGURES = partial(number, digits=2)


def checklist(report: Report) -> Table:
    """Each convergence check, with its result, its finding and any remedy."""
    rows: list[Row] = [
        [check.name, verdict(check.outcome), _with_code(f"{check.finding} {check.remedy}".strip())]
        for check in report.results.checks
    ]
    caption = "The convergence checklist. Any failure makes the fit unreliable; a caution does not."
    return table(report, "checklist", caption, ["Check", "Result", "Finding"], rows, fitted=False)


def _with_code(text: str) -> Cell:
    """A cell of words as typed, in which what stands between backticks is shown as code."""
    return named(literal_with_code(text), text)


def parameters(report: Report) -> Table | None:
    """The estimated parameters, other than recruitment deviations. None if there are none."""
    rows = [
        _parameter_row(report, parameter)
        for parameter in report.setup.parameters
        if parameter.estimated and not parameter.is_deviation
    ]
    if not rows:
        return None
    spread = "Standard deviation" if report.posterior_leads else "Standard error"
    headers = ["Parameter", report.estimator.estimate, spread, report.estimator.interval]
    caption = "Estimated parameters, which {numref}`tab-priors` defines."
    return table(report, "parameters", caption, headers, rows)


def _parameter_row(report: Report, parameter: Parameter) -> Row:
    """A parameter's symbol, estimate, standard error and interval, by the headline's estimator."""
    value = report.lead.parameters[parameter.name]
    defined = report.determined or parameter.role != "size"
    digits = 4 if abs(value.estimate or 0) >= 10 else 3
    estimate, interval = estimated(value, partial(number, digits=digits), defined=defined)
    standard_error = amount(value.se if defined else None, _TWO_FIGURES)
    return [symbol(parameter), estimate, standard_error, interval]


def quantities(report: Report) -> Table | None:
    """The quantities that follow from the parameters. None if stock size is not determined."""
    if not report.determined:
        return None
    rows: list[Row] = []
    for key, label in report.model.quantities.items():
        rows.append([named(label, name=key), *estimated(report.lead.quantities[key])])
    caption = "Quantities that follow from the parameters."
    return table(report, "quantities", caption, ["Quantity", *lead_headers(report)], rows)


def fit_statistics(report: Report) -> Table | None:
    """Each series' error beside that allowed, and its autocorrelation. None without a series."""
    if not report.results.observations:
        return None
    rows: list[Row] = []
    for series in by_series(report.results):
        allowed = float((series.rows.sd**2).mean() ** 0.5)
        rows.append(
            [
                series.name,
                str(len(series.rows)),
                amount(series.log_rmse, _TWO_FIGURES),
                amount(allowed, _TWO_FIGURES),
                amount(series.autocorrelation, decimals(2)),
            ]
        )
    headers = ["Series", "Values", "Error found", "Error allowed", "Autocorrelation"]
    caption = (
        "How well each series is fitted, by maximum likelihood. Errors are root mean squares on "
        "the log scale; the autocorrelation is between one residual and the next. Where the error "
        "is estimated, the two are close by design."
    )
    return table(report, "fit", caption, headers, rows)


def annual(report: Report) -> Table | None:
    """Catch, biomass, any recruits and F in each year. None if stock size is not determined."""
    if not report.determined:
        return None
    lead = report.lead
    rows: list[Row] = []
    for position, landed in enumerate(report.landed_t):
        row: Row = [
            report.year(position),
            amount(float(landed)),
            amount(lead.annual["biomass_t"].estimate[position]),
            *estimated(lead.depletion.at(position), percent),
        ]
        if report.has_recruitment:
            recruits = lead.annual["recruits"].estimate[position]
            row.append(amount(None if recruits is None else recruits / 1000))
        row.append(amount(lead.annual["fishing_mortality"].estimate[position], decimals(3)))
        rows.append(row)
    headers = ["Year", "Catch (t)", "Biomass (t)", "Share of unfished", "95% interval"]
    if report.has_recruitment:
        headers.append("Recruits (thousands)")
    headers.append("F (per year)")
    caption = f"Catch, and the estimates for each year. {report.estimator.note}"
    return table(report, "annual", caption, headers, rows)
