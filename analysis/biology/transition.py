"""Growth matrices. Element [i, j] is the chance that an animal in class i moves to class j."""

import numpy as np
from scipy.special import gammaincc

from analysis.arrays import Array, Matrix


def seasonal_growth(month: int, k: float, cosine: float, sine: float) -> float:
    """z, the seasonal growth rate (Lovett et al. 2020, Equation 7) integrated over one month.

    `month` is 1 for January, and the other arguments are per year. Animals do not shrink, so z is
    never below zero.
    """
    start = 2 * np.pi * (month - 1) / 12
    end = 2 * np.pi * month / 12
    waves = cosine * (np.sin(end) - np.sin(start)) - sine * (np.cos(end) - np.cos(start))
    return max(k / 12 + float(waves) / (2 * np.pi), 0.0)


def gamma_transition(
    edges: Array, l_inf: float, z: float, scale: float, *, nearest: bool = False
) -> Matrix:
    """The growth matrix, of shape (classes, classes), when increments follow a gamma distribution.

    The increment from a class's midpoint l has mean (l_inf - l)(1 - exp(-z)). `edges` has shape
    (classes + 1,), and `l_inf` and the gamma's `scale` are in its unit.

    Each new size is shared between the midpoints on either side of it, which keeps that mean.
    Putting it in the `nearest` class loses every increment of under half a class.
    """
    # 1. The gamma distribution of each class's increment.
    midpoints = (edges[:-1] + edges[1:]) / 2
    mean_increments = np.maximum((l_inf - midpoints) * -np.expm1(-z), 1e-300)
    shapes = mean_increments[:, None] / scale

    # 2. passing[i, j] is the chance that an animal from class i ends above class j.
    if nearest:
        to_edge = np.maximum(edges[1:-1] - midpoints[:, None], 0) / scale
        passing = gammaincc(shapes, to_edge)
    else:
        # `excess` is the expected growth beyond each midpoint, in units of the scale.
        reach = np.maximum(midpoints - midpoints[:, None], 0) / scale
        excess = shapes * gammaincc(shapes + 1, reach) - reach * gammaincc(shapes, reach)
        passing = np.clip(-np.diff(excess) * scale / np.diff(midpoints), 0, 1)
    passing[np.tril_indices(midpoints.size, k=-1, m=midpoints.size - 1)] = 1  # none shrinks

    # 3. The chance of ending in a class is that of passing the one below, but not this one.
    return np.maximum(-np.diff(passing, prepend=1, append=0), 0)


def moult_transition(given_moult: Matrix, probability: Array) -> Matrix:
    """The growth matrix, of shape (classes, classes), when only some animals moult.

    `probability` is each class's chance of moulting. Those that moult follow `given_moult`, whose
    rows are rescaled to sum to one, and the rest stay in their class.
    """
    moulting = given_moult / given_moult.sum(axis=1, keepdims=True)
    return probability[:, None] * moulting + np.diag(1 - probability)
