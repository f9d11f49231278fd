"""Exploitable biomass measured by the rules of each year, for a stock whose legal sizes changed.

Depletion measures every year by the last year's rules, so that only the stock moves it. These
series are what fishers could land at the time, and so also step when a legal size changes.
"""

from analysis.core.arrays import Array, Matrix
from analysis.models.sized.schedules import cells, exploitable
from analysis.models.sized.settings import Sized


def rules_differ(assessment: Sized, kept_kg: Matrix) -> bool:
    """Whether any past rules differ from those that define depletion.

    `kept_kg` is by period and cell: the kg that one selected animal adds to exploitable biomass.
    """
    return bool((kept_kg != cells(exploitable(assessment))).any())


def own_rules_series(biomass_kg: Array, unfished_kg: float) -> dict[str, Array]:
    """The annual series, from each year's biomass and the unfished one under the earliest rules."""
    return {
        "own_rules_biomass_t": biomass_kg / 1000,
        "own_rules_depletion": biomass_kg / unfished_kg,
    }
