"""How well the chains mixed."""

from analysis.blocks import Table
from analysis.formatting import decimals
from analysis.report import Report
from analysis.tables.inputs import symbol
from analysis.tables.layout import amount, named, table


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
