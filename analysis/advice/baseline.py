"""Makes random recruitment and the reference points agree on what "unfished" and "target" mean.

Reference points assume that recruitment follows its curve exactly. Lognormal deviations with a
median of one would carry a stock above them, since good years add more than bad years take away.
Taking sigma^2 / 2 off each deviation overshoots: it fixes mean recruitment, and not median biomass.
The share of sigma^2 / 2 that does fix median biomass depends on how many year classes make up the
stock and on steepness, so it is found by simulation.

Fishing leaves fewer year classes, which lowers the median again. That matters only for a
short-lived stock with very variable recruitment. Its target F is lowered to make up for it.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import root_scalar

from analysis.advice.reference_points import f_at_depletion
from analysis.core.arrays import Array, Matrix
from analysis.inputs.settings import Advice
from analysis.models.protocol import Model, Stocks

PAIRS = 100
"""The futures that are simulated. Each has a mirror image, which cancels most sampling error."""
YEARS = 100
JUDGED_YEARS = 50
"""The stock is followed for `YEARS`, and its median is taken over this many at the end."""
LARGEST_SHORTFALL = 0.015
"""The target F is lowered until median depletion under it is no further below the target."""


class Baseline(NamedTuple):
    """How future recruitment is centred, and what that means for the target F.

    `share` of sigma^2 / 2 is taken off each log deviation. Without that, the median of an unfished
    stock would settle at `uncentred_depletion` times the unfished level. `f_factor` multiplies the
    target F, in the advice and in random projections. The defaults change nothing.
    """

    share: float = 0.0
    uncentred_depletion: float = 1.0
    f_factor: float = 1.0

    def applied_to(self, advice: Advice) -> Advice:
        """The advice settings, with the factor on the target F taken into their buffer."""
        return advice.model_copy(update={"buffer": advice.buffer * self.f_factor})


UNCENTRED = Baseline()


def centred_deviations(stocks: Stocks, normal: Matrix, share: float) -> Matrix:
    """Log deviations from standard `normal` draws, by row and year. One stock may serve all."""
    sd = stocks.recruitment_sd[:, None]
    mean = -share * sd**2 / 2 + np.reshape(stocks.recruitment_bias, (-1, 1))
    return mean + normal * sd


def find_baseline(model: Model, thetas: Matrix, target_depletion: float, seed: int) -> Baseline:
    """The baseline for these parameter vectors: posterior draws, or the estimate alone."""
    if not (model.stocks(thetas[:1]).recruitment_sd > 0).any():
        return UNCENTRED
    chosen = thetas[np.linspace(0, len(thetas) - 1, PAIRS).astype(int)]
    stocks = model.stocks(np.vstack([chosen, chosen]))
    half = np.random.default_rng([seed, PAIRS]).normal(size=(PAIRS, YEARS))
    normal = np.vstack([half, -half])
    steady = np.zeros(normal.shape)

    # Step 1: centre recruitment on an unfished stock. Each path is measured against the same stock
    # with steady recruitment, so one that is still recovering is judged fairly.
    no_fishing = np.zeros(len(normal))
    unfished = _late_depletion(stocks, no_fishing, steady)

    def log_excess(share: float) -> float:
        random = _late_depletion(stocks, no_fishing, centred_deviations(stocks, normal, share))
        return float(np.log(np.nanmedian(random / unfished)))

    uncentred = log_excess(0.0)
    share = _root(log_excess, start=0.0, at_start=uncentred, second=0.7, tolerance=0.03)

    # Step 2: see where the target F leaves the median, and lower it if that is too low.
    f_target = f_at_depletion(stocks, target_depletion)
    fished = _late_depletion(stocks, f_target, steady)
    deviations = centred_deviations(stocks, normal, share)

    def margin(factor: float) -> float:
        random = _late_depletion(stocks, factor * f_target, deviations)
        return float(target_depletion * (np.nanmedian(random / fished) - 1) + LARGEST_SHORTFALL)

    factor = 1.0
    at_full_f = margin(1.0)
    if at_full_f < 0:
        factor = _root(margin, start=1.0, at_start=at_full_f, second=0.9, tolerance=0.005)
    return Baseline(share, uncentred_depletion=float(np.exp(uncentred)), f_factor=min(factor, 1.0))


def _late_depletion(stocks: Stocks, f: Array, deviations: Matrix) -> Matrix:
    """Depletion under a constant F, by stock and by each of the last `JUDGED_YEARS`."""
    years = []
    for deviation in np.ascontiguousarray(deviations.T):
        outcome, stocks = stocks.advance(f, deviation)
        years.append(outcome.depletion)
    return np.transpose(years[-JUDGED_YEARS:])


def _root(
    function: Callable[[float], float],
    start: float,
    at_start: float,
    second: float,
    tolerance: float,
) -> float:
    """Where a nearly straight function is zero, by secants; `start` if that cannot be found."""
    found = root_scalar(
        lambda x: at_start if x == start else function(x),
        method="secant",
        x0=start,
        x1=second,
        xtol=tolerance,
        maxiter=10,
    )
    return float(found.root) if found.converged else start
