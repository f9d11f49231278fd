"""The fit to the observed discards, and its adjoint.

`discards` explains the likelihood, and `design` the terms. A name `d_x` holds d(objective)/dx.
"""

import math
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.core.compiled import add_scaled, dot, kernel, vector_kernel
from analysis.models.likelihood import LOG_ROOT_TWO_PI
from analysis.models.sized.design import Design


class Discards(NamedTuple):
    """The fit to the observations of discards."""

    totals: Array
    """For each observation in turn: its discards, and the landings of a fraction or else 0."""
    residuals: Array
    """By observation: the log of observed over predicted, of the amount or of the odds."""
    objective: float


@kernel
def score(design: Design, totals: Array) -> Discards:
    """The lognormal fit of these `Discards.totals`."""
    residuals = np.empty(design.log_discards.size)
    objective = 0.0
    for i in range(residuals.size):
        predicted = totals[2 * i]
        if totals[2 * i + 1] != 0:
            predicted /= totals[2 * i + 1]
        sd = design.discard_sd[i]
        residuals[i] = design.log_discards[i] - math.log(predicted)
        objective += 0.5 * (residuals[i] / sd) ** 2 + math.log(sd) + LOG_ROOT_TWO_PI
    return Discards(totals=totals, residuals=residuals, objective=objective)


@vector_kernel
def total_slope(discard_sd: Array, fit: Discards, total: int) -> float:
    """Reverse `score`: the derivative for one of its totals."""
    i = total // 2
    slope = fit.residuals[i] / discard_sd[i] ** 2 / fit.totals[total]
    return slope if total % 2 else -slope


@kernel
def discards(design: Design, numbers: Matrix, rates: Matrix, seen: Matrix) -> Discards:
    """Predict and score the discards, where a fleet catches its rate times what it selects.

    `numbers` is by step and cell, `rates` by step and fleet, and `seen` by view and cell.
    """
    totals = np.zeros(2 * design.log_discards.size)
    for i in range(design.discard_total.size):
        t = design.discard_step[i]
        v = design.discard_view[i]
        totals[design.discard_total[i]] += rates[t, design.view_gear[v]] * dot(numbers[t], seen[v])
    return score(design, totals)


@vector_kernel
def discards_adjoint(
    design: Design,
    numbers: Matrix,
    rates: Matrix,
    seen: Matrix,
    fit: Discards,
    d_numbers: Matrix,
    d_rates: Matrix,
    d_views: Matrix,
) -> None:
    """Reverse `discards`, which gave `fit`: add to `d_numbers`, `d_rates` and `d_views`."""
    for i in range(design.discard_total.size):
        t = design.discard_step[i]
        v = design.discard_view[i]
        fleet = design.view_gear[v]
        slope = total_slope(design.discard_sd, fit, design.discard_total[i])
        d_rates[t, fleet] += slope * dot(numbers[t], seen[v])
        add_scaled(d_numbers[t], slope * rates[t, fleet], seen[v])
        add_scaled(d_views[v], slope * rates[t, fleet], numbers[t])
