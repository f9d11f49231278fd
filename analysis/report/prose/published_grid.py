"""How the levels and the order of the strategies compare with the published grid."""

import numpy as np

from analysis.core.formatting import decimals
from analysis.core.markup import literal, paragraphs, sentences
from analysis.report.context import Report
from analysis.report.published_grid import ComparedGrid, compared_grid


def levels(report: Report) -> str:
    """How far our net present values and final spawning lie from the published ones."""
    grid = compared_grid(report)
    if grid is None:
        return ""
    pointers = (
        "{numref}`tab-published-grid` and {numref}`fig-published-grid` compare the strategies "
        "with the published ones, and {numref}`tab-published-npv` and "
        "{numref}`tab-published-spawning` give every one."
    )
    origin = ""
    if report.results.data_status == "simulated":
        origin = (
            "The data were simulated to end at the published state of the stock, so the general "
            "level is no independent check. The differences between strategies were not simulated."
        )
    return paragraphs(
        sentences(pointers, _first_named(report, grid)),
        sentences(*_whole_grid(report, grid), origin),
    )


def _first_named(report: Report, grid: ComparedGrid) -> str:
    """Both outcomes of the first named strategy that is on the grid, if any is."""
    if not grid.named:
        return ""
    name, place = next(iter(grid.named.items()))
    return (
        f"“{literal(name)}” has a net present value of {report.money(grid.npv.rebuilt[place])}, "
        f"against the published {report.money(grid.npv.published[place])}. It ends with "
        f"{report.model.spawning} at {_points(grid.spawning.rebuilt[place])}% of unfished, against "
        f"{_points(grid.spawning.published[place])}%."
    )


def _whole_grid(report: Report, grid: ComparedGrid) -> list[str]:
    """Sentences on the mean gap, the spread and the order of all the strategies."""
    npv_gap = grid.npv.gaps.mean()
    spawning_gap = grid.spawning.gaps.mean()
    return [
        f"Over all {len(grid.strategies)} strategies, net present value is on average "
        f"{report.money(abs(npv_gap))} {_side(npv_gap)} the published, and "
        f"{report.model.spawning} is {_points(abs(spawning_gap))} points {_side(spawning_gap)} it.",
        f"From the worst strategy to the best, they span {report.money(np.ptp(grid.npv.rebuilt))} "
        f"and {_points(np.ptp(grid.spawning.rebuilt))} points, where the published ones span "
        f"{report.money(np.ptp(grid.npv.published))} and "
        f"{_points(np.ptp(grid.spawning.published))} points.",
        f"Their rank correlations with the published are {grid.npv.rank_correlation:.2f} and "
        f"{grid.spawning.rank_correlation:.2f}, which speak only of the order.",
    ]


def _side(gap: float) -> str:
    return "below" if gap < 0 else "above"


def _points(share: float) -> str:
    """A share in percentage points, to one decimal place."""
    return decimals(1)(100 * share)
