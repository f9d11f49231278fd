"""Adds the parameters' priors, soft limits and orderings to a model's objective."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numba import carray

from analysis.arrays import Array, Integers
from analysis.compiled import Objective, Pointer, evaluate, objective_function, unpack
from analysis.inputs.settings import Prior
from analysis.models.parameters import Parameter

ORDERING_SD = 0.005
"""Of the penalty on exceeding another parameter, as a share of the range."""


class _Priors(NamedTuple):
    function: int
    data: int
    mean: Array
    precision: Array
    limit: Array
    limit_precision: Array
    ceiling: Integers
    ceiling_precision: Array


@objective_function
def _with_priors(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    priors, theta, gradient = unpack(address, _Priors), carray(values, n), carray(slopes, n_slopes)
    total = evaluate((priors.function, priors.data), theta, gradient)
    for i in range(n):
        offset, excess = theta[i] - priors.mean[i], max(theta[i] - priors.limit[i], 0.0)
        total += 0.5 * (priors.precision[i] * offset**2 + priors.limit_precision[i] * excess**2)
        overshoot = max(theta[i] - theta[priors.ceiling[i]], 0.0)
        total += 0.5 * priors.ceiling_precision[i] * overshoot**2
        if n_slopes:
            gradient[i] += priors.ceiling_precision[i] * overshoot
            gradient[priors.ceiling[i]] -= priors.ceiling_precision[i] * overshoot
            gradient[i] += priors.precision[i] * offset + priors.limit_precision[i] * excess
    return total


def with_priors(objective: Objective, parameters: Sequence[Parameter]) -> Objective:
    """The negative log posterior, up to a constant."""
    priors = _moments([p.prior if p.estimated else None for p in parameters])
    limits = _moments([p.soft_upper if p.estimated else None for p in parameters])
    names = [p.name for p in parameters]
    ceilings = np.array([names.index(p.below or p.name) for p in parameters], dtype=np.int64)
    spans = np.array([p.upper - p.lower for p in parameters])
    precisions = (ORDERING_SD * np.where(np.isfinite(spans), spans, 1)) ** -2.0
    data = _Priors(*objective.addresses, *priors, *limits, ceilings, precisions)
    return Objective(_with_priors, data, uses=objective)


def _moments(priors: list[Prior | None]) -> tuple[Array, Array]:
    means = [prior.mean if prior else 0.0 for prior in priors]
    return np.array(means), np.array([prior.sd**-2 if prior else 0.0 for prior in priors])
