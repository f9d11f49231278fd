"""Random future recruitment, centred so that projections agree with the reference points.

Reference points assume that recruitment follows its curve exactly. Lognormal deviations with a
median of one would carry a stock above them, since good years add more than bad years take away.
Taking sigma^2 / 2 off each deviation overshoots: it fixes mean recruitment, and not median biomass.
The share of sigma^2 / 2 that does fix median biomass depends on how many year classes make up the
stock and on steepness, so it is found by simulation.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import root_scalar

from analysis.arrays import Array, Matrix
from analysis.models.protocol import Biased, Stocks

BASELINE_STOCKS = 400
"""The number of parameter vectors that is enough to find the share."""
YEARS = 100
JUDGED_YEARS = 50
"""The stock is followed for `YEARS`, and its median is taken over this many at the end."""


class Baseline(NamedTuple):
    """How future recruitment is centred.

    `share` of sigma^2 / 2 is taken off each log deviation. Without that, the median of an unfished
    stock would settle at `uncentred_depletion` times the unfished level.
    """

    share: float
    uncentred_depletion: float


def centred_deviations(stocks: Stocks, normal: Matrix, share: float) -> Matrix:
    """Log deviations from standard `normal` draws, by row and year. One stock may serve all."""
    sd = stocks.recruitment_sd[:, None]
    mean = -share * sd**2 / 2
    if isinstance(stocks, Biased):
        mean = mean + stocks.recruitment_bias[:, None]
    return mean + normal * sd


def find_baseline(stocks: Stocks, rng: np.random.Generator) -> Baseline:
    """The centring under which these stocks, left unfished, have a median at the unfished level."""
    if not (stocks.recruitment_sd > 0).any():
        return Baseline(share=0.0, uncentred_depletion=1.0)
    count = stocks.recruitment_sd.size
    steady = np.zeros((count, YEARS))
    recovered = _unfished(stocks, steady)[1]
    expected = _unfished(recovered, steady)[0]
    # Half of the futures mirror the other half, which cancels most of the sampling error.
    normal = rng.normal(size=(count, YEARS))
    normal[count // 2 : 2 * (count // 2)] = -normal[: count // 2]

    def log_median(share: float) -> float:
        depletion = _unfished(recovered, centred_deviations(stocks, normal, share))[0]
        return float(np.log(np.nanmedian((depletion / expected)[:, -JUDGED_YEARS:])))

    found = root_scalar(log_median, method="secant", x0=0.0, x1=0.7, xtol=0.02, maxiter=8)
    share = found.root if np.isfinite(found.root) else 0.0
    return Baseline(share=float(share), uncentred_depletion=float(np.exp(log_median(0.0))))


def _unfished(stocks: Stocks, deviations: Matrix) -> tuple[Matrix, Stocks]:
    """Depletion by stock and year with no fishing, and the stocks at the end."""
    no_fishing = np.zeros(len(deviations))
    years: list[Array] = []
    for deviation in np.ascontiguousarray(deviations.T):
        outcome, stocks = stocks.advance(no_fishing, deviation)
        years.append(outcome.depletion)
    return np.transpose(years), stocks
