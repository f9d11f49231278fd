"""Looks for a biomass that no stock could have had, or that no observation supports.

Whether a path suits what is known of a fishery is a judgement, which only the settings can state.
"""

import numpy as np

from analysis.core.estimates import Series
from analysis.core.formatting import percent
from analysis.inputs.settings.judgement import Judgement
from analysis.models.protocol import Setup
from analysis.results.refits import ScenarioRun
from analysis.results.scenario_parts import HIGHEST_UNOBSERVED, Plausibility

_IMPOSSIBLE = {
    "harvest_cap": "The stock is too small to supply the catch.",
    "initial_state": "The stock could not have survived the fishing before the data.",
}


def plausibility(
    scenario: ScenarioRun, setup: Setup | None, judgement: Judgement | None
) -> Plausibility | None:
    """The faults in a scenario's biomass, with any judgement that the settings state.

    The biomass is the posterior median if it has one. None if there is neither a stock size to
    examine nor a judgement.
    """
    run = scenario.sized
    doubts = []
    if run and setup:
        doubts = [_IMPOSSIBLE[check.key] for check in run.failures if check.key in _IMPOSSIBLE]
        depletion = (scenario.posterior or run).annual["depletion"]
        doubts += _unobserved_boom(depletion, setup)
    if judgement:
        return Plausibility(doubts=doubts, stated=judgement.plausible, reason=judgement.reason)
    return Plausibility(doubts=doubts) if run else None


def _unobserved_boom(depletion: Series, setup: Setup) -> list[str]:
    """A doubt, if biomass rises far above unfished before abundance is first observed."""
    assessment = setup.assessment
    tables = [table for table in (assessment.index, assessment.biomass) if table is not None]
    first = min((year for table in tables for year in table.year), default=np.inf)
    earlier = [
        (level, year)
        for level, year in zip(depletion.estimate, depletion.year, strict=True)
        if year < first and level is not None
    ]
    if not earlier:
        return []
    peak, year = max(earlier)
    if peak <= HIGHEST_UNOBSERVED:
        return []
    return [
        f"Biomass reaches {percent(peak)} of unfished in {assessment.calendar.label(year)}, "
        "before abundance is first observed."
    ]
