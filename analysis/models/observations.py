"""Places observations of abundance on a model's time steps."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.inputs.assessment import Assessment
from analysis.inputs.findings import Findings
from analysis.inputs.records import WHOLE_YEAR
from analysis.inputs.settings import Series


def observations_by_step(assessment: Assessment[Any]) -> pd.DataFrame:
    """Indices, then biomass estimates, with one row for each series and step.

    A row covers `steps` steps from `step`: one, or a whole year. Months of a series that share a
    step are averaged. `log_variance` is the variance of the log that the CV implies.
    """
    settings = assessment.settings
    per_year = assessment.steps_per_year
    tables = {"index": assessment.index, "biomass": assessment.biomass}
    rows = pd.concat([t.assign(kind=kind) for kind, t in tables.items() if t is not None])
    rows["steps"] = np.where(rows.position == WHOLE_YEAR, per_year, 1)
    rows["step"] = (rows.year - assessment.years[0]) * per_year
    rows["step"] += rows.position.clip(lower=0) // settings.months_per_step
    grouped = rows.groupby(["kind", "name", "year", "step", "steps"], sort=False, as_index=False)
    result = grouped.agg(
        position=("position", "first"),
        row=("row", "first"),
        value=("value", "mean"),
        cv=("cv", "mean"),
        rows=("row", "size"),
    )
    follows = [settings.series.get(name, Series()).seasonal for name in result.name]
    result["seasonal"] = (
        (result.kind == "index") & (result.steps < per_year) & np.array(follows, bool)
    )
    result["log_variance"] = np.log1p(result.cv**2)
    result["time"] = assessment.years[0] + (result.step + result.steps / 2) / per_year - 0.5
    return result


def check_observations(assessment: Assessment[Any], findings: Findings) -> pd.DataFrame:
    """Record what a user should know about the observations, and return them by step."""
    rows = observations_by_step(assessment)
    files = assessment.settings.files
    if not (rows.kind == "index").any():
        span = assessment.calendar.span(assessment.years[0], assessment.years[-1])
        fault = f"no row falls in {span}"
        findings.problem(files.name("index"), fault, "Assess through a later year, or add rows")
    for (kind, name), series in rows.groupby(["kind", "name"]):
        if (series.rows > 1).any():
            findings.note(
                f"{files.name(kind)}: '{name}' has more than one row in a "
                f"{assessment.settings.months_per_step}-month step; each step takes their mean."
            )
        if kind == "index" and len(series) == 1:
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
