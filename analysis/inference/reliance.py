"""The user's priors and penalties that can set the size of a stock, and the fit without them."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from analysis.core.estimates import Z_95
from analysis.inference.estimate import Estimate
from analysis.inference.search import Search
from analysis.models.derived import Likelihood
from analysis.models.parameters import CATCHABILITY, SIZE_PENALTY, Parameter, steepness_parameter

MOST_OF_THE_WORK = 0.5
"""A prior sets the size of a stock if it supplies more than this share of its precision."""


def steepness_prior(parameters: Sequence[Parameter]) -> dict[str, str]:
    """The words for the user's prior on steepness, by name, unless it restates the default."""
    default = steepness_parameter().prior
    assert default is not None
    for p in parameters:
        if p.name == "xi" and p.estimated and p.own_prior and p.prior:
            alike = np.allclose([p.prior.mean, p.prior.sd], [default.mean, default.sd], atol=0.01)
            if p.as_steepness or p.prior.distribution != "normal" or not alike:
                return {p.name: "the prior for steepness"}
    return {}


def growth_priors(parameters: Sequence[Parameter]) -> dict[str, str]:
    """The words for the user's prior on, or fixed value of, a rate of growth, by name."""
    found = {}
    for p in parameters:
        if p.weak_prior and not p.estimated:
            found[p.name] = f"the fixed value of {p.name}"
        elif p.weak_prior and p.own_prior and p.prior:
            found[p.name] = f"the prior for {p.name}"
    return found


def set_aside(parameters: Sequence[Parameter], names: Collection[str]) -> list[Parameter]:
    """The parameters without the named priors. Steepness and growth go back to weak ones."""
    result = []
    for p in parameters:
        changed = replace(p, derived=tuple(item for item in p.derived if item.name not in names))
        if CATCHABILITY in names:
            changed = replace(changed, uniform_catchability=False)
        if SIZE_PENALTY in names:
            changed = replace(changed, size_penalty=None)
        if p.name in names:
            prior = steepness_parameter().prior if p.name == "xi" else p.weak_prior
            changed = replace(changed, prior=prior, own_prior=False, as_steepness=False)
        if p.name in names and not p.estimated:
            changed = replace(changed, estimated=True, value=(p.lower + p.upper) / 2)
        result.append(changed)
    return result


def search_without(search: Search, names: Collection[str]) -> Search:
    """The same search without the named priors, and without any penalty on size that is named."""
    likelihood = search.likelihood
    if SIZE_PENALTY in names:
        if not isinstance(likelihood, Likelihood) or likelihood.unpenalised is None:
            raise TypeError("A penalty on size needs a Likelihood that has an unpenalised one")
        likelihood = likelihood.unpenalised
    return Search(likelihood, set_aside(search.parameters, names))


def size_error(estimate: Estimate, parameters: Sequence[Parameter]) -> float:
    """The standard error of log stock size: infinite at a bound, and NaN if there is none."""
    position = [p.role for p in parameters].index("size")
    if parameters[position].name in estimate.at_bound:
        return math.inf
    if estimate.axes is None or not parameters[position].estimated:
        return math.nan
    return float(np.linalg.norm(estimate.axes[:, position]))


def sets_size(search: Search, estimate: Estimate, without: Estimate) -> bool:
    """Whether a prior does most of the work in setting stock size, given the fit `without` it.

    It does if it supplies most of the precision, or moves the estimate out of that fit's 95%
    interval. Both unfished size and final depletion are judged, since a prior on one can leave the
    other alone, and the advice needs both.
    """
    pairs = zip(_log_sizes(search, estimate), _log_sizes(search, without), strict=True)
    for (value, error), (value_without, error_without) in pairs:
        if not math.isfinite(error):
            continue
        if not math.isfinite(error_without):
            return True
        if error**2 < (1 - MOST_OF_THE_WORK) * error_without**2:
            return True
        if abs(value - value_without) > Z_95 * error_without:
            return True
    return False


def _log_sizes(search: Search, estimate: Estimate) -> list[tuple[float, float]]:
    """The size parameter and, if the model gives it, log final depletion, each with its error."""
    sizes = [(estimate.theta[search.size_position], size_error(estimate, search.parameters))]
    if isinstance(search.likelihood, Likelihood):
        value, gradient = search.likelihood.log_of("final_depletion")(estimate.theta)
        error = math.nan if estimate.axes is None else np.linalg.norm(estimate.axes @ gradient)
        sizes.append((value, float(error)))
    return sizes
