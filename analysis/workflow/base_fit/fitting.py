"""A maximum likelihood fit with its intervals and checks, and its place in the cache."""

import math
from typing import Any, NamedTuple

import numpy as np
from pydantic import BaseModel, ConfigDict

from analysis.advice.projections import Start
from analysis.core.cached_steps import MANY_KEPT, Stage
from analysis.core.errors import InputError
from analysis.core.estimates import Check, Value
from analysis.inference.diagnostics.advice import check_advice, check_recent_recruitment
from analysis.inference.diagnostics.checklist import (
    STOCK_SIZE,
    check_fit,
    check_harvest,
    check_standardisation,
)
from analysis.inference.diagnostics.user_priors import check_fixed_quantities, check_reliance
from analysis.inference.estimate import Estimate
from analysis.inference.maximum import maximise_likelihood
from analysis.inference.uncertainty import delta_method
from analysis.inputs.assessment import Assessment
from analysis.inputs.validation.findings import Findings
from analysis.models.protocol import Comparison, Model, Setup
from analysis.workflow import keys
from analysis.workflow.base_fit.outputs import Outputs, Summary
from analysis.workflow.base_fit.weighting import check_weights


class _SavedEstimate(BaseModel):
    """An `Estimate` with lists for arrays, so that it can be stored as JSON."""

    model_config = ConfigDict(ser_json_inf_nan="constants")

    theta: list[float]
    objective: float
    axes: list[list[float]] | None
    distance: float
    at_bound: tuple[str, ...]
    flat: tuple[str, ...]
    size_evidence: float
    vague_alone: bool
    rests_on: tuple[str, ...]


def set_up_again(setup: Setup, assessment: Assessment[Any]) -> Setup | None:
    """The same model on a changed assessment, or None if the model finds a fault in that."""
    findings = Findings()
    try:
        parameters = setup.specification.parameters(assessment, findings)
    except InputError:
        return None
    return None if findings.problems else Setup(assessment, setup.specification, parameters)


def saved_estimate(setup: Setup, model: Model, *, quietly: bool = False) -> Estimate:
    """Return the maximum likelihood estimate, fitting only if the cache lacks it."""

    def fit() -> _SavedEstimate:
        found = maximise_likelihood(model.objective, setup.parameters)
        fields = {
            name: value.tolist() if isinstance(value, np.ndarray) else value
            for name, value in vars(found).items()
        }
        return _SavedEstimate(**fields)

    stage = Stage(
        kind="estimates",
        label="the fit",
        owner=keys.owner(setup.assessment),
        parts=keys.fit_parts(setup),
        kept=MANY_KEPT,
    )
    saved = stage.result(_SavedEstimate, fit, quietly=quietly)
    theta = np.array(saved.theta)
    axes = None if saved.axes is None else np.reshape(saved.axes, (-1, theta.size))
    return Estimate(theta=theta, axes=axes, **saved.model_dump(exclude={"theta", "axes"}))


class Examined(NamedTuple):
    """An estimate's outputs, intervals and checks.

    `determined` says whether the data alone determine stock size. `has_stock_size` is also true if
    what the fit `rests_on` settles it. `start` is where projections begin.
    """

    outputs: Outputs
    summary: Summary
    parameters: dict[str, Value]
    comparison: Comparison
    checks: list[Check]
    determined: bool
    start: Start
    has_stock_size: bool
    rests_on: list[str]


def examine(setup: Setup, model: Model, estimate: Estimate, *, fitted: bool = True) -> Examined:
    """Put intervals on an estimate's outputs, and run the checklist.

    Values that were not `fitted`, such as published ones, skip the checks of the search.
    """
    outputs = Outputs(setup, model)
    summary = Summary(delta_method(estimate, outputs, outputs.ranges), setup.assessment.years)
    parameters = summary.values("parameters")
    comparison = model.compare(estimate.theta)
    for name in estimate.at_bound:
        parameters[name] = Value(estimate=parameters[name].estimate)
    if fitted:
        checks = check_fit(setup, estimate, parameters, comparison)
    else:
        checks = check_harvest(setup, comparison)
    checks += check_standardisation(setup)
    if fitted:
        checks += check_weights(setup, comparison.compositions, comparison.age_compositions)
    has_stock_size = not any(c.key == STOCK_SIZE and c.outcome == "fail" for c in checks)
    determined = has_stock_size and not estimate.needs_prior
    rests_on = list(estimate.rests_on) if has_stock_size else []
    if determined:
        checks += check_reliance(rests_on)
    if fitted:
        checks += check_fixed_quantities(setup.parameters, summary.estimates())
    start = outputs.start(estimate.theta[None])
    if has_stock_size and (math.isfinite(estimate.objective) or not fitted):
        depletion, annual = summary.annual()
        checks += check_advice(
            depletion=depletion.at(-1),
            points=summary.reference_points(has_stock_size),
            advice=setup.assessment.settings.advice,
            highest_f=start.stocks.highest_f,
            renewal="recruitment" if "recruits" in annual else "production",
        )
        if "recruitment_deviation" in annual:
            checks += check_recent_recruitment(annual["recruitment_deviation"])
    return Examined(
        outputs=outputs,
        summary=summary,
        parameters=parameters,
        comparison=comparison,
        checks=checks,
        determined=determined,
        start=start,
        has_stock_size=has_stock_size,
        rests_on=rests_on,
    )
