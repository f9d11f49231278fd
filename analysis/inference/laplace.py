"""The objective with its random effects integrated out by the Laplace approximation.

Second and third derivatives come from differences of the exact gradient.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.linalg import cho_solve, solve_triangular

from analysis.arrays import Array, Integers, Matrix
from analysis.compiled import Objective, evaluate, kernel

_SECOND_STEP = 1e-5
_THIRD_STEP = 3e-3
_MODE_TOLERANCE = 1e-18


@kernel
def _hessian_rows(addresses: tuple[int, int], theta: Array, rows: Integers) -> Matrix:
    result = np.empty((rows.size, theta.size))
    point, above, below = theta.copy(), np.empty(theta.size), np.empty(theta.size)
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
    total, centre, gradient, point = np.zeros(n), np.empty(n), np.empty(n), np.empty(n)
    evaluate(addresses, theta, centre)
    for row in range(axes.shape[0]):
        for step in (_THIRD_STEP, -_THIRD_STEP):
            for j in range(n):
                point[j] = theta[j] + step * axes[row, j]
            evaluate(addresses, point, gradient)
            for j in range(n):
                total[j] += (gradient[j] - centre[j]) / _THIRD_STEP**2
    return total


class Mode(NamedTuple):
    """The parameters with the random effects at their best, and how those effects behave there.

    Each row of `axes` is one standard deviation of the effects, given the other parameters.
    Row i of `response` is the change in the whole vector when parameter i moves by one.
    """

    theta: Array
    value: float
    axes: Matrix
    response: Matrix


class Marginal:
    """The marginal objective. With no random effects, it is the objective itself."""

    def __init__(self, objective: Objective, random: Integers) -> None:
        self._objective, self._random = objective, random
        self._last: tuple[Array, Matrix] | None = None

    def __call__(self, theta: Array) -> tuple[float, Array]:
        """The value, or NaN if the effects have no mode, and its gradient."""
        if not self._random.size:
            return self._objective(theta)
        mode = self.mode(theta)
        if mode is None:
            return math.nan, np.zeros(theta.size)
        slope = _log_determinant_slope(self._objective.addresses, mode.theta, mode.axes)
        return mode.value, mode.response @ (self._objective(mode.theta)[1] + 0.5 * slope)

    def mode(self, theta: Array) -> Mode | None:
        random, n = self._random, theta.size
        theta = theta.copy()
        if not random.size:
            return Mode(theta, self._objective.value(theta), np.empty((0, n)), np.eye(n))
        factor = None
        if self._last is not None:
            resumed = theta.copy()
            resumed[random] = self._last[0]
            if self._objective.value(resumed) < self._objective.value(theta):
                theta, factor = resumed, self._last[1]
        if not self._descend(theta, factor):
            return None
        rows = _hessian_rows(self._objective.addresses, theta, random)
        factor = _cholesky(rows[:, random])
        if factor is None:
            return None
        self._last = theta[random], factor
        axes, response = np.zeros((random.size, n)), np.eye(n)
        axes[:, random] = solve_triangular(factor, np.eye(random.size), lower=True)
        response[:, random] = -cho_solve((factor, True), rows).T
        volume = np.log(np.diag(factor)).sum() - 0.5 * random.size * math.log(2 * math.pi)
        return Mode(theta, self._objective.value(theta) + volume, axes, response)

    def _descend(self, theta: Array, factor: Matrix | None) -> bool:
        """Newton's method on the effects, in place, keeping a Hessian for as long as it serves."""
        random, previous = self._random, math.inf
        value, gradient = self._objective(theta)
        for _ in range(100):
            if not (math.isfinite(value) and np.isfinite(gradient).all()):
                return False
            fresh = factor is None
            if factor is None:
                hessian = _hessian_rows(self._objective.addresses, theta, random)[:, random]
                if not np.isfinite(hessian).all():
                    return False
                curvatures, directions = np.linalg.eigh(hessian + hessian.T)
                curvatures = np.clip(np.abs(curvatures) / 2, 1e-2, 1e12)
                factor = np.linalg.cholesky((directions * curvatures) @ directions.T)
            step = -cho_solve((factor, True), gradient[random], check_finite=False)
            decrement = -float(step @ gradient[random])
            if decrement < _MODE_TOLERANCE:
                return True
            start = theta[random]
            for halvings in range(20):
                theta[random] = start + step / 2**halvings
                trial, trial_gradient = self._objective(theta)
                if trial <= value + 1e-10:
                    value, gradient = trial, trial_gradient
                    break
            else:
                theta[random] = start
                if fresh:
                    return False
            if halvings or decrement > 0.3 * previous:
                factor = None
            previous = decrement
        return False


def _cholesky(matrix: Matrix) -> Matrix | None:
    if not np.isfinite(matrix).all():
        return None
    try:
        return np.linalg.cholesky((matrix + matrix.T) / 2).astype(float)
    except np.linalg.LinAlgError:
        return None
