"""The published figures beside this assessment's."""

from functools import partial

from analysis.blocks import Table
from analysis.formatting import UNDEFINED, Format, exact, number, percent, with_interval
from analysis.report import Report
from analysis.tables.layout import Cell, named, table

_CAPTIONS = {
    "independent": "Published and rebuilt: independent checks, from published values alone.",
    "recovery": "Published and rebuilt: recovery checks, with 95% confidence intervals.",
}


def published(report: Report, kind: str) -> Table | None:
    """The `independent` or the `recovery` checks."""
    source, rebuilt = report.assessment.published, report.results.published
    if source is None or not rebuilt:
        return None
    rows: list[list[Cell | str]] = []
    for figure, result in zip(source.figures, rebuilt, strict=True):
        if figure.kind != kind:
            continue
        form: Format = partial(number, digits=4 if 10 <= abs(figure.value) < 100 else 3)
        form = percent if figure.percent else form
        given = percent(figure.value) if figure.percent else exact(figure.value)
        given += f" to {exact(figure.up_to)}" if figure.up_to else ""
        values: dict[str, object] = {"": result.value.estimate}
        if kind == "recovery":
            values |= {" lower": result.value.lower, " upper": result.value.upper}
        rows.append(
            [
                figure.label,
                figure.source,
                Cell(given, {"": figure.value}),
                Cell(
                    UNDEFINED if result.agrees is None else with_interval(result.value, form),
                    values,
                ),
                named(
                    "Agrees" if result.agrees else "**Miss**", "agrees" if result.agrees else "miss"
                ),
            ]
        )
    headers = ["Quantity", "Source", "Published", "Rebuilt", "Result"]
    return table(report, kind, _CAPTIONS[kind], headers, rows) if rows else None
