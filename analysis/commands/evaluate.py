"""`stockbook evaluate`, which tests harvest procedures in closed loop."""

from pathlib import Path

from analysis.core.errors import InputError, Problem
from analysis.inputs.settings.closed_loop import ClosedLoop
from analysis.models import load
from analysis.results.closed_loop import ClosedLoopResults
from analysis.workflow.base_fit.options import Options
from analysis.workflow.base_fit.saved import saved_results
from analysis.workflow.closed_loop.run import run_closed_loop
from analysis.workflow.pool import Pool


def evaluate(
    source: str | Path,
    *,
    replicates: int | None = None,
    quick: bool = False,
    through: int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> ClosedLoopResults:
    """Test the folder's `closed_loop` procedures, or without any its control rule and yardsticks.

    `replicates` takes the place of the number in the settings. `quick` samples the posterior
    briefly. The replicates run on `workers` local processes, by default one for each core, or on
    the Dask cluster at `scheduler`.
    """
    if replicates is not None and replicates < 1:
        raise InputError(Problem("--replicates", "there must be at least one", "Raise it"))
    setup = load(source, through=through)
    plan = setup.assessment.settings.closed_loop or ClosedLoop()
    saved = saved_results(setup, Options(mcmc=plan.truth.parameters == "uncertain", quick=quick))
    pool = Pool(workers, scheduler)
    return run_closed_loop(setup, saved, plan, replicates or plan.replicates, pool)
