"""The surplus-production model's parameters, their default priors, and the checks of its input."""

import math
import re
from dataclasses import replace

from analysis.inputs.assessment import Assessment
from analysis.inputs.settings import ParameterSetting, Prior
from analysis.inputs.validation.findings import Findings
from analysis.models.observations import check_observations
from analysis.models.own_units import with_own_units
from analysis.models.parameters import (
    BIOMASS_RANGE,
    DerivedPrior,
    Parameter,
    index_spread,
    random_effects,
)
from analysis.models.surplus_production.settings import ProductionSeries, ProductionSettings

Input = Assessment[ProductionSettings]

GROWTH_PRIOR = Prior(distribution="lognormal", mean=0.4, sd=0.42)
"""95% of it lies between 0.05 and 1.5, from a long-lived fish to a prawn."""
FIRST_DEPLETION_PRIOR = Prior(mean=0.9, sd=0.3)
"""Most catch series start early in the fishery, but one that starts at 30% is not ruled out."""
PROCESS_SPREAD_PRIOR = Prior(distribution="lognormal", mean=0.1, sd=0.1)
"""95% of it lies between 0.014 and 0.36, from many year classes to few."""
INDEX_ERROR_PRIOR = Prior(median=0.2, log_sd=0.5)
"""95% of it lies between 0.075 and 0.53. Process error can follow every wiggle of an index, so the
likelihood has nothing against an index with no error at all, and this prior has to.
"""
LEAST_CAPACITY = 0.5
"""The default lower bound of K, as a multiple of the largest annual catch."""
SCHAEFER = 2.0
FOX = 1.0


def parameters(assessment: Input, findings: Findings) -> tuple[Parameter, ...]:
    """The parameter vector, in the order that `layout` gives."""
    settings = assessment.settings
    given = settings.parameters
    _check(assessment, findings)

    def as_set(default: Parameter, setting: ParameterSetting | None, *keys: str) -> Parameter:
        if setting:
            return default.configured(setting, assessment.document.where(*keys), findings)
        return default if settings.default_priors else replace(default, prior=None)

    result = [_capacity(assessment, findings)]
    for default in (_growth_rate(), _first_depletion(), _shape(settings)):
        result.append(as_set(default, getattr(given, default.name), "parameters", default.name))

    years = settings.process_years(assessment.years)
    if settings.process_error:
        result.append(as_set(_process_spread(), given.sigma_process, "parameters", "sigma_process"))
    else:
        result.append(_process_spread().switched_off())

    for name, default in _index_spreads(assessment).items():
        own = settings.series.get(name, ProductionSeries()).sigma_index
        keys = ("series", name) if own else ("parameters",)
        spread = as_set(default, own or given.sigma_index, *keys, "sigma_index")
        lacks_cv = (assessment.index.cv[assessment.index.name == name] == 0).any()
        if spread.value == 0 and lacks_cv:
            findings.problem(
                assessment.document.where(*keys, "sigma_index"),
                f"it is zero, which leaves '{name}' no error at all",
                "Raise it, or give every row of that series a cv",
            )
        result.append(spread)

    capacity, *others = with_own_units(assessment, result, findings, refused={})
    return (_with_prior_in_tonnes(capacity, given.k_t), *others, *random_effects(years))


def _capacity(assessment: Input, findings: Findings) -> Parameter:
    """log K, with a range that keeps its posterior proper when the data set no upper limit."""
    given = assessment.settings.parameters
    largest_catch_t = float(assessment.catch.annual_kg.max()) / 1000
    surveyed_t = [] if assessment.biomass is None else assessment.biomass.value.dropna() / 1000
    lower = math.log(LEAST_CAPACITY * largest_catch_t)
    upper = math.log(BIOMASS_RANGE[1] * max([largest_catch_t, *surveyed_t]))
    size = Parameter(
        name="log_k",
        symbol=r"\ln K",
        description="Log of unfished biomass in tonnes",
        value=(lower + upper) / 2,
        lower=lower,
        upper=upper,
        role="size",
        domain=(-20, 60),
        ceiling=upper,
        uniform_catchability=assessment.settings.catchability_prior == "uniform",
        log_of="unfished_biomass_t",
    )
    where = assessment.document.where("parameters", "k_t" if given.k_t else "log_k")
    setting = _logged(given.k_t, where, findings) if given.k_t else given.log_k
    return size.configured(setting, where, findings) if setting else size


def _logged(setting: ParameterSetting, where: str, findings: Findings) -> ParameterSetting | None:
    """A setting of K in tonnes as the same setting of log K, or None if it cannot be one.

    A lognormal prior on K is exactly a normal prior on log K. Any other prior is left out.
    """
    values = {key: getattr(setting, key) for key in ("fixed", "start", "published")}
    values = {key: value for key, value in values.items() if value is not None}
    if any(value <= 0 for value in [*values.values(), *(setting.bounds or ())]):
        fault = "this is not a possible unfished biomass"
        findings.problem(where, fault, "Give its value and bounds in tonnes, above zero")
        return None

    logs: dict[str, object] = {key: math.log(value) for key, value in values.items()}
    if setting.bounds:
        logs["bounds"] = tuple(math.log(bound) for bound in setting.bounds)
    logs["prior"] = None
    if setting.prior and setting.prior.distribution == "lognormal":
        logs["prior"] = Prior(mean=setting.prior.log_mean, sd=setting.prior.log_sd)
    return setting.model_copy(update=logs)


def _with_prior_in_tonnes(capacity: Parameter, setting: ParameterSetting | None) -> Parameter:
    """log K with any normal or beta prior on K, which applies as one on a derived quantity."""
    prior = setting.prior if setting else None
    if prior is None or prior.distribution == "lognormal" or not capacity.estimated:
        return capacity
    in_tonnes = DerivedPrior(name="unfished_biomass_t", prior=prior)
    return replace(capacity, derived=(*capacity.derived, in_tonnes))


def _growth_rate() -> Parameter:
    """r, which stays below 2 by default because an annual stock cycles for ever above that."""
    return Parameter(
        name="r",
        symbol="r",
        description="Intrinsic rate of growth per year",
        value=0.3,
        lower=0.005,
        upper=2,
        domain=(1e-6, 4),
        prior=GROWTH_PRIOR,
        weak_prior=GROWTH_PRIOR,
    )


def _first_depletion() -> Parameter:
    return Parameter(
        name="first_depletion",
        symbol="P_1",
        description="First biomass as a share of unfished",
        value=0.9,
        lower=0.01,
        upper=2,
        domain=(1e-6, 5),
        prior=FIRST_DEPLETION_PRIOR,
    )


def _shape(settings: ProductionSettings) -> Parameter:
    """The curve's shape, in whichever way the user gave it. It is Schaefer's unless they did."""
    if settings.parameters.depletion_at_msy:
        return Parameter(
            name="depletion_at_msy",
            symbol=r"P_{\mathrm{MSY}}",
            description="Biomass at MSY as a share of unfished",
            value=0.5,
            lower=0.1,
            upper=0.9,
            domain=(0.05, 0.95),
        )
    return Parameter(
        name="shape",
        symbol="n",
        description="Shape of the production curve",
        value=SCHAEFER,
        lower=0.2,
        upper=10,
        estimated=False,
        domain=(0.05, 50),
    )


def _process_spread() -> Parameter:
    return Parameter(
        name="sigma_process",
        symbol=r"\sigma_P",
        description="Standard deviation of the process error",
        value=0.07,
        lower=0.001,
        upper=1,
        role="spread",
        domain=(1e-6, 10),
        prior=PROCESS_SPREAD_PRIOR,
    )


def _index_spreads(assessment: Input) -> dict[str, Parameter]:
    """Each fitted series' error, by the series' name. A lone series has plain `sigma_index`."""
    names = list(assessment.index.name.unique())
    default = replace(index_spread(), prior=INDEX_ERROR_PRIOR)
    if len(names) == 1:
        return {names[0]: default}
    suffixes = [re.sub(r"[^a-z0-9]+", "_", name.lower()).strip("_") for name in names]
    if "" in suffixes or len(set(suffixes)) < len(names):
        suffixes = [str(number) for number in range(1, len(names) + 1)]
    spreads = {}
    for number, (name, suffix) in enumerate(zip(names, suffixes, strict=True), start=1):
        spreads[name] = replace(
            default,
            name=f"sigma_index_{suffix}",
            symbol=rf"\sigma_{{I,{number}}}",
            description=f"Standard deviation of the log index: {name}",
        )
    return spreads


def _check(assessment: Input, findings: Findings) -> None:
    """Record each setting that does not suit this model, the data or another setting."""
    settings = assessment.settings
    where = assessment.document.where
    check_observations(assessment, findings)
    for kind in ("compositions", "growth"):
        if getattr(settings.files, kind):
            remedy = "Remove it, or use the length-structured model"
            findings.problem(where("files", kind), "this model has no size classes", remedy)
    if assessment.catch.counted_fleets:
        fault = "the surplus-production model needs the catch in weight"
        findings.problem(settings.files.name("catch"), fault, "Convert the numbers to catch_kg")
        findings.raise_problems()

    if not settings.process_error:
        if settings.parameters.sigma_process or settings.process_error_first_year:
            findings.note("The settings of process error are not used, because it is switched off.")
    elif len(settings.process_years(assessment.years)) < 2:
        findings.problem(
            where("process_error_first_year"),
            f"process error needs two or more of the years assessed, to {assessment.years[-1]}",
            "Give an earlier year, or set process_error to false",
        )
