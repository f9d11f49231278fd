"""What the model expects of its observations: one step ahead, and over the posterior."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.linalg import solve_triangular

from analysis.core.arrays import Array, Matrix
from analysis.core.estimates import Band
from analysis.inference.diagnostics.residuals import standardised
from analysis.inference.diagnostics.statistics import FEWEST_TESTED, autocorrelations
from analysis.inference.uncertainty import summarise
from analysis.models.protocol import Model, Setup

REPLICATES_PER_DRAW = 10


def one_step_residuals(setup: Setup, model: Model, theta: Array) -> Array:
    """Each observation's error, given the earlier ones and with recruitment unknown.

    Ordinary residuals are too small and too smooth, because the deviations were fitted to them.
    Here the model is linearised in its deviations, and their prior spread is added to the error.
    """
    rows = model.compare(theta).observations
    if rows.empty:
        return np.empty(0)
    spread = float(model.stocks(theta[None]).recruitment_sd[0])
    errors = np.log(rows.observed / rows.predicted).to_numpy(copy=True)
    covariance = np.diag(rows.sd**2)

    # Take each fitted deviation out of the predictions, and put its variance into the error.
    for i, p in enumerate(setup.parameters):
        if p.estimated and p.is_deviation:
            nudged = theta + 1e-5 * np.eye(theta.size)[i]
            predicted = model.compare(nudged).observations.predicted
            slope = np.log(predicted / rows.predicted).to_numpy() / 1e-5
            errors += slope * theta[i]
            variance = 1 if p.role == "random" else spread**2
            covariance = covariance + np.outer(slope, slope) * variance

    # In time order, the Cholesky factor conditions each error on the earlier ones.
    order = np.argsort(rows.time.to_numpy(), kind="stable")
    residuals = np.empty(len(rows))
    factor = np.linalg.cholesky(covariance[np.ix_(order, order)])
    residuals[order] = solve_triangular(factor, errors[order], lower=True)
    return residuals


class Predictive(NamedTuple):
    """The outcome of a posterior predictive check.

    `band` summarises the replicated observations. For each series, `chances` has the probabilities
    that a replicate's residuals are as large as the real ones, and as autocorrelated.
    """

    band: Band
    chances: dict[str, tuple[float, float | None]]


def posterior_predictive(model: Model, thetas: Matrix, rng: np.random.Generator) -> Predictive:
    """Replicate the observations at each draw, and compare the replicates with the real ones."""
    fits: list[pd.DataFrame] = [model.compare(theta).observations for theta in thetas]
    real = np.array([standardised(rows) for rows in fits])
    drawn = rng.normal(size=(REPLICATES_PER_DRAW, *real.shape))
    predicted = np.array([rows.predicted for rows in fits])
    sd = np.array([rows.sd for rows in fits])
    chances: dict[str, tuple[float, float | None]] = {}
    for name, places in fits[0].groupby("series").indices.items():
        own = real[:, places]
        others = drawn[..., places]
        spread = ((others**2).sum(axis=-1) >= (own**2).sum(axis=-1)).mean()
        clustering = None
        if len(places) >= FEWEST_TESTED:
            clustering = (autocorrelations(others) >= autocorrelations(own)).mean()
        chances[name] = (spread, clustering)
    replicates = (predicted * np.exp(sd * drawn)).reshape(-1, real.shape[1])
    return Predictive(band=summarise(replicates), chances=chances)
