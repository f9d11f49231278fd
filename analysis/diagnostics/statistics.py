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
    """Mean absolute scaled error of the logs: below 1 if the model beats 'the same as last
    time'."""
    if len(observed) < 2:
        return None
    error, standard = (float(np.abs(np.log(observed / x)).mean()) for x in (predicted, naive))
    return error / max(standard, LEAST_NAIVE_ERROR)


def runs_test(residuals: Array) -> float | None:
    """The exact chance of this few runs of one sign, or fewer, in a random order."""
    signs = residuals > 0
    above, below = int(signs.sum()), int((~signs).sum())
    if signs.size < FEWEST_TESTED:
        return None
    if not (above and below):
        return 2.0 ** (1 - signs.size)

    def ways(runs: int) -> int:
        more, fewer = (runs + 1) // 2 - 1, runs // 2 - 1
        return sum(
            math.comb(a - 1, more) * math.comb(b - 1, fewer)
            for a, b in ((above, below), (below, above))
        )

    found = 1 + int((signs[1:] != signs[:-1]).sum())
    return sum(map(ways, range(2, found + 1))) / math.comb(signs.size, above)


def autocorrelations(values: Array, lag: int = 1) -> Array:
    """About zero, which is the mean that residuals should have. Along the last axis."""
    return (values[..., lag:] * values[..., :-lag]).sum(axis=-1) / (values**2).sum(axis=-1)


def ljung_box(residuals: Array, lags: int = 3) -> float | None:
    """The chance of this much autocorrelation in independent residuals."""
    n = residuals.size
    if n < FEWEST_TESTED:
        return None
    total = sum(
        float(autocorrelations(residuals, lag)) ** 2 / (n - lag) for lag in range(1, lags + 1)
    )
    return float(chdtrc(lags, n * (n + 2) * total))
