"""What the settings fix about each sex and size. An array by size has one row for each sex."""

import bisect
import datetime
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.special import expit

from analysis.core.arrays import Array, Cube, Integers, Matrix
from analysis.inputs.reading.records import WHOLE_YEAR
from analysis.inputs.reading.table import KG_PER_LB
from analysis.inputs.settings.economics import Rules
from analysis.inputs.settings.sizes import TOLERANCE_MM, SizeLimit, SizeWindow
from analysis.models.sized.settings import Sized, SizedSettings

CELL_MULTIPLE = 16
LEAST_INDEX_SD = 0.05
"""Without a floor, free recruitment could fit a short index exactly, and claim no error."""


def rounded_up(count: int, multiple: int) -> int:
    """The least whole multiple of `multiple` that is at least `count`."""
    return math.ceil(count / multiple) * multiple


def cells(by_sex_and_size: Array) -> Array:
    """Join the last two axes into one of *cells*, padded with zeros to suit vector instructions."""
    *leading, sexes, classes = by_sex_and_size.shape
    count = sexes * classes
    padded = np.zeros((*leading, rounded_up(count, CELL_MULTIPLE)))
    padded[..., :count] = by_sex_and_size.reshape(*leading, count)
    return padded


def sex_shares(settings: SizedSettings, female_share: float) -> list[float]:
    """Each modelled sex's share of the recruits. A single sex has them all."""
    if len(settings.biology.sexes) == 1:
        return [1.0]
    return [female_share, 1 - female_share]


def weights(settings: SizedSettings) -> Matrix:
    """By sex and size: the kg of one animal (Lovett et al. 2020, Equation 4)."""
    rows = []
    for life in settings.biology.sexes.values():
        weight = life.weight
        if weight.a and weight.b:
            rows.append(weight.a * settings.sizes.midpoints**weight.b / 1000)
        elif weight.by_size_kg:
            rows.append(np.array(weight.by_size_kg))
        else:
            rows.append(KG_PER_LB * np.array(weight.by_size_lb))
    return np.array(rows)


def maturity(settings: SizedSettings) -> Matrix:
    """By sex and size: the share that spawns. It is none for a sex that is not counted.

    It is 1 at every size for a sex whose maturity goes by age.
    """
    sizes = settings.sizes.midpoints
    rows = []
    for sex, life in settings.biology.sexes.items():
        curve = life.maturity
        if curve is None or sex not in settings.biology.spawners:
            rows.append(np.zeros(sizes.size))
        elif not curve.depends_on_size:
            rows.append(np.ones(sizes.size))
        elif curve.l50_mm and curve.l95_mm:
            width = curve.l95_mm - curve.l50_mm
            rows.append(expit(math.log(19) * (sizes - curve.l50_mm) / width))
        elif curve.intercept is not None and curve.slope_per_mm:
            rows.append(expit(curve.intercept + curve.slope_per_mm * sizes))
        else:
            rows.append(np.array(curve.by_size))
    return np.array(rows)


def admitted(
    settings: SizedSettings, sexes: Sequence[str] | None, limits: Sequence[SizeLimit]
) -> Matrix:
    """By sex and size: 1 for a class of these `sexes` that is within the `limits`, and else 0.

    None stands for every sex. Of the limits on a sex, the last minimum and last maximum apply.
    """
    sizes = settings.sizes.midpoints + TOLERANCE_MM
    result = np.zeros((len(settings.biology.sexes), sizes.size))
    for row, sex in enumerate(settings.biology.sexes):
        if sexes is not None and sex not in sexes:
            continue
        lower = 0.0
        upper = math.inf
        for limit in limits:
            if limit.sex in (None, sex):
                least, most = limit.ends(settings.sizes)
                if least is not None:
                    lower = least
                if most is not None:
                    upper = most
        result[row, (sizes >= lower) & (sizes < upper)] = 1.0
    return result


def windows(assessment: Sized, name: str, step: int, position: int) -> list[SizeWindow]:
    """The size windows of an index series that apply in its month, or in any month of a step."""
    length = assessment.settings.months_per_step
    positions = range(step * length, (step + 1) * length) if position == WHOLE_YEAR else [position]
    months = {assessment.calendar.month(place) for place in positions}
    own = assessment.settings.index_series(name).sizes
    return [window for window in own if not window.months or months & set(window.months)]


def retained(assessment: Sized, fleet: str, step: int, rules: Rules | None = None) -> Matrix:
    """By sex and size: the share that a fleet may keep in a step, after any change of `rules`."""
    settings = assessment.settings
    own = settings.kept_by(fleet)
    limits = list(legal_sizes(assessment, fleet, step))
    shares: dict[Any, float] = dict(own.shares)
    if rules is not None:
        if rules.no_maximum:
            limits.append(SizeLimit(max_mm=1e9))
        limits.extend(rules.legal_sizes)
        shares.update(rules.shares)
    kept = np.array([[shares.get(sex, 1.0)] for sex in settings.biology.sexes])
    return kept * admitted(settings, own.sexes, limits)


def discard_mortality(settings: SizedSettings, fleet: str) -> Matrix:
    """By sex and size: the share of the animals that a fleet releases that die of it."""
    classes = settings.sizes.midpoints.size
    given = [settings.discard_mortality(fleet, sex) for sex in settings.biology.sexes]
    return np.array([np.broadcast_to(shares, classes) for shares in given], dtype=float)


def kills_discards(settings: SizedSettings) -> bool:
    """Whether any animal that any fleet releases dies of it."""
    return any(discard_mortality(settings, fleet).any() for fleet in settings.fleets)


def year_of(assessment: Sized, step: int) -> int:
    """The fishing year that a step is in."""
    return assessment.years[0] + int(step) // assessment.steps_per_year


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
    """The share that may be kept by period, fleet and cell, and the period of each step.

    A *period* is one distinct set of rules, within one block of years.
    """
    starts, of_step = np.unique(rules_began(assessment), return_inverse=True)
    kept = np.array(
        [[retained(assessment, f, t) for f in assessment.settings.fleets] for t in starts]
    )
    block_years = assessment.settings.block_years
    blocks = [bisect.bisect_right(block_years, year_of(assessment, t)) for t in starts]
    keys = np.column_stack([kept.reshape(len(starts), -1), blocks])
    _, firsts, period = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    return cells(kept[firsts]), period.ravel()[of_step].astype(np.int64)


def rules_began(assessment: Sized) -> Integers:
    """By step: the step in which the legal sizes last changed or a block of curves began.

    A step shares the rules and the curves of that one.
    """
    settings = assessment.settings
    steps = range(len(assessment.years) * assessment.steps_per_year)
    limits = [limit for fleet in settings.fleets for limit in settings.kept_by(fleet).legal_sizes]
    began = np.zeros(len(steps), dtype=np.int64)
    for since in sorted({limit.since for limit in limits if limit.since}):
        first = bisect.bisect_left(steps, since, key=lambda step: _middle_day(assessment, step))
        began[first:] = first
    for year in settings.block_years:
        first = max(year - assessment.years[0], 0) * assessment.steps_per_year
        began[first:] = np.maximum(began[first:], first)
    return began


def legal_sizes(assessment: Sized, fleet: str, step: int) -> Sequence[SizeLimit]:
    """A fleet's limits that have begun by the middle of a step, earliest first.

    Of two that begin together, one for a single sex comes later, and so prevails.
    """
    day = _middle_day(assessment, step)
    limits = assessment.settings.kept_by(fleet).legal_sizes
    begun = [limit for limit in limits if limit.since is None or limit.since <= day]
    return sorted(begun, key=lambda limit: (limit.since or datetime.date.min, bool(limit.sex)))


def _middle_day(assessment: Sized, step: int) -> datetime.date:
    """The middle of a step: the 15th of its middle month, or the 1st between two such months."""
    calendar = assessment.calendar
    months = assessment.settings.months_per_step
    years_on, step_of_year = divmod(step, assessment.steps_per_year)
    position = step_of_year * months + months // 2
    return datetime.date(
        year=calendar.calendar_year(assessment.years[0] + years_on, position),
        month=calendar.month(position),
        day=15 if months % 2 == 1 else 1,
    )


def catch_by_step(assessment: Sized) -> Matrix:
    """The catch by step and fleet, in the order of the settings and in each fleet's own unit."""
    settings = assessment.settings
    catch = assessment.catch
    given = dict(zip(catch.fleets, catch.amounts, strict=True))
    nothing = np.zeros_like(catch.amounts[0])
    by_month = np.array([given.get(fleet, nothing) for fleet in settings.fleets])
    return by_month.reshape(len(by_month), -1, settings.months_per_step).sum(axis=2).T


def rough_catch_kg(assessment: Sized) -> Matrix:
    """`catch_by_step`, with a counted animal at the mean weight of the classes that are kept."""
    settings = assessment.settings
    catch = catch_by_step(assessment)
    for place, fleet in enumerate(settings.fleets):
        if fleet in assessment.catch.counted_fleets:
            kept = retained(assessment, fleet, len(catch) - 1) + 1e-12
            catch[:, place] *= np.average(weights(settings), weights=kept)
    return catch


def in_numbers(assessment: Sized, name: str) -> bool:
    """Whether an index is of numbers. Unless told, a fleet's is in the unit of its catch."""
    series = assessment.settings.index_series(name)
    if series.quantity:
        return series.quantity == "numbers"
    return series.observes in assessment.catch.counted_fleets
