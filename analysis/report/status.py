"""The words for where a stock stands."""

from analysis.core.formatting import UNDEFINED
from analysis.report.context import Report


def position(report: Report, depletion: float | None) -> str:
    """Where a biomass, as a share of unfished, lies against the limit and the target."""
    advice = report.advice
    if depletion is None:
        return UNDEFINED
    if depletion < advice.limit_depletion:
        return "below the limit"
    if depletion < advice.target_depletion:
        return "between the limit and the target"
    return "at or above the target"
