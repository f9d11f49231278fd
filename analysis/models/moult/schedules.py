"""Moulting, growth and eggs, by sex and size."""

import numpy as np
from scipy.special import expit, ndtr

from analysis.core.arrays import Array, Cube, Matrix
from analysis.models.moult.settings import Life, MoultSettings
from analysis.models.sized import schedules as sized


def moult_curve(life: Life, sizes_mm: Array) -> Matrix:
    """Rows of a and b of the moulting logistic, each from the nearest size that is listed."""
    listed = np.array(sorted(life.moulting))
    nearest = listed[np.abs(sizes_mm[:, None] - listed).argmin(axis=1)]
    return np.array([life.moulting[size] for size in nearest]).T


def intermoult_years(life: Life, sizes_mm: Array) -> Array:
    """The years since the last moult at which the chance of another reaches a half."""
    a, b = moult_curve(life, sizes_mm)
    return -a / b


def moult_probabilities(settings: MoultSettings) -> Cube:
    """The chance of moulting (Equation 4): by years since the last moult from 1, sex and size."""
    biology = settings.biology
    curves = [moult_curve(life, settings.sizes.midpoints) for life in biology.sexes.values()]
    a, b = np.stack(curves, axis=1)
    years = np.arange(1, biology.longest_intermoult_years + 1)
    return expit(a + b * years[:, None, None])


def increments(settings: MoultSettings) -> Cube:
    """The mean and then the standard deviation of growth at a moult, in mm, by sex and size."""
    mm = settings.sizes.midpoints
    lines = [life.increment for life in settings.biology.sexes.values()]
    means = [line.intercept_mm + line.slope * mm for line in lines]
    sds = [line.sd_intercept_mm + line.sd_slope * mm for line in lines]
    return np.array([means, sds])


def transitions(settings: MoultSettings) -> Cube:
    """By sex, old class and new class: the chance of surviving a moult into it. None shrinks."""
    mm = settings.sizes.midpoints
    mean, sd = increments(settings)[..., None]
    below_edge = np.triu(ndtr((settings.sizes.edges[1:-1] - mm[:, None] - mean) / sd))
    risk = settings.biology.moulting_mortality
    survival = np.exp(-risk.intercept - risk.slope_per_mm * mm)
    return np.diff(below_edge, prepend=0, append=1) * survival[:, None]


def recruit_sizes(settings: MoultSettings) -> Matrix:
    """By sex and size: the share of the recruits."""
    recruitment = settings.recruitment
    by_size = np.zeros(settings.sizes.midpoints.size)
    by_size[: recruitment.classes] = 1.0
    by_sex = sized.sex_shares(settings, recruitment.female_share)
    return np.outer(by_sex, by_size) / recruitment.classes


def eggs(settings: MoultSettings) -> Matrix:
    """By sex and size: one animal's eggs in a year (Equations 7 to 9).

    For a sex without a fecundity it is the animal's mature weight in kg.
    """
    output = sized.weights(settings)
    for row, life in enumerate(settings.biology.sexes.values()):
        if fecundity := life.fecundity:
            output[row] = fecundity.share * fecundity.a * settings.sizes.midpoints**fecundity.b
    return sized.maturity(settings) * output


def rough_per_recruit(settings: MoultSettings) -> Matrix:
    """By sex and size: roughly the unfished animals that one recruit a year sustains.

    It takes the chance of moulting to be the same in every year since the last moult.
    """
    waiting = np.cumprod(1 - moult_probabilities(settings), axis=0)
    chance = (1 / (1 + waiting.sum(axis=0)))[..., None]
    same = np.eye(chance.shape[1])
    survival = np.exp(-settings.biology.natural_mortality_per_year)
    moves = survival * (chance * transitions(settings) + (1 - chance) * same)
    numbers = np.linalg.solve(same - moves.transpose(0, 2, 1), recruit_sizes(settings)[..., None])
    return numbers[..., 0].astype(float)
