"""The delay-difference model behind the model protocol."""

from collections.abc import Sequence

import numpy as np

from analysis.arrays import Array, Matrix
from analysis.biology.stock_recruit import steepness, stock_recruit_curve
from analysis.compiled import Objective
from analysis.inputs.assessment import Assessment
from analysis.inputs.economics import Rules
from analysis.models.delay_difference import layout
from analysis.models.delay_difference.objective import (
    TERMS,
    Population,
    evaluate,
    objective,
    populate,
    scarcity,
)
from analysis.models.delay_difference.settings import DelayDifferenceSettings
from analysis.models.delay_difference.stocks import Batch, DelayDifferenceStocks, catch_and_stock
from analysis.models.observations import compared, observations_by_step, with_observations
from analysis.models.protocol import HARVEST_CAP, Comparison, Takings, Trajectory


class DelayDifference:
    def __init__(self, assessment: Assessment[DelayDifferenceSettings]) -> None:
        self._assessment = assessment
        self._observations = rows = observations_by_step(assessment)
        self._series = list(rows.name[rows.kind == "index"].unique())
        self._growth = assessment.settings.growth
        self._data = layout.lay_out(assessment, rows)
        self.objective = Objective(objective, self._data)
        self.scarcity = Objective(scarcity, self._data)

    def trajectory(self, theta: Array) -> Trajectory:
        population = populate(self._data, theta)
        fit = evaluate(self._data, theta, population)
        rates, history = population.rates, population.history
        biomass = self._by_year(history.biomass).mean(axis=1)
        unfished = _unfished_biomass(population)
        spawning = history.spawners / rates.unfished_spawners
        annual = {
            "depletion": biomass / unfished,
            "biomass_t": biomass / 1000,
            "spawning_ratio": spawning[1:],
            "parent_spawning_ratio": spawning[:-1],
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
        return Trajectory(annual, seasonal, quantities)

    def compare(self, theta: Array) -> Comparison:
        population = populate(self._data, theta)
        fit, rows = evaluate(self._data, theta, population), self._observations
        rates, history = population.rates, population.history
        capped = (self._by_year(history.demand) > HARVEST_CAP).any(axis=1)
        spawning = history.spawners / rates.unfished_spawners
        return Comparison(
            compared(rows, fit.residuals, np.sqrt(fit.variance)),
            {name: term for name, term in zip(TERMS, fit.terms, strict=True) if term},
            np.array(self._assessment.years)[capped].tolist(),
            population.start_penalty == 0,
            stock_recruit_curve(rates.r0, rates.compensation, spawning),
        )

    def stocks(self, thetas: Matrix, rules: Rules | None = None) -> DelayDifferenceStocks:
        rows, states = [], []
        for theta in thetas:
            population = populate(self._data, theta)
            rows.append(
                (*population.rates, _unfished_biomass(population), self._pattern(population))
            )
            states.append(population.history.end)
        batch = Batch(*(np.array(column) for column in zip(*rows, strict=True)))
        catch = self._assessment.catch
        landed = catch.kg.sum(axis=2)
        recent = landed[:, landed.any(axis=0)][:, -len(self._assessment.recent_years) :].sum(axis=1)
        shares = dict(zip(catch.fleets, recent / recent.sum(), strict=True))
        return DelayDifferenceStocks(
            self._data, shares, batch, np.array(states), thetas[:, layout.SIGMA_R]
        )

    def takings(self, theta: Array, grades_kg: Sequence[float]) -> Takings:
        population, catch = populate(self._data, theta), self._assessment.catch
        rates, history = population.rates, population.history
        biomass = self._by_year(history.biomass)
        stock = catch_and_stock(biomass, np.array(rates.natural), self._fishing(population))[1]
        landed = (
            np.moveaxis(
                catch.kg.reshape(-1, *biomass.shape, 12 // biomass.shape[1]).sum(axis=3), 0, 2
            )
            / 1000
        )
        spawning = history.spawners[1:] / rates.unfished_spawners
        return Takings(catch.fleets, landed[..., None], stock[..., None] + 0 * landed, spawning)

    def simulate(
        self, theta: Array, rng: np.random.Generator
    ) -> Assessment[DelayDifferenceSettings]:
        fit = evaluate(self._data, theta, populate(self._data, theta))
        errors = rng.normal(0, np.sqrt(fit.variance))
        values = self._data.observed * np.exp(errors - fit.residuals)
        return with_observations(self._assessment, self._observations, values)

    def _by_year(self, by_step: Array) -> Matrix:
        return by_step.reshape(-1, self._assessment.steps_per_year)

    def _fishing(self, population: Population) -> Matrix:
        return -np.log1p(-np.minimum(self._by_year(population.history.demand), HARVEST_CAP))

    def _pattern(self, population: Population) -> Array:
        """The share of a year's fishing mortality in each step, for advice."""
        advice, fishing = self._assessment.settings.advice, self._fishing(population)
        if advice.fishing_by_month:
            return self._assessment.calendar.shares_by_step(advice.fishing_by_month, len(fishing.T))
        recent = fishing[fishing.any(axis=1)][-advice.recent_years :].sum(axis=0)
        if advice.fishing_pattern == "even" or not recent.any():
            return np.full(recent.size, 1 / recent.size)
        return recent / recent.sum()


def _unfished_biomass(population: Population) -> float:
    return population.rates.r0 * float(population.unfished.biomass.mean())
