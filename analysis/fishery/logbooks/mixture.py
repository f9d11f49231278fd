"""Normal mixtures of a histogram, fitted by EM to many resamples at once."""

from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Matrix


class Mixtures(NamedTuple):
    """Several normal mixtures, such as one for each resample of a histogram.

    Each field has a row for each mixture and a column for each component. Once they are fitted, the
    components are in order of their means.
    """

    weights: Matrix
    means: Matrix
    variances: Matrix

    def densities(self, x: Array) -> Array:
        """Give each component's weighted density, with shape (mixtures, components, `x`)."""
        weights = self.weights[..., None]
        means = self.means[..., None]
        variances = self.variances[..., None]
        heights = weights * np.exp(-0.5 * (x - means) ** 2 / variances)
        return heights / np.sqrt(2 * np.pi * variances)

    def log_likelihood(self, x: Array, counts: Matrix) -> Array:
        """Give each mixture's log likelihood of a histogram with `counts` at the centres `x`."""
        return (counts * np.log(self.densities(x).sum(axis=1) + 1e-300)).sum(axis=1)

    def top_boundary(self) -> Array:
        """Find where, below its mean, each top component becomes likelier than all the rest."""
        x = np.linspace(self.means.min(), self.means.max(), 2001)
        densities = self.densities(x)
        outvoted = (2 * densities[:, -1] < densities.sum(axis=1)) & (x < self.means[:, -1:])
        return np.where(outvoted, x, x[0]).max(axis=1)


def spread_starts(x: Array, counts: Array, components: int) -> Mixtures:
    """Make four starts: with means at even quantiles, and evenly along three spans of the data."""
    cumulative = np.cumsum(counts) / counts.sum()
    steps = (np.arange(components) + 0.5) / components
    starts = [np.interp(steps, cumulative, x)]
    for tail in (0.001, 0.02, 0.1):
        low, high = np.interp([tail, 1 - tail], cumulative, x)
        starts.append(low + (high - low) * steps)
    means = np.array(starts)
    variance = np.cov(x, fweights=counts.astype(int)) / components**2
    return Mixtures(
        weights=np.full(means.shape, 1 / components),
        means=means,
        variances=np.full(means.shape, variance),
    )


def fit_mixtures(x: Array, counts: Matrix, start: Mixtures) -> Mixtures:
    """Fit normal mixtures to histograms by the EM algorithm, until their means stop moving.

    `x` holds the evenly spaced bin centres, and `counts` is by histogram and bin. Either `counts`
    or `start` may have one row, which serves for all. No component gets narrower than a bin.
    """
    total = counts.sum(axis=1, keepdims=True)
    least_variance = (x[1] - x[0]) ** 2
    current = start
    for _ in range(1000):
        # Expectation: share each bin's count among the components, in proportion to density.
        densities = current.densities(x)
        members = densities * (counts / (densities.sum(axis=1) + 1e-300))[:, None]

        # Maximisation: give each component the mass, mean and variance of its members.
        mass = members.sum(axis=2) + 1e-12
        means = members @ x / mass
        variances = np.maximum(members @ x**2 / mass - means**2, least_variance)
        moved = np.abs(means - current.means).max()
        current = Mixtures(weights=mass / total, means=means, variances=variances)
        if moved < 1e-5:
            break
    order = np.argsort(current.means, axis=1)
    return Mixtures(
        weights=np.take_along_axis(current.weights, order, axis=1),
        means=np.take_along_axis(current.means, order, axis=1),
        variances=np.take_along_axis(current.variances, order, axis=1),
    )


def best_mixture(x: Array, counts: Array, components: int) -> tuple[Mixtures, float]:
    """Fit one histogram from several starts, and give the best fit with its AIC."""
    fits = fit_mixtures(x, counts[None], spread_starts(x, counts, components))
    scores = fits.log_likelihood(x, counts[None])
    best = int(scores.argmax())
    row = slice(best, best + 1)
    mixture = Mixtures(
        weights=fits.weights[row], means=fits.means[row], variances=fits.variances[row]
    )
    parameters = 3 * components - 1
    return mixture, 2 * (parameters - scores[best])
