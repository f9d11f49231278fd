"""The distributions that a response can have."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.optimize import brentq
from scipy.special import digamma, expit, logit, xlogy

from analysis.arrays import Array

THETA_RANGE = (1e-4, 1e6)


@dataclass(frozen=True)
class Family:
    """`scaled` means that the dispersion is estimated; `theta`, that the variance is negative
    binomial, mean + mean^2 / theta.
    """

    link: Literal["identity", "log", "logit"]
    scaled: bool = False
    has_theta: bool = False

    def start(self, y: Array) -> Array:
        middle = (y + y.mean()) / 2
        return {"identity": np.positive, "log": np.log, "logit": logit}[self.link](middle)

    def mean(self, eta: Array) -> tuple[Array, Array]:
        """The mean, and its slope against the linear predictor."""
        if self.link == "identity":
            return eta, np.ones(eta.shape)
        if self.link == "log":
            return (mean := np.exp(np.clip(eta, -200, 200))), mean
        mean = expit(np.clip(eta, -30, 30))
        return mean, mean * (1 - mean)

    def variance(self, mean: Array, theta: float) -> Array:
        if self.link == "identity":
            return np.ones(mean.shape)
        return mean * (1 - mean) if self.link == "logit" else mean * (1 + mean / theta)

    def deviance_residuals(self, y: Array, mean: Array, theta: float) -> Array:
        if self.link == "identity":
            return y - mean
        if self.link == "logit":
            rest = xlogy(1 - y, (1 - y) / (1 - mean))
        else:
            rest = (
                -(y + theta) * np.log1p((y - mean) / (mean + theta)) if self.has_theta else mean - y
            )
        return np.sign(y - mean) * np.sqrt(2 * np.maximum(xlogy(y, y / mean) + rest, 0))


FAMILIES = {
    "gaussian": Family("identity", scaled=True),
    "poisson": Family("log"),
    "quasi-poisson": Family("log", scaled=True),
    "negative-binomial": Family("log", has_theta=True),
    "binomial": Family("logit"),
}


def best_theta(y: Array, mean: Array) -> float:
    """The maximum likelihood theta of a negative binomial with these means."""
    values, counts = np.unique(y, return_counts=True)

    def score(log_theta: float) -> float:
        theta = np.exp(log_theta)
        special = counts @ (digamma(values + theta) - digamma(theta))
        return special - (np.log1p(mean / theta) + (y - mean) / (mean + theta)).sum()

    lower, upper = np.log(THETA_RANGE)
    if score(upper) >= 0 or score(lower) <= 0:
        return THETA_RANGE[int(score(lower) > 0)]
    return float(np.exp(brentq(score, lower, upper, xtol=1e-8)))
