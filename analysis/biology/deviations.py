"""Recruitment deviations that sum to zero (Lovett et al. 2020, Equation 22).

n barycentric coordinates give n + 1 deviations, each with the variance of a coordinate.
"""

import math

import numpy as np

from analysis.arrays import Array
from analysis.compiled import kernel


@kernel
def _weight(i: int, n: int) -> float:
    return math.sqrt(i * (n + 1) / ((i + 1) * n))


@kernel
def barycentric_deviations(coordinates: Array) -> Array:
    """eta = zeta e, using the triangular form of the basis e in place of a matrix product."""
    n = coordinates.size
    deviations = np.empty(n + 1)
    later = 0.0
    for i in range(n, 0, -1):
        scaled = _weight(i, n) * coordinates[i - 1]
        deviations[i] = scaled - later
        later += scaled / i
    deviations[0] = -later
    return deviations


@kernel
def add_barycentric_adjoint(d_deviations: Array, d_coordinates: Array) -> None:
    n = d_coordinates.size
    earlier = 0.0
    for i in range(1, n + 1):
        earlier += d_deviations[i - 1]
        d_coordinates[i - 1] += _weight(i, n) * (d_deviations[i] - earlier / i)
