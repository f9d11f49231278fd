"""How well the chains mixed."""

from analysis.blocks import Table
from analysis.formatting import decimals
from analysis.report import Report
from analysis.tables.inputs import symbol
from analysis.tables.layout import BOTH_ESTIMATES, amount, both_estimates, named, table


def mixing(report: Report) -> Table | None:
    posterior = report.results.posterior
    if posterior is None:
        return None
    estimated = [p for p in report.setup.parameters if p.estimated]
    groups = [(symbol(p), [p]) for p in estimated if not p.is_deviation]
    if deviations := [p for p in estimated if p.is_deviation]:
        groups.append((named(f"Worst of {len(deviations)} recruitment terms"), deviations))
    rows = []
    for label, members in groups:
        items = [posterior.mixing[p.name] for p in members]
        rhat = amount(max(item.rhat for item in items), decimals(3))
        bulk = amount(min(item.ess_bulk for item in items), decimals(0))
        rows.append([label, rhat, bulk, amount(min(item.ess_tail for item in items), decimals(0))])
    headers = ["Parameter", "R-hat", "Bulk effective sample size", "Tail effective sample size"]
    return table(report, "mixing", "Convergence of the chains, by parameter.", headers, rows)


def coordinates(report: Report) -> Table | None:
    results, rows = report.results, []
    chosen = [p for p in report.setup.parameters if p.estimated and p.role == "deviation"]
    compared = bool(results.published) and all(p.published is not None for p in chosen)
    for p in chosen:
        sampled = results.posterior.parameters[p.name] if results.posterior else None
        cells = both_estimates(results.parameters[p.name], sampled, decimals(2))
        rows.append([symbol(p), *cells, *[amount(p.published, decimals(2))] * compared])
    headers = ["Term", *BOTH_ESTIMATES, *["Published"] * compared]
    caption = "The terms of the recruitment deviations."
    return table(report, "coordinates", caption, headers, rows) if rows else None
