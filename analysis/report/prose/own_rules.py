"""Exploitable biomass by each year's own rules, for a stock whose legal sizes changed."""

import numpy as np

from analysis.core.formatting import percent, tonnes, with_interval
from analysis.core.markup import paragraphs, sentences
from analysis.report.context import Report


def biomass(report: Report) -> str:
    """How that measure differs from the headline's, and where it ends."""
    annual = report.lead.annual
    if not report.determined or "own_rules_depletion" not in annual:
        return ""
    own_t = np.array(annual["own_rules_biomass_t"].estimate, dtype=float)
    peak = int(own_t.argmax())
    meaning = sentences(
        "The legal sizes changed during these years.",
        f"The headline measures every year, and the unfished stock, by the rules of "
        f"{report.year(-1)}, so that a change in the law does not pass for a change in the stock.",
        "{numref}`fig-own-rules` also measures each year by its own rules, which gives the stock "
        "that could be landed at the time.",
    )
    outcome = sentences(
        f"Measured in that way, {report.model.biomass} in {report.year(-1)} was "
        f"{with_interval(annual['own_rules_depletion'].at(-1), percent)} of the unfished stock "
        f"under the rules of {report.year(0)}, and {percent(own_t[-1] / own_t[peak])} of its peak "
        f"of {tonnes(own_t[peak])} in {report.year(peak)}.",
        "Use these figures only to compare with an assessment that measures the stock so.",
        f"The status and the advice rest on the headline's "
        f"{percent(report.lead.depletion.estimate[-1])}.",
    )
    return paragraphs(meaning, outcome)
