"""The moult model's parameters, and the settings that they rely on."""

from analysis.inputs.validation.findings import Findings
from analysis.models.moult import schedules
from analysis.models.moult.settings import Input
from analysis.models.parameters import Parameter, mortality_parameter, random_effects
from analysis.models.sized.checks import check_settings, check_use
from analysis.models.sized.last_class import check_last_class
from analysis.models.sized.parameters import (
    configure,
    selectivity_parameters,
    size_parameter,
    yearly_deviations,
)
from analysis.models.sized.schedules import exploitable
from analysis.models.sized.spread import spread_parameter

# Places in the parameter vector. After selectivity come sigma_r and the recruitment effects.
LOG_RECRUITS, M, SELECTIVITY = range(3)


def parameters(assessment: Input, findings: Findings) -> tuple[Parameter, ...]:
    """The parameter vector, in the order that the kernel reads it."""
    settings = assessment.settings
    _check(assessment, findings)
    kg_per_recruit = (schedules.rough_per_recruit(settings) * exploitable(assessment)).sum()
    words = ("log_r", r"\ln \bar{R}", "Log of geometric mean recruitment")
    years = settings.recruitment.years(assessment.years)
    if settings.recruitment.deviations == "random":
        effects = random_effects(years)
    else:
        effects = yearly_deviations(years)
    defaults = [
        size_parameter(assessment, words, kg_per_recruit),
        mortality_parameter(settings.biology.natural_mortality_per_year),
        *selectivity_parameters(settings),
        spread_parameter(assessment, findings, sd=settings.recruitment.sd),
        *effects,
    ]
    return configure(assessment, defaults, findings)


def _check(assessment: Input, findings: Findings) -> None:
    """Record every problem. Raises if the settings are too wrong for the rest to be checked."""
    settings = assessment.settings
    where = assessment.document.where
    known = len(findings.problems)
    check_settings(assessment, findings)
    if "m" in settings.parameters:
        remedy = "Set biology.natural_mortality_per_year, and try others as scenarios"
        findings.problem(where("parameters", "m"), "this model cannot estimate it", remedy)
    if settings.files.growth:
        remedy = "Give each sex's increment"
        findings.problem(where("files", "growth"), "this model does not use it", remedy)
    if settings.recruitment.classes > settings.sizes.midpoints.size:
        findings.problem(where("recruitment", "classes"), "there are not that many", "Lower it")
    _, sds = schedules.increments(settings)
    for sex, sd in zip(settings.biology.sexes, sds, strict=True):
        if sd.min() <= 0:
            fault = "its standard deviation is not above zero at every size"
            findings.problem(where("biology", sex, "increment"), fault, "Raise sd_intercept_mm")
    if len(findings.problems) > known:
        findings.raise_problems()
    check_use(assessment, findings)
    check_last_class(assessment, findings, lambda more: schedules.rough_per_recruit(more.settings))
