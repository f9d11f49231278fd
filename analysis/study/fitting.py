"""A maximum likelihood fit with its intervals and checks, and its place in the cache."""

import math
from typing import NamedTuple

import numpy as np
from pydantic import BaseModel, ConfigDict

from analysis.advice.projections import Start
from analysis.diagnostics.advice import check_advice, check_recent_recruitment
from analysis.diagnostics.checklist import (
    STOCK_SIZE,
    check_fit,
    check_harvest,
    check_standardisation,
)
from analysis.estimates import Check, Value
from analysis.inference.estimate import Estimate
from analysis.inference.maximum import maximise_likelihood
from analysis.inference.uncertainty import delta_method
from analysis.models.protocol import Comparison, Model, Setup
from analysis.stages import Stage
from analysis.study import keys
from analysis.study.outputs import Outputs, Summary
from analysis.study.weighting import check_weights


class _SavedEstimate(BaseModel):
    model_config = ConfigDict(ser_json_inf_nan="constants")

    theta: list[float]
    objective: float
    axes: list[list[float]] | None
    distance: float
    at_bound: tuple[str, ...]
    flat: tuple[str, ...]
    size_evidence: float


def saved_estimate(setup: Setup, model: Model, *, quietly: bool = False) -> Estimate:
    def fit() -> _SavedEstimate:
        found = vars(maximise_likelihood(model.objective, setup.parameters))
        return _SavedEstimate(
            **{k: v.tolist() if isinstance(v, np.ndarray) else v for k, v in found.items()}
        )

    stage = Stage("estimates", "the fit", keys.owner(setup.assessment), keys.fit_parts(setup))
    saved = stage.result(_SavedEstimate, fit, quietly=quietly)
    theta = np.array(saved.theta)
    axes = None if saved.axes is None else np.reshape(saved.axes, (-1, theta.size))
    return Estimate(**saved.model_dump() | {"theta": theta, "axes": axes})


class Examined(NamedTuple):
    outputs: Outputs
    summary: Summary
    parameters: dict[str, Value]
    comparison: Comparison
    checks: list[Check]
    determined: bool
    start: Start


def examine(setup: Setup, model: Model, estimate: Estimate, *, fitted: bool = True) -> Examined:
    outputs = Outputs(setup, model)
    summary = Summary(delta_method(estimate, outputs, outputs.ranges), setup.assessment.years)
    parameters, comparison = summary.values("parameters"), model.compare(estimate.theta)
    for name in estimate.at_bound:
        parameters[name] = Value(estimate=parameters[name].estimate)
    checks = (
        check_fit(setup, estimate, parameters, comparison)
        if fitted
        else check_harvest(setup, comparison)
    )
    checks += check_standardisation(setup)
    checks += check_weights(setup, comparison.compositions) * fitted
    determined = not any(c.key == STOCK_SIZE and c.outcome == "fail" for c in checks)
    start = outputs.start(estimate.theta[None])
    if determined and (math.isfinite(estimate.objective) or not fitted):
        last, points = summary.annual()[0].at(-1), summary.reference_points(determined)
        checks += check_advice(
            last, points, setup.assessment.settings.advice, start.stocks.highest_f
        )
        checks += check_recent_recruitment(summary.annual()[1]["recruitment_deviation"])
    return Examined(outputs, summary, parameters, comparison, checks, determined, start)
