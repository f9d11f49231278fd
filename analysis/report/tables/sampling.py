"""Tables of how well the chains mixed, and of the recruitment terms."""

from analysis.core.formatting import decimals
from analysis.core.markup import Table
from analysis.report.context import Report
from analysis.report.tables.inputs import symbol
from analysis.report.tables.layout import BOTH_ESTIMATES, Cell, Row, amount, both_estimates, table
from analysis.results import ParameterMixing


def mixing(report: Report) -> Table | None:
    """R-hat and the effective sample sizes of each parameter. None without a posterior.

    The recruitment deviations share one row, which holds the worst of each measure.
    """
    posterior = report.results.posterior
    if posterior is None:
        return None
    rows: list[Row] = []
    deviations = []
    for parameter in report.setup.parameters:
        if not parameter.estimated:
            continue
        measures = posterior.mixing[parameter.name]
        if parameter.is_deviation:
            deviations.append(measures)
        else:
            rows.append([symbol(parameter), *_worst_mixing([measures])])
    if deviations:
        rows.append(
            [f"Worst of {len(deviations)} {report.renewal} terms", *_worst_mixing(deviations)]
        )
    headers = ["Parameter", "R-hat", "Bulk effective sample size", "Tail effective sample size"]
    caption = "Convergence of the chains, by parameter."
    return table(report, "mixing", caption, headers, rows)


def _worst_mixing(measures: list[ParameterMixing]) -> list[Cell]:
    """Three cells: the highest R-hat, and the lowest bulk and tail effective sample sizes."""
    return [
        amount(max(item.rhat for item in measures), decimals(3)),
        amount(min(item.ess_bulk for item in measures), decimals(0)),
        amount(min(item.ess_tail for item in measures), decimals(0)),
    ]


def coordinates(report: Report) -> Table | None:
    """The terms of the recruitment deviations, beside any published ones. None without terms."""
    results = report.results
    terms = [
        parameter
        for parameter in report.setup.parameters
        if parameter.estimated and parameter.role == "deviation"
    ]
    if not terms:
        return None
    has_published = bool(results.published) and all(term.published is not None for term in terms)
    headers = ["Term", *BOTH_ESTIMATES]
    if has_published:
        headers.append("Published")
    rows: list[Row] = []
    for term in terms:
        sampled = results.posterior.parameters[term.name] if results.posterior else None
        cells = both_estimates(results.parameters[term.name], sampled, decimals(2))
        if has_published:
            cells.append(amount(term.published, decimals(2)))
        rows.append([symbol(term), *cells])
    caption = "The terms of the recruitment deviations."
    return table(report, "coordinates", caption, headers, rows)
