"""The grid of strategies beside the published one, for the prose, tables and figure to share."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.core.arrays import Array
from analysis.report.context import Report
from analysis.results.economics import MEDIAN, StrategyOutcome


class Paired(NamedTuple):
    """One outcome of every strategy of the grid, in its order: as published, and our median."""

    published: Array
    rebuilt: Array

    @property
    def gaps(self) -> Array:
        """Ours less the published."""
        return self.rebuilt - self.published

    @property
    def rank_correlation(self) -> float:
        """Spearman's correlation of the two."""
        return float(pd.DataFrame(self._asdict()).corr("spearman").to_numpy()[0, 1])


class ComparedGrid(NamedTuple):
    """`named` has the place in `strategies` of each named strategy that is also on the grid."""

    strategies: list[StrategyOutcome]
    npv: Paired
    spawning: Paired
    named: dict[str, int]


def compared_grid(report: Report) -> ComparedGrid | None:
    """Both grids. None unless there is a published one with the same limits as ours."""
    published = report.assessment.published
    found = report.results.evaluation
    if not (published and found and found.grid and report.results.published):
        return None
    plan = report.assessment.settings.evaluation.grid
    if not set(plan.catch_t) <= set(published.grid):
        return None

    paired = {}
    for key in ("npv", "spawning"):
        theirs = [getattr(published.grid[limit], key) for limit in plan.catch_t]
        rows = [row for table in theirs for row in table]
        if [len(row) for row in rows] != [len(plan.male_mm)] * len(theirs) * len(plan.female_mm):
            return None
        ours = [getattr(strategy, key)[MEDIAN] for strategy in found.grid]
        paired[key] = Paired(published=np.ravel(rows), rebuilt=np.array(ours, dtype=float))

    # Every strategy meets the same recruitment, so two with the same limits have the same outcomes.
    named = {
        strategy.name: place
        for strategy in found.strategies
        for place, on_grid in enumerate(found.grid)
        if (strategy.npv, strategy.spawning) == (on_grid.npv, on_grid.spawning)
    }
    return ComparedGrid(
        strategies=found.grid, npv=paired["npv"], spawning=paired["spawning"], named=named
    )
