"""The patterns of recruitment and of catchability through the year, each with its slopes."""

import math
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.core.compiled import kernel
from analysis.models.length_structured import layout as at
from analysis.models.length_structured.layout import Data

RADIANS_A_MONTH = math.pi / 6


class Pattern(NamedTuple):
    """A seasonal pattern, which four parameters shape."""

    values: Array
    """By step of the year."""
    slopes: Matrix
    """(4, steps): the derivative of each value with respect to each of those parameters."""


@kernel
def recruitment_shares(data: Data, theta: Array) -> Pattern:
    """Each step's share phi of the year's recruits (Equation 10, with a second peak).

    The slopes are for the parameters in `layout.TIMING`.
    """
    steps = data.spawning.size
    kappa = theta[at.KAPPA]
    mix = theta[at.MIX]
    shares = np.zeros(steps)
    slopes = np.zeros((4, steps))

    # Step 1: add each month's height under the two von Mises peaks to its step.
    for month in range(12):
        k = month * steps // 12
        first_angle = RADIANS_A_MONTH * (month + 1 - theta[at.MU])
        second_angle = RADIANS_A_MONTH * (month + 1 - theta[at.MU_2])
        first_peak = data.recruit_months[month] * math.exp(kappa * math.cos(first_angle))
        second_peak = data.recruit_months[month] * math.exp(kappa * math.cos(second_angle))
        first = (1 - mix) * first_peak
        second = mix * second_peak
        shares[k] += first + second
        slopes[0, k] += first * kappa * math.sin(first_angle) * RADIANS_A_MONTH  # mu
        slopes[1, k] += first * math.cos(first_angle) + second * math.cos(second_angle)  # kappa
        slopes[2, k] += second * kappa * math.sin(second_angle) * RADIANS_A_MONTH  # mu_2
        slopes[3, k] += second_peak - first_peak  # mix

    # Step 2: scale the shares to sum to one, and their slopes by the quotient rule.
    total = shares.sum()
    for k in range(steps):
        shares[k] /= total
    for row in range(4):
        total_slope = slopes[row].sum()
        for k in range(steps):
            slopes[row, k] = (slopes[row, k] - shares[k] * total_slope) / total
    return Pattern(values=shares, slopes=slopes)


@kernel
def log_catchability(data: Data, theta: Array) -> Pattern:
    """The log of each step's multiplier of catchability: the mean of Equation 21 over its months.

    The slopes are for the four parameters from `layout.HARMONICS`.
    """
    steps = data.spawning.size
    values = np.zeros(steps)
    slopes = np.zeros((4, steps))

    # Step 1: add each month's multiplier to its step.
    for month in range(12):
        k = month * steps // 12
        exponent = 0.0
        for wave in range(4):
            exponent += theta[at.HARMONICS + wave] * data.harmonics[wave, month]
        multiplier = math.exp(exponent)
        values[k] += multiplier
        for wave in range(4):
            slopes[wave, k] += multiplier * data.harmonics[wave, month]

    # Step 2: take the log of each step's mean.
    for k in range(steps):
        for wave in range(4):
            slopes[wave, k] /= values[k]
        values[k] = math.log(values[k] * steps / 12)
    return Pattern(values=values, slopes=slopes)
