"""Whether the status and the reference points mean what their names say."""

import math
from collections.abc import Mapping

from analysis.core.estimates import Check, Series, Value
from analysis.core.formatting import percent
from analysis.inference.diagnostics.checklist import caution, failure
from analysis.inputs.settings import Advice

HIGHEST_USUAL_DEPLETION = 1.3
RECENT_RECRUITMENTS = 10
LOWEST_USUAL_RECRUITMENT = 0.7


def check_recent_recruitment(deviations: Series) -> list[Check]:
    """Caution against a long run of poor recruitment, as reference points assume the average."""
    recent = [value or 0 for value in deviations.estimate[-RECENT_RECRUITMENTS:]]
    level = math.exp(sum(recent) / len(recent))
    if level >= LOWEST_USUAL_RECRUITMENT:
        return []
    finding = (
        f"Recruitment in the last {len(recent)} years averaged {percent(level)} of what the "
        f"reference points assume."
    )
    remedy = "If that lasts, the yields and projections are too high."
    return [caution(failure("recent_recruitment", "Recent recruitment", finding, remedy))]


def check_advice(
    depletion: Value,
    points: Mapping[str, Value],
    advice: Advice,
    highest_f: float,
    renewal: str = "recruitment",
) -> list[Check]:
    """Check that the final depletion, MSY and target can be taken at face value.

    An ordinary stock with an ordinary yield curve adds nothing to the checklist. `renewal` is the
    word for what renews the stock.
    """
    checks = []
    if (depletion.estimate or 0) > HIGHEST_USUAL_DEPLETION:
        finding = f"The stock ends far above its unfished level, carried there by {renewal}."
        remedy = "Look for rising catchability in the index, and check how the stock starts."
        checks.append(caution(failure("above_unfished", "Final biomass", finding, remedy)))
    if (points["f_msy"].estimate or 0) > 0.999 * highest_f:
        finding = "Yield is still rising at the highest fishing mortality that the model allows."
        remedy = "Treat MSY and F at MSY as artefacts of that cap, and rely on the target."
        checks.append(caution(failure("msy", "Maximum sustainable yield", finding, remedy)))
    if (points["f_target"].estimate or 0) > 0.999 * highest_f:
        finding = (
            "No fishing that the model allows brings the stock down to the target of "
            f"{percent(advice.target_depletion)}, so the control rule would take all that it can."
        )
        remedy = "Raise advice.target_depletion."
        checks.append(failure("target", "Target", finding, remedy))
    return checks
