"""The table of published figures beside this assessment's."""

from functools import partial

from analysis.core.formatting import UNDEFINED, Format, exact, number, percent, with_interval
from analysis.core.markup import Table
from analysis.inputs.settings.published import PublishedFigure
from analysis.inputs.simulated_figures import simulated_to_agree
from analysis.report.context import Report
from analysis.report.tables.layout import Cell, Row, named, table
from analysis.results import Rebuilt

_CAPTIONS = {
    "independent": "Published and rebuilt: independent checks, from published values alone.",
    "recovery": "Published and rebuilt: recovery checks, by maximum likelihood (95% intervals).",
}


def published(report: Report, kind: str) -> Table | None:
    """Each published figure of one kind beside ours, and whether they agree. None without any.

    `kind` is "independent" or "recovery".
    """
    source = report.assessment.published
    rebuilt = report.results.published
    if source is None or not rebuilt:
        return None
    headers = ["Quantity", "Source", "Published", "Rebuilt", "Result"]
    arranged = simulated_to_agree(report.assessment) if kind == "recovery" else None
    if arranged:
        headers.append("Simulated to agree")

    rows: list[Row] = []
    for place, (figure, result) in enumerate(zip(source.figures, rebuilt, strict=True)):
        if figure.kind != kind:
            continue
        standing = named("*Contrast*", name="contrast") if figure.contrast else _agreement(result)
        row: Row = [figure.label, figure.source, _theirs(figure), _ours(figure, result), standing]
        if arranged:
            row.append("Yes" if arranged[place] else "No")
        rows.append(row)
    if not rows:
        return None
    return table(
        report,
        label=kind,
        caption=_CAPTIONS[kind],
        headers=headers,
        rows=rows,
        fitted=kind == "recovery",
    )


def _theirs(figure: PublishedFigure) -> Cell:
    """A cell with a published value or range."""
    text = percent(figure.value) if figure.percent else exact(figure.value)
    if figure.up_to:
        text += f" to {exact(figure.up_to)}"
    return Cell(text, {"": figure.value})


def _ours(figure: PublishedFigure, result: Rebuilt) -> Cell:
    """A cell with this assessment's value for a published figure, and any interval."""
    values: dict[str, object] = {"": result.value.estimate}
    if figure.kind == "recovery":
        values[" lower"] = result.value.lower
        values[" upper"] = result.value.upper
    if result.agrees is None and not figure.contrast:
        return Cell(UNDEFINED, values)
    return Cell(with_interval(result.value, _format_for(figure)), values)


def _format_for(figure: PublishedFigure) -> Format:
    """How to round our value, so that it can be read against this published one."""
    if figure.percent:
        return percent
    digits = 4 if 10 <= abs(figure.value) < 100 else 3
    return partial(number, digits=digits)


def _agreement(result: Rebuilt) -> Cell:
    if result.agrees is None:
        return named("Undefined", name=UNDEFINED)
    if result.agrees:
        return named("Agrees", name="agrees")
    return named("**Miss**", name="miss")
