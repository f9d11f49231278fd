"""The length-structured model behind the model protocol."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.arrays import Array, Matrix
from analysis.biology.stock_recruit import steepness, stock_recruit_curve
from analysis.compiled import Objective, Packed
from analysis.inputs.economics import Rules
from analysis.models.length_structured import fits
from analysis.models.length_structured.cautions import cautions
from analysis.models.length_structured.layout import NUMBERS, lay_out
from analysis.models.length_structured.objective import Addresses, objective, scarcity
from analysis.models.length_structured.population import Population, populate
from analysis.models.length_structured.recruitment import recruitment_term
from analysis.models.length_structured.schedules import Input
from analysis.models.length_structured.stocks import Batch, LengthStocks, shared_out
from analysis.models.observations import compared
from analysis.models.protocol import HARVEST_CAP, Comparison, Order, Takings, Trajectory
from analysis.models.sized.base import Observed, fishing_pattern, graded
from analysis.models.sized.design import STATUS
from analysis.models.sized.fits import Samples, size_samples
from analysis.models.sized.schedules import retained_last

ORDER_NAMES = {"grow-then-fish": "Grow, then fish", "fish-then-grow": "Fish, then grow"}


class LengthStructured:
    def __init__(self, assessment: Input) -> None:
        self._assessment, self._settings = assessment, assessment.settings
        self._data = data = lay_out(assessment)
        self._observed = Observed(assessment, data.warm_up * assessment.steps_per_year)
        self._design = self._observed.design
        packed = Packed(data), Packed(self._design)
        where = Addresses(*(item.address for item in packed))
        self.objective = Objective(objective, where, uses=packed)
        fishes_spawners = (data.retention * data.fecundity).any()
        self.scarcity = Objective(scarcity, where, uses=packed) if fishes_spawners else None

    def trajectory(self, theta: Array) -> Trajectory:
        data, population = self._data, populate(self._data, theta)
        rates, history = population.rates, population.history
        seen = fits.views(data, self._design, population)
        fit = fits.abundance(data, self._design, theta, population, seen)
        biomass, unfished = (
            fits.mid_step(data, population, seen[STATUS]),
            _unfished_biomass(population, seen),
        )
        by_year, spawners = self._assessed(biomass), history.spawners[data.warm_up :]
        annual = {
            "depletion": by_year.mean(axis=1) / unfished,
            "biomass_t": by_year.mean(axis=1) / 1000,
            "spawning_biomass_t": spawners[1:] / 1000,
            "spawning_ratio": spawners[1:] / rates.unfished_spawners,
            "parent_spawning_ratio": spawners[:-1] / rates.unfished_spawners,
            "recruits": history.recruits[data.warm_up :],
            "recruitment_deviation": population.deviations[data.warm_up :],
            "fishing_mortality": self._apical(population),
        }
        seasonal = {
            "recruitment": rates.shares,
            "spawning": data.spawning,
            "catchability": np.exp(fit.season[0]),
        }
        quantities = {
            "unfished_biomass_t": unfished / 1000,
            "unfished_spawning_biomass_t": rates.unfished_spawners / 1000,
            "r0": rates.r0,
            "steepness": steepness(rates.compensation),
            "recruitment_sd": recruitment_term(data, theta)[1],
        }
        quantities |= self._observed.catchabilities(fit.scores.log_q)
        selectivity = self._observed.selectivities(population.selectivity)
        by_step = {"depletion": by_year.ravel() / unfished}
        return Trajectory(annual, seasonal, quantities, by_step, selectivity)

    def compare(self, theta: Array) -> Comparison:
        data, assessment = self._data, self._assessment
        population, seen, indices, sizes = self._evaluate(theta)
        rates, history = population.rates, population.history
        recruitment = recruitment_term(data, theta)
        terms = {
            "Indices": indices.scores.objective,
            "Size compositions": sizes.objective,
            "Recruitment deviations": recruitment[0],
            "Catch penalty": population.penalty,
        }
        capped = data.catch * (data.driven < 0) > HARVEST_CAP * history.available
        spawning = history.spawners / rates.unfished_spawners
        return Comparison(
            compared(
                self._observed.rows,
                indices.scores.residuals,
                self._observed.error(indices.scores.sd),
            ),
            {name: term for name, term in terms.items() if term},
            np.array(assessment.years)[
                self._assessed(capped.astype(float)).any(axis=(1, 2))
            ].tolist(),
            not capped[: data.warm_up * assessment.steps_per_year].any(),
            stock_recruit_curve(rates.r0, rates.compensation, spawning),
            self._observed.compositions(sizes),
            self._assessed(self._counted_kg(population)).sum(axis=1) / 1000,
            cautions(assessment, fits.mid_step(data, population, seen[STATUS]), recruitment[1]),
        )

    def stocks(self, thetas: Matrix, rules: Rules | None = None) -> LengthStocks:
        data, rows, states = self._data, [], []
        kept = retained_last(self._assessment, rules)
        for theta in thetas:
            population = populate(data, theta)
            rates, history = population.rates, population.history
            seen = fits.views(data, self._design, population)
            taken = population.selectivity[: len(kept)] * kept
            pattern = fishing_pattern(self._assessment, self._assessed(_fishing(population)))
            rows.append(
                (
                    *(*rates[:3], _unfished_biomass(population, seen), population.half_survival),
                    *(
                        rates.shares,
                        taken,
                        seen[STATUS],
                        pattern / (pattern.sum(axis=0) @ taken).max(),
                    ),
                )
            )
            spread = recruitment_term(data, theta)[1]
            states.append((history.numbers[-1].copy(), history.spawners[-1], spread))
        batch = Batch(*(np.array(column) for column in zip(*rows, strict=True)))
        return LengthStocks(
            data,
            list(self._settings.fleets),
            batch,
            *(np.array(column) for column in zip(*states, strict=True)),
        )

    def simulate(self, theta: Array, rng: np.random.Generator) -> Input:
        _, _, indices, sizes = self._evaluate(theta)
        return self._observed.drawn(
            indices.scores.residuals, self._observed.error(indices.scores.sd), sizes, rng
        )

    def takings(self, theta: Array, grades_kg: Sequence[float]) -> Takings:
        data, population = self._data, populate(self._data, theta)
        history, fleets = population.history, list(self._settings.fleets)
        taken = population.selectivity[: len(fleets)] * data.retention[data.period]
        arrays = (
            history.numbers[:-1] * population.half_survival,
            taken,
            -np.expm1(-_fishing(population)),
        )
        spawning = history.spawners[data.warm_up + 1 :] / population.rates.unfished_spawners
        return graded(
            fleets, data.weight, grades_kg, *shared_out(*map(self._assessed, arrays)), spawning
        )

    def orders(self) -> list[Order]:
        """The conserving order needs no defence; the other is shown beside it."""
        if not self._data.grows_first:
            return []
        settings = self._settings.model_copy(update={"order": "fish-then-grow"})
        models = self, LengthStructured(replace(self._assessment, settings=settings))
        return [Order(ORDER_NAMES[m._settings.order], m, m._deaths_per_landing) for m in models]

    def _deaths_per_landing(self, theta: Array, f: float) -> float:
        return self.stocks(theta[None]).deaths_per_landing(f)

    def _evaluate(self, theta: Array) -> tuple[Population, Matrix, fits.Abundance, Samples]:
        data, design = self._data, self._design
        population = populate(data, theta)
        seen = fits.views(data, design, population)
        indices = fits.abundance(data, design, theta, population, seen)
        return (
            population,
            seen,
            indices,
            size_samples(design, data.sexes, population.history.numbers, seen),
        )

    def _assessed(self, by_step: Array) -> Array:
        """By year and step, without the warm-up."""
        shape = (-1, self._assessment.steps_per_year, *by_step.shape[1:])
        return by_step.reshape(shape)[self._data.warm_up :]

    def _apical(self, population: Population) -> Array:
        """Each year's fishing mortality on the sex and size that meets the most."""
        data = self._data
        taken = population.selectivity[: data.unit.size] * data.retention[data.period]
        by_cell = np.einsum("tf,tfj->tj", _fishing(population), taken)
        return self._assessed(by_cell).sum(axis=1).max(axis=1)

    def _counted_kg(self, population: Population) -> Array:
        """By step, the weight that the fleets whose catch is in numbers, or not recorded, land."""
        data, history = self._data, population.history
        counted = np.array(
            [
                (data.unit[[s >> f & 1 == 1 for f in range(data.unit.size)]] == NUMBERS).sum()
                for s in range(data.partition.size)
            ]
        )
        landing = population.exposed.landing[:, : counted.size][data.period]
        sums = np.einsum("tj,tsj->ts", history.numbers[:-1], landing)
        driven = np.flatnonzero(data.driven >= 0)
        unrecorded = (history.products[:, 1 << driven] * history.available[:, driven]).sum(axis=1)
        return (sums * history.products) @ (counted * data.partition) + unrecorded


def _fishing(population: Population) -> Matrix:
    """Fishing mortality by step and fleet."""
    fleets = population.history.available.shape[1]
    return -np.log1p(-population.history.products[:, 1 << np.arange(fleets)])


def _unfished_biomass(population: Population, seen: Matrix) -> float:
    return population.rates.r0 * float(population.unfished.mean(axis=0) @ seen[STATUS])
