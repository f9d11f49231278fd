"""The age-structured model behind the model protocol."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.core.arrays import Array, Cube, Matrix
from analysis.core.compiled import Objective, Packed
from analysis.inputs.settings.economics import Rules
from analysis.models.age_structured.cautions import cautions
from analysis.models.age_structured.derived import log_derived
from analysis.models.age_structured.layout import lay_out, lay_out_ages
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
from analysis.models.age_structured.settings import AgeSelectivity, Input
from analysis.models.age_structured.stocks import AgeStocks, Batch, by_size
from analysis.models.biology.stock_recruit import steepness, stock_recruit_curve
from analysis.models.derived import Likelihood
from analysis.models.protocol import HIGHEST_STEP_F, Comparison, Takings, Trajectory
from analysis.models.sized import schedules as sized
from analysis.models.sized.age_samples import age_records, age_samples
from analysis.models.sized.base import Observed, fishing_pattern, graded, redrawn
from analysis.models.sized.compositions import fitted_sample
from analysis.models.sized.curves import lay_out_curves
from analysis.models.sized.design import STATUS
from analysis.models.sized.fates import (
    discard_series,
    fates,
    follows_discards,
    future_period,
    past_periods,
)


class AgeStructured:
    """The model of one assessment. `theta` is always the whole parameter vector."""

    def __init__(self, assessment: Input) -> None:
        settings = assessment.settings
        self._assessment = assessment
        self._observed = Observed(assessment)
        self._fleets = list(settings.fleets)
        self._kg = sized.weights(settings).ravel()
        self._age_samples = age_samples(assessment)
        self._ages = lay_out_ages(assessment, self._age_samples, self._observed.views)
        self._data, self._design = lay_out(assessment, self._observed)
        self._curves = lay_out_curves(settings, SELECTIVITY, assessment.years)
        self._periods, self._period = past_periods(assessment)
        self._follows_discards = follows_discards(assessment)
        self._selects_by_age = any(
            gear.age_curve(sex) != AgeSelectivity()
            for gear in settings.age_gears.values()
            for sex in settings.biology.sexes
        )

        data = Packed(self._data)
        curves = Packed(self._curves)
        design = Packed(self._design)
        ages = Packed(self._ages)
        packed = (data, curves, design, ages)
        addresses = Addresses(
            data=data.address, curves=curves.address, design=design.address, ages=ages.address
        )
        self.objective = Likelihood(objective, addresses, uses=packed, log_derived=log_derived)
        self.scarcity = Objective(scarcity, addresses, uses=packed)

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
            "recruitment_deviation": history.deviations[self._data.early_years :],
            "fishing_mortality": self._by_year(history.f).sum(axis=(1, 2)),
        }
        if self._follows_discards:
            annual |= self._discard_series(population)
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
            retention=self._observed.retention_curves(population.selectivity),
            age_selectivity=self._age_selectivities(population),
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
        comparison = self._observed.comparison(
            residuals=fit.indices.residuals,
            sd=np.sqrt(fit.indices.variance),
            index_term=fit.indices.objective,
            sizes=fit.samples,
            recruitment_term=fit.recruitment,
            catch_penalty=fit.penalty,
            capped=np.asarray(self._by_year(history.f == HIGHEST_STEP_F).any(axis=(1, 2))),
            stock_recruit=curve,
            counted_catch_t=self._counted_catch_t(theta),
            start_is_viable=history.initial_penalty == 0,
            checks=cautions(self._assessment),
            discarded=fit.discards,
        )
        terms = {
            "Age compositions": fit.ages.objective,
            "Initial catch": history.initial_term,
            "Initial state penalty": history.initial_penalty,
        }
        fitted = zip(self._age_samples, fit.ages.predicted, fit.ages.sizes, strict=True)
        return comparison._replace(
            components=comparison.components | {name: x for name, x in terms.items() if x},
            age_compositions=[
                fitted_sample(self._assessment, sample, predicted, size, self._ages.weight)
                for sample, predicted, size in fitted
            ],
        )

    def stocks(self, thetas: Matrix, rules: Rules | None = None) -> AgeStocks:
        """The stock at the end of the data, under each row of `thetas`.

        `rules` change what may be kept from then on.
        """
        future = future_period(self._assessment, sized.retained_last(self._assessment, rules))
        gears = len(self._assessment.settings.gears)
        unfished_spawners = []
        shares = []
        by_fate = []
        by_age = []
        patterns = []
        numbers = []
        for theta in thetas:
            population = self._populate(theta)
            history = population.history
            unfished_spawners.append(history.spawners[0])
            shares.append(history.shares[0])
            by_fate.append(fates(future, population.selectivity))
            by_age.append(population.by_age[:gears])
            patterns.append(fishing_pattern(self._assessment, self._by_year(history.f)))
            numbers.append(history.numbers[-1].copy())  # a view would keep every step in memory

        # Each fate is by row, fleet and size, without the one period and the padding.
        kept, released, dead = np.swapaxes(by_fate, 0, 1)[:, :, 0, :, : self._kg.size].copy()
        fleets_by_age = np.array(by_age)[:, : len(self._fleets)]
        batch = Batch(
            r0=np.exp(thetas[:, LOG_R0]),
            compensation=np.exp(thetas[:, XI]),
            unfished_spawners=np.array(unfished_spawners),
            natural=np.outer(thetas[:, M], self._data.mortality),
            shares=np.array(shares),
            taken=self._mean_by_age(dead) * fleets_by_age,
            weight=self._mean_by_age(kept * self._kg) * fleets_by_age,
            kept=kept,
            pattern=np.array(patterns),
            released=released,
            by_age=np.array(by_age),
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
            is_aged=bool(self._age_samples),
        )

    def takings(self, theta: Array, grades_kg: Sequence[float]) -> Takings:
        """The catch and the available stock of every year assessed, by step and fleet.

        `grades_kg` are the weights of an animal that divide one grade of the catch from the next.
        """
        population = self._populate(theta)
        history = population.history
        landed = fates(self._periods, population.selectivity).landed
        seen = by_size(
            self._data,
            alive=self._by_year(history.alive),
            kept=self._by_year(landed[self._period]),
            by_age=self._by_year(self._fleets_by_age(population)[self._period]),
        )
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
        drawn = self._observed.drawn(fit.indices.residuals, sd, fit.samples, rng, fit.discards)
        setting = self._assessment.settings.age_compositions
        if not (setting and self._age_samples):
            return drawn
        samples = redrawn(self._age_samples, fit.ages, setting.added_proportion, rng)
        return replace(drawn, ages=age_records(samples, setting))

    def _populate(self, theta: Array) -> Population:
        return populate(self._data, self._curves, self._design, theta)

    def _evaluate(self, theta: Array) -> tuple[Population, Fit]:
        population = self._populate(theta)
        return population, evaluate(self._data, self._design, theta, population, self._ages)

    def _counted_catch_t(self, theta: Array) -> Array | float:
        """The weight, by year, of the catch that was given in numbers."""
        counted = np.isin(self._fleets, self._assessment.catch.counted_fleets)
        if not counted.any():
            return 0.0
        catch_t = self.takings(theta, grades_kg=()).catch_t
        return catch_t[:, :, counted].sum(axis=(1, 2, 3))

    def _age_selectivities(self, population: Population) -> dict[str, Array]:
        """Each selectivity by whole years of age, or none if no gear has one."""
        if not self._selects_by_age:
            return {}
        curves = self._observed.selectivities(population.by_age, points=self._data.ages)
        return {name: curve[:: self._assessment.steps_per_year] for name, curve in curves.items()}

    def _discard_series(self, population: Population) -> dict[str, Array]:
        """The weight that is released in each year, and the part of it that dies."""
        history = population.history
        released = fates(self._periods, population.selectivity).released
        annual_kg = []
        for shares in (released, released * self._periods.discard_mortality):
            kg = self._mean_by_age(shares[..., : self._kg.size] * self._kg)
            kg *= self._fleets_by_age(population)
            # The axes are step t, fleet f and cell c.
            by_step = np.einsum("tf,tc,tfc->t", history.f, history.alive, kg[self._period])
            annual_kg.append(self._by_year(by_step).sum(axis=1))
        return discard_series(*annual_kg)

    def _fleets_by_age(self, population: Population) -> Cube:
        """Selectivity by age, of shape (periods, fleets, cells)."""
        return population.by_age[self._periods.rows.reshape(-1, len(self._fleets))]

    def _mean_by_age(self, by_fleet_and_size: Cube) -> Cube:
        """Average over the sizes at each age, from shape (rows, fleets, sizes) to that of cells."""
        data = self._data
        rows, fleets, _ = by_fleet_and_size.shape
        sexes = data.sex_shares.size
        key = data.key.reshape(sexes, data.ages, -1)
        by_sex = by_fleet_and_size.reshape(rows, fleets, sexes, -1)
        # The axes are row r, fleet f, sex x, age a and size class l.
        means = np.einsum("xal,rfxl->rfxa", key, by_sex, order="C")
        return means.reshape(rows, fleets, -1)

    def _by_year(self, by_step: np.ndarray) -> Array:
        """Split the first axis, of length years * steps, into years and steps."""
        return by_step.reshape(len(self._assessment.years), -1, *by_step.shape[1:])
