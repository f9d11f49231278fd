"""Growth matrices. Element [i, j] is the chance that an animal in class i moves to class j."""

import numpy as np
from scipy.special import gammaincc

from analysis.arrays import Array, Matrix


def seasonal_growth(month: int, k: float, cosine: float, sine: float) -> float:
    """z, the growth rate integrated over a calendar month (Lovett et al. 2020, Equation 7)."""
    start, end = 2 * np.pi * (month - 1) / 12, 2 * np.pi * month / 12
    waves = cosine * (np.sin(end) - np.sin(start)) - sine * (np.cos(end) - np.cos(start))
    return max(k / 12 + float(waves) / (2 * np.pi), 0.0)


def gamma_transition(
    edges: Array, l_inf: float, z: float, scale: float, *, nearest: bool = False
) -> Matrix:
    """An increment from each class's midpoint is gamma, with mean (l_inf - l)(1 - exp(-z)).

    Each new size is shared between the midpoints on either side of it, which keeps that mean.
    Putting it in the `nearest` class loses every increment of under half a class.
    """
    midpoints = (edges[:-1] + edges[1:]) / 2
    shapes = np.maximum((l_inf - midpoints) * -np.expm1(-z), 1e-300)[:, None] / scale
    if nearest:
        passing = gammaincc(shapes, np.maximum(edges[1:-1] - midpoints[:, None], 0) / scale)
    else:
        reach = np.maximum(midpoints - midpoints[:, None], 0) / scale
        excess = shapes * gammaincc(shapes + 1, reach) - reach * gammaincc(shapes, reach)
        passing = np.clip(-np.diff(excess) * scale / np.diff(midpoints), 0, 1)
    passing[np.tril_indices(midpoints.size, -1, midpoints.size - 1)] = 1
    return np.maximum(-np.diff(passing, prepend=1, append=0), 0)


def moult_transition(given_moult: Matrix, probability: Array) -> Matrix:
    """Animals that moult follow `given_moult`, whose rows are rescaled to sum to one."""
    moulting = given_moult / given_moult.sum(axis=1, keepdims=True)
    return probability[:, None] * moulting + np.diag(1 - probability)
