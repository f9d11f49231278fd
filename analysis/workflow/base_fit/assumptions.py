"""Fits the other structures that apply to an assessment, and says which assumption decides it."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from analysis.advice.baseline import find_baseline
from analysis.core.estimates import Check, Value
from analysis.core.formatting import listing, percent, tonnes, with_interval
from analysis.core.progress import detail
from analysis.inference.diagnostics.checklist import (
    caution,
    failure,
    search_failed,
    status_of,
    verdict,
)
from analysis.inference.diagnostics.misfit import check_misfit
from analysis.inference.estimate import LARGEST_SIZE_SE, Estimate
from analysis.inference.reliance import size_error
from analysis.inputs.settings import SETTINGS_FILE
from analysis.inputs.validation.findings import Findings
from analysis.models.alternatives import Alternative
from analysis.models.derived import Likelihood
from analysis.models.protocol import Model, Setup
from analysis.results.assumptions import Assumptions, Trial
from analysis.results.reliance import reliance_label
from analysis.workflow.base_fit import headline
from analysis.workflow.base_fit.fitting import Examined, examine, saved_estimate, set_up_again

KEY = "assumption"
"""The start of the key of every check that is made here."""
AS_GIVEN = "the settings as given"
LARGEST_LOSS = 1.92
"""The data allow a structure unless it fits this much worse than the one given."""
RIVAL_GAIN = 1.35
"""Once a change shows the given structure to be wrong, another that gains this much is a rival."""
MATERIAL_SHARE = 0.15
"""A change in the advice is material if it is this share of the larger advice..."""
MATERIAL_SHARE_OF_MSY = 0.05
"""...and this share of MSY, so that a few tonnes from a nearly closed fishery are not."""


class _Tried(NamedTuple):
    """A trial, and the changes to the given structure that make it."""

    changes: tuple[Alternative, ...]
    trial: Trial


def try_alternatives(fit: Examined, estimate: Estimate) -> tuple[Assumptions | None, list[Check]]:
    """The trials, and their checks. There are none if no other structure applies, or if the
    search for the fit itself failed, which leaves nothing to compare with.

    Each change is tried alone. If any fits clearly better, the others are then added to the best.
    """
    setup = fit.outputs.setup
    alternatives = setup.specification.alternatives(setup)
    if not alternatives or search_failed(estimate):
        return None, []
    given = _Tried((), _trial((), fit, estimate, gain=0.0))
    base = _log_likelihood(setup, fit.outputs.model, estimate)
    singles = _try_each(setup, [(item,) for item in alternatives], base)
    if not singles:
        return None, []
    pairs = []
    leaders = [tried for tried in singles if tried.trial.better]
    if leaders:
        leader = max(leaders, key=_gain)
        others = [tried.changes for tried in singles if tried is not leader]
        pairs = _try_each(setup, [leader.changes + other for other in others], base)

    trials = [tried.trial for tried in (given, *singles, *pairs)]
    checks = _checks(setup, singles, given.trial)
    lost = [tried for tried in singles if tried.trial.gain is None]
    if not checks:
        checks = [_no_better(singles)]
    elif lost:
        checks.append(_no_better(lost))
    if status_of(checks) == "unreliable":
        given.trial.status = "unreliable"
    found = Assumptions(trials=trials, advice_range_t=None)
    found.advice_range_t = _advice_range(found)
    return found, checks


def _try_each(
    setup: Setup, structures: Sequence[tuple[Alternative, ...]], base: float
) -> list[_Tried]:
    """Fit each set of changes that the settings allow. `base` is the given fit's log likelihood."""
    attempts = [_try(setup, changes, base) for changes in structures]
    return [tried for tried in attempts if tried]


def _try(setup: Setup, changes: tuple[Alternative, ...], base: float) -> _Tried | None:
    """Fit with these changes. None if the other settings rule them out."""
    changed = _changed(setup, _settings(changes))
    if changed is None:
        return None
    detail(f"Trying {listing(change.name for change in changes)}")
    model = changed.build()
    estimate = saved_estimate(changed, model, quietly=True)
    gain = math.nan
    if not search_failed(estimate):
        gain = _log_likelihood(changed, model, estimate) - base
    trial = _trial(changes, examine(changed, model, estimate), estimate, gain)
    trial.better = gain >= sum(change.least_gain for change in changes)
    return _Tried(changes, trial)


def _settings(changes: Sequence[Alternative]) -> dict[str, Any]:
    """The settings that make all of these changes."""
    settings: dict[str, Any] = {}
    for change in changes:
        for section, keys in change.settings.items():
            settings[section] = settings.get(section, {}) | dict(keys)
    return settings


def _changed(setup: Setup, settings: Mapping[str, Any]) -> Setup | None:
    """The same data under other settings, without economics. None if the settings do not agree."""
    document = setup.assessment.document.overridden({**settings, "economics": None})
    validated = document.validate(setup.specification.settings, Findings())
    if validated is None:
        return None
    if setup.assessment.compositions is not None:
        # Likelihoods can be compared only under the same weights, which may have been tuned.
        weights = {"compositions": setup.assessment.settings.compositions}
        validated = validated.model_copy(update=weights)
    if setup.assessment.ages is not None:
        weights = {"age_compositions": setup.assessment.settings.age_compositions}
        validated = validated.model_copy(update=weights)
    assessment = replace(setup.assessment, document=document, settings=validated)
    return set_up_again(setup, assessment)


def _log_likelihood(setup: Setup, model: Model, estimate: Estimate) -> float:
    """The fit's log likelihood, with every prior but those of spreads, which not all fits have.

    A penalty on size is left out too: a structure that only escapes it fits the data no better.
    """
    penalty = 0.0
    objective = model.objective
    if isinstance(objective, Likelihood) and objective.unpenalised:
        penalty = objective.value(estimate.theta) - objective.unpenalised.value(estimate.theta)
    for parameter, value in zip(setup.parameters, estimate.theta, strict=True):
        prior = parameter.prior
        if parameter.estimated and parameter.role == "spread" and prior:
            shift = prior.compared(value, se=None)[0]
            penalty += shift**2 / 2
            if prior.distribution == "lognormal":
                penalty += shift * prior.log_sd
    return penalty - estimate.objective


def _trial(changes: Sequence[Alternative], fit: Examined, estimate: Estimate, gain: float) -> Trial:
    """A fit's status and headline, as `stockbook fit` would give them with its settings."""
    setup = fit.outputs.setup
    advice = setup.assessment.settings.advice
    found = headline.undefined_headline(advice)
    best_fit_catch_t = None
    has_optimum = size_error(estimate, setup.parameters) <= LARGEST_SIZE_SE
    if fit.has_stock_size or (has_optimum and not search_failed(estimate)):
        seed = setup.assessment.settings.sampling.seed
        model = fit.outputs.model
        baseline = find_baseline(model, estimate.theta[None], advice.target_depletion, seed)
        rule = baseline.applied_to(advice)
        if fit.has_stock_size:
            found = headline.likelihood_headline(fit, estimate, rule, basis="")
        else:
            best_fit_catch_t = headline.advised_by_likelihood(fit.outputs, estimate, rule)
    checks = [*fit.checks, *check_misfit(setup, fit.comparison, better=[])]
    return Trial(
        name=listing(change.name for change in changes) or AS_GIVEN,
        changes=len(changes),
        settings=_settings(changes),
        gain=gain,
        allowed=gain > -LARGEST_LOSS,
        status=status_of(checks),
        depletion=Value.model_validate(found.depletion.model_dump()),
        msy_t=Value.model_validate(found.msy_t.model_dump()),
        advised_catch_t=found.advised_catch_t,
        rests_on=fit.rests_on,
        stock_size_determined=fit.determined,
        best_fit_catch_t=best_fit_catch_t,
    )


def _gain(tried: _Tried) -> float:
    """The gain in log likelihood, counting a failed search as the worst."""
    return -math.inf if tried.trial.gain is None else tried.trial.gain


def _advice_range(found: Assumptions) -> tuple[float, float] | None:
    """The least and most that the allowed structures advise, if any but the given one does."""
    given = found.trials[0]
    catches = found.other_advice_t
    if not catches:
        return None
    if given.advised_catch_t is not None:
        catches.append(given.advised_catch_t)
    return min(catches), max(catches)


def _checks(setup: Setup, singles: Sequence[_Tried], given: Trial) -> list[Check]:
    """A line for each change that fits better or rescues an undetermined stock size, best first.

    It fails if the change decides the advice and the user has not chosen either way. The best
    change then fails too, since it may explain the other's gain and should be settled first.
    """
    ranked = sorted(singles, key=_gain, reverse=True)
    rejected = any(tried.trial.better for tried in ranked)
    deciding = []
    for tried in ranked:
        rival = rejected and _gain(tried) >= RIVAL_GAIN
        strong = tried.trial.better or rival or _rescues(tried.trial, given)
        if strong and not tried.changes[0].stated and _moves_advice(tried.trial, given):
            deciding.append(tried)
    best = ranked[0]
    if deciding and best.trial.better and not best.changes[0].stated:
        deciding.append(best)

    checks = []
    for tried in ranked:
        (change,) = tried.changes
        notable = not change.stated and _gain(tried) > change.notable_gain
        if tried in deciding or tried.trial.better or notable or _rescues(tried.trial, given):
            checks.append(_check(setup, tried, given, best.trial, decides=tried in deciding))
    return checks


def _rescues(trial: Trial, given: Trial) -> bool:
    """Whether the data allow this structure, and it has the stock size that the given one lacks."""
    has_size = trial.depletion.estimate is not None
    return trial.allowed and has_size and given.depletion.estimate is None


def _check(setup: Setup, tried: _Tried, given: Trial, best: Trial, decides: bool) -> Check:
    """What one change does, and the line to write. It is a failure if it `decides` the advice."""
    (change,) = tried.changes
    trial = tried.trial
    merit = "fits about as well"
    if _gain(tried) > 0:
        merit = f"fits better, by {_gain(tried):.1f} in log likelihood"
    if _rescues(trial, given):
        merit += ", and settles stock size" if trial.rests_on else ", and determines stock size"
    finding = f"The model with {change.name} {merit}. {_outcome(trial, given)}"
    if trial.rests_on:
        label = reliance_label(trial.rests_on, determined=trial.stock_size_determined)
        finding += f" That {label}."
    if best.better and best is not trial:
        finding += f" The model with {best.name} fits better still."

    remedy = f"To use it, {_instruction(setup, change.settings)}."
    if change.stated:
        remedy = f"The settings rule it out. {remedy}"
    if decides:
        remedy = (
            f"The advice turns on the model's structure, so choose. {remedy} To keep what you "
            f"have, {_instruction(setup, change.keep)}."
        )
    key = f"{KEY}_{change.name.removeprefix('a ').replace(' ', '_')}"
    check = failure(key, f"Assumption: {change.name}", finding, remedy)
    return check if decides else caution(check)


def _outcome(trial: Trial, given: Trial) -> str:
    """A trial's status and advice, beside the advice under the settings as given."""
    if trial.best_fit_catch_t is not None:
        return (
            f"Its best fit would advise {tonnes(trial.best_fit_catch_t)}, but that cannot be "
            "relied on: the data also allow a far larger unfished stock, so it has no status."
        )
    if trial.depletion.estimate is None:
        return "With it, the data do not determine stock size, and there is no advice."
    outcome = (
        f"By likelihood, its status is {trial.status}; it puts the stock at "
        f"{with_interval(trial.depletion, percent)} of unfished and advises "
        f"{tonnes(trial.advised_catch_t)}"
    )
    if given.advised_catch_t is None:
        return f"{outcome}."
    return f"{outcome}, in place of {tonnes(given.advised_catch_t)}."


def _moves_advice(trial: Trial, given: Trial) -> bool:
    """Whether the advice differs materially. Having advice and having none do."""
    if trial.advised_catch_t is None or given.advised_catch_t is None:
        return trial.advised_catch_t != given.advised_catch_t
    least = max(
        MATERIAL_SHARE * max(trial.advised_catch_t, given.advised_catch_t),
        MATERIAL_SHARE_OF_MSY * (given.msy_t.estimate or 0),
    )
    return abs(trial.advised_catch_t - given.advised_catch_t) > least


def _instruction(setup: Setup, settings: Mapping[str, Any]) -> str:
    """The exact line to write. A section that the file already has must not be written twice."""
    ((section, keys),) = settings.items()
    line = f"{section}: {json.dumps(keys)}".replace('"', "")
    if section in setup.assessment.document.content:
        return f"put `{line}` in {SETTINGS_FILE}, within the `{section}` that it has"
    return f"put `{line}` in {SETTINGS_FILE}"


def _no_better(singles: Sequence[_Tried]) -> Check:
    """The line for a structure that no change improves, or a caution if a search failed."""
    fitted = [tried.trial.name for tried in singles if tried.trial.gain is not None]
    lost = [tried.trial.name for tried in singles if tried.trial.gain is None]
    findings = []
    if fitted:
        findings.append(f"The fit is not clearly better with {' or with '.join(fitted)}.")
    if lost:
        findings.append(f"The search failed with {' and with '.join(lost)}, so that is untested.")
    remedy = "Try it as a scenario, with start values of its own."
    return caution(verdict(KEY, "Assumptions", not lost, " ".join(findings), remedy))
