"""Three cohorts whose means follow the growth curve, fitted by the MM algorithm.

The parameters are ln k, L-infinity, the seasonal cosine and sine, three for the variance, and the
juveniles' mean in the first month of each year. Sizes are in units of the largest, near enough.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Flags, Integers, Matrix
from analysis.growth.curve import mean_size

LOG_K, L_INF, COSINE, SINE, VARIANCE = range(5)
FIRST_SIZES = VARIANCE + 3
MOST_CYCLES, TOLERANCE = 300, 1e-5


class Solution(NamedTuple):
    """`shares` are by month and cohort. `path` has the log likelihood after each update."""

    theta: Array
    shares: Matrix
    path: list[float]
    converged: bool


@dataclass(frozen=True)
class Mixture:
    """`times` and `years` are by month; `month`, `sizes` and `counts` by distinct measurement.

    `peak` is a direction in which to hold the seasonal terms.
    """

    times: Array
    years: Integers
    month: Integers
    sizes: Array
    counts: Array
    ages: tuple[float, float, float]
    least_variance: float
    quadratic: bool = False
    peak: Array | None = None

    @cached_property
    def limits(self) -> Matrix:
        spread = (-1.0, 1.0) if self.quadratic else (-25.0, 3.0)
        return np.array(
            [
                (-4, 2.5),
                (0.3, 3),
                (-20, 20),
                (-20, 20),
                *[spread] * 3,
                *[(0, 1.2)] * (self.years.max() + 1),
            ]
        ).T

    @cached_property
    def _free(self) -> Matrix:
        """The directions in which the parameters may move."""
        directions = np.eye(self.limits.shape[1])
        if self.peak is None:
            return directions
        directions[COSINE, COSINE : SINE + 1] = self.peak
        return np.delete(directions, SINE, axis=0)

    def variance(self, thetas: Matrix, means: Array) -> Array:
        """A quadratic in the mean, or a Ricker curve over a constant."""
        a, b, c = thetas.T[VARIANCE:FIRST_SIZES, :, None, None]
        value = (
            a + b * means + c * means**2
            if self.quadratic
            else means * np.exp(a - np.exp(b) * means) + np.exp(c)
        )
        return np.maximum(value, self.least_variance)

    def moments(self, thetas: Matrix) -> tuple[Array, Array]:
        """The mean and variance, by row of parameters, month and cohort."""
        log_k, l_inf, cosine, sine = thetas.T[:VARIANCE, :, None, None]
        starts = self.times[np.searchsorted(self.years, self.years)][:, None]
        first = thetas[:, FIRST_SIZES + self.years, None]
        means = mean_size(
            starts, self.times[:, None] + self.ages, first, l_inf, np.exp(log_k), cosine, sine
        )
        return means, self.variance(thetas, means)

    def update(self, theta: Array, shares: Matrix) -> tuple[float, Array, Matrix]:
        """The log likelihood here, and a point where it is no lower.

        The minoriser is maximised in the shares, and climbed by a step of scoring in the rest.
        """
        means, variances = self.moments(theta + np.vstack([0 * theta, 1e-7 * self._free]))
        mean, variance = means[0], variances[0]
        gaps = self.sizes - mean.T[:, self.month]
        heights = (shares / np.sqrt(2 * np.pi * variance)).T[:, self.month] * np.exp(
            gaps**2 * (-0.5 / variance).T[:, self.month]
        ) + 1e-300
        density = heights.sum(axis=0)
        members = heights * (self.counts / density)
        edges = np.searchsorted(self.month, np.arange(self.times.size))
        n, total, squares = (
            np.add.reduceat(members * x, edges, axis=1).T for x in (1, gaps, gaps**2)
        )

        def minoriser(m: Matrix, v: Matrix) -> float:
            return -float(
                (n * np.log(v) + (squares - 2 * total * (m - mean) + n * (m - mean) ** 2) / v).sum()
            )

        by_mean, by_variance = (
            (x[1:] - x[0]).reshape(len(self._free), -1) / 1e-7 for x in (means, variances)
        )
        score = (
            by_mean @ (total / variance).ravel()
            + by_variance @ ((squares / variance - n) / (2 * variance)).ravel()
        )
        information = (by_mean * (n / variance).ravel()) @ by_mean.T + (
            by_variance * (n / (2 * variance**2)).ravel()
        ) @ by_variance.T
        scale, now = np.diag(np.diag(information) + 1e-6), minoriser(mean, variance)
        for damping in (1e-9, 1e-5, 1e-3, 0.1, 10, 1e3):
            trial = self.bounded(
                theta + np.linalg.solve(information + damping * scale, score) @ self._free
            )
            if minoriser(*(x[0] for x in self.moments(trial[None]))) >= now:
                theta = trial
                break
        return float(self.counts @ np.log(density)), theta, n / n.sum(axis=1, keepdims=True)

    def bounded(self, theta: Array) -> Array:
        theta = np.clip(theta, *self.limits)
        if self.peak is not None:
            theta[COSINE : SINE + 1] = self.peak * max(
                float(self.peak @ theta[COSINE : SINE + 1]), 0
            )
        return theta

    def solve(
        self, theta: Array, shares: Matrix | None = None, cycles: int = MOST_CYCLES
    ) -> Solution:
        """Each two updates are extrapolated, and the leap is kept only if it climbs further."""
        theta, path = self.bounded(theta), list[float]()
        shares = np.full((self.times.size, 3), 1 / 3) if shares is None else shares
        for _ in range(cycles):
            before, *first = self.update(theta, shares)
            after, *second = self.update(*first)
            path += [before, after]
            if converged := len(path) > 4 and path[-1] - path[-5] < TOLERANCE:
                break
            x, y, z = (np.append(t, s) for t, s in ((theta, shares), first, second))
            step, bend = y - x, z - 2 * y + x
            reach, (theta, shares) = (
                min(float(np.linalg.norm(step) / (np.linalg.norm(bend) + 1e-300)), 1e3),
                second,
            )
            for length in (reach, reach**0.5) * (reach > 1):
                leap = x + 2 * length * step + length**2 * bend
                mix = np.maximum(leap[theta.size :].reshape(-1, 3), shares / 10)
                value, *landed = self.update(
                    self.bounded(leap[: theta.size]), mix / mix.sum(axis=1, keepdims=True)
                )
                if value >= after:
                    theta, shares = landed
                    break
        return Solution(theta, shares, path, converged)

    def starts(self) -> list[Array]:
        """Slow and fast growth, in each season, from small and from middling juveniles."""

        def quantile(chosen: Flags, share: float) -> float:
            return float(
                np.quantile(
                    self.sizes[chosen], share, weights=self.counts[chosen], method="inverted_cdf"
                )
            )

        firsts, top = np.unique(self.years, return_index=True)[1], quantile(self.counts > 0, 0.9)
        spread = [0.004, 0, 0] if self.quadratic else [-4, 0.5, -6.5]
        seasons = (
            [(0.5, 0), (-0.5, 0), (0, 0.5), (0, -0.5)] if self.peak is None else [0.5 * self.peak]
        )
        return [
            np.array(
                [
                    np.log(k),
                    top * ratio,
                    *(k * np.array(season)),
                    *spread,
                    *(quantile(self.month == m, share) for m in firsts),
                ]
            )
            for k, ratio in ((0.5, 1.2), (1.3, 1.0))
            for share in (0.12, 0.4)
            for season in seasons
        ]

    def optima(self) -> list[Solution]:
        """From the most promising starts, the best first."""
        tried = sorted(
            (self.solve(theta, cycles=8) for theta in self.starts()), key=lambda s: -s.path[-1]
        )
        return sorted((self.solve(s.theta, s.shares) for s in tried[:4]), key=lambda s: -s.path[-1])
