"""The distributions that a response can have."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.optimize import brentq
from scipy.special import digamma, expit, logit, xlogy

from analysis.core.arrays import Array

THETA_RANGE = (1e-4, 1e6)


@dataclass(frozen=True)
class Family:
    """A distribution for the response, with its link to the linear predictor, eta.

    `scaled` means that the dispersion is estimated. `has_theta` means that the variance is negative
    binomial, mean + mean^2 / theta.
    """

    link: Literal["identity", "log", "logit"]
    scaled: bool = False
    has_theta: bool = False

    def start(self, y: Array) -> Array:
        """Choose a first linear predictor, from halfway between each response and their mean."""
        middle = (y + y.mean()) / 2
        if self.link == "log":
            return np.log(middle)
        if self.link == "logit":
            return logit(middle)
        return middle

    def mean(self, eta: Array) -> tuple[Array, Array]:
        """Invert the link, to give the mean and its slope against the linear predictor."""
        if self.link == "identity":
            return eta, np.ones(eta.shape)
        if self.link == "log":
            mean = np.exp(np.clip(eta, -200, 200))
            return mean, mean
        mean = expit(np.clip(eta, -30, 30))
        return mean, mean * (1 - mean)

    def variance(self, mean: Array, theta: float) -> Array:
        """Give the variance at unit dispersion. An infinite `theta` makes counts Poisson."""
        if self.link == "identity":
            return np.ones(mean.shape)
        if self.link == "logit":
            return mean * (1 - mean)
        return mean * (1 + mean / theta)

    def deviance_residuals(self, y: Array, mean: Array, theta: float) -> Array:
        """Give the signed square root of each record's deviance.

        Unless the family is Gaussian, the deviance is 2 (y ln(y / mean) + rest), and only the
        rest depends on the family.
        """
        if self.link == "identity":
            return y - mean
        if self.link == "logit":
            rest = xlogy(1 - y, (1 - y) / (1 - mean))
        elif self.has_theta:
            rest = -(y + theta) * np.log1p((y - mean) / (mean + theta))
        else:
            rest = mean - y
        return np.sign(y - mean) * np.sqrt(2 * np.maximum(xlogy(y, y / mean) + rest, 0))


FAMILIES = {
    "gaussian": Family("identity", scaled=True),
    "poisson": Family("log"),
    "quasi-poisson": Family("log", scaled=True),
    "negative-binomial": Family("log", has_theta=True),
    "binomial": Family("logit"),
}


def best_theta(y: Array, mean: Array) -> float:
    """Estimate a negative binomial's theta by maximum likelihood, given its means.

    It is the root of the score in ln(theta), or an end of `THETA_RANGE` if no root lies inside
    that.
    """
    values, counts = np.unique(y, return_counts=True)

    def score(log_theta: float) -> float:
        theta = np.exp(log_theta)
        special = counts @ (digamma(values + theta) - digamma(theta))
        return special - (np.log1p(mean / theta) + (y - mean) / (mean + theta)).sum()

    lower, upper = np.log(THETA_RANGE)
    if score(upper) >= 0 or score(lower) <= 0:
        smallest, largest = THETA_RANGE
        return largest if score(lower) > 0 else smallest
    return float(np.exp(brentq(score, lower, upper, xtol=1e-8)))
