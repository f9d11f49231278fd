"""The length-structured model behind the model protocol, which describes each public method."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Cube, Flags, Matrix
from analysis.core.compiled import Objective, Packed
from analysis.core.estimates import Check
from analysis.inputs.settings.economics import Rules
from analysis.models.biology.stock_recruit import steepness, stock_recruit_curve
from analysis.models.derived import Likelihood
from analysis.models.length_structured import fits
from analysis.models.length_structured.cautions import of_fit, of_settings
from analysis.models.length_structured.derived import log_derived
from analysis.models.length_structured.discards import discards, fleet_totals
from analysis.models.length_structured.layout import NOT_DRIVEN, NUMBERS, lay_out
from analysis.models.length_structured.objective import Addresses, objective, scarcity
from analysis.models.length_structured.population import Population, populate
from analysis.models.length_structured.recruitment import recruitment_term
from analysis.models.length_structured.schedules import Input
from analysis.models.length_structured.stocks import Batch, LengthStocks, shared_out
from analysis.models.length_structured.subsets import alone
from analysis.models.protocol import HARVEST_CAP, Comparison, Order, Takings, Trajectory
from analysis.models.sized.base import Observed, fishing_pattern, graded
from analysis.models.sized.design import STATUS
from analysis.models.sized.discard_fits import Discards
from analysis.models.sized.fates import (
    Periods,
    discard_series,
    fates,
    follows_discards,
    future_period,
)
from analysis.models.sized.fits import Samples, size_samples
from analysis.models.sized.own_rules import own_rules_series, rules_differ
from analysis.models.sized.schedules import kills_discards, retained_last

ORDER_NAMES = {"grow-then-fish": "Grow, then fish", "fish-then-grow": "Fish, then grow"}


class _Fit(NamedTuple):
    """The stock under one parameter vector, its `fits.views`, and its fit to the data."""

    population: Population
    seen: Matrix
    indices: fits.Abundance
    sizes: Samples
    discards: Discards


class LengthStructured:
    """The model of one assessment."""

    def __init__(self, assessment: Input) -> None:
        self._assessment = assessment
        self._settings = assessment.settings
        self._data = lay_out(assessment)
        self._warm_up_steps = self._data.warm_up * assessment.steps_per_year
        self._observed = Observed(assessment, offset=self._warm_up_steps)
        self._design = self._observed.design
        self._status_fleet = list(self._settings.fleets).index(self._settings.status_fleet)
        kept = self._data.retention[:, self._status_fleet]
        self._rules_differ = rules_differ(assessment, kept * self._data.weight)
        self._kills_discards = kills_discards(self._settings)
        self._follows_discards = follows_discards(assessment)

        data = Packed(self._data)
        design = Packed(self._design)
        where = Addresses(data=data.address, design=design.address)
        self.objective = Likelihood(objective, where, uses=(data, design), log_derived=log_derived)
        can_die = self._data.retention + self._data.discard_mortality
        fishes_spawners = (can_die * self._data.fecundity).any()
        self.scarcity = Objective(scarcity, where, uses=(data, design)) if fishes_spawners else None

    @cached_property
    def _lasting_cautions(self) -> list[Check]:
        return of_settings(self._assessment)

    def trajectory(self, theta: Array) -> Trajectory:
        data = self._data
        population = populate(data, theta)
        rates = population.rates
        history = population.history
        seen = fits.views(data, self._design, population)
        indices = fits.abundance(data, self._design, theta, population, seen)
        biomass = self._assessed(fits.mid_step(data, population, seen[STATUS]))
        unfished = _unfished_biomass(population, seen)
        spawners = history.spawners[data.warm_up :]
        _, recruitment_sd = recruitment_term(data, theta)
        annual = {
            "depletion": biomass.mean(axis=1) / unfished,
            "biomass_t": biomass.mean(axis=1) / 1000,
            "spawning_biomass_t": spawners[1:] / 1000,
            "spawning_ratio": spawners[1:] / rates.unfished_spawners,
            "parent_spawning_ratio": spawners[:-1] / rates.unfished_spawners,
            "recruits": history.recruits[data.warm_up :],
            "recruitment_deviation": population.deviations[data.warm_up :],
            "fishing_mortality": self._apical(population),
        }
        if self._rules_differ:
            annual |= self._by_own_rules(population)
        if self._follows_discards:
            released = population.shares.released
            annual |= discard_series(
                released_kg=self._annual_kg(population, released).sum(axis=1),
                dead_kg=self._annual_kg(population, released * data.discard_mortality).sum(axis=1),
            )
        seasonal = {
            "recruitment": rates.shares,
            "spawning": data.spawning,
            "catchability": np.exp(indices.season.values),
        }
        quantities = {
            "unfished_biomass_t": unfished / 1000,
            "unfished_spawning_biomass_t": rates.unfished_spawners / 1000,
            "r0": rates.r0,
            "steepness": steepness(rates.compensation),
            "recruitment_sd": recruitment_sd,
        }
        return Trajectory(
            annual=annual,
            seasonal=seasonal,
            quantities=quantities | self._observed.catchabilities(indices.scores.log_q),
            by_step={"depletion": biomass.ravel() / unfished},
            selectivity=self._observed.selectivities(population.selectivity),
            retention=self._observed.retention_curves(population.selectivity),
        )

    def compare(self, theta: Array) -> Comparison:
        fit = self._evaluate(theta)
        population = fit.population
        rates = population.rates
        scores = fit.indices.scores
        recruitment, recruitment_sd = recruitment_term(self._data, theta)
        capped = self._capped(population)
        capped_by_year = capped[self._warm_up_steps :].reshape(len(self._assessment.years), -1)
        spawning = population.history.spawners / rates.unfished_spawners
        biomass = fits.mid_step(self._data, population, fit.seen[STATUS])
        return self._observed.comparison(
            residuals=scores.residuals,
            sd=self._observed.error(scores.sd),
            index_term=scores.objective,
            sizes=fit.sizes,
            recruitment_term=recruitment,
            catch_penalty=population.penalty,
            capped=np.asarray(capped_by_year.any(axis=1)),
            start_is_viable=not capped[: self._warm_up_steps].any(),
            stock_recruit=stock_recruit_curve(rates.r0, rates.compensation, spawning),
            counted_catch_t=self._counted_kg(population) / 1000,
            checks=of_fit(self._assessment, biomass, recruitment_sd) + self._lasting_cautions,
            discarded=fit.discards,
        )

    def stocks(self, thetas: Matrix, rules: Rules | None = None) -> LengthStocks:
        future = future_period(self._assessment, retained_last(self._assessment, rules))
        each = [self._stock(theta, future) for theta in thetas]
        columns = {
            name: np.concatenate([getattr(stock.batch, name) for stock in each])
            for name in Batch._fields
        }
        return LengthStocks(
            data=self._data,
            fleets=list(self._settings.fleets),
            batch=Batch(**columns),
            numbers=np.concatenate([stock.numbers for stock in each]),
            spawners=np.concatenate([stock.spawners for stock in each]),
            recruitment_sd=np.concatenate([stock.recruitment_sd for stock in each]),
            catchability={
                fleet: np.exp(thetas[:, place])
                for fleet, place in zip(self._settings.fleets, self._data.driven, strict=True)
                if place != NOT_DRIVEN
            },
        )

    def simulate(self, theta: Array, rng: np.random.Generator) -> Input:
        fit = self._evaluate(theta)
        scores = fit.indices.scores
        errors = self._observed.error(scores.sd)
        return self._observed.drawn(scores.residuals, errors, fit.sizes, rng, fit.discards)

    def takings(self, theta: Array, grades_kg: Sequence[float]) -> Takings:
        data = self._data
        population = populate(data, theta)
        history = population.history
        shares = population.shares
        caught, seen = shared_out(
            numbers=self._assessed(history.numbers[:-1] * population.half_survival),
            taken=self._assessed(shares.landed[data.period]),
            rates=self._assessed(_harvest_rates(population)),
            dead=self._assessed(shares.dead[data.period]) if self._kills_discards else None,
        )
        spawning = history.spawners[data.warm_up + 1 :] / population.rates.unfished_spawners
        return graded(list(self._settings.fleets), data.weight, grades_kg, caught, seen, spawning)

    def orders(self) -> list[Order]:
        """This model beside its conserving twin, if growth comes first; and otherwise nothing."""
        if not self._data.grows_first:
            return []
        settings = self._settings.model_copy(update={"order": "fish-then-grow"})
        conserving = LengthStructured(replace(self._assessment, settings=settings))
        return [
            Order(
                name=ORDER_NAMES[model._settings.order],
                model=model,
                deaths_per_landing=model._deaths_per_landing,
            )
            for model in (self, conserving)
        ]

    def _deaths_per_landing(self, theta: Array, f: float) -> float:
        return self.stocks(theta[None]).deaths_per_landing(f)

    def _evaluate(self, theta: Array) -> _Fit:
        data = self._data
        population = populate(data, theta)
        seen = fits.views(data, self._design, population)
        return _Fit(
            population=population,
            seen=seen,
            indices=fits.abundance(data, self._design, theta, population, seen),
            sizes=size_samples(self._design, data.sexes, population.history.numbers, seen),
            discards=discards(data, self._design, population, seen),
        )

    def _stock(self, theta: Array, future: Periods) -> LengthStocks:
        """The stock at the end of the data under one vector, with the rules of the `future`."""
        data = self._data
        population = populate(data, theta)
        rates = population.rates
        seen = fits.views(data, self._design, population)
        shares = fates(future, population.selectivity)
        pattern = fishing_pattern(self._assessment, self._assessed(_fishing(population)))
        # F is that of the cell that meets the most.
        most_met = (pattern.sum(axis=0) @ shares.dead[0]).max()
        _, recruitment_sd = recruitment_term(data, theta)
        batch = Batch(
            r0=np.array([rates.r0]),
            compensation=np.array([rates.compensation]),
            unfished_spawners=np.array([rates.unfished_spawners]),
            unfished_biomass=np.array([_unfished_biomass(population, seen)]),
            half_survival=np.array([population.half_survival]),
            shares=np.array([rates.shares]),
            taken=shares.landed,
            status=np.array([seen[STATUS]]),
            pattern=np.array([pattern / most_met]),
            released=shares.released,
            dead=shares.dead,
            kills_discards=np.array([self._kills_discards]),
        )
        return LengthStocks(
            data=data,
            fleets=list(self._settings.fleets),
            batch=batch,
            numbers=np.array([population.history.numbers[-1]]),
            spawners=np.array([population.history.spawners[-1]]),
            recruitment_sd=np.array([recruitment_sd]),
        )

    def _by_own_rules(self, population: Population) -> dict[str, Array]:
        """The annual series of exploitable biomass under the rules in force in each step."""
        data = self._data
        landed = population.shares.landed[:, self._status_fleet]
        views = landed * data.weight * population.half_survival
        under_each = np.array([fits.mid_step(data, population, view) for view in views])
        biomass = under_each[data.period, np.arange(data.period.size)]
        first_view = views[data.period[self._warm_up_steps]]
        unfished = population.rates.r0 * float(population.unfished.mean(axis=0) @ first_view)
        return own_rules_series(self._assessed(biomass).mean(axis=1), unfished_kg=unfished)

    def _assessed(self, by_step: Array) -> Array:
        """An array whose first axis is steps, with that split into years and steps of the year.

        The warm-up is dropped.
        """
        shape = (-1, self._assessment.steps_per_year, *by_step.shape[1:])
        return by_step.reshape(shape)[self._data.warm_up :]

    def _capped(self, population: Population) -> Flags:
        """By step and fleet: whether the stock cannot supply a recorded catch."""
        short = self._data.catch > HARVEST_CAP * population.history.available
        return short & (self._data.driven == NOT_DRIVEN)

    def _apical(self, population: Population) -> Array:
        """Each year's fishing mortality on the sex and size that meets the most."""
        dead = population.shares.dead[self._data.period]
        by_cell = np.einsum("tf,tfj->tj", _fishing(population), dead)
        return self._assessed(by_cell).sum(axis=1).max(axis=1)

    def _annual_kg(self, population: Population, shares: Cube) -> Matrix:
        """By year and fleet: the weight of these `shares`, which are by period, fleet and cell."""
        per_animal = shares * self._data.weight * population.half_survival
        return self._assessed(fleet_totals(self._data, population, per_animal)).sum(axis=1)

    def _counted_kg(self, population: Population) -> Array:
        """By year, the weight that the fleets whose catch is in numbers, or not recorded, land."""
        unweighed = (self._data.unit == NUMBERS) | (self._data.driven != NOT_DRIVEN)
        if not unweighed.any():
            return np.zeros(len(self._assessment.years))
        return self._annual_kg(population, population.shares.landed)[:, unweighed].sum(axis=1)


def _harvest_rates(population: Population) -> Matrix:
    """The harvest rate u, by step and fleet."""
    fleets = population.history.available.shape[1]
    return population.history.products[:, [alone(fleet) for fleet in range(fleets)]]


def _fishing(population: Population) -> Matrix:
    """Fishing mortality -ln(1 - u), by step and fleet."""
    return -np.log1p(-_harvest_rates(population))


def _unfished_biomass(population: Population, seen: Matrix) -> float:
    """The unfished year's mean exploitable biomass, in kg."""
    return population.rates.r0 * float(population.unfished.mean(axis=0) @ seen[STATUS])
