"""The objective with its random effects integrated out by the Laplace approximation.

Second and third derivatives come from differences of the exact gradient, which takes four gradients
for each effect. If the model has an exact Hessian of its effects, differences are needed only along
the few other parameters.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from analysis.core.arrays import Array, Integers, Matrix
from analysis.core.compiled import Objective, add_scaled, dot, evaluate, kernel

_SECOND_STEP = 1e-5
_THIRD_STEP = 5e-4
_EXACT_STEP = 1e-6
"""The step for differences of an exact Hessian. One-sided ones are too rough beside a collapse."""
_MODE_TOLERANCE = 1e-18
"""Newton's method stops when its step is this small, in squared standard deviations."""
_ROUNDING_TOLERANCE = 1e-10
"""A step this small may gain nothing because of rounding, and that is no failure."""
_MOST_NEWTON_STEPS = 100
LEAST_CURVATURE = 0.1
"""The prior gives each effect a curvature of 1. Where two modes merge, the curvature falls to zero
and the Laplace approximation to minus infinity, which would draw a fit there. Below this value,
the log of a curvature is therefore continued as a straight line.
"""
_LIFTS = (0.1, 0.3, 1.0, 3.0)
"""Standard deviations by which every effect is raised, to start clear of a collapsed stock."""


@kernel
def _hessian_rows(addresses: tuple[int, int], theta: Array, rows: Integers) -> Matrix:
    """The chosen rows of the Hessian, by central differences. The shape is (rows, parameters)."""
    result = np.empty((rows.size, theta.size))
    point = theta.copy()
    above = np.empty(theta.size)
    below = np.empty(theta.size)
    for row in range(rows.size):
        i = rows[row]
        point[i] = theta[i] + _SECOND_STEP
        evaluate(addresses, point, above)
        point[i] = theta[i] - _SECOND_STEP
        evaluate(addresses, point, below)
        point[i] = theta[i]
        for j in range(theta.size):
            result[row, j] = (above[j] - below[j]) / (2 * _SECOND_STEP)
    return result


@kernel
def _log_determinant_slope(addresses: tuple[int, int], theta: Array, axes: Matrix) -> Array:
    """The gradient of log det H, given `axes` whose outer products sum to the inverse of H.

    That gradient is the third derivative contracted twice with each axis, which is a second
    difference of the gradient: all parameters at once, for the cost of one Hessian.
    """
    n = theta.size
    total = np.zeros(n)
    centre = np.empty(n)
    gradient = np.empty(n)
    point = np.empty(n)
    evaluate(addresses, theta, centre)
    for row in range(axes.shape[0]):
        for step in (_THIRD_STEP, -_THIRD_STEP):
            for j in range(n):
                point[j] = theta[j] + step * axes[row, j]
            evaluate(addresses, point, gradient)
            for j in range(n):
                total[j] += (gradient[j] - centre[j]) / _THIRD_STEP**2
    return total


@kernel
def _weighted_changes(
    addresses: tuple[int, int], theta: Array, weights: Array, directions: Matrix
) -> Array:
    """The slope of the sum of `weights` times a Hessian's cells, along each of the `directions`.

    `addresses` are those of the exact Hessian.
    """
    slopes = np.empty(len(directions))
    point = np.empty(theta.size)
    above = np.empty(weights.size)
    below = np.empty(weights.size)
    for row in range(slopes.size):
        longest = 1.0
        for length in directions[row]:
            longest = max(longest, abs(length))
        step = _EXACT_STEP / longest
        for j in range(theta.size):
            point[j] = theta[j] + step * directions[row, j]
        evaluate(addresses, point, above)
        for j in range(theta.size):
            point[j] = theta[j] - step * directions[row, j]
        evaluate(addresses, point, below)
        add_scaled(above, -1.0, below)
        slopes[row] = dot(weights, above) / (2 * step)
    return slopes


class Mode(NamedTuple):
    """The parameters with the random effects at their best, and how those effects behave there.

    Each row of `axes` is one standard deviation of the effects, given the other parameters.
    Row i of `response` is the change in the whole vector when parameter i moves by one.
    `volume_axes` are the axes with none longer than `LEAST_CURVATURE` allows.
    """

    theta: Array
    value: float
    axes: Matrix
    response: Matrix
    volume_axes: Matrix


class Marginal:
    """The marginal objective. With no random effects, it is the objective itself.

    `random` has the positions of the effects. Each search for their mode starts from the best of
    the effects that it is given, those of the last mode, and where those should have moved to.

    `moving` has the positions of the other parameters whose slopes are wanted, which by default are
    all. The slope and the response of any that it leaves out may be wrong.
    """

    def __init__(
        self, objective: Objective, random: Integers, moving: Integers | None = None
    ) -> None:
        self._objective = objective
        self._random = random
        self._effects: Integers | slice = random
        if random.size and (np.diff(random) == 1).all():  # a slice is much the quicker index
            self._effects = slice(random[0], random[-1] + 1)
        self._moving = moving
        self._exact = objective.effect_hessian
        if self._exact and self._exact.size != random.size:  # some of the effects are held
            self._exact = None
        self._last: Mode | None = None
        self._last_factor: Matrix | None = None
        self._last_inverse = np.empty((0, 0))

    def __call__(self, theta: Array) -> tuple[float, Array]:
        """The value, or NaN if the effects have no mode, and its gradient."""
        if not self._random.size:
            return self._objective(theta)
        mode = self.mode(theta)
        if mode is None:
            return math.nan, np.zeros(theta.size)
        gradient = mode.response @ self._objective(mode.theta)[1]
        return mode.value, gradient + 0.5 * self._volume_slope(mode)

    def mode(self, theta: Array) -> Mode | None:
        """The mode of the effects, given the other parameters, or None if none is found."""
        n = theta.size
        if not self._random.size:
            none = np.empty((0, n))
            value = self._objective.value(theta)
            return Mode(theta.copy(), value, axes=none, response=np.eye(n), volume_axes=none)
        theta = self._best_start(theta)
        if not self._descend(theta, self._last_factor):
            return None
        if self._last is None or not np.array_equal(theta, self._last.theta):
            found = self._described(theta)
            if found is None:
                return None
            self._last = found
        return self._last._replace(theta=theta)

    def _described(self, theta: Array) -> Mode | None:
        """The `Mode` at `theta`, or None if the effects' Hessian is not positive definite there."""
        random = self._random
        moving = self._others(theta)
        if self._exact:
            hessian = self._exact(theta)
            across = _hessian_rows(self._objective.addresses, theta, moving)[:, random].T
        else:
            rows = _hessian_rows(self._objective.addresses, theta, random)
            hessian = (rows[:, random] + rows[:, random].T) / 2
            across = rows[:, moving]
        factor = _cholesky(hessian)
        if factor is None:
            return None

        inverse_factor = lapack.dtrtri(factor, lower=True)[0]
        axes = np.zeros((random.size, theta.size))
        axes[:, self._effects] = inverse_factor
        response = np.zeros((theta.size, theta.size))
        response[moving, moving] = 1.0
        response[moving[:, None], random] = -_solve(factor, across).T

        log_determinant = 2 * np.log(factor.diagonal()).sum()
        volume_axes = axes
        inverse = inverse_factor.T @ inverse_factor
        if _is_nearly_flat(hessian, inverse):
            log_determinant, floored = _floored_volume(hessian)
            inverse = floored.T @ floored
            volume_axes = axes.copy()
            volume_axes[:, random] = floored
        value = self._objective.value(theta)
        value += 0.5 * (log_determinant - random.size * math.log(2 * math.pi))
        self._last_factor = factor
        self._last_inverse = inverse
        return Mode(theta.copy(), value, axes, response, volume_axes)

    def _others(self, theta: Array) -> Integers:
        """The positions of the parameters, besides the effects, whose slopes are wanted."""
        if self._moving is None:
            self._moving = np.setdiff1d(np.arange(theta.size), self._random)
        return self._moving

    def _volume_slope(self, mode: Mode) -> Array:
        """The gradient of the log determinant at the last mode, as the effects follow."""
        if not self._exact:
            addresses = self._objective.addresses
            return mode.response @ _log_determinant_slope(addresses, mode.theta, mode.volume_axes)
        moving = self._others(mode.theta)
        slope = np.zeros(mode.theta.size)
        slope[moving] = _weighted_changes(
            self._exact.addresses,
            mode.theta,
            weights=self._last_inverse.ravel(),
            directions=mode.response[moving],
        )
        return slope

    def rough_hessian(self, theta: Array, free: Integers) -> Matrix:
        """The curvature among the `free` parameters when the effects follow their mode.

        It leaves out the log determinant, so it is cheap, and close for all but a spread.
        """
        mode = self.mode(theta)
        if mode is None:
            return np.eye(free.size)
        return _hessian_rows(self._objective.addresses, mode.theta, free) @ mode.response[free].T

    def _best_start(self, theta: Array) -> Array:
        """A copy of `theta` with the likeliest effects among a few guesses."""
        guesses = [theta[self._random]]
        if self._last is not None:
            moved = theta - self._last.theta
            moved[self._random] = 0
            guesses.append(self._last.theta[self._random])
            guesses.append((self._last.theta + moved @ self._last.response)[self._random])
        values = [self._joint(theta, effects) for effects in guesses]
        best = guesses[values.index(min(values))]
        for lift in _LIFTS:
            guesses.append(best + lift)
            values.append(self._joint(theta, best + lift))
        start = theta.copy()
        start[self._random] = guesses[values.index(min(values))]
        return start

    def _joint(self, theta: Array, effects: Array) -> float:
        """The objective with these effects, which is infinite where it cannot be computed."""
        point = theta.copy()
        point[self._random] = effects
        value = self._objective.value(point)
        return value if math.isfinite(value) else math.inf

    def _descend(self, theta: Array, factor: Matrix | None) -> bool:
        """Newton's method on the effects, in place, keeping a Hessian for as long as it serves."""
        random = self._random
        previous = math.inf
        good_progress = 1e-3 if self._exact else 0.3  # an exact Hessian is cheap to replace
        value, gradient = self._objective(theta)
        for _ in range(_MOST_NEWTON_STEPS):
            if not math.isfinite(value + gradient.sum()):
                return False
            fresh = factor is None
            if factor is None:
                hessian = self._hessian(theta)
                if not np.isfinite(hessian).all():
                    return False
                factor = _downhill_factor(hessian)
            slopes = gradient[random]
            step = -_solve(factor, slopes)
            decrement = -float(step @ slopes)
            if decrement < _MODE_TOLERANCE:
                return True
            fraction, value, gradient = self._take_step(theta, step, value)
            if fresh and fraction < 1 and decrement < _ROUNDING_TOLERANCE:
                return True
            if fresh and not fraction:
                return False
            if fraction < 1 or decrement > good_progress * previous:
                factor = None
            previous = decrement
        return False

    def _hessian(self, theta: Array) -> Matrix:
        """The Hessian among the effects."""
        if self._exact:
            return self._exact(theta)
        rows = _hessian_rows(self._objective.addresses, theta, self._random)[:, self._random]
        return (rows + rows.T) / 2

    def _take_step(self, theta: Array, step: Array, value: float) -> tuple[float, float, Array]:
        """Move the effects, in place, by the largest fraction of `step` that is not uphill.

        Returns that fraction, with the objective and its gradient there.
        """
        start = theta[self._random]
        tolerable = value + 1e-10 + 1e-14 * abs(value)
        theta[self._random] = start + step
        value, gradient = self._objective(theta)
        if value <= tolerable:
            return 1.0, value, gradient
        for halvings in range(1, 20):
            fraction = 0.5**halvings
            theta[self._random] = start + fraction * step
            if self._objective.value(theta) <= tolerable:
                return fraction, *self._objective(theta)
        theta[self._random] = start
        return 0.0, *self._objective(theta)


def _is_nearly_flat(hessian: Matrix, inverse: Matrix) -> bool:
    """Whether the curvature in any direction is under `LEAST_CURVATURE`."""
    if np.abs(inverse).sum(axis=1).max() < 1 / LEAST_CURVATURE:  # Gershgorin's quick bound
        return False
    return _cholesky(hessian - LEAST_CURVATURE * np.eye(len(hessian))) is None


def _floored_volume(hessian: Matrix) -> tuple[float, Matrix]:
    """The log determinant under `LEAST_CURVATURE`, and the axes that give its gradient."""
    curvatures, directions = np.linalg.eigh(hessian)
    floored = np.maximum(curvatures, LEAST_CURVATURE)
    logs = np.log(floored) + (curvatures - floored) / LEAST_CURVATURE
    return float(logs.sum()), (directions / np.sqrt(floored)).T


def _downhill_factor(hessian: Matrix) -> Matrix:
    """The Cholesky factor of the Hessian, with any negative curvature turned positive."""
    factor = _cholesky(hessian)
    if factor is not None:
        return factor
    curvatures, directions = np.linalg.eigh(hessian)
    curvatures = np.clip(np.abs(curvatures), 1e-2, 1e12)
    return np.linalg.cholesky((directions * curvatures) @ directions.T).astype(float)


def _cholesky(matrix: Matrix) -> Matrix | None:
    """The lower Cholesky factor, or None if the symmetric matrix is not positive definite."""
    factor, failed = lapack.dpotrf(matrix.T, lower=True)  # the transpose is in LAPACK's order
    if failed or not math.isfinite(factor.trace()):
        return None
    return factor


def _solve(factor: Matrix, right: Array) -> Array:
    """Solve the system whose Cholesky factor this is. SciPy's own checks would take longer."""
    return lapack.dpotrs(factor, right, lower=True)[0]
