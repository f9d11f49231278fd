"""The surplus-production model behind the model protocol."""

from collections.abc import Sequence

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.core.compiled import Objective
from analysis.inputs.assessment import Assessment
from analysis.inputs.settings.economics import Rules
from analysis.models.derived import Likelihood
from analysis.models.observations import compared, observations_by_step, with_observations
from analysis.models.protocol import Comparison, Takings, Trajectory
from analysis.models.surplus_production import layout
from analysis.models.surplus_production.centring import PartlyCentred
from analysis.models.surplus_production.collapse import LEAST_LEFT
from analysis.models.surplus_production.dynamics import run
from analysis.models.surplus_production.objective import (
    TERMS,
    evaluate,
    log_derived,
    objective,
    scarcity,
)
from analysis.models.surplus_production.settings import ProductionSettings
from analysis.models.surplus_production.stocks import Batch, ProductionStocks, annual_takings


class SurplusProduction:
    """The model of one assessment. `theta` is always the whole parameter vector."""

    def __init__(self, assessment: Assessment[ProductionSettings]) -> None:
        rows = observations_by_step(assessment)
        self._assessment = assessment
        self._observations = rows
        self._series = list(rows.name[rows.kind == "index"].unique())
        self._data = layout.lay_out(assessment, rows)
        self.objective = Likelihood(objective, self._data, log_derived=log_derived)
        self.scarcity = Objective(scarcity, self._data)

    def trajectory(self, theta: Array) -> Trajectory:
        """The stock at the start of each year, and the single numbers that are reported."""
        history = run(self._data, theta)
        fit = evaluate(self._data, theta, history)
        k_t = np.exp(theta[layout.LOG_K])
        depletion = np.exp(history.log_depletion)
        annual = {
            "depletion": depletion[:-1],
            "biomass_t": k_t * depletion[:-1],
            "fishing_mortality": history.harvest,
            "process_error": history.errors,
        }
        quantities = {
            "unfished_biomass_t": k_t,
            "first_biomass_t": k_t * depletion[0],
            "next_biomass_t": k_t * depletion[-1],
            "next_depletion": depletion[-1],
            "shape": history.shape,
        }
        for name, log_q in zip(self._series, fit.log_q, strict=True):
            quantities[f"catchability:{name}"] = np.exp(log_q)
        return Trajectory(annual=annual, seasonal={}, quantities=quantities)

    def compare(self, theta: Array) -> Comparison:
        """The predictions beside the observations, and the terms of the objective."""
        history = run(self._data, theta)
        fit = evaluate(self._data, theta, history)
        terms = zip(TERMS, fit.terms, strict=True)
        return Comparison(
            observations=compared(self._observations, fit.residuals, np.sqrt(fit.variance)),
            components={name: term for name, term in terms if abs(term) > 1e-12},
            capped_years=np.array(self._assessment.years)[history.left < LEAST_LEFT].tolist(),
        )

    def stocks(self, thetas: Matrix, rules: Rules | None = None) -> ProductionStocks:
        """The stock after the last catch, under each row of `thetas`.

        `rules` change which sexes and sizes are kept, so they have no effect on this model.
        """
        histories = [run(self._data, theta) for theta in thetas]
        batch = Batch(
            r=thetas[:, layout.R],
            k_t=np.exp(thetas[:, layout.LOG_K]),
            shape=np.array([history.shape for history in histories]),
        )
        return ProductionStocks(
            fleet_shares=self._fleet_shares(),
            batch=batch,
            log_depletion=np.array([history.log_depletion[-1] for history in histories]),
            recruitment_sd=thetas[:, layout.SIGMA_PROCESS],
        )

    def takings(self, theta: Array, grades_kg: Sequence[float]) -> Takings:
        """The catch by fleet and the starting biomass of every year assessed."""
        catch = self._assessment.catch
        return annual_takings(
            fleets=catch.fleets,
            catch_t=catch.kg.sum(axis=2).T / 1000,
            depletion=np.exp(run(self._data, theta).log_depletion[:-1]),
            k_t=np.exp(theta[layout.LOG_K]),
        )

    def simulate(self, theta: Array, rng: np.random.Generator) -> Assessment[ProductionSettings]:
        """The assessment with new observations, drawn from the model at the same dates."""
        fit = evaluate(self._data, theta, run(self._data, theta))
        errors = rng.normal(0, np.sqrt(fit.variance))
        values = self._observations.value.to_numpy() * np.exp(errors - fit.residuals)
        return with_observations(self._assessment, self._observations, values)

    def sampling_coordinates(self, theta: Array) -> PartlyCentred | None:
        """Coordinates for the process errors about this estimate, or None if there are none."""
        if not self._assessment.settings.process_error:
            return None
        fit = evaluate(self._data, theta, run(self._data, theta))
        return PartlyCentred(self._data, self.objective, theta, fit.variance)

    def _fleet_shares(self) -> dict[str, float]:
        """Each fleet's share of the catch, over the most recent years that had any."""
        catch = self._assessment.catch
        landed = catch.kg.sum(axis=2)  # by fleet and year
        in_fished_years = landed[:, landed.any(axis=0)]
        recent = in_fished_years[:, -len(self._assessment.recent_years) :].sum(axis=1)
        return dict(zip(catch.fleets, recent / recent.sum(), strict=True))
