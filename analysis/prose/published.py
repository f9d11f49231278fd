"""How a rebuilt assessment compares with its publication."""

import numpy as np
import pandas as pd

from analysis.blocks import literal, paragraphs
from analysis.economic_results import MEDIAN, EvaluationResults
from analysis.formatting import percent
from analysis.inputs.published import Published
from analysis.report import Report


def source(report: Report) -> str:
    published = report.assessment.published
    if published is None or not report.results.published:
        return ""
    return (
        f"This book takes its settings from {published.citation}. It is a separate implementation, "
        "and is not the work of that source's authors or of their agency."
    )


def comparison(report: Report, kind: str) -> str:
    """The text for the `independent` or the `recovery` checks."""
    published = report.assessment.published
    if published is None or not report.results.published:
        return ""
    pairs = zip(published.figures, report.results.published, strict=True)
    checks = [(figure, result) for figure, result in pairs if figure.kind == kind]
    if not checks:
        return ""
    if kind == "independent":
        meaning = (
            "These figures are computed from published values alone, with no fitting, so they test "
            f"the model's equations. One agrees if it is within {percent(published.tolerance)} of "
            "the published figure."
        )
    else:
        meaning = (
            "These figures come from fitting data that were simulated from the published answer. "
            "Agreement shows that the estimator works, and says nothing new about the stock. One "
            "agrees if its 95% interval holds the published figure."
            if report.results.data_status == "simulated"
            else "These figures come from the fit. One agrees if its 95% interval holds the "
            "published figure."
        )
    agreed = sum(bool(result.agrees) for _, result in checks)
    return paragraphs(
        f"{meaning} Of the {len(checks)} in {{numref}}`tab-{kind}`, {agreed or 'none'} "
        f"{'agrees' if agreed <= 1 else 'agree'}."
        if len(checks) > 1
        else f"{meaning} The one in {{numref}}`tab-{kind}` {'agrees' if agreed else 'does not'}.",
        any(result.agrees is None for _, result in checks)
        and "A figure that depends on stock size is undefined here, and counts as a miss.",
        "\n".join(f"- **{literal(f.label)}.** {literal(f.note)}" for f, _ in checks if f.note),
    )


def scenarios(report: Report) -> str:
    published = report.assessment.published
    if not (
        published and published.scenarios and report.results.published and report.results.scenarios
    ):
        return ""
    return (
        "{numref}`tab-published-scenarios` sets this book's scenarios beside the published ones."
        + " The data here are simulated from one answer, so the two need not agree."
        * (report.results.data_status == "simulated")
    )


def grid(report: Report) -> str:
    published, found = report.assessment.published, report.results.evaluation
    if not (published and published.grid and found and report.results.published):
        return ""
    ranks = grid_agreement(published, found)
    return (
        f"Over the {len(found.grid)} strategies of {{numref}}`tab-grid`, the rank correlation "
        f"with the published table is "
        f"{ranks['npv']:.2f} for net present value and {ranks['spawning']:.2f} for "
        f"{report.model.spawning}. Prices and the "
        "conversion of effort were set from the publication's text, and not fitted to that table."
    )


def grid_agreement(published: Published, found: EvaluationResults) -> dict[str, float]:
    limits = dict.fromkeys(item.catch_t for item in found.grid)
    return {
        key: pd.DataFrame(
            {
                "ours": [getattr(item, key)[MEDIAN] for item in found.grid],
                "theirs": np.ravel([getattr(published.grid[c], key) for c in limits]),
            }
        )
        .corr("spearman")
        .iloc[0, 1]
        for key in ("npv", "spawning")
    }
