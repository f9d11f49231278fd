"""Fills in the settings of a procedure that follow from the assessment."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from analysis.advice.procedures import annual_index, control_rule
from analysis.core.errors import InputError, Problem
from analysis.core.formatting import listing
from analysis.inputs.assessment import Assessment
from analysis.inputs.settings import Advice
from analysis.inputs.settings.closed_loop import Procedure
from analysis.results import Results
from analysis.workflow.closed_loop.truth import OperatingModel


def filled_in(
    name: str,
    procedure: Procedure,
    assessment: Assessment[Any],
    results: Results,
    truths: Sequence[OperatingModel],
) -> Procedure:
    """The procedure with a value for every setting that its kind reads.

    Raises `InputError` if it needs an index that the truths do not go on yielding.
    """
    where = assessment.document.where("closed_loop", "procedures", name)
    if procedure.kind == "model":
        _check_brings_data(truths, where)
    elif procedure.follows_an_index:
        series = _series(procedure, assessment, truths, where)
    if procedure.kind != "constant-catch" and not results.has_stock_size:
        _check_needs_no_size(procedure, where)

    defaults: dict[str, Any] = {}
    if procedure.kind in ("model", "perfect-information"):
        defaults = assessment.settings.advice.model_dump(
            include={"buffer", "target_depletion", "limit_depletion"}
        )
    if procedure.kind == "model":
        defaults["percentile"] = assessment.settings.advice.percentile
    elif procedure.kind == "constant-catch":
        defaults["catch_t"] = assessment.recent_mean(np.array(results.catch_t, dtype=float))
    elif procedure.kind == "index-ratio":
        defaults = {"series": series, "buffer": 1.0}
    elif procedure.kind == "index-target":
        defaults = {"series": series}
        if results.has_stock_size:
            defaults["catch_t"] = results.lead.reference_points["yield_at_target_t"].estimate
            defaults["index_target"] = _index_at_target(assessment, results, series)
    missing = {key: value for key, value in defaults.items() if getattr(procedure, key) is None}
    return procedure.model_copy(update=missing)


def is_advised_rule(procedure: Procedure, advice: Advice) -> bool:
    """Whether a procedure applies the very rule behind the advice, with no limits on its catch.

    It must refit every year, with lags that are no longer than the default ones.
    """
    limits = [
        procedure.most_increase,
        procedure.most_decrease,
        procedure.least_catch_t,
        procedure.most_catch_t,
    ]
    same_rule = control_rule(procedure, advice).model_dump() == advice.model_dump()
    is_timely = procedure.interval_years == 1 and procedure.data_age_years <= 2
    is_unlimited = all(limit is None for limit in limits)
    return procedure.kind == "model" and same_rule and is_timely and is_unlimited


def _check_brings_data(truths: Sequence[OperatingModel], where: str) -> None:
    """Raise `InputError` unless each truth goes on yielding something that tells of the stock."""
    if not all(any(item.kind != "discards" for item in truth.programmes) for truth in truths):
        fault = "no index or sample reaches the last years, so the future would bring no data"
        raise InputError(Problem(where, fault, "Bring one up to date, or remove this"))


def _series(
    procedure: Procedure, assessment: Assessment[Any], truths: Sequence[OperatingModel], where: str
) -> str:
    """The index that a procedure follows: its own, or else the longest that every truth yields."""
    if assessment.index.empty:
        fault = "this procedure follows an index, and the assessment has none"
        raise InputError(Problem(where, fault, "Use kind: model, or remove this"))
    lengths = assessment.index.groupby("name", sort=False).year.nunique()
    going_on = [
        name
        for name in lengths.sort_values(ascending=False, kind="stable").index
        if all(any(p[:2] == ("index", name) for p in truth.programmes) for truth in truths)
    ]
    if not going_on:
        fault = "no fitted index reaches the last years, so the future would bring no data"
        raise InputError(Problem(where, fault, "Bring an index up to date, or remove this"))
    if procedure.series and procedure.series not in going_on:
        fault = f"'{procedure.series}' does not reach the last years, so it would not go on"
        raise InputError(Problem(where, fault, f"Set series to one of {listing(going_on)}"))
    return procedure.series or going_on[0]


def _check_needs_no_size(procedure: Procedure, where: str) -> None:
    """Raise `InputError` if a procedure leaves a setting to an assessment with no stock size."""
    given = procedure.model_fields_set | {procedure.tune.setting if procedure.tune else ""}
    if procedure.kind == "index-target" and not {"catch_t", "index_target"} <= given:
        fault = "the assessment has no stock size to take its target from"
        raise InputError(Problem(where, fault, "Give both catch_t and index_target"))


def _index_at_target(assessment: Assessment[Any], results: Results, series: str) -> float:
    """What the index would be at the target, going by how it has followed depletion lately."""
    index = annual_index(assessment.index, series)
    depletion = dict(zip(assessment.years, results.lead.depletion.estimate, strict=True))
    years = [year for year in index if year in depletion][-len(assessment.recent_years) :]
    per_depletion = sum(index[year] for year in years) / sum(depletion[year] or 0 for year in years)
    return per_depletion * assessment.settings.advice.target_depletion
