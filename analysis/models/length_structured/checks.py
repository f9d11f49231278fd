"""Whether the settings agree with one another and with the tables."""

import numpy as np

from analysis.formatting import listing
from analysis.inputs.findings import Findings
from analysis.models.length_structured import schedules
from analysis.models.length_structured.schedules import Input
from analysis.models.length_structured.settings import LengthSettings
from analysis.models.sized.checks import Lists, check_settings, check_use


def check(assessment: Input, findings: Findings) -> None:
    """Record every problem. Raises if names or lengths are so wrong that nothing can be built."""
    settings, known = assessment.settings, len(findings.problems)
    check_settings(assessment, findings, _lists_by_size(settings))
    _check_choices(assessment, findings)
    _check_drivers(assessment, findings)
    if len(findings.problems) > known:
        findings.raise_problems()
    _check_growth(assessment, findings)
    if len(findings.problems) > known:
        findings.raise_problems()
    check_use(assessment, findings)


def _lists_by_size(settings: LengthSettings) -> Lists:
    """One rate or probability serves for all classes, and recruits fill only the first."""
    rates, recruits = settings.biology.natural_mortality_per_year, settings.recruitment.size.by_size
    if rates is not None and len(rates) != 1:
        yield ("biology", "natural_mortality_per_year"), rates
    for sex, life in settings.biology.sexes.items():
        if len(life.growth.moult_probability) != 1:
            yield ("biology", sex, "growth", "moult_probability"), life.growth.moult_probability
    if recruits and len(recruits) > settings.sizes.midpoints.size:
        yield ("recruitment", "size"), recruits


def _check_drivers(assessment: Input, findings: Findings) -> None:
    settings, where = assessment.settings, assessment.document.where
    for fleet in settings.driven_fleets:
        name, keys = str(settings.fleets[fleet].effort), ("fleets", fleet, "effort")
        gaps = np.array(assessment.years)[np.isnan(schedules.driver(assessment, name)).all(axis=1)]
        if gaps.size:
            fault = (
                f"{settings.files.name('index')} has no '{name}' for "
                f"{listing(map(assessment.calendar.label, gaps))}"
            )
            findings.problem(where(*keys), fault, "Give the effort in every year")
        if fleet in assessment.catch.fleets:
            findings.problem(
                where(*keys), "the fleet has a catch too", "Give its catch or its effort"
            )
    if settings.recruitment.covariate and not schedules.covariate(assessment).any():
        fault = f"{settings.files.name('index')} has no such series, or it never changes"
        findings.problem(where("recruitment", "covariate"), fault, "Add it as a series there")
    if "beta" in settings.parameters and not settings.recruitment.covariate:
        findings.problem(
            where("parameters", "beta"), "there is no covariate", "Set recruitment.covariate"
        )


def _check_choices(assessment: Input, findings: Findings) -> None:
    settings, where = assessment.settings, assessment.document.where
    given = settings.parameters
    if (settings.biology.natural_mortality_per_year is None) != ("m" in given):
        remedy = "Give it here to fix it, or as the parameter m with a start to estimate it"
        keys = ("biology", "natural_mortality_per_year")
        findings.problem(where(*keys), "natural mortality must be given once", remedy)
    if ("mu" in given) != ("kappa" in given) or ("mu" in given and settings.recruitment.by_month):
        remedy = "Give both mu and kappa, or recruitment.by_month, or neither for even recruitment"
        findings.problem(where("parameters"), "the timing of recruitment is not clear", remedy)
    if ("mu_2" in given) != ("mix" in given) or ("mix" in given and "mu" not in given):
        remedy = "Give mu_2 and mix together, with mu and kappa"
        findings.problem(where("parameters"), "the second peak of recruitment is not clear", remedy)
    count, table = settings.sizes.midpoints.size, assessment.growth
    for row in (
        []
        if table is None
        else table.row[table[["from_class", "to_class"]].max(axis=1) > count][:1]
    ):
        fault = f"the model has only {count} size classes"
        findings.problem(f"{settings.files.growth}, row {row}", fault, "Make the two agree")
    opening = assessment.catch.amounts[:, : settings.initial.catch_years]
    if settings.initial.state == "fished" and not opening.any():
        remedy = "Start unfished, or raise initial.catch_years"
        findings.problem(where("initial"), "the first years have no catch to start from", remedy)


def _check_growth(assessment: Input, findings: Findings) -> None:
    settings, where = assessment.settings, assessment.document.where
    edges, median = settings.sizes.edges, settings.recruitment.size.median_mm
    units = "Check that it is in the unit that its key names"
    if median and not edges[0] / 2 < median < edges[-1]:
        findings.problem(where("recruitment", "size"), "it lies outside the size classes", units)
    for sex, life in settings.biology.sexes.items():
        growth = where("biology", sex, "growth")
        if life.growth.l_inf_mm and not edges[-1] / 4 < life.growth.l_inf_mm < 4 * edges[-1]:
            findings.problem(growth, "the asymptotic size is far from the last size class", units)
        absent = (schedules.supplied_matrix(assessment, sex).sum(axis=1) == 0).nonzero()[0] + 1
        if life.growth.moult_months and absent.size:
            remedy = "Name a table under files.growth, with rows from every class"
            findings.problem(growth, f"no growth is given from class {listing(absent)}", remedy)
    if settings.files.growth and not any(
        s.growth.moult_months for s in settings.biology.sexes.values()
    ):
        findings.problem(
            where("files", "growth"), "no sex uses it", "Give moult_months, or remove it"
        )
