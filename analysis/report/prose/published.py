"""How a rebuilt assessment compares with its publication."""

import numpy as np
import pandas as pd

from analysis.core.formatting import percent
from analysis.core.markup import literal, paragraphs, sentences
from analysis.inputs.settings.published import Published
from analysis.inputs.simulated_figures import simulated_to_agree
from analysis.report.context import Report
from analysis.report.prose import passages
from analysis.report.prose.facts import by_likelihood
from analysis.results.economics import MEDIAN, EvaluationResults


def source(report: Report) -> str:
    """The publication that this assessment rebuilds."""
    published = report.assessment.published
    if published is None or not report.results.published:
        return ""
    return sentences(
        f"This book takes its settings from {published.citation}. It is a separate implementation, "
        "and is not the work of that source's authors or of their agency.",
        by_likelihood(report, "The recovery checks"),
    )


def agreement(report: Report, kind: str) -> str:
    """How many of the `independent` or the `recovery` checks agree, and by what standard."""
    published = report.assessment.published
    if published is None or not report.results.published:
        return ""
    pairs = zip(published.figures, report.results.published, strict=True)
    checks = [(figure, result) for figure, result in pairs if figure.kind == kind]
    if not checks:
        return ""
    verdicts = [result.agrees for figure, result in checks if not figure.contrast]
    contrasts = len(checks) - len(verdicts)
    parts = []
    if verdicts:
        parts.append(sentences(_standard(report, published, kind), _tally(verdicts, kind)))
    if contrasts:
        parts.append(_contrasts(contrasts))
    if kind == "recovery":
        parts.append(_arranged(report, len(checks)))
    if None in verdicts:
        reason = "the search failed" if report.results.search_failed else "that is not determined"
        parts.append(
            f"A figure that depends on stock size is undefined here, because {reason}. It neither "
            "agrees nor misses."
        )
    notes = [
        f"- **{literal(figure.label)}.** {literal(figure.note)}"
        for figure, _ in checks
        if figure.note
    ]
    return paragraphs(*parts, "\n".join(notes))


def _standard(report: Report, published: Published, kind: str) -> str:
    if kind == "independent":
        return f"One agrees if it is within {percent(published.tolerance)} of the published figure."
    if report.results.data_status == "simulated":
        origin = (
            "These figures come from fitting data that were simulated from the published answer. "
            "Agreement shows that the estimator works, and says nothing new about the stock."
        )
    else:
        origin = "These figures come from the maximum likelihood fit."
    return f"{origin} One agrees if its 95% interval holds the published figure."


def _tally(verdicts: list[bool | None], kind: str) -> str:
    agreed = verdicts.count(True)
    table = f"{{numref}}`tab-{kind}`"
    if verdicts == [None]:
        return f"The one check in {table} is undefined."
    if len(verdicts) == 1:
        return f"The one check in {table} {'agrees' if agreed else 'does not'}."
    verb = "agrees" if agreed <= 1 else "agree"
    return f"Of the {len(verdicts)} checks in {table}, {agreed or 'none'} {verb}."


def _contrasts(count: int) -> str:
    """What the rows that depart from the publication on purpose are for."""
    rows = "One row is a contrast" if count == 1 else f"{count} rows are contrasts"
    return (
        f"{rows}. A contrast changes a setting on purpose, to show how much that setting matters. "
        "It is not a check, and neither agrees nor misses."
    )


def _arranged(report: Report, checks: int) -> str:
    """How many of the recovery `checks` the data were simulated to agree with, if that is known."""
    arranged = simulated_to_agree(report.assessment)
    if arranged is None:
        return ""
    if sum(arranged) == checks:
        return "The data were simulated to agree with every figure in this table."
    if not any(arranged):
        return "The simulated stock was not given any of these values directly."
    return (
        f"The data were simulated to agree with {sum(arranged)} of these figures, which the last "
        "column marks: the simulated stock was given the published value. Any other figure follows "
        "from that same stock, so it is no independent test either."
    )


def scenarios(report: Report) -> str:
    """Where the scenarios are compared with the published ones, and whether they should agree."""
    published = report.assessment.published
    if not (
        published and published.scenarios and report.results.published and report.results.scenarios
    ):
        return ""
    said = [
        "{numref}`tab-published-scenarios` sets this book's scenarios beside the published ones."
    ]
    if report.results.data_status == "simulated":
        said.append("The data here are simulated from one answer, so the two need not agree.")
    return sentences(*said)


def grid_ranks(report: Report) -> str:
    """How closely the grid of strategies keeps the published order."""
    published = report.assessment.published
    found = report.results.evaluation
    if not (published and published.grid and found and report.results.published):
        return ""
    ranks = grid_agreement(published, found)
    return (
        f"Over the {len(found.grid)} strategies of {{numref}}`tab-grid`, the rank correlation "
        f"with the published table is {ranks['npv']:.2f} for net present value and "
        f"{ranks['spawning']:.2f} for {report.model.spawning}."
    )


def grid_agreement(published: Published, found: EvaluationResults) -> dict[str, float]:
    """Spearman's correlation of the rebuilt grid with the published, for `npv` and `spawning`."""
    catch_limits = dict.fromkeys(item.catch_t for item in found.grid)
    correlations = {}
    for key in ("npv", "spawning"):
        ours = [getattr(item, key)[MEDIAN] for item in found.grid]
        theirs = np.ravel([getattr(published.grid[limit], key) for limit in catch_limits])
        both = pd.DataFrame({"ours": ours, "theirs": theirs})
        correlations[key] = both.corr("spearman").loc["ours", "theirs"]
    return correlations


# Whole passages, for chapters without the explanation in their Markdown: see `passages`.


def comparison(report: Report, kind: str) -> str:
    """What the `independent` or the `recovery` checks test, and how many agree."""
    if kind == "independent":
        return passages.with_opening(passages.INDEPENDENT_CHECKS, agreement(report, kind))
    return agreement(report, kind)


def grid(report: Report) -> str:
    """How the grid of strategies compares with the published, and why that is a test."""
    return passages.with_closing(grid_ranks(report), passages.GRID_PRICES)
