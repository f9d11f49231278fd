"""Two curves that the sampler follows, so that the posterior looks straighter to it.

Recruitment depends on xi through 1 / (1 + exp(xi)). The parameters that make up for a change in xi
therefore lie on a *ridge* that is straight in that, and curved in xi. Following it is a shear,
which needs no Jacobian.

A *season* that is weak has no timing, which makes a funnel. The sampler moves in a plane, where the
angle is the timing and the radius r gives the strength odds in proportion to sinh(r)^2. The
posterior is then smooth through the origin, and the year has no ends.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.core.compiled import add_scaled, dot, kernel
from analysis.models.parameters import Parameter

ABSENT = -1
_MILD_SEASON = 0.5
"""The strength at which a step in radius turns from adding to multiplying."""


class Bends(NamedTuple):
    """The constants of the ridge and of the season's plane, for the kernels to read.

    `xi`, `strength` and `timing` are positions among the free parameters, or `ABSENT`. `ridge`, of
    shape (free,), is the slope of each other coordinate against the logit of xi, at `usual_xi`.
    """

    xi: int
    xi_lower: float
    xi_width: float
    usual_xi: float
    ridge: Array
    strength: int
    timing: int
    log_odds: float
    usual_timing: float
    per_radian: float


def season(moving: Sequence[Parameter]) -> tuple[int, int]:
    """Find the positions of a season's strength, if it can fall to nothing, and its timing."""
    for timing, angle in enumerate(moving):
        for strength, p in enumerate(moving):
            if angle.is_angle and p.name == angle.strength and p.lower == 0:
                return strength, timing
    return ABSENT, ABSENT


def onto_plane(moving: Sequence[Parameter], centre: Array) -> tuple[Bends, Array, Array]:
    """Put the season on its plane.

    Returns the bends, the centre on that plane, and the slope there of each logit against its
    coordinate on the plane.
    """
    strength, timing = season(moving)
    centre = centre.copy()
    slopes = np.ones(centre.size)
    bends = Bends(
        xi=ABSENT,
        xi_lower=0,
        xi_width=0,
        usual_xi=0,
        ridge=np.zeros(centre.size),
        strength=strength,
        timing=timing,
        log_odds=0,
        usual_timing=centre[timing],
        per_radian=0,
    )
    if strength == ABSENT:
        return bends, centre, slopes
    log_odds = math.log(_MILD_SEASON / moving[strength].upper)
    radius = math.asinh(math.exp((centre[strength] - log_odds) / 2))
    per_radian = (moving[timing].period or 0) / math.tau
    centre[strength] = radius
    centre[timing] = 0
    slopes[strength] = 2 / math.tanh(radius)
    slopes[timing] = per_radian / radius
    return bends._replace(log_odds=log_odds, per_radian=per_radian), centre, slopes


def with_ridge(bends: Bends, moving: Sequence[Parameter], centre: Array, scale: Matrix) -> Bends:
    """Add the ridge of xi, if that is estimated, to the bends.

    `scale`, of shape (free, free), is a square root of the covariance at the centre.
    """
    for j, p in enumerate(moving):
        if p.role == "steepness":
            covariance = scale @ scale[j]
            ridge = covariance / covariance[j]
            ridge[j] = 0.0  # xi does not move itself
            return bends._replace(
                xi=j, xi_lower=p.lower, xi_width=p.upper - p.lower, usual_xi=centre[j], ridge=ridge
            )
    return bends


@kernel
def _weakness(bends: Bends, logit: float) -> tuple[float, float]:
    """Return 1 / (1 + exp(xi)), and its slope against the logit of xi."""
    share = 1 / (1 + math.exp(-logit))
    weakness = 1 / (1 + math.exp(bends.xi_lower + bends.xi_width * share))
    return weakness, -bends.xi_width * share * (1 - share) * weakness * (1 - weakness)


@kernel
def _detour(bends: Bends, point: Array) -> tuple[float, float]:
    """Return the ridge's distance from its tangent, in units of xi's logit, and its slope."""
    here, slope = _weakness(bends, point[bends.xi])
    usual, usual_slope = _weakness(bends, bends.usual_xi)
    detour = (here - usual) / usual_slope - (point[bends.xi] - bends.usual_xi)
    return detour, slope / usual_slope - 1


@kernel
def follow_ridge(bends: Bends, point: Array) -> float:
    """Move `point`, of shape (free,), from the tangent onto the ridge; return the detour."""
    detour = 0.0 if bends.xi == ABSENT else _detour(bends, point)[0]
    add_scaled(point, detour, bends.ridge)
    return detour


@kernel
def from_plane(bends: Bends, point: Array) -> Array:
    """Copy `point`, of shape (free,), with the season as a logit of strength and a timing."""
    logits = point.copy()
    if bends.strength != ABSENT:
        x, y = point[bends.strength], point[bends.timing]
        logits[bends.strength] = bends.log_odds + 2 * math.log(math.sinh(math.hypot(x, y)))
        logits[bends.timing] = bends.usual_timing + bends.per_radian * math.atan2(y, x)
    return logits


@kernel
def unbend(bends: Bends, point: Array, gradient: Array) -> float:
    """Take a gradient in the logits back through both bends, to before `point` was moved.

    Both arrays have shape (free,), and `gradient` is changed in place. Returns minus the log
    Jacobian, whose gradient is included.
    """
    total = 0.0
    if bends.strength != ABSENT:
        # Reverse `from_plane`: find the slopes along and around the radius, then rotate them.
        x, y = point[bends.strength], point[bends.timing]
        r = math.hypot(x, y)
        total = math.log(r * math.tanh(r))
        outward = (2 * gradient[bends.strength] / math.tanh(r) + 1 / r + 2 / math.sinh(2 * r)) / r
        around = gradient[bends.timing] * bends.per_radian / r**2
        gradient[bends.strength] = outward * x - around * y
        gradient[bends.timing] = outward * y + around * x
    if bends.xi != ABSENT:
        # Reverse `follow_ridge`, a shear whose Jacobian is 1.
        gradient[bends.xi] += _detour(bends, point)[1] * dot(gradient, bends.ridge)
    return total
