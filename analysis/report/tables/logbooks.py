"""Tables of the logbook records that each rule removed, and of the catch-rate models."""

from analysis.core.formatting import decimals, listing, number
from analysis.core.markup import Table, literal
from analysis.report.context import Report
from analysis.report.tables.layout import Row, amount, named, no_value, table
from analysis.results.logbooks import IndexSummary, Step


def rows_read(report: Report) -> Table | None:
    """The rows of the logbook file, and those dropped in reading it. None without logbooks."""
    summary = report.results.logbooks
    if summary is None:
        return None
    rows = [_step_row(step) for step in summary.reading]
    caption = "The rows of the logbook file, and those that count towards nothing."
    return table(report, "rows-read", caption, ["Step", "Rows", "Catch (t)"], rows, fitted=False)


def exclusions(report: Report) -> Table | None:
    """The days that each rule keeps out of the catch rates. None if none was standardised."""
    summary = report.results.logbooks
    if summary is None or not summary.indices:
        return None
    rows = [_step_row(step) for step in summary.exclusions]
    caption = (
        "The fisher-days that each rule in turn keeps out of the catch rates. All stay in "
        "the harvest."
    )
    return table(report, "exclusions", caption, ["Step", "Days", "Catch (t)"], rows, fitted=False)


def _step_row(step: Step) -> Row:
    """A step's name, in bold for a total, then its number of records and their catch."""
    name = named(step.name)
    if step.kind == "total":
        name = named(f"**{literal(step.name)}**", name=step.name)
    catch = no_value("withheld") if step.catch_t is None else amount(step.catch_t, decimals(1))
    return [name, amount(step.records, decimals(0)), catch]


def catch_rate_models(report: Report) -> Table | None:
    """Each catch-rate model's formula, family and variation. None if there is no such model."""
    summary = report.results.logbooks
    if summary is None or not summary.indices:
        return None
    rows: list[Row] = [
        [
            index.name if index.status == "ok" else f"{index.name} (unreliable)",
            _formulas(index),
            index.family,
            amount(index.rows, decimals(0)),
            _variation(index),
        ]
        for index in summary.indices
    ]
    headers = ["Series", "Formula", "Family", "Records", "Variation"]
    caption = "The catch-rate models."
    return table(report, "rate-models", caption, headers, rows, fitted=False)


def _formulas(index: IndexSummary) -> str:
    """A model's formula, followed by that for presence if it is a hurdle model."""
    if index.presence_formula:
        return f"{index.formula}. Presence: {index.presence_formula}"
    return index.formula


def _variation(index: IndexSummary) -> str:
    """The standard deviation of each random effect, and any dispersion or theta, in words."""
    spreads = {f"SD of {name}": sd for name, sd in index.random_sd.items()}
    if index.dispersion:
        spreads["dispersion"] = index.dispersion
    if index.theta:
        spreads["theta"] = index.theta
    return listing(f"{name} {number(value, digits=2)}" for name, value in spreads.items())
