"""Tables of the fit, and of what it estimates."""

from functools import partial

from analysis.blocks import Table
from analysis.diagnostics.residuals import by_series
from analysis.formatting import decimals, number, percent
from analysis.models.parameters import Parameter
from analysis.report import Report
from analysis.tables.inputs import symbol
from analysis.tables.layout import (
    BOTH_ESTIMATES,
    Row,
    amount,
    both_estimates,
    estimated,
    named,
    table,
    verdict,
)

_TWO_FIGURES = partial(number, digits=2)


def checklist(report: Report) -> Table:
    """Each convergence check, with its result, its finding and any remedy."""
    rows: list[Row] = [
        [check.name, verdict(check.outcome), f"{check.finding} {check.remedy}".strip()]
        for check in report.results.checks
    ]
    caption = "The convergence checklist. Any failure makes the fit unreliable; a caution does not."
    return table(report, "checklist", caption, ["Check", "Result", "Finding"], rows, fitted=False)


def parameters(report: Report) -> Table | None:
    """The estimated parameters, other than recruitment deviations. None if there are none."""
    rows = [
        _parameter_row(report, parameter)
        for parameter in report.setup.parameters
        if parameter.estimated and not parameter.is_deviation
    ]
    if not rows:
        return None
    estimate_header, *other_headers = BOTH_ESTIMATES
    headers = ["Parameter", estimate_header, "Standard error", *other_headers]
    caption = "Estimated parameters, which {numref}`tab-priors` defines."
    return table(report, "parameters", caption, headers, rows)


def _parameter_row(report: Report, parameter: Parameter) -> Row:
    """A parameter's symbol, estimate, standard error and interval, and then its posterior."""
    results = report.results
    fitted = results.parameters[parameter.name]
    sampled = results.posterior.parameters[parameter.name] if results.posterior else None
    defined = report.determined or parameter.role != "size"
    digits = 4 if abs(fitted.estimate or 0) >= 10 else 3
    form = partial(number, digits=digits)
    estimate, *others = both_estimates(fitted, sampled, form, defined=defined)
    standard_error = amount(fitted.se if defined else None, _TWO_FIGURES)
    return [symbol(parameter), estimate, standard_error, *others]


def quantities(report: Report) -> Table | None:
    """The quantities that follow from the parameters. None if stock size is not determined."""
    if not report.determined:
        return None
    results = report.results
    rows: list[Row] = []
    for key, label in report.model.quantities.items():
        sampled = results.posterior.quantities[key] if results.posterior else None
        rows.append([named(label, name=key), *both_estimates(results.quantities[key], sampled)])
    caption = "Quantities that follow from the parameters."
    return table(report, "quantities", caption, ["Quantity", *BOTH_ESTIMATES], rows)


def fit_statistics(report: Report) -> Table:
    """Each series' error beside the error that the model allows, and its autocorrelation."""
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
        "How well each series is fitted. Errors are root mean squares on the log scale; the "
        "autocorrelation is between one residual and the next. Where the error is estimated, the "
        "two agree by design."
    )
    return table(report, "fit", caption, headers, rows)


def annual(report: Report) -> Table | None:
    """Catch, biomass, recruits and F in each year. None if stock size is not determined."""
    if not report.determined:
        return None
    results = report.results
    rows: list[Row] = []
    for position, landed in enumerate(report.landed_t):
        recruits = results.annual["recruits"].estimate[position]
        rows.append(
            [
                report.year(position),
                amount(float(landed)),
                amount(results.annual["biomass_t"].estimate[position]),
                *estimated(results.depletion.at(position), percent),
                amount(None if recruits is None else recruits / 1000),
                amount(results.annual["fishing_mortality"].estimate[position], decimals(3)),
            ]
        )
    headers = [
        "Year",
        "Catch (t)",
        "Biomass (t)",
        "Share of unfished",
        "95% interval",
        "Recruits (thousands)",
        "F (per year)",
    ]
    caption = "Catch, and the estimates for each year."
    return table(report, "annual", caption, headers, rows)
