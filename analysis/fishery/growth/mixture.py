"""Three cohorts whose means follow the growth curve, fitted by the MM algorithm.

The model is that of Sumpton et al. (2015), Appendix 1. The parameters, `theta`, are ln k,
L-infinity, the seasonal cosine and sine, three for the variance, and the juveniles' mean in the
first month of each year. The four-parameter variance has its fourth at the very end. Sizes are in
units of the largest, near enough.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Flags, Integers, Matrix
from analysis.fishery.growth.curve import mean_size

LOG_K, L_INF, COSINE, SINE, VARIANCE = range(5)
FIRST_SIZES = VARIANCE + 3
SEASON = slice(COSINE, SINE + 1)
MOST_CYCLES = 300
TOLERANCE = 1e-5
_COHORTS = 3
_NUDGE = 1e-7
"""The step in a parameter by which the slopes of the moments are found."""
_DAMPINGS = (1e-9, 1e-5, 1e-3, 0.1, 10, 1e3)
_LOG_APPROACH = (-2.0, 7.0)
"""The limits of the variance's fourth parameter. At the upper one its second term is a constant."""


class Solution(NamedTuple):
    """Where a search for the maximum likelihood ended.

    `shares` are by month and cohort. `path` has the log likelihood after each update.
    """

    theta: Array
    shares: Matrix
    path: list[float]
    converged: bool


class _Point(NamedTuple):
    """The parameters, with each cohort's share of each month."""

    theta: Array
    shares: Matrix

    def flat(self) -> Array:
        """Join the parameters and the shares into one vector."""
        return np.append(self.theta, self.shares)


class _Members(NamedTuple):
    """Sums over the animals expected in each cohort. Every field is by month and cohort.

    `animals` is their number. `gaps` and `squares` sum their distances from `mean`, and the squares
    of those distances.
    """

    mean: Matrix
    animals: Matrix
    gaps: Matrix
    squares: Matrix

    def minoriser(self, mean: Matrix, variance: Matrix) -> float:
        """Give twice the members' normal log likelihood at these moments, less a constant."""
        shift = mean - self.mean
        squares = self.squares - 2 * self.gaps * shift + self.animals * shift**2
        return -float((self.animals * np.log(variance) + squares / variance).sum())


@dataclass(frozen=True)
class Mixture:
    """Monthly size samples, and the mixture of three normal cohorts that describes them.

    `times` and `years` are by month: the time in years, and which year's juveniles are being
    followed. `month`, `sizes` and `counts` are by distinct measurement, in order of month. `ages`
    has each cohort's age in years beyond the youngest's. `peak`, if given, is a unit vector along
    which the seasonal cosine and sine are held. The variance is `quadratic`, `four_parameter` or
    neither, as the method `variance` explains. `unit_mm` is the unit of `sizes`.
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
    four_parameter: bool = False
    unit_mm: float = 1.0

    @cached_property
    def limits(self) -> Matrix:
        """The lower and upper bound of each parameter, with shape (2, parameters)."""
        log_k = (-4, 2.5)
        l_inf = (0.3, 3)
        seasonal = (-20, 20)
        variance = (-1.0, 1.0) if self.quadratic else (-25.0, 3.0)
        first_size = (0, 1.2)
        bounds = [log_k, l_inf, seasonal, seasonal, variance, variance, variance]
        bounds += [first_size] * (self.years.max() + 1)
        if self.four_parameter:
            bounds.append(_LOG_APPROACH)
        return np.array(bounds).T

    @cached_property
    def _free(self) -> Matrix:
        """The directions in which the parameters may move."""
        directions = np.eye(self.limits.shape[1])
        if self.peak is None:
            return directions
        directions[COSINE, SEASON] = self.peak
        return np.delete(directions, SINE, axis=0)

    def variance(self, thetas: Matrix, means: Array) -> Array:
        """Give the variance of size in cohorts with these means, for each row of parameters.

        For a mean of m mm, the variance in square millimetres is one of these:

            quadratic         a + b m + c m^2
            four-parameter    a m exp(-b m) + exp(c (1 - exp(-d m)))
            otherwise         a m exp(-b m) + exp(c)

        The second is that of Appendix 1, and the third is its limit as d grows. The parameters are
        held on scales that suit the search, which `variance_parameters` undoes. The result is in
        the square of the unit of `sizes`, and is never under `least_variance`.
        """
        first, second, third = thetas.T[VARIANCE:FIRST_SIZES, :, None, None]
        if self.quadratic:
            return np.maximum(first + second * means + third * means**2, self.least_variance)
        hump = means * np.exp(first - np.exp(second) * means)
        log_level = third
        if self.four_parameter:
            # The level moves from one square millimetre, at a mean of nothing, to exp(third).
            log_start = -2 * np.log(self.unit_mm)
            still_to_go = np.exp(-np.exp(thetas[:, -1, None, None]) * means)
            log_level = third + (log_start - third) * still_to_go
        return np.maximum(hump + np.exp(log_level), self.least_variance)

    def variance_parameters(self, theta: Array) -> dict[str, float]:
        """Give the a, b, c and any d of `variance`, for sizes in mm."""
        first, second, third = theta[VARIANCE:FIRST_SIZES]
        unit = self.unit_mm
        if self.quadratic:
            return {"a": first * unit**2, "b": second * unit, "c": third}
        values = {
            "a": np.exp(first) * unit,
            "b": np.exp(second) / unit,
            "c": third + 2 * np.log(unit),
        }
        if self.four_parameter:
            values["d"] = np.exp(theta[-1]) / unit
        return values

    def moments(self, thetas: Matrix) -> tuple[Array, Array]:
        """Give the mean and variance of size, each of shape (rows of `thetas`, months, cohorts)."""
        log_k, l_inf, cosine, sine = thetas.T[:VARIANCE, :, None, None]
        first_month = np.searchsorted(self.years, self.years)
        start = self.times[first_month][:, None]
        end = self.times[:, None] + self.ages
        first_size = thetas[:, FIRST_SIZES + self.years, None]
        means = mean_size(start, end, first_size, l_inf, np.exp(log_k), cosine, sine)
        return means, self.variance(thetas, means)

    def update(self, theta: Array, shares: Matrix) -> tuple[float, Array, Matrix]:
        """Take one step of the MM algorithm from `theta` and the `shares` by month and cohort.

        Returns the log likelihood here, and the parameters and shares of a point where it is no
        lower. The minoriser is maximised in the shares, and climbed by a step of scoring in the
        rest.
        """
        # 1. Find the moments here, in row 0, and after a nudge in each free direction.
        means, variances = self.moments(theta + np.vstack([0 * theta, _NUDGE * self._free]))

        # 2. Share the animals among the cohorts, which sets the minoriser.
        log_likelihood, members = self._members(means[0], variances[0], shares)

        # 3. Take a scoring step, damping it more and more until the minoriser does not fall.
        score, information = self._scoring(members, means, variances)
        scale = np.diag(np.diag(information) + 1e-6)
        before = members.minoriser(means[0], variances[0])
        for damping in _DAMPINGS:
            step = np.linalg.solve(information + damping * scale, score) @ self._free
            trial = self.bounded(theta + step)
            trial_means, trial_variances = self.moments(trial[None])
            if members.minoriser(trial_means[0], trial_variances[0]) >= before:
                theta = trial
                break

        # 4. Give each cohort the share of its month that it was expected to hold.
        shares = members.animals / members.animals.sum(axis=1, keepdims=True)
        return log_likelihood, theta, shares

    def _members(self, mean: Matrix, variance: Matrix, shares: Matrix) -> tuple[float, _Members]:
        """Give the log likelihood, and share each measurement among the cohorts by Bayes' rule.

        The arguments are by month and cohort. The arrays within are by cohort and measurement.
        """
        gaps = self.sizes - mean.T[:, self.month]
        peaks = (shares / np.sqrt(2 * np.pi * variance)).T[:, self.month]
        heights = peaks * np.exp(gaps**2 * (-0.5 / variance).T[:, self.month]) + 1e-300
        density = heights.sum(axis=0)
        animals = heights * (self.counts / density)
        month_starts = np.searchsorted(self.month, np.arange(self.times.size))

        def by_month(values: Matrix) -> Matrix:
            return np.add.reduceat(values, month_starts, axis=1).T

        members = _Members(
            mean=mean,
            animals=by_month(animals),
            gaps=by_month(animals * gaps),
            squares=by_month(animals * gaps**2),
        )
        return float(self.counts @ np.log(density)), members

    def _scoring(self, members: _Members, means: Array, variances: Array) -> tuple[Array, Matrix]:
        """Give the members' score and Fisher information in the free directions.

        Row 0 of `means` and `variances` is at the present parameters, and each later row is after
        a nudge in one direction. One normal observation has an information of 1 / v about its
        mean, and 1 / (2 v^2) about its variance v.
        """
        count = members.animals
        variance = variances[0]
        mean_slopes = (means[1:] - means[0]).reshape(len(self._free), -1) / _NUDGE
        variance_slopes = (variances[1:] - variance).reshape(len(self._free), -1) / _NUDGE

        mean_score = (members.gaps / variance).ravel()
        variance_score = ((members.squares / variance - count) / (2 * variance)).ravel()
        score = mean_slopes @ mean_score + variance_slopes @ variance_score

        from_means = (mean_slopes * (count / variance).ravel()) @ mean_slopes.T
        from_variances = (variance_slopes * (count / (2 * variance**2)).ravel()) @ variance_slopes.T
        return score, from_means + from_variances

    def bounded(self, theta: Array) -> Array:
        """Bring the parameters within their limits, and the seasonal terms onto any `peak`."""
        lower, upper = self.limits
        theta = np.clip(theta, lower, upper)
        if self.peak is not None:
            amplitude = max(float(self.peak @ theta[SEASON]), 0)
            theta[SEASON] = self.peak * amplitude
        return theta

    def solve(
        self, theta: Array, shares: Matrix | None = None, cycles: int = MOST_CYCLES
    ) -> Solution:
        """Climb from a starting point until the log likelihood stops rising.

        Each cycle makes two updates, and then tries to leap further along their path.
        """
        if shares is None:
            shares = np.full((self.times.size, _COHORTS), 1 / _COHORTS)
        point = _Point(self.bounded(theta), shares)
        path: list[float] = []
        for _ in range(cycles):
            before, first = self._updated(point)
            after, second = self._updated(first)
            path += [before, after]
            converged = len(path) > 4 and path[-1] - path[-5] < TOLERANCE
            if converged:
                break
            point = self._leap(point, first, second, to_match=after)
        return Solution(theta=point.theta, shares=point.shares, path=path, converged=converged)

    def _updated(self, point: _Point) -> tuple[float, _Point]:
        """Give the log likelihood at a point, and the point that one update leads to."""
        log_likelihood, theta, shares = self.update(point.theta, point.shares)
        return log_likelihood, _Point(theta, shares)

    def _leap(self, start: _Point, first: _Point, second: _Point, to_match: float) -> _Point:
        """Extrapolate two updates along the parabola start + 2 length step + length^2 bend.

        A length of 1 gives `second`, which is returned if neither a long leap nor a shorter one
        reaches a log likelihood of `to_match`.
        """
        step = first.flat() - start.flat()
        bend = second.flat() - 2 * first.flat() + start.flat()
        reach = min(float(np.linalg.norm(step) / (np.linalg.norm(bend) + 1e-300)), 1e3)
        if reach > 1:
            for length in (reach, reach**0.5):
                leap = start.flat() + 2 * length * step + length**2 * bend
                theta, shares = np.split(leap, [start.theta.size])
                shares = np.maximum(shares.reshape(-1, _COHORTS), second.shares / 10)
                trial = _Point(self.bounded(theta), shares / shares.sum(axis=1, keepdims=True))
                log_likelihood, landed = self._updated(trial)
                if log_likelihood >= to_match:
                    return landed
        return second

    def starts(self) -> list[Array]:
        """List starting points: slow and fast growth, in each season, from two juvenile sizes."""

        def quantile(chosen: Flags, share: float) -> float:
            size = np.quantile(
                self.sizes[chosen], share, weights=self.counts[chosen], method="inverted_cdf"
            )
            return float(size)

        _, first_months = np.unique(self.years, return_index=True)
        large = quantile(self.counts > 0, 0.9)
        variance = [0.004, 0, 0] if self.quadratic else [-4, 0.5, -6.5]
        fourth = [1.0] if self.four_parameter else []
        if self.peak is None:
            seasons = np.array([(0.5, 0), (-0.5, 0), (0, 0.5), (0, -0.5)])
        else:
            seasons = np.array([0.5 * self.peak])

        starts = []
        for k, l_inf in ((0.5, 1.2 * large), (1.3, large)):
            for share in (0.12, 0.4):
                first_sizes = [quantile(self.month == month, share) for month in first_months]
                for season in seasons:
                    growth = [np.log(k), l_inf, *(k * season)]
                    starts.append(np.hstack([growth, variance, first_sizes, fourth]))
        return starts

    def optima(self) -> list[Solution]:
        """Try every start briefly, then solve from the four most promising. The best is first."""

        def misfit(solution: Solution) -> float:
            return -solution.path[-1]

        tried = sorted((self.solve(theta, cycles=8) for theta in self.starts()), key=misfit)
        solved = [self.solve(trial.theta, trial.shares) for trial in tried[:4]]
        if self.four_parameter:
            # Its limit is the Ricker form, so a search from that form's best can only do better.
            simpler = replace(self, four_parameter=False).optima()[0]
            solved.append(self.solve(np.append(simpler.theta, _LOG_APPROACH[1]), simpler.shares))
        return sorted(solved, key=misfit)
