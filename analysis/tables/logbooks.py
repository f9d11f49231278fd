"""The records that each rule removed, and the catch-rate models."""

from analysis.blocks import Table, literal
from analysis.formatting import decimals, listing, number
from analysis.logbook_results import Step
from analysis.report import Report
from analysis.tables.layout import Cell, amount, named, table


def rows_read(report: Report) -> Table | None:
    summary = report.results.logbooks
    caption = "The rows of the logbook file, and those that count towards nothing."
    return _steps(report, "rows-read", caption, "Rows", summary.reading) if summary else None


def exclusions(report: Report) -> Table | None:
    summary = report.results.logbooks
    if summary is None or not summary.indices:
        return None
    caption = (
        "The fisher-days that each rule in turn keeps out of the catch rates. All stay in "
        "the harvest."
    )
    return _steps(report, "exclusions", caption, "Days", summary.exclusions)


def _steps(report: Report, label: str, caption: str, unit: str, steps: list[Step]) -> Table:
    rows = [
        [
            named(f"**{literal(step.name)}**", step.name)
            if step.kind == "total"
            else named(step.name),
            amount(step.records, decimals(0)),
            Cell("withheld", {"": None})
            if step.catch_t is None
            else amount(step.catch_t, decimals(1)),
        ]
        for step in steps
    ]
    return table(report, label, caption, ["Step", unit, "Catch (t)"], rows, fitted=False)


def catch_rate_models(report: Report) -> Table | None:
    summary, rows = report.results.logbooks, []
    for index in summary.indices if summary else []:
        formulas = {"": index.formula, "Presence: ": index.presence_formula}
        spreads = {f"SD of {name}": sd for name, sd in index.random_sd.items()}
        spreads |= {
            k: v for k, v in {"dispersion": index.dispersion, "theta": index.theta}.items() if v
        }
        rows.append(
            [
                named(index.name + " (unreliable)" * (index.status != "ok")),
                named(". ".join(start + text for start, text in formulas.items() if text)),
                named(index.family),
                amount(index.rows, decimals(0)),
                named(listing(f"{name} {number(value, 2)}" for name, value in spreads.items())),
            ]
        )
    headers = ["Series", "Formula", "Family", "Records", "Variation"]
    return (
        table(report, "rate-models", "The catch-rate models.", headers, rows, fitted=False)
        if rows
        else None
    )
