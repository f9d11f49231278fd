"""Whether the economic settings suit the model and its data."""

from typing import Any

from analysis.inputs.assessment import Assessment
from analysis.inputs.findings import Findings, suggest
from analysis.models.sized.schedules import in_numbers
from analysis.models.sized.settings import SizedSettings


def check_economics(assessment: Assessment[Any], findings: Findings) -> None:
    settings, where = assessment.settings, assessment.document.where
    economics, sized = settings.economics, isinstance(settings, SizedSettings)
    if economics is None:
        if settings.evaluation:
            findings.problem(where("evaluation"), "it needs prices and costs", "Add economics")
        return
    fleets, series = (
        list(settings.fleets if sized else assessment.catch.fleets),
        set(assessment.index.name),
    )
    for name, costs in economics.fleets.items():
        place, rate = where("economics", "fleets", name), settings.series_of(costs.catch_rate)[-1]
        if name not in fleets:
            findings.problem(place, "there is no such fleet", suggest(name, fleets))
        elif rate not in series:
            findings.problem(place, f"no series '{rate}' is fitted", suggest(rate, series))
        elif sized and (
            settings.index_series(rate).observes != name or in_numbers(assessment, rate)
        ):
            fault = f"'{rate}' is not this fleet's catch rate in weight"
            findings.problem(
                place, fault, "Name a series that observes the fleet, in kg for each unit of effort"
            )
    needing_sizes = {
        ("economics", "prices"): economics.grades_kg,
        ("economics", "legal_sizes_mm"): economics.legal_sizes_mm,
        ("evaluation",): settings.evaluation and list(settings.evaluation.changes()),
    }
    for keys, used in needing_sizes.items():
        if used and not sized:
            findings.problem(
                where(*keys), "this model has no sizes", "Use one price and no size limits"
            )
