"""The animals that are released: how many, how many die, and the fit to the data on them."""

import numpy as np

from analysis.core.estimates import Z_95
from analysis.core.formatting import counted, percent, tonnes
from analysis.core.markup import sentences
from analysis.report.context import Report
from analysis.report.prose.facts import by_likelihood
from analysis.report.prose.sizes import NOTABLE_MISSES


def misses(report: Report) -> str:
    """How often the model misses an observation of discards, and whether chance explains that."""
    residuals = np.array([row.residual for row in report.results.discards], dtype=float)
    if not residuals.size:
        return ""
    missed = ~(np.abs(residuals) <= Z_95)
    said = [
        f"The predicted discards lie outside the 95% range of the stated error in {missed.sum()} "
        f"of {counted(missed.size, 'observation')} ({{numref}}`fig-discard-fits`)."
    ]
    if missed.mean() > NOTABLE_MISSES and missed.sum() > 1:
        said.append(
            "That is too many for chance: what is kept varies in ways that the model does not "
            "follow, or the CVs are too small."
        )
    return sentences(*said)


def weights(report: Report) -> str:
    """The recent weight that is released, and the part of fishing's toll that it makes."""
    annual = report.results.annual
    if "discards_t" not in annual or not report.determined:
        return ""
    released, dead = (
        report.assessment.recent_mean(np.array(annual[key].estimate, dtype=float))
        for key in ("discards_t", "dead_discards_t")
    )
    deaths = "All are taken to survive."
    if dead > 0:
        share = percent(dead / (dead + report.recent_catch_t))
        deaths = (
            f"Of that, {tonnes(dead)} died, which is {share} of the weight that fishing killed. "
            "Those deaths count in fishing mortality, but the catch, MSY and the advice are of "
            "landings alone."
        )
    return sentences(
        f"From {report.recent_span} the fleets released {tonnes(released)} a year "
        "({numref}`fig-discards`).",
        deaths,
        by_likelihood(report, "These weights"),
    )
