"""Past assessments as a report shows them, each with its name and its warnings."""

from collections import Counter
from typing import NamedTuple

from analysis.report.context import Report
from analysis.results import Results
from analysis.results.reliance import reliance_tag

THIS_ONE = "This assessment"


class PastView(NamedTuple):
    """One assessment's results. `cautions` are the words that must go with them."""

    name: str
    results: Results
    cautions: list[str]

    @property
    def title(self) -> str:
        """The name, followed by any cautions."""
        return f"{self.name} ({', '.join(self.cautions)})" if self.cautions else self.name

    @property
    def advised_catch_t(self) -> float | None:
        """The catch that it advised. Results with no headline advised the rule's, by likelihood."""
        if not self.results.has_stock_size:
            return None
        if self.results.headline:
            return self.results.headline.advised_catch_t
        return self.results.reference_points.get("advised_catch_t")


def past_views(report: Report) -> list[PastView]:
    """The past assessments, oldest first. Those that end in one year are told apart by source."""
    label = report.assessment.calendar.label
    last_years = Counter(past.results.depletion.year[-1] for past in report.past)
    views = []
    for past in report.past:
        year = past.results.depletion.year[-1]
        name = f"Data to {label(year)}"
        if last_years[year] > 1:
            name += f", {past.source}"
        views.append(PastView(name, past.results, _cautions(report, past.results)))
    return views


def _cautions(report: Report, results: Results) -> list[str]:
    """What is doubtful in a past result, and how it differs in kind from this one."""
    cautions = []
    if results.status == "unreliable":
        cautions.append("unreliable")
    if results.rests_on:
        cautions.append(reliance_tag(results.rests_on, determined=results.stock_size_determined))
    if results.at_published:
        cautions.append("not a fit")
    if results.draft and not report.results.draft:
        cautions.append("draft")
    if results.data_status != report.results.data_status:
        cautions.append(f"{results.data_status} data")
    if results.model != report.results.model:
        cautions.append(f"{results.model} model")
    return cautions
