"""What the settings fix about each sex and size. An array by size has one row for each sex."""

import datetime
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.special import expit

from analysis.arrays import Array, Cube, Integers, Matrix
from analysis.inputs.economics import Rules
from analysis.inputs.records import WHOLE_YEAR
from analysis.inputs.sizes import TOLERANCE_MM, SizeLimit, SizeWindow
from analysis.inputs.table import KG_PER_LB
from analysis.models.sized.settings import Sized, SizedSettings

CELL_MULTIPLE = 16
LEAST_INDEX_SD = 0.05
"""Without a floor, free recruitment could fit a short index exactly, and claim no error."""


def cells(by_sex_and_size: Array) -> Array:
    """Flatten the last two axes, and pad them."""
    flat = by_sex_and_size.reshape(*by_sex_and_size.shape[:-2], -1)
    return np.pad(flat, [(0, 0)] * (flat.ndim - 1) + [(0, -flat.shape[-1] % CELL_MULTIPLE)])


def weights(settings: SizedSettings) -> Matrix:
    """In kg (Equation 4)."""
    rows = []
    for life in settings.biology.sexes.values():
        weight = life.weight
        if weight.a and weight.b:
            rows.append(weight.a * settings.sizes.midpoints**weight.b / 1000)
        else:
            rows.append(np.array(weight.by_size_kg or KG_PER_LB * np.array(weight.by_size_lb)))
    return np.array(rows)


def maturity(settings: SizedSettings) -> Matrix:
    """The share that spawns: none, for a sex that is not counted in spawning."""
    sizes, rows = settings.sizes.midpoints, []
    for sex, life in settings.biology.sexes.items():
        curve = life.maturity
        if curve is None or sex not in settings.biology.spawners:
            rows.append(np.zeros(sizes.size))
        elif curve.l50_mm and curve.l95_mm:
            rows.append(
                expit(math.log(19) * (sizes - curve.l50_mm) / (curve.l95_mm - curve.l50_mm))
            )
        elif curve.intercept is not None and curve.slope_per_mm:
            rows.append(expit(curve.intercept + curve.slope_per_mm * sizes))
        else:
            rows.append(np.array(curve.by_size))
    return np.array(rows)


def admitted(
    settings: SizedSettings, sexes: Sequence[str] | None, limits: Sequence[SizeLimit]
) -> Matrix:
    """1 for these sexes, from the last minimum that applies to each up to the last maximum."""
    rows, sizes = [], settings.sizes.midpoints + TOLERANCE_MM
    for sex in settings.biology.sexes:
        lower, upper = 0.0, math.inf
        for limit in limits:
            if limit.sex in (None, sex):
                least, most = limit.ends(settings.sizes)
                lower, upper = lower if least is None else least, upper if most is None else most
        rows.append((sizes >= lower) & (sizes < upper) & (sexes is None or sex in sexes))
    return np.array(rows, dtype=float)


def windows(assessment: Sized, name: str, step: int, position: int) -> list[SizeWindow]:
    """The size windows of an index series that apply in its month, or in any month of a step."""
    length = assessment.settings.months_per_step
    positions = range(step * length, (step + 1) * length) if position == WHOLE_YEAR else [position]
    months = {assessment.calendar.month(place) for place in positions}
    own = assessment.settings.index_series(name).sizes
    return [window for window in own if months & set(window.months or months)]


def retained(assessment: Sized, fleet: str, step: int, rules: Rules | None = None) -> Matrix:
    """The share that a fleet may keep in a step, after any change of `rules`."""
    settings, rules = assessment.settings, rules or Rules()
    own, lifted = settings.kept_by(fleet), [SizeLimit(max_mm=1e9)] * rules.no_maximum
    limits = [*legal_sizes(assessment, fleet, step), *lifted, *rules.legal_sizes]
    shares: dict[Any, float] = own.shares | rules.shares
    kept = np.array([[shares.get(sex, 1.0)] for sex in settings.biology.sexes])
    return kept * admitted(settings, own.sexes, limits)


def status_step(assessment: Sized) -> int:
    """The step whose rules define exploitable biomass, the reference points and projections.

    It is the last one assessed. For a retrospective peel it is the last of the full assessment,
    and so lies beyond the peel's own data.
    """
    year = assessment.rules_year or assessment.years[-1]
    return (year - assessment.years[0] + 1) * assessment.steps_per_year - 1


def exploitable(assessment: Sized) -> Matrix:
    """By sex and size: the kg that one selected animal adds to exploitable biomass."""
    settings = assessment.settings
    return retained(assessment, settings.status_fleet, status_step(assessment)) * weights(settings)


def retained_last(assessment: Sized, rules: Rules | None = None) -> Matrix:
    """By fleet and cell: the share that may be kept in the `status_step`, after any `rules`."""
    step = status_step(assessment)
    kept = [retained(assessment, fleet, step, rules) for fleet in assessment.settings.fleets]
    return cells(np.array(kept))


def retention_periods(assessment: Sized) -> tuple[Cube, Integers]:
    """Each distinct set of rules by fleet and cell, and the set that each step has."""
    steps = range(len(assessment.years) * assessment.steps_per_year)
    kept = [[retained(assessment, f, t) for f in assessment.settings.fleets] for t in steps]
    retention, period = np.unique(kept, axis=0, return_inverse=True)
    return cells(retention), period.ravel().astype(np.int64)


def legal_sizes(assessment: Sized, fleet: str, step: int) -> Sequence[SizeLimit]:
    """A fleet's limits that have begun by the middle of a step, earliest first."""
    settings, calendar = assessment.settings, assessment.calendar
    year, k = divmod(step, assessment.steps_per_year)
    position, half = divmod((2 * k + 1) * settings.months_per_step, 2)
    calendar_year = calendar.calendar_year(assessment.years[0] + year, position)
    day = datetime.date(calendar_year, calendar.month(position), 15 if half else 1)
    rules = settings.kept_by(fleet)
    limits = sorted(rules.legal_sizes, key=lambda r: (r.since or datetime.date.min, bool(r.sex)))
    return [limit for limit in limits if (limit.since or day) <= day]


def catch_by_step(assessment: Sized) -> Matrix:
    """By step and then fleet, in the order of the settings and in each fleet's own unit."""
    catch = assessment.catch
    given = dict(zip(catch.fleets, catch.amounts, strict=True))
    amounts = np.array(
        [given.get(fleet, 0 * catch.amounts[0]) for fleet in assessment.settings.fleets]
    )
    return amounts.reshape(len(amounts), -1, assessment.settings.months_per_step).sum(axis=2).T


def rough_catch_kg(assessment: Sized) -> Matrix:
    """`catch_by_step`, with a counted animal at the mean weight of the classes that are kept."""
    settings, catch = assessment.settings, catch_by_step(assessment)
    for place, fleet in enumerate(settings.fleets):
        if fleet in assessment.catch.counted_fleets:
            kept = retained(assessment, fleet, len(catch) - 1) + 1e-12
            catch[:, place] *= np.average(weights(settings), weights=kept)
    return catch


def in_numbers(assessment: Sized, name: str) -> bool:
    """Whether an index is of numbers. Unless told, a fleet's is in the unit of its catch."""
    series = assessment.settings.index_series(name)
    counted = series.observes in assessment.catch.counted_fleets
    return series.quantity == "numbers" if series.quantity else counted
