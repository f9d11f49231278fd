"""What a future year of the true stock would show to observers who made no error."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from analysis.core.arrays import Array, Matrix
from analysis.inputs.assessment import Assessment
from analysis.inputs.reading.discards import FRACTION
from analysis.inputs.reading.records import WHOLE_YEAR
from analysis.models.protocol import Model, Setup, Stocks
from analysis.models.sized import schedules
from analysis.models.sized.census import Census, Countable
from analysis.models.sized.compositions import Sample
from analysis.models.sized.design import indexed_cells
from analysis.models.sized.discards import Discarded, per_animal
from analysis.models.sized.samples import bins, sampled


class Sighting(NamedTuple):
    """One year without error.

    `landings` has each fleet's catch by step, in kg or animals as its table has it, and `effort`
    the same for a fleet that effort drives. `abundance` has a value for each planned observation,
    in the unit of its table. `sizes` has the proportions of each planned sample, and `ages` those
    of each sample of ages. `discards` has each planned amount, or the odds of a fraction.
    """

    landings: Mapping[str, Array]
    effort: Mapping[str, Array]
    abundance: Array
    sizes: Sequence[Array]
    ages: Sequence[Array] = ()
    discards: Sequence[float] = ()


class BiomassObserver:
    """For a model without sizes, in which every observation follows the one biomass.

    The planned `rows` are past rows of `observations_by_step`, with the value that `theta` has
    `predicted` for each. A future one is to that as the biomass then is to the biomass of its step.
    """

    def __init__(self, setup: Setup, model: Model, theta: Array, rows: pd.DataFrame) -> None:
        assessment = setup.assessment
        self._assessment = assessment
        self._has_takings = setup.specification.has_takings
        if self._has_takings:
            past = model.takings(theta, ()).available_t[:, :, 0].ravel()
        else:
            depletion = model.trajectory(theta).annual["depletion"]
            past = np.repeat(depletion, assessment.steps_per_year)

        self._weights = np.zeros((len(rows), assessment.steps_per_year))
        for weights, row in zip(self._weights, rows.itertuples(), strict=True):
            first = row.step % assessment.steps_per_year
            then = past[row.step : row.step + row.steps].sum()
            weights[first : first + row.steps] = row.predicted / then

    def sight(self, stocks: Stocks, f: float, deviation: float) -> Sighting:
        """The year that this fishing mortality and deviation give a single stock."""
        catch = self._assessment.catch
        steps = self._assessment.steps_per_year
        if self._has_takings:
            takings = stocks.takings(np.array([f]), np.array([deviation]), ())
            stock = takings.available_t[0, :, 0]
            landings = dict(zip(takings.fleets, 1000 * takings.catch_t[0, :, :, 0].T, strict=True))
        else:
            outcome, _ = stocks.advance(np.array([f]), np.array([deviation]))
            stock = np.repeat(outcome.depletion, steps)
            fished = catch.kg[:, catch.annual_kg > 0][:, -len(self._assessment.recent_years) :]
            pattern = fished.sum(axis=1).reshape(len(catch.fleets), steps, -1).sum(axis=2)
            kg = 1000 * outcome.catch_t[0] * pattern / pattern.sum()
            landings = dict(zip(catch.fleets, kg, strict=True))
        return Sighting(landings=landings, effort={}, abundance=self._weights @ stock, sizes=[])


class SizeObserver:
    """For a model with sizes, in which each observation sees the animals that its gear selects.

    The planned `rows`, `samples` of sizes, `ages` and `discards` are past ones, which are repeated
    under the last year's rules and curves.
    """

    def __init__(
        self,
        assessment: Assessment[Any],
        model: Model,
        theta: Array,
        rows: pd.DataFrame,
        samples: Sequence[Sample],
        ages: Sequence[Sample] = (),
        discards: Sequence[Discarded] = (),
    ) -> None:
        settings = assessment.settings
        trajectory = model.trajectory(theta)
        self._assessment = assessment
        self._samples = samples
        self._ages = ages
        self._discards = discards
        self._gears = list(settings.gears)
        self._fleets = list(settings.fleets)
        self._kg = schedules.weights(settings).ravel()
        self._bins = np.tile(bins(settings), len(settings.biology.sexes))
        self._next_year = len(assessment.years) * assessment.steps_per_year
        self._quantities = trajectory.quantities
        self._season = trajectory.seasonal.get("catchability", np.ones(assessment.steps_per_year))
        self._selectivity = {
            gear: np.concatenate(
                [trajectory.selectivity[f"{gear}:{sex}"] for sex in settings.biology.sexes]
            )
            for gear in self._gears
        }
        self._curves = {
            fleet: np.array(
                [trajectory.retention[f"{fleet}:{sex}"] for sex in settings.biology.sexes]
            )
            for fleet in self._fleets
            if settings.has_retention_curve(fleet)
        }
        self._age_views = [self._sample_view(sample) for sample in ages]
        self._index_views = [self._index_view(row) for row in rows.itertuples()]
        self._sample_views = [self._sample_view(sample) for sample in samples]

    def sight(self, stocks: Stocks, f: float, deviation: float) -> Sighting:
        """The year that this fishing mortality and deviation give a single stock."""
        assert isinstance(stocks, Countable)
        census = self._unpadded(stocks.census(f, deviation))
        counted = self._assessment.catch.counted_fleets
        landings = {}
        for fleet, caught in zip(self._fleets, census.caught.transpose(1, 0, 2), strict=True):
            landings[fleet] = caught.sum(axis=1) if fleet in counted else caught @ self._kg

        abundance = []
        for gear, view, is_harvest in self._index_views:
            animals = census.caught if is_harvest else census.indexed
            abundance.append((animals[:, self._gears.index(gear)] * view).sum())
        sizes = [
            self._proportions(sample, view, census, landings)
            for sample, view in zip(self._samples, self._sample_views, strict=True)
        ]
        return Sighting(
            landings=landings,
            effort=census.effort,
            abundance=np.array(abundance),
            sizes=sizes,
            ages=[
                self._age_proportions(sample, view, census, landings)
                for sample, view in zip(self._ages, self._age_views, strict=True)
            ],
            discards=[self._discarded(row, census) for row in self._discards],
        )

    def _unpadded(self, census: Census) -> Census:
        """The census with a row for every gear, and no cells but those of a sex and a class."""
        cells = self._kg.size
        shape = (len(census.caught), len(self._gears), cells)
        return census._replace(
            indexed=np.broadcast_to(census.indexed[..., :cells], shape),
            sampled=np.broadcast_to(census.sampled[..., :cells], shape),
            caught=census.caught[..., :cells],
        )

    def _index_view(self, row: Any) -> tuple[str, Matrix, bool]:
        """An observation's gear, what each animal adds to it, and whether it is of the landings.

        What an animal adds is by step and cell.
        """
        assessment = self._assessment
        settings = assessment.settings
        first = row.step % assessment.steps_per_year
        steps = range(first, first + row.steps)
        view = np.zeros((assessment.steps_per_year, self._kg.size))
        if row.kind == "biomass":
            gear = settings.status_fleet
            kept_kg = schedules.exploitable(assessment) * self._curves.get(gear, 1.0)
            view[steps] = kept_kg.ravel() / row.steps
            return gear, view * self._selectivity[gear], False

        series = settings.index_series(row.name)
        gear = str(series.observes)
        if series.quantity == "harvest_t":
            view[steps] = self._kg / 1000
            return gear, view, True
        curve = self._curves.get(gear, 1.0)
        for step in steps:
            _, cells = indexed_cells(
                assessment, row.name, self._next_year + step, row.position, curve
            )
            view[step] = cells.ravel() / row.steps
        _, fixed = series.block(assessment.years[-1])
        catchability = fixed or self._quantities[f"catchability:{row.name}"] / 1000
        if row.seasonal and series.seasonal:
            catchability *= self._season[first]
        return gear, catchability * view * self._selectivity[gear], False

    def _sample_view(self, sample: Sample) -> Matrix:
        """By step and cell, the share of the animals met that a sample could hold."""
        assessment = self._assessment
        view = np.zeros((assessment.steps_per_year, self._kg.size))
        curve = self._curves.get(sample.name, 1.0)
        for step in range(assessment.steps_per_year):
            if sample.position in (WHOLE_YEAR, *self._positions(step)):
                view[step] = sampled(assessment, sample, self._next_year + step, curve).ravel()
        return view * self._selectivity[sample.name]

    def _positions(self, step: int) -> range:
        """The months of the fishing year that a step covers, counted from 0."""
        months = self._assessment.settings.months_per_step
        return range(step * months, (step + 1) * months)

    def _proportions(
        self, sample: Sample, view: Matrix, census: Census, landings: Mapping[str, Array]
    ) -> Array:
        """A sample's expected share in each size class."""
        held = census.sampled[:, self._gears.index(sample.name)] * view
        by_cell = _mixed(held, landings.get(sample.name))
        by_class = np.bincount(self._bins, weights=by_cell, minlength=sample.amounts.size)
        return by_class / max(by_class.sum(), 1e-300)

    def _age_proportions(
        self, sample: Sample, view: Matrix, census: Census, landings: Mapping[str, Array]
    ) -> Array:
        """A sample's expected share in each age class, as its ages would be read."""
        assert census.aged is not None
        # The axes are step k, whole years of age a and cell c.
        held = np.einsum("kac,kc->ka", census.aged[:, self._gears.index(sample.name)], view)
        by_age = _mixed(held, landings.get(sample.name))
        ageing = self._assessment.settings.ageing
        by_class = by_age @ ageing.recorded_as(sample.ageing_error, sample.sex, by_age.size)
        return by_class / max(by_class.sum(), 1e-300)

    def _discarded(self, row: Discarded, census: Census) -> float:
        """A planned row's amount of discards, or their ratio to the landings. It is 0 if none."""
        assert census.released is not None
        fleet = self._fleets.index(row.name)
        steps = np.array(row.steps) % self._assessment.steps_per_year
        counts_for = np.ravel(per_animal(self._assessment, row))
        released = float((census.released[steps, fleet, : self._kg.size] * counts_for).sum())
        landed = float((census.caught[steps, fleet] * counts_for).sum())
        if landed == 0:
            return 0.0
        return released / landed if row.unit == FRACTION else released


def _mixed(held: Matrix, landings: Array | None) -> Array:
    """Mix the proportions of each step's row of `held`, by a fleet's `landings` or else evenly."""
    totals = held.sum(axis=1)
    weights = np.where(totals > 0, 1.0, 0.0)
    if landings is not None and (weights * landings).any():
        weights *= landings
    return (weights / np.where(totals > 0, totals, 1)) @ held
