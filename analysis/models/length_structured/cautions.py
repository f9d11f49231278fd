"""The lines that the length-structured model adds to the checklist, when they apply."""

from analysis.arrays import Array
from analysis.models.length_structured import schedules
from analysis.models.length_structured.schedules import Input
from analysis.results import Check

LARGEST_WARM_UP_DRIFT = 1e-3


def cautions(assessment: Input, biomass: Array, recruitment_sd: float) -> list[Check]:
    """`biomass` is by step, from the start of the warm-up."""
    settings, checks = assessment.settings, []

    def add(key: str, name: str, finding: str, remedy: str) -> None:
        checks.append(Check(key=key, name=name, outcome="caution", finding=finding, remedy=remedy))

    annual = biomass.reshape(-1, assessment.steps_per_year).sum(axis=1)
    years = schedules.warm_up_years(settings)
    drift = abs(annual[years - 1] / annual[years - 2] - 1) if years else 0
    if drift > LARGEST_WARM_UP_DRIFT:
        finding = f"Biomass still changes by {drift:.1%} a year at the end of the warm-up."
        remedy = "Raise initial.warm_up_years. If it never settles, that catch is above MSY."
        add("warm_up", "Fished start", finding, remedy)
    if settings.recruitment.sd_range and recruitment_sd == settings.recruitment.sd_range[0]:
        finding = (
            "The recruitment deviations have shrunk to the least spread allowed. That can be a "
            "false optimum, which hides real changes in the stock."
        )
        add(
            "recruitment_sd",
            "Recruitment variation",
            finding,
            "Compare with a fixed recruitment.sd.",
        )
    if settings.order == "grow-then-fish":
        finding = "Growth comes before fishing, so the model kills more animals than it lands."
        remedy = "Set order to fish-then-grow, unless the aim is to repeat a published result."
        add("order", "Order of events", finding, remedy)
    return checks
