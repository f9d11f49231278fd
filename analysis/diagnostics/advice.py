"""Whether the status and the reference points mean what their names say."""

import math
from collections.abc import Mapping

from analysis.diagnostics.checklist import caution, verdict
from analysis.estimates import Check, Series, Value
from analysis.formatting import percent
from analysis.inputs.settings import Advice

HIGHEST_USUAL_DEPLETION = 1.3
RECENT_RECRUITMENTS, LOWEST_USUAL_RECRUITMENT = 10, 0.7


def check_recent_recruitment(deviations: Series) -> list[Check]:
    """Reference points assume average recruitment, which a long poor run puts in doubt."""
    recent = [value or 0 for value in deviations.estimate[-RECENT_RECRUITMENTS:]]
    if (level := math.exp(sum(recent) / len(recent))) >= LOWEST_USUAL_RECRUITMENT:
        return []
    finding = (
        f"Recruitment in the last {len(recent)} years averaged {percent(level)} of what the "
        f"reference points assume."
    )
    remedy = "If that lasts, the yields and projections are too high."
    return [caution(verdict("recent_recruitment", "Recent recruitment", False, finding, remedy))]


def check_advice(
    depletion: Value, points: Mapping[str, Value], advice: Advice, highest_f: float
) -> list[Check]:
    """An ordinary stock with an ordinary yield curve adds nothing to the checklist."""
    checks = []
    if (depletion.estimate or 0) > HIGHEST_USUAL_DEPLETION:
        finding = "The stock ends far above its unfished level, carried there by recruitment."
        remedy = "Look for rising catchability in the index, or for fishing before the data began."
        checks.append(caution(verdict("above_unfished", "Final biomass", False, finding, remedy)))
    if (points["f_msy"].estimate or 0) > 0.999 * highest_f:
        finding = "Yield is still rising at the highest fishing mortality that the model allows."
        remedy = "Treat MSY and F at MSY as artefacts of that cap, and rely on the target."
        checks.append(caution(verdict("msy", "Maximum sustainable yield", False, finding, remedy)))
    if (points["f_target"].estimate or 0) > 0.999 * highest_f:
        finding = (
            "No fishing that the model allows brings the stock down to the target of "
            f"{percent(advice.target_depletion)}, so the control rule would take all that it can."
        )
        remedy = "Raise advice.target_depletion, or use a shorter step."
        checks.append(verdict("target", "Target", False, finding, remedy))
    return checks
