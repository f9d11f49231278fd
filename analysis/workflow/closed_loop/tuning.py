"""Finds the boldest value of one setting that keeps a risk within its limit, by bisection."""

from collections.abc import Callable

from analysis.inputs.settings.closed_loop import ClosedLoop, Tuning
from analysis.results.closed_loop import Tuned

_SAFER_WHEN_HIGHER = ("index_target", "target_depletion")


def tune(search: Tuning, plan: ClosedLoop, risk_at: Callable[[float, str], float]) -> Tuned:
    """Search the range. `risk_at` runs the loop at a value, and gives the named measure of risk.

    Every value meets the same futures, so the risk moves with the setting and not by chance.
    """
    measure = search.measure or plan.risk_measure
    limit = search.risk or plan.risk_limit
    safe, bold = search.between
    if search.setting in _SAFER_WHEN_HIGHER:
        safe, bold = bold, safe

    def chosen(value: float, *, reached: bool = True) -> Tuned:
        return Tuned(
            setting=search.setting,
            value=value,
            measure=measure,
            risk=limit,
            reached=reached,
            at_end=value in search.between,
        )

    if risk_at(bold, measure) <= limit:
        return chosen(bold)
    if risk_at(safe, measure) > limit:
        return chosen(safe, reached=False)
    for _ in range(search.steps):
        middle = (safe + bold) / 2
        if risk_at(middle, measure) <= limit:
            safe = middle
        else:
            bold = middle
    return chosen(safe)
