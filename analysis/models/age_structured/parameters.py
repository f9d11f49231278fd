"""The age-structured model's parameters, and the settings that they rely on."""

from dataclasses import replace

import numpy as np

from analysis.inputs.findings import Findings
from analysis.models.age_structured import schedules
from analysis.models.age_structured.settings import Input
from analysis.models.parameters import (
    Parameter,
    mortality_parameter,
    random_effects,
    recruitment_spread,
    steepness_parameter,
)
from analysis.models.sized import schedules as sized
from analysis.models.sized.checks import check_settings, check_use
from analysis.models.sized.parameters import (
    configure,
    selectivity_parameters,
    size_parameter,
    yearly_deviations,
)

LOG_R0, XI, M, MU, KAPPA, Q1, Q2, SIGMA_R, SELECTIVITY = range(9)
SEASONAL = ("mu", "kappa", "q1", "q2")
MOST_IN_LAST_AGE = 0.5
"""Of the unfished spawning biomass, while those animals still have a tenth of their growth left."""


def parameters(assessment: Input, findings: Findings) -> tuple[Parameter, ...]:
    """The parameter vector, in the order that the kernel reads it."""
    settings, recruitment = assessment.settings, assessment.settings.recruitment
    _check(assessment, findings)
    kept = sized.retained(
        assessment, settings.status_fleet, len(sized.catch_by_step(assessment)) - 1
    )
    kg_per_recruit = np.einsum(
        "xa,xal,xl->",
        schedules.unfished_per_recruit(settings),
        schedules.length_key(settings, 0.5),
        kept * sized.weights(settings),
    )
    random, years = recruitment.deviations == "random", recruitment.years(assessment.years)
    if random:
        spread = recruitment_spread(start=0.6)
        effects = random_effects(years)
    else:
        spread = replace(recruitment_spread(start=0.6), estimated=False, prior=None)
        effects = yearly_deviations(years)
    words = ("log_r0", r"\ln R_0", "Log of unfished annual recruitment at age 0")
    defaults = [
        size_parameter(assessment, words, kg_per_recruit),
        steepness_parameter(),
        mortality_parameter(settings.biology.natural_mortality_per_year),
        Parameter(
            "mu", r"\mu", "Peak of recruitment (calendar month)", 6, period=12, strength="kappa"
        ),
        Parameter("kappa", r"\kappa", "Concentration of recruitment", 1, 0, 50, domain=(-100, 100)),
        Parameter("q1", "q_1", "Seasonal catchability, cosine term", 0, -5, 5, domain=(-50, 50)),
        Parameter("q2", "q_2", "Seasonal catchability, sine term", 0, -5, 5, domain=(-50, 50)),
        spread,
        *selectivity_parameters(settings),
        *effects,
    ]
    found = configure(
        assessment, defaults, findings, SEASONAL, SEASONAL * (assessment.steps_per_year == 1)
    )
    return tuple(p.switched_off() if p.name == "sigma_r" and not years else p for p in found)


def _check(assessment: Input, findings: Findings) -> None:
    settings, where, known = assessment.settings, assessment.document.where, len(findings.problems)
    given = settings.parameters
    check_settings(assessment, findings)
    if settings.files.growth:
        findings.problem(
            where("files", "growth"), "this model does not use it", "Give each sex's growth curve"
        )
    if ("mu" in given) != ("kappa" in given):
        findings.problem(
            where("parameters", "mu" if "mu" in given else "kappa"),
            "seasonal recruitment needs both mu and kappa",
            "Add the other, or remove both",
        )
    if settings.recruitment.deviations == "fixed" and "sigma_r" in given and given["sigma_r"].start:
        findings.problem(
            where("parameters", "sigma_r"),
            "it cannot be estimated when the deviations are fixed effects",
            "Give it a fixed value, or set recruitment.deviations to random",
        )
    for (name, _), caught in zip(
        settings.gears.items(), schedules.gear_ages(settings), strict=True
    ):
        if not caught.any():
            place = where("fleets" if name in settings.fleets else "surveys", name, "ages_years")
            findings.problem(place, "the model has none of these ages", "Widen them")
    for sex, life in settings.biology.sexes.items():
        if not settings.sizes.edges[1] < life.growth.l_inf_mm < 2 * settings.sizes.edges[-1]:
            fault = "the size classes do not cover this growth curve"
            findings.problem(where("biology", sex, "growth"), fault, "Check the unit of each")
    if len(findings.problems) > known:
        findings.raise_problems()
    check_use(assessment, findings)

    spawning = schedules.unfished_per_recruit(settings) * schedules.fecundity(settings)
    limits = [life.growth.l_inf_mm for life in settings.biology.sexes.values()]
    growing = (schedules.mean_lengths(settings, 0)[:, -2] < 0.9 * np.array(limits)).any()
    if not spawning.any():
        findings.problem(where("biology"), "no age is mature", "Check maturity against growth")
    elif growing and spawning[:, -1].sum() > MOST_IN_LAST_AGE * spawning.sum():
        fault = "most of the unfished spawners are older than this, and still growing"
        findings.problem(where("biology", "oldest_age_years"), fault, "Raise it")
