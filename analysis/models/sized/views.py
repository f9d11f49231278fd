"""Views: what a gear would count or weigh for one animal of each cell, as the kernel reads them."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.models.sized import schedules
from analysis.models.sized.blocks import NO_CURVE, Rows
from analysis.models.sized.schedules import cells
from analysis.models.sized.settings import Sized

Multipliers = Callable[[float], Matrix]
"""What one selected animal adds, by sex and size, as a straight line in the retention curve."""


class View(NamedTuple):
    """One animal adds selectivity * (`cells` + `curved` * the retention curve).

    `row` and `curve` are the `blocks.Rows` of those two, and `gear` is a place among the gears.
    """

    gear: int
    row: int
    curve: int
    cells: Array
    curved: Array


class Views:
    """Numbers each distinct view as it is first asked for. Exploitable biomass comes first."""

    def __init__(self, assessment: Sized) -> None:
        self._assessment = assessment
        self._gear_names = list(assessment.settings.gears)
        self._rows = Rows(assessment.settings, assessment.years)
        self._numbers: dict[tuple[object, ...], int] = {}
        self.views: list[View] = []
        exploitable = schedules.exploitable(assessment)
        step = schedules.status_step(assessment)
        self.number(assessment.settings.status_fleet, step, lambda curve: exploitable * curve)

    def number(self, gear: str, step: int, multipliers: Multipliers) -> int:
        """The number of the view with this gear as it is in a step, and these multipliers."""
        view = self.view(gear, step, multipliers)
        key = (*view[:3], view.cells.tobytes(), view.curved.tobytes())
        if key not in self._numbers:
            self._numbers[key] = len(self.views)
            self.views.append(view)
        return self._numbers[key]

    def view(self, gear: str, step: int, multipliers: Multipliers) -> View:
        """The same view, without numbering it."""
        year = schedules.year_of(self._assessment, step)
        curve = self._rows.retention(gear, year)
        all_kept = cells(multipliers(1.0))
        none_kept = all_kept if curve == NO_CURVE else cells(multipliers(0.0))
        return View(
            gear=self._gear_names.index(gear),
            row=self._rows.selectivity(gear, year),
            curve=curve,
            cells=none_kept,
            curved=all_kept - none_kept,
        )


def as_columns(views: Sequence[View]) -> dict[str, Any]:
    """The fields of a `design.Design` that hold these views."""
    gears, rows, curves, plain, curved = zip(*views, strict=True)
    return {
        "view_gear": np.array(gears, dtype=np.int64),
        "view_cells": np.array(plain),
        "view_row": np.array(rows, dtype=np.int64),
        "view_curve": np.array(curves, dtype=np.int64),
        "view_curved": np.array(curved),
    }
