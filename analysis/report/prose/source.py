"""How far a rebuilt report follows the publication's methods and contents."""

from analysis.core.formatting import counted
from analysis.report.context import Report


def departures(report: Report) -> str:
    """How many departures from the publication there are."""
    source = report.assessment.source
    if source is None or not source.departures:
        return ""
    return (
        f"{{numref}}`tab-departures` lists {counted(len(source.departures), 'place')} where this "
        "report departs from the publication, or where its text leaves a choice."
    )


def counterparts(report: Report) -> str:
    """How many of the publication's tables and figures have a counterpart."""
    source = report.assessment.source
    if source is None or not source.contents:
        return ""
    matched = sum(bool(item.counterpart) for item in source.contents)
    said = (
        "{numref}`tab-counterparts` goes through the publication's tables and data figures in "
        f"order. Of its {counted(len(source.contents), 'row')}, {matched or 'none'} "
        f"{'has' if matched <= 1 else 'have'} a counterpart here."
    )
    if report.results.data_status == "simulated":
        said += " A counterpart shows the same kind of thing, from simulated data."
    return said
