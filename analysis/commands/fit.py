"""`stockbook fit`, which fits an assessment and returns its results."""

from pathlib import Path

from analysis.errors import InputError, Problem
from analysis.models import load
from analysis.results import Results
from analysis.study.options import Options
from analysis.study.saved import saved_results


def fit(
    source: str | Path,
    *,
    mcmc: bool = False,
    through: int | None = None,
    scenario: str | None = None,
    at_published: bool = False,
) -> Results:
    """Fit an assessment, or with `at_published` evaluate it at its published parameters.

    An unreliable fit is returned, not raised: look at `status` and `warnings`.
    """
    if mcmc and at_published:
        fault = "the published values have no posterior to sample"
        raise InputError(Problem("--at-published", fault, "Leave out --mcmc"))
    setup = load(source, through=through, scenario=scenario)
    return saved_results(setup, Options(mcmc=mcmc, at_published=at_published)).results
