"""What the settings fix about each age. An array by age has one row for each sex.

Age is counted in steps, and the last holds all older animals.
"""

import numpy as np
from scipy.special import ndtr

from analysis.arrays import Array, Cube, Matrix
from analysis.models.age_structured.settings import AgeSettings, Input
from analysis.models.sized import schedules as sized


def ages(settings: AgeSettings) -> Array:
    """In years, at the start of a step."""
    steps = 12 // settings.months_per_step
    return np.arange(settings.biology.oldest_age_years * steps + 1) / steps


def mortality(settings: AgeSettings) -> Matrix:
    """Natural mortality in one step, for each unit of M."""
    whole_years = ages(settings).astype(int)
    rows = [
        np.take(life.relative_mortality, whole_years, mode="clip")
        for life in settings.biology.sexes.values()
    ]
    return np.array(rows) * settings.months_per_step / 12


def mean_lengths(settings: AgeSettings, elapsed: float) -> Matrix:
    """In mm, once a share of the step has `elapsed`. The oldest class has its unfished mean."""
    step, rows = settings.months_per_step / 12, []
    survivals = np.exp(-settings.biology.natural_mortality_per_year * mortality(settings)[:, -1])
    for life, survival in zip(settings.biology.sexes.values(), survivals, strict=True):
        growth = life.growth
        to_go = np.exp(-growth.k_per_year * (ages(settings) + elapsed * step - growth.t0_years))
        to_go[-1] *= (1 - survival) / (1 - survival * np.exp(-growth.k_per_year * step))
        rows.append(growth.l_inf_mm * np.maximum(1 - to_go, 1e-9))
    return np.array(rows)


def length_key(settings: AgeSettings, elapsed: float) -> Cube:
    """By sex, age and size class: the share of that age. The end classes take the tails."""
    means, spreads = mean_lengths(settings, elapsed), []
    for life, mean in zip(settings.biology.sexes.values(), means, strict=True):
        cv = life.growth.cv if isinstance(life.growth.cv, dict) else {0.0: life.growth.cv}
        spreads.append(mean * np.interp(mean, *np.transpose(sorted(cv.items()))))
    below = ndtr((settings.sizes.edges[1:-1] - means[..., None]) / np.array(spreads)[..., None])
    key = np.diff(below, prepend=0, append=1)
    return np.where(key > 1e-30, key, 0)


def fecundity(settings: AgeSettings) -> Matrix:
    """The mature kg of one animal at the start of a step. New recruits do not spawn."""
    mature = np.einsum(
        "xal,xl->xa", length_key(settings, 0), sized.maturity(settings) * sized.weights(settings)
    )
    return mature * (ages(settings) >= max(settings.biology.first_mature_age_years, 1e-9))


def sex_shares(settings: AgeSettings) -> Array:
    female = settings.recruitment.female_share
    return np.array([female, 1 - female] if len(settings.biology.sexes) == 2 else [1.0])


def exposure(settings: AgeSettings) -> Matrix:
    """The natural mortality, for each unit of M, that it takes to reach each age."""
    return np.cumsum(mortality(settings), axis=1) - mortality(settings)


def unfished_per_recruit(settings: AgeSettings) -> Matrix:
    """By sex and age, if recruits arrive evenly through the year."""
    m = settings.biology.natural_mortality_per_year
    alive = sex_shares(settings)[:, None] * np.exp(-m * exposure(settings))
    alive[:, -1] /= -np.expm1(-m * mortality(settings)[:, -1])
    return alive * settings.months_per_step / 12


def gear_ages(settings: AgeSettings) -> Matrix:
    """By gear and age: 1 if it can be caught."""
    whole_years = ages(settings).astype(int)
    return np.array(
        [(whole_years >= low) & (whole_years <= high) for low, high in settings.gear_ages.values()],
        dtype=float,
    )


def bias_shares(assessment: Input) -> Array:
    """For each year that has a deviation."""
    recruitment = assessment.settings.recruitment
    given = recruitment.bias_adjustment
    points = sorted(given.items()) if isinstance(given, dict) else [(0, given)]
    return np.interp(recruitment.years(assessment.years), *np.transpose(points))
