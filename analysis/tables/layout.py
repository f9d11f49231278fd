"""Builds a table from rows whose cells know both how they read and what they hold."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import pandas as pd

from analysis.blocks import Table, literal
from analysis.estimates import Value
from analysis.formatting import MISSING, UNDEFINED, Format, interval, number
from analysis.report import Report


class Cell(NamedTuple):
    """MyST for the page, and unrounded values for the download, keyed by a column suffix."""

    text: str
    values: dict[str, object]


def named(text: str, name: str | None = None) -> Cell:
    """Plain words; or, given a `name` for the download, MyST."""
    return Cell(literal(text), {"": text}) if name is None else Cell(text, {"": name})


def outcome(text: str, *, good: bool) -> Cell:
    """A verdict in our own words, in bold if it is a bad one."""
    return Cell(text if good else f"**{text}**", {"": text})


def verdict(result: str) -> Cell:
    """A check's pass, caution or fail."""
    mark = {"caution": "*", "fail": "**"}.get(result, "")
    return Cell(f"{mark}{result.capitalize()}{mark}", {"": result})


def amount(value: float | None, form: Format = number) -> Cell:
    return Cell(form(value), {"": value})


def limits(value: Value, form: Format = number) -> Cell:
    return Cell(interval(value, form), {" lower": value.lower, " upper": value.upper})


def estimated(value: Value, form: Format = number, *, defined: bool = True) -> list[Cell]:
    """The estimate and its interval, as two cells."""
    if not defined:
        return [Cell(UNDEFINED, {"": None}), limits(Value(estimate=None))]
    return [amount(value.estimate, form), limits(value, form)]


def table(
    report: Report,
    label: str,
    caption: str,
    headers: Sequence[str],
    rows: Iterable[Sequence[Cell | str]],
    *,
    fitted: bool = True,
) -> Table:
    """Headers and string cells are plain words. Each row of the download carries the caveats.

    A column of nothing but dashes is only in the download.
    """
    cells = [[named(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    values = pd.DataFrame(
        {
            header + suffix: value
            for header, cell in zip(headers, row, strict=True)
            for suffix, value in cell.values.items()
        }
        for row in cells
    )
    if caveats := report.caveats(fitted=fitted):
        values["Caveats"] = "; ".join(caveats)
    shown = pd.DataFrame(
        [[cell.text for cell in row] for row in cells], columns=[*map(literal, headers)]
    )
    if cells:
        shown = shown.loc[:, (shown != MISSING).any().to_numpy()]
    return Table(f"tab-{label}", report.caption(caption, fitted=fitted), shown, values)


BOTH_ESTIMATES = (
    "Estimate",
    "95% confidence interval",
    "Posterior median",
    "95% credible interval",
)


def both_estimates(
    fitted: Value, sampled: Value | None, form: Format = number, *, defined: bool = True
) -> list[Cell]:
    """The cells under `BOTH_ESTIMATES`."""
    posterior = estimated(sampled or Value(estimate=None), form, defined=defined)
    return [*estimated(fitted, form, defined=defined), *posterior]
