"""The age-structured model behind the model protocol."""

from collections.abc import Sequence

import numpy as np

from analysis.arrays import Array, Matrix
from analysis.biology.stock_recruit import steepness, stock_recruit_curve
from analysis.compiled import Objective, Packed
from analysis.inputs.economics import Rules
from analysis.models.age_structured.layout import lay_out
from analysis.models.age_structured.objective import (
    Addresses,
    Fit,
    Population,
    evaluate,
    objective,
    populate,
)
from analysis.models.age_structured.parameters import LOG_R0, Q1, Q2, SELECTIVITY, SIGMA_R, XI, M
from analysis.models.age_structured.settings import Input
from analysis.models.age_structured.stocks import AgeStocks, Batch, by_size
from analysis.models.observations import compared
from analysis.models.protocol import HIGHEST_STEP_F, Comparison, Takings, Trajectory
from analysis.models.sized import schedules as sized
from analysis.models.sized.base import Observed, fishing_pattern, graded
from analysis.models.sized.curves import lay_out_curves
from analysis.models.sized.design import STATUS


class AgeStructured:
    def __init__(self, assessment: Input) -> None:
        self._assessment, self._settings = assessment, assessment.settings
        self._observed, self._fleets = Observed(assessment), list(self._settings.fleets)
        self._data, self._design = lay_out(assessment, self._observed)
        self._parts = self._data, lay_out_curves(self._settings, SELECTIVITY), self._design
        self._kg = sized.weights(self._settings).ravel()
        packed = [Packed(part) for part in self._parts]
        data, curves, design = (part.address for part in packed)
        self.objective, self.scarcity = (
            Objective(objective, Addresses(data, curves, design, which), uses=packed)
            for which in (0, 1)
        )

    def trajectory(self, theta: Array) -> Trajectory:
        population, fit = self._evaluate(theta)
        history, exploitable = population.history, population.seen[STATUS]
        spawners, ratio = history.spawners / 1000, history.spawners[1:] / history.spawners[0]
        annual = {
            **dict.fromkeys(["depletion", "spawning_ratio", "parent_spawning_ratio"], ratio),
            **dict.fromkeys(["biomass_t", "spawning_biomass_t"], spawners[1:]),
            "exploitable_biomass_t": self._by_year(history.alive @ exploitable).mean(axis=1) / 1000,
            "recruits": history.recruits,
            "recruitment_deviation": history.deviations,
            "fishing_mortality": self._by_year(history.f).sum(axis=(1, 2)),
        }
        seasonal = {
            "recruitment": history.shares[0],
            "catchability": np.exp(theta[[Q1, Q2]] @ self._data.waves),
        }
        quantities = {
            "unfished_biomass_t": spawners[0],
            "r0": np.exp(theta[LOG_R0]),
            "steepness": steepness(np.exp(theta[XI])),
        }
        quantities |= self._observed.catchabilities(fit.indices.log_q)
        selectivity = self._observed.selectivities(population.selectivity)
        return Trajectory(annual, seasonal, quantities, {}, selectivity)

    def compare(self, theta: Array) -> Comparison:
        (population, fit), assessment = self._evaluate(theta), self._assessment
        history = population.history
        terms = {
            "Indices": fit.indices.objective,
            "Size compositions": fit.samples.objective,
            "Recruitment deviations": fit.recruitment,
            "Catch penalty": fit.penalty,
        }
        capped = self._by_year(history.f == HIGHEST_STEP_F).any(axis=(1, 2))
        counted = np.isin(self._fleets, assessment.catch.counted_fleets)
        r0, compensation = np.exp(theta[[LOG_R0, XI]])
        return Comparison(
            compared(self._observed.rows, fit.indices.residuals, np.sqrt(fit.indices.variance)),
            {name: term for name, term in terms.items() if term},
            np.array(assessment.years)[capped].tolist(),
            True,
            stock_recruit_curve(r0, compensation, history.spawners / history.spawners[0]),
            self._observed.compositions(fit.samples),
            self.takings(theta, ()).catch_t[..., 0].sum(axis=1) @ counted if counted.any() else 0.0,
        )

    def stocks(self, thetas: Matrix, rules: Rules | None = None) -> AgeStocks:
        data, rows, states = self._data, [], []
        retained, fleets = sized.retained_last(self._assessment, rules), len(self._fleets)
        key = data.key.reshape(data.sex_shares.size, data.ages, -1)

        def by_age(values: Matrix) -> Matrix:
            summed = np.einsum("xal,fxl->fxa", key, values.reshape(fleets, len(key), -1))
            return summed.reshape(fleets, -1) * data.gear_ages[:fleets]

        for theta in thetas:
            selectivity, _, _, history = populate(*self._parts, theta)
            kept = (selectivity[:fleets] * retained)[:, : self._kg.size]
            rows.append(
                (
                    *(*np.exp(theta[[LOG_R0, XI]]), history.spawners[0]),
                    *(theta[M] * data.mortality, history.shares[0]),
                    *(by_age(kept), by_age(kept * self._kg), kept),
                    fishing_pattern(self._assessment, self._by_year(history.f)),
                )
            )
            states.append(history.numbers[-1].copy())
        batch, sd = Batch(*map(np.array, zip(*rows, strict=True))), thetas[:, SIGMA_R].copy()
        bias = -0.5 * sd**2 * data.bias_shares.max(initial=0)
        return AgeStocks(data, self._fleets, list(self._kg), batch, np.array(states), sd, bias)

    def takings(self, theta: Array, grades_kg: Sequence[float]) -> Takings:
        (_, views, _, history), data = populate(*self._parts, theta), self._data
        kept = views[data.first_view[:, None] + np.arange(len(self._fleets))]
        seen = by_size(data, self._by_year(history.alive), self._by_year(kept))
        caught, spawning = seen * self._by_year(history.f)[..., None], history.spawners
        return graded(self._fleets, self._kg, grades_kg, caught, seen, spawning[1:] / spawning[0])

    def simulate(self, theta: Array, rng: np.random.Generator) -> Input:
        indices, samples = self._evaluate(theta)[1][2:4]
        return self._observed.drawn(indices.residuals, np.sqrt(indices.variance), samples, rng)

    def _evaluate(self, theta: Array) -> tuple[Population, Fit]:
        population = populate(*self._parts, theta)
        return population, evaluate(self._data, self._design, theta, population)

    def _by_year(self, by_step: np.ndarray) -> Array:
        return by_step.reshape(len(self._assessment.years), -1, *by_step.shape[1:])
