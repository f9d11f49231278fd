"""The delay-difference model's parameters, their defaults, and the settings they rely on."""

import math
from dataclasses import replace

from analysis.formatting import listing
from analysis.inputs.assessment import Assessment
from analysis.inputs.findings import Findings
from analysis.inputs.settings import Prior
from analysis.models.delay_difference.settings import DelayDifferenceSettings
from analysis.models.observations import check_observations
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

LEAST_CATCH_SHARE = 0.05
"""The recruitment penalty starts where the largest annual catch is this share of the recruits."""
SEASONAL = ("mu", "kappa", "q1", "q2")

Input = Assessment[DelayDifferenceSettings]


def parameters(assessment: Input, findings: Findings) -> tuple[Parameter, ...]:
    """The parameter vector, in the order that the kernel reads it."""
    settings, where = assessment.settings, assessment.document.where
    _check(assessment, findings)
    unused = _unused(assessment)
    result = []
    for parameter in _defaults(assessment):
        setting = getattr(settings.parameters, parameter.name)
        if parameter.name in unused:
            result.append(parameter.switched_off())
        elif setting:
            location = where("parameters", parameter.name)
            result.append(parameter.configured(setting, location, findings))
        else:
            result.append(parameter.switched_off() if parameter.name in SEASONAL else parameter)
    for reason in dict.fromkeys(unused.values()):
        names = [
            n for n, why in unused.items() if why == reason and getattr(settings.parameters, n)
        ]
        if names:
            findings.note(f"Not used, because {reason}: {listing(names)}.")

    years = settings.recruitment.years(assessment.years)
    if settings.recruitment.deviations == "fixed":
        return (*result, *barycentric_coordinates(len(years)))
    return (*result, *random_effects(years))


def _defaults(assessment: Input) -> list[Parameter]:
    settings = assessment.settings
    given = settings.parameters.m
    mortality = settings.biology.natural_mortality_per_year or (
        (given.fixed or given.start) if given else None
    )
    mortality = mortality if mortality and mortality > 0 else 1.0  # otherwise already reported
    return [
        _size(assessment, mortality),
        steepness_parameter(),
        mortality_parameter(mortality),
        Parameter(
            "mu", r"\mu", "Timing of recruitment (radians)", 0, period=math.tau, strength="kappa"
        ),
        Parameter("kappa", r"\kappa", "Concentration of recruitment", 1, 0, 50, domain=(-100, 100)),
        Parameter("q1", "q_1", "Seasonal catchability, cosine term", 0, -5, 5, domain=(-50, 50)),
        Parameter("q2", "q_2", "Seasonal catchability, sine term", 0, -5, 5, domain=(-50, 50)),
        recruitment_spread(start=0.3),
        index_spread(),
        Parameter(
            *("f_initial", "F_0", "Fishing mortality per year before the data"),
            *(min(mortality / 5, 1), 0, 4.5),
            domain=(0, 50),
        ),
    ]


def _size(assessment: Input, mortality: float) -> Parameter:
    """log R0, with a range that keeps its posterior proper when the data set no upper limit."""
    settings, growth = assessment.settings, assessment.settings.growth
    survival = math.exp(-mortality / assessment.steps_per_year)
    kg_per_recruit = (growth.at_recruitment - growth.rho * survival * growth.before_recruitment) / (
        (1 - survival) * (1 - growth.rho * survival) * assessment.steps_per_year
    )
    largest_catch = float(assessment.catch.annual_kg.max())
    surveyed = [] if assessment.biomass is None else assessment.biomass.value.dropna()
    lower = math.log(BIOMASS_RANGE[0] * largest_catch / kg_per_recruit)
    upper = math.log(BIOMASS_RANGE[1] * max([largest_catch, *surveyed]) / kg_per_recruit)
    size = Parameter(
        *("log_r0", r"\ln R_0", "Log of unfished annual recruitment", (lower + upper) / 2),
        *(lower, upper),
        role="size",
        domain=(-20, 60),
        ceiling=upper,
    )
    if not settings.penalties.recruitment:
        return size
    threshold = math.log(largest_catch / (LEAST_CATCH_SHARE * growth.at_recruitment))
    return replace(size, soft_upper=Prior(mean=threshold, sd=settings.penalties.recruitment_sd))


def _unused(assessment: Input) -> dict[str, str]:
    """The parameters that have no part in this configuration, each with the reason."""
    settings = assessment.settings
    unused: dict[str, str] = {}
    if assessment.steps_per_year == 1:
        unused |= dict.fromkeys(SEASONAL, "there is one step a year")
    if settings.recruitment.deviations == "none":
        unused["sigma_r"] = "there are no recruitment deviations"
    if settings.initial.state == "unfished":
        unused["f_initial"] = "the stock starts unfished"
    return unused


def _check(assessment: Input, findings: Findings) -> None:
    settings, where = assessment.settings, assessment.document.where
    given = settings.parameters
    observations = check_observations(assessment, findings)
    for kind in ("compositions", "growth"):
        if getattr(settings.files, kind):
            remedy = "Remove it, or use the length-structured model"
            findings.problem(where("files", kind), "this model has no size classes", remedy)
    if assessment.catch.counted_fleets:
        fault = "the delay-difference model needs the catch in weight"
        findings.problem(settings.files.name("catch"), fault, "Convert the numbers to catch_kg")
        findings.raise_problems()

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
    if settings.recruitment.deviations == "fixed" and not (given.sigma_r and given.sigma_r.fixed):
        findings.problem(
            where("parameters", "sigma_r"),
            "it cannot be estimated when the deviations are fixed effects",
            "Give it a fixed value, or set recruitment.deviations to random",
        )
