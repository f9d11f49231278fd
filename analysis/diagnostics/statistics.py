"""The statistics behind the scorecard."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.special import chdtrc

from analysis.arrays import Array

FEWEST_TESTED = 8
LEAST_NAIVE_ERROR = 0.1
"""A flat series would otherwise set a standard that no forecast could meet (as in ss3diags)."""


def mohns_rho(full: Sequence[float], peels: Sequence[Sequence[float]]) -> float | None:
    """The mean relative gap between each peel's last estimate and the full fit's for that year."""
    gaps = [peel[-1] / full[len(peel) - 1] - 1 for peel in peels if full[len(peel) - 1]]
    return float(np.mean(gaps)) if gaps else None


def mase(observed: Array, predicted: Array, naive: Array) -> float | None:
    """Return the mean absolute scaled error of the logs.

    It is below 1 if the model beats the naive forecast, “the same as last time”.
    """
    if len(observed) < 2:
        return None
    error = float(np.abs(np.log(observed / predicted)).mean())
    naive_error = float(np.abs(np.log(observed / naive)).mean())
    return error / max(naive_error, LEAST_NAIVE_ERROR)


def runs_test(residuals: Array) -> float | None:
    """Return the exact chance of this few runs of one sign, or fewer, in a random order."""
    signs = residuals > 0
    above = int(signs.sum())
    below = signs.size - above
    if signs.size < FEWEST_TESTED:
        return None
    if not (above and below):
        return 2.0 ** (1 - signs.size)

    def ways(runs: int) -> int:
        """Count the orders of these signs that have exactly this many runs."""
        # The sign that comes first has the extra run, if the number is odd.
        first_breaks = (runs + 1) // 2 - 1
        second_breaks = runs // 2 - 1
        return sum(
            math.comb(first - 1, first_breaks) * math.comb(second - 1, second_breaks)
            for first, second in ((above, below), (below, above))
        )

    found = 1 + int((signs[1:] != signs[:-1]).sum())
    return sum(map(ways, range(2, found + 1))) / math.comb(signs.size, above)


def autocorrelations(values: Array, lag: int = 1) -> Array:
    """Return the autocorrelation along the last axis, about the zero that residuals expect."""
    return (values[..., lag:] * values[..., :-lag]).sum(axis=-1) / (values**2).sum(axis=-1)


def ljung_box(residuals: Array, lags: int = 3) -> float | None:
    """Return the Ljung-Box chance of this much autocorrelation in independent residuals."""
    n = residuals.size
    if n < FEWEST_TESTED:
        return None
    total = sum(
        float(autocorrelations(residuals, lag)) ** 2 / (n - lag) for lag in range(1, lags + 1)
    )
    return float(chdtrc(lags, n * (n + 2) * total))
