"""What the report covers, and how it is laid out."""

from analysis.core.markup import paragraphs, sentences
from analysis.report.context import Report
from analysis.report.prose import passages
from analysis.report.prose.facts import facts


def scope(report: Report) -> str:
    """The years assessed, and the target and limit that the stock is judged against."""
    fact = facts(report)
    return (
        f"It covers {fact['first_year']} to {fact['last_year']}, and judges the stock against "
        f"a target of {fact['target']} and a limit of {fact['limit']} of unfished biomass."
    )


def outline(report: Report) -> str:
    """A guide to the chapters that this report has."""
    results = report.results
    said = [
        "{doc}`data` sets out what is known, and {doc}`methods` the model that is fitted to it."
    ]
    if results.logbooks:
        said.append("{doc}`logbooks` shows how those data were derived.")
    said.append("{doc}`results` opens with the checks on that fit.")
    if results.diagnostics:
        said.append("{doc}`diagnostics` tests the model further.")
    if results.bridge:
        said.append("{doc}`changes` traces the steps from an earlier report.")
    if results.scenarios:
        said.append("{doc}`scenarios` tries other assumptions.")
    if report.determined:
        said.append("{doc}`projections` compares harvest strategies.")
    if results.economics:
        said.append("{doc}`economics` values the catch.")
    if results.evaluation:
        said.append("{doc}`strategies` weighs profit against spawning.")
    if results.published:
        said.append("{doc}`published` tests this book against its source.")
    said.append(
        "{doc}`discussion` weighs what the data can and cannot tell, and {doc}`provenance` "
        "records what is needed to make the report again."
    )
    return sentences(*said)


# Whole passages, for chapters without the explanation in their Markdown: see `passages`.


def purpose(report: Report) -> str:
    """What the assessment asks, what it covers, and a guide to its chapters."""
    return paragraphs(sentences(passages.PURPOSE, scope(report)), outline(report))


def history(report: Report) -> str:
    """Where to find the history of management, if there is one."""
    if report.assessment.history is None:
        return ""
    return passages.HISTORY
