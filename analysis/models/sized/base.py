"""The parts of the model protocol that follow from sizes, gears and samples alone."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from analysis.core.arrays import Array, Flags, Matrix
from analysis.core.estimates import Check
from analysis.inputs.assessment import Assessment
from analysis.models.observations import compared, observations_by_step, with_observations
from analysis.models.protocol import Comparison, Takings
from analysis.models.sized import discards
from analysis.models.sized.blocks import Rows
from analysis.models.sized.compositions import Sample, as_records, fitted_sample
from analysis.models.sized.design import catchability_keys, design
from analysis.models.sized.discard_fits import Discards
from analysis.models.sized.fits import Samples
from analysis.models.sized.gear import Gear
from analysis.models.sized.samples import checked_samples
from analysis.models.sized.settings import Sized
from analysis.models.sized.views import Views
from analysis.results import CompositionFit


class Observed:
    """An assessment's observations, and what a model's fit to them is reported as.

    `rows` are the observations of abundance, `samples` the size samples and `discards` the rows of
    that table. `design` is all three as the kernel reads them, with its `views`.
    `offset` is the number of steps that run before the first year.
    """

    def __init__(self, assessment: Sized, offset: int = 0) -> None:
        self._assessment = assessment
        self._settings = assessment.settings
        self.rows = observations_by_step(assessment)
        self.samples = checked_samples(assessment)
        self.discards = discards.observed(assessment)
        self.views = Views(assessment)
        self.design = design(assessment, self.rows, self.samples, offset, self.views)
        self._blocks = catchability_keys(assessment)
        curves = Rows(self._settings, assessment.years)
        self._curve_names = curves.names(assessment.calendar)
        self._first_retention = len(curves.selecting)

    def catchabilities(self, log_q: Array) -> dict[str, float]:
        """Each index for a tonne or a thousand animals, from the log of that for a kg or one."""
        pairs = zip(self._blocks.items(), 1000 * np.exp(log_q), strict=True)
        return {key: q for (block, key), q in pairs if block.kind == "index"}

    def selectivities(self, selectivity: Matrix, points: int | None = None) -> dict[str, Array]:
        """Each selectivity by size class, named `gear:sex`, from the curves by row and cell.

        One of an earlier block has its years after the gear. `points` is the length of a curve that
        is not by size.
        """
        return self._by_name(selectivity, range(self._first_retention), points)

    def retention_curves(self, selectivity: Matrix) -> dict[str, Array]:
        """Each retention curve by size class, named as the `selectivities` are."""
        return self._by_name(selectivity, range(self._first_retention, len(selectivity)), None)

    def _by_name(self, curves: Matrix, rows: range, points: int | None) -> dict[str, Array]:
        count = points or self.design.bins.size
        return {
            f"{self._curve_names[row]}:{sex}": curves[row, place * count : (place + 1) * count]
            for row in rows
            for place, sex in enumerate(self._settings.biology.sexes)
        }

    def error(self, sd: Array) -> Array:
        """The standard deviation of each observation's log, from the error of each series."""
        return sd[self.design.series] * np.sqrt(self.design.variance)

    def compositions(self, fit: Samples) -> list[CompositionFit]:
        """Each size sample beside its prediction, as the results hold it."""
        weight = self._settings.compositions.weight
        return [
            fitted_sample(self._assessment, sample, predicted, size, weight)
            for sample, predicted, size in zip(self.samples, fit.predicted, fit.sizes, strict=True)
        ]

    def comparison(
        self,
        *,
        residuals: Array,
        sd: Array,
        index_term: float,
        sizes: Samples,
        recruitment_term: float,
        catch_penalty: float,
        capped: Flags,
        stock_recruit: tuple[Array, Array],
        counted_catch_t: Array | float,
        start_is_viable: bool = True,
        checks: Sequence[Check] = (),
        discarded: Discards | None = None,
    ) -> Comparison:
        """A model's fit, as the protocol's `Comparison`.

        `residuals` and `sd` are on the log scale, by observation of abundance. The terms and the
        penalty are parts of the objective, beside those of the `sizes` and the `discarded`.
        `capped` says, for each year assessed, whether the stock cannot supply its catch.
        """
        terms = {
            "Indices": index_term,
            "Size compositions": sizes.objective,
            "Discards": discarded.objective if discarded else 0.0,
            "Recruitment deviations": recruitment_term,
            "Catch penalty": catch_penalty,
        }
        discard_pairs = zip(self.discards, discarded.residuals if discarded else (), strict=True)
        discard_fits = [discards.fitted(self._assessment, *pair) for pair in discard_pairs]
        return Comparison(
            observations=compared(self.rows, residuals, sd),
            components={name: term for name, term in terms.items() if term},
            capped_years=np.array(self._assessment.years)[capped].tolist(),
            start_is_viable=start_is_viable,
            stock_recruit=stock_recruit,
            compositions=self.compositions(sizes),
            counted_catch_t=counted_catch_t,
            checks=[*checks, *discards.cautions(discard_fits)],
            discards=discard_fits,
        )

    def drawn(
        self,
        residuals: Array,
        sd: Array,
        fit: Samples,
        rng: np.random.Generator,
        discarded: Discards | None = None,
    ) -> Assessment[Any]:
        """The assessment with each observation drawn afresh about its prediction.

        `residuals` and `sd` are on the log scale, by observation of abundance. A size sample is a
        multinomial draw of its effective size, scaled to the number that was measured.
        """
        values = np.exp(self.design.log_observed + rng.normal(0, sd) - residuals)
        drawn = with_observations(self._assessment, self.rows, values)
        if self.samples:
            added = self.design.added_proportion
            drawn = with_samples(drawn, redrawn(self.samples, fit, added, rng))
        if discarded and self.discards:
            errors = rng.normal(0, self.design.discard_sd) - discarded.residuals
            rows = [row.at(row.log_value + e) for row, e in zip(self.discards, errors, strict=True)]
            drawn = replace(drawn, discards=discards.as_records(rows))
        return drawn


def redrawn(
    samples: Sequence[Sample], fit: Samples, added_proportion: float, rng: np.random.Generator
) -> list[Sample]:
    """Each sample as a multinomial draw of its effective size, scaled to the number measured."""
    counted = []
    for sample, predicted, size in zip(samples, fit.predicted, fit.sizes, strict=True):
        shares = np.maximum(predicted - added_proportion, 0)
        counts = rng.multinomial(max(round(size), 1), shares / shares.sum())
        counted.append(sample._replace(amounts=counts * sample.amounts.sum() / counts.sum()))
    return counted


def with_samples(assessment: Sized, own: Sequence[Sample]) -> Sized:
    """The assessment with these size samples in place of its table of them.

    Their sizes are in the model's own measure, so no gear's need converting any more.
    """
    settings = assessment.settings
    gears = {
        "fleets": _without_measures(settings.fleets),
        "surveys": _without_measures(settings.surveys),
    }
    records = as_records(own, settings.sample_sizes)
    return replace(assessment, settings=settings.model_copy(update=gears), compositions=records)


def _without_measures(gears: Mapping[str, Gear]) -> dict[str, Gear]:
    return {name: gear.model_copy(update={"measure": None}) for name, gear in gears.items()}


def fishing_pattern(assessment: Sized, fishing: Array) -> Matrix:
    """The share of a future year's fishing mortality in each step and fleet.

    `fishing` is past fishing mortality by year, step and fleet. The pattern follows its recent
    years, except where the settings under `advice` give the fleets' shares or the seasons.
    """
    settings = assessment.settings
    advice = settings.advice
    fished_years = fishing[fishing.any(axis=(1, 2))]
    pattern = fished_years[-advice.recent_years :].sum(axis=0)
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
    """Weigh the catch, and sort it into the grades that `grades_kg` divide.

    `caught` and `seen` are the animals that each fleet catches and sees, by row, step, fleet and
    cell. `weight` is the kg of one animal in each cell.
    """
    tonnes = weight / 1000
    grade = np.searchsorted(grades_kg, weight, side="right")
    tonnes_by_grade = np.zeros((weight.size, len(grades_kg) + 1))
    tonnes_by_grade[np.arange(weight.size), grade] = tonnes
    catch = caught.reshape(-1, weight.size) @ tonnes_by_grade
    return Takings(
        fleets=fleets,
        catch_t=catch.reshape(*caught.shape[:-1], -1),
        available_t=seen @ tonnes,
        spawning=spawning,
    )
