"""DDUST's penalty on a year whose catch is small beside its recruits.

It is the term P_recruits in Equation E.43 of Wickens et al. (2023). Their text gives only its
threshold, so the form is that of their program.
"""

import math

import numpy as np

from analysis.core.arrays import Array
from analysis.core.compiled import kernel, vector_kernel
from analysis.models.delay_difference.hinge import HINGE_WIDTH
from analysis.models.delay_difference.layout import Data

_FAR_ABOVE = 30.0
"""A year whose share is this many widths above the threshold adds nothing that a float can hold."""


@kernel
def recruitment_penalty(data: Data, recruits: Array) -> tuple[float, Array]:
    """The penalty, and its derivative for the log of each year's recruits.

    `recruits` and the derivative have shape (years,). A year's share is its catch over the weight
    of its recruits, and it adds max(0, least_share - share) ** exponent / divisor.

    The Laplace approximation needs three derivatives, and that hinge has a corner. So max(0, x) is
    replaced by width * ln(1 + exp(x / width)), which is the same a few widths from the corner.
    """
    d_log_recruits = np.zeros(recruits.size)
    penalty = 0.0
    if data.least_share > 0:
        for year in range(recruits.size):
            term, d_log_recruits[year], _ = _of_year(data, year, recruits[year])
            penalty += term
    return penalty, d_log_recruits


@kernel
def recruitment_curvature(data: Data, recruits: Array) -> Array:
    """The penalty's second derivative for the log of each year's recruits."""
    curvature = np.zeros(recruits.size)
    if data.least_share > 0:
        for year in range(recruits.size):
            _, _, curvature[year] = _of_year(data, year, recruits[year])
    return curvature


@vector_kernel
def _of_year(data: Data, year: int, recruits: float) -> tuple[float, float, float]:
    """One year's term, and its first and second derivatives for the log of its recruits."""
    # 1. The year's catch, as a share of the weight of its recruits.
    steps = data.spawning.size
    catch = 0.0
    for t in range(year * steps, (year + 1) * steps):
        catch += data.catch[t]
    share = catch / (recruits * data.recruit_weight)

    # 2. The smoothed shortfall, and its slope against the plain one.
    width = HINGE_WIDTH * data.least_share
    widths_short = (data.least_share - share) / width
    if widths_short < -_FAR_ABOVE:
        return 0.0, 0.0, 0.0
    odds = math.exp(widths_short)
    shortfall = width * math.log1p(odds)
    slope = odds / (1 + odds)

    # 3. The year's term. A rise of one in log recruits lowers the share by the share itself.
    term = shortfall**data.share_exponent / data.share_divisor
    relative_rise = slope * share / shortfall
    first = data.share_exponent * term * relative_rise
    second = first * ((data.share_exponent - 1) * relative_rise + (1 - slope) * share / width - 1)
    return term, first, second
