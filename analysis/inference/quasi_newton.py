"""Bounded BFGS from a given Hessian, for an objective that is costly and can fail.

SciPy's bounded methods start from no knowledge of the curvature, and cannot step back from a point
where the objective is NaN. The marginal likelihood needs both.
"""

import math
from collections.abc import Callable

import numpy as np

from analysis.core.arrays import Array, Matrix

FAR_BEHIND = 50
"""A search may be given up when it is this much worse than a rival, in log likelihood."""
_MOST_STEPS = 80
_MOST_HALVINGS = 7
_LONGEST_STEP = 0.125
"""The most that a parameter moves in one step, as a share of its range."""


def quasi_newton(
    function: Callable[[Array], tuple[float, Array]],
    rough_hessian: Callable[[Array], Matrix],
    x: Array,
    bounds: tuple[Array, Array],
    tolerance: float,
    rival: float = math.inf,
) -> tuple[float, Array]:
    """The lowest value found, and its point. It is infinite if `x` itself cannot be evaluated.

    The search ends when the next step is under `tolerance` standard errors, or leads nowhere. It
    also ends when it is far above a `rival` value, and closing on that too slowly.
    """
    lower, upper = bounds
    value, gradient = function(x)
    if not (math.isfinite(value) and np.isfinite(gradient).all()):
        return math.inf, x
    longest = _LONGEST_STEP * np.where(np.isfinite(upper - lower), upper - lower, 8)
    hessian = _positive_definite(rough_hessian(x), longest)
    fresh = True
    for _ in range(_MOST_STEPS):
        held = ((x <= lower) & (gradient > 0)) | ((x >= upper) & (gradient < 0))
        step = np.zeros(x.size)
        step[~held] = -np.linalg.solve(hessian[np.ix_(~held, ~held)], gradient[~held])
        promised = -step @ gradient / 2
        behind = value - rival
        if promised < tolerance**2 / 2 or (behind > FAR_BEHIND and promised < 0.05 * behind):
            break
        step /= max(np.abs(step / longest).max(), 1)
        found = _line_search(function, x, value, step, bounds)
        if found is None and fresh:
            break
        if found is None:
            hessian = _positive_definite(rough_hessian(x), longest)
            fresh = True
            continue
        new_x, value, new_gradient = found
        hessian = _updated(hessian, moved=new_x - x, turned=new_gradient - gradient)
        x = new_x
        gradient = new_gradient
        fresh = False
    return value, x


def _line_search(
    function: Callable[[Array], tuple[float, Array]],
    x: Array,
    value: float,
    step: Array,
    bounds: tuple[Array, Array],
) -> tuple[Array, float, Array] | None:
    """The first point along ever shorter steps that is lower, with its value and gradient."""
    for halvings in range(_MOST_HALVINGS):
        trial = np.clip(x + step / 2**halvings, *bounds)
        trial_value, gradient = function(trial)
        if trial_value < value and np.isfinite(gradient).all():
            return trial, trial_value, gradient
    return None


def _updated(hessian: Matrix, moved: Array, turned: Array) -> Matrix:
    """The BFGS update, with Powell's damping so that the Hessian stays positive definite."""
    expected = hessian @ moved
    curvature = moved @ expected
    if moved @ turned < 0.2 * curvature:
        weight = 0.8 * curvature / (curvature - moved @ turned)
        turned = weight * turned + (1 - weight) * expected
    gained = np.outer(turned, turned) / (moved @ turned)
    return hessian + gained - np.outer(expected, expected) / curvature


def _positive_definite(hessian: Matrix, longest: Array) -> Matrix:
    """The same curvatures, each turned positive and kept above zero."""
    hessian = np.nan_to_num((hessian + hessian.T) / 2, nan=0, posinf=0, neginf=0)
    scale = np.sqrt(np.maximum(np.abs(np.diag(hessian)), 0.01 / longest**2))
    curvatures, directions = np.linalg.eigh(hessian / np.outer(scale, scale))
    curvatures = np.maximum(np.abs(curvatures), 1e-5)
    return (directions * curvatures) @ directions.T * np.outer(scale, scale)
