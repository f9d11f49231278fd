"""Settings in the user's own units, for quantities that are not elements of a parameter vector.

Steepness is another way to set the parameter xi. Depletion and unfished biomass are derived: they
follow from all the parameters together, so a prior on one is a term of its own in the objective.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from analysis.core.estimates import Value
from analysis.inputs.assessment import Assessment
from analysis.inputs.settings import ParameterSetting, Prior
from analysis.inputs.validation.findings import Findings
from analysis.models.parameters import (
    CATCHABILITY,
    DERIVED,
    SIZE_PENALTY,
    STEEPNESS_RANGE,
    DerivedPrior,
    Parameter,
)

if TYPE_CHECKING:
    from analysis.results import Estimates

OWN_UNITS = ("steepness", *DERIVED)
"""The entries under `parameters` that `with_own_units` reads."""
NONE_DERIVED = dict.fromkeys(DERIVED, "this model takes priors only on its parameters. Remove it")
UNFISHED_START = {"first_depletion": "the stock starts unfished. Set initial.state to fished"}
ALWAYS_UNFISHED = {"first_depletion": "this model always starts unfished. Remove it"}
FIXED_LOG_SD = {"first_depletion": 0.01, "final_depletion": 0.01, "unfished_biomass_t": 0.001}
"""A derived quantity is fixed by a lognormal prior whose log has this standard deviation.

Depletion is curved in the parameters, and the sampler cannot follow a ridge much thinner than this.
"""
HIGHEST_DEPLETION = 2.0
"""A depletion above this is taken to be a percentage given by mistake."""


def with_own_units(
    assessment: Assessment[Any],
    parameters: Sequence[Parameter],
    findings: Findings,
    refused: Mapping[str, str],
) -> tuple[Parameter, ...]:
    """A model's `parameters`, with any entries for `OWN_UNITS` laid over them.

    `refused` names each that cannot vary in this model, with "the reason. The remedy". A name that
    is one of the model's own parameters is left to the model.
    """
    given = dict(assessment.settings.parameters)
    result = {p.name: p for p in parameters}
    refused = dict(refused)
    if "xi" not in result:
        refused.setdefault("steepness", "this model has no stock-recruit curve. Remove it")

    derived = []
    for name in OWN_UNITS:
        setting = given.get(name)
        where = assessment.document.where("parameters", name)
        if setting is None or name in result:
            continue
        if name in refused:
            reason, _, remedy = refused[name].partition(". ")
            findings.problem(where, f"it cannot be set, because {reason}", remedy)
        elif name == "steepness" and given.get("xi"):
            fault = "steepness and xi are one parameter in two units"
            findings.problem(where, fault, "Keep one. In a scenario, set the other to null")
        elif name == "steepness":
            result["xi"] = _as_steepness(result["xi"], setting, where, findings)
        elif prior := _derived_prior(name, setting, where, findings):
            derived.append(prior)

    if not derived:
        return tuple(result.values())
    size = next(p for p in parameters if p.role == "size")
    result[size.name] = replace(size, derived=tuple(derived))
    if not size.estimated and any(item.name == "unfished_biomass_t" for item in derived):
        where = assessment.document.where("parameters", "unfished_biomass_t")
        fault = f"it cannot be set, because {size.name} is fixed, and sets it"
        findings.problem(where, fault, "Keep one of the two")
    return tuple(result.values())


def stated_priors(parameters: Sequence[Parameter]) -> dict[str, Prior]:
    """Every prior in force, by the name of the quantity in whose units it is stated."""
    priors = {}
    for p in parameters:
        if p.estimated and p.prior:
            priors["steepness" if p.as_steepness else p.name] = p.prior
    return priors | {
        item.name: item.prior for p in parameters for item in p.derived if not item.fixed
    }


def size_priors(parameters: Sequence[Parameter]) -> dict[str, str]:
    """The user's priors on the size parameter, unfished biomass and depletion: words, by name.

    A fixed unfished biomass counts as one, and so does a fixed depletion that is derived. So does
    a penalty on size that the user has turned on.
    """
    found = {}
    for p in parameters:
        if p.estimated and p.own_prior and (p.role == "size" or p.name in DERIVED):
            found[p.name] = f"the prior for {DERIVED.get(p.log_of or p.name, p.name)}"
        if p.log_of and not p.estimated:
            found[p.name] = f"the fixed value of {DERIVED[p.log_of]}"
        if p.uniform_catchability:
            found[CATCHABILITY] = "the uniform prior for catchability"
        for item in p.derived:
            kind = "the fixed value of" if item.fixed else "the prior for"
            found[item.name] = f"{kind} {DERIVED[item.name]}"
        if p.size_penalty:
            found[SIZE_PENALTY] = p.size_penalty
    return found


def value_of(name: str, estimates: "Estimates") -> Value:
    """The estimate of a parameter, or of one of `OWN_UNITS`."""
    if name in estimates.parameters:
        return estimates.parameters[name]
    if name in ("first_depletion", "final_depletion"):
        return estimates.depletion.at(0 if name == "first_depletion" else -1)
    return estimates.quantities[name]


def steepness_of(xi: float) -> float:
    """The steepness of an xi."""
    return (1 + math.exp(xi)) / (5 + math.exp(xi))


def xi_of(steepness: float, limits: tuple[float, float]) -> float:
    """The xi of a steepness. The ends of its range, where xi is infinite, give the `limits`."""
    if steepness <= STEEPNESS_RANGE[0]:
        return limits[0]
    if steepness >= STEEPNESS_RANGE[1]:
        return limits[1]
    return math.log((5 * steepness - 1) / (1 - steepness))


def _as_steepness(
    xi: Parameter, setting: ParameterSetting, where: str, findings: Findings
) -> Parameter:
    """The parameter xi, set by an entry whose numbers are all steepnesses."""
    least, most = STEEPNESS_RANGE
    prior = setting.prior
    values = [setting.fixed, setting.start, setting.published, prior.centre if prior else None]
    possible = all(value is None or least < value <= most for value in values)
    if not (possible and all(least <= bound <= most for bound in setting.bounds or ())):
        remedy = f"Keep its value, bounds and prior above {least:g}, and no higher than {most:g}"
        findings.problem(where, "this is not a possible steepness", remedy)
        return xi
    if setting.below:
        findings.problem(where, "steepness cannot be held below a parameter", "Give it bounds")
    if prior and prior.distribution == "beta" and not prior.between:
        prior = prior.model_copy(update={"between": STEEPNESS_RANGE})
        if message := prior.beta_fault():
            findings.problem(where, *message.split(". ", 1))
            return xi

    bounds = setting.bounds or STEEPNESS_RANGE
    if prior and prior.between:
        bounds = (max(bounds[0], prior.between[0]), min(bounds[1], prior.between[1]))
    lower, upper = (xi_of(bound, (xi.lower, xi.upper)) for bound in bounds)
    published = setting.published and xi_of(setting.published, xi.domain)
    xi = replace(xi, as_steepness=True, prior=None, published=published)
    if setting.fixed is not None:
        return replace(xi, value=xi_of(setting.fixed, xi.domain), estimated=False)

    assert setting.start is not None
    start = xi_of(setting.start, xi.domain)
    if not lower < start < upper:
        fault = "the start is at or beyond an end of the range of steepness"
        findings.problem(where, fault, "Give a start further inside it")
    return replace(
        xi, value=start, lower=lower, upper=upper, prior=prior, own_prior=prior is not None
    )


def _derived_prior(
    name: str, setting: ParameterSetting, where: str, findings: Findings
) -> DerivedPrior | None:
    """The prior that an entry puts on a derived quantity. None once a fault is recorded."""
    others = setting.model_fields_set & {"start", "bounds", "below", "published"}
    if others:
        fault = f"{DERIVED[name]} follows from the other parameters, and has no start or bounds"
        findings.problem(where, fault, "Give it either fixed or a prior, and nothing else")
        return None
    prior = setting.prior if setting.fixed is None else None
    centre = prior.centre if prior else setting.fixed
    assert centre is not None
    if centre <= 0:
        findings.problem(where, f"{DERIVED[name]} must be above zero", "Give it unlogged")
        return None
    if name != "unfished_biomass_t" and centre > HIGHEST_DEPLETION:
        fault = "depletion is a share of unfished biomass"
        findings.problem(where, fault, "Write 40% as 0.4")
        return None
    if prior:
        return DerivedPrior(name=name, prior=prior)
    return DerivedPrior(
        name=name, prior=Prior(median=centre, log_sd=FIXED_LOG_SD[name]), fixed=True
    )
