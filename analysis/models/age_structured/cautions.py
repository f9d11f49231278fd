"""The lines that the age-structured model adds to the checklist, when they apply."""

from analysis.core.estimates import Check
from analysis.models.age_structured.settings import Input
from analysis.models.observations import observations_by_step


def cautions(assessment: Input) -> list[Check]:
    """A caution if nothing observes abundance, so that the samples alone set the stock's size."""
    if not observations_by_step(assessment).empty:
        return []
    check = Check(
        key="no_index",
        name="Index of abundance",
        outcome="caution",
        finding="There is no index, so the stock's size and trend rest on the samples alone. "
        "They tell of it only through the assumed growth, natural mortality and selectivity.",
        remedy="Add an index if there is one, and try other values of those as scenarios.",
    )
    return [check]
