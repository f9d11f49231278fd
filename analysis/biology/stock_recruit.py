"""The Beverton-Holt curve, relative to the unfished stock.

`compensation` is exp(xi): the Goodyear compensation ratio less one.
"""

import numpy as np

from analysis.arrays import Array
from analysis.compiled import kernel


def steepness(compensation: float) -> float:
    """h, R / R0 at a fifth of unfished spawning (Wickens et al. 2023, Equation 2.18)."""
    return (1 + compensation) / (5 + compensation)


@kernel
def relative_recruitment(spawning: float, compensation: float) -> float:
    """R / R0 at spawning output S / S0."""
    return (1 + compensation) * spawning / (1 + compensation * spawning)


def stock_recruit_curve(r0: float, compensation: float, spawning: Array) -> tuple[Array, Array]:
    """Points on the curve, up to the unfished level or the most in `spawning`."""
    parents = np.linspace(0, max(1, spawning.max()), 81)
    return parents, np.array([r0 * relative_recruitment(x, compensation) for x in parents])


@kernel
def recruitment_elasticities(spawning: float, compensation: float) -> tuple[float, float]:
    """The derivatives of log recruitment with respect to log spawning and to xi."""
    damping = 1 / (1 + compensation * spawning)
    return damping, damping - 1 / (1 + compensation)


@kernel
def equilibrium_recruitment(per_recruit: float, compensation: float) -> float:
    """R / R0 when spawning per recruit is this share of unfished; negative past collapse."""
    return (1 + compensation - 1 / per_recruit) / compensation


LEAST_RECRUITMENT = 1e-3


@kernel
def starting_recruitment(
    per_recruit: float, compensation: float
) -> tuple[float, float, float, float]:
    """Equilibrium R / R0 held smoothly above zero, so that a fit can leave an impossible start.

    Returns that ratio, its slope against the plain ratio, a penalty and the penalty's slope.
    """
    ratio = equilibrium_recruitment(per_recruit, compensation)
    if ratio >= LEAST_RECRUITMENT:
        return ratio, 1.0, 0.0, 0.0
    shrink = 1 / (2 - ratio / LEAST_RECRUITMENT)
    shortfall = ratio - LEAST_RECRUITMENT
    return LEAST_RECRUITMENT * shrink, shrink**2, 500 * shortfall**2, 1000 * shortfall


@kernel
def equilibrium_recruitment_slopes(per_recruit: float, compensation: float) -> tuple[float, float]:
    """The derivatives of `equilibrium_recruitment` with respect to `per_recruit` and to xi."""
    return 1 / (compensation * per_recruit**2), (1 / per_recruit - 1) / compensation
