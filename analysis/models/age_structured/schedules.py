"""What the settings fix about each age.

There is one age for each step of life, and the last holds all older animals.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, ndtr

from analysis.core.arrays import Array, Cube, Integers, Matrix
from analysis.models.age_structured.settings import AgeSettings, Input
from analysis.models.sized import schedules as sized
from analysis.models.sized.gear import list_in_year


def ages(settings: AgeSettings) -> Array:
    """Each age in years at the start of a step, of shape (ages,)."""
    steps = 12 // settings.months_per_step
    return np.arange(settings.biology.oldest_age_years * steps + 1) / steps


def whole_years(settings: AgeSettings) -> Integers:
    """Each age, rounded down to whole years."""
    return ages(settings).astype(np.int64)


def mortality(settings: AgeSettings) -> Matrix:
    """Natural mortality in one step for each unit of M, of shape (sexes, ages)."""
    rows = [
        np.take(life.relative_mortality, whole_years(settings), mode="clip")
        for life in settings.biology.sexes.values()
    ]
    return np.array(rows) * settings.months_per_step / 12


def mean_lengths(settings: AgeSettings, elapsed: float) -> Matrix:
    """Von Bertalanffy mean length in mm, of shape (sexes, ages).

    `elapsed` is the share of the step that has passed. Unless the settings give it, the last age
    has the mean length of all the ages that it holds in an unfished stock.
    """
    step = settings.months_per_step / 12
    age = ages(settings) + elapsed * step
    oldest_mortality = settings.biology.natural_mortality_per_year * mortality(settings)[:, -1]
    rows = []
    for life, natural in zip(settings.biology.sexes.values(), oldest_mortality, strict=True):
        growth = life.growth
        still_to_grow = np.exp(-growth.k_per_year * (age - growth.t0_years))
        # Within the last age, numbers and the growth still to come both fall geometrically.
        survival = np.exp(-natural)
        still_to_grow[-1] *= (1 - survival) / (1 - survival * np.exp(-growth.k_per_year * step))
        lengths = growth.l_inf_mm * np.maximum(1 - still_to_grow, 1e-9)
        if growth.by_age_mm:
            is_listed = (age >= min(growth.by_age_mm)) & (age <= max(growth.by_age_mm))
            lengths[is_listed] = _interpolated(growth.by_age_mm, at=age[is_listed])
        if growth.oldest_mm:  # it grows along the curve during the step
            gap = (growth.l_inf_mm - growth.oldest_mm) * np.exp(-growth.k_per_year * elapsed * step)
            lengths[-1] = growth.l_inf_mm - gap
        rows.append(lengths)
    return np.array(rows)


def _interpolated(values: float | Mapping[Any, float], at: ArrayLike) -> Array:
    """A setting that is one value, or values at some points with straight lines between them."""
    if not isinstance(values, Mapping):
        return np.full(np.shape(at), float(values))
    points = sorted(values)
    return np.interp(np.asarray(at), points, [values[point] for point in points])


def length_key(settings: AgeSettings, elapsed: float) -> Cube:
    """The share of each age that is in each size class, of shape (sexes, ages, classes).

    `elapsed` is the share of the step that has passed. Length at an age is normal, and the first
    and last classes take the tails.
    """
    means = mean_lengths(settings, elapsed)
    lives = settings.biology.sexes.values()
    cvs = [_interpolated(life.growth.cv, at=mean) for life, mean in zip(lives, means, strict=True)]
    sds = means * np.array(cvs)
    inner_edges = settings.sizes.edges[1:-1]
    share_below = ndtr((inner_edges - means[..., None]) / sds[..., None])
    key = np.diff(share_below, prepend=0, append=1)
    return np.where(key > 1e-30, key, 0)


def fecundity(settings: AgeSettings) -> Matrix:
    """The mature kg of one animal at the start of a step, of shape (sexes, ages).

    New recruits do not spawn, and nor does any animal below the first mature age.
    """
    mature_kg_by_size = sized.maturity(settings) * sized.weights(settings)
    # The axes are sex x, age a and size class l.
    mature_kg = np.einsum("xal,xl->xa", length_key(settings, elapsed=0), mature_kg_by_size)
    age = ages(settings)
    old_enough = (age > 0) & (age >= settings.biology.first_mature_age_years)
    return np.where(old_enough, mature_kg * maturity_by_age(settings), 0.0)


def maturity_by_age(settings: AgeSettings) -> Matrix:
    """The share mature, of shape (sexes, ages). It is 1 for a sex whose maturity goes by size."""
    years = whole_years(settings)
    rows = []
    for life in settings.biology.sexes.values():
        curve = life.maturity
        if curve and curve.by_age:
            rows.append(np.take(curve.by_age, years, mode="clip"))
        elif curve and curve.a50_years and curve.a95_years:
            width = curve.a95_years - curve.a50_years
            rows.append(expit(np.log(19) * (years - curve.a50_years) / width))
        else:
            rows.append(np.ones(years.size))
    return np.array(rows, dtype=float)


def sex_shares(settings: AgeSettings) -> Array:
    """The share of recruits of each sex, of shape (sexes,)."""
    female = settings.recruitment.female_share
    return np.array([female, 1 - female] if len(settings.biology.sexes) == 2 else [1.0])


def exposure(settings: AgeSettings) -> Matrix:
    """The natural mortality met on the way to each age, per unit of M, of shape (sexes, ages)."""
    return np.cumsum(mortality(settings), axis=1) - mortality(settings)


def unfished_per_recruit(settings: AgeSettings) -> Matrix:
    """The animals that one recruit a year sustains with no fishing, of shape (sexes, ages).

    It supposes that recruits arrive evenly through the year.
    """
    m = settings.biology.natural_mortality_per_year
    alive = sex_shares(settings)[:, None] * np.exp(-m * exposure(settings))
    alive[:, -1] /= -np.expm1(-m * mortality(settings)[:, -1])
    return alive * settings.months_per_step / 12


def gear_ages(settings: AgeSettings) -> Matrix:
    """1 where a gear can catch an age and 0 elsewhere, of shape (gears, ages)."""
    years = whole_years(settings)
    return np.array(
        [(years >= low) & (years <= high) for low, high in settings.gear_ages.values()], dtype=float
    )


def fixed_selectivity(settings: AgeSettings, gear: str, year: int = 0) -> Matrix:
    """The part of a gear's selectivity by age that no parameter shapes, of shape (sexes, ages).

    It is any `by_age` of that year, scaled to a peak of 1, within the gear's range of ages.
    """
    curves = [settings.age_gears[gear].age_curve(sex) for sex in settings.biology.sexes]
    years = whole_years(settings)
    lists = [list_in_year(curve.by_age, curve.by_age_from, year) for curve in curves]
    given = np.array([np.take(shares or [1.0], years, mode="clip") for shares in lists])
    within = gear_ages(settings)[list(settings.gears).index(gear)]
    return given / max(given.max(), 1e-300) * within


def deviation_years(assessment: Input) -> list[int]:
    """The years whose broods have a deviation: any before the first, and then those assessed."""
    settings = assessment.settings
    first = assessment.years.start
    earlier = range(first - settings.initial.deviation_years, first)
    return [*earlier, *settings.recruitment.years(assessment.years)]


def bias_shares(assessment: Input) -> Array:
    """The share of sigma_r^2 / 2 that is taken off the log deviation, in each year that has one."""
    recruitment = assessment.settings.recruitment
    return _interpolated(recruitment.bias_adjustment, at=deviation_years(assessment))


def in_zero_sum(assessment: Input) -> Array:
    """1 for each deviation that is part of a sum held at zero, and 0 for the rest."""
    recruitment = assessment.settings.recruitment
    years = np.array(deviation_years(assessment))
    if recruitment.deviations != "fixed" or recruitment.sum_to_zero is None:
        return np.zeros(years.size)
    first, last = sorted(recruitment.sum_to_zero)
    return ((years >= first) & (years <= last)).astype(float)
