"""Mean size and prevalence through time (Sumpton et al. 2015, chapters 3 and 4)."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from analysis.errors import InputError, Problem
from analysis.estimates import Z_95, Value
from analysis.inputs.assessment import Assessment
from analysis.inputs.supporting import MeanSizes, Prevalence
from analysis.regression.standardisation import standardise
from analysis.regression.syntax import explained
from analysis.supporting.tables import read_columns
from analysis.supporting_results import Trend


def _groups(data: pd.DataFrame, by: str | None) -> Iterator[tuple[str, pd.DataFrame]]:
    return (
        (str(name), rows) for name, rows in data.groupby(by or (lambda _: "all"), observed=True)
    )


def mean_sizes(assessment: Assessment[Any], plan: MeanSizes) -> list[Trend]:
    """By REML, with a random intercept for each sample."""
    data = read_columns(
        assessment, plan.file, [plan.size], ["year", plan.sample, plan.by, *plan.adjust_for]
    )
    trends = []
    for group, rows in _groups(data, plan.by):
        terms = {
            f"term_{n}": rows[column].astype("category") for n, column in enumerate(plan.adjust_for)
        }
        own = pd.DataFrame(
            {"size": rows[plan.size], "year": rows.year, "sample": rows[plan.sample], **terms}
        )
        with explained(plan.file, plan.file):
            model = standardise(
                own, " + ".join(["size ~ year", *terms, "(1 | year:sample)"]), "gaussian"
            )
            means = model.predict(["year"])
        if not model.converged or model.confounded:
            fault = "year cannot be told from the other terms"
            raise InputError(Problem(plan.file, fault, "Remove one from adjust_for"))
        years, sizes = np.array(means.estimate.index.unique("year"), int), means.estimate.to_numpy()
        se = sizes * np.linalg.norm(means.log_root, axis=1)
        trend = Trend(
            group=group,
            places=[assessment.calendar.label(year) for year in years],
            counts=list(rows.groupby("year").size()),
            estimate=list(sizes),
            se=list(se),
            lower=list(sizes - Z_95 * se),
            upper=list(sizes + Z_95 * se),
            slope=_slope(years, sizes),
        )
        trends.append(trend)
    return trends


def _slope(years: Any, means: Any) -> Value | None:
    """Through the yearly means, so that its error includes the variation between years."""
    if years.size < 4:
        return None
    (slope, _), covariance = np.polyfit(years - years.mean(), means, 1, cov=True)
    se = covariance[0, 0] ** 0.5
    margin = stdtrit(years.size - 2, 0.975) * se
    return Value(estimate=slope, se=se, lower=slope - margin, upper=slope + margin)


def prevalence(assessment: Assessment[Any], plan: Prevalence) -> list[Trend]:
    """With Wilson's intervals."""
    counts = [plan.affected, plan.examined]
    data = read_columns(assessment, plan.file, counts, [plan.along, plan.by], zeros=True)
    if (bad := (data[plan.affected] > data[plan.examined]) | (data[plan.examined] == 0)).any():
        fault = "none was examined, or more were affected than examined"
        raise InputError(Problem(f"{plan.file}, row {bad.idxmax()}", fault, "Give both as counts"))
    trends = []
    for group, rows in _groups(data, plan.by):
        totals = rows.groupby(plan.along, observed=True)[counts].sum()
        n, share = totals[plan.examined], totals[plan.affected] / totals[plan.examined]
        centre = (n * share + Z_95**2 / 2) / (n + Z_95**2)
        margin = Z_95 * np.sqrt(n * share * (1 - share) + Z_95**2 / 4) / (n + Z_95**2)
        trend = Trend(
            group=group,
            places=[
                assessment.calendar.label(x) if plan.along == "year" else str(x)
                for x in totals.index
            ],
            counts=list(n.round().astype(int)),
            estimate=list(share),
            se=list(np.sqrt(share * (1 - share) / n)),
            lower=list((centre - margin).clip(lower=0)),
            upper=list((centre + margin).clip(upper=1)),
        )
        trends.append(trend)
    return trends
