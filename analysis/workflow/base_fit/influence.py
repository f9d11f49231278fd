"""Fits the model once more, without the observation that seems to move the advice most."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from analysis.advice.reference_points import f_at_depletion, f_at_msy, hockey_stick, next_catch
from analysis.core.arrays import Array, Matrix
from analysis.inference.diagnostics import places
from analysis.inference.diagnostics.checklist import search_failed
from analysis.inference.diagnostics.influence import shifts_without_each
from analysis.inference.diagnostics.residuals import standardised
from analysis.inference.diagnostics.suspects import OUTLIER_FACTOR
from analysis.inference.estimate import LARGEST_SIZE_SE, Estimate
from analysis.inference.maximum import maximise_likelihood, refit
from analysis.inference.reliance import size_error
from analysis.inference.uncertainty import slopes_along_axes
from analysis.inputs.assessment import Assessment
from analysis.models.protocol import Comparison, Setup
from analysis.results.influence import Influence, Outcome
from analysis.workflow.base_fit.fitting import examine, saved_estimate, set_up_again
from analysis.workflow.base_fit.outputs import Outputs
from analysis.workflow.base_fit.weighting import weighted

GROSS_RESIDUAL = 2.5
"""In standard deviations. One outlier among ten values can reach only 3, as it inflates the SD."""


@threadpool_limits.wrap(1)
@np.errstate(all="ignore")
def find_influence(setup: Setup) -> Influence | None:
    """The most influential observation, with the fit's outcome with and without it.

    There is one refit, and a second if a gross outlier was not the first choice. Size samples keep
    the weights of the whole fit. Returns None if the fit has no standard errors, or if the model
    cannot do without that observation.
    """
    setup = weighted(setup)
    model = setup.build()
    estimate = saved_estimate(setup, model, quietly=True)
    if estimate.axes is None or not len(estimate.axes):
        return None
    outputs = Outputs(setup, model)
    comparison = model.compare(estimate.theta)
    with_it = outcome(outputs, estimate.theta)
    chosen = dict.fromkeys([_most_influential(outputs, estimate), *_gross_outlier(comparison)])
    refits = [
        refitted_without(observation_at(comparison, place, with_it), setup, estimate)
        for place in chosen
    ]
    return max((found for found in refits if found), key=_size_of_effect, default=None)


def observation_at(comparison: Comparison, place: int, with_it: Outcome) -> Influence:
    """The observation in one row of `shifts_without_each`, with no refit yet."""
    rows = comparison.observations
    if place < len(rows):
        which = rows.iloc[place][["kind", "series", "year", "time"]].to_dict()
    else:
        sample = comparison.compositions[place - len(rows)]
        which = sample.model_dump(include={"year", "time", "sex", "type"})
        which |= {"kind": "sizes", "series": sample.fleet}
    return Influence(**which, with_it=with_it, without_it=None)


def refitted_without(found: Influence, setup: Setup, estimate: Estimate) -> Influence | None:
    """The observation with the outcome of a fit without it, which starts from the estimate.

    Only if that fit fails, or loses hold of stock size, is there a full search and test of size.
    """
    fewer = _without(setup.assessment, found)
    reduced = set_up_again(setup, fewer) if fewer else None
    if reduced is None:
        return None
    model = reduced.build()
    known = dict(zip([p.name for p in setup.parameters], estimate.theta, strict=True))
    start = np.array([known.get(p.name, p.value) for p in reduced.parameters], dtype=float)
    again = refit(model.objective, reduced.parameters, start)

    # Losing a measure of absolute biomass can leave a flat likelihood, wherever the start was.
    lost_scale = setup.assessment.biomass is not None and reduced.assessment.biomass is None
    if lost_scale or _is_adrift(again, reduced):
        again = maximise_likelihood(model.objective, reduced.parameters)
        if search_failed(again):
            return found.model_copy(update={"search_failed": True})
        if not examine(reduced, model, again).has_stock_size:
            return found
    return found.model_copy(update={"without_it": outcome(Outputs(reduced, model), again.theta)})


def outcome(outputs: Outputs, theta: Array) -> Outcome:
    """Final depletion, MSY and the control rule's catch at one parameter vector."""
    advice = outputs.setup.assessment.settings.advice
    stocks, depletion = outputs.start(theta[None])
    f_target = f_at_depletion(stocks, advice.target_depletion)
    return Outcome(
        depletion=depletion[0],
        msy_t=stocks.equilibrium(f_at_msy(stocks)).catch_t[0],
        rule_catch_t=next_catch(stocks, depletion, advice, f_target)[0],
    )


def _most_influential(outputs: Outputs, estimate: Estimate) -> int:
    """The place of the observation whose loss would move the control rule's catch most.

    The rule bends, so its two smooth parts are moved and the rule is then applied. If the fishery
    would stay closed whichever is lost, it is the one that moves final depletion most.
    """
    advice = outputs.setup.assessment.settings.advice

    def logs(thetas: Matrix) -> dict[str, Array]:
        stocks, depletion = outputs.start(thetas)
        f = advice.buffer * f_at_depletion(stocks, advice.target_depletion)
        full_catch = stocks.advance(f, np.zeros(f.size))[0].catch_t
        return {"logs": np.log(np.column_stack([depletion, full_catch]))}

    centre = logs(estimate.theta[None])["logs"][0]
    slopes = np.nan_to_num(slopes_along_axes(estimate, logs)["logs"])
    moves = shifts_without_each(outputs.model, estimate) @ slopes
    depletion, full_catch = np.exp(centre + moves).T
    now = math.exp(centre[1]) * hockey_stick(np.exp(centre[:1]), advice)
    changes = np.nan_to_num(np.abs(full_catch * hockey_stick(depletion, advice) - now))
    return int(changes.argmax() if changes.any() else np.abs(moves[:, 0]).argmax())


def _gross_outlier(comparison: Comparison) -> list[int]:
    """The place of the largest residual, if that is too large for one step to judge.

    Such a value inflates its series' error, and the whole series gains weight once it is gone.
    """
    rows = comparison.observations
    residuals = standardised(rows).abs().to_numpy()
    place = int(residuals.argmax())
    is_large = residuals[place] * rows.sd.iloc[place] >= math.log(OUTLIER_FACTOR)
    return [place] if is_large and residuals[place] >= GROSS_RESIDUAL else []


def _size_of_effect(found: Influence) -> tuple[float, float]:
    """How far the rule's catch moves, and then depletion. Losing the advice is the most of all."""
    before, after = found.with_it, found.without_it
    if after is None:
        return (math.inf, math.inf)
    return (
        abs((after.rule_catch_t or 0) - (before.rule_catch_t or 0)),
        abs((after.depletion or 0) - (before.depletion or 0)),
    )


def _without(assessment: Assessment[Any], found: Influence) -> Assessment[Any] | None:
    """The assessment without the rows of one observation, or None if no rows match it."""
    tables = {"index": assessment.index, "biomass": assessment.biomass}
    records = tables.get(found.kind, assessment.compositions)
    assert records is not None
    if found.kind == "sizes":
        own = places.of_sample(records, found.series, found.time, found.sex, found.type)
    else:
        own = places.of_observation(assessment, records, found.series, found.time)
    if not own.any():
        return None
    if found.kind == "index":
        return replace(assessment, index=records[~own])
    kept = None if own.all() else records[~own]
    if found.kind == "biomass":
        return replace(assessment, biomass=kept)
    return replace(assessment, compositions=kept)


def _is_adrift(estimate: Estimate, setup: Setup) -> bool:
    """Whether a fit stopped short of an optimum, or has only a vague stock size."""
    if search_failed(estimate) or estimate.axes is None:
        return True
    return size_error(estimate, setup.parameters) > LARGEST_SIZE_SE
