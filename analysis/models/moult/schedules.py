"""Moulting, growth and eggs, by sex and size."""

import numpy as np
from scipy.special import expit, ndtr

from analysis.arrays import Array, Cube, Matrix
from analysis.models.moult.settings import Life, MoultSettings
from analysis.models.sized import schedules as sized


def moult_curve(life: Life, sizes_mm: Array) -> Matrix:
    """a and b of the nearest size that is listed."""
    listed = np.array(sorted(life.moulting))
    nearest = listed[np.abs(sizes_mm[:, None] - listed).argmin(axis=1)]
    return np.array([life.moulting[size] for size in nearest]).T


def intermoult_years(life: Life, sizes_mm: Array) -> Array:
    """The years since the last moult at which the chance of another reaches a half."""
    a, b = moult_curve(life, sizes_mm)
    return -a / b


def moult_probabilities(settings: MoultSettings) -> Cube:
    """By years since the last moult, from 1, then sex and size (Equation 4)."""
    biology = settings.biology
    a, b = np.stack(
        [moult_curve(life, settings.sizes.midpoints) for life in biology.sexes.values()], 1
    )
    return expit(a + b * np.arange(1, biology.longest_intermoult_years + 1)[:, None, None])


def increments(settings: MoultSettings) -> Cube:
    """The mean and the standard deviation in mm, by sex and size."""
    mm, lines = (
        settings.sizes.midpoints,
        [life.increment for life in settings.biology.sexes.values()],
    )
    return np.array(
        [
            [x.intercept_mm + x.slope * mm for x in lines],
            [x.sd_intercept_mm + x.sd_slope * mm for x in lines],
        ]
    )


def transitions(settings: MoultSettings) -> Cube:
    """By sex, old class and new: the chance of surviving a moult into it. None shrinks."""
    mm, risk = settings.sizes.midpoints, settings.biology.moulting_mortality
    mean, sd = increments(settings)[..., None]
    below = np.triu(ndtr((settings.sizes.edges[1:-1] - mm[:, None] - mean) / sd))
    return (
        np.diff(below, prepend=0, append=1)
        * np.exp(-risk.intercept - risk.slope_per_mm * mm)[:, None]
    )


def recruit_sizes(settings: MoultSettings) -> Matrix:
    female, count = settings.recruitment.female_share, settings.recruitment.classes
    by_sex = [female, 1 - female] if len(settings.biology.sexes) == 2 else [1.0]
    return np.outer(by_sex, np.arange(settings.sizes.midpoints.size) < count) / count


def eggs(settings: MoultSettings) -> Matrix:
    """From one animal in a year (Equations 7 to 9); or without a fecundity, its mature weight."""
    rows = [
        own.share * own.a * settings.sizes.midpoints**own.b if (own := life.fecundity) else weight
        for life, weight in zip(
            settings.biology.sexes.values(), sized.weights(settings), strict=True
        )
    ]
    return sized.maturity(settings) * np.array(rows)


def rough_per_recruit(settings: MoultSettings) -> Matrix:
    """The unfished numbers, if the chance of moulting were the same in every year."""
    waiting = np.cumprod(1 - moult_probabilities(settings), axis=0)
    chance = (1 / (1 + waiting.sum(axis=0)))[..., None]
    same = np.eye(chance.shape[1])
    moves = np.exp(-settings.biology.natural_mortality_per_year) * (
        chance * transitions(settings) + (1 - chance) * same
    )
    return np.linalg.solve(same - moves.transpose(0, 2, 1), recruit_sizes(settings)[..., None])[
        ..., 0
    ].astype(float)
