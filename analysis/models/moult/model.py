"""The moult model behind the model protocol, which describes each public method."""

from collections.abc import Sequence

import numpy as np

from analysis.core.arrays import Array, Cube, Matrix
from analysis.core.compiled import Packed
from analysis.inputs.settings.economics import Rules
from analysis.models.derived import Likelihood
from analysis.models.moult import schedules
from analysis.models.moult.derived import log_derived
from analysis.models.moult.layout import lay_out
from analysis.models.moult.objective import FLEET, Addresses, Fit, evaluate, objective
from analysis.models.moult.parameters import LOG_RECRUITS, SELECTIVITY
from analysis.models.moult.settings import Input
from analysis.models.moult.stocks import Batch, MoultStocks
from analysis.models.protocol import HARVEST_CAP, Comparison, Takings, Trajectory
from analysis.models.sized.base import Observed, graded
from analysis.models.sized.curves import lay_out_curves
from analysis.models.sized.design import STATUS
from analysis.models.sized.fates import discard_series, fates, follows_discards, future_period
from analysis.models.sized.own_rules import own_rules_series, rules_differ
from analysis.models.sized.schedules import retained_last


class Moult:
    """The model of one assessment. It has no `scarcity`, as fishing cannot lower recruitment."""

    scarcity = None

    def __init__(self, assessment: Input) -> None:
        self._assessment = assessment
        self._settings = assessment.settings
        self._data = lay_out(assessment)
        self._curves = lay_out_curves(self._settings, SELECTIVITY, assessment.years)
        self._observed = Observed(assessment)
        kept_kg = self._data.retention[:, FLEET] * self._data.weight  # by period and cell
        self._rules_differ = rules_differ(assessment, kept_kg)
        self._follows_discards = follows_discards(assessment)

        data = Packed(self._data)
        curves = Packed(self._curves)
        design = Packed(self._observed.design)
        where = Addresses(data=data.address, curves=curves.address, design=design.address)
        self.objective = Likelihood(
            objective, where, uses=(data, curves, design), log_derived=log_derived
        )

    def trajectory(self, theta: Array) -> Trajectory:
        fit = self._evaluate(theta)
        history = fit.history
        mean = np.exp(theta[LOG_RECRUITS])
        unfished = _unfished_biomass(fit)
        biomass = history.numbers @ fit.seen[STATUS]
        spawning = self._spawning(fit)
        rates = _harvest_rates(fit)
        annual = {
            "depletion": biomass / unfished,
            "biomass_t": biomass / 1000,
            "total_biomass_t": history.numbers @ self._data.weight / 1000,
            "spawning_ratio": spawning,
            "parent_spawning_ratio": np.append(1, spawning[:-1]),
            "recruits": history.recruits,
            "recruitment_deviation": np.log(history.recruits / mean),
            "harvest_rate": rates,
            "fishing_mortality": -np.log1p(-rates),
        }
        if self._rules_differ:
            own_kg = self._selected(fit, fit.shares.landed) @ self._data.weight
            annual |= own_rules_series(own_kg, unfished_kg=own_kg[0])
        if self._follows_discards:
            released = rates[:, None] * self._selected(fit, fit.shares.released)
            dying = released * self._data.discard_mortality[FLEET]
            annual |= discard_series(released @ self._data.weight, dying @ self._data.weight)
        quantities = {"unfished_biomass_t": unfished / 1000, "mean_recruits": mean}
        biology = self._settings.biology
        if biology.reference_size_mm:
            size = np.array([biology.reference_size_mm])
            for sex, life in biology.sexes.items():
                quantities[f"intermoult_years:{sex}"] = schedules.intermoult_years(life, size)[0]
        return Trajectory(
            annual=annual,
            seasonal={},
            quantities=quantities | self._observed.catchabilities(fit.indices.log_q),
            selectivity=self._observed.selectivities(fit.selectivity),
            retention=self._observed.retention_curves(fit.selectivity),
        )

    def compare(self, theta: Array) -> Comparison:
        fit = self._evaluate(theta)
        counted_catch_t = np.zeros(len(self._assessment.years))
        if self._assessment.catch.counted_fleets:
            counted_catch_t = self.takings(theta, ()).catch_t.ravel()
        mean = np.exp(theta[LOG_RECRUITS])
        return self._observed.comparison(
            residuals=fit.indices.residuals,
            sd=self._observed.error(fit.indices.sd),
            index_term=fit.indices.objective,
            sizes=fit.samples,
            recruitment_term=fit.recruitment,
            catch_penalty=fit.history.penalty,
            capped=fit.history.demand > HARVEST_CAP,
            stock_recruit=(np.array([0.0, 1.0]), np.array([mean, mean])),
            counted_catch_t=counted_catch_t,
            discarded=fit.discards,
        )

    def stocks(self, thetas: Matrix, rules: Rules | None = None) -> MoultStocks:
        fits = [self._evaluate(theta) for theta in thetas]
        future = future_period(self._assessment, retained_last(self._assessment, rules))
        shares = [fates(future, fit.selectivity) for fit in fits]
        batch = Batch(
            recruits=np.exp(thetas[:, LOG_RECRUITS]),
            taken=np.array([each.landed[0, FLEET] for each in shares]),
            released=np.array([each.released[0, FLEET] for each in shares]),
            dead=np.array([each.dead[0, FLEET] for each in shares]),
            status=np.array([fit.seen[STATUS] / _unfished_biomass(fit) for fit in fits]),
        )
        states = np.array([fit.history.states[-1] for fit in fits])
        return MoultStocks(
            data=self._data,
            fleets=list(self._settings.fleets),
            batch=batch,
            states=states,
            numbers=states.sum(axis=1),
            recruitment_sd=self._recruitment_sd(thetas),
        )

    def takings(self, theta: Array, grades_kg: Sequence[float]) -> Takings:
        fit = self._evaluate(theta)
        data = self._data
        seen = self._selected(fit, fit.shares.landed)
        caught = seen * _harvest_rates(fit)[:, None]
        return graded(
            list(self._settings.fleets),
            data.weight,
            grades_kg,
            caught=caught[:, None, None],  # each year has one step and one fleet
            seen=seen[:, None, None],
            spawning=self._spawning(fit),
        )

    def simulate(self, theta: Array, rng: np.random.Generator) -> Input:
        fit = self._evaluate(theta)
        errors = self._observed.error(fit.indices.sd)
        return self._observed.drawn(fit.indices.residuals, errors, fit.samples, rng, fit.discards)

    def _evaluate(self, theta: Array) -> Fit:
        return evaluate(self._data, self._curves, self._observed.design, theta)

    def _selected(self, fit: Fit, shares: Cube) -> Matrix:
        """By year and cell: the animals times one of the fleet's `Fates`."""
        return fit.history.numbers * shares[self._data.period, FLEET]

    def _recruitment_sd(self, thetas: Matrix) -> Array:
        """The standard deviation of log recruitment, for each parameter vector."""
        recruitment = self._settings.recruitment
        if recruitment.deviations == "random":
            return thetas[:, self._data.sigma_r_place].copy()
        if recruitment.deviations == "fixed":
            return np.full(len(thetas), recruitment.sd)
        return np.zeros(len(thetas))

    def _spawning(self, fit: Fit) -> Array:
        """Each year's spawning output, as a share of the first year's, which is unfished."""
        eggs = fit.history.numbers @ self._data.eggs
        return eggs / eggs[0]


def _unfished_biomass(fit: Fit) -> float:
    """Exploitable biomass in kg in the first year, before it is fished."""
    return float(fit.history.numbers[0] @ fit.seen[STATUS])


def _harvest_rates(fit: Fit) -> Array:
    """Each year's harvest rate, held at the cap."""
    return np.minimum(fit.history.demand, HARVEST_CAP)
