"""The user's priors that can set the size of a stock, and the fit's parameters without them."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from analysis.core.estimates import Z_95
from analysis.inference.estimate import Estimate
from analysis.models.parameters import DERIVED, Parameter, steepness_parameter

MOST_OF_THE_WORK = 0.5
"""A prior sets the size of a stock if it supplies more than this share of its precision."""


def size_priors(parameters: Sequence[Parameter]) -> dict[str, str]:
    """The user's priors on the size parameter, unfished biomass and depletion: words, by name.

    A fixed unfished biomass counts as one, and so does a fixed depletion that is derived.
    """
    found = {}
    for p in parameters:
        if p.estimated and p.own_prior and (p.role == "size" or p.name in DERIVED):
            found[p.name] = f"the prior for {DERIVED.get(p.log_of or p.name, p.name)}"
        if p.log_of and not p.estimated:
            found[p.name] = f"the fixed value of {DERIVED[p.log_of]}"
        for item in p.derived:
            kind = "the fixed value of" if item.fixed else "the prior for"
            found[item.name] = f"{kind} {DERIVED[item.name]}"
    return found


def steepness_prior(parameters: Sequence[Parameter]) -> dict[str, str]:
    """The same for the user's prior on steepness, unless it only restates the default."""
    default = steepness_parameter().prior
    assert default is not None
    for p in parameters:
        if p.name == "xi" and p.estimated and p.own_prior and p.prior:
            alike = np.allclose([p.prior.mean, p.prior.sd], [default.mean, default.sd], atol=0.01)
            if p.as_steepness or p.prior.distribution != "normal" or not alike:
                return {p.name: "the prior for steepness"}
    return {}


def set_aside(parameters: Sequence[Parameter], names: Collection[str]) -> list[Parameter]:
    """The parameters without the named priors. Steepness goes back to its weak default one."""
    result = []
    for p in parameters:
        changed = replace(p, derived=tuple(item for item in p.derived if item.name not in names))
        if p.name in names:
            prior = steepness_parameter().prior if p.name == "xi" else None
            changed = replace(changed, prior=prior, own_prior=False, as_steepness=False)
        if p.name in names and not p.estimated:
            changed = replace(changed, estimated=True, value=(p.lower + p.upper) / 2)
        result.append(changed)
    return result


def size_error(estimate: Estimate, parameters: Sequence[Parameter]) -> float:
    """The standard error of log stock size: infinite at a bound, and NaN if there is none."""
    position = [p.role for p in parameters].index("size")
    if parameters[position].name in estimate.at_bound:
        return math.inf
    if estimate.axes is None or not parameters[position].estimated:
        return math.nan
    return float(np.linalg.norm(estimate.axes[:, position]))


def sets_size(estimate: Estimate, without: Estimate, parameters: Sequence[Parameter]) -> bool:
    """Whether a prior does most of the work in setting stock size, given the fit `without` it.

    It does if it supplies most of the precision, or moves size out of that fit's 95% interval.
    """
    error = size_error(estimate, parameters)
    error_without = size_error(without, parameters)
    if not math.isfinite(error):
        return False
    if not math.isfinite(error_without):
        return True
    position = [p.role for p in parameters].index("size")
    shift = abs(estimate.theta[position] - without.theta[position])
    return bool(1 - (error / error_without) ** 2 > MOST_OF_THE_WORK or shift > Z_95 * error_without)
