"""Whether the economic settings suit the model and its data."""

from typing import Any

from analysis.inputs.assessment import Assessment
from analysis.inputs.validation.findings import Findings, suggest
from analysis.models.recruitment import deviations_of
from analysis.models.sized.schedules import in_numbers
from analysis.models.sized.settings import SizedSettings


def check_economics(
    assessment: Assessment[Any], findings: Findings, *, has_takings: bool = True
) -> None:
    """Record each economic setting that the model or its data cannot support.

    `has_takings` is that of the model's specification.
    """
    settings = assessment.settings
    if settings.economics is None:
        if settings.evaluation:
            place = assessment.document.where("evaluation")
            findings.problem(place, "it needs prices and costs", "Add economics")
        return
    if not has_takings:
        findings.problem(
            assessment.document.where("economics"),
            f"the {settings.model} model does not give the catch by fleet that economics needs",
            "Remove economics and any evaluation, or use another model",
        )
        return
    _check_fleets(assessment, findings)
    _check_recent_recruitment(assessment, findings)
    if not isinstance(settings, SizedSettings):
        _refuse_sizes(assessment, findings)


def _check_fleets(assessment: Assessment[Any], findings: Findings) -> None:
    """Each fleet that has costs must exist, and have a fitted catch rate in weight."""
    settings = assessment.settings
    has_sizes = isinstance(settings, SizedSettings)
    fleets = list(settings.fleets if has_sizes else assessment.catch.fleets)
    series = set(assessment.index.name)
    for name, costs in settings.economics.fleets.items():
        place = assessment.document.where("economics", "fleets", name)
        rate = settings.series_of(costs.catch_rate)[-1]
        if name not in fleets:
            findings.problem(place, "there is no such fleet", suggest(name, fleets))
        elif rate not in series:
            findings.problem(place, f"no series '{rate}' is fitted", suggest(rate, series))
        elif has_sizes:
            observes_fleet = settings.index_series(rate).observes == name
            if not observes_fleet or in_numbers(assessment, rate):
                findings.problem(
                    place,
                    f"'{rate}' is not this fleet's catch rate in weight",
                    "Name a series that observes the fleet, in kg for each unit of effort",
                )


def _check_recent_recruitment(assessment: Assessment[Any], findings: Findings) -> None:
    """If there are fitted deviations, the strategies must be left some to draw from."""
    settings = assessment.settings
    recent = settings.evaluation.recent_recruitment if settings.evaluation else None
    fitted = deviations_of(settings).years(assessment.years)
    if recent and fitted and not recent.among(fitted):
        findings.problem(
            assessment.document.where("evaluation", "recent_recruitment", "omit_last"),
            f"it omits all {len(fitted)} years that have a recruitment deviation",
            "Lower it",
        )


def _refuse_sizes(assessment: Assessment[Any], findings: Findings) -> None:
    """For a model without sizes, record a problem at each economic setting that needs them."""
    settings = assessment.settings
    where = assessment.document.where
    places = []
    if settings.economics.grades_kg:
        places.append(where("economics", "prices"))
    if settings.economics.legal_sizes_mm:
        places.append(where("economics", "legal_sizes_mm"))
    if settings.evaluation and list(settings.evaluation.changes()):
        places.append(where("evaluation"))
    for place in places:
        findings.problem(place, "this model has no sizes", "Use one price and no size limits")
