"""The result of a fit, which can be read without loading a compiler."""

import math
from dataclasses import dataclass

from analysis.core.arrays import Array, Matrix

LEAST_SIZE_EVIDENCE = 1.92
"""The evidence that stock size needs: half the 95% point of chi-squared with one degree."""


@dataclass(frozen=True)
class Estimate:
    """A point in parameter space, and the normal approximation round it.

    `axes` is a square root of the covariance of all parameters, one standard deviation to a row,
    or None when the Hessian gives none. `flat` names the parameters that then lack curvature.
    `distance` is the remaining Newton step in standard errors. `size_evidence` is how much worse
    the data fit a stock too large for fishing to affect, in log likelihood, and infinite if
    that was not tested.
    """

    theta: Array
    objective: float
    axes: Matrix | None = None
    distance: float = math.nan
    at_bound: tuple[str, ...] = ()
    flat: tuple[str, ...] = ()
    size_evidence: float = math.inf
