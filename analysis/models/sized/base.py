"""The parts of the model protocol that follow from sizes, gears and samples alone."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from analysis.arrays import Array, Matrix
from analysis.inputs.assessment import Assessment
from analysis.inputs.findings import Findings
from analysis.models.observations import observations_by_step, with_observations
from analysis.models.protocol import Takings
from analysis.models.sized.compositions import as_records, fitted_sample
from analysis.models.sized.design import design
from analysis.models.sized.fits import Samples
from analysis.models.sized.samples import samples
from analysis.models.sized.settings import Sized
from analysis.results import CompositionFit


class Observed:
    """An assessment's observations. `offset` is the number of steps before its first year."""

    def __init__(self, assessment: Sized, offset: int = 0) -> None:
        self._assessment, self._settings = assessment, assessment.settings
        self.rows, self.samples = observations_by_step(assessment), samples(assessment, Findings())
        self._series = self.rows[["kind", "name"]].drop_duplicates().to_numpy()
        self.design = design(assessment, self.rows, self.samples, offset)

    def catchabilities(self, log_q: Array) -> dict[str, float]:
        pairs = zip(self._series, 1000 * np.exp(log_q), strict=True)
        return {f"catchability:{name}": q for (kind, name), q in pairs if kind == "index"}

    def selectivities(self, selectivity: Matrix) -> dict[str, Array]:
        classes = self.design.bins.size
        return {
            f"{gear}:{sex}": curves[place * classes : (place + 1) * classes]
            for gear, curves in zip(self._settings.gears, selectivity, strict=True)
            for place, sex in enumerate(self._settings.biology.sexes)
        }

    def error(self, sd: Array) -> Array:
        """Each observation's, from that of its series."""
        return sd[self.design.series] * np.sqrt(self.design.variance)

    def compositions(self, fit: Samples) -> list[CompositionFit]:
        return [
            fitted_sample(self._assessment, *own, self._settings.compositions.weight)
            for own in zip(self.samples, fit.predicted, fit.sizes, strict=True)
        ]

    def drawn(
        self, residuals: Array, sd: Array, fit: Samples, rng: np.random.Generator
    ) -> Assessment[Any]:
        """A size sample is a multinomial draw of its effective size, scaled to its number."""
        values = np.exp(self.design.log_observed + rng.normal(0, sd) - residuals)
        drawn = with_observations(self._assessment, self.rows, values)
        if not self.samples:
            return drawn
        counted = []
        for sample, predicted, size in zip(self.samples, fit.predicted, fit.sizes, strict=True):
            shares = np.maximum(predicted - self.design.added_proportion, 0)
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
        return replace(
            drawn, settings=settings, compositions=as_records(counted, settings.sample_sizes)
        )


def fishing_pattern(assessment: Sized, fishing: Array) -> Matrix:
    """The share of a year's fishing mortality by step and fleet, from each past year's."""
    settings, advice = assessment.settings, assessment.settings.advice
    pattern = fishing[fishing.any(axis=(1, 2))][-advice.recent_years :].sum(axis=0)
    if not pattern.any():  # the stock is impossible, or too large for fishing to show
        pattern = np.ones(pattern.shape)
    totals = pattern.sum(axis=0)
    if advice.fleet_shares:
        totals = np.array([advice.fleet_shares[fleet] for fleet in settings.fleets])
    if advice.fishing_by_month or advice.fishing_pattern == "even":
        months = advice.fishing_by_month or [1] * 12
        pattern = assessment.calendar.shares_by_step(months, len(pattern))[:, None]
    # A fleet with a share but no recent fishing follows the seasons of the others.
    pattern = np.where(pattern.any(axis=0), pattern, pattern.sum(axis=1, keepdims=True))
    return pattern / pattern.sum(axis=0) * totals / totals.sum()


def graded(
    fleets: Sequence[str],
    weight: Array,
    grades_kg: Sequence[float],
    caught: Array,
    seen: Array,
    spawning: Array,
) -> Takings:
    """From the animals that each fleet catches and sees, by row, step, fleet and cell."""
    grades = np.searchsorted(grades_kg, weight, "right")[:, None] == np.arange(len(grades_kg) + 1)
    tonnes = weight / 1000
    catch = caught.reshape(-1, weight.size) @ (tonnes[:, None] * grades)
    return Takings(fleets, catch.reshape(*caught.shape[:-1], -1), seen @ tonnes, spawning)
