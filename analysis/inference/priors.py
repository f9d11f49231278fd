"""Adds the parameters' priors and soft limits to a model's objective."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numba import carray

from analysis.arrays import Array
from analysis.compiled import Objective, Pointer, evaluate, objective_function, unpack
from analysis.inputs.settings import Prior
from analysis.models.parameters import Parameter


class _Priors(NamedTuple):
    function: int
    data: int
    mean: Array
    precision: Array
    limit: Array
    limit_precision: Array


@objective_function
def _with_priors(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    priors, theta, gradient = unpack(address, _Priors), carray(values, n), carray(slopes, n_slopes)
    total = evaluate((priors.function, priors.data), theta, gradient)
    for i in range(n):
        offset, excess = theta[i] - priors.mean[i], max(theta[i] - priors.limit[i], 0.0)
        total += 0.5 * (priors.precision[i] * offset**2 + priors.limit_precision[i] * excess**2)
        if n_slopes:
            gradient[i] += priors.precision[i] * offset + priors.limit_precision[i] * excess
    return total


def with_priors(objective: Objective, parameters: Sequence[Parameter]) -> Objective:
    """The negative log posterior, up to a constant."""
    priors = _moments([p.prior if p.estimated else None for p in parameters])
    limits = _moments([p.soft_upper if p.estimated else None for p in parameters])
    return Objective(_with_priors, _Priors(*objective.addresses, *priors, *limits), uses=objective)


def _moments(priors: list[Prior | None]) -> tuple[Array, Array]:
    means = [prior.mean if prior else 0.0 for prior in priors]
    return np.array(means), np.array([prior.sd**-2 if prior else 0.0 for prior in priors])
