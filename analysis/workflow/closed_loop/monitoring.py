"""The data that each future year of the true stock yields, with the errors that were fitted."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from analysis.core.arrays import Array
from analysis.fishery.monitoring import Kind, Programme
from analysis.inputs.assessment import Assessment
from analysis.inputs.reading.records import WHOLE_YEAR
from analysis.inputs.settings.closed_loop import Truth
from analysis.inputs.validation.findings import Findings
from analysis.models.observations import observations_by_step
from analysis.models.protocol import Model, Setup, Stocks
from analysis.models.sized.age_samples import age_samples
from analysis.models.sized.compositions import Sample
from analysis.models.sized.discards import Discarded, observed
from analysis.models.sized.samples import samples
from analysis.models.sized.settings import SizedSettings
from analysis.results import CompositionFit
from analysis.workflow.closed_loop.luck import Luck
from analysis.workflow.closed_loop.sightings import BiomassObserver, SizeObserver

LEAST_SHARE_SEEN = 1e-6
"""A collapsed stock still gives this share of its typical index, since zero has no log."""


class Observation(NamedTuple):
    """One simulated row of the table of indices, or of biomass estimates, as `kind` says."""

    kind: str
    name: str
    year: int
    position: int
    value: float
    cv: float


class YearOfData(NamedTuple):
    """All that is reported of one year. `landings` and `effort` are by fleet, and then by step."""

    year: int
    landings: Mapping[str, Array]
    effort: Mapping[str, Array]
    observations: Sequence[Observation]
    samples: Sequence[Sample]
    ages: Sequence[Sample] = ()
    discards: Sequence[Discarded] = ()


class _Planned(NamedTuple):
    """A past sample that is repeated, with the effective size at which it was fitted."""

    sample: Sample
    effective_size: float


class Monitor:
    """Collects each programme's data from the stock that `theta` stands for.

    `distorted` names the series to which the truth's creep in catchability and power apply.
    """

    def __init__(
        self,
        setup: Setup,
        model: Model,
        theta: Array,
        programmes: Sequence[Programme],
        options: Truth,
        distorted: Sequence[str],
    ) -> None:
        assessment = setup.assessment
        self._last_year = assessment.years[-1]
        self._options = options
        self._distorted = distorted
        self._programmes = {(item.kind, item.name): item for item in programmes}
        fit = model.compare(theta)

        # Each programme repeats the observations of its typical year.
        rows = observations_by_step(assessment)
        rows["predicted"] = rows.value * fit.observations.predicted / fit.observations.observed
        rows["sd"] = fit.observations.sd
        typical = [self._is_typical(row.kind, row.name, row.year) for row in rows.itertuples()]
        rows = rows[np.array(typical, dtype=bool)]
        self._rows = list(rows.itertuples())
        self._dates = [_dates_within(assessment, row) for row in self._rows]

        self._sizes: list[_Planned] = []
        self._ages: list[_Planned] = []
        self._discards: list[Discarded] = []
        self._names_errors = False
        self._observer: BiomassObserver | SizeObserver
        if not isinstance(assessment.settings, SizedSettings):
            self._observer = BiomassObserver(setup, model, theta, rows)
            return
        self._sizes = self._planned("sizes", samples(assessment, Findings()), fit.compositions)
        self._ages = self._planned("ages", age_samples(assessment), fit.age_compositions)
        self._discards = [
            row for row in observed(assessment) if self._is_typical("discards", row.name, row.year)
        ]
        ageing = assessment.settings.ageing
        self._names_errors = ageing is not None and len(ageing.errors) > 1
        self._observer = SizeObserver(
            assessment,
            model,
            theta,
            rows,
            samples=[item.sample for item in self._sizes],
            ages=[item.sample for item in self._ages],
            discards=self._discards,
        )

    def collect(
        self, stocks: Stocks, f: float, deviation: float, year: int, luck: Luck
    ) -> YearOfData:
        """The data from a year in which the stock meets this fishing mortality and deviation."""
        seen = self._observer.sight(stocks, f, deviation)
        reported = 1 / (1 + self._options.unreported_catch)
        ages = self._samples("ages", self._ages, seen.ages, year, luck)
        if not self._names_errors:  # the assessment then applies its own, which may differ
            ages = [sample._replace(ageing_error="") for sample in ages]
        return YearOfData(
            year=year,
            landings={fleet: reported * amounts for fleet, amounts in seen.landings.items()},
            effort=seen.effort,
            observations=self._observations(seen.abundance, year, luck),
            samples=self._samples("sizes", self._sizes, seen.sizes, year, luck),
            ages=ages,
            discards=self._discard_rows(seen.discards, year, luck),
        )

    def _planned(
        self, kind: Kind, past: Sequence[Sample], fits: Sequence[CompositionFit]
    ) -> list[_Planned]:
        """The past samples of one kind that their programmes repeat."""
        return [
            _Planned(sample, fitted.effective_size or 1.0)
            for sample, fitted in zip(past, fits, strict=True)
            if self._is_typical(kind, sample.name, sample.year)
        ]

    def _is_typical(self, kind: Any, name: str, year: int) -> bool:
        """Whether a past observation is one that its programme repeats."""
        programme = self._programmes.get((kind, name))
        return programme is not None and year == programme.typical_year

    def _observations(self, expected: Array, year: int, luck: Luck) -> list[Observation]:
        """The indices and biomass estimates that are due, each with lognormal error."""
        options = self._options
        errors: dict[tuple[str, str], Array] = {}
        found = []
        for row, dates, value in zip(self._rows, self._dates, expected, strict=True):
            source = (row.kind, row.name)
            if not self._programmes[source].is_due(year):
                continue
            value = max(value, LEAST_SHARE_SEEN * row.predicted)
            sd = row.sd
            if row.kind == "index" and options.index_sd is not None:
                sd = options.index_sd
            if row.kind == "index" and row.name in self._distorted:
                value = row.predicted * (value / row.predicted) ** options.index_power
                value *= (1 + options.catchability_creep_per_year) ** (year - self._last_year)
            if source not in errors:
                errors[source] = luck.stream(year, ":".join(source)).normal(size=12)
            value *= np.exp(sd * errors[source][max(row.position, 0)])
            for position, cv in dates:
                found.append(Observation(row.kind, row.name, year, position, float(value), cv))
        return found

    def _discard_rows(self, expected: Sequence[float], year: int, luck: Luck) -> list[Discarded]:
        """The discards that are due, each with lognormal error. A year with none has no row."""
        found = []
        for row, value in zip(self._discards, expected, strict=True):
            if self._programmes["discards", row.name].is_due(year) and value > 0:
                error = luck.stream(year, f"discards:{row.name}").normal(size=12)
                log_value = np.log(value) + row.sd * error[max(row.position, 0)]
                found.append(row.at(log_value)._replace(year=year))
        return found

    def _samples(
        self,
        kind: Kind,
        planned: Sequence[_Planned],
        expected: Sequence[Array],
        year: int,
        luck: Luck,
    ) -> list[Sample]:
        """The samples that are due: multinomial at the effective size, scaled to that measured."""
        found = []
        for (sample, size), shares in zip(planned, expected, strict=True):
            if not (self._programmes[kind, sample.name].is_due(year) and shares.any()):
                continue
            source = f"{kind}:{sample.name}:{sample.position}:{sample.sex}:{sample.type}"
            source += sample.ageing_error
            counts = luck.stream(year, source).multinomial(max(round(size), 1), shares)
            amounts = counts * sample.amounts.sum() / counts.sum()
            found.append(sample._replace(year=year, amounts=amounts))
        return found


def _dates_within(assessment: Assessment[Any], row: Any) -> list[tuple[int, float]]:
    """The position and CV of each row of a table that one observation by step averages."""
    table = assessment.index if row.kind == "index" else assessment.biomass
    assert isinstance(table, pd.DataFrame)
    if row.rows == 1 or row.position == WHOLE_YEAR:
        return [(row.position, row.cv)]
    months = assessment.settings.months_per_step
    same_step = table.position // months == row.position // months
    own = table[(table.name == row.name) & (table.year == row.year) & same_step]
    return list(zip(own.position.tolist(), own.cv.tolist(), strict=True))
