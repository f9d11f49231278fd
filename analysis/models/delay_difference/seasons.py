"""The seasonal patterns of recruitment and catchability, by step of the fishing year."""

import math

import numpy as np

from analysis.arrays import Matrix
from analysis.compiled import kernel

# Gauss-Legendre points within each month, by month and point. The year runs from -pi to pi.
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)
_ANGLES = -np.pi + (np.arange(12)[:, None] + (_NODES + 1) / 2) * np.pi / 6
_COS = np.cos(_ANGLES)
_SIN = np.sin(_ANGLES)

# The waves of seasonal catchability, for months 1 to 12 of the fishing year.
_MONTH_COS = np.cos(np.arange(1, 13) * np.pi / 6)
_MONTH_SIN = np.sin(np.arange(1, 13) * np.pi / 6)


@kernel
def recruitment_shares(mu: float, kappa: float, steps: int) -> Matrix:
    """The share phi of a year's recruits that arrives in each step.

    It is a von Mises density with its peak at `mu` radians, integrated over each step's arc.
    Equation E.11 of Wickens et al. (2023) reads such a curve at one point in each month instead.
    The result has shape (3, steps): the shares, then their slopes against mu and against kappa.
    """
    shares = np.zeros((3, steps))
    cos_mu = math.cos(mu)
    sin_mu = math.sin(mu)
    concentration = abs(kappa)

    # 1. Integrate the density and its slopes over each month, and add the month to its step.
    for month in range(12):
        mass = by_mu = by_kappa = 0.0
        for node in range(_WEIGHTS.size):
            cosine = _COS[month, node] * cos_mu + _SIN[month, node] * sin_mu
            sine = _SIN[month, node] * cos_mu - _COS[month, node] * sin_mu
            density = _WEIGHTS[node] * math.exp(concentration * (cosine - 1))
            mass += density
            by_mu += density * sine
            by_kappa += density * cosine
        step = month * steps // 12
        shares[0, step] += mass
        shares[1, step] += by_mu * concentration
        shares[2, step] += by_kappa * math.copysign(1.0, kappa)

    # 2. Scale the shares to sum to one. Their slopes follow the quotient rule.
    total = shares[0].sum()
    total_by_mu = shares[1].sum()
    total_by_kappa = shares[2].sum()
    for step in range(steps):
        shares[0, step] /= total
        shares[1, step] = (shares[1, step] - shares[0, step] * total_by_mu) / total
        shares[2, step] = (shares[2, step] - shares[0, step] * total_by_kappa) / total
    return shares


@kernel
def log_seasonal_catchability(q1: float, q2: float, steps: int) -> Matrix:
    """The log of each step's mean multiplier of catchability (Wickens et al. 2023, Equation E.32).

    The result has shape (3, steps): that log, then its slopes against q1 and against q2.
    """
    pattern = np.zeros((3, steps))

    # 1. Sum the multiplier and its slopes over the months of each step.
    for month in range(12):
        multiplier = math.exp(q1 * _MONTH_COS[month] + q2 * _MONTH_SIN[month])
        step = month * steps // 12
        pattern[0, step] += multiplier
        pattern[1, step] += multiplier * _MONTH_COS[month]
        pattern[2, step] += multiplier * _MONTH_SIN[month]

    # 2. Take the log of the mean.
    for step in range(steps):
        pattern[1, step] /= pattern[0, step]
        pattern[2, step] /= pattern[0, step]
        pattern[0, step] = math.log(pattern[0, step] * steps / 12)
    return pattern
