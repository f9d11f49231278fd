"""The data that each future year of the true stock yields, with the errors that were fitted."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from analysis.core.arrays import Array
from analysis.fishery.monitoring import Programme
from analysis.inputs.assessment import Assessment
from analysis.inputs.reading.records import WHOLE_YEAR
from analysis.inputs.settings.closed_loop import Truth
from analysis.inputs.validation.findings import Findings
from analysis.models.observations import observations_by_step
from analysis.models.protocol import Model, Setup, Stocks
from analysis.models.sized.compositions import Sample
from analysis.models.sized.samples import samples
from analysis.models.sized.settings import SizedSettings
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

        self._samples: list[Sample] = []
        self._effective_sizes: list[float] = []
        self._observer: BiomassObserver | SizeObserver
        if not isinstance(assessment.settings, SizedSettings):
            self._observer = BiomassObserver(setup, model, theta, rows)
            return
        for sample, fitted in zip(samples(assessment, Findings()), fit.compositions, strict=True):
            if self._is_typical("sizes", sample.name, sample.year):
                self._samples.append(sample)
                self._effective_sizes.append(fitted.effective_size or 1.0)
        self._observer = SizeObserver(assessment, model, theta, rows, self._samples)

    def collect(
        self, stocks: Stocks, f: float, deviation: float, year: int, luck: Luck
    ) -> YearOfData:
        """The data from a year in which the stock meets this fishing mortality and deviation."""
        seen = self._observer.sight(stocks, f, deviation)
        reported = 1 / (1 + self._options.unreported_catch)
        return YearOfData(
            year=year,
            landings={fleet: reported * amounts for fleet, amounts in seen.landings.items()},
            effort=seen.effort,
            observations=self._observations(seen.abundance, year, luck),
            samples=self._size_samples(seen.sizes, year, luck),
        )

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

    def _size_samples(self, expected: Sequence[Array], year: int, luck: Luck) -> list[Sample]:
        """The samples that are due: multinomial at the effective size, scaled to that measured."""
        found = []
        for sample, size, shares in zip(
            self._samples, self._effective_sizes, expected, strict=True
        ):
            if not (self._programmes["sizes", sample.name].is_due(year) and shares.any()):
                continue
            source = f"sizes:{sample.name}:{sample.position}:{sample.sex}:{sample.type}"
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
