"""The posterior in the coordinates that the sampler moves in.

A bounded parameter is uniform between its bounds, times any prior, and is sampled as a logit.

Stock size is not sampled directly. With the catch taken as known, a slightly smaller stock
collapses, so the posterior is a thin curved sheet beside a cliff, where the sampler diverges; at
the other end is a long plateau of stocks too large for fishing to show. The sampler moves instead
in

    c = scarcity(theta) / scarcity(estimate) - SLOPE * logit(size),

and size is solved for. Moving any other parameter then keeps the stock about as large as it was,
and the plateau becomes a short tail. The Jacobian is included, so the posterior is unchanged.
A model with no such cliff has no scarcity, and its size is sampled like any other parameter.

A model may also offer other coordinates for its random effects, which are then used throughout.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numba import carray
from scipy.special import logit

from analysis.core.arrays import Array, Flags, Integers, Matrix
from analysis.core.compiled import (
    Objective,
    Packed,
    Pointer,
    add_scaled,
    dot,
    evaluate,
    kernel,
    objective_function,
    unpack,
)
from analysis.inference import bends
from analysis.inference.bends import ABSENT, Bends, follow_ridge, from_plane, unbend
from analysis.inference.estimate import Estimate
from analysis.inference.priors import with_priors
from analysis.models.parameters import Parameter
from analysis.models.protocol import Coordinates, Model, Recentred

SLOPE = 0.1
_NEAR = 0.03
"""Once c is this near to what is wanted, one more step along the profile is left to Newton."""
_CLOSE = 5e-3
"""From this near, two of Newton's steps reach c to about eight figures."""


class _Map(NamedTuple):
    """The constants that take a sampler's point to the model's parameters.

    `theta` has shape (parameters,), `scale` (free, free) and `profile` (2, points). The other
    arrays have shape (free,). `width` is 0 for an unbounded parameter, and `size` is a position
    among the free ones.

    At the centre, `profile` has c against the logit of size, and `trend` is the gradient of log
    scarcity. `bends` is the address of a packed `Bends`, on whose plane `trend`, `centre` and
    `scale` are.
    """

    posterior_function: int
    posterior_data: int
    scarcity_function: int
    scarcity_data: int
    theta: Array
    free: Integers
    lower: Array
    width: Array
    size: int
    profile: Matrix
    usual_scarcity: float
    trend: Array
    centre: Array
    scale: Matrix
    bends: int


@kernel
def _natural(to: _Map, logits: Array) -> tuple[Array, Array]:
    """Turn logits, of shape (free,), into the whole parameter vector.

    Also returns each free parameter's slope against its logit.
    """
    theta = to.theta.copy()
    slopes = np.ones(logits.size)
    for j in range(logits.size):
        theta[to.free[j]] = logits[j]
        if to.width[j]:
            share = 1 / (1 + math.exp(-logits[j]))
            theta[to.free[j]] = to.lower[j] + to.width[j] * share
            slopes[j] = to.width[j] * share * (1 - share)
    return theta, slopes


@kernel
def _on_logits(
    to: _Map, addresses: tuple[int, int], logits: Array, factor: float, gradient: Array
) -> float:
    """Return `factor` times a function of the parameters, and fill its gradient in the logits.

    `logits` and `gradient` have shape (free,). An empty gradient is skipped.
    """
    theta, slopes = _natural(to, logits)
    whole = np.empty(theta.size if gradient.size else 0)
    value = evaluate(addresses, theta, whole)
    for j in range(gradient.size):
        gradient[j] = factor * whole[to.free[j]] * slopes[j]
    return factor * value


@kernel
def _coordinate(to: _Map, logits: Array, gradient: Array) -> float:
    """Return c, which falls as size rises, and fill its gradient unless that is empty."""
    addresses = (to.scarcity_function, to.scarcity_data)
    value = _on_logits(to, addresses, logits, 1 / to.usual_scarcity, gradient)
    if gradient.size:
        gradient[to.size] -= SLOPE
    return value - SLOPE * logits[to.size]


@kernel
def _first_guess(to: _Map, point: Array, shift: float) -> float:
    """The size that would give the c in `point`, if moving the others acted as a change of size.

    `shift` is what the ridge adds to log scarcity.
    """
    for j in range(point.size):
        if j != to.size:
            shift += to.trend[j] * (point[j] - to.centre[j])
    equivalent = shift / min(to.trend[to.size], -0.1)
    return _on_profile(to, point[to.size] - SLOPE * equivalent) - equivalent


@kernel
def _on_profile(to: _Map, c: float) -> float:
    """The logit of size that gives this c when the other parameters are at the centre."""
    values = to.profile[0]
    sizes = to.profile[1]
    above = 1
    while above < values.size - 1 and values[above] < c:
        above += 1
    share = (c - values[above - 1]) / max(values[above] - values[above - 1], 1e-300)
    return sizes[above - 1] + min(max(share, 0.0), 1.0) * (sizes[above] - sizes[above - 1])


@kernel
def _approach(to: _Map, logits: Array, size: float) -> float:
    """Improve on a guess of the size that gives the c in `logits`, without the cost of a gradient.

    The other parameters mostly slide the profile of c along the axis of size, and leave its shape.
    Measured on that profile, c is nearly straight in size, even at the cliff.
    """
    wanted = logits[to.size]
    point = logits.copy()
    no_gradient = np.empty(0)
    goal = _on_profile(to, wanted)
    stretch = 1.0
    last_size = last_level = np.nan
    for _ in range(4):
        point[to.size] = size
        found = _coordinate(to, point, no_gradient)
        if not math.isfinite(found):
            break
        level = _on_profile(to, found)
        secant = (size - last_size) / (level - last_level)
        if 0.2 < secant < 5:
            stretch = secant
        last_size = size
        last_level = level
        size += stretch * (goal - level)
        if abs(found - wanted) < _NEAR:
            break
    return size


@kernel
def _solve(to: _Map, logits: Array, size: float, d_coordinate: Array, d_fall: Array) -> None:
    """Replace c in `logits` by the size that gives it, using Newton's method from `size`.

    Fills `d_coordinate` with the gradient of c and, from the last two iterates, `d_fall` with the
    gradient of its slope against size. All have shape (free,). Size is NaN if none is found.
    """
    wanted = logits[to.size]
    low = -np.inf
    high = np.inf
    retreat = 0.5 / max(-to.trend[to.size], 1.0)
    for _ in range(100):
        # 1. Find Newton's step from this size.
        logits[to.size] = size
        found = _coordinate(to, logits, d_coordinate)
        step = (wanted - found) / d_coordinate[to.size]

        # 2. If it is close, take that step and difference the two gradients. The second of them
        # gives one more step for nothing.
        if abs(wanted - found) < _CLOSE:
            step = math.copysign(max(abs(step), 1e-9), step)
            logits[to.size] += step
            found = _coordinate(to, logits, d_fall)
            last_step = (wanted - found) / d_fall[to.size]
            logits[to.size] += last_step
            for j in range(logits.size):
                change = (d_fall[j] - d_coordinate[j]) / step
                d_coordinate[j] = d_fall[j] + change * last_step
                d_fall[j] = change
            return

        # 3. Narrow the bracket round the answer.
        if found < wanted:
            high = size
        else:
            low = size

        # 4. Step. Scarcity has a pole at the cliff, so its reciprocal is the more nearly linear.
        have = found + SLOPE * size
        need = wanted + SLOPE * size
        if need > 0.1 * have:
            step *= have / need
        size += min(max(step, -2.0), 2.0)

        # 5. If that left the bracket, or began over the cliff, retreat to a larger stock.
        if not (low < size < high and found < 10 * (1 + abs(wanted))):
            size = min(low + retreat, (low + high) / 2)
            retreat = min(3 * retreat, 0.5)
    logits[to.size] = np.nan


@kernel
def _logits(to: _Map, x: Array, d_coordinate: Array, d_fall: Array) -> tuple[Array, Array]:
    """Return the logits at a sampler's point `x`, and the point on the plane between the two.

    All arrays have shape (free,). `d_coordinate` and `d_fall` are filled as in `_solve`.
    """
    # 1. Undo the whitening.
    point = to.centre.copy()
    for j in range(x.size):
        point[j] += dot(to.scale[j], x)
    # 2. Follow the bends.
    curves = unpack(to.bends, Bends)
    detour = follow_ridge(curves, point)
    logits = from_plane(curves, point)
    # 3. Solve for size.
    if to.size != ABSENT:
        guess = _first_guess(to, point, detour * to.trend[curves.xi])
        _solve(to, logits, _approach(to, logits, guess), d_coordinate, d_fall)
    return logits, point


@objective_function
def _density(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    """Return the negative log density at a sampler's point, and fill its gradient.

    `values` has `n` elements, one for each free parameter, and `slopes` has `n_slopes`.
    """
    to = unpack(address, _Map)
    d_x = carray(slopes, n_slopes)
    gradient = np.empty(n)
    d_coordinate = np.empty(n)
    d_fall = np.empty(n)

    # 1. Evaluate the posterior at the parameters that the point stands for.
    logits, point = _logits(to, carray(values, n), d_coordinate, d_fall)
    total = _on_logits(to, (to.posterior_function, to.posterior_data), logits, 1.0, gradient)

    # 2. Add the Jacobian of each logit.
    for j in range(n):
        if to.width[j]:
            total += 2 * math.log(math.cosh(logits[j] / 2))
            gradient[j] += math.tanh(logits[j] / 2)

    # 3. Reverse the solution for size, and add its Jacobian.
    if to.size != ABSENT:
        fall = d_coordinate[to.size]
        total += math.log(-fall)
        by_coordinate = (gradient[to.size] + d_fall[to.size] / fall) / fall
        for j in range(n):
            gradient[j] += d_fall[j] / fall - by_coordinate * d_coordinate[j]
        gradient[to.size] = by_coordinate

    # 4. Reverse the bends, and add their Jacobian.
    total += unbend(unpack(to.bends, Bends), point, gradient)

    # 5. Reverse the whitening.
    d_x[:] = 0.0
    for j in range(n_slopes):
        add_scaled(d_x, gradient[j], to.scale[j])
    return total


@kernel
def _parameters(address: int, x: Array) -> Array:
    """Return the whole parameter vector at a sampler's point `x`, of shape (free,)."""
    to = unpack(address, _Map)
    logits, _ = _logits(to, x, np.empty(x.size), np.empty(x.size))
    return _natural(to, logits)[0]


class Unconstrained:
    """The sampler's target, centred on the estimate and whitened by its covariance."""

    def __init__(self, model: Model, parameters: Sequence[Parameter], estimate: Estimate) -> None:
        free = np.flatnonzero([p.estimated for p in parameters])
        moving = [p for p in parameters if p.estimated]
        self._coordinates = None
        if isinstance(model, Recentred):
            self._coordinates = model.sampling_coordinates(estimate.theta)
        if self._coordinates:
            estimate = _in_coordinates(estimate, self._coordinates)

        # 1. Put the bounded parameters on the logit scale.
        lower, width, bounded = _logit_ranges(moving, estimate.theta[free])
        centre = estimate.theta[free]
        centre[bounded] = logit(np.clip((centre - lower)[bounded] / width[bounded], 1e-3, 1 - 1e-3))
        sizes = [j for j, p in enumerate(moving) if model.scarcity and _is_free_size(p)]
        size = sizes[0] if sizes else ABSENT
        scarcity = model.scarcity or model.objective
        if size != ABSENT:
            centre[size] = min(centre[size], 1.5)  # scarcity needs a scale from off the plateau

        posterior = with_priors(model.objective, parameters)
        if self._coordinates:
            posterior = self._coordinates.wrap(posterior, is_density=True)
            scarcity = self._coordinates.wrap(scarcity, is_density=False)
        posterior_function, posterior_data = posterior.addresses
        scarcity_function, scarcity_data = scarcity.addresses
        to = _Map(
            posterior_function=posterior_function,
            posterior_data=posterior_data,
            scarcity_function=scarcity_function,
            scarcity_data=scarcity_data,
            theta=estimate.theta,
            free=free,
            lower=lower,
            width=width,
            size=size,
            centre=centre,
            # The steps below fill in the rest.
            profile=np.zeros((2, 1)),
            usual_scarcity=1.0,
            trend=np.zeros(free.size),
            scale=np.eye(free.size),
            bends=0,
        )

        # 2. Carry the estimate's covariance over to the logits.
        theta, slopes = _natural(to, centre)
        spread = 0.1 * np.eye(free.size)
        if estimate.axes is not None and not estimate.at_bound:
            spread = estimate.axes[:, free] / slopes

        # 3. Replace size by the coordinate c.
        if size != ABSENT:
            to = to._replace(usual_scarcity=scarcity.value(theta))
            to = to._replace(profile=_profile(to, centre))
            gradient = np.empty(free.size)
            centre[size] = _coordinate(to, centre, gradient)
            spread[:, size] = spread @ gradient
            gradient[size] += SLOPE
            to = to._replace(trend=gradient)

        # 4. Add the bends, and whiten.
        curves, centre, stretch = bends.onto_plane(moving, centre)
        scale = _root(spread / stretch)
        packed = Packed(bends.with_ridge(curves, moving, centre, scale))
        to = to._replace(trend=to.trend * stretch, centre=centre, scale=scale, bends=packed.address)
        self.objective = Objective(_density, to, uses=(posterior, scarcity, model, packed))
        self.size = free.size
        self.solves_for_size = bool(sizes)

    def start(self, seed: int) -> Array:
        """A dispersed first point, drawn in if the posterior there is far below the centre's.

        nutpie takes its first scales from the gradient at this point. One standard deviation out in
        every coordinate, that gives it the scales of the estimate's own covariance.
        """
        x = np.random.default_rng(seed).choice([-1.0, 1.0], size=self.size)
        tolerable = self.objective.value(np.zeros(self.size)) + 2 * self.size + 10
        for _ in range(30):
            if self.objective.value(x) < tolerable:
                break
            x *= 0.7
        return x

    def parameters(self, x: Array) -> Array:
        """The whole parameter vector at a sampler's point."""
        theta = _parameters(self.objective.addresses[1], np.ascontiguousarray(x))
        return self._coordinates.parameters(theta) if self._coordinates else theta


def _in_coordinates(estimate: Estimate, coordinates: Coordinates) -> Estimate:
    """The estimate and the axes of its covariance, in a model's own coordinates."""
    point = coordinates.point(estimate.theta)
    if estimate.axes is None:
        return replace(estimate, theta=point)
    step = 1e-6
    moved = np.array([coordinates.point(estimate.theta + step * axis) for axis in estimate.axes])
    return replace(estimate, theta=point, axes=(moved - point) / step)


def _is_free_size(parameter: Parameter) -> bool:
    """Whether it is the size parameter, and is not held in place by a fixed unfished biomass."""
    held = any(item.fixed and item.name == "unfished_biomass_t" for item in parameter.derived)
    return parameter.role == "size" and not held


def _logit_ranges(moving: Sequence[Parameter], values: Array) -> tuple[Array, Array, Flags]:
    """Return each lower bound and width, and which are sampled as logits. The rest have zeros."""
    lower, upper = np.array(list(map(_range, moving, values))).T
    _, timing = bends.season(moving)
    bounded = np.isfinite(upper - lower) & (np.arange(len(moving)) != timing)
    return np.where(bounded, lower, 0), np.where(bounded, upper - lower, 0), bounded


def _profile(to: _Map, centre: Array) -> Matrix:
    """Rising values of c, and their sizes, which are closest together at the centre."""
    points = np.tile(centre, (300, 1))
    points[:, to.size] += 0.01 * np.sinh(np.linspace(8.5, -4.6, len(points)))
    values = [_coordinate(to, point, np.empty(0)) for point in points]
    return np.array([np.fmax.accumulate(values), points[:, to.size]])


def _root(spread: Matrix) -> Matrix:
    """A square root of the covariance, with each standard deviation held to 1 at most."""
    sd = np.linalg.norm(spread, axis=0)
    values, vectors = np.linalg.eigh((spread / sd).T @ (spread / sd))
    root = (vectors * np.sqrt(np.maximum(values, 1e-4))) @ vectors.T
    return np.minimum(sd, 1)[:, None] * root


def _range(parameter: Parameter, estimate: float) -> tuple[float, float]:
    """The bounds, narrowed for an angle to the one turn that is centred on the estimate."""
    if parameter.period and parameter.is_angle:
        return estimate - parameter.period / 2, estimate + parameter.period / 2
    return parameter.lower, parameter.upper
