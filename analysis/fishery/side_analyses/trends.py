"""Mean size and prevalence through time (Sumpton et al. 2015, chapters 3 and 4)."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from analysis.core.errors import InputError, Problem
from analysis.core.estimates import Z_95, Value
from analysis.fishery.regression.predict import Prediction
from analysis.fishery.regression.standardisation import standardise
from analysis.fishery.regression.syntax import explained
from analysis.fishery.side_analyses.tables import read_columns
from analysis.inputs.assessment import Assessment
from analysis.inputs.settings.side_analyses import MeanSizes, Prevalence
from analysis.results.side_analyses import Trend


def _groups(data: pd.DataFrame, by: str | None) -> Iterator[tuple[str, pd.DataFrame]]:
    """Yield each group's name and rows. With no column to group by, there is one group, "all"."""
    if not by:
        yield "all", data
        return
    for name, rows in data.groupby(by, observed=True):
        yield str(name), rows


def mean_sizes(assessment: Assessment[Any], plan: MeanSizes) -> list[Trend]:
    """Estimate each group's mean size by year, by REML with a random intercept for each sample."""
    labels = ["year", plan.sample, plan.by, *plan.adjust_for]
    data = read_columns(assessment, plan.file, amounts=[plan.size], labels=labels)
    trends = []
    for group, rows in _groups(data, plan.by):
        means = _adjusted_means(rows, plan)
        years = np.array(means.estimate.index.unique("year"), dtype=int)
        sizes = means.estimate.to_numpy()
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


def _adjusted_means(rows: pd.DataFrame, plan: MeanSizes) -> Prediction:
    """Predict one group's mean size in each year, allowing for the columns in `adjust_for`."""
    data = pd.DataFrame({"size": rows[plan.size], "year": rows.year, "sample": rows[plan.sample]})
    terms = ["year"]
    for place, column in enumerate(plan.adjust_for):
        term = f"term_{place}"
        data[term] = rows[column].astype("category")
        terms.append(term)
    formula = f"size ~ {' + '.join(terms)} + (1 | year:sample)"
    with explained(setting=plan.file, table=plan.file):
        model = standardise(data, formula, family="gaussian")
        means = model.predict(["year"])
    if not model.converged or model.confounded:
        fault = "year cannot be told from the other terms"
        raise InputError(Problem(plan.file, fault, "Remove one from adjust_for"))
    return means


def _slope(years: Any, means: Any) -> Value | None:
    """Fit a line through the yearly means, if there are four or more, and give its slope.

    It is fitted to the means so that its error includes the variation between years.
    """
    if years.size < 4:
        return None
    (slope, _), covariance = np.polyfit(years - years.mean(), means, deg=1, cov=True)
    se = covariance[0, 0] ** 0.5
    margin = stdtrit(years.size - 2, 0.975) * se
    return Value(estimate=slope, se=se, lower=slope - margin, upper=slope + margin)


def prevalence(assessment: Assessment[Any], plan: Prevalence) -> list[Trend]:
    """Give each group's share of animals affected, with Wilson's 95% intervals."""
    counts = [plan.affected, plan.examined]
    data = read_columns(
        assessment, plan.file, amounts=counts, labels=[plan.along, plan.by], zeros=True
    )
    bad = (data[plan.affected] > data[plan.examined]) | (data[plan.examined] == 0)
    if bad.any():
        fault = "none was examined, or more were affected than examined"
        raise InputError(Problem(f"{plan.file}, row {bad.idxmax()}", fault, "Give both as counts"))
    trends = []
    for group, rows in _groups(data, plan.by):
        totals = rows.groupby(plan.along, observed=True)[counts].sum()
        n = totals[plan.examined]
        share = totals[plan.affected] / n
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
