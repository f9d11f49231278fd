"""The age-structured model's parameters, and the settings that they rely on."""

from dataclasses import replace

import numpy as np

from analysis.core.arrays import Matrix
from analysis.inputs.validation.findings import Findings
from analysis.models.age_structured import schedules
from analysis.models.age_structured.initial import check_initial, initial_parameters
from analysis.models.age_structured.settings import Input
from analysis.models.own_units import UNFISHED_START
from analysis.models.parameters import (
    Parameter,
    mortality_parameter,
    random_effects,
    recruitment_spread,
    steepness_parameter,
)
from analysis.models.seasonal import seasonal_strengths
from analysis.models.sized import schedules as sized
from analysis.models.sized.checks import check_settings, check_use
from analysis.models.sized.last_class import check_last_class
from analysis.models.sized.names import gear_keys
from analysis.models.sized.parameters import (
    configure,
    selectivity_parameters,
    size_parameter,
    yearly_deviations,
)

LOG_R0, XI, M, MU, KAPPA, Q1, Q2, SIGMA_R, SELECTIVITY = range(9)
"""Positions in the parameter vector. Selectivity starts at the last. Any initial F follows, and
then the deviations.
"""
SEASONAL = ("mu", "kappa", "q1", "q2")
MOST_IN_LAST_AGE = 0.5
"""The largest share of unfished spawning biomass that the last age may hold, if animals reach that
age with over a tenth of their growth still to come.
"""


def parameters(assessment: Input, findings: Findings) -> tuple[Parameter, ...]:
    """The parameter vector, in the order that the kernel reads it."""
    settings = assessment.settings
    _check(assessment, findings)

    years = schedules.deviation_years(assessment)
    spread = recruitment_spread(start=0.6)
    if settings.recruitment.deviations == "random":
        effects = random_effects(years)
    else:
        spread = replace(spread, estimated=False, prior=None)
        effects = yearly_deviations(years)

    words = ("log_r0", r"\ln R_0", "Log of unfished annual recruitment at age 0")
    defaults = [
        size_parameter(assessment, words, _kg_per_recruit(assessment)),
        steepness_parameter(),
        mortality_parameter(settings.biology.natural_mortality_per_year),
        Parameter(
            name="mu",
            symbol=r"\mu",
            description="Peak of recruitment (calendar month)",
            value=6,
            period=12,
            strength="kappa",
        ),
        *seasonal_strengths(),
        spread,
        *selectivity_parameters(settings),
        *initial_parameters(assessment),
        *effects,
    ]
    unused = SEASONAL if assessment.steps_per_year == 1 else ()
    refused = UNFISHED_START if settings.initial.state == "unfished" else {}
    result = list(
        configure(assessment, defaults, findings, optional=SEASONAL, unused=unused, refused=refused)
    )
    if not years:
        result[SIGMA_R] = result[SIGMA_R].switched_off()
    return tuple(result)


def _kg_per_recruit(assessment: Input) -> float:
    """The unfished kg per recruit that the status fleet may keep, under the last step's rules."""
    settings = assessment.settings
    last_step = len(assessment.years) * assessment.steps_per_year - 1
    kept = sized.retained(assessment, settings.status_fleet, last_step)
    # The axes are sex x, age a and size class l.
    return np.einsum(
        "xa,xal,xl->",
        schedules.unfished_per_recruit(settings),
        schedules.length_key(settings, elapsed=0.5),
        kept * sized.weights(settings),
    )


def _check(assessment: Input, findings: Findings) -> None:
    """Record every problem with the settings. The later checks need the earlier ones to pass."""
    problems_before = len(findings.problems)
    check_settings(assessment, findings)
    _check_options(assessment, findings)
    _check_ranges(assessment, findings)
    check_initial(assessment, findings)
    if len(findings.problems) > problems_before:
        findings.raise_problems()
    check_use(assessment, findings)
    _check_spawners(assessment, findings)
    check_last_class(assessment, findings, unfished=_unfished_by_size)


def _unfished_by_size(assessment: Input) -> Matrix:
    """The unfished animals that one recruit a year sustains, of shape (sexes, classes)."""
    by_age = schedules.unfished_per_recruit(assessment.settings)
    # The axes are sex x, age a and size class l.
    return np.einsum("xa,xal->xl", by_age, schedules.length_key(assessment.settings, elapsed=0.5))


def _check_options(assessment: Input, findings: Findings) -> None:
    """Record each file or parameter that this model cannot use as it is given."""
    settings = assessment.settings
    where = assessment.document.where
    given = settings.parameters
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


def _check_ranges(assessment: Input, findings: Findings) -> None:
    """Record each gear that misses the model's ages, and each curve that misses its sizes."""
    settings = assessment.settings
    where = assessment.document.where
    for (name, gear), caught in zip(
        settings.age_gears.items(), schedules.gear_ages(settings), strict=True
    ):
        keys = gear_keys(settings, name)
        if not caught.any():
            place = where(*keys, "ages_years")
            findings.problem(place, "the model has none of these ages", "Widen them")
        elif not all(
            schedules.fixed_selectivity(settings, name, year).any()
            for year in (0, *gear.list_years)
        ):
            place = where(*keys, "age_selectivity")
            findings.problem(place, "it selects no age", "Give by_age a share above zero")
        own = {"female": gear.female_age_selectivity, "male": gear.male_age_selectivity}
        for sex, curve in own.items():
            if curve and sex not in settings.biology.sexes:
                place = where(*keys, f"{sex}_age_selectivity")
                findings.problem(place, f"the model has no {sex}s", "Use age_selectivity")
    for sex, life in settings.biology.sexes.items():
        if not settings.sizes.edges[1] < life.growth.l_inf_mm < 2 * settings.sizes.edges[-1]:
            fault = "the size classes do not cover this growth curve"
            findings.problem(where("biology", sex, "growth"), fault, "Check the unit of each")


def _check_spawners(assessment: Input, findings: Findings) -> None:
    """Record a problem if nothing spawns, or if the last age hides too much of the growth."""
    settings = assessment.settings
    where = assessment.document.where
    spawning = schedules.unfished_per_recruit(settings) * schedules.fecundity(settings)
    limits = [life.growth.l_inf_mm for life in settings.biology.sexes.values()]
    growing = (schedules.mean_lengths(settings, elapsed=0)[:, -2] < 0.9 * np.array(limits)).any()
    if not spawning.any():
        findings.problem(where("biology"), "no age is mature", "Check maturity against growth")
    elif growing and spawning[:, -1].sum() > MOST_IN_LAST_AGE * spawning.sum():
        fault = "most of the unfished spawners are older than this, and still growing"
        findings.problem(where("biology", "oldest_age_years"), fault, "Raise it")
