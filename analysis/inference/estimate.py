"""The result of a fit, which can be read without loading a compiler."""

import math
from dataclasses import dataclass

from analysis.core.arrays import Array, Matrix

LEAST_SIZE_EVIDENCE = 1.92
"""The evidence that stock size needs: half the 95% point of chi-squared with one degree."""
LARGEST_SIZE_SE = 1.0
"""The largest standard error of log stock size at which it counts as known."""


@dataclass(frozen=True)
class Estimate:
    """A point in parameter space, and the normal approximation round it.

    `axes` is a square root of the covariance of all parameters, one standard deviation to a row,
    or None when the Hessian gives none. `flat` names the parameters that then lack curvature.
    `distance` is the remaining Newton step in standard errors. `size_evidence` is how much worse
    the data fit a stock too large for fishing to affect, in log likelihood, and infinite if
    that was not tested.

    That evidence sets aside the user's priors and penalties on size and depletion. `vague_alone`
    says that size then stops at a bound or has too large a standard error. `rests_on` has, in
    words, the priors and penalties that set stock size.
    """

    theta: Array
    objective: float
    axes: Matrix | None = None
    distance: float = math.nan
    at_bound: tuple[str, ...] = ()
    flat: tuple[str, ...] = ()
    size_evidence: float = math.inf
    vague_alone: bool = False
    rests_on: tuple[str, ...] = ()

    @property
    def needs_prior(self) -> bool:
        """Whether the test of stock size found that the data alone do not determine it."""
        return self.size_evidence < LEAST_SIZE_EVIDENCE or self.vague_alone
