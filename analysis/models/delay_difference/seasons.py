"""Seasonal patterns by step. Row 0 of each result is the pattern, and the others its slopes."""

import math

import numpy as np

from analysis.arrays import Matrix
from analysis.compiled import kernel

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)
_ANGLES = -np.pi + (np.arange(12)[:, None] + (_NODES + 1) / 2) * np.pi / 6
_COS, _SIN = np.cos(_ANGLES), np.sin(_ANGLES)
_MONTH_COS, _MONTH_SIN = np.cos(np.arange(1, 13) * np.pi / 6), np.sin(np.arange(1, 13) * np.pi / 6)


@kernel
def recruitment_shares(mu: float, kappa: float, steps: int) -> Matrix:
    """phi: a von Mises density integrated over each step's arc, with slopes in mu and kappa."""
    shares = np.zeros((3, steps))
    cos_mu, sin_mu, concentration = math.cos(mu), math.sin(mu), abs(kappa)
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
    total, total_by_mu, total_by_kappa = shares[0].sum(), shares[1].sum(), shares[2].sum()
    for step in range(steps):
        shares[0, step] /= total
        shares[1, step] = (shares[1, step] - shares[0, step] * total_by_mu) / total
        shares[2, step] = (shares[2, step] - shares[0, step] * total_by_kappa) / total
    return shares


@kernel
def log_seasonal_catchability(q1: float, q2: float, steps: int) -> Matrix:
    """The log of Equation E.32's multiplier averaged over each step, with slopes in q1 and q2."""
    pattern = np.zeros((3, steps))
    for month in range(12):
        multiplier = math.exp(q1 * _MONTH_COS[month] + q2 * _MONTH_SIN[month])
        step = month * steps // 12
        pattern[0, step] += multiplier
        pattern[1, step] += multiplier * _MONTH_COS[month]
        pattern[2, step] += multiplier * _MONTH_SIN[month]
    for step in range(steps):
        pattern[1, step] /= pattern[0, step]
        pattern[2, step] /= pattern[0, step]
        pattern[0, step] = math.log(pattern[0, step] * steps / 12)
    return pattern
