"""A quick refit, from an earlier fit of the same model to slightly different data."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Integers, Matrix
from analysis.core.compiled import Objective
from analysis.inference.diagnostics.checklist import LARGEST_DISTANCE
from analysis.inference.estimate import LARGEST_SIZE_SE, Estimate
from analysis.inference.optimise import Minimiser, Minimum
from analysis.inference.search import Search
from analysis.models.parameters import Parameter

NEW_PARAMETER_SE = 0.3
"""The first guess at the standard error of a parameter that the earlier fit did not estimate."""
MOST_BORROWINGS = 3
"""How many updates in a row may borrow their curvature before it is measured again."""


class Fit(NamedTuple):
    """An estimate, with the parameters that it is of.

    `borrowings` is how many updates ago its curvature was measured. Its standard errors are its own
    only if that is zero.
    """

    parameters: Sequence[Parameter]
    estimate: Estimate
    borrowings: int = 0

    @property
    def is_usable(self) -> bool:
        """Whether the search reached a peak, at which stock size is pinned down and in bounds."""
        estimate = self.estimate
        if estimate.axes is None or not estimate.distance < LARGEST_DISTANCE:
            return False
        position = [p.role for p in self.parameters].index("size")
        size_se = np.linalg.norm(estimate.axes[:, position])
        at_bound = self.parameters[position].name in estimate.at_bound
        return bool(size_se <= LARGEST_SIZE_SE) and not at_bound


def update(
    likelihood: Objective, parameters: Sequence[Parameter], earlier: Fit, *, needs_errors: bool
) -> Fit:
    """Fit from the `earlier` estimate and its curvature. Parameters are matched by name.

    No other start is tried, and stock size is judged by its standard error alone. Measuring the
    curvature is most of the work, so it is done only now and then unless the caller `needs_errors`.
    """
    search = Search(likelihood, parameters)
    start = starting_values(parameters, earlier)
    free = np.flatnonzero([p.estimated and p.role != "random" for p in parameters])
    curvature = _earlier_curvature([parameters[i].name for i in free.tolist()], earlier)

    def rough_hessian(theta: Array, free: Integers) -> Matrix:
        return curvature

    minimiser = Minimiser(
        search.marginal,
        free=free,
        lower=np.array([p.lower for p in parameters], dtype=float),
        upper=np.array([p.upper for p in parameters], dtype=float),
        rough_hessian=rough_hessian,
        one_sided=True,
    )
    may_borrow = earlier.estimate.axes is not None and earlier.borrowings < MOST_BORROWINGS
    if may_borrow and not needs_errors:
        start = minimiser.descend(start)[1]
        found = minimiser.examine_roughly(start)
        if found.distance < LARGEST_DISTANCE:
            return Fit(parameters, _as_estimate(search, found, free), earlier.borrowings + 1)
    return Fit(parameters, _as_estimate(search, minimiser.minimise(start, LARGEST_DISTANCE), free))


def starting_values(parameters: Sequence[Parameter], earlier: Fit) -> Array:
    """The earlier estimate of each parameter, within its bounds, or else its own start."""
    names = [p.name for p in earlier.parameters]
    known = dict(zip(names, earlier.estimate.theta.tolist(), strict=True))
    values = []
    for p in parameters:
        value = known.get(p.name, p.value) if p.estimated else p.value
        values.append(min(max(value, p.lower), p.upper) if p.estimated else value)
    return np.array(values, dtype=float)


def _earlier_curvature(names: Sequence[str], earlier: Fit) -> Matrix:
    """The earlier Hessian among the named parameters, with a guess for any that it lacks."""
    covariance = NEW_PARAMETER_SE**2 * np.eye(len(names))
    axes = earlier.estimate.axes
    if axes is not None:
        before = {p.name: i for i, p in enumerate(earlier.parameters) if axes[:, i].any()}
        shared = [place for place, name in enumerate(names) if name in before]
        own_axes = axes[:, [before[names[place]] for place in shared]]
        covariance[np.ix_(shared, shared)] = own_axes.T @ own_axes
    return np.linalg.inv(covariance).astype(float)


def _as_estimate(search: Search, found: Minimum, free: Integers) -> Estimate:
    """Where a search ended, with the random effects at their mode and in its uncertainty."""
    mode = search.marginal.mode(found.theta)
    if mode is None or not math.isfinite(mode.value):
        return Estimate(found.theta, objective=math.nan, distance=math.inf)
    axes = None
    if found.axes is not None:
        axes = np.vstack([found.axes @ mode.response[found.interior], mode.axes])
    return Estimate(
        theta=mode.theta,
        objective=mode.value,
        axes=axes,
        distance=found.distance,
        at_bound=tuple(search.parameters[i].name for i in free if i not in found.interior),
    )
