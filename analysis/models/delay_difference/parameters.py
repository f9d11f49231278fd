"""The delay-difference model's parameters, their defaults, and the settings they rely on."""

import math
from dataclasses import replace

from analysis.inputs.assessment import Assessment
from analysis.inputs.settings import Prior
from analysis.inputs.validation.findings import Findings
from analysis.models.configuration import ONE_STEP, configure_parameters
from analysis.models.delay_difference.settings import DelayDifferenceSettings
from analysis.models.observations import check_observations
from analysis.models.own_units import UNFISHED_START
from analysis.models.parameters import (
    BIOMASS_RANGE,
    Parameter,
    barycentric_coordinates,
    index_spread,
    mortality_parameter,
    random_effects,
    recruitment_spread,
    steepness_parameter,
)
from analysis.models.seasonal import seasonal_strengths
from analysis.results.reliance import PUBLISHED_PENALTY

LEAST_CATCH_SHARE = 0.05
"""The recruitment penalty starts where the largest annual catch is this share of the recruits."""
SEASONAL = ("mu", "kappa", "q1", "q2")

Input = Assessment[DelayDifferenceSettings]


def parameters(assessment: Input, findings: Findings) -> tuple[Parameter, ...]:
    """The parameter vector, in the order that the kernel reads it."""
    settings = assessment.settings
    _check(assessment, findings)
    result = configure_parameters(
        assessment,
        _defaults(assessment),
        findings,
        optional=SEASONAL,
        unused=_unused(assessment),
        refused=UNFISHED_START if settings.initial.state == "unfished" else {},
    )
    years = settings.recruitment.years(assessment.years)
    if settings.recruitment.deviations == "fixed":
        return (*result, *barycentric_coordinates(len(years)))
    return (*result, *random_effects(years))


def _defaults(assessment: Input) -> list[Parameter]:
    """Every parameter but the deviations, as it stands before the user's settings."""
    mortality = _natural_mortality(assessment.settings)
    return [
        _size(assessment, mortality),
        steepness_parameter(),
        mortality_parameter(mortality),
        Parameter(
            name="mu",
            symbol=r"\mu",
            description="Timing of recruitment (radians)",
            value=0,
            period=math.tau,
            strength="kappa",
        ),
        *seasonal_strengths(),
        recruitment_spread(start=0.3),
        index_spread(),
        Parameter(
            name="f_initial",
            symbol="F_0",
            description="Fishing mortality per year before the data",
            value=min(mortality / 5, 1),
            lower=0,
            upper=4.5,
            domain=(0, 50),
            no_effect_at=0.0,
        ),
    ]


def _natural_mortality(settings: DelayDifferenceSettings) -> float:
    """M per year, from the biology or else from the parameter m."""
    mortality = settings.biology.natural_mortality_per_year
    given = settings.parameters.m
    if mortality is None and given is not None:
        mortality = given.fixed or given.start
    if mortality is None or mortality <= 0:
        return 1.0  # the fault is reported elsewhere, and this lets the other checks run
    return mortality


def _size(assessment: Input, mortality: float) -> Parameter:
    """log R0, with a range that keeps its posterior proper when the data set no upper limit."""
    settings = assessment.settings
    growth = settings.growth
    survival = math.exp(-mortality / assessment.steps_per_year)
    kg_per_recruit = (growth.at_recruitment - growth.rho * survival * growth.before_recruitment) / (
        (1 - survival) * (1 - growth.rho * survival) * assessment.steps_per_year
    )
    largest_catch = float(assessment.catch.annual_kg.max())
    surveyed = [] if assessment.biomass is None else assessment.biomass.value.dropna()
    least_multiple, most_multiple = BIOMASS_RANGE
    lower = math.log(least_multiple * largest_catch / kg_per_recruit)
    upper = math.log(most_multiple * max([largest_catch, *surveyed]) / kg_per_recruit)
    size = Parameter(
        name="log_r0",
        symbol=r"\ln R_0",
        description="Log of unfished annual recruitment",
        value=(lower + upper) / 2,
        lower=lower,
        upper=upper,
        role="size",
        domain=(-20, 60),
        ceiling=upper,
        size_penalty=_ddust_penalty(assessment),
    )
    if not settings.penalties.recruitment:
        return size
    threshold = math.log(largest_catch / (LEAST_CATCH_SHARE * growth.at_recruitment))
    return replace(size, soft_upper=Prior(mean=threshold, sd=settings.penalties.recruitment_sd))


def _ddust_penalty(assessment: Input) -> str | None:
    """The words for DDUST's recruitment penalty, or None if it is off.

    It is called the published method's only in a folder that rebuilds a publication.
    """
    penalties = assessment.settings.penalties
    if not penalties.ddust_recruitment:
        return None
    if assessment.published and penalties.has_ddust_constants:
        return PUBLISHED_PENALTY
    return "DDUST's recruitment penalty"


def _unused(assessment: Input) -> dict[str, str]:
    """The parameters that have no part in this configuration, each with the reason."""
    settings = assessment.settings
    unused: dict[str, str] = {}
    if assessment.steps_per_year == 1:
        unused |= dict.fromkeys(SEASONAL, ONE_STEP)
    if settings.recruitment.deviations == "none":
        unused["sigma_r"] = "there are no recruitment deviations"
    if settings.initial.state == "unfished":
        unused["f_initial"] = "the stock starts unfished"
    return unused


def _check(assessment: Input, findings: Findings) -> None:
    """Record each setting that does not suit this model, the data or another setting."""
    settings = assessment.settings
    where = assessment.document.where
    given = settings.parameters
    observations = check_observations(assessment, findings)

    if (settings.biology.natural_mortality_per_year is None) == (given.m is None):
        findings.problem(
            where("biology", "natural_mortality_per_year"),
            "natural mortality must be given once",
            "Give it here to fix it, or as the parameter m with a start to estimate it",
        )
    if (given.mu is None) != (given.kappa is None):
        findings.problem(
            where("parameters", "mu" if given.mu else "kappa"),
            "seasonal recruitment needs both mu and kappa",
            "Add the other, or remove both for even recruitment",
        )
    without_cv = (observations.kind == "index") & (observations.cv == 0)
    if given.sigma_index and given.sigma_index.fixed == 0 and without_cv.any():
        findings.problem(
            where("parameters", "sigma_index"),
            "it is zero, which leaves an index without a CV no error at all",
            "Raise it, or give every index row a cv",
        )

    settings.recruitment.check(assessment, findings)
    sigma_r_is_fixed = given.sigma_r is not None and bool(given.sigma_r.fixed)
    if settings.recruitment.deviations == "fixed" and not sigma_r_is_fixed:
        findings.problem(
            where("parameters", "sigma_r"),
            "it cannot be estimated when the deviations are fixed effects",
            "Give it a fixed value, or set recruitment.deviations to random",
        )
