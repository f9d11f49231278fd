"""The record: how past assessments compare with this one, and how catches kept to their limits."""

from analysis.core.formatting import counted, listing
from analysis.core.markup import literal, sentences
from analysis.report.context import Report
from analysis.report.managed_years import managed_years
from analysis.report.past_views import past_views
from analysis.report.prose.facts import shifts

_ROUNDING = 1e-9
"""Two weights that differ by a smaller share than this were the same before a change of unit."""


def past_assessments(report: Report) -> str:
    """How far this assessment has revised the final biomass of each past one."""
    views = past_views(report)
    if not views:
        return ""
    said = [
        f"{{numref}}`tab-past` sets {counted(len(views), 'past assessment')} beside this one, as "
        "reported at the time."
    ]
    now = dict(zip(report.lead.depletion.year, report.lead.depletion.estimate, strict=True))
    revisions = []
    for view in views:
        then = view.results.lead.depletion
        before = then.estimate[-1]
        after = now.get(then.year[-1])
        if view.results.has_stock_size and before is not None and after is not None:
            revisions.append(after - before)
    if revisions and report.determined:
        said.append(
            "This one revises the final biomass, as a share of unfished, "
            f"{shifts(revisions, base=0)} ({{numref}}`fig-past`). Data, settings and software may "
            "all have changed in between."
        )
    if doubtful := [literal(view.title) for view in views if view.cautions]:
        said.append(f"Take care in comparing with: {'; '.join(doubtful)}.")
    if any(not view.results.has_stock_size for view in views):
        said.append("An assessment that left stock size undefined has no biomass to compare.")
    return sentences(*said)


def management(report: Report) -> str:
    """How often the catch limit was above the advice, and the catch above either."""
    rows = managed_years(report)
    if not rows:
        return ""
    return sentences(
        "{numref}`tab-management` compares past advice, catch limits and catches.",
        _how_often(
            report,
            "The catch limit was above the advice",
            {row.year: (row.limit_t, row.advice_t) for row in rows},
        ),
        _how_often(
            report,
            "The catch was above the catch limit",
            {row.year: (row.catch_t, row.limit_t) for row in rows},
        ),
        _how_often(
            report,
            "The catch was above the advice",
            {row.year: (row.catch_t, row.advice_t) for row in rows},
        ),
    )


def _how_often(
    report: Report, claim: str, pairs: dict[int, tuple[float | None, float | None]]
) -> str:
    """The years in which the first of a pair was above the second, among those that have both."""
    above = {
        year: first > second * (1 + _ROUNDING)
        for year, (first, second) in pairs.items()
        if first is not None and second is not None
    }
    if not above:
        return ""
    years = [report.assessment.calendar.label(year) for year in above if above[year]]
    total = counted(len(above), "year")
    if not years:
        return f"{claim} in none of {total}."
    return f"{claim} in {len(years)} of {total} ({listing(years)})."
