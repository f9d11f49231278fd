"""What becomes of the animals that a fleet selects, and the adjoint.

With selectivity v, a share k that the rules allow, a retention curve r and a share m of released
animals that die,

    landed = v k r,    released = v - landed,    dead = landed + m released.

A name `d_x` holds d(objective)/dx.
"""

from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Cube, Integers, Matrix
from analysis.core.compiled import kernel, vector_kernel
from analysis.models.sized import schedules
from analysis.models.sized.blocks import NO_CURVE, Rows
from analysis.models.sized.settings import Sized


class Periods(NamedTuple):
    """The fleets under each distinct set of rules and curves."""

    retention: Cube
    """(periods, fleets, cells): the share that the rules allow to be kept."""
    discard_mortality: Matrix
    """(fleets, cells): the share of released animals that die."""
    rows: Integers
    curve_rows: Integers
    """For each fleet of each period in turn: the `blocks.Rows` of its two curves."""


class Fates(NamedTuple):
    """Shares of a cell for each unit of a fleet's fishing. `dead` includes the `landed`."""

    landed: Cube
    released: Cube
    dead: Cube


@kernel
def fates(periods: Periods, selectivity: Matrix) -> Fates:
    """The shares by period, fleet and cell, from the result of `curves.select`."""
    count, fleets, cells = periods.retention.shape
    landed = periods.retention.copy()
    released = np.empty((count, fleets, cells))
    dead = np.empty((count, fleets, cells))
    for i in range(count * fleets):
        p, f = divmod(i, fleets)
        selected = selectivity[periods.rows[i]]
        if periods.curve_rows[i] != NO_CURVE:
            for j in range(cells):
                landed[p, f, j] *= selectivity[periods.curve_rows[i], j]
        for j in range(cells):
            landed[p, f, j] *= selected[j]
            released[p, f, j] = selected[j] - landed[p, f, j]
            dead[p, f, j] = landed[p, f, j] + periods.discard_mortality[f, j] * released[p, f, j]
    return Fates(landed=landed, released=released, dead=dead)


@vector_kernel
def fates_adjoint(
    periods: Periods, selectivity: Matrix, d_landed: Cube, d_dead: Cube, d_selectivity: Matrix
) -> None:
    """Reverse `fates`: add to `d_selectivity`."""
    count, fleets, cells = periods.retention.shape
    for i in range(count * fleets):
        p, f = divmod(i, fleets)
        row = periods.rows[i]
        curve = periods.curve_rows[i]
        for j in range(cells):
            d_dying = d_dead[p, f, j] * periods.discard_mortality[f, j]
            d_kept = (d_landed[p, f, j] + d_dead[p, f, j] - d_dying) * periods.retention[p, f, j]
            if curve != NO_CURVE:
                d_selectivity[curve, j] += d_kept * selectivity[row, j]
                d_kept *= selectivity[curve, j]
            d_selectivity[row, j] += d_kept + d_dying


def past_periods(assessment: Sized) -> tuple[Periods, Integers]:
    """The periods of the years assessed, and the period of each step."""
    retention, period = schedules.retention_periods(assessment)
    _, first_steps = np.unique(period, return_index=True)
    years = [schedules.year_of(assessment, step) for step in first_steps]
    return _periods(assessment, retention, years), period


def future_period(assessment: Sized, kept: Matrix) -> Periods:
    """The one period of the future. `kept` is by fleet and cell, as `retained_last` gives it."""
    return _periods(assessment, kept[None], [assessment.years[-1]])


def _periods(assessment: Sized, retention: Cube, years: list[int]) -> Periods:
    """The periods that have these rules, and the curves of these years."""
    settings = assessment.settings
    rows = Rows(settings, assessment.years)
    each = [(fleet, year) for year in years for fleet in settings.fleets]
    mortality = [schedules.discard_mortality(settings, fleet) for fleet in settings.fleets]
    return Periods(
        retention=retention,
        discard_mortality=schedules.cells(np.array(mortality)),
        rows=np.array([rows.selectivity(fleet, year) for fleet, year in each], dtype=np.int64),
        curve_rows=np.array([rows.retention(fleet, year) for fleet, year in each], dtype=np.int64),
    )


def follows_discards(assessment: Sized) -> bool:
    """Whether the settings or the data say anything of released animals, beyond the rules."""
    settings = assessment.settings
    has_curve = any(settings.has_retention_curve(fleet) for fleet in settings.fleets)
    return assessment.discards is not None or has_curve or schedules.kills_discards(settings)


def discard_series(released_kg: Array, dead_kg: Array) -> dict[str, Array]:
    """The annual series, from the weight released in each year and the part of it that died."""
    return {"discards_t": released_kg / 1000, "dead_discards_t": dead_kg / 1000}
