"""Adds simulated years to an assessment, as a scientist would add each new year's data."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from analysis.core.arrays import Array
from analysis.inputs.assessment import Assessment
from analysis.inputs.reading.catch import Catch, Landings
from analysis.inputs.reading.records import WHOLE_YEAR
from analysis.inputs.validation.findings import Findings
from analysis.models.recruitment import deviations_of
from analysis.models.sized import discards
from analysis.models.sized.age_samples import age_records
from analysis.models.sized.base import with_samples
from analysis.models.sized.compositions import as_records
from analysis.models.sized.samples import samples
from analysis.models.sized.settings import SizedSettings
from analysis.workflow.closed_loop.monitoring import YearOfData

NO_ROW = 0
"""The row of the file that a simulated record is said to be from."""


def ready_for_more(assessment: Assessment[Any]) -> Assessment[Any]:
    """The assessment with any size samples in the model's own classes, as simulated ones are."""
    if assessment.compositions is None:
        return assessment
    return with_samples(assessment, samples(assessment, Findings()))


def known_through(
    real: Assessment[Any], simulated: Sequence[YearOfData], year: int
) -> Assessment[Any]:
    """The assessment on the data up to a fishing year. `real` must be `ready_for_more`."""
    added = [item for item in simulated if item.year <= year]
    if not added:
        return real if year == real.years[-1] else real.until(year)
    tables = {}
    for kind in ("index", "biomass"):
        rows = [row for item in added for row in item.observations if row.kind == kind]
        new = [(row.name, row.year, row.position, NO_ROW, row.value, row.cv) for row in rows]
        tables[kind] = _appended(getattr(real, kind), new)
    return replace(
        real,
        settings=_with_later_deviations(real, len(added)),
        catch=_catch(real, added),
        index=tables["index"],
        biomass=tables["biomass"],
        unfitted=_appended(real.unfitted, _effort(real, added)),
        compositions=_compositions(real, added),
        ages=_ages(real, added),
        discards=_discards(real, added),
    )


def _appended(table: pd.DataFrame | None, rows: list[tuple[Any, ...]]) -> Any:
    """A table of dated records, with these rows at its end."""
    if table is None or not rows:
        return table
    new = pd.DataFrame(rows, columns=["name", "year", "position", "row", "value", "cv"])
    return pd.concat([table, new], ignore_index=True)


def _with_later_deviations(real: Assessment[Any], years: int) -> Any:
    """The settings, with any last year of recruitment deviations kept as far from the end."""
    recruitment = deviations_of(real.settings)
    if recruitment.last_year is None:
        return real.settings
    later = recruitment.model_copy(update={"last_year": recruitment.last_year + years})
    return real.settings.model_copy(update={"recruitment": later})


def _catch(real: Assessment[Any], added: Sequence[YearOfData]) -> Catch:
    """The real catch by fleet, followed by what each fleet reported in the simulated years."""
    landings = []
    for fleet, past in zip(real.catch.fleets, real.catch.amounts, strict=True):
        seasons = past[-len(real.recent_years) :].sum(axis=0)
        later = [_by_month(item.landings[fleet], seasons) for item in added]
        part = Landings(
            fleet=fleet,
            sector="",
            counted=fleet in real.catch.counted_fleets,
            annual=False,
            amounts=np.vstack([past, *later]),
        )
        landings.append(part)
    last = added[-1].year
    return Catch(tuple(landings), years=range(real.years[0], last + 1), last_year_given=last)


def _by_month(by_step: Array, seasons: Array) -> Array:
    """Divide each step's amount among its months, in proportion to `seasons` or else evenly."""
    weights = seasons.reshape(by_step.size, -1)
    weights = np.where(weights.any(axis=1, keepdims=True), weights, 1.0)
    return (by_step[:, None] * weights / weights.sum(axis=1, keepdims=True)).ravel()


def _effort(real: Assessment[Any], added: Sequence[YearOfData]) -> list[tuple[Any, ...]]:
    """The rows of effort for each fleet that it drives, by year or by month as its own are."""
    if not isinstance(real.settings, SizedSettings):
        return []
    rows = []
    for fleet, gear in real.settings.fleets.items():
        if not gear.effort:
            continue
        is_annual = (real.unfitted.position[real.unfitted.name == gear.effort] == WHOLE_YEAR).any()
        for item in added:
            monthly = _by_month(item.effort[fleet], seasons=np.ones(12))
            values = {WHOLE_YEAR: monthly.sum()} if is_annual else dict(enumerate(monthly))
            for position, value in values.items():
                rows.append((gear.effort, item.year, position, NO_ROW, value, 0.0))
    return rows


def _compositions(real: Assessment[Any], added: Sequence[YearOfData]) -> pd.DataFrame | None:
    """The real size samples, followed by the simulated ones."""
    new = [sample for item in added for sample in item.samples]
    if real.compositions is None or not new:
        return real.compositions
    records = as_records(new, real.settings.sample_sizes)
    return pd.concat([real.compositions, records], ignore_index=True)


def _ages(real: Assessment[Any], added: Sequence[YearOfData]) -> pd.DataFrame | None:
    """The real samples of ages, followed by the simulated ones."""
    new = [sample for item in added for sample in item.ages]
    if real.ages is None or not new:
        return real.ages
    return pd.concat([real.ages, age_records(new, real.settings.ageing)], ignore_index=True)


def _discards(real: Assessment[Any], added: Sequence[YearOfData]) -> pd.DataFrame | None:
    """The real discards, followed by the simulated ones."""
    new = [row for item in added for row in item.discards]
    if real.discards is None or not new:
        return real.discards
    return pd.concat([real.discards, discards.as_records(new)], ignore_index=True)
