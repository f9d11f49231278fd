"""The report's words, one module to a chapter. Every number and judgement in them is computed."""

from analysis.prose import (
    appendices,
    changes,
    data,
    diagnostics,
    discussion,
    glossary,
    introduction,
    logbooks,
    methods,
    projections,
    published,
    results,
    scenarios,
    sizes,
    summary,
)
from analysis.prose.facts import own_text

__all__ = [
    "appendices",
    "changes",
    "data",
    "diagnostics",
    "discussion",
    "glossary",
    "introduction",
    "logbooks",
    "methods",
    "own_text",
    "projections",
    "published",
    "results",
    "scenarios",
    "sizes",
    "summary",
]
