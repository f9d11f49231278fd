"""The years that have a recruitment deviation, which every model sets in the same way."""

from typing import Any

from analysis.inputs.assessment import Assessment
from analysis.inputs.document import Section
from analysis.inputs.findings import Findings


class Deviations(Section):
    deviations: str = "none"
    first_year: int | None = None
    last_year: int | None = None

    def years(self, assessed: range) -> range:
        if self.deviations == "none":
            return range(assessed.start, assessed.start)
        last = min(self.last_year or assessed[-1], assessed[-1])
        return range(self.first_year or assessed.start, last + 1)

    def check(self, assessment: Assessment[Any], findings: Findings) -> None:
        assessed, years = assessment.years, self.years(assessment.years)
        if self.deviations != "none" and (years.start < assessed.start or len(years) < 2):
            findings.problem(
                assessment.document.where("recruitment", "first_year"),
                f"deviations need two or more of the years assessed, {assessed[0]} to "
                f"{assessed[-1]}",
                "Change first_year or last_year (the year in which a fishing year ends)",
            )
