"""Adds priors, soft limits and orderings to a model's objective."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numba import carray

from analysis.core.arrays import Array, Integers, Matrix
from analysis.core.compiled import Objective, Pointer, evaluate, kernel, objective_function, unpack
from analysis.inputs.settings import Prior
from analysis.models.derived import Likelihood
from analysis.models.parameters import CATCHABILITY, DerivedPrior, Parameter

ORDERING_SD = 0.005
"""The standard deviation of the penalty on exceeding another parameter, as a share of the range."""
BETA_EDGE = 1e-6
"""Within this share of its range from a limit, and beyond, a beta's log density is a line."""

_NORMAL, _LOGNORMAL, _BETA = range(3)
_TERMS = 5  # the length of what `_terms` gives


class _Priors(NamedTuple):
    """The addresses of the model's objective, then arrays with one row for each parameter.

    `terms` are as `_terms` gives them, and bear on steepness where `as_steepness` is 1. A precision
    of zero means that there is no such penalty. `ceiling` is the position of the parameter that
    this one should not exceed.
    """

    function: int
    data: int
    has_prior: Integers
    terms: Matrix
    as_steepness: Integers
    limit: Array
    limit_precision: Array
    ceiling: Integers
    ceiling_precision: Array


class _Derived(NamedTuple):
    """The addresses of an objective and of a derived quantity's log, and that quantity's prior.

    `on_log` is 1 if the density wanted is that of the log, and 0 if it is that of the quantity.
    """

    function: int
    data: int
    log_function: int
    log_data: int
    terms: Array
    on_log: int


def _terms(prior: Prior) -> list[float]:
    """A prior as the kernels read it: its kind, and then the numbers that define it."""
    if prior.distribution == "beta":
        return [_BETA, *prior.shapes, *prior.limits]
    if prior.distribution == "lognormal":
        return [_LOGNORMAL, prior.log_mean, prior.log_sd**-2, 0, 0]
    return [_NORMAL, prior.mean, prior.sd**-2, 0, 0]


@kernel
def _log_to_edge(share: float) -> tuple[float, float]:
    """A log and its slope. Below `BETA_EDGE` it follows its tangent, so a search can return."""
    if share < BETA_EDGE:
        return math.log(BETA_EDGE) + share / BETA_EDGE - 1, 1 / BETA_EDGE
    return math.log(share), 1 / share


@kernel
def _prior_term(value: float, terms: Array) -> tuple[float, float]:
    """The negative log of a prior's density, without its constant, and its slope."""
    if terms[0] == _BETA:
        width = terms[4] - terms[3]
        log_below, below_slope = _log_to_edge((value - terms[3]) / width)
        log_above, above_slope = _log_to_edge((terms[4] - value) / width)
        term = (1 - terms[1]) * log_below + (1 - terms[2]) * log_above
        return term, ((1 - terms[1]) * below_slope - (1 - terms[2]) * above_slope) / width
    mean = terms[1]
    precision = terms[2]
    if terms[0] == _NORMAL:
        return 0.5 * precision * (value - mean) ** 2, precision * (value - mean)
    offset = math.log(value) - mean
    return 0.5 * precision * offset**2 + offset, (precision * offset + 1) / value


@kernel
def _steepness_term(xi: float, terms: Array) -> tuple[float, float]:
    """The negative log density of xi that a prior on steepness implies, and its slope.

    Steepness is h = 0.2 + 0.8 u, with u = e^xi / (5 + e^xi). The Jacobian is 0.8 u (1 - u).
    """
    share = 1 / (1 + 5 * math.exp(-xi))
    jacobian = 0.8 * share * (1 - share)
    term, slope = _prior_term(0.2 + 0.8 * share, terms)
    return term - math.log(jacobian), slope * jacobian - (1 - 2 * share)


@objective_function
def _with_priors(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    priors = unpack(address, _Priors)
    theta = carray(values, n)
    gradient = carray(slopes, n_slopes)
    total = evaluate((priors.function, priors.data), theta, gradient)
    for i in range(n):
        if not priors.has_prior[i]:
            term = slope = 0.0
        elif priors.as_steepness[i]:
            term, slope = _steepness_term(theta[i], priors.terms[i])
        else:
            term, slope = _prior_term(theta[i], priors.terms[i])
        excess = max(theta[i] - priors.limit[i], 0.0)
        overshoot = max(theta[i] - theta[priors.ceiling[i]], 0.0)
        total += term + 0.5 * priors.limit_precision[i] * excess**2
        total += 0.5 * priors.ceiling_precision[i] * overshoot**2
        if n_slopes:
            gradient[i] += priors.ceiling_precision[i] * overshoot
            gradient[priors.ceiling[i]] -= priors.ceiling_precision[i] * overshoot
            gradient[i] += slope + priors.limit_precision[i] * excess
    return total


@objective_function
def _with_derived(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    derived = unpack(address, _Derived)
    theta = carray(values, n)
    gradient = carray(slopes, n_slopes)
    total = evaluate((derived.function, derived.data), theta, gradient)

    log_gradient = np.empty(n_slopes)
    log_value = evaluate((derived.log_function, derived.log_data), theta, log_gradient)
    value = math.exp(log_value)
    term, slope = _prior_term(value, derived.terms)
    for i in range(n_slopes):
        gradient[i] += (slope * value - derived.on_log) * log_gradient[i]
    return total + term - derived.on_log * log_value


def with_priors(objective: Objective, parameters: Sequence[Parameter]) -> Objective:
    """The negative log posterior, up to a constant. A fixed parameter's prior is left out."""
    has_prior = np.zeros(len(parameters), dtype=np.int64)
    terms = np.zeros((len(parameters), _TERMS))
    limit, limit_precision = np.zeros((2, len(parameters)))
    for i, p in enumerate(parameters):
        if p.estimated and p.prior:
            has_prior[i] = 1
            terms[i] = _terms(p.prior)
        if p.estimated and p.soft_upper:
            limit[i] = p.soft_upper.mean
            limit_precision[i] = p.soft_upper.sd**-2
    likelihood = objective
    objective = _with_derived_priors(objective, [item for p in parameters for item in p.derived])
    if any(p.uniform_catchability for p in parameters):
        objective = _with_uniform_catchability(objective, likelihood)
    names = [p.name for p in parameters]
    spans = np.array([p.upper - p.lower for p in parameters])
    data = _Priors(
        *objective.addresses,
        has_prior=has_prior,
        terms=terms,
        as_steepness=np.array([p.as_steepness for p in parameters], dtype=np.int64),
        limit=limit,
        limit_precision=limit_precision,
        ceiling=np.array([names.index(p.below or p.name) for p in parameters], dtype=np.int64),
        ceiling_precision=(ORDERING_SD * np.where(np.isfinite(spans), spans, 1)) ** -2.0,
    )
    posterior = Objective(_with_priors, data, uses=objective)
    # A prior on a derived quantity has made a new objective, which has no exact Hessian.
    if not any(p.prior or p.soft_upper or p.below for p in parameters if p.role == "random"):
        posterior.effect_hessian = objective.effect_hessian
    return posterior


def _with_derived_priors(likelihood: Objective, priors: Sequence[DerivedPrior]) -> Objective:
    """The likelihood with a term for each prior on a derived quantity.

    Log unfished biomass moves one for one with the size parameter, so the density of that log
    makes its prior exact. Depletion is no coordinate of the fit, so its prior counts as one more
    observation, and peaks where the user expects: a lognormal at its median, others at their mode.
    """
    total = likelihood
    for item in priors:
        if not isinstance(likelihood, Likelihood):
            raise TypeError(f"A prior on {item.name} needs an objective that is a Likelihood")
        log_quantity = likelihood.log_of(item.name)
        on_log = item.name == "unfished_biomass_t" or item.prior.distribution == "lognormal"
        data = _Derived(
            *total.addresses,
            *log_quantity.addresses,
            terms=np.array(_terms(item.prior), dtype=float),
            on_log=int(on_log),
        )
        total = Objective(_with_derived, data, uses=(total, log_quantity))
    return total


def _with_uniform_catchability(total: Objective, likelihood: Objective) -> Objective:
    """`total` with a uniform prior on each catchability q, which gives log q a density of q."""
    if not isinstance(likelihood, Likelihood):
        raise TypeError("A prior on catchability needs an objective that is a Likelihood")
    log_product = likelihood.log_of(CATCHABILITY)
    flat = np.array([_NORMAL, 0, 0, 0, 0], dtype=float)  # a precision of zero
    data = _Derived(*total.addresses, *log_product.addresses, terms=flat, on_log=1)
    return Objective(_with_derived, data, uses=(total, log_product))
