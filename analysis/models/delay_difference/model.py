"""The delay-difference model behind the model protocol."""

from collections.abc import Sequence

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.core.compiled import Hessian, Objective
from analysis.inputs.assessment import Assessment
from analysis.inputs.settings.economics import Rules
from analysis.models.biology.stock_recruit import steepness, stock_recruit_curve
from analysis.models.delay_difference import layout
from analysis.models.delay_difference.curvature import effect_hessian
from analysis.models.delay_difference.derived import log_derived
from analysis.models.delay_difference.objective import TERMS, evaluate, objective, scarcity
from analysis.models.delay_difference.population import Population, populate
from analysis.models.delay_difference.settings import DelayDifferenceSettings
from analysis.models.delay_difference.stocks import Batch, DelayDifferenceStocks, catch_and_stock
from analysis.models.derived import Likelihood
from analysis.models.observations import compared, observations_by_step, with_observations
from analysis.models.protocol import HARVEST_CAP, Comparison, Takings, Trajectory


class DelayDifference:
    """The model of one assessment. `theta` is always the whole parameter vector."""

    def __init__(self, assessment: Assessment[DelayDifferenceSettings]) -> None:
        rows = observations_by_step(assessment)
        self._assessment = assessment
        self._observations = rows
        self._series = list(rows.name[rows.kind == "index"].unique())
        self._growth = assessment.settings.growth
        self._data = layout.lay_out(assessment, rows)
        unpenalised = Likelihood(
            objective, self._data._replace(least_share=0.0), log_derived=log_derived
        )
        self.objective = Likelihood(
            objective, self._data, log_derived=log_derived, unpenalised=unpenalised
        )
        if self._data.deviation_kind == layout.RANDOM_DEVIATIONS:
            effects = len(assessment.settings.recruitment.years(assessment.years))
            for likelihood in (self.objective, unpenalised):
                likelihood.effect_hessian = Hessian(effect_hessian, likelihood, size=effects)
        self.scarcity = Objective(scarcity, self._data)

    def trajectory(self, theta: Array) -> Trajectory:
        """The stock by year and by season, and the single numbers that are reported."""
        population = populate(self._data, theta)
        fit = evaluate(self._data, theta, population)
        rates = population.rates
        history = population.history
        biomass = self._by_year(history.biomass).mean(axis=1)
        unfished = _unfished_biomass(population)
        spawning = history.spawners / rates.unfished_spawners
        annual = {
            "depletion": biomass / unfished,
            "biomass_t": biomass / 1000,
            "spawning_ratio": spawning[self._data.lag :],
            "parent_spawning_ratio": spawning[: -self._data.lag],
            "recruits": history.recruits,
            "recruitment_deviation": population.deviations,
            "fishing_mortality": self._fishing(population).sum(axis=1),
        }
        seasonal = {
            "recruitment": rates.shares,
            "spawning": 2 * self._data.spawning,
            "catchability": np.exp(fit.season[0]),
        }
        quantities = {
            "unfished_biomass_t": unfished / 1000,
            "r0": rates.r0,
            "steepness": steepness(rates.compensation),
            "rho": self._growth.rho,
            "weight_before_recruitment_kg": self._growth.before_recruitment,
            "weight_at_recruitment_kg": self._growth.at_recruitment,
        }
        for name, log_q in zip(self._series, fit.log_q, strict=True):
            quantities[f"catchability:{name}"] = 1000 * np.exp(log_q)
        return Trajectory(annual=annual, seasonal=seasonal, quantities=quantities)

    def compare(self, theta: Array) -> Comparison:
        """The predictions beside the observations, and the terms of the objective."""
        population = populate(self._data, theta)
        fit = evaluate(self._data, theta, population)
        rates = population.rates
        history = population.history
        capped = (self._by_year(history.demand) > HARVEST_CAP).any(axis=1)
        spawning = history.spawners / rates.unfished_spawners
        return Comparison(
            observations=compared(self._observations, fit.residuals, np.sqrt(fit.variance)),
            components={name: term for name, term in zip(TERMS, fit.terms, strict=True) if term},
            capped_years=np.array(self._assessment.years)[capped].tolist(),
            start_is_viable=population.start_penalty == 0,
            stock_recruit=stock_recruit_curve(rates.r0, rates.compensation, spawning),
        )

    def stocks(self, thetas: Matrix, rules: Rules | None = None) -> DelayDifferenceStocks:
        """The stock at the end of the data, under each row of `thetas`.

        `rules` change which sexes and sizes are kept, so they have no effect on this model.
        """
        rates = []
        unfished_biomass = []
        patterns = []
        states = []
        for theta in thetas:
            population = populate(self._data, theta)
            rates.append(population.rates)
            unfished_biomass.append(_unfished_biomass(population))
            patterns.append(self._pattern(population))
            end = population.history.end
            parents_to_come = population.history.spawners[-self._data.lag :]
            states.append([end.numbers, end.biomass, *parents_to_come])
        batch = Batch(
            r0=np.array([row.r0 for row in rates]),
            compensation=np.array([row.compensation for row in rates]),
            unfished_spawners=np.array([row.unfished_spawners for row in rates]),
            natural=np.array([row.natural for row in rates]),
            shares=np.array([row.shares for row in rates]),
            unfished_biomass=np.array(unfished_biomass),
            pattern=np.array(patterns),
        )
        return DelayDifferenceStocks(
            data=self._data,
            fleet_shares=self._fleet_shares(),
            batch=batch,
            states=np.array(states),
            recruitment_sd=thetas[:, layout.SIGMA_R],
        )

    def takings(self, theta: Array, grades_kg: Sequence[float]) -> Takings:
        """The catch and the available stock of every year assessed, by step and fleet.

        The model has no sizes, so the whole catch is of one grade.
        """
        population = populate(self._data, theta)
        rates = population.rates
        history = population.history
        biomass = self._by_year(history.biomass)
        _, stock = catch_and_stock(biomass, np.array(rates.natural), self._fishing(population))

        catch = self._assessment.catch
        years, steps = biomass.shape
        fleets = len(catch.fleets)
        kg_by_step = catch.kg.reshape(fleets, years, steps, -1).sum(axis=3)
        landed_t = kg_by_step.transpose(1, 2, 0) / 1000  # by year, step and fleet
        return Takings(
            fleets=catch.fleets,
            catch_t=landed_t[..., None],
            available_t=np.repeat(stock[..., None], fleets, axis=-1),
            spawning=history.spawners[self._data.lag :] / rates.unfished_spawners,
        )

    def simulate(
        self, theta: Array, rng: np.random.Generator
    ) -> Assessment[DelayDifferenceSettings]:
        """The assessment with new observations, drawn from the model at the same dates."""
        fit = evaluate(self._data, theta, populate(self._data, theta))
        errors = rng.normal(0, np.sqrt(fit.variance))
        values = self._data.observed * np.exp(errors - fit.residuals)
        return with_observations(self._assessment, self._observations, values)

    def _by_year(self, by_step: Array) -> Matrix:
        """Reshape from (years * steps,) to (years, steps)."""
        return by_step.reshape(-1, self._assessment.steps_per_year)

    def _fishing(self, population: Population) -> Matrix:
        """Fishing mortality per step, of shape (years, steps)."""
        harvest = np.minimum(self._by_year(population.history.demand), HARVEST_CAP)
        return -np.log1p(-harvest)

    def _fleet_shares(self) -> dict[str, float]:
        """Each fleet's share of the catch, over the most recent years that had any."""
        catch = self._assessment.catch
        landed = catch.kg.sum(axis=2)  # by fleet and year
        in_fished_years = landed[:, landed.any(axis=0)]
        recent = in_fished_years[:, -len(self._assessment.recent_years) :].sum(axis=1)
        return dict(zip(catch.fleets, recent / recent.sum(), strict=True))

    def _pattern(self, population: Population) -> Array:
        """The share of a year's fishing mortality in each step, for advice."""
        advice = self._assessment.settings.advice
        if advice.fishing_by_month:
            steps = self._assessment.steps_per_year
            return self._assessment.calendar.shares_by_step(advice.fishing_by_month, steps)
        fishing = self._fishing(population)
        fished_years = fishing[fishing.any(axis=1)]
        recent = fished_years[-advice.recent_years :].sum(axis=0)
        if advice.fishing_pattern == "even" or not recent.any():
            return np.full(recent.size, 1 / recent.size)
        return recent / recent.sum()


def _unfished_biomass(population: Population) -> float:
    """The unfished year's mean start-of-step biomass, in kg."""
    return population.rates.r0 * float(population.unfished.biomass.mean())
