"""The fit, and what it estimates."""

from functools import partial

from analysis.blocks import Table
from analysis.diagnostics.residuals import by_series
from analysis.formatting import decimals, number, percent
from analysis.report import Report
from analysis.tables.inputs import symbol
from analysis.tables.layout import (
    BOTH_ESTIMATES,
    Cell,
    amount,
    both_estimates,
    estimated,
    named,
    table,
    verdict,
)

_TWO_FIGURES = partial(number, digits=2)


def checklist(report: Report) -> Table:
    rows: list[list[Cell | str]] = [
        [c.name, verdict(c.outcome), f"{c.finding} {c.remedy}".strip()]
        for c in report.results.checks
    ]
    caption = "The convergence checklist. Any failure makes the fit unreliable; a caution does not."
    return table(report, "checklist", caption, ["Check", "Result", "Finding"], rows, fitted=False)


def parameters(report: Report) -> Table | None:
    results, rows = report.results, []
    for p in report.setup.parameters:
        if p.estimated and not p.is_deviation:
            value = results.parameters[p.name]
            sampled = results.posterior.parameters[p.name] if results.posterior else None
            defined = report.determined or p.role != "size"
            form = partial(number, digits=4 if abs(value.estimate or 0) >= 10 else 3)
            cells = both_estimates(value, sampled, form, defined=defined)
            se = amount(value.se if defined else None, _TWO_FIGURES)
            rows.append([symbol(p), cells[0], se, *cells[1:]])
    headers = ["Parameter", BOTH_ESTIMATES[0], "Standard error", *BOTH_ESTIMATES[1:]]
    caption = "Estimated parameters, which {numref}`tab-priors` defines."
    return table(report, "parameters", caption, headers, rows) if rows else None


def quantities(report: Report) -> Table | None:
    if not report.determined:
        return None
    results = report.results
    rows = [
        [
            named(label, key),
            *both_estimates(
                results.quantities[key],
                results.posterior.quantities[key] if results.posterior else None,
            ),
        ]
        for key, label in report.model.quantities.items()
    ]
    caption = "Quantities that follow from the parameters."
    return table(report, "quantities", caption, ["Quantity", *BOTH_ESTIMATES], rows)


def fit_statistics(report: Report) -> Table:
    rows: list[list[Cell | str]] = [
        [
            item.name,
            str(len(item.rows)),
            amount(item.log_rmse, _TWO_FIGURES),
            amount(float((item.rows.sd**2).mean() ** 0.5), _TWO_FIGURES),
            amount(item.autocorrelation, decimals(2)),
        ]
        for item in by_series(report.results)
    ]
    headers = ["Series", "Values", "Error found", "Error allowed", "Autocorrelation"]
    caption = (
        "How well each series is fitted. Errors are root mean squares on the log scale; the "
        "autocorrelation is between one residual and the next. Where the error is estimated, the "
        "two agree by design."
    )
    return table(report, "fit", caption, headers, rows)


def annual(report: Report) -> Table | None:
    if not report.determined:
        return None
    results, rows = report.results, []
    for i, landed in enumerate(report.landed_t):
        values = {name: series.at(i) for name, series in results.annual.items()}
        recruits = values["recruits"].estimate
        rows.append(
            [
                named(report.year(i)),
                amount(float(landed)),
                amount(values["biomass_t"].estimate),
                *estimated(results.depletion.at(i), percent),
                amount(recruits and recruits / 1000),
                amount(values["fishing_mortality"].estimate, decimals(3)),
            ]
        )
    headers = [
        *("Year", "Catch (t)", "Biomass (t)", "Share of unfished", "95% interval"),
        *("Recruits (thousands)", "F (per year)"),
    ]
    return table(report, "annual", "Catch, and the estimates for each year.", headers, rows)
