"""The report's words, one module to a chapter. Every number and judgement in them is computed."""

from analysis.prose import (
    appendices,
    data,
    discussion,
    glossary,
    introduction,
    logbooks,
    methods,
    projections,
    published,
    results,
    sizes,
    summary,
)
from analysis.prose.facts import own_text

__all__ = [
    "appendices",
    "data",
    "discussion",
    "glossary",
    "introduction",
    "logbooks",
    "methods",
    "own_text",
    "projections",
    "published",
    "results",
    "sizes",
    "summary",
]
