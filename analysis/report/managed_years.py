"""The table of past advice and limits, as a report shows it."""

from analysis.inputs.reading.management import ManagedYear
from analysis.report.context import Report


def managed_years(report: Report) -> list[ManagedYear]:
    """Each year of the table, with the assessment's catch if the table gives no catches at all.

    A report that is cut short at a year leaves out what was decided or landed after it.
    """
    assessment = report.assessment
    rows = list(assessment.management)
    if not gives_catches(report):
        landed = dict(zip(assessment.years, report.results.catch_t, strict=True))
        rows = [row._replace(catch_t=landed.get(row.year)) for row in rows]
    if assessment.through is not None:
        rows = [row for row in rows if row.year <= assessment.years[-1]]
    return rows


def gives_catches(report: Report) -> bool:
    """Whether the table has catches of its own, such as those that count against the limit."""
    return any(row.catch_t is not None for row in report.assessment.management)
