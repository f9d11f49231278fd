"""Bounded minimisation to full precision: a quasi-Newton descent, then Newton steps."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, minimize

from analysis.core.arrays import Array, Integers, Matrix
from analysis.inference.quasi_newton import quasi_newton

Function = Callable[[Array], tuple[float, Array]]
"""From all the parameters to a value and its gradient."""
RoughHessian = Callable[[Array, Integers], Matrix]
"""From all the parameters, and the positions of the free ones, to the curvature among those."""

_LEAST_EIGENVALUE = 1e-7
"""A smaller eigenvalue of the Hessian, scaled to a unit diagonal, is lost in differencing error."""
_STEP = 1e-3
_NOISY_STEP = 1e-2
"""The steps of the Hessian's differences, in standard errors. A marginal gradient is itself a
difference, and over the shorter step its rounding would put standard errors out by about 1%.
"""
_ROUGH_STEP = 1e-6
_HARDLY_MOVED = 0.01
"""The standard errors within which a rough Hessian is not measured again."""
_TURNS = 5
_VERY_NEAR = 2e-3
"""Within so many standard errors of an optimum, its curvature need not be measured again."""
_NO_GAIN = 1e-6
"""So near, steps that gain only this much and come no nearer are following rounding error."""


@dataclass(frozen=True)
class Minimum:
    """Where a minimisation ended, and the curvature there.

    `interior` indexes the free parameters that are off their bounds; the arrays cover those.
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


def _with_curvature(point: Minimum, hessian: Matrix) -> Minimum:
    """The point with the axes of this Hessian, or else with the direction in which it is flat."""
    if not np.isfinite(hessian).all():
        return point
    scale = 1 / np.sqrt(np.maximum(np.abs(np.diag(hessian)), 1e-6))
    curvatures, directions = np.linalg.eigh((hessian + hessian.T) / 2 * np.outer(scale, scale))
    if point.interior.size and curvatures[0] < _LEAST_EIGENVALUE:
        return replace(point, flat=directions[:, 0])
    return replace(point, axes=(directions / np.sqrt(curvatures)).T * scale)


class Minimiser:
    """Minimises `function` over the parameters indexed by `free`, holding the rest.

    A costly function should come with a `rough_hessian`, which saves most of its evaluations.
    With `one_sided`, the Hessian takes half as many, and is good to about three figures.
    """

    def __init__(
        self,
        function: Function,
        free: Integers,
        lower: Array,
        upper: Array,
        rough_hessian: RoughHessian | None = None,
        *,
        one_sided: bool = False,
    ) -> None:
        self._function = function
        self._free = free
        self._lower = lower[free]
        self._upper = upper[free]
        self._rough_hessian = rough_hessian
        self._one_sided = one_sided
        self._measured: tuple[Array, Matrix] | None = None

    def descend(
        self, theta: Array, tolerance: float = 1e-3, rival: float = math.inf
    ) -> tuple[float, Array]:
        """A lower value and its point. The value is infinite if the start cannot be evaluated.

        A costly descent is given up once it has no hope of reaching the `rival` value.
        """
        if self._rough_hessian and self._free.size:
            return self._from_rough_hessian(self._rough_hessian, theta, tolerance, rival)
        value = self._function(theta)[0]
        if not math.isfinite(value):
            return math.inf, theta
        if not self._free.size:
            return value, theta
        return self._by_turns(theta, value, tolerance)

    def settle(self, theta: Array) -> tuple[float, Array]:
        """Descend, rescaling and restarting for as long as that gains anything."""
        value, theta = self.descend(theta)
        for _ in range(5):
            previous = value
            value, theta = self.descend(theta)
            if not previous - value > 1e-3:
                break
        return value, theta

    def minimise(self, theta: Array, within: float = 1e-4) -> Minimum:
        """Descend, then take Newton steps until they gain nothing or the optimum is reached.

        It counts as reached `within` so many standard errors.
        """
        best = self.examine(self.descend(theta)[1])
        for _ in range(8):
            if best.distance < within:
                break
            value, theta = self._newton(best)
            if not value < best.value - 1e-10:
                value, theta = self.descend(best.theta, tolerance=1e-6)
            if not value < best.value - 1e-10:
                break
            before = best
            best = self._examined_again(theta, before)
            is_noise = before.value - value < _NO_GAIN and best.distance > before.distance / 2
            if is_noise and best.distance < _VERY_NEAR:
                break
        return best

    def _examined_again(self, theta: Array, before: Minimum) -> Minimum:
        """`examine`, but with the curvature from `before` if that was as good as here."""
        same_bounds = np.array_equal(self._free[self._inside(theta)], before.interior)
        is_very_near = before.distance < _VERY_NEAR and same_bounds
        if before.axes is None or not is_very_near:
            return self.examine(theta)
        value, gradient = self._function(theta)
        if before.value - value > _VERY_NEAR**2:
            return self.examine(theta)
        return replace(before, theta=theta, value=value, gradient=gradient[before.interior])

    def examine(self, theta: Array) -> Minimum:
        """The gradient and curvature at a point."""
        value, gradient = self._function(theta)
        inside = self._inside(theta)
        interior = self._free[inside]
        no_curvature = Minimum(theta, value, interior, gradient[interior], axes=None, flat=None)
        if not math.isfinite(value):
            return no_curvature
        is_noisy = self._rough_hessian is not None and not self._one_sided
        steps = (_NOISY_STEP if is_noisy else _STEP) * self._scales(theta)[inside]
        rows = [
            self._difference(theta, gradient, i, step)
            for i, step in zip(interior, steps, strict=True)
        ]
        hessian = np.reshape(rows, (interior.size, theta.size))[:, interior]
        return _with_curvature(no_curvature, hessian)

    def examine_roughly(self, theta: Array) -> Minimum:
        """The gradient at a point, with the curvature of the `rough_hessian`."""
        assert self._rough_hessian is not None
        value, gradient = self._function(theta)
        inside = self._inside(theta)
        interior = self._free[inside]
        point = Minimum(theta, value, interior, gradient[interior], axes=None, flat=None)
        return _with_curvature(
            point, self._rough_hessian(theta, self._free)[np.ix_(inside, inside)]
        )

    def _from_rough_hessian(
        self, rough_hessian: RoughHessian, theta: Array, tolerance: float, rival: float
    ) -> tuple[float, Array]:
        """BFGS, which starts from the rough Hessian."""

        def of_free(x: Array) -> tuple[float, Array]:
            value, gradient = self._function(self._moved(theta, x))
            return value, gradient[self._free]

        value, best = quasi_newton(
            of_free,
            rough_hessian=lambda x: rough_hessian(self._moved(theta, x), self._free),
            x=np.clip(theta[self._free], self._lower, self._upper),
            bounds=(self._lower, self._upper),
            tolerance=tolerance,
            rival=rival,
        )
        return value, self._moved(theta, best)

    def _by_turns(self, theta: Array, value: float, tolerance: float) -> tuple[float, Array]:
        """L-BFGS-B and BFGS in turn, until the first of them has nothing to add.

        L-BFGS-B is the surer from a poor start. BFGS from a measured Hessian takes a fifth as many
        steps along a narrow valley, so it goes first only where the curvature is that of a bowl.
        """
        for turn in range(_TURNS):
            hessian = self._measured_hessian(theta, self._free)
            if turn > 0 or _is_bowl(hessian):
                lower, at = self._from_rough_hessian(
                    self._measured_hessian, theta, tolerance, rival=math.inf
                )
                if lower < value:
                    value, theta = lower, at
            most = 30 + self._free.size if turn < _TURNS - 1 else 100 + 40 * self._free.size
            scale = _scales_of(hessian)
            value, theta, has_ended = self._by_limited_memory(theta, value, scale, tolerance, most)
            if has_ended:
                break
        return value, theta

    def _by_limited_memory(
        self, theta: Array, value: float, scale: Array, tolerance: float, most: int
    ) -> tuple[float, Array, bool]:
        """L-BFGS-B, on scaled parameters. Also says whether it ended within `most` evaluations."""
        origin = theta[self._free]
        barrier = value + abs(value) + 10

        def scaled(x: Array) -> tuple[float, Array]:
            trial, gradient = self._function(self._moved(theta, origin + x * scale))
            if not (math.isfinite(trial) and np.isfinite(gradient).all()):
                return barrier, np.zeros(x.size)
            return trial, gradient[self._free] * scale

        bounds = Bounds((self._lower - origin) / scale, (self._upper - origin) / scale)
        options = {"maxcor": 30, "ftol": 1e-13, "gtol": tolerance, "maxfun": most}
        result = minimize(
            scaled,
            np.zeros(origin.size),
            jac=True,
            method="L-BFGS-B",
            bounds=bounds,
            options=options,
        )
        has_ended = result.nfev <= most
        if not result.fun <= value:
            return value, theta, has_ended
        return float(result.fun), self._moved(theta, origin + result.x * scale), has_ended

    def _newton(self, point: Minimum) -> tuple[float, Array]:
        """The value and point after a Newton step, or part of one, if that is lower."""
        if point.axes is not None:
            step = np.zeros(point.theta.size)
            step[point.interior] = -point.axes.T @ (point.axes @ point.gradient)
            for fraction in (1, 0.3, 0.1):
                theta = self._moved(point.theta, (point.theta + fraction * step)[self._free])
                value = self._function(theta)[0]
                if value < point.value:
                    return value, theta
        return point.value, point.theta

    def _moved(self, theta: Array, values: Array) -> Array:
        """A copy of `theta` with these values of the free parameters, kept within bounds."""
        moved = theta.copy()
        moved[self._free] = np.clip(values, self._lower, self._upper)
        return moved

    def _inside(self, theta: Array) -> NDArray[np.bool_]:
        """Whether each free parameter is clear of both its bounds."""
        margin = np.minimum(1e-5 * (self._upper - self._lower), 1e-3)
        values = theta[self._free]
        return (values > self._lower + margin) & (values < self._upper - margin)

    def _difference(self, theta: Array, gradient: Array, i: int, step: float) -> Array:
        """Row i of the Hessian, by a difference of the `gradient` at `theta`."""
        offset = np.zeros(theta.size)
        offset[i] = step
        value_above, gradient_above = self._function(theta + offset)
        if self._one_sided and math.isfinite(value_above):
            return (gradient_above - gradient) / step
        value_below, gradient_below = self._function(theta - offset)
        if not math.isfinite(value_above + value_below):
            return np.full(theta.size, np.nan)
        return (gradient_above - gradient_below) / (2 * step)

    def _scales(self, theta: Array) -> Array:
        """Each free parameter's standard error if the others were known, kept within reason."""
        return _scales_of((self._rough_hessian or self._measured_hessian)(theta, self._free))

    def _measured_hessian(self, theta: Array, free: Integers) -> Matrix:
        """A rough Hessian by differences. The last serves again if the point has hardly moved."""
        if self._measured is not None:
            at, hessian = self._measured
            moved = np.abs(theta - at)
            moved[free] /= _scales_of(hessian)
            if moved.max() < _HARDLY_MOVED:
                return hessian
        gradient = self._function(theta)[1][free]
        hessian = np.empty((free.size, free.size))
        for place, i in enumerate(free):
            point = theta.copy()
            point[i] += _ROUGH_STEP
            hessian[place] = (self._function(point)[1][free] - gradient) / _ROUGH_STEP
        self._measured = (theta.copy(), hessian)
        return hessian


def _scales_of(hessian: Matrix) -> Array:
    """The standard error of each parameter if the others were known, kept within reason."""
    curvature = np.nan_to_num(np.diag(hessian), nan=100.0)
    return 1 / np.sqrt(np.clip(np.abs(curvature), 1, 1e8))


def _is_bowl(hessian: Matrix) -> bool:
    """Whether the objective curves upwards in every direction."""
    return bool(np.isfinite(hessian).all() and np.linalg.eigvalsh(hessian + hessian.T)[0] > 0)
