"""Builds a table from rows whose cells know both how they read and what they hold."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import pandas as pd

from analysis.blocks import Table, literal
from analysis.estimates import Value
from analysis.formatting import MISSING, UNDEFINED, Format, interval, number
from analysis.report import Report


class Cell(NamedTuple):
    """One cell of a table: MyST `text` for the page, and unrounded `values` for the download.

    Each value has a column of the download, named by the cell's header followed by the value's key.
    """

    text: str
    values: dict[str, object]


Row = list[Cell | str]
"""The cells of one row. A string is plain words, shown as typed."""

BOTH_ESTIMATES = (
    "Estimate",
    "95% confidence interval",
    "Posterior median",
    "95% credible interval",
)
"""The headers of the four cells that `both_estimates` gives."""


def named(text: str, name: str | None = None) -> Cell:
    """A cell of words, shown as typed. Given a `name` for the download, `text` is MyST instead."""
    if name is None:
        return Cell(literal(text), {"": text})
    return Cell(text, {"": name})


def no_value(text: str) -> Cell:
    """A cell that says on the page why it has no value, and is empty in the download."""
    return Cell(text, {"": None})


def outcome(text: str, *, good: bool) -> Cell:
    """A cell with a verdict in our own words, in bold if it is a bad one."""
    return Cell(text if good else f"**{text}**", {"": text})


def verdict(result: str) -> Cell:
    """A cell with a check's result: a caution in italics, a failure in bold, any other plain."""
    mark = {"caution": "*", "fail": "**"}.get(result, "")
    return Cell(f"{mark}{result.capitalize()}{mark}", {"": result})


def amount(value: float | None, form: Format = number) -> Cell:
    """A cell with one number, which `form` rounds for the page."""
    return Cell(form(value), {"": value})


def limits(value: Value, form: Format = number) -> Cell:
    """A cell with an estimate's interval, whose two ends have a column each in the download."""
    return Cell(interval(value, form), {" lower": value.lower, " upper": value.upper})


def estimated(value: Value, form: Format = number, *, defined: bool = True) -> list[Cell]:
    """Two cells: an estimate and its interval. If it is not `defined`, they say only that."""
    if not defined:
        return [no_value(UNDEFINED), limits(Value(estimate=None))]
    return [amount(value.estimate, form), limits(value, form)]


def both_estimates(
    fitted: Value, sampled: Value | None, form: Format = number, *, defined: bool = True
) -> list[Cell]:
    """Four cells: the maximum likelihood estimate and the posterior median, with their intervals.

    `sampled` is None if there is no posterior. The cells go under the headers `BOTH_ESTIMATES`.
    """
    if sampled is None:
        sampled = Value(estimate=None)
    return estimated(fitted, form, defined=defined) + estimated(sampled, form, defined=defined)


def lead_headers(report: Report) -> list[str]:
    """The headers of the two cells that `estimated` gives for the headline's estimator."""
    return [report.estimator.estimate, report.estimator.interval]


def table(
    report: Report,
    label: str,
    caption: str,
    headers: Sequence[str],
    rows: Iterable[Sequence[Cell | str]],
    *,
    fitted: bool = True,
) -> Table:
    """A table for the page and its download, referred to as `tab-` and then `label`.

    Headers and string cells are plain words. A column of nothing but dashes is only in the
    download, each row of which carries the report's caveats. A table that does not depend on the
    fit has `fitted=False`, and is not marked as unreliable or as a draft.
    """
    cells = [[named(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    return Table(
        label=f"tab-{label}",
        caption=report.caption(caption, fitted=fitted),
        cells=_for_page(headers, cells),
        values=_for_download(headers, cells, caveats=report.caveats(fitted=fitted)),
    )


def _for_page(headers: Sequence[str], rows: list[list[Cell]]) -> pd.DataFrame:
    """The text of the cells, without any column that holds only dashes."""
    texts = [[cell.text for cell in row] for row in rows]
    shown = pd.DataFrame(texts, columns=[literal(header) for header in headers])
    if not rows:
        return shown
    has_content = (shown != MISSING).any().to_numpy()
    return shown.loc[:, has_content]


def _for_download(
    headers: Sequence[str], rows: list[list[Cell]], caveats: list[str]
) -> pd.DataFrame:
    """The unrounded values of the cells, with a last column for any caveats."""
    records = []
    for row in rows:
        record = {}
        for header, cell in zip(headers, row, strict=True):
            for suffix, value in cell.values.items():
                record[header + suffix] = value
        records.append(record)
    values = pd.DataFrame(records)
    if caveats:
        values["Caveats"] = "; ".join(caveats)
    return values
