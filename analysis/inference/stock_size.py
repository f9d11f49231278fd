"""The marginal likelihood along the range of stock size: where to start, and what the data say."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analysis.core.arrays import Array
from analysis.inference.estimate import LARGEST_SIZE_SE, LEAST_SIZE_EVIDENCE
from analysis.inference.quasi_newton import FAR_BEHIND
from analysis.inference.search import Point, Search, best_of, with_value
from analysis.models.own_units import xi_of

LEVELS_DOWN = 8
"""The steps into which the range of stock size is divided for a walk down it."""
LEVELS_UP = 10
"""The steps of a walk from the estimate up to the ceiling."""
PAST_THE_BEST = 3.0
"""A walk ends once it is this much worse than its best, in log likelihood."""
CLEAR_EVIDENCE = 8.0
"""Above this, no other start at the ceiling is likely to change the verdict on stock size."""


def walk_down(search: Search, start: Array, rival: float) -> list[Point]:
    """The profile of the marginal objective, from the largest stock down to beyond the best.

    A large stock is far from collapse, so its effects have one mode and it is easy to fit. Each
    level starts from the one above. The walk does not depend on the user's start for stock size.
    Little time is spent on a level that is far worse than the `rival` value.
    """
    held = search.with_size_held()
    levels = np.linspace(search.size.upper, search.size.lower, LEVELS_DOWN + 1)[:-1]
    theta = held.approach(with_value(start, search.size_position, levels[0])).theta
    points: list[Point] = []
    for level in levels:
        found = held.sketch(with_value(theta, search.size_position, level), rival)
        if points and not math.isfinite(found.value):
            break
        theta = found.theta
        points.append(search.at(theta))
        if points[-1].value > best_of(points).value + PAST_THE_BEST:
            break
    return points


def at_ceiling(search: Search, best: Point) -> Point:
    """The best fit of a stock too large for fishing to affect, with no prior on the size parameter.

    The likelihood there can have many peaks. Its starts therefore come from the rounded estimate
    alone, so that fits which reach one optimum get one verdict, wherever they began. While that
    verdict could still turn on finding a higher peak, more starts are tried.
    """
    assert search.size.ceiling is not None
    held = search.with_size_held()
    ceiling = max(search.size.ceiling, best.theta[search.size_position])
    rounded = _rounded(search, best.theta)
    scaled_up = with_value(rounded, search.size_position, ceiling)
    steady = np.where([p.is_deviation and p.estimated for p in search.parameters], 0, scaled_up)
    rival = search.with_size_held().at(best.theta).value
    starts = [held.approach(steady).theta, scaled_up]
    found = best_of([held.sketch(theta, rival) for theta in starts])
    if LEAST_SIZE_EVIDENCE <= found.value - rival < CLEAR_EVIDENCE:
        others = [held.sketch(theta, rival) for theta in _other_starts(search, found.theta)]
        found = best_of([found, *others])
    if found.value - rival >= LEAST_SIZE_EVIDENCE:
        found = best_of([found, _walk_up(held, rounded, ceiling, rival)])
    if search.random.size and found.value - rival > FAR_BEHIND:
        return found  # more precision would be slow, and could not change the verdict
    return best_of([found, held.settle(found.theta)])


def _walk_up(held: Search, theta: Array, ceiling: float, rival: float) -> Point:
    """Follow the profile up to the ceiling, or give an infinite value once it is clearly worse.

    With a fished start, an ever larger stock that began ever more depleted can fit about as well.
    That ridge is too narrow for a start at the ceiling to find.
    """
    point = Point(rival, theta)
    for level in np.linspace(theta[held.size_position], ceiling, LEVELS_UP + 1)[1:]:
        point = held.sketch(with_value(point.theta, held.size_position, level), rival)
        if not point.value < rival + PAST_THE_BEST:
            return Point(math.inf, theta)
    return point


def without_size_prior(search: Search, best: Point) -> float:
    """The lowest objective near the estimate when any prior or penalty on size is set aside."""
    size = search.size
    if not (size.estimated and (size.prior or size.soft_upper)):
        return best.value
    freed = search.with_size(replace(size, prior=None, soft_upper=None))
    return freed.settle(best.theta).value


def evidence_with_priors(search: Search, best: Point) -> float:
    """How much worse a far larger stock fits, with the user's own priors in force.

    A prior can have a peak and yet leave no upper end to stock size. Any default prior or soft
    limit on size is set aside, so that it cannot pass for the user's. A `size_penalty` stays.
    """
    size = search.size
    assert size.ceiling is not None
    ceiling = max(size.ceiling, best.theta[search.size_position] + 2 * LARGEST_SIZE_SE)
    prior = size.prior if size.own_prior else None
    own = search.with_size(replace(size, prior=prior, soft_upper=None, ceiling=ceiling))
    return own.at(at_ceiling(own, best).theta).value - own.settle(best.theta).value


def _rounded(search: Search, theta: Array) -> Array:
    """The estimated parameters to the nearest two-hundredth of their range, or else to 0.05."""
    rounded = theta.copy()
    for i, p in enumerate(search.parameters):
        if not p.estimated:
            continue
        grid = 0.05
        if math.isfinite(p.upper - p.lower):
            grid = (p.upper - p.lower) / 200
        rounded[i] = np.clip(grid * round(theta[i] / grid), p.lower + grid, p.upper - grid)
    return rounded


def _other_starts(search: Search, theta: Array) -> Iterator[Array]:
    """The point with each spread, and each parameter that has a prior, moved well up and down."""
    for i, p in enumerate(search.parameters):
        if not p.estimated or p.role == "size":
            continue
        if p.role == "spread":
            values = [theta[i] / 3, theta[i] * 3]
        elif p.prior:
            values = [p.prior.mean - 3 * p.prior.sd, p.prior.mean + 3 * p.prior.sd]
            if p.as_steepness:
                values = [xi_of(value, limits=(p.lower, p.upper)) for value in values]
        else:
            continue
        margin = 0.01 * min(p.upper - p.lower, 1)
        for value in np.clip(values, p.lower + margin, p.upper - margin):
            yield with_value(theta, i, value)
