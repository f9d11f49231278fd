"""Whether the model follows its observations: runs in the residuals, and gross misses."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import ndtri

from analysis.core.estimates import Check
from analysis.core.formatting import decimals, number
from analysis.inference.diagnostics.checklist import caution, verdict
from analysis.inference.diagnostics.residuals import SeriesFit, split_series, standardised
from analysis.models.protocol import Comparison, Setup

AUTOCORRELATION_P = 0.01
"""The chance that independent residuals draw the caution, over all the series together."""
LEAST_AUTOCORRELATION = 0.3
"""A long series can show a weaker one beyond doubt, but that hardly narrows the intervals."""
GROSS_SPREAD = 3.0
"""Residuals this many times their stated error are a gross misfit."""
GROSS_FACTOR = 2.0
LAST_YEARS = 3
"""So is missing the observations of this many last years by that factor, and beyond their error."""


def check_misfit(setup: Setup, comparison: Comparison, better: Sequence[str]) -> list[Check]:
    """A caution against autocorrelated residuals, and a failure for a gross misfit.

    `better` names any other structures that fit clearly better, for the remedy.
    """
    remedy = "Look for a change in catchability, or in what a series measures."
    if better:
        remedy = f"First try the model with {' or with '.join(better)}, which fits better."
    rows = comparison.observations.sort_values("time", kind="stable")
    rows = rows.assign(residual=standardised(rows))
    if rows.empty or not np.isfinite(rows.residual).all():
        return []
    series = split_series(rows)
    return [*_autocorrelation(series, remedy), _gross_misfit(setup, series, rows, remedy)]


def _autocorrelation(series: list[SeriesFit], remedy: str) -> list[Check]:
    """Check the series whose residuals are most clearly autocorrelated, if any is long enough."""
    tested = [(fit, fit.autocorrelation) for fit in series if fit.autocorrelation is not None]
    if not tested:
        return []
    limit = ndtri(1 - AUTOCORRELATION_P / len(tested))

    def excess(pair: tuple[SeriesFit, float]) -> float:
        return pair[1] - max(limit / math.sqrt(len(pair[0].rows)), LEAST_AUTOCORRELATION)

    worst = max(tested, key=excess)
    passed = excess(worst) < 0
    finding = (
        f"The residuals of “{worst[0].name}” have an autocorrelation of {decimals(2)(worst[1])}"
    )
    if passed:
        finding += ", which is too weak, in a series of this length, to call for a caution."
    else:
        finding += (
            ": the model misses runs of high and low values, so its intervals are too narrow."
        )
    return [caution(verdict("autocorrelation", "Autocorrelation", passed, finding, remedy))]


def _gross_misfit(setup: Setup, series: list[SeriesFit], rows: pd.DataFrame, remedy: str) -> Check:
    """Check that no series is missed by far more than its error, least of all at the end."""
    findings = []
    for fit in series:
        spread = math.sqrt((fit.rows.residual**2).mean())
        if spread >= GROSS_SPREAD:
            findings.append(
                f"The model misses “{fit.name}” by {number(spread, 2)} times its stated error."
            )
    for kind, own in rows.groupby("kind"):
        last = own[own.year > setup.assessment.years[-1] - LAST_YEARS]
        if last.empty:
            continue
        precision = last.sd**-2
        log_ratio = np.average(np.log(last.predicted / last.observed), weights=precision)
        beyond_error = abs(log_ratio) * math.sqrt(precision.sum()) >= GROSS_SPREAD
        if beyond_error and abs(log_ratio) >= math.log(GROSS_FACTOR):
            what = "estimates of biomass" if kind == "biomass" else "index values"
            findings.append(
                f"In the last {LAST_YEARS} years, which set the status, the model gives "
                f"{number(math.exp(log_ratio), 2)} times the {what}."
            )
    finding = " ".join(findings) or "No series is missed by far more than its error."
    remedy = f"Check those values, their units and their errors. {remedy}"
    return verdict("misfit", "Gross misfit", not findings, finding, remedy)
