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
    """Recruitment R / R0 at spawning output S / S0, both as shares of their unfished levels.

    It is Equation E.3 of Wickens et al. (2023), with alpha and beta from E.27 and E.28.
    """
    return (1 + compensation) * spawning / (1 + compensation * spawning)


def stock_recruit_curve(r0: float, compensation: float, spawning: Array) -> tuple[Array, Array]:
    """Points on the curve for a figure: spawning as a share of unfished, and the recruits from it.

    They run from zero to the unfished level, or to the largest share in `spawning` if that is more.
    """
    parents = np.linspace(0, max(1, spawning.max()), 81)
    return parents, np.array([r0 * relative_recruitment(x, compensation) for x in parents])


@kernel
def recruitment_elasticities(spawning: float, compensation: float) -> tuple[float, float]:
    """The derivatives of log `relative_recruitment` with respect to log `spawning` and to xi."""
    damping = 1 / (1 + compensation * spawning)
    return damping, damping - 1 / (1 + compensation)


@kernel
def equilibrium_recruitment(per_recruit: float, compensation: float) -> float:
    """The steady recruitment R / R0 when spawning per recruit is this share of its unfished level.

    It solves R / R0 = relative_recruitment(per_recruit * R / R0), and is negative if the stock
    cannot replace itself.
    """
    return (1 + compensation - 1 / per_recruit) / compensation


LEAST_RECRUITMENT = 1e-3
"""The share of unfished recruitment below which a starting state is penalised."""


@kernel
def starting_recruitment(
    per_recruit: float, compensation: float
) -> tuple[float, float, float, float]:
    """Equilibrium R / R0 held smoothly above zero, so that a fit can leave an impossible start.

    `per_recruit` is spawning per recruit as a share of unfished. It returns the held ratio, its
    slope against `equilibrium_recruitment`, a penalty, and the penalty's slope against the same.
    """
    ratio = equilibrium_recruitment(per_recruit, compensation)
    if ratio >= LEAST_RECRUITMENT:
        return ratio, 1.0, 0.0, 0.0
    shrink = 1 / (2 - ratio / LEAST_RECRUITMENT)
    shortfall = ratio - LEAST_RECRUITMENT
    penalty = 500 * shortfall**2
    penalty_slope = 1000 * shortfall
    return LEAST_RECRUITMENT * shrink, shrink**2, penalty, penalty_slope


@kernel
def equilibrium_recruitment_slopes(per_recruit: float, compensation: float) -> tuple[float, float]:
    """The derivatives of `equilibrium_recruitment` with respect to `per_recruit` and to xi."""
    by_per_recruit = 1 / (compensation * per_recruit**2)
    by_xi = (1 / per_recruit - 1) / compensation
    return by_per_recruit, by_xi
