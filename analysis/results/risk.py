"""The outcomes of a strategy, when it is followed over many draws."""

from pydantic import BaseModel

from analysis.core.estimates import Band, Maybe

NOTABLE_SHORTFALL = 0.01
"""A report mentions a chance of at least this that a catch cannot be taken."""


class Risk(BaseModel):
    """A strategy over future recruitment, and over the uncertainty of the headline's estimator.

    Half of the outcomes of depletion lie between `depletion_lower_50` and `depletion_upper_50`.
    """

    catch_t: Band
    depletion: Band
    below_limit: list[float]
    above_target: list[float]
    ever_below_limit: float
    catch_not_taken: float
    depletion_lower_50: list[Maybe] = []
    depletion_upper_50: list[Maybe] = []
