"""Tables of the grid of strategies beside the published one."""

import numpy as np

from analysis.core.formatting import MISSING, decimals, exact
from analysis.core.markup import Table
from analysis.report.context import Report
from analysis.report.published_grid import Paired, compared_grid
from analysis.report.tables.layout import Cell, Row, amount, no_value, table

_ONE_PLACE = decimals(1)
_SCALES = {"npv": 1e-6, "spawning": 100.0}
"""What each outcome is multiplied by, to be in millions and in per cent."""


def grid_comparison(report: Report) -> Table | None:
    """The levels and the order of both grids, in summary. None without a published grid."""
    grid = compared_grid(report)
    if grid is None:
        return None
    npv = _summary(grid.npv, grid.named, scale=_SCALES["npv"])
    spawning = _summary(grid.spawning, grid.named, scale=_SCALES["spawning"])
    rows: list[Row] = [
        [name, *of_npv, *of_spawning]
        for (name, of_npv), (_, of_spawning) in zip(npv, spawning, strict=True)
    ]
    output = report.model.spawning.capitalize()
    headers = ["Strategy or measure", "NPV, published", "NPV, rebuilt"]
    headers += [f"{output}, published", f"{output}, rebuilt"]
    caption = (
        "Published and rebuilt: the grid of strategies. Median net present value (NPV) is in "
        f"millions, and final {report.model.spawning} in per cent of unfished. A gap is the "
        "rebuilt figure less the published."
    )
    return table(report, "published-grid", caption, headers, rows)


def _summary(both: Paired, named: dict[str, int], scale: float) -> list[tuple[str, list[Cell]]]:
    """For one outcome, the name of each row with its published and rebuilt cells."""
    values = scale * np.array(both)  # the published, then ours
    levels = [(name, values[:, place]) for name, place in named.items()]
    levels += [
        ("Lowest on the grid", values.min(axis=1)),
        ("Mean of the grid", values.mean(axis=1)),
        ("Highest on the grid", values.max(axis=1)),
    ]
    gaps = scale * both.gaps
    agreement = {
        "Mean gap": amount(gaps.mean(), _ONE_PLACE),
        "Largest gap": amount(gaps[np.abs(gaps).argmax()], _ONE_PLACE),
        "Rank correlation": amount(both.rank_correlation, decimals(2)),
    }
    rows = [(name, [amount(value, _ONE_PLACE) for value in pair]) for name, pair in levels]
    return rows + [(name, [no_value(MISSING), cell]) for name, cell in agreement.items()]


def published_cells(report: Report, outcome: str) -> Table | None:
    """One `outcome`, "npv" or "spawning", of every strategy in both grids. None without both.

    A row is one catch limit and size of females, and there is a column for each size of males.
    """
    grid = compared_grid(report)
    if grid is None:
        return None
    published, rebuilt = _SCALES[outcome] * np.array(getattr(grid, outcome))
    cells = [
        Cell(
            text=f"{_ONE_PLACE(ours)} ({_ONE_PLACE(theirs)})",
            values={": rebuilt": ours, ": published": theirs},
        )
        for ours, theirs in zip(rebuilt, published, strict=True)
    ]
    male_sizes = report.assessment.settings.evaluation.grid.male_mm
    rows: list[Row] = []
    for start in range(0, len(cells), len(male_sizes)):
        first = grid.strategies[start]
        limits = [exact(first.catch_t), exact(first.female_mm or 0)]
        rows.append([*limits, *cells[start : start + len(male_sizes)]])
    headers = ["Catch (t)", "Females (mm)", *(f"Males {exact(size)} mm" for size in male_sizes)]
    shown = {
        "npv": "net present value in millions",
        "spawning": f"final {report.model.spawning} in per cent of unfished",
    }
    caption = f"Median {shown[outcome]}, with the published figure in brackets."
    return table(report, f"published-{outcome}", caption, headers, rows)
