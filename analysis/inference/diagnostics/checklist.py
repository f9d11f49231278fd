"""The convergence checklist for a maximum likelihood fit. Every failure carries its remedy."""

import math
from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np

from analysis.core.estimates import Check, Value
from analysis.core.formatting import listing, number
from analysis.inference.diagnostics.residuals import standardised
from analysis.inference.estimate import LARGEST_SIZE_SE, LEAST_SIZE_EVIDENCE, Estimate
from analysis.models.own_units import size_priors
from analysis.models.protocol import Comparison, Setup
from analysis.models.recruitment import deviations_of
from analysis.results.reliance import reliance_label

STOCK_SIZE = "stock_size"
LARGEST_DISTANCE = 0.01
LARGEST_RESIDUAL_SPREAD = 1.5
_SEARCH_REMEDY = "Try other start values, or fix a parameter that the data say little about."


def verdict(key: str, name: str, passed: bool, finding: str, remedy: str) -> Check:
    """Make a line of the checklist, which carries its remedy only if it fails."""
    if passed:
        return Check(key=key, name=name, outcome="pass", finding=finding)
    return failure(key, name, finding, remedy)


def failure(key: str, name: str, finding: str, remedy: str) -> Check:
    """Make a line of the checklist that fails."""
    return Check(key=key, name=name, outcome="fail", finding=finding, remedy=remedy)


def caution(check: Check) -> Check:
    """Soften a failure to a caution, which leaves the fit's status as it is."""
    return check.model_copy(update={"outcome": "caution"}) if check.outcome == "fail" else check


def status_of(checks: Sequence[Check]) -> Literal["ok", "unreliable"]:
    """The status that these checks give a fit. Any failure makes it unreliable."""
    return "unreliable" if any(check.outcome == "fail" for check in checks) else "ok"


def better_optimum(gain: float) -> Check:
    """Make the failure for a fit that another start beats by `gain` in log likelihood."""
    finding = f"Another start fits better, by {gain:.1f} in log likelihood."
    return failure("optimum", "Best optimum", finding, remedy="Try other start values.")


def check_fit(
    setup: Setup, estimate: Estimate, values: Mapping[str, Value], comparison: Comparison
) -> list[Check]:
    """Run the checklist on a fit. `values` are its parameters, with their standard errors."""
    return [
        _stock_size(setup, estimate, values),
        _gradient(estimate),
        _hessian(setup, estimate),
        _bounds(setup, estimate),
        _standard_errors(setup, values),
        *check_harvest(setup, comparison),
        _residual_spread(comparison),
        *_fixed_deviations(setup),
    ]


def search_failed(estimate: Estimate) -> bool:
    """Whether the optimiser ended anywhere but at an optimum, here or in the test of stock size."""
    reached = math.isfinite(estimate.objective) and estimate.distance < LARGEST_DISTANCE
    return not reached or math.isnan(estimate.size_evidence)


def size_first(checks: list[Check]) -> list[Check]:
    """Replace every other remedy with the advice to resolve stock size first.

    With stock size undetermined, the usual remedies for its symptoms would only hide it.
    """
    remedy = "Resolve the stock size first; this may follow from it."
    return [
        check.model_copy(update={"remedy": remedy})
        if check.remedy and check.key != STOCK_SIZE
        else check
        for check in checks
    ]


def check_harvest(setup: Setup, comparison: Comparison) -> list[Check]:
    """Run the checks that apply to any parameter values, fitted or not."""
    years = listing(map(setup.assessment.calendar.label, comparison.capped_years))
    finding = "The stock supplies the catch in every step."
    if years:
        finding = f"The stock is too small to supply the catch in {years}."
    remedy = "Check the units of the catch and the weights, or raise the upper bound on stock size."
    checks = [verdict("harvest_cap", "Harvest-rate cap", not years, finding, remedy)]
    if not comparison.start_is_viable:
        finding = "The stock could not have survived the fishing assumed before the data."
        remedy = "Lower the initial fishing, or start from an unfished stock."
        checks.append(failure("initial_state", "Initial state", finding, remedy))
    return [*checks, *comparison.checks]


def check_standardisation(setup: Setup) -> list[Check]:
    """Check the catch-rate models behind the fitted indices, on which the fit depends."""
    used = setup.assessment.fitted_indices
    if not used:
        return []
    failed = [f"“{index.name}”" for index in used if index.status != "ok"]
    finding = "Each catch-rate model converged, and has no term aliased with year."
    if failed:
        finding = (
            f"The model for {listing(failed)} did not converge, has a term aliased with year, or "
            "has effort that seems to change its unit."
        )
    remedy = "Simplify its formula, or correct the effort, as its warnings say."
    return [verdict("standardisation", "Standardisation", not failed, finding, remedy)]


def _stock_size(setup: Setup, estimate: Estimate, values: Mapping[str, Value]) -> Check:
    """Check that the data determine the size of the stock."""
    size = next(p for p in setup.parameters if p.role == "size")
    evidence = estimate.size_evidence
    se = values[size.name].se if size.estimated else None
    remedy = (
        "An estimate of absolute biomass would settle it. So might a more precise index across a "
        "large change in catch, or any early catch that is missing from the data."
    )
    if setup.assessment.biomass is not None:
        remedy = "A more precise estimate of absolute biomass would settle it."
    pinned = not size.estimated or (se is not None and se <= LARGEST_SIZE_SE)
    if estimate.needs_prior and estimate.rests_on and pinned and not search_failed(estimate):
        finding = f"The result {reliance_label(estimate.rests_on, determined=False)}."
        remedy = "Try other plausible values as scenarios. An estimate of biomass would test it."
        return caution(failure(STOCK_SIZE, "Stock size", finding, remedy))
    if priors := size_priors(setup.parameters):
        remedy = f"It is not settled by {listing(priors.values())}. {remedy}"
    else:
        remedy += " A prior on final_depletion would give a result that rests on that prior."

    determined = False
    if evidence < LEAST_SIZE_EVIDENCE:
        finding = (
            "Stock size is not determined: a stock too large for fishing to affect fits the data "
            f"about as well or better (log likelihood difference {max(evidence, 0):.2f}, where "
            f"{LEAST_SIZE_EVIDENCE} is needed)."
        )
    elif size.name in estimate.at_bound:
        finding = f"Stock size is not determined: {size.name} stopped at a bound."
        remedy = f"Widen or remove the bounds of {size.name}."
    elif se is not None and se > LARGEST_SIZE_SE:
        finding = f"Stock size is not determined: {size.name} has a standard error of {number(se)}."
    elif estimate.vague_alone:
        finding = f"Stock size is not determined: the data alone leave {size.name} too uncertain."
    elif not size.estimated and not math.isnan(evidence):
        finding = f"Stock size is assumed: {size.name} is fixed, so every interval is too narrow."
        remedy = f"Give {size.name} a start value, to estimate it."
        return caution(failure(STOCK_SIZE, "Stock size", finding, remedy))
    else:
        determined = True
        finding = (
            f"A stock too large for fishing to affect fits worse by {evidence:.1f} in log "
            f"likelihood (at least {LEAST_SIZE_EVIDENCE} is needed)."
        )
    # A search that ends in a false dip overstates the evidence, so a narrow pass does not count.
    clear = determined and evidence >= 2 * LEAST_SIZE_EVIDENCE
    if math.isnan(evidence) or (search_failed(estimate) and not clear):
        determined = False
        finding = (
            "The search for the best fit failed, so stock size could not be tested. That is a "
            "fault of the search, and says nothing about what the data can tell."
        )
        remedy = _SEARCH_REMEDY
    return verdict(STOCK_SIZE, "Stock size", determined, finding, remedy)


def _gradient(estimate: Estimate) -> Check:
    """Check that the search ended at an optimum."""
    passed = estimate.distance < LARGEST_DISTANCE
    if not math.isfinite(estimate.distance):
        finding = "The search failed: the likelihood could not be computed where it ended."
    elif estimate.axes is None and passed:
        finding = f"The largest slope is {number(estimate.distance, 2)}."
    elif estimate.axes is None:
        finding = f"The search failed: it ended on a slope of {number(estimate.distance, 2)}."
    elif passed:
        finding = f"The estimate is within {LARGEST_DISTANCE} standard errors of the optimum."
    else:
        short = number(estimate.distance, 2)
        finding = f"The search failed: it stopped {short} standard errors short of the optimum."
    return verdict("gradient", "Gradient", passed, finding, _SEARCH_REMEDY)


def _hessian(setup: Setup, estimate: Estimate) -> Check:
    """Check that the fit worsens in every direction from the estimate."""
    finding = "The Hessian is positive definite."
    if estimate.axes is None:
        along = f": the fit does not worsen along {listing(estimate.flat)}" if estimate.flat else ""
        finding = f"The Hessian is not positive definite{along}."
    remedy = "Fix a parameter that the data say little about."
    if estimate.flat:
        remedy = f"Fix {' or '.join(estimate.flat)}, or give it {_a_prior(setup, estimate.flat)}."
    return verdict("hessian", "Hessian", estimate.axes is not None, finding, remedy)


def _bounds(setup: Setup, estimate: Estimate) -> Check:
    """Check that no parameter stopped at a bound, or above one that it must stay below."""
    stopped = []
    prior = _a_prior(setup, estimate.at_bound)
    remedy = f"Fix it, give it {prior}, or widen bounds that exclude plausible values."
    values = dict(zip([p.name for p in setup.parameters], estimate.theta, strict=True))
    for p, value in zip(setup.parameters, estimate.theta, strict=True):
        if p.below and p.estimated and value > values[p.below]:
            stopped.append(f"{p.name} (held below {p.below})")
        if p.name in estimate.at_bound:
            low = value - p.lower < p.upper - value
            stopped.append(f"{p.name} ({'lower' if low else 'upper'}, {number(value)})")
            if low and p.role == "spread":
                remedy += f" The data show none of the variation that {p.name} describes."
    finding = f"At a bound: {listing(stopped)}." if stopped else "No parameter is at a bound."
    return verdict("bounds", "Bounds", not stopped, finding, remedy)


def _standard_errors(setup: Setup, values: Mapping[str, Value]) -> Check:
    """Check that every parameter has an interval, and one narrower than its range."""
    estimated = [p for p in setup.parameters if p.name in values]
    missing = [p.name for p in estimated if values[p.name].se is None]
    vague = [
        p.name for p in estimated if 4 * (values[p.name].se or 0) > (p.period or p.upper - p.lower)
    ]
    findings = []
    if missing:
        findings.append(f"There is no standard error for {listing(missing)}.")
    if vague:
        findings.append(f"The interval is wider than the range of {listing(vague)}.")
    finding = " ".join(findings) or "Every parameter has an interval narrower than its range."
    prior = _a_prior(setup, vague or missing)
    remedy = f"Fix the parameter, give it {prior}, or add data that bear on it."
    return verdict("standard_errors", "Standard errors", not findings, finding, remedy)


def _a_prior(setup: Setup, names: Sequence[str]) -> str:
    """The prior to suggest for these parameters, which may have one already."""
    chosen = [p for p in setup.parameters if p.name in names]
    return "a narrower prior" if chosen and all(p.prior for p in chosen) else "a prior"


def _residual_spread(comparison: Comparison) -> Check:
    """Caution against residuals that are much larger than the assumed error.

    Indices and biomass estimates are judged apart, since only an index's error can be estimated.
    """
    rows = comparison.observations
    spreads = (standardised(rows) ** 2).groupby(rows.kind).mean().fillna(np.inf) ** 0.5
    what = "indices"
    remedy = "The intervals are too narrow. Allow the indices more error, or raise their CVs."
    if spreads.idxmax() == "biomass":
        what = "biomass estimates"
        remedy = "The intervals are too narrow. Raise the CVs of the biomass estimates."
    finding = (
        f"The residuals of the {what} are {number(spreads.max(), 2)} times as large as the "
        "assumed error."
    )
    passed = spreads.max() < LARGEST_RESIDUAL_SPREAD
    return caution(verdict("residual_spread", "Residual spread", passed, finding, remedy))


def _fixed_deviations(setup: Setup) -> list[Check]:
    """A caution that says what the intervals leave out when deviations are fixed effects."""
    count = len([p for p in setup.parameters if p.role == "deviation" and p.estimated])
    if not count:
        return []
    finding = "Intervals leave out the uncertainty in how much recruitment varies"
    years = deviations_of(setup.assessment.settings).years(setup.assessment.years)
    if count < len(years):  # the deviations sum to zero
        finding += ", and the chance that these years were better or worse than its long-run level"
    finding += ", because its deviations are fixed effects."
    remedy = "Unless this rebuilds a published fit, set recruitment.deviations to random."
    return [caution(failure("fixed_deviations", "Recruitment deviations", finding, remedy))]
