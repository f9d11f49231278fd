"""The age-structured model behind the model protocol."""

from collections.abc import Sequence

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.core.compiled import Objective, Packed
from analysis.inputs.settings.economics import Rules
from analysis.models.age_structured.derived import log_derived
from analysis.models.age_structured.layout import lay_out
from analysis.models.age_structured.objective import (
    Addresses,
    Fit,
    Population,
    evaluate,
    objective,
    populate,
    scarcity,
)
from analysis.models.age_structured.parameters import LOG_R0, Q1, Q2, SELECTIVITY, SIGMA_R, XI, M
from analysis.models.age_structured.settings import Input
from analysis.models.age_structured.stocks import AgeStocks, Batch, by_size
from analysis.models.biology.stock_recruit import steepness, stock_recruit_curve
from analysis.models.derived import Likelihood
from analysis.models.protocol import HIGHEST_STEP_F, Comparison, Takings, Trajectory
from analysis.models.sized import schedules as sized
from analysis.models.sized.base import Observed, fishing_pattern, graded
from analysis.models.sized.curves import lay_out_curves
from analysis.models.sized.design import STATUS


class AgeStructured:
    """The model of one assessment. `theta` is always the whole parameter vector."""

    def __init__(self, assessment: Input) -> None:
        settings = assessment.settings
        self._assessment = assessment
        self._observed = Observed(assessment)
        self._fleets = list(settings.fleets)
        self._kg = sized.weights(settings).ravel()
        self._data, self._design = lay_out(assessment, self._observed)
        self._curves = lay_out_curves(settings, SELECTIVITY)

        data = Packed(self._data)
        curves = Packed(self._curves)
        design = Packed(self._design)
        addresses = Addresses(data=data.address, curves=curves.address, design=design.address)
        self.objective = Likelihood(
            objective, addresses, uses=(data, curves, design), log_derived=log_derived
        )
        self.scarcity = Objective(scarcity, addresses, uses=(data, curves, design))

    def trajectory(self, theta: Array) -> Trajectory:
        """The stock by year and by season, and the single numbers that are reported."""
        population, fit = self._evaluate(theta)
        history = population.history
        spawning_t = history.spawners[1:] / 1000
        depletion = history.spawners[1:] / history.spawners[0]
        exploitable_kg = self._by_year(history.alive @ population.seen[STATUS])
        annual = {
            "depletion": depletion,
            "spawning_ratio": depletion,
            "parent_spawning_ratio": depletion,  # a year's recruits come from its own spawners
            "biomass_t": spawning_t,
            "spawning_biomass_t": spawning_t,
            "exploitable_biomass_t": exploitable_kg.mean(axis=1) / 1000,
            "recruits": history.recruits,
            "recruitment_deviation": history.deviations,
            "fishing_mortality": self._by_year(history.f).sum(axis=(1, 2)),
        }
        seasonal = {
            "recruitment": history.shares[0],
            "catchability": np.exp(theta[[Q1, Q2]] @ self._data.waves),
        }
        quantities = {
            "unfished_biomass_t": history.spawners[0] / 1000,
            "r0": np.exp(theta[LOG_R0]),
            "steepness": steepness(np.exp(theta[XI])),
        }
        quantities |= self._observed.catchabilities(fit.indices.log_q)
        return Trajectory(
            annual=annual,
            seasonal=seasonal,
            quantities=quantities,
            by_step={},
            selectivity=self._observed.selectivities(population.selectivity),
        )

    def compare(self, theta: Array) -> Comparison:
        """The predictions beside the observations, and the terms of the objective."""
        population, fit = self._evaluate(theta)
        history = population.history
        curve = stock_recruit_curve(
            r0=np.exp(theta[LOG_R0]),
            compensation=np.exp(theta[XI]),
            spawning=history.spawners / history.spawners[0],
        )
        return self._observed.comparison(
            residuals=fit.indices.residuals,
            sd=np.sqrt(fit.indices.variance),
            index_term=fit.indices.objective,
            sizes=fit.samples,
            recruitment_term=fit.recruitment,
            catch_penalty=fit.penalty,
            capped=np.asarray(self._by_year(history.f == HIGHEST_STEP_F).any(axis=(1, 2))),
            stock_recruit=curve,
            counted_catch_t=self._counted_catch_t(theta),
        )

    def stocks(self, thetas: Matrix, rules: Rules | None = None) -> AgeStocks:
        """The stock at the end of the data, under each row of `thetas`.

        `rules` change what may be kept from then on.
        """
        retained = sized.retained_last(self._assessment, rules)
        unfished_spawners = []
        shares = []
        kept = []
        patterns = []
        numbers = []
        for theta in thetas:
            population = self._populate(theta)
            history = population.history
            selected_and_kept = population.selectivity[: len(self._fleets)] * retained
            unfished_spawners.append(history.spawners[0])
            shares.append(history.shares[0])
            kept.append(selected_and_kept[:, : self._kg.size])  # without the padding
            patterns.append(fishing_pattern(self._assessment, self._by_year(history.f)))
            numbers.append(history.numbers[-1].copy())  # a view would keep every step in memory

        batch = Batch(
            r0=np.exp(thetas[:, LOG_R0]),
            compensation=np.exp(thetas[:, XI]),
            unfished_spawners=np.array(unfished_spawners),
            natural=np.outer(thetas[:, M], self._data.mortality),
            shares=np.array(shares),
            taken=np.array([self._by_age(row) for row in kept]),
            weight=np.array([self._by_age(row * self._kg) for row in kept]),
            kept=np.array(kept),
            pattern=np.array(patterns),
        )
        sd = thetas[:, SIGMA_R].copy()
        return AgeStocks(
            data=self._data,
            fleets=self._fleets,
            kg=list(self._kg),
            batch=batch,
            numbers=np.array(numbers),
            recruitment_sd=sd,
            recruitment_bias=-0.5 * sd**2 * self._data.bias_shares.max(initial=0),
        )

    def takings(self, theta: Array, grades_kg: Sequence[float]) -> Takings:
        """The catch and the available stock of every year assessed, by step and fleet.

        `grades_kg` are the weights of an animal that divide one grade of the catch from the next.
        """
        population = self._populate(theta)
        history = population.history
        fleet_views = self._data.first_view[:, None] + np.arange(len(self._fleets))
        kept = self._by_year(population.by_size[fleet_views])
        seen = by_size(self._data, self._by_year(history.alive), kept)
        return graded(
            fleets=self._fleets,
            weight=self._kg,
            grades_kg=grades_kg,
            caught=seen * self._by_year(history.f)[..., None],
            seen=seen,
            spawning=history.spawners[1:] / history.spawners[0],
        )

    def simulate(self, theta: Array, rng: np.random.Generator) -> Input:
        """The assessment with new observations, drawn from the model at the same dates."""
        _, fit = self._evaluate(theta)
        sd = np.sqrt(fit.indices.variance)
        return self._observed.drawn(fit.indices.residuals, sd, fit.samples, rng)

    def _populate(self, theta: Array) -> Population:
        return populate(self._data, self._curves, self._design, theta)

    def _evaluate(self, theta: Array) -> tuple[Population, Fit]:
        population = self._populate(theta)
        return population, evaluate(self._data, self._design, theta, population)

    def _counted_catch_t(self, theta: Array) -> Array | float:
        """The weight, by year, of the catch that was given in numbers."""
        counted = np.isin(self._fleets, self._assessment.catch.counted_fleets)
        if not counted.any():
            return 0.0
        catch_t = self.takings(theta, grades_kg=()).catch_t
        return catch_t[:, :, counted].sum(axis=(1, 2, 3))

    def _by_age(self, by_fleet_and_size: Matrix) -> Matrix:
        """Average over the sizes at each age, from shape (fleets, sizes) to (fleets, cells)."""
        data = self._data
        fleets = len(self._fleets)
        sexes = data.sex_shares.size
        key = data.key.reshape(sexes, data.ages, -1)
        # The axes are fleet f, sex x, age a and size class l.
        means = np.einsum("xal,fxl->fxa", key, by_fleet_and_size.reshape(fleets, sexes, -1))
        return means.reshape(fleets, -1) * data.gear_ages[:fleets]

    def _by_year(self, by_step: np.ndarray) -> Array:
        """Split the first axis, of length years * steps, into years and steps."""
        return by_step.reshape(len(self._assessment.years), -1, *by_step.shape[1:])
