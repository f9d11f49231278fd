"""The tables that set a rebuilt report against the publication's methods and contents."""

from analysis.core.markup import Table, literal, sentences
from analysis.inputs.settings.source import SourceItem
from analysis.report.context import Report
from analysis.report.tables.layout import Cell, Row, table


def departures(report: Report) -> Table | None:
    """Each departure from the publication. None if the folder lists none."""
    source = report.assessment.source
    if source is None or not source.departures:
        return None
    rows: list[Row] = []
    for item in source.departures:
        topic = f"{item.topic} ({item.source})" if item.source else item.topic
        rows.append([topic, item.published, item.here])
    return table(
        report,
        label="departures",
        caption="Where this report departs from its source, or has had to choose a reading of it.",
        headers=["Topic", "In the publication", "In this report"],
        rows=rows,
        fitted=False,
    )


def counterparts(report: Report) -> Table | None:
    """Each table and figure of the publication, with ours. None if the folder lists none."""
    source = report.assessment.source
    if source is None or not source.contents:
        return None
    return table(
        report,
        label="counterparts",
        caption="The publication's tables and data figures, and what stands for each here.",
        headers=["In the publication", "It shows", "In this report"],
        rows=[[item.item, item.shows, _counterpart(item)] for item in source.contents],
        fitted=False,
    )


def _counterpart(item: SourceItem) -> Cell:
    """A cell that links to an item's counterparts, or says why it has none."""
    links = "No counterpart."
    if item.counterpart:
        links = f"{{counterparts}}`{' '.join(item.counterpart)}`."
    download = sentences(", ".join(item.counterpart), item.reason)
    return Cell(sentences(links, literal(item.reason)), {"": download})
