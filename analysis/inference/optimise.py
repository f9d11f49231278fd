"""Bounded minimisation to full precision: scaled L-BFGS-B, then Newton steps."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, minimize

from analysis.arrays import Array, Integers, Matrix

Function = Callable[[Array], tuple[float, Array]]

_LEAST_EIGENVALUE = 1e-7
"""Of the Hessian scaled to a unit diagonal; anything less is lost in the differencing error."""


@dataclass(frozen=True)
class Minimum:
    """`interior` indexes the free parameters that are off their bounds; the arrays cover those.

    Each row of `axes` is one standard deviation. It is None when the Hessian is not positive
    definite, and `flat` is then the direction in which the objective does not rise.
    """

    theta: Array
    value: float
    interior: Integers
    gradient: Array
    axes: Matrix | None
    flat: Array | None

    @property
    def distance(self) -> float:
        """The remaining Newton step, in standard errors, or failing that the largest slope."""
        if not math.isfinite(self.value):
            return math.inf
        if self.axes is None:
            return float(np.abs(self.gradient).max(initial=0))
        return float(np.linalg.norm(self.axes @ self.gradient))


class Minimiser:
    """Minimises `function` over the parameters indexed by `free`, holding the rest."""

    def __init__(self, function: Function, free: Integers, lower: Array, upper: Array) -> None:
        self._function, self._free = function, free
        self._lower, self._upper = lower[free], upper[free]

    def descend(self, theta: Array, tolerance: float = 1e-3) -> tuple[float, Array]:
        """A lower point and its value, by L-BFGS-B on parameters scaled by their curvature."""
        value = self._function(theta)[0]
        if not (self._free.size and math.isfinite(value)):
            return (value if math.isfinite(value) else math.inf), theta
        scale, origin, barrier = self._scales(theta), theta[self._free], value + abs(value) + 10

        def scaled(x: Array) -> tuple[float, Array]:
            trial, gradient = self._function(self._moved(theta, origin + x * scale))
            if not (math.isfinite(trial) and np.isfinite(gradient).all()):
                return barrier, np.zeros(x.size)
            return trial, gradient[self._free] * scale

        bounds = Bounds((self._lower - origin) / scale, (self._upper - origin) / scale)
        options = {"maxcor": 30, "ftol": 1e-13, "gtol": tolerance, "maxfun": 100 + 40 * origin.size}
        result = minimize(
            scaled,
            np.zeros(origin.size),
            jac=True,
            method="L-BFGS-B",
            bounds=bounds,
            options=options,
        )
        if not result.fun <= value:
            return value, theta
        return float(result.fun), self._moved(theta, origin + result.x * scale)

    def settle(self, theta: Array) -> tuple[float, Array]:
        """Descend, rescaling and restarting for as long as that gains anything."""
        value, theta = self.descend(theta)
        for _ in range(5):
            previous, (value, theta) = value, self.descend(theta)
            if not previous - value > 1e-3:
                break
        return value, theta

    def minimise(self, theta: Array) -> Minimum:
        best = self.examine(self.descend(theta)[1])
        for _ in range(8):
            if best.distance < 1e-4:
                break
            value, theta = self._newton(best)
            if not value < best.value - 1e-10:
                value, theta = self.descend(best.theta, tolerance=1e-6)
            if not value < best.value - 1e-10:
                break
            best = self.examine(theta)
        return best

    def examine(self, theta: Array) -> Minimum:
        """The gradient and curvature at a point."""
        value, gradient = self._function(theta)
        inside = self._inside(theta)
        interior, steps = self._free[inside], 1e-3 * self._scales(theta)[inside]
        rows = [self._difference(theta, i, step) for i, step in zip(interior, steps, strict=True)]
        hessian = np.reshape(rows, (interior.size, theta.size))[:, interior]
        if not (math.isfinite(value) and np.isfinite(hessian).all()):
            return Minimum(theta, value, interior, gradient[interior], None, None)
        scale = 1 / np.sqrt(np.maximum(np.abs(np.diag(hessian)), 1e-6))
        curvatures, directions = np.linalg.eigh((hessian + hessian.T) / 2 * np.outer(scale, scale))
        if interior.size and curvatures[0] < _LEAST_EIGENVALUE:
            return Minimum(theta, value, interior, gradient[interior], None, directions[:, 0])
        axes = (directions / np.sqrt(curvatures)).T * scale
        return Minimum(theta, value, interior, gradient[interior], axes, None)

    def _newton(self, point: Minimum) -> tuple[float, Array]:
        if point.axes is not None:
            step = np.zeros(point.theta.size)
            step[point.interior] = -point.axes.T @ (point.axes @ point.gradient)
            for fraction in (1, 0.3, 0.1):
                theta = self._moved(point.theta, (point.theta + fraction * step)[self._free])
                if (value := self._function(theta)[0]) < point.value:
                    return value, theta
        return point.value, point.theta

    def _moved(self, theta: Array, values: Array) -> Array:
        moved = theta.copy()
        moved[self._free] = np.clip(values, self._lower, self._upper)
        return moved

    def _inside(self, theta: Array) -> NDArray[np.bool_]:
        margin = np.minimum(1e-5 * (self._upper - self._lower), 1e-3)
        return (theta[self._free] > self._lower + margin) & (
            theta[self._free] < self._upper - margin
        )

    def _difference(self, theta: Array, i: int, step: float) -> Array:
        offset = np.zeros(theta.size)
        offset[i] = step
        above, below = self._function(theta + offset), self._function(theta - offset)
        finite = math.isfinite(above[0] + below[0])
        return (above[1] - below[1]) / (2 * step) if finite else np.full(theta.size, np.nan)

    def _scales(self, theta: Array) -> Array:
        """Each free parameter's standard error if the others were known, kept within reason."""
        gradient, curvature = self._function(theta)[1], np.empty(self._free.size)
        for place, i in enumerate(self._free):
            offset = np.zeros(theta.size)
            offset[i] = 1e-4
            curvature[place] = (self._function(theta + offset)[1][i] - gradient[i]) / 1e-4
        return 1 / np.sqrt(np.clip(np.abs(np.nan_to_num(curvature, nan=100.0)), 1, 1e8))
