"""The table of harvest procedures against the measures of a closed loop."""

from analysis.core.estimates import Value
from analysis.core.markup import Table
from analysis.report.closed_loop import measure_rows
from analysis.report.context import Report
from analysis.report.tables.layout import Cell, Row, outcome, table


def procedures(report: Report) -> Table | None:
    """Every measure of every procedure, with its Monte Carlo error. None without a closed loop."""
    found = report.results.closed_loop
    if found is None or found.not_run:
        return None
    rows: list[Row] = []
    for row in measure_rows(found):
        cells = [_cell(text, value) for text, value in zip(row.texts, row.values, strict=True)]
        rows.append([row.label, *cells])
    verdicts = [
        outcome(i.verdict.capitalize(), good=i.verdict != "fails") for i in found.procedures
    ]
    rows.append(["Risk limit", *verdicts])
    caption = (
        "How each procedure fares in closed loop, ± one Monte Carlo standard error, or with its "
        "95% limit if every replicate was alike. The yearly "
        "change in catch is the sum of the changes, up or down, over the sum of the catches."
    )
    if found.refits:
        caption += " The assessment's bias and error are shares of the true status."
    headers = ["Measure", *(item.name for item in found.procedures)]
    return table(report, label="procedures", caption=caption, headers=headers, rows=rows)


def _cell(text: str, value: Value | None) -> Cell:
    """A cell whose estimate and error have a column each in the download."""
    value = value or Value(estimate=None)
    return Cell(text, {"": value.estimate, " standard error": value.se})
