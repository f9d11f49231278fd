"""Whether the closed loop's settings suit the assessment and its data."""

from typing import Any

from pydantic import ValidationError

from analysis.inputs.assessment import Assessment
from analysis.inputs.reading.catch import FEWEST_YEARS
from analysis.inputs.settings.closed_loop import Procedure
from analysis.inputs.validation.findings import Findings, suggest

BASE_CASE = "Base"
"""The name by which the truth's `scenarios` can include the assessment itself."""


def check_closed_loop(assessment: Assessment[Any], findings: Findings) -> None:
    """Record each closed-loop setting that names nothing, or that contradicts another.

    A scenario is not checked, since only the base case runs the loop.
    """
    settings = assessment.settings
    plan = settings.closed_loop
    if plan is None or assessment.scenario is not None:
        return
    where = assessment.document.where
    scenarios = [BASE_CASE, *settings.scenarios]
    for name in plan.truth.scenarios:
        if name not in scenarios:
            place = where("closed_loop", "truth", "scenarios")
            findings.problem(place, f"there is no scenario '{name}'", suggest(name, scenarios))
    for name in plan.truth.distorted_series or ():
        _check_series(assessment, name, where("closed_loop", "truth", "distorted_series"), findings)
    for name, procedure in plan.procedures.items():
        _check_procedure(assessment, procedure, ("closed_loop", "procedures", name), findings)


def _check_procedure(
    assessment: Assessment[Any], procedure: Procedure, keys: tuple[str, ...], findings: Findings
) -> None:
    """Check one procedure as it is given, or at both ends of the range that it is tuned over."""
    where = assessment.document.where
    if procedure.series:
        _check_series(assessment, procedure.series, where(*keys, "series"), findings)
    if len(assessment.years) + 1 - procedure.data_age_years < FEWEST_YEARS:
        fault = f"its lags leave fewer than {FEWEST_YEARS} years of data"
        findings.problem(where(*keys), fault, "Lower data_lag_years or management_lag_years")

    variants = [procedure]
    if tune := procedure.tune:
        given = procedure.model_dump(exclude_unset=True)
        try:
            variants = [Procedure(**given | {tune.setting: end}) for end in tune.between]
        except ValidationError:
            fault = f"{tune.setting} cannot take every value in this range"
            findings.problem(where(*keys, "tune", "between"), fault, "Narrow it")
    advice = assessment.settings.advice
    for variant in variants:
        limit = variant.limit_depletion or advice.limit_depletion
        if limit >= (variant.target_depletion or advice.target_depletion):
            fault = "its limit_depletion is not below its target_depletion"
            findings.problem(where(*keys), fault, "Lower the limit, or raise the target")


def _check_series(assessment: Assessment[Any], name: str, place: str, findings: Findings) -> None:
    """Record a problem unless the model is fitted to a series of this name."""
    fitted = list(assessment.index.name.unique())
    if name not in fitted and assessment.through is None:  # it may start after that year
        findings.problem(place, f"no series '{name}' is fitted", suggest(name, fitted))
