"""The closed loop that a report shows, which may have fewer replicates than `evaluate` runs."""

import math

from analysis.core import progress
from analysis.core.errors import InputError
from analysis.models.protocol import Setup
from analysis.results.closed_loop import ClosedLoopResults
from analysis.workflow.base_fit.saved import Saved
from analysis.workflow.closed_loop.run import BATCH, empty_results, run_closed_loop
from analysis.workflow.pool import Pool

DRAFT_SHARE = 0.2
"""The share of a report's replicates that a draft runs."""


def closed_loop_for_report(
    setup: Setup, saved: Saved, pool: Pool, *, quick: bool
) -> ClosedLoopResults | None:
    """The results of the folder's closed loop, or None if it has no such settings.

    A loop that the fit or the data cannot support does not stop the report, which says why.
    """
    plan = setup.assessment.settings.closed_loop
    if plan is None:
        return None
    progress.begin(progress.Phase.CLOSED_LOOP)
    replicates = plan.report_replicates or plan.replicates
    if quick:
        replicates = min(replicates, max(math.ceil(DRAFT_SHARE * replicates), BATCH))
    try:
        return run_closed_loop(setup, saved, plan, replicates, pool)
    except InputError as error:
        problem = error.problems[0]
        reason = f"{problem.fault}. {problem.remedy}"
        return empty_results(setup, plan).model_copy(update={"not_run": reason})
