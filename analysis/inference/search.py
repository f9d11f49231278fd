"""The stages by which a fit moves from a start towards an optimum."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Integers, Matrix
from analysis.core.compiled import Objective
from analysis.inference.laplace import Marginal
from analysis.inference.optimise import Function, Minimiser, RoughHessian
from analysis.inference.priors import with_priors
from analysis.models.parameters import Parameter

HOPELESS = 20
"""A start that is this much worse than another, in log likelihood, is not followed."""


class Point(NamedTuple):
    """A parameter vector and its objective, which is infinite if it could not be computed."""

    value: float
    theta: Array


def best_of(points: Sequence[Point]) -> Point:
    """The point with the lowest objective."""
    return min(points, key=lambda point: point.value)


def distinct(points: Sequence[Point]) -> list[Point]:
    """The points, best first, without repeats or hopeless ones."""
    ordered = sorted(points, key=lambda point: point.value)
    kept = ordered[:1]
    for point in ordered[1:]:
        if kept[-1].value + 0.05 < point.value < ordered[0].value + HOPELESS:
            kept.append(point)
    return kept


def with_value(theta: Array, position: int, value: float) -> Array:
    """A copy of `theta` with one parameter changed."""
    changed = theta.copy()
    changed[position] = value
    return changed


class Search:
    """A likelihood and its parameters, with the steps that a fit can take over them.

    `joint` treats random effects as parameters, and is cheap. `marginal` integrates them out, and
    is what a fit minimises. Both include the priors.
    """

    def __init__(self, likelihood: Objective, parameters: Sequence[Parameter]) -> None:
        self.likelihood = likelihood
        self.parameters = parameters
        self.size_position = [p.role for p in parameters].index("size")
        self.size = parameters[self.size_position]
        self.random = self._indices(lambda p: p.role == "random")
        self.joint = with_priors(likelihood, parameters)
        # A walk down stock size holds it, and still needs to know how the effects follow it.
        moving = np.union1d(self._indices(lambda p: p.role != "random"), [self.size_position])
        self.marginal = Marginal(self.joint, self.random, moving)

    def with_size(self, size: Parameter) -> "Search":
        """The same search, with another definition of the size parameter."""
        parameters = list(self.parameters)
        parameters[self.size_position] = size
        return Search(self.likelihood, parameters)

    def with_size_held(self) -> "Search":
        """The same search, which leaves stock size where each start has it, with no prior."""
        return self.with_size(replace(self.size, estimated=False))

    def marginal_minimiser(self) -> Minimiser:
        """A minimiser of the marginal objective, over all but the random effects."""
        return self._marginal_minimiser

    @cached_property
    def _marginal_minimiser(self) -> Minimiser:
        """One serves every step of a fit, so that it can reuse the curvature that it measures."""
        rough_hessian = self._rough_hessian if self.random.size else None
        return self._minimiser(self.marginal, held=["random"], rough_hessian=rough_hessian)

    def approach(self, theta: Array) -> Point:
        """Get near an optimum cheaply, first without recruitment deviations and then with them.

        Spreads are held, because a joint fit would drive them to zero. So is stock size once there
        are random effects: their joint mode favours a stock on the edge of collapse, which can be
        far from the marginal optimum, and every start would run to it.
        """
        steady = self._minimiser(self.joint, held=["spread", "deviation", "random"])
        theta = steady.descend(theta)[1]
        if not self.random.size:
            return Point(*self._minimiser(self.joint, held=["spread"]).settle(theta))
        theta = self._minimiser(self.joint, held=["spread", "size"]).descend(theta)[1]
        return self.at(theta)

    def settle(self, theta: Array) -> Point:
        """Descend on the marginal objective until nothing more is gained."""
        return self.at(self.marginal_minimiser().settle(theta)[1])

    def sketch(self, theta: Array, rival: float) -> Point:
        """Descend on the marginal objective, only far enough to compare it with a `rival` value."""
        return self.at(self.marginal_minimiser().descend(theta, tolerance=0.2, rival=rival)[1])

    def at(self, theta: Array) -> Point:
        """The marginal objective here, with the random effects moved to their mode."""
        mode = self.marginal.mode(theta)
        if mode is None or not np.isfinite(mode.value):
            return Point(np.inf, theta)
        return Point(mode.value, mode.theta)

    def _indices(self, chosen: Callable[[Parameter], bool]) -> Integers:
        """The positions of the estimated parameters that are chosen."""
        picked = [i for i, p in enumerate(self.parameters) if p.estimated and chosen(p)]
        return np.array(picked, dtype=np.int64)

    def _minimiser(
        self, function: Function, held: Sequence[str], rough_hessian: RoughHessian | None = None
    ) -> Minimiser:
        """A minimiser that leaves alone the parameters whose roles are `held`."""
        return Minimiser(
            function,
            free=self._indices(lambda p: p.role not in held),
            lower=np.array([p.lower for p in self.parameters], dtype=float),
            upper=np.array([p.upper for p in self.parameters], dtype=float),
            rough_hessian=rough_hessian,
        )

    def _rough_hessian(self, theta: Array, free: Integers) -> Matrix:
        """The joint fit's curvature, with that of each spread taken from the marginal gradient."""
        hessian = self.marginal.rough_hessian(theta, free)
        spreads = [place for place, i in enumerate(free) if self.parameters[i].role == "spread"]
        if not spreads:
            return hessian
        gradient = self.marginal(theta)[1]
        for place in spreads:
            step = 1e-3 * theta[free[place]]
            value, nudged = self.marginal(with_value(theta, free[place], theta[free[place]] + step))
            if np.isfinite(value):
                hessian[place, :] = hessian[:, place] = (nudged - gradient)[free] / step
        return hessian
