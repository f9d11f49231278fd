"""The lines of the checklist on single values: slips, outliers and the most influential.

They need only the saved results and the tables, so confirming a value refits nothing.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from analysis.core.arrays import Flags
from analysis.core.estimates import Check
from analysis.core.formatting import listing, percent
from analysis.inference.diagnostics import places
from analysis.inference.diagnostics.residuals import SeriesFit, by_series
from analysis.inputs.assessment import Assessment
from analysis.inputs.validation import jumps
from analysis.inputs.validation.series import Values, observed_values, sampled_values, times_as
from analysis.inputs.validation.slips import against_catch, is_weighed
from analysis.inputs.validation.suspect import Suspect
from analysis.results import Results
from analysis.results.influence import Influence, Outcome

SUSPECT_VALUE = "suspect_value"
INFLUENCE = "influence"
OUTLIER_FACTOR = 3.0
"""The fit bends towards a tenfold slip, and can halve its residual on the log scale."""
FEWEST_RESIDUALS = 6
"""A shorter series cannot show its own scatter, and is judged by the error that the fit gives."""
LARGEST_MOVE_SES = 2.0
"""One observation should not move the rule's catch out of its own 95% interval..."""
MATERIAL_SHARE = 0.15
MATERIAL_SHARE_OF_MSY = 0.05
"""...if that is also this share of the larger catch, and this share of MSY."""


def with_suspects(
    results: Results, assessment: Assessment[Any], influence: Influence | None
) -> Results:
    """The results with their `influence`, the checks on single values, and a status to match."""
    suspects = list(assessment.suspects)
    catch_t = np.array(results.catch_t, dtype=float)
    if not is_weighed(assessment) and np.isfinite(catch_t).all():
        suspects += against_catch(assessment, 1000 * catch_t, named=suspects)
    # A grave slip distorts the whole fit, so other values would be blamed for it.
    distorted = any(suspect.grave and not suspect.confirmed for suspect in suspects)
    if not (distorted or results.at_published or results.search_failed):
        suspects += _outliers(results, assessment, named=suspects)

    last_checks = []
    if influence:
        influence, suspects, check = _judged(influence, results, assessment, suspects)
        last_checks.append(check)
    checks = [*_lines(suspects), *last_checks]
    failures = [f"{c.finding} {c.remedy}" for c in checks if c.outcome == "fail"]
    cautions = [f"{c.finding} {c.remedy}" for c in checks if c.outcome == "caution"]
    changes: dict[str, Any] = {
        "influence": influence,
        "checks": [*results.checks, *checks],
        "warnings": [*failures, *results.warnings, *cautions],
    }
    if failures:
        changes["status"] = "unreliable"
    if failures and results.assumptions:  # every structure was fitted to the same slip
        trials = [t.model_copy(update={"status": "unreliable"}) for t in results.assumptions.trials]
        changes["assumptions"] = results.assumptions.model_copy(update={"trials": trials})
    return results.model_copy(update=changes)


def _lines(suspects: list[Suspect]) -> list[Check]:
    """A line for each suspect in doubt, and one that passes for those confirmed, or for none."""
    name = "Suspect values"
    checks = [
        Check(
            key=SUSPECT_VALUE,
            name=name,
            outcome="fail" if suspect.grave else "caution",
            finding=suspect.finding,
            remedy=suspect.remedy,
        )
        for suspect in suspects
        if not suspect.confirmed
    ]
    if confirmed := [suspect.finding for suspect in suspects if suspect.confirmed]:
        finding = f"The settings confirm what follows as right. {' '.join(confirmed)}"
    elif checks:
        return checks
    else:
        finding = "The search for slips found none."
    return [*checks, Check(key=SUSPECT_VALUE, name=name, outcome="pass", finding=finding)]


def _outliers(results: Results, assessment: Assessment[Any], named: list[Suspect]) -> list[Suspect]:
    """The observations that the fit misses by far more than the rest of their series."""
    known = {value for suspect in named for value in suspect.values}
    sources = {(values.kind, values.name): values for values in observed_values(assessment)}
    found = []
    for fit in by_series(results):
        values = sources.get((fit.kind, fit.name))
        if values is None or not np.isfinite(fit.rows.residual).all():
            continue
        for row in fit.rows[_stands_out(fit, values)].itertuples():
            own = places.of_observation(assessment, values.records, fit.name, row.time)
            if not own.any():  # a model may date its observations in its own way
                continue
            records = values.records[own]
            scale = 1000 if values.is_weight else 1
            fault = (
                f"'{fit.name}' is {values.amount(row.observed * scale)} {values.when(records)}, "
                f"where the fit expects about {values.amount(row.predicted * scale, rough=True)}"
            )
            suspect = values.suspect(records, fault, "Check the value and its unit", grave=False)
            if known.isdisjoint(suspect.values):
                found.append(suspect)
    return found


def _stands_out(fit: SeriesFit, values: Values) -> Flags:
    """Which of a series' residuals are outliers, both by their factor and by the others' scatter.

    The error that the fit estimates is no guide in a long series, since an outlier inflates it.
    """
    errors = (fit.rows.residual * fit.rows.sd).to_numpy(float)
    sd = fit.rows.sd.to_numpy(float)
    if errors.size >= FEWEST_RESIDUALS:
        errors = errors - np.median(errors)
        stated = values.records.groupby("year").cv.max().reindex(fit.rows.year).to_numpy(float)
        sd = np.maximum(jumps.robust_sd(errors), np.sqrt(np.log1p(stated**2)))
    return np.abs(errors) >= np.maximum(math.log(OUTLIER_FACTOR), jumps.LEAST_SDS * sd)


def _judged(
    influence: Influence, results: Results, assessment: Assessment[Any], suspects: list[Suspect]
) -> tuple[Influence, list[Suspect], Check]:
    """The influence in words, the suspects after it, and its line of the checklist.

    A suspect that is the observation becomes grave, if the advice moves materially without it.
    Any other observation draws a caution only if it also moves the advice beyond its error.
    """
    values = _values_of(influence, assessment)
    records = values.records
    what = {"index": "value", "biomass": "estimate", "sizes": "size sample"}[influence.kind]
    where = values.where(records)
    summary = (
        f"The most influential observation is the {what} of '{values.name}' "
        f"{values.when(records)} ({where}). {_effect(influence)}"
    )
    influence = influence.model_copy(update={"where": where, "summary": summary})
    check = Check(key=INFLUENCE, name="Influence", outcome="pass", finding=summary)
    if influence.search_failed:
        remedy = "To test it, remove that row from a copy of the folder and fit again."
        return influence, suspects, _cautioned(check, remedy)
    if not _moves_by(influence, least_t=0):
        return influence, suspects, check

    own = values.suspect(records, "", "The advice leans on it, so check it", grave=False)
    same = [suspect for suspect in suspects if suspect.values & own.values]
    suspects = [replace(s, grave=True) if s in same else s for s in suspects]
    if own.confirmed or any(suspect.confirmed for suspect in same):
        return influence, suspects, check
    if same:
        return influence, suspects, _cautioned(check, "Settle the doubt about that value first.")
    error = results.reference_point_intervals["advised_catch_t"].se or 0
    if _moves_by(influence, least_t=LARGEST_MOVE_SES * error):
        check = _cautioned(check, own.remedy)
    return influence, suspects, check


def _cautioned(check: Check, remedy: str) -> Check:
    return check.model_copy(update={"outcome": "caution", "remedy": remedy})


def _values_of(influence: Influence, assessment: Assessment[Any]) -> Values:
    """The records of the tables that make up the observation."""
    name = influence.series
    if influence.kind == "sizes":
        values = sampled_values(assessment, name)
        own = places.of_sample(values.records, name, influence.time, influence.sex, influence.type)
    else:
        series = observed_values(assessment)
        values = next(v for v in series if (v.kind, v.name) == (influence.kind, name))
        own = places.of_observation(assessment, values.records, name, influence.time)
    return replace(values, records=values.records[own])


def _moves_by(influence: Influence, least_t: float) -> bool:
    """Whether the rule's catch moves materially and by over `least_t`. Losing the advice does."""
    if influence.without_it is None:
        return True
    before = influence.with_it.rule_catch_t or 0
    after = influence.without_it.rule_catch_t or 0
    material = max(
        MATERIAL_SHARE * max(before, after), MATERIAL_SHARE_OF_MSY * (influence.with_it.msy_t or 0)
    )
    return abs(after - before) > max(material, least_t)


def _effect(influence: Influence) -> str:
    """What leaving the observation out does. It gives changes, and so no second advised catch."""
    if influence.search_failed:
        return "The search for the best fit without it failed, so its effect is not known."
    before, after = influence.with_it, influence.without_it
    if after is None:
        return "Without it, the data do not determine stock size, and there would be no advice."
    points = round(100 * ((after.depletion or 0) - (before.depletion or 0)))
    biomass = "moves by under one percentage point"
    if points:
        unit = "percentage point" if abs(points) == 1 else "percentage points"
        biomass = f"is {abs(points)} {unit} {'higher' if points > 0 else 'lower'}"
    changes = [
        _catch_change(before, after),
        f"MSY {_change(before.msy_t or 0, after.msy_t or 0)}",
        f"final biomass as a share of unfished {biomass}",
    ]
    return f"Without it, comparing one best fit with the other, {listing(changes)}."


def _catch_change(before: Outcome, after: Outcome) -> str:
    """How the control rule's catch changes, which may be from or to a closure."""
    if not before.rule_catch_t and not after.rule_catch_t:
        return "the control rule still closes the fishery"
    if not after.rule_catch_t:
        return "the control rule closes the fishery"
    if not before.rule_catch_t:
        share = percent(after.rule_catch_t / after.msy_t if after.msy_t else None)
        return f"the control rule opens the fishery at {share} of MSY"
    return f"the control rule's catch {_change(before.rule_catch_t, after.rule_catch_t)}"


def _change(before: float, after: float) -> str:
    """A relative change, as "is 12% lower", or as a factor if it is very large."""
    if not (before and after):
        return "cannot be compared"
    ratio = after / before
    if abs(ratio - 1) < 0.01:
        return "moves by under 1%"
    if max(ratio, 1 / ratio) >= 10:
        return f"is {times_as(ratio)}"
    return f"is {percent(abs(ratio - 1))} {'higher' if ratio > 1 else 'lower'}"
