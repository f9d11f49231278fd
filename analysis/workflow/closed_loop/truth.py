"""The true stock of one replicate, which is fished and yields data year by year."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from analysis.advice.accounts import Market
from analysis.advice.baseline import Baseline
from analysis.advice.projections import f_for_catch
from analysis.core.arrays import Array
from analysis.fishery.monitoring import Programme
from analysis.inputs.settings.closed_loop import Truth
from analysis.models.protocol import Model, Setup
from analysis.workflow.base_fit.outputs import Outputs
from analysis.workflow.closed_loop.luck import Luck
from analysis.workflow.closed_loop.monitoring import Monitor, YearOfData


@dataclass(frozen=True)
class OperatingModel:
    """A fitted model that stands for the true stock, with all that its replicates share.

    `baseline` centres its future recruitment, as in the projections. `programmes` are the sources
    of data that go on, and `distorted` the series among them that the `options` can distort.
    """

    name: str
    setup: Setup
    options: Truth
    drawn_from: Literal["posterior", "likelihood", "estimate"]
    baseline: Baseline
    autocorrelation: float
    programmes: tuple[Programme, ...]
    distorted: tuple[str, ...]


def past_deviations(model: Model, theta: Array) -> Array:
    """The fitted log deviations in recruitment by year, or in whatever else is random."""
    annual = model.trajectory(theta).annual
    none = np.zeros(annual["depletion"].size)
    return annual.get("recruitment_deviation", annual.get("process_error", none))


class TrueStock:
    """The stock under one parameter vector. `year` is the next that it will be fished in.

    `depletion` has every year so far. `catch_t`, `profit` and `data` have each simulated year,
    though `profit` needs economics and `data` is collected only if the stock `is_monitored`.
    """

    def __init__(
        self, truth: OperatingModel, model: Model, theta: Array, luck: Luck, *, is_monitored: bool
    ) -> None:
        assessment = truth.setup.assessment
        self.truth = truth
        self.stocks = model.stocks(theta[None])
        self.year = assessment.years[-1] + 1
        past = model.trajectory(theta).annual["depletion"]
        self.depletion = dict(zip(assessment.years, past.tolist(), strict=True))
        self.catch_t: dict[int, float] = {}
        self.profit: dict[int, float] = {}
        self.data: list[YearOfData] = []

        self._luck = luck
        self._first_year = self.year
        self._market: Market | None = None
        if assessment.settings.economics:
            self._market = Outputs(truth.setup, model).market(theta)
        self._monitor: Monitor | None = None
        if is_monitored:
            self._monitor = Monitor(
                truth.setup, model, theta, truth.programmes, truth.options, truth.distorted
            )

        # The run of good or bad years carries on from the last that was fitted.
        fitted_sd = self.stocks.recruitment_sd[0]
        last = past_deviations(model, theta)[-1] / fitted_sd if fitted_sd else 0.0
        self._normal = self._following(last)

    @property
    def deviation(self) -> float:
        """The log deviation in recruitment of the coming year."""
        options = self.truth.options
        fitted_sd = float(self.stocks.recruitment_sd[0])
        sd = fitted_sd if options.recruitment_sd is None else options.recruitment_sd

        # It is centred as in the projections. A model's own bias grows with the variance too.
        mean = -self.truth.baseline.share * sd**2 / 2
        if fitted_sd:
            mean += float(np.ravel(self.stocks.recruitment_bias)[0]) * (sd / fitted_sd) ** 2
        deviation = mean + sd * self._normal
        if poor := options.poor_recruitment:
            start = self._first_year + poor.after_years
            if start <= self.year < start + poor.years:
                deviation += math.log(poor.multiplier)
        return deviation

    def catch_at(self, f: float) -> float:
        """The tonnes that this fishing mortality would take in the coming year."""
        outcome, _ = self.stocks.advance(np.array([f]), np.array([self.deviation]))
        return float(outcome.catch_t[0])

    def fish(self, limit_t: float) -> float:
        """Live through the coming year under a catch limit, and return the tonnes reported.

        The fleet takes the limit with any error and unreported catch, or as much as it can.
        """
        options = self.truth.options
        sd = math.sqrt(math.log1p(options.catch_error_cv**2))
        error = math.exp(sd * self._luck.stream(self.year, "catch").normal() - sd**2 / 2)
        wanted_t = limit_t * error * (1 + options.unreported_catch)
        deviation = np.array([self.deviation])
        f = f_for_catch(self.stocks, wanted_t, deviation)

        if self._monitor:
            data = self._monitor.collect(self.stocks, f[0], deviation[0], self.year, self._luck)
            self.data.append(data)
        if self._market:
            takings = self.stocks.takings(f, deviation, self._market.settings.grades_kg)
            self.profit[self.year] = float(self._market.accounts(takings).profit.sum())
        outcome, self.stocks = self.stocks.advance(f, deviation)
        catch_t = float(outcome.catch_t[0])
        self.catch_t[self.year] = catch_t
        self.depletion[self.year] = float(outcome.depletion[0])

        self.year += 1
        self._normal = self._following(self._normal)
        return catch_t / (1 + options.unreported_catch)

    def _following(self, previous: float) -> float:
        """The coming year's standard normal deviation, given that of the year before."""
        rho = self.truth.autocorrelation
        fresh = self._luck.stream(self.year, "recruitment").normal()
        return rho * previous + math.sqrt(1 - rho**2) * fresh
