"""Joins the empty classes at each end of a sample to the nearest class that holds an animal."""

import numpy as np

from analysis.core.arrays import Array
from analysis.core.compiled import kernel


@kernel
def _ends(observed: Array) -> tuple[int, int]:
    """The first and the last class that hold an animal."""
    first = 0
    last = observed.size - 1
    while first < last and observed[first] == 0:
        first += 1
    while last > first and observed[last] == 0:
        last -= 1
    return first, last


@kernel
def joined(observed: Array, predicted: Array, added: float) -> Array:
    """The predicted proportions, with those of each empty tail moved to the class beside it.

    Every class keeps the proportion that was `added` to it.
    """
    first, last = _ends(observed)
    result = np.full(predicted.size, added)
    for k in range(predicted.size):
        result[min(max(k, first), last)] += predicted[k] - added
    return result


@kernel
def sample_ratios(
    observed: Array, predicted: Array, added: float, joins_tails: int, ratios: Array
) -> None:
    """Fill `ratios` with observed over predicted, in the class that each class is fitted in."""
    first = 0
    last = observed.size - 1
    fitted = predicted
    if joins_tails:
        first, last = _ends(observed)
        fitted = joined(observed, predicted, added)
    for k in range(ratios.size):
        target = min(max(k, first), last)
        ratios[k] = observed[target] / fitted[target]
