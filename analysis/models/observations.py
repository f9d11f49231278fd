"""Places observations of abundance on a model's time steps."""

import math
from collections import Counter
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from analysis.core.arrays import Array
from analysis.inputs.assessment import Assessment
from analysis.inputs.reading.records import WHOLE_YEAR
from analysis.inputs.validation.findings import Findings


def observations_by_step(assessment: Assessment[Any]) -> pd.DataFrame:
    """Indices, then biomass estimates, with one row for each series and step.

    A row covers `steps` steps from `step`: one, or a whole year. Months of a series that share a
    step are averaged. `log_variance` is the variance of the log that the CV implies.
    """
    if "observations" not in assessment.worked_out:
        assessment.worked_out["observations"] = _by_step(assessment)
    return assessment.worked_out["observations"].copy()


def _by_step(assessment: Assessment[Any]) -> pd.DataFrame:
    """The table that `observations_by_step` describes."""
    settings = assessment.settings
    per_year = assessment.steps_per_year
    groups = _records_by_step(assessment)
    kind, name = (np.array([key[i] for key in groups], dtype=str) for i in (0, 1))
    year, step, steps = (np.array([key[i] for key in groups], dtype=np.int64) for i in (2, 3, 4))
    cv = np.array([_mean([record.cv for record in own]) for own in groups.values()])
    follows = [each not in settings.series or settings.series[each].seasonal for each in name]
    return pd.DataFrame(
        {
            "kind": kind,
            "name": name,
            "year": year,
            "step": step,
            "steps": steps,
            "position": [own[0].position for own in groups.values()],
            "row": [own[0].row for own in groups.values()],
            "value": [_mean([record.value for record in own]) for own in groups.values()],
            "cv": cv,
            "rows": [len(own) for own in groups.values()],
            "seasonal": np.array([each == "index" for each in kind], bool)
            & (steps < per_year)
            & np.array(follows, bool),
            "log_variance": np.log1p(cv**2),
            "time": assessment.years[0] + (step + steps / 2) / per_year - 0.5,
        }
    )


class _Record(NamedTuple):
    """One row of a table of indices or of biomass estimates."""

    name: str
    year: int
    position: int
    row: int
    value: float
    cv: float


def _records_by_step(assessment: Assessment[Any]) -> dict[tuple[Any, ...], list[_Record]]:
    """The records that share a kind, name, year, first step and number of steps, by those five.

    It is a plain loop because pandas would take longer to group them than a refit takes.
    """
    per_year = assessment.steps_per_year
    groups: dict[tuple[Any, ...], list[_Record]] = {}
    for kind, table in (("index", assessment.index), ("biomass", assessment.biomass)):
        if table is None:
            continue
        columns = [table[field].tolist() for field in _Record._fields]
        for record in map(_Record, *columns):
            step = (record.year - assessment.years[0]) * per_year
            steps = per_year
            if record.position != WHOLE_YEAR:
                step += record.position // assessment.settings.months_per_step
                steps = 1
            groups.setdefault((kind, record.name, record.year, step, steps), []).append(record)
    return groups


def _mean(values: list[float]) -> float:
    """The mean of those values that are known, or NaN if none is."""
    known = [value for value in values if not math.isnan(value)]
    return math.fsum(known) / len(known) if known else math.nan


def has_observations(assessment: Assessment[Any]) -> bool:
    """Whether there is an index, or else other data that this model can be fitted to alone."""
    tables = [assessment.index]
    if not assessment.settings.needs_index():
        tables += [assessment.biomass, assessment.compositions, assessment.ages]
    return any(table is not None and not table.empty for table in tables)


def check_observations(assessment: Assessment[Any], findings: Findings) -> pd.DataFrame:
    """Record what a user should know about the observations, and return them by step."""
    rows = observations_by_step(assessment)
    files = assessment.settings.files
    span = assessment.calendar.span(assessment.years[0], assessment.years[-1])
    if assessment.settings.needs_index() and not (rows.kind == "index").any():
        fault = f"no row falls in {span}"
        findings.problem(files.name("index"), fault, "Assess through a later year, or add rows")
    elif not has_observations(assessment):
        fault = f"no index, biomass estimate or sample of sizes or ages falls in {span}"
        remedy = "Add one, or assess through a later year"
        findings.problem(assessment.document.where("files"), fault, remedy)
    series = list(zip(rows.kind.tolist(), rows.name.tolist(), strict=True))
    averaged = {key for key, count in zip(series, rows.rows.tolist(), strict=True) if count > 1}
    for (kind, name), values in sorted(Counter(series).items()):
        if (kind, name) in averaged:
            findings.note(
                f"{files.name(kind)}: '{name}' has more than one row in a "
                f"{assessment.settings.months_per_step}-month step; each step takes their mean."
            )
        if kind == "index" and values == 1:
            findings.note(
                f"{files.name('index')}: '{name}' has one value, which can show no trend."
            )
    return rows


def compared(rows: pd.DataFrame, residuals: Array, sd: Array) -> pd.DataFrame:
    """The table of observed and predicted values that a `Comparison` holds, with biomass in tonnes.

    `rows` come from `observations_by_step`. For each row, `residuals` has log(observed / predicted)
    and `sd` the standard deviation of that log.
    """
    observed = rows.value / np.where(rows.kind == "biomass", 1000, 1)
    return pd.DataFrame(
        {
            "kind": rows.kind,
            "series": rows.name,
            "year": rows.year,
            "time": rows.time,
            "observed": observed,
            "predicted": observed * np.exp(-residuals),
            "sd": sd,
        }
    )


def with_observations(
    assessment: Assessment[Any], rows: pd.DataFrame, values: Array
) -> Assessment[Any]:
    """The assessment with `values` in place of those in `observations_by_step`."""
    records = rows.assign(value=values)[list(assessment.index.columns)]
    biomass = None if assessment.biomass is None else records[rows.kind == "biomass"]
    return replace(assessment, index=records[rows.kind == "index"], biomass=biomass)
