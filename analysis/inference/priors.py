"""Adds the parameters' priors, soft limits and orderings to a model's objective."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numba import carray

from analysis.core.arrays import Array, Integers
from analysis.core.compiled import Objective, Pointer, evaluate, kernel, objective_function, unpack
from analysis.models.parameters import Parameter

ORDERING_SD = 0.005
"""The standard deviation of the penalty on exceeding another parameter, as a share of the range."""


class _Priors(NamedTuple):
    """The addresses of the model's objective, then arrays with one value for each parameter.

    A precision of zero means that there is no such term. Where `logged` is 1, `mean` and
    `precision` are those of the parameter's log. `ceiling` is the position of the parameter that
    this one should not exceed.
    """

    function: int
    data: int
    logged: Integers
    mean: Array
    precision: Array
    limit: Array
    limit_precision: Array
    ceiling: Integers
    ceiling_precision: Array


@kernel
def _prior_term(value: float, logged: int, mean: float, precision: float) -> tuple[float, float]:
    """The negative log of a normal or lognormal density, without its constant, and its slope."""
    if not logged:
        return 0.5 * precision * (value - mean) ** 2, precision * (value - mean)
    offset = math.log(value) - mean
    return 0.5 * precision * offset**2 + offset, (precision * offset + 1) / value


@objective_function
def _with_priors(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    priors = unpack(address, _Priors)
    theta = carray(values, n)
    gradient = carray(slopes, n_slopes)
    total = evaluate((priors.function, priors.data), theta, gradient)
    for i in range(n):
        term, slope = _prior_term(theta[i], priors.logged[i], priors.mean[i], priors.precision[i])
        excess = max(theta[i] - priors.limit[i], 0.0)
        overshoot = max(theta[i] - theta[priors.ceiling[i]], 0.0)
        total += term + 0.5 * priors.limit_precision[i] * excess**2
        total += 0.5 * priors.ceiling_precision[i] * overshoot**2
        if n_slopes:
            gradient[i] += priors.ceiling_precision[i] * overshoot
            gradient[priors.ceiling[i]] -= priors.ceiling_precision[i] * overshoot
            gradient[i] += slope + priors.limit_precision[i] * excess
    return total


def with_priors(objective: Objective, parameters: Sequence[Parameter]) -> Objective:
    """The negative log posterior, up to a constant. A fixed parameter's prior is left out."""
    logged = np.zeros(len(parameters), dtype=np.int64)
    mean, precision, limit, limit_precision = np.zeros((4, len(parameters)))
    for i, p in enumerate(parameters):
        if not p.estimated:
            continue
        if p.prior and p.prior.distribution == "lognormal":
            logged[i] = 1
            mean[i] = p.prior.log_mean
            precision[i] = p.prior.log_sd**-2
        elif p.prior:
            mean[i] = p.prior.mean
            precision[i] = p.prior.sd**-2
        if p.soft_upper:
            limit[i] = p.soft_upper.mean
            limit_precision[i] = p.soft_upper.sd**-2
    names = [p.name for p in parameters]
    spans = np.array([p.upper - p.lower for p in parameters])
    data = _Priors(
        *objective.addresses,
        logged=logged,
        mean=mean,
        precision=precision,
        limit=limit,
        limit_precision=limit_precision,
        ceiling=np.array([names.index(p.below or p.name) for p in parameters], dtype=np.int64),
        ceiling_precision=(ORDERING_SD * np.where(np.isfinite(spans), spans, 1)) ** -2.0,
    )
    return Objective(_with_priors, data, uses=objective)
