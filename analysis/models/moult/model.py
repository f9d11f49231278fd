"""The moult model behind the model protocol."""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import block_diag

from analysis.arrays import Array, Matrix
from analysis.compiled import Objective, Packed
from analysis.inputs.economics import Rules
from analysis.models.moult import schedules
from analysis.models.moult.dynamics import Data, steady_state
from analysis.models.moult.objective import Addresses, Fit, evaluate, objective
from analysis.models.moult.parameters import LOG_RECRUITS, SELECTIVITY
from analysis.models.moult.settings import Input
from analysis.models.moult.stocks import Batch, MoultStocks
from analysis.models.observations import compared
from analysis.models.protocol import HARVEST_CAP, Comparison, Takings, Trajectory
from analysis.models.sized import schedules as sized
from analysis.models.sized.base import Observed, graded
from analysis.models.sized.curves import lay_out_curves
from analysis.models.sized.design import STATUS
from analysis.models.sized.parameters import selectivity_parameters
from analysis.models.sized.schedules import cells


def lay_out(assessment: Input) -> Data:
    settings, years = assessment.settings, assessment.years
    weight, growth = cells(sized.weights(settings)), block_diag(*schedules.transitions(settings))
    (retention, period), moulting = (
        sized.retention_periods(assessment),
        cells(schedules.moult_probabilities(settings)),
    )
    growth = np.pad(np.where(growth > 1e-30, growth, 0), (0, weight.size - len(growth)))
    old, new = np.nonzero(growth)
    reach = int((new - old // 4 * 4).max(initial=0)) + 1
    sigma_r_place = SELECTIVITY + len(selectivity_parameters(settings))
    data = Data(
        moulting=moulting,
        growth=growth,
        reach=min(reach + -reach % sized.CELL_MULTIPLE, weight.size),
        natural=float(np.exp(-settings.biology.natural_mortality_per_year)),
        recruit_sizes=cells(schedules.recruit_sizes(settings)),
        unfished=np.zeros(moulting.shape),
        weight=weight,
        eggs=cells(schedules.eggs(settings)),
        unit=np.ones(weight.size) if assessment.catch.counted_fleets else weight,
        retention=retention[:, 0].copy(),
        period=period,
        catch=sized.catch_by_step(assessment)[:, 0].copy(),
        catch_sd=settings.penalties.catch_sd,
        first_deviation=settings.recruitment.years(years).start - years.start,
        random_deviations=int(settings.recruitment.deviations == "random"),
        sigma_r_place=sigma_r_place,
        first_residual=sigma_r_place + 1,
        recruitment_sd=settings.recruitment.sd,
    )
    return data._replace(unfished=steady_state(data, np.ones(weight.size)))


class Moult:
    scarcity = None

    def __init__(self, assessment: Input) -> None:
        self._assessment, self._settings = assessment, assessment.settings
        self._data, self._observed = lay_out(assessment), Observed(assessment)
        self._parts = self._data, lay_out_curves(self._settings, SELECTIVITY), self._observed.design
        packed = [Packed(part) for part in self._parts]
        self.objective = Objective(objective, Addresses(*(p.address for p in packed)), uses=packed)

    def trajectory(self, theta: Array) -> Trajectory:
        fit, biology = evaluate(*self._parts, theta), self._settings.biology
        history, mean, unfished = fit.history, np.exp(theta[LOG_RECRUITS]), self._unfished(fit)
        biomass, spawning, rates = (
            history.numbers @ fit.seen[STATUS],
            self._spawning(fit),
            _rates(fit),
        )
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
        quantities = {"unfished_biomass_t": unfished / 1000, "mean_recruits": mean}
        for sex, life in biology.sexes.items() if biology.reference_size_mm else ():
            size = np.array([biology.reference_size_mm])
            quantities[f"intermoult_years:{sex}"] = schedules.intermoult_years(life, size)[0]
        quantities |= self._observed.catchabilities(fit.indices.log_q)
        return Trajectory(annual, {}, quantities, {}, self._observed.selectivities(fit.selectivity))

    def compare(self, theta: Array) -> Comparison:
        fit, observed = evaluate(*self._parts, theta), self._observed
        terms = {
            "Indices": fit.indices.objective,
            "Size compositions": fit.samples.objective,
            "Recruitment deviations": fit.recruitment,
            "Catch penalty": fit.history.penalty,
        }
        landed_t = self.takings(theta, ()).catch_t.ravel()
        return Comparison(
            compared(observed.rows, fit.indices.residuals, observed.error(fit.indices.sd)),
            {name: term for name, term in terms.items() if term},
            np.array(self._assessment.years)[fit.history.demand > HARVEST_CAP].tolist(),
            True,
            (np.array([0.0, 1.0]), np.exp(theta[[LOG_RECRUITS] * 2])),
            observed.compositions(fit.samples),
            landed_t * bool(self._assessment.catch.counted_fleets),
        )

    def stocks(self, thetas: Matrix, rules: Rules | None = None) -> MoultStocks:
        fits, kept = (
            [evaluate(*self._parts, theta) for theta in thetas],
            sized.retained_last(self._assessment, rules)[0],
        )
        batch = Batch(
            np.exp(thetas[:, LOG_RECRUITS]),
            np.array([fit.selectivity[0] * kept for fit in fits]),
            np.array([fit.seen[STATUS] / self._unfished(fit) for fit in fits]),
        )
        states = np.array([fit.history.states[-1] for fit in fits])
        spread = self._recruitment_sd(thetas)
        return MoultStocks(
            self._data, list(self._settings.fleets), batch, states, states.sum(axis=1), spread
        )

    def takings(self, theta: Array, grades_kg: Sequence[float]) -> Takings:
        fit, data = evaluate(*self._parts, theta), self._data
        seen = (fit.history.numbers * fit.selectivity[0] * data.retention[data.period])[
            :, None, None
        ]
        caught = seen * _rates(fit)[:, None, None, None]
        return graded(
            list(self._settings.fleets), data.weight, grades_kg, caught, seen, self._spawning(fit)
        )

    def simulate(self, theta: Array, rng: np.random.Generator) -> Input:
        fit, observed = evaluate(*self._parts, theta), self._observed
        return observed.drawn(
            fit.indices.residuals, observed.error(fit.indices.sd), fit.samples, rng
        )

    def _recruitment_sd(self, thetas: Matrix) -> Array:
        """The standard deviation of log recruitment, for each parameter vector."""
        recruitment = self._settings.recruitment
        if recruitment.deviations == "random":
            return thetas[:, self._data.sigma_r_place].copy()
        if recruitment.deviations == "fixed":
            return np.full(len(thetas), recruitment.sd)
        return np.zeros(len(thetas))

    def _spawning(self, fit: Fit) -> Array:
        eggs = fit.history.numbers @ self._data.eggs
        return eggs / eggs[0]

    @staticmethod
    def _unfished(fit: Fit) -> float:
        """The first year's stock, before it is fished."""
        return float(fit.history.numbers[0] @ fit.seen[STATUS])


def _rates(fit: Fit) -> Array:
    return np.minimum(fit.history.demand, HARVEST_CAP)
