"""Maximum likelihood, with priors as penalties and random effects integrated out."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.core.arrays import Array
from analysis.core.compiled import Objective
from analysis.inference.estimate import LARGEST_SIZE_SE, LEAST_SIZE_EVIDENCE, Estimate
from analysis.inference.optimise import Minimum
from analysis.inference.reliance import (
    growth_priors,
    search_without,
    sets_size,
    size_error,
    steepness_prior,
)
from analysis.inference.search import Point, Search, best_of, distinct, with_value
from analysis.inference.stock_size import (
    at_ceiling,
    evidence_with_priors,
    walk_down,
    without_size_prior,
)
from analysis.models.own_units import size_priors
from analysis.models.parameters import Parameter

STARTS_ALONG_SIZE = 4
"""The starts besides the user's, for a model with no random effects."""


def maximise_likelihood(likelihood: Objective, parameters: Sequence[Parameter]) -> Estimate:
    """Fit from the given start and from others along the range of stock size, and keep the best.

    The estimate carries the evidence that the data alone determine stock size, and names any of the
    user's priors and penalties that set it.
    """
    search = Search(likelihood, parameters)
    estimate = _from_many_starts(search)
    if not math.isfinite(estimate.objective):
        return estimate
    priors = size_priors(parameters)
    if not priors:
        estimate = _with_size_tested(search, estimate)
        if estimate.needs_prior:
            return estimate
        return replace(estimate, rests_on=tuple(_setting_size(search, estimate).values()))

    data_alone = search_without(search, priors)
    alone = _from_many_starts(data_alone)
    if math.isfinite(alone.objective):
        alone = _with_size_tested(data_alone, alone)
    vague = size_error(alone, data_alone.parameters) > LARGEST_SIZE_SE
    estimate = replace(estimate, size_evidence=alone.size_evidence, vague_alone=vague)
    if estimate.needs_prior and not _settled_by_priors(search, estimate):
        return estimate

    rests_on = _setting_size(search, estimate)
    if not search.size.estimated and search.size.name in priors:
        rests_on[search.size.name] = priors[search.size.name]
    together = estimate.needs_prior or sets_size(search, estimate, alone)
    if together and not rests_on.keys() & priors.keys():  # no one of them does it by itself
        rests_on = priors | rests_on
    return replace(estimate, rests_on=tuple(rests_on.values()))


def _from_many_starts(search: Search) -> Estimate:
    """The best fit from the given start and from others along the range of stock size.

    It also starts from the best fit of any simpler model within this one. From elsewhere, a fished
    start can be drawn onto a narrow ridge of stocks that had nearly collapsed.
    """
    starts = _starts(search)
    simpler = _simpler(search)
    if simpler:
        from_simpler = search.settle(_starts(simpler)[0])
        starts = _leading([from_simpler, *map(search.settle, starts)])
    return _best(search, starts)


def _starts(search: Search) -> list[Array]:
    """The points that are worth following to full precision, best first."""
    start = np.array([p.value for p in search.parameters], dtype=float)
    if search.random.size:
        return _marginal_starts(search, start)
    return _joint_starts(search, start)


def _simpler(search: Search) -> Search | None:
    """The search with each parameter held where it has no effect, or None if none can be."""
    parameters = list(search.parameters)
    for i, p in enumerate(parameters):
        if p.estimated and p.no_effect_at is not None and p.lower <= p.no_effect_at <= p.upper:
            parameters[i] = replace(p, estimated=False, value=p.no_effect_at)
    if parameters == list(search.parameters):
        return None
    return Search(search.likelihood, parameters)


def _settled_by_priors(search: Search, estimate: Estimate) -> bool:
    """Whether the user's priors put an upper end on stock size. A fixed unfished biomass does."""
    if not search.size.estimated:
        return search.size.name in size_priors(search.parameters)
    best = Point(estimate.objective, estimate.theta)
    return evidence_with_priors(search, best) >= LEAST_SIZE_EVIDENCE


def _setting_size(search: Search, estimate: Estimate) -> dict[str, str]:
    """The user's priors that do most of the work in setting size, when each is left out in turn.

    A lone prior on size or depletion is not tried, since the fit to the data alone judges it.
    """
    parameters = search.parameters
    priors = size_priors(parameters)
    candidates = (priors if len(priors) > 1 else {}) | steepness_prior(parameters)
    candidates |= growth_priors(parameters)
    found = {}
    for name, words in candidates.items():
        reduced = search_without(search, [name])
        without = refit(reduced.likelihood, reduced.parameters, estimate.theta)
        if sets_size(search, estimate, without):
            found[name] = words
    return found


def _with_size_tested(search: Search, estimate: Estimate) -> Estimate:
    """The estimate with its evidence on stock size, or a better one that the test has led to."""
    ceiling = at_ceiling(search, Point(estimate.objective, estimate.theta))
    allowed = search.size.estimated and ceiling.theta[search.size_position] <= search.size.upper
    if allowed and search.at(ceiling.theta).value < estimate.objective - 1e-3:
        # The test has found a better fit than the search did, so the search goes on from there.
        again = _best(search, [search.settle(ceiling.theta).theta])
        if again.objective < estimate.objective:
            estimate = again
    if not math.isfinite(ceiling.value):
        return replace(estimate, size_evidence=math.nan)
    lowest = without_size_prior(search, Point(estimate.objective, estimate.theta))
    return replace(estimate, size_evidence=ceiling.value - lowest)


def refit(likelihood: Objective, parameters: Sequence[Parameter], theta: Array) -> Estimate:
    """Fit from one point that is already near the optimum. Stock size is not tested."""
    search = Search(likelihood, parameters)
    return _best(search, [search.settle(theta).theta])


def fit_from(likelihood: Objective, parameters: Sequence[Parameter], theta: Array) -> Estimate:
    """Fit from one point, however far off. Stock size is not tested."""
    search = Search(likelihood, parameters)
    return _best(search, [search.approach(theta).theta])


def evaluate_at(likelihood: Objective, parameters: Sequence[Parameter], theta: Array) -> Estimate:
    """The given parameters, with the random effects at their mode. There is no uncertainty."""
    mode = Search(likelihood, parameters).marginal.mode(theta)
    if mode is None:
        return Estimate(theta, objective=math.nan)
    return Estimate(mode.theta, objective=mode.value)


def _joint_starts(search: Search, start: Array) -> list[Array]:
    """Where the user's start and others along the range of stock size lead, best first."""
    size = search.size
    starts = [start]
    if size.estimated:
        levels = np.linspace(size.lower, size.upper, STARTS_ALONG_SIZE + 2)[1:-1]
        starts += [with_value(start, search.size_position, level) for level in levels]
    return [point.theta for point in distinct([search.approach(theta) for theta in starts])]


def _marginal_starts(search: Search, start: Array) -> list[Array]:
    """The best of where the user's start leads, and each dip in the walk down stock size."""
    own = search.sketch(search.approach(start).theta, rival=math.inf)
    walk = walk_down(search, start, rival=own.value) if search.size.estimated else []
    values = [math.inf, *(point.value for point in walk), math.inf]
    dips = [point for i, point in enumerate(walk) if point.value <= min(values[i], values[i + 2])]
    return _leading([search.settle(point.theta) for point in distinct([own, *dips])])


def _leading(points: Sequence[Point]) -> list[Array]:
    """The distinct points that are within one of the best in log likelihood, best first."""
    reached = distinct(points)
    return [point.theta for point in reached if point.value <= reached[0].value + 1]


def _best(search: Search, starts: Sequence[Array]) -> Estimate:
    """Minimise from each start to full precision, and describe the best optimum."""
    minimiser = search.marginal_minimiser()
    best = min((minimiser.minimise(_revived(search, theta)) for theta in starts), key=_value)
    best = _with_seasons_turned(search, best)
    mode = search.marginal.mode(best.theta)
    if mode is None or not math.isfinite(mode.value):
        return Estimate(best.theta, objective=math.nan, distance=math.inf, size_evidence=math.nan)
    for i, p in enumerate(search.parameters):
        if p.period and p.is_angle and p.estimated and p.prior is None:
            mode.theta[i] -= p.period * round((mode.theta[i] - p.value) / p.period)

    names = np.array([p.name for p in search.parameters])
    free = [p.name for p in search.parameters if p.estimated and p.role != "random"]
    axes = None
    if best.axes is not None:
        axes = np.vstack([best.axes @ mode.response[best.interior], mode.axes])
    flat = []
    if best.flat is not None:
        flat = names[best.interior][np.abs(best.flat) > 0.3].tolist()
    return Estimate(
        theta=mode.theta,
        objective=mode.value,
        axes=axes,
        distance=best.distance,
        at_bound=tuple(name for name in free if name not in names[best.interior]),
        flat=tuple(flat),
    )


def _revived(search: Search, theta: Array) -> Array:
    """The better of a point and, if a season has shrunk to nothing there, one with it turned.

    Such a point is slow to follow to full precision, since its timing has no curvature.
    """
    names = [p.name for p in search.parameters]
    for i, p in enumerate(search.parameters):
        if not (p.period and p.is_angle and p.estimated and p.strength):
            continue
        place = names.index(p.strength)
        strength = search.parameters[place]
        if strength.estimated and theta[place] <= strength.lower:
            start = _turned(theta, i, by=p.period / 2, towards=p.value)
            start[place] = strength.value
            theta = best_of([search.at(theta), search.settle(start)]).theta
    return theta


def _with_seasons_turned(search: Search, best: Minimum) -> Minimum:
    """The fit after another try at the timing of any season that has gone astray.

    A season that starts out of phase shrinks to nothing, and then has no slope to turn it by.
    One that runs into a bound has only gone round once too often.
    """
    for i, p in enumerate(search.parameters):
        if not (p.period and p.is_angle and p.estimated):
            continue
        bounded = i not in best.interior
        faded = _faded_strength(search, best, p)
        if best.axes is None or bounded or faded is not None:
            turn = p.period if bounded else p.period / 2
            start = _turned(best.theta, i, by=turn, towards=p.value)
            if faded is not None:
                start[faded] = search.parameters[faded].value
            start = search.settle(start).theta
            best = min(best, search.marginal_minimiser().minimise(start), key=_value)
    return best


def _turned(theta: Array, timing: int, by: float, towards: float) -> Array:
    """A copy of `theta` with the parameter at `timing` moved `by` so much, `towards` a value."""
    return with_value(theta, timing, theta[timing] + math.copysign(by, towards - theta[timing]))


def _faded_strength(search: Search, best: Minimum, timing: Parameter) -> int | None:
    """The position of this timing's strength, if that has been fitted down to its lower bound."""
    for i, p in enumerate(search.parameters):
        if p.name == timing.strength and p.estimated and i not in best.interior:
            return i if best.theta[i] < (p.lower + p.upper) / 2 else None
    return None


def _value(fit: Minimum) -> float:
    """The fit's objective, counting one that could not be computed as the worst."""
    return fit.value if math.isfinite(fit.value) else math.inf
