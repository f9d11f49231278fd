"""The report's computed words, one module to a chapter: its numbers and its judgements.

Fixed explanation is in the chapters' Markdown cells. A function that has nothing to say about a
stock returns an empty string.
"""

from analysis.report.prose import (
    appendices,
    assumptions,
    changes,
    closed_loop,
    data,
    diagnostics,
    discussion,
    economics,
    ensembles,
    glossary,
    growth,
    introduction,
    logbooks,
    methods,
    own_rules,
    projections,
    published,
    published_grid,
    results,
    scenarios,
    sizes,
    source,
    structures,
    summary,
    supporting,
)
from analysis.report.prose.facts import own_text

__all__ = [
    "appendices",
    "assumptions",
    "changes",
    "closed_loop",
    "data",
    "diagnostics",
    "discussion",
    "economics",
    "ensembles",
    "glossary",
    "growth",
    "introduction",
    "logbooks",
    "methods",
    "own_rules",
    "own_text",
    "projections",
    "published",
    "published_grid",
    "results",
    "scenarios",
    "sizes",
    "source",
    "structures",
    "summary",
    "supporting",
]
