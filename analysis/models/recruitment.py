"""The years that have a recruitment deviation, which every model with recruits sets alike."""

from typing import Any

from analysis.inputs.assessment import Assessment
from analysis.inputs.settings import Settings
from analysis.inputs.settings.document import Section
from analysis.inputs.validation.findings import Findings


class Deviations(Section):
    """The keys under `recruitment` that say which kind of deviation it has, and in which years."""

    deviations: str = "none"
    first_year: int | None = None
    last_year: int | None = None

    def years(self, assessed: range) -> range:
        """The fishing years that have a deviation, given the years that are `assessed`."""
        if self.deviations == "none":
            return range(assessed.start, assessed.start)
        last = min(self.last_year or assessed[-1], assessed[-1])
        return range(self.first_year or assessed.start, last + 1)

    def check(self, assessment: Assessment[Any], findings: Findings) -> None:
        """Record a problem if the deviations start too early, or cover fewer than two years."""
        assessed = assessment.years
        years = self.years(assessed)
        if self.deviations != "none" and (years.start < assessed.start or len(years) < 2):
            findings.problem(
                assessment.document.where("recruitment", "first_year"),
                f"deviations need two or more of the years assessed, {assessed[0]} to "
                f"{assessed[-1]}",
                "Change first_year or last_year (the year in which a fishing year ends)",
            )


def deviations_of(settings: Settings) -> Deviations:
    """A model's `recruitment` section, or one with no deviations if it has no such section."""
    return getattr(settings, "recruitment", Deviations())
