"""Maximum likelihood, with priors as penalties and random effects integrated out."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from analysis.arrays import Array, Integers
from analysis.compiled import Objective
from analysis.inference.estimate import Estimate
from analysis.inference.laplace import Marginal
from analysis.inference.optimise import Function, Minimiser, Minimum
from analysis.inference.priors import with_priors
from analysis.models.parameters import Parameter

STARTS_ALONG_SIZE = 4


class _Search:
    """The stages of a fit, over one objective and one set of parameters."""

    def __init__(self, likelihood: Objective, parameters: Sequence[Parameter]) -> None:
        self.parameters = parameters
        self.joint = with_priors(likelihood, parameters)
        self.marginal = Marginal(self.joint, self._indices(lambda p: p.role == "random"))

    def _indices(self, chosen: Callable[[Parameter], bool]) -> Integers:
        picked = [i for i, p in enumerate(self.parameters) if p.estimated and chosen(p)]
        return np.array(picked, dtype=np.int64)

    def minimiser(self, function: Function, *held: str) -> Minimiser:
        lower, upper = np.array([(p.lower, p.upper) for p in self.parameters]).T
        return Minimiser(function, self._indices(lambda p: p.role not in held), lower, upper)

    def approach(self, theta: Array) -> tuple[float, Array]:
        """Get near an optimum cheaply. Spreads are held, as a joint fit would drive them to 0."""
        theta = self.minimiser(self.joint, "spread", "deviation", "random").descend(theta)[1]
        return self.minimiser(self.joint, "spread").settle(theta)

    def settle(self, theta: Array) -> tuple[float, Array]:
        return self.minimiser(self.marginal, "random").settle(theta)

    def distinct_approaches(self, starts: Sequence[Array]) -> list[Array]:
        """Where the starts lead, best first, without repeats or hopeless ones."""
        found = sorted(map(self.approach, starts), key=lambda pair: pair[0])
        kept = found[:1]
        for value, theta in found[1:]:
            if kept[-1][0] + 0.05 < value < found[0][0] + 20:
                kept.append((value, theta))
        return [theta for _, theta in kept]


def maximise_likelihood(likelihood: Objective, parameters: Sequence[Parameter]) -> Estimate:
    """Fit from the given start and from others along the range of stock size; keep the best."""
    start = np.array([p.value for p in parameters], dtype=float)
    position, size = next((i, p) for i, p in enumerate(parameters) if p.role == "size")
    starts = [start]
    if size.estimated:
        levels = np.linspace(size.lower, size.upper, STARTS_ALONG_SIZE + 2)[1:-1]
        starts += [_with(start, position, level) for level in levels]

    search = _Search(likelihood, parameters)
    estimate = _best(search, search.distinct_approaches(starts))
    if not math.isfinite(estimate.objective):
        return estimate
    evidence = _size_evidence(likelihood, parameters, position, estimate.theta, start)
    return replace(estimate, size_evidence=evidence)


def refit(likelihood: Objective, parameters: Sequence[Parameter], theta: Array) -> Estimate:
    """Fit from one point that is already near the optimum. Stock size is not tested."""
    search = _Search(likelihood, parameters)
    return _best(search, [search.settle(theta)[1]])


def fit_from(likelihood: Objective, parameters: Sequence[Parameter], theta: Array) -> Estimate:
    """Fit from one point, however far off. Stock size is not tested."""
    search = _Search(likelihood, parameters)
    return _best(search, [search.approach(theta)[1]])


def _best(search: _Search, starts: Sequence[Array]) -> Estimate:
    parameters, minimiser = search.parameters, search.minimiser(search.marginal, "random")
    fits = [minimiser.minimise(theta) for theta in starts]
    best = min(fits, key=_value)
    for i, p in enumerate(parameters):
        # A season that starts out of phase shrinks to nothing, and then has no slope to turn it by.
        # One that runs into a bound has only gone round once too often.
        bounded = i not in best.interior
        if p.period and p.is_angle and p.estimated and (best.axes is None or bounded):
            turn = p.period if bounded else p.period / 2
            turned = best.theta[i] + math.copysign(turn, p.value - best.theta[i])
            again = minimiser.minimise(search.settle(_with(best.theta, i, turned))[1])
            best = min(best, again, key=_value)
    mode = search.marginal.mode(best.theta)
    if mode is None or not math.isfinite(mode.value):
        return Estimate(best.theta, math.nan, distance=math.inf, size_evidence=math.nan)

    for i, p in enumerate(parameters):
        if p.period and p.is_angle and p.estimated and p.prior is None:
            mode.theta[i] -= p.period * round((mode.theta[i] - p.value) / p.period)
    names = np.array([p.name for p in parameters])
    free = [p.name for p in parameters if p.estimated and p.role != "random"]
    axes = None
    if best.axes is not None:
        axes = np.vstack([best.axes @ mode.response[best.interior], mode.axes])
    flat = [] if best.flat is None else names[best.interior][np.abs(best.flat) > 0.3].tolist()
    return Estimate(
        theta=mode.theta,
        objective=mode.value,
        axes=axes,
        distance=best.distance,
        at_bound=tuple(name for name in free if name not in names[best.interior]),
        flat=tuple(flat),
    )


def _value(fit: Minimum) -> float:
    return fit.value if math.isfinite(fit.value) else math.inf


def evaluate_at(likelihood: Objective, parameters: Sequence[Parameter], theta: Array) -> Estimate:
    """The given parameters, with the random effects at their mode. No uncertainty."""
    mode = _Search(likelihood, parameters).marginal.mode(theta)
    return Estimate(theta, math.nan) if mode is None else Estimate(mode.theta, mode.value)


def _size_evidence(
    likelihood: Objective, parameters: Sequence[Parameter], position: int, best: Array, start: Array
) -> float:
    """The likelihood profile at the ceiling of stock size, less its value at the estimate.

    A prior, penalty or bound on size is set aside: the question is what the data say.
    """
    size = parameters[position]
    assert size.ceiling is not None
    held = [*parameters[:position], replace(size, estimated=False), *parameters[position + 1 :]]
    search = _Search(likelihood, held)
    at_estimate = search.marginal(best)[0]
    ceiling = max(size.ceiling, best[position])
    starts = search.distinct_approaches([_with(start, position, ceiling)])
    starts.append(_with(best, position, ceiling))
    at_ceiling = min(search.settle(theta)[0] for theta in starts)
    return at_ceiling - at_estimate if math.isfinite(at_ceiling) else math.nan


def _with(theta: Array, position: int, value: float) -> Array:
    changed = theta.copy()
    changed[position] = value
    return changed
