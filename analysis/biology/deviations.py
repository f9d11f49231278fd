"""Recruitment deviations that sum to zero (Lovett et al. 2020, Equation 22).

n barycentric coordinates give n + 1 deviations, each with the variance of a coordinate.
"""

import math

import numpy as np

from analysis.arrays import Array
from analysis.compiled import kernel


@kernel
def _weight(i: int, n: int) -> float:
    """The diagonal element of the basis for coordinate i of n, counted from 1."""
    return math.sqrt(i * (n + 1) / ((i + 1) * n))


@kernel
def barycentric_deviations(coordinates: Array) -> Array:
    """The n + 1 log deviations eta = zeta e, from n coordinates zeta.

    The basis e is triangular, so a running sum takes the place of the matrix product. Each
    coordinate raises one deviation, and lowers all the earlier ones equally to keep the sum zero.
    """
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
    """Reverse `barycentric_deviations`, adding the objective's derivatives to `d_coordinates`.

    `d_coordinates` has shape (n,), and the first n + 1 of `d_deviations` are read. The running sum
    goes the other way, over the earlier deviations that each coordinate lowers.
    """
    n = d_coordinates.size
    earlier = 0.0
    for i in range(1, n + 1):
        earlier += d_deviations[i - 1]
        d_coordinates[i - 1] += _weight(i, n) * (d_deviations[i] - earlier / i)
