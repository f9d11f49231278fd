"""The direction of biomass: where the stock is heading under the last year's fishing."""

from analysis.core.estimates import Value
from analysis.core.formatting import UNDEFINED

CHANGE = "depletion_change_at_last_f"
"""The reference point that is equilibrium depletion at the last year's F, less that year's."""
STEADY = 0.01
"""A smaller change than this, as a share of unfished biomass, has no direction."""


def direction(change: Value) -> str:
    """Such as "decreasing", from the reference point `CHANGE`.

    "(uncertain)" follows if the interval reaches an outcome that would have another name.
    """
    if change.estimate is None:
        return UNDEFINED
    name = _name(change.estimate)
    ends = [end for end in (change.lower, change.upper) if end is not None]
    if any(_name(end) != name for end in ends):
        return f"{name} (uncertain)"
    return name


def _name(change: float) -> str:
    if abs(change) < STEADY:
        return "stable"
    return "increasing" if change > 0 else "decreasing"
