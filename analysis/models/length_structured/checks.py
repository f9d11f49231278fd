"""Whether the settings agree with one another and with the tables."""

from dataclasses import replace

import numpy as np

from analysis.core.arrays import Matrix
from analysis.core.formatting import listing
from analysis.inputs.validation.findings import Findings
from analysis.models.length_structured import schedules
from analysis.models.length_structured.schedules import Input
from analysis.models.length_structured.settings import LengthSettings
from analysis.models.sized.checks import Lists, check_settings, check_use
from analysis.models.sized.last_class import check_last_class


def check(assessment: Input, findings: Findings) -> None:
    """Record every problem. Raises if names or lengths are so wrong that nothing can be built."""
    known = len(findings.problems)
    check_settings(assessment, findings, _lists_by_size(assessment.settings))
    _check_parameters(assessment, findings)
    _check_tables(assessment, findings)
    _check_drivers(assessment, findings)
    if len(findings.problems) > known:
        findings.raise_problems()
    _check_growth(assessment, findings)
    if len(findings.problems) > known:
        findings.raise_problems()
    check_use(assessment, findings)
    # A supplied matrix says nothing of growth beyond its last class.
    if assessment.growth is None:
        check_last_class(assessment, findings, unfished=_unfished_in_more_classes)


def _unfished_in_more_classes(assessment: Input) -> Matrix:
    """Unfished numbers by sex and class. Classes that were added have the last rate of death."""
    settings = assessment.settings
    if rates := settings.biology.natural_mortality_per_year:
        carried_on = rates + rates[-1:] * (settings.sizes.midpoints.size - len(rates))
        biology = settings.biology.model_copy(update={"natural_mortality_per_year": carried_on})
        settings = settings.model_copy(update={"biology": biology})
    return schedules.unfished_per_recruit(replace(assessment, settings=settings))


def _lists_by_size(settings: LengthSettings) -> Lists:
    """This model's settings that need a value for each class.

    A single rate or probability serves for all classes, and recruits may fill only the first few.
    """
    rates = settings.biology.natural_mortality_per_year
    recruits = settings.recruitment.size.by_size
    if rates is not None and len(rates) != 1:
        yield ("biology", "natural_mortality_per_year"), rates
    for sex, life in settings.biology.sexes.items():
        if len(life.growth.moult_probability) != 1:
            yield ("biology", sex, "growth", "moult_probability"), life.growth.moult_probability
    if recruits and len(recruits) > settings.sizes.midpoints.size:
        yield ("recruitment", "size"), recruits


def _check_drivers(assessment: Input, findings: Findings) -> None:
    """Whether the index table has the effort and the covariate that the settings name."""
    settings = assessment.settings
    where = assessment.document.where
    file = settings.files.name("index")
    for fleet in settings.driven_fleets:
        name = str(settings.fleets[fleet].effort)
        place = where("fleets", fleet, "effort")
        missing = np.isnan(schedules.driver(assessment, name)).all(axis=1)
        if missing.any():
            years = map(assessment.calendar.label, np.array(assessment.years)[missing])
            fault = f"{file} has no '{name}' for {listing(years)}"
            findings.problem(place, fault, "Give the effort in every year")
        if fleet in assessment.catch.fleets:
            findings.problem(place, "the fleet has a catch too", "Give its catch or its effort")
    if settings.recruitment.covariate and not schedules.covariate(assessment).any():
        fault = f"{file} has no such series, or it never changes"
        findings.problem(where("recruitment", "covariate"), fault, "Add it as a series there")
    if "beta" in settings.parameters and not settings.recruitment.covariate:
        remedy = "Set recruitment.covariate"
        findings.problem(where("parameters", "beta"), "there is no covariate", remedy)


def _check_parameters(assessment: Input, findings: Findings) -> None:
    """Whether natural mortality and the timing of recruitment are each given in just one way."""
    settings = assessment.settings
    where = assessment.document.where
    given = settings.parameters
    if (settings.biology.natural_mortality_per_year is None) != ("m" in given):
        place = where("biology", "natural_mortality_per_year")
        remedy = "Give it here to fix it, or as the parameter m with a start to estimate it"
        findings.problem(place, "natural mortality must be given once", remedy)
    if ("mu" in given) != ("kappa" in given) or ("mu" in given and settings.recruitment.by_month):
        remedy = "Give both mu and kappa, or recruitment.by_month, or neither for even recruitment"
        findings.problem(where("parameters"), "the timing of recruitment is not clear", remedy)
    if ("mu_2" in given) != ("mix" in given) or ("mix" in given and "mu" not in given):
        remedy = "Give mu_2 and mix together, with mu and kappa"
        findings.problem(where("parameters"), "the second peak of recruitment is not clear", remedy)


def _check_tables(assessment: Input, findings: Findings) -> None:
    """Whether the growth table fits the classes, and a fished start has a catch to start from."""
    settings = assessment.settings
    count = settings.sizes.midpoints.size
    table = assessment.growth
    if table is not None:
        beyond = table.row[(table.from_class > count) | (table.to_class > count)]
        if len(beyond):
            where = f"{settings.files.growth}, row {beyond.iloc[0]}"
            fault = f"the model has only {count} size classes"
            findings.problem(where, fault, "Make the two agree")
    opening = assessment.catch.amounts[:, : settings.initial.catch_years]
    if settings.initial.state == "fished" and not opening.any():
        where = assessment.document.where("initial")
        remedy = "Start unfished, or raise initial.catch_years"
        findings.problem(where, "the first years have no catch to start from", remedy)


def _check_growth(assessment: Input, findings: Findings) -> None:
    """Whether recruits and growth suit the size classes, and moults have a matrix to follow."""
    settings = assessment.settings
    where = assessment.document.where
    edges = settings.sizes.edges
    median = settings.recruitment.size.median_mm
    units = "Check that it is in the unit that its key names"
    if median and not edges[0] / 2 < median < edges[-1]:
        findings.problem(where("recruitment", "size"), "it lies outside the size classes", units)
    for sex, life in settings.biology.sexes.items():
        place = where("biology", sex, "growth")
        if life.growth.l_inf_mm and not edges[-1] / 4 < life.growth.l_inf_mm < 4 * edges[-1]:
            findings.problem(place, "the asymptotic size is far from the last size class", units)
        absent = np.flatnonzero(schedules.supplied_matrix(assessment, sex).sum(axis=1) == 0) + 1
        if life.growth.moult_months and absent.size:
            remedy = "Name a table under files.growth, with rows from every class"
            findings.problem(place, f"no growth is given from class {listing(absent)}", remedy)
    moults = any(life.growth.moult_months for life in settings.biology.sexes.values())
    if settings.files.growth and not moults:
        remedy = "Give moult_months, or remove it"
        findings.problem(where("files", "growth"), "no sex uses it", remedy)
