"""Estimates with intervals, for any named outputs of the parameters."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from analysis.arrays import Array, Matrix
from analysis.estimates import Z_95, Band
from analysis.inference.estimate import Estimate

Outputs = Callable[[Matrix], Mapping[str, Array]]
"""From rows of parameters to named arrays that have one row for each."""


class Range(NamedTuple):
    """The possible values of an output. Its interval is cut off there, or else is `on_logits`."""

    least: float
    most: float
    on_logits: bool = False

    def interval(self, value: Array, reach: Array) -> Matrix:
        """Return the lower and upper limits, as two rows, that lie `reach` from each value."""
        if not self.on_logits:
            return np.clip([value - reach, value + reach], self.least, self.most)
        width = self.most - self.least
        share = np.clip((value - self.least) / width, 1e-15, 1 - 1e-15)
        steps = np.outer([-1, 1], reach / (width * share * (1 - share)))
        return self.least + width * expit(logit(share) + steps)


def slopes_along_axes(estimate: Estimate, outputs: Outputs) -> dict[str, Matrix]:
    """The change in each output for one standard deviation along each axis of the estimate.

    Each array has a row for each axis, and a column for each value of that output.
    """
    assert estimate.axes is not None
    steps = 0.01 / np.maximum(np.abs(estimate.axes).max(axis=1, keepdims=True), 1)
    above = outputs(estimate.theta + steps * estimate.axes)
    below = outputs(estimate.theta - steps * estimate.axes)
    return {
        name: (above[name] - below[name]).reshape(len(steps), -1) / (2 * steps) for name in above
    }


def delta_method(
    estimate: Estimate, outputs: Outputs, ranges: Mapping[str, Range]
) -> dict[str, Band]:
    """Give every output a standard error and a 95% interval by the delta method.

    An interval is symmetric on the log scale, unless `ranges` has a range for the output or its
    group.
    """
    centre = outputs(estimate.theta[None])
    variances = {name: np.full(np.size(value), np.nan) for name, value in centre.items()}
    if estimate.axes is not None and len(estimate.axes):
        for name, slopes in slopes_along_axes(estimate, outputs).items():
            variances[name] = (slopes**2).sum(axis=0)
    bands = {}
    for name, variance in variances.items():
        value = np.ravel(centre[name])
        se = np.sqrt(variance)
        group = name.partition("/")[0]
        limits = ranges.get(name, ranges.get(group))
        if limits is not None:
            lower, upper = limits.interval(value, Z_95 * se)
        else:
            with np.errstate(all="ignore"):
                factor = np.exp(Z_95 * se / np.where(value == 0, np.inf, value))
                lower = value / factor
                upper = value * factor
        bands[name] = _band(value, se, lower, upper)
    return bands


def summarise(draws: Array) -> Band:
    """The median, standard deviation and central 95% of draws, which run along the first axis."""
    draws = draws.reshape(len(draws), -1)
    lower, median, upper = np.quantile(draws, [0.025, 0.5, 0.975], axis=0)
    return _band(median, draws.std(axis=0, ddof=1), lower, upper)


def _band(estimate: Array, se: Array, lower: Array, upper: Array) -> Band:
    return Band(estimate=list(estimate), se=list(se), lower=list(lower), upper=list(upper))
