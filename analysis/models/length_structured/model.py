"""The length-structured model behind the model protocol."""

from dataclasses import replace

import numpy as np

from analysis.arrays import Array, Matrix
from analysis.biology.stock_recruit import steepness, stock_recruit_curve
from analysis.compiled import Objective, Packed
from analysis.inputs.findings import Findings
from analysis.models.compositions import as_records, fitted_sample
from analysis.models.length_structured import fits
from analysis.models.length_structured.cautions import cautions
from analysis.models.length_structured.layout import NUMBERS, lay_out
from analysis.models.length_structured.objective import (
    Addresses,
    objective,
    recruitment_term,
    scarcity,
)
from analysis.models.length_structured.population import Population, populate
from analysis.models.length_structured.samples import samples
from analysis.models.length_structured.sampling_design import STATUS, design
from analysis.models.length_structured.schedules import Input
from analysis.models.length_structured.stocks import Batch, LengthStocks
from analysis.models.observations import compared, observations_by_step, with_observations
from analysis.models.protocol import HARVEST_CAP, Comparison, Order, Trajectory

ORDER_NAMES = {"grow-then-fish": "Grow, then fish", "fish-then-grow": "Fish, then grow"}


class LengthStructured:
    def __init__(self, assessment: Input) -> None:
        self._assessment, self._settings = assessment, assessment.settings
        self._observations = observations_by_step(assessment)
        self._series = self._observations[["kind", "name"]].drop_duplicates().to_numpy()
        self._samples = samples(assessment, Findings())
        self._data = data = lay_out(assessment)
        self._design = design(assessment, self._observations, self._samples)
        packed = Packed(data), Packed(self._design)
        where = Addresses(*(item.address for item in packed))
        self.objective = Objective(objective, where, uses=packed)
        fishes_spawners = (data.retention * data.fecundity).any()
        self.scarcity = Objective(scarcity, where, uses=packed) if fishes_spawners else None

    def trajectory(self, theta: Array) -> Trajectory:
        data, settings = self._data, self._settings
        population = populate(data, theta)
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
            "recruitment_sd": recruitment_term(data, theta[data.first_coordinate :])[1],
        }
        for (kind, name), log_q in zip(self._series, fit.log_q, strict=True):
            if kind == "index":
                quantities[f"catchability:{name}"] = 1000 * np.exp(log_q)
        classes = data.sizes.size
        selectivity = {
            f"{gear}:{sex}": curves[place * classes : (place + 1) * classes]
            for gear, curves in zip(settings.gears, population.selectivity, strict=True)
            for place, sex in enumerate(settings.biology.sexes)
        }
        by_step = {"depletion": by_year.ravel() / unfished}
        return Trajectory(annual, seasonal, quantities, by_step, selectivity)

    def compare(self, theta: Array) -> Comparison:
        data, assessment = self._data, self._assessment
        population, seen, indices, sizes = self._evaluate(theta)
        rates, history = population.rates, population.history
        recruitment = recruitment_term(data, theta[data.first_coordinate :])
        terms = {
            "Indices": indices.objective,
            "Size compositions": sizes.objective,
            "Recruitment deviations": recruitment[0],
            "Catch penalty": population.penalty,
        }
        capped = data.catch > HARVEST_CAP * history.available
        spawning = history.spawners / rates.unfished_spawners
        return Comparison(
            compared(self._observations, indices.residuals, self._error(indices)),
            {name: term for name, term in terms.items() if term},
            np.array(assessment.years)[
                self._assessed(capped.astype(float)).any(axis=(1, 2))
            ].tolist(),
            not capped[: data.warm_up * assessment.steps_per_year].any(),
            stock_recruit_curve(rates.r0, rates.compensation, spawning),
            [
                fitted_sample(assessment, *fit, self._settings.compositions.weight)
                for fit in zip(self._samples, sizes.predicted, sizes.sizes, strict=True)
            ],
            self._assessed(self._counted_kg(population)).sum(axis=1) / 1000,
            cautions(assessment, fits.mid_step(data, population, seen[STATUS]), recruitment[1]),
        )

    def stocks(self, thetas: Matrix) -> LengthStocks:
        data, rows, states = self._data, [], []
        kept = data.retention[data.period[-1]]
        for theta in thetas:
            population = populate(data, theta)
            rates, history = population.rates, population.history
            seen = fits.views(data, self._design, population)
            taken, pattern = population.selectivity[: len(kept)] * kept, self._pattern(population)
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
            spread = recruitment_term(data, theta[data.first_coordinate :])[1]
            states.append((history.numbers[-1].copy(), history.spawners[-1], spread))
        batch = Batch(*(np.array(column) for column in zip(*rows, strict=True)))
        return LengthStocks(
            data, batch, *(np.array(column) for column in zip(*states, strict=True))
        )

    def simulate(self, theta: Array, rng: np.random.Generator) -> Input:
        """A size sample is a multinomial draw of its effective size, scaled to its number."""
        _, _, indices, sizes = self._evaluate(theta)
        errors = rng.normal(0, self._error(indices))
        values = np.exp(self._design.log_observed + errors - indices.residuals)
        drawn = with_observations(self._assessment, self._observations, values)
        if not self._samples:
            return drawn
        counted = []
        for sample, predicted, size in zip(
            self._samples, sizes.predicted, sizes.sizes, strict=True
        ):
            shares = np.maximum(predicted - self._design.added_proportion, 0)
            counts = rng.multinomial(max(round(size), 1), shares / shares.sum())
            counted.append(sample._replace(amounts=counts * sample.amounts.sum() / counts.sum()))
        as_modelled = {
            kind: {name: gear.model_copy(update={"measure": None}) for name, gear in gears.items()}
            for kind, gears in (
                ("fleets", self._settings.fleets),
                ("surveys", self._settings.surveys),
            )
        }
        settings = self._settings.model_copy(update=as_modelled)
        return replace(drawn, settings=settings, compositions=as_records(counted, settings.sizes))

    def orders(self) -> list[Order]:
        """The conserving order needs no defence; the other is shown beside it."""
        if not self._data.grows_first:
            return []
        settings = self._settings.model_copy(update={"order": "fish-then-grow"})
        models = self, LengthStructured(replace(self._assessment, settings=settings))
        return [Order(ORDER_NAMES[m._settings.order], m, m._deaths_per_landing) for m in models]

    def _deaths_per_landing(self, theta: Array, f: float) -> float:
        return self.stocks(theta[None]).deaths_per_landing(f)

    def _evaluate(self, theta: Array) -> tuple[Population, Matrix, fits.Abundance, fits.Samples]:
        data, design = self._data, self._design
        population = populate(data, theta)
        seen = fits.views(data, design, population)
        indices = fits.abundance(data, design, theta, population, seen)
        return (
            population,
            seen,
            indices,
            fits.size_samples(data, design, population.history.numbers, seen),
        )

    def _error(self, indices: fits.Abundance) -> Array:
        return indices.sd[self._design.series] * np.sqrt(self._design.variance)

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
        """By step, the weight that the fleets whose catch is in numbers land."""
        data, history = self._data, population.history
        counted = np.array(
            [
                (data.unit[[s >> f & 1 == 1 for f in range(data.unit.size)]] == NUMBERS).sum()
                for s in range(data.partition.size)
            ]
        )
        landing = population.exposed.landing[:, : counted.size][data.period]
        sums = np.einsum("tj,tsj->ts", history.numbers[:-1], landing)
        return (sums * history.products) @ (counted * data.partition)

    def _pattern(self, population: Population) -> Matrix:
        """The share of a year's fishing mortality by step and fleet, for advice."""
        advice, fishing = self._settings.advice, self._assessed(_fishing(population))
        pattern = fishing[fishing.any(axis=(1, 2))][-advice.recent_years :].sum(axis=0)
        if not pattern.any():  # the stock is impossible, or too large for fishing to show
            pattern = np.ones(pattern.shape)
        totals = pattern.sum(axis=0)
        if advice.fleet_shares:
            totals = np.array([advice.fleet_shares[fleet] for fleet in self._settings.fleets])
        if advice.fishing_by_month or advice.fishing_pattern == "even":
            months = advice.fishing_by_month or [1] * 12
            pattern = self._assessment.calendar.shares_by_step(months, len(pattern))[:, None]
        # A fleet with a share but no recent fishing follows the seasons of the others.
        pattern = np.where(pattern.any(axis=0), pattern, pattern.sum(axis=1, keepdims=True))
        return pattern / pattern.sum(axis=0) * totals / totals.sum()


def _fishing(population: Population) -> Matrix:
    """Fishing mortality by step and fleet."""
    fleets = population.history.available.shape[1]
    return -np.log1p(-population.history.products[:, 1 << np.arange(fleets)])


def _unfished_biomass(population: Population, seen: Matrix) -> float:
    return population.rates.r0 * float(population.unfished.mean(axis=0) @ seen[STATUS])
