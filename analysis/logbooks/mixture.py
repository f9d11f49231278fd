"""Normal mixtures of a histogram, fitted by EM to many resamples at once."""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Matrix


class Mixtures(NamedTuple):
    """One row for each histogram, and one column for each component in order of its mean."""

    weights: Matrix
    means: Matrix
    variances: Matrix

    def densities(self, x: Array) -> Array:
        """Each component's weighted density, by histogram, component and `x`."""
        weights, means, variances = (part[..., None] for part in self)
        return (
            weights * np.exp(-0.5 * (x - means) ** 2 / variances) / np.sqrt(2 * np.pi * variances)
        )

    def log_likelihood(self, x: Array, counts: Matrix) -> Array:
        return (counts * np.log(self.densities(x).sum(axis=1) + 1e-300)).sum(axis=1)

    def top_boundary(self) -> Array:
        """Where the highest component becomes likelier than the rest together, below its mean."""
        x = np.linspace(self.means.min(), self.means.max(), 2001)
        densities = self.densities(x)
        outvoted = (2 * densities[:, -1] < densities.sum(axis=1)) & (x < self.means[:, -1:])
        return np.where(outvoted, x, x[0]).max(axis=1)


def spread_starts(x: Array, counts: Array, components: int) -> Mixtures:
    """Several starts: means at even quantiles, and evenly along three spans of the data."""
    cumulative, steps = np.cumsum(counts) / counts.sum(), (np.arange(components) + 0.5) / components
    ends = [np.interp([tail, 1 - tail], cumulative, x) for tail in (0.001, 0.02, 0.1)]
    means = np.array([np.interp(steps, cumulative, x), *(a + (b - a) * steps for a, b in ends)])
    variance = np.cov(x, fweights=counts.astype(int)) / components**2
    return Mixtures(np.full(means.shape, 1 / components), means, np.full(means.shape, variance))


def fit_mixtures(x: Array, counts: Matrix, start: Mixtures) -> Mixtures:
    """`x` holds the evenly spaced bin centres. No component gets narrower than a bin."""
    current, total = start, counts.sum(axis=1, keepdims=True)
    for _ in range(1000):
        shares = current.densities(x)
        shares = shares * (counts / (shares.sum(axis=1) + 1e-300))[:, None]
        mass = shares.sum(axis=2) + 1e-12
        means = shares @ x / mass
        variances = np.maximum(shares @ x**2 / mass - means**2, (x[1] - x[0]) ** 2)
        moved, current = (
            np.abs(means - current.means).max(),
            Mixtures(mass / total, means, variances),
        )
        if moved < 1e-5:
            break
    order = np.argsort(current.means, axis=1)
    return Mixtures(*(np.take_along_axis(part, order, axis=1) for part in current))


def best_mixture(x: Array, counts: Array, components: int) -> tuple[Mixtures, float]:
    """The best fit from several starts, and its AIC."""
    fits = fit_mixtures(x, counts[None], spread_starts(x, counts, components))
    scores = fits.log_likelihood(x, counts[None])
    best = int(scores.argmax())
    return Mixtures(*(part[best : best + 1] for part in fits)), 2 * (
        3 * components - 1 - scores[best]
    )
